"""The keys under a picture: what each kind of line means, and the scale."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from kinematics.model.plane import Numbers

from ..shell.display import figure
from ..shell.palette import INK
from .canvas import Canvas, only
from .labels import LABEL_WEIGHT
from .scene import attributes

ROW = 16  # px
_LONGEST = 52  # px of a scale bar
_SAMPLE = 25  # px of a key's line
_SCALE_ROOM = 120  # px


class Pen(NamedTuple):
    name: str
    width: float
    dash: str = ""
    colour: str = INK
    is_arrow: bool = True

    @property
    def room(self) -> float:
        return _SAMPLE + 21 + 4.5 * len(self.name)


def rows_of(pens: Iterable[Pen], width: float) -> list[list[Pen]]:
    """The keys in rows, of which the last leaves room for the scale."""
    rows: list[list[Pen]] = [[]]
    taken = 0.0
    for pen in pens:
        if (taken := taken + pen.room) > width:
            rows.append([])
            taken = pen.room
        rows[-1].append(pen)
    return rows if taken + _SCALE_ROOM <= width else [*rows, []]


def draw_keys(canvas: Canvas, rows: list[list[Pen]]) -> None:
    for index, row in enumerate(reversed(rows)):
        at = complex(8, canvas.view.size[1] - 10 - ROW * index)
        for pen in row:
            style = attributes(stroke=pen.colour, stroke_width=pen.width, stroke_dasharray=pen.dash)
            head = f'<path d="M{_SAMPLE} 0l-8 3v-6z" fill="{pen.colour}"/>' * pen.is_arrow
            with canvas.fixed():
                canvas.stamp(f'<path d="M1 0H{_SAMPLE - 5}"{style}/>{head}', at)
                canvas.note(pen.name, at + _SAMPLE + 3 + 4j, text_anchor="start", font_size=11)
            at += pen.room
        canvas.avoid(complex(8, at.imag), at, 6, weight=LABEL_WEIGHT)


def draw_scale(canvas: Canvas, scale: Numbers, unit: str, row: int = 0, colour: str = INK) -> None:
    """A bar at the lower right, as long as a round value at `scale` pixels for each unit."""
    most = _LONGEST / only(scale > 0, scale) + np.zeros(canvas.frames)
    decade = 10 ** np.floor(np.log10(most))
    value = decade * (1 + (most >= 2 * decade) + 3 * (most >= 5 * decade))
    end = complex(*canvas.view.size) - 8 - (10 + ROW * row) * 1j
    start = end - value * scale
    ticks = [start - 3j, start + 3j, start, end, end - 3j, end + 3j]
    with canvas.fixed():
        canvas.path("M#L#" * 3, ticks, stroke=colour, stroke_width=1.2, data_scale=1)
        for each in set(value[np.isfinite(value)].tolist()):
            at = only(value == each, start - 5 + 4j)
            words = f"{figure(each, digits=1)} {unit}"
            canvas.note(words, at, text_anchor="end", font_size=11, fill=colour)
    canvas.avoid(end - 110, end, 6, weight=LABEL_WEIGHT)
