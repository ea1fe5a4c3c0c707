"""Print a mechanism's motion, and any forces, at one position or over its cycle."""

import io
from argparse import ArgumentParser, Namespace

from kinematics import Mechanism, Motion
from kinematics.mechanism import description_of
from kinematics.reading.toml import locating

from ..exports import tables
from . import add_mechanism, input_at, placed, print_about

WRITERS = {"table": tables.write_table, "csv": tables.write_csv, "json": tables.write_json}


def configure(parser: ArgumentParser) -> None:
    add_mechanism(parser)
    parser.add_argument("--steps", metavar="N", type=int, help="N positions over the whole cycle")
    parser.add_argument("--format", choices=WRITERS, default="table", type=str.lower)


def run(options: Namespace) -> int:
    def report(mechanism: Mechanism) -> str:
        text, at = io.StringIO(), options.at
        if at is not None and (options.steps is not None or "=" in at):
            mechanism, at = placed(mechanism, at), None
        WRITERS[options.format](mechanism, _motion(mechanism, at, options.steps), text)
        return text.getvalue()

    return print_about(options.file, report)


def _motion(mechanism: Mechanism, at: str | None, steps: int | None) -> Motion:
    if at is None:
        with locating(description_of(mechanism).source):
            return mechanism.solve() if steps is None else _cycle(mechanism, steps)
    return mechanism.solve(input_at(mechanism, at))


def _cycle(mechanism: Mechanism, steps: int) -> Motion:
    """A table of loads may take more turns than the motion does."""
    if description_of(mechanism).loads:
        from kinematics.forces import cycle

        return cycle(mechanism, steps).motion
    return mechanism.cycle(steps)
