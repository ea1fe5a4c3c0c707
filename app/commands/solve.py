"""Print the motion of the mechanism in a file, at one position or over its cycle."""

import io
import sys
import warnings
from argparse import ArgumentParser, Namespace

from kinematics import Mechanism, Motion, load
from kinematics.mechanism import description_of, model_of, moved_to
from kinematics.reading.toml import locating

from ..exports import tables

WRITERS = {"table": tables.write_table, "csv": tables.write_csv, "json": tables.write_json}


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("file", help="a mechanism file")
    parser.add_argument(
        "--at",
        metavar="X",
        help='the input, in degrees or the file\'s length unit, or with its own unit as "0.5 rad"',
    )
    parser.add_argument("--steps", metavar="N", type=int, help="N positions over the whole cycle")
    parser.add_argument("--format", choices=WRITERS, default="table", type=str.lower)


def run(options: Namespace) -> int:
    with warnings.catch_warnings(record=True) as doubts:
        mechanism = load(options.file)
    motion = _motion(mechanism, options.at, options.steps)
    for doubt in doubts:
        print(doubt.message, file=sys.stderr)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # Windows would use a code page with no θ
    WRITERS[options.format](mechanism, motion, sys.stdout)
    return 0


def _motion(mechanism: Mechanism, at: str | None, steps: int | None) -> Motion:
    with locating(description_of(mechanism).source):
        mechanism.travel()
        if at is None:
            return mechanism.solve() if steps is None else mechanism.cycle(steps)
    model = model_of(mechanism)
    position = model.scope.number(at, model.kind(mechanism.driver), "--at")
    return (
        mechanism.solve(position) if steps is None else moved_to(mechanism, position).cycle(steps)
    )
