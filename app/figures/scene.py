"""A picture in all its frames: SVG with blanks in it, and the points that fill them.

static/figures/stage.js plays a scene by filling the same blanks.
"""

import html
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import compress, islice
from typing import NamedTuple

import numpy as np

from kinematics.model.plane import Complex, Numbers

from ..shell.palette import PAPER
from .text import Text
from .view import Size, View, Zoom

BLANK = "#"
FONT = "'STIX Two Text', Cambria, 'Times New Roman', Times, serif"


@lru_cache(maxsize=2048, typed=True)  # each redrawing asks for much the same
def attributes(**named: object) -> str:
    """As markup, without the empty ones: `stroke_width=2` is ` stroke-width="2"`."""
    return "".join(
        f' {name.replace("_", "-")}="{html.escape(str(value))}"'
        for name, value in named.items()
        if value is not None and value != ""
    )


def filled(form: str, points: Iterable[complex]) -> str:
    """
    >>> filled("M#L#", [1 + 2j, 0.5j])
    'M1 2L0 0.5'
    """
    numbers = np.fromiter(points, complex).view(float).tolist()
    return form.replace(BLANK, "%.5g %.5g") % tuple(numbers)


def table(points: Sequence[Numbers], frames: int) -> Complex:
    """Points × frames, from points of which some may be the same in all frames."""
    rows = np.empty((len(points), frames), complex)
    for index, point in enumerate(points):
        rows[index] = point
    return rows


class Shape(NamedTuple):
    """An element with one attribute that may change. It is hidden where a point is not finite."""

    tag: str
    style: str
    attribute: str
    form: str
    content: str

    def markup(self, changing: str) -> str:
        return f"<{self.tag}{self.style} {changing}>{self.content}</{self.tag}>"


class Reading(NamedTuple):
    """What is said of a vector when it is pointed at, or listed."""

    name: Text
    kind: str  # a kind of part, or else "relative" or "total"
    formula: str  # HTML
    way: str  # its direction in words, as HTML
    unit: str
    link: str  # which is highlighted with it
    tail: Numbers
    head: Numbers
    scale: Numbers = 1  # the drawn length for each unit of it

    @property
    def vector(self) -> Numbers:
        return (self.head - self.tail) / self.scale


@dataclass(frozen=True)
class Scene:
    title: str
    view: View
    shapes: Sequence[Shape]
    points: Complex  # for the blanks of all shapes in turn × frames
    grip: Complex | None = None  # the pixel by which the driver is dragged, in each frame
    zoom: Zoom = field(default_factory=Zoom)
    readings: Sequence[Reading] = ()

    @property
    def frames(self) -> int:
        return int(self.points.shape[1])

    def svg(self, frame: int = 0, size: Size | None = None) -> str:
        """One frame, as a file that stands alone. `size` shows it larger or smaller."""
        shapes, points = self._visible(self.points[:, [frame]])
        blanks, markup = iter(points[:, 0].round(4).tolist()), []
        for shape in shapes:
            value = filled(shape.form, islice(blanks, shape.form.count(BLANK)))
            markup.append(shape.markup(f'{shape.attribute}="{value}"'))
        return self._document("".join(markup), size)

    def payload(self) -> dict[str, object]:
        """All the frames, for the page."""
        shapes, points = self._visible(self.points)
        markup = (s.markup(f'data-moves="{s.attribute}" data-form="{s.form}"') for s in shapes)
        return {
            "svg": self._document("".join(markup)),
            "frames": self.frames,
            "points": points.T.astype(np.complex64),
            "origin": np.ravel(self.view.pixels(0))[0],
            "scale": np.ravel(self.view.scale)[0],
            "grip": self.grip,
            "zoom": self.zoom,
            "readings": json.dumps([(r.name.html, *r[1:6]) for r in self.readings]),
            "vectors": self._vectors().T.astype(np.complex64 if self.frames > 1 else complex),
        }

    def _vectors(self) -> Complex:
        """For each reading the pixels of its tail and its head, and then its value."""
        rows = table(
            [end for r in self.readings for end in (r.tail, r.head, r.vector)], self.frames
        )
        rows[0::3], rows[1::3] = self.view.pixels(rows[0::3]), self.view.pixels(rows[1::3])
        return rows

    def _visible(self, points: Complex) -> tuple[Iterable[Shape], Complex]:
        """Without the shapes that are hidden in all these frames."""
        counts = np.array([shape.form.count(BLANK) for shape in self.shapes], int)
        is_finite = np.packbits(np.isfinite(points), axis=1)  # eight frames at a time
        is_whole = np.bitwise_and.reduceat(is_finite, np.cumsum(counts) - counts)
        is_seen = np.asarray(is_whole.any(axis=1))
        return compress(self.shapes, is_seen), points[np.repeat(is_seen, counts)]

    def _document(self, body: str, shown: Size | None = None) -> str:
        width, height = self.view.size
        root = attributes(
            xmlns="http://www.w3.org/2000/svg",
            width=shown[0] if shown else width,
            height=shown[1] if shown else height,
            viewBox=f"0 0 {width} {height}",
            role="img",
            fill="none",
            stroke_linecap="round",
            stroke_linejoin="round",
            font_family=FONT,
            text_anchor="middle",
        )
        paper = attributes(width=width, height=height, fill=PAPER)
        return f"<svg{root}><title>{html.escape(self.title)}</title><rect{paper}/>{body}</svg>"
