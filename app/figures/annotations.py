"""What can be drawn over a mechanism. A coordinate is the world's, and may vary over frames."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np

from kinematics.model.plane import TURN, Complex, Numbers, dot, phasor
from kinematics.motion import Motion

from ..shell.palette import INK, PAPER
from .canvas import Canvas, around, midway, polyline
from .labels import POINT_WEIGHT, Need
from .scene import attributes, filled
from .text import Label

DASHED = "6 5"
DOTTED = "0.1 4.5"
CHAIN = "10 4 1 4"  # dash and dot, as for a centre line
_FAR = 1e4  # px: well off any picture


class Mark(Protocol):
    def draw(self, canvas: Canvas) -> None: ...


@dataclass(frozen=True, eq=False)
class Annotation:
    """What another part of the app adds to the drawing. Its marks move with the mechanism."""

    marks: Callable[[Motion], Iterable[Mark]] = lambda _: ()
    highlight: Sequence[str] = ()  # links
    holds: Sequence[complex] = ()  # points that the view must hold as well
    faded: bool = False  # whether the linkage steps back


@dataclass(frozen=True)
class Arrow:
    tail: Numbers
    head: Numbers
    colour: str = INK
    label: Label | None = None
    dash: str = ""
    width: float = 2

    def draw(self, canvas: Canvas) -> None:
        tail, head = canvas.pixels(self.tail), canvas.pixels(self.head)
        canvas.arrow(tail, head, self.colour, self.width, self.dash)
        canvas.label(self.label, self.colour, midway(*canvas.within(tail, head)), Need.IF_FREE)


@dataclass(frozen=True)
class Stroke:
    """Straight lines through some points."""

    points: Sequence[Numbers]
    colour: str = INK
    width: float = 1.5
    dash: str = ""
    fill: str | None = None

    def draw(self, canvas: Canvas) -> None:
        canvas.path(
            polyline(len(self.points), closed=self.fill is not None),
            map(canvas.pixels, self.points),
            **_pen(self.colour, self.width, self.dash),
            fill=self.fill,
            fill_opacity=self.fill and 0.15,
        )


@dataclass(frozen=True)
class Curve:
    """One fixed row of points, with a gap at each NaN. `origin` and `turn` carry it about."""

    points: Complex
    colour: str = INK
    width: float = 1.5
    dash: str = ""
    origin: Numbers = 0j
    turn: Numbers = 1

    def draw(self, canvas: Canvas) -> None:
        points = np.asarray(self.points, complex)
        finite = points[np.isfinite(points)]
        if len(finite) < 2:
            return
        # Measured from a point of its own, it keeps its digits however far off the origin is.
        middle = np.ravel((canvas.view.centre - self.origin) / self.turn)[0]
        base = finite[np.argmin(abs(middle - finite))]
        local = np.conj(points - base) * canvas.view.scale
        shown = abs(local) < _FAR
        moves = np.where(np.append(False, shown[:-1]), "L#", "M#")[shown]
        outline = filled("".join(moves.tolist()), local[shown].round(1).tolist())
        markup = f"<path{attributes(d=outline, **_pen(self.colour, self.width, self.dash))}/>"
        canvas.stamp(markup, canvas.pixels(self.origin + base * self.turn), np.conj(self.turn))


@dataclass(frozen=True)
class Line:
    """Without ends."""

    point: Numbers
    direction: Numbers
    colour: str = INK
    label: Label | None = None
    dash: str = DASHED
    width: float = 1.1

    def draw(self, canvas: Canvas) -> None:
        point, middle = canvas.pixels(self.point), canvas.view.middle
        along = np.conj(self.direction) / np.abs(self.direction)
        foot, reach = point + along * dot(along, middle - point), along * abs(middle)
        canvas.path(
            "M#L#", [foot - reach, foot + reach], **_pen(self.colour, self.width, self.dash)
        )
        canvas.avoid(foot - reach, foot + reach, 0.5, weight=0.3)
        spots = [(foot + share * reach, 3.0) for share in (0.4, -0.4, 0.15)]
        canvas.label(self.label, self.colour, spots)


@dataclass(frozen=True)
class Circle:
    centre: Numbers
    radius: Numbers
    colour: str = INK

    def draw(self, canvas: Canvas) -> None:
        centre, radius = canvas.pixels(self.centre), abs(self.radius) * canvas.view.scale
        radii = radius * (1 + 1j)
        points = [centre + radius, radii, centre - radius, radii, centre + radius]
        canvas.path("M#A# 0 0 0 #A# 0 0 0 #", points, **_pen(self.colour, 1.1, DASHED))


@dataclass(frozen=True)
class Angle:
    """An arrow round a vertex, through `angle` from the direction `start`."""

    vertex: Numbers
    angle: Numbers
    colour: str = INK
    label: Label | None = None
    start: Numbers = 0.0
    radius: float = 25  # px
    sides: bool = True  # whether thin lines show the two directions

    def draw(self, canvas: Canvas) -> None:
        vertex, sweep = canvas.pixels(self.vertex), np.fmod(self.angle, TURN)
        shares = np.linspace(0, 1, 5)[:, None]
        arms = self.radius * phasor(-(self.start + shares * sweep))
        arc = vertex + arms
        if self.sides:
            sides = [vertex + 1.4 * arms[0], vertex, vertex + 1.2 * arms[-1]]
            canvas.path(polyline(3), sides, **_pen(INK, 0.7))
            canvas.avoid(vertex, sides[0], 0.5, weight=0.6)
        # SVG cannot blend an arc's sense, so it is four cubic curves.
        handles = -4j / 3 * np.tan(sweep / 16) * arms
        curves = [
            p for k in range(4) for p in (arc[k] + handles[k], (arc - handles)[k + 1], arc[k + 1])
        ]
        canvas.path("M#" + "C# # #" * 4, [arc[0], *curves], **_pen(self.colour, 1.4))
        neck = vertex + arms[-1] * phasor(np.clip(sweep, -10 / self.radius, 10 / self.radius))
        canvas.arrow(neck, arc[-1], self.colour, 1)
        for index in (0, 2):
            canvas.avoid(arc[index], arc[index + 2], 3)
        spots = [(vertex + 1.15 * arms[index], 1.0) for index in (2, 1, 3)]
        spots += [(vertex + 1.5 * arms[0], 1.0), (vertex + 1.7 * arms[2], 1.0)]
        spots += [(vertex + 2.5 * arms[0], 1.0)]
        canvas.label(self.label, self.colour, spots)


@dataclass(frozen=True)
class Dot:
    point: Numbers
    colour: str = INK
    label: Label | None = None
    shape: Literal["dot", "ring", "cross"] = "dot"

    def draw(self, canvas: Canvas) -> None:
        at, pen = canvas.pixels(self.point), _pen(self.colour, 1.6)
        markup = {
            "dot": f"<circle{attributes(r=2.8, fill=self.colour)}/>",
            "ring": f"<circle{attributes(r=4, fill=PAPER, **pen)}/>",
            "cross": f"<path{attributes(d='M-4-4l8 8m0-8l-8 8', **pen)}/>",
        }
        canvas.stamp(markup[self.shape], at)
        canvas.avoid(at, at, 3, weight=POINT_WEIGHT)
        canvas.label(self.label, self.colour, around(at, 5), Need.FIRST)


def _pen(colour: str, width: float, dash: str = "") -> dict[str, object]:
    return {"stroke": colour, "stroke_width": width, "stroke_dasharray": dash}
