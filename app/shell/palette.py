"""One colour for each link, the same in every view."""

from collections.abc import Iterable
from functools import cache
from itertools import chain, cycle

from kinematics.mechanism import Mechanism, model_of

INK = "#22272e"
MUTED = "#566170"
GREY = "#7b8490"
PAPER = "#ffffff"
# From Okabe and Ito's and Paul Tol's sets for colour-blind readers.
_LINKS = (
    "#0072b2",
    "#d55e00",
    "#009e73",
    "#aa4499",
    "#e69f00",
    "#332288",
    "#56b4e9",
    "#882255",
    "#999933",
    "#cc6677",
)


def link_colours(links: Iterable[str]) -> dict[str, str]:
    """For links in their order, the frame first."""
    return dict(zip(links, chain([INK], cycle(_LINKS)), strict=False))


def colours(mechanism: Mechanism) -> dict[str, str]:
    """For all that moves. A slider takes its block's colour, and a point its first link's."""
    model = model_of(mechanism)
    if geometry := model.geometry:
        found, shapes = link_colours(geometry.shapes), reversed(geometry.shapes.items())
        found |= {name: found[line.block] for name, line in geometry.tracks.items()}
        found |= {point: found[link] for link, shape in shapes for point in shape}
    else:
        variables = (*model.angles, *model.slides, *model.equations.derived)
        found = dict(zip(variables, cycle(_LINKS), strict=False))
    return found | {drive.variable: found[drive.driver] for drive in model.drives}


@cache
def blend(colour: str, other: str, share: float) -> str:
    """`share` of the way from one colour to the other."""
    pairs = zip(bytes.fromhex(colour[1:]), bytes.fromhex(other[1:]), strict=True)
    return "#" + bytes(round(one + share * (two - one)) for one, two in pairs).hex()
