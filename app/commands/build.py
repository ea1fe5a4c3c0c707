"""Write the site to a folder, and the same app as one HTML file."""

import os
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..site.bundler import build
from ..site.distribution import Sources


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, help="where the site goes")
    add_build_options(parser)


def add_build_options(parser: ArgumentParser) -> None:
    """The options that `serve` shares."""
    parser.add_argument(
        "--no-cdn",
        action="store_true",
        default=bool(os.environ.get("LINKAGE_LAB_NO_CDN")),
        help="do not try Pyodide's CDN for NumPy and SciPy",
    )
    parser.add_argument(
        "--pyodide", metavar="FOLDER_OR_URL", help="a copy of Pyodide's distribution to try first"
    )
    parser.add_argument(
        "--no-single-file",
        dest="single_file",
        action="store_false",
        help="leave out linkage-lab.html",
    )


def run(options: Namespace) -> int:
    build(options.folder, Sources(options.pyodide, not options.no_cdn), options.single_file)
    return 0
