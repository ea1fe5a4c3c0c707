"""The subcommands of `linkage-lab`: a module each, with `configure(parser)` and `run(options)`."""

import io
import sys
import warnings
from argparse import ArgumentParser
from collections.abc import Callable

from kinematics import Mechanism
from kinematics.errors import require
from kinematics.library import file_or_example
from kinematics.mechanism import description_of, model_of, moved_to
from kinematics.reading.toml import locating


def add_mechanism(parser: ArgumentParser) -> None:
    """The arguments that say which mechanism, and in which pose."""
    parser.add_argument("file", help="a mechanism file, or a name from `linkage-lab examples`")
    parser.add_argument(
        "--at",
        metavar="X",
        help='the input, in degrees or the file\'s length unit, or with its own unit as "0.5 rad"; '
        'or each of several drivers\' own, as "2=100;5=40"',
    )


def add_notation(parser: ArgumentParser) -> None:
    parser.add_argument("--notation", choices=("course", "short"), default="course")


def print_about(file: str, report: Callable[[Mechanism], str]) -> int:
    """Print a report on a file or an example, after any doubts about the file's text."""
    with warnings.catch_warnings(record=True) as doubts:
        mechanism = file_or_example(file)
    with locating(description_of(mechanism).source):
        mechanism.travel()
    text = report(mechanism)
    for doubt in doubts:
        print(doubt.message, file=sys.stderr)
    return write(text)


def write(text: str) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # Windows would use a code page with no θ
    sys.stdout.write(text)
    return 0


def input_at(mechanism: Mechanism, at: str) -> float:
    """The value of `--at`, in radians or lengths."""
    model = model_of(mechanism)
    return model.scope.number(at, model.kind(mechanism.driver), "--at")


def placed(mechanism: Mechanism, at: str | None) -> Mechanism:
    """At `--at`: a position along the sweep, or the drivers' own, as in `2=100;5=40`."""
    if at is None:
        return mechanism
    if "=" not in at:
        return moved_to(mechanism, input_at(mechanism, at))
    model, goal = model_of(mechanism), {}
    for name, _, value in (entry.partition("=") for entry in at.split(";") if entry.strip()):
        require(driver := model.spelled(name.strip()), mechanism.drivers, "a driver", "--at")
        goal[driver] = model.scope.number(value, model.kind(driver), "--at")
    return moved_to(mechanism, goal)
