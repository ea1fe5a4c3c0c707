"""Figures as SVG files."""

import re

from ..figures.view import Size

FIGURE_SIZES: dict[str, Size] = {
    "mechanism": (600, 450),
    "velocity": (450, 450),
    "acceleration": (450, 450),
    "free-bodies": (900, 560),
}


def as_xml(svg: str) -> str:
    """A name may hold control characters, which a page ignores but an SVG file cannot hold."""
    return re.sub(r"[\x00-\x08\x0b-\x1f]", " ", svg)
