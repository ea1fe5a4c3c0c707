"""Print an exercise's answer key, its sheets or a Moodle question bank, for a class list."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from kinematics import Mechanism, MechanismError
from kinematics.exercise.variants import require_workable
from kinematics.reading.decoding import decode

from ..exercise.handouts import HANDOUTS, class_list
from . import add_notation, print_about


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("file", help="a mechanism file with an [exercise], or an example's name")
    parser.add_argument(
        "students",
        nargs="?",
        help="a text file with one name or number on each line, or - for the standard input",
    )
    parser.add_argument("--format", choices=HANDOUTS, default="key", type=str.lower)
    add_notation(parser)


def run(options: Namespace) -> int:
    def report(mechanism: Mechanism) -> str:
        require_workable(mechanism)
        students = class_list(mechanism, _listed(options.students))
        return "".join(HANDOUTS[options.format](mechanism, students, options.notation == "short"))

    return print_about(options.file, report)


def _listed(path: str | None) -> str:
    if path is None:
        return ""
    try:
        return decode(sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes())
    except MechanismError:
        raise MechanismError(f"{path}: a class list must be plain text, under 256 kB.") from None
