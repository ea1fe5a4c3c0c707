"""List the library's mechanisms. Any command takes one of their names in place of a file."""

from argparse import ArgumentParser, Namespace
from itertools import groupby

from kinematics import dumps
from kinematics.library import catalogue, example

from . import write


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", help="print this one's file, to start your own from")


def run(options: Namespace) -> int:
    return write(_listing() if options.name is None else dumps(example(options.name)))


def _listing() -> str:
    entries = catalogue()
    width = max(len(entry.name) for entry in entries)
    return "\n".join(
        f"{group}\n" + "".join(f"  {entry.name:{width}}  {entry.lesson}\n" for entry in members)
        for group, members in groupby(entries, lambda entry: entry.group)
    )
