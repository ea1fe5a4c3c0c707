"""Print a figure as SVG: the mechanism, its dimensioned drawing or a polygon."""

import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace

from kinematics import Mechanism

from ..exports.pictures import FIGURE_SIZES
from ..figures.dimensioned import dimensioned
from ..figures.look import Look
from ..figures.panes import scene_of
from ..figures.view import Size
from ..shell.files import as_xml
from . import add_mechanism, add_notation, placed, print_about

SIZES = FIGURE_SIZES | {"dimensioned": (640, 460)}


def configure(parser: ArgumentParser) -> None:
    add_mechanism(parser)
    parser.add_argument("--figure", choices=SIZES, default="mechanism", type=str.lower)
    parser.add_argument("--size", metavar="WxH", type=_size, help="in pixels, such as 800x600")
    add_notation(parser)


def run(options: Namespace) -> int:
    return print_about(options.file, lambda mechanism: as_xml(_svg(mechanism, options)) + "\n")


def _svg(mechanism: Mechanism, options: Namespace) -> str:
    mechanism, is_short = placed(mechanism, options.at), options.notation == "short"
    size = options.size or SIZES[options.figure]
    if options.figure == "dimensioned":
        return dimensioned(mechanism, size, short=is_short)
    return scene_of(options.figure, mechanism, mechanism.solve(), size, Look(short=is_short)).svg()


def _size(text: str) -> Size:
    found = re.fullmatch(r"(\d{3,4})[x×](\d{3,4})", text.lower())
    if not found or min(map(int, found.groups())) < 200:
        raise ArgumentTypeError("give a width and a height from 200 to 9999, such as 800x600")
    return int(found[1]), int(found[2])
