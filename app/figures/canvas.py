"""Collects the shapes of a scene. All here is in pixels, with a value for each frame."""

import html
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from kinematics.model.plane import Numbers

from ..shell.palette import INK, blend
from .labels import Need, Obstacle, Request, placed
from .scene import BLANK, Reading, Scene, Shape, attributes, table
from .text import Label, text_of
from .view import View, Zoom

FADED = 0.3  # the opacity of what steps back


def only(condition: Numbers, value: Numbers) -> Numbers:
    """NaN in the other frames, which hides whatever is drawn from it."""
    if isinstance(condition, np.ndarray):
        return np.where(condition, value, np.nan)
    return value if condition else np.float64(np.nan)


def polyline(corners: int, closed: bool = False) -> str:
    return "M" + "L".join(BLANK * corners) + "Z" * closed


class Canvas:
    def __init__(
        self, view: View, frames: int, zoom: Zoom | None = None, pointable: bool = False
    ) -> None:
        self.fitted, self.zoom, self.frames = view, zoom or Zoom(), frames
        self.view, self.pointable = view.zoomed(self.zoom), pointable
        self.is_cropped = self.zoom != Zoom()  # whether some of the drawing may be out of sight
        self.opacity: float | None = None  # of what is drawn next
        self._shapes: list[Shape] = []
        self._points: list[Numbers] = []
        self.obstacles: list[Obstacle] = []
        self._labels: list[Request] = []
        self._readings: list[Reading] = []
        self._is_fixed = False

    def pixels(self, point: Numbers) -> Numbers:
        return self.view.pixels(point)

    def within(self, start: Numbers, end: Numbers) -> tuple[Numbers, Numbers]:
        """The ends of the part of a line that can be seen."""
        if not self.is_cropped:
            return start, end
        span, first, last = end - start, 0, 1
        for axis, room in zip((np.real, np.imag), self.view.size, strict=True):
            one, other = (np.divide(edge - axis(start), axis(span)) for edge in (0, room))
            first, last = np.fmax(first, np.fmin(one, other)), np.fmin(last, np.fmax(one, other))
        return start + only(first <= last, first) * span, start + last * span

    @contextmanager
    def fixed(self) -> Iterator[None]:
        """For keys and scales, which stay in their corner while the page pans the picture."""
        self._is_fixed = True
        yield
        self._is_fixed = False

    @contextmanager
    def lighting(self, is_lit: bool) -> Iterator[None]:
        """What is highlighted does not step back with the rest."""
        usual, self.opacity = self.opacity, None if is_lit else self.opacity
        yield
        self.opacity = usual

    def offer(self, readings: Iterable[Reading]) -> None:
        """Lets vectors be pointed at. Where that is not wanted, they are not even named."""
        if self.pointable:
            self._readings += readings

    def path(self, form: str, points: Iterable[Numbers], **style: Hashable) -> None:
        self._shapes.append(Shape("path", self._style(style), "d", form, ""))
        self._points += points

    def stamp(self, content: str, at: Numbers, turn: Numbers = None, **style: Hashable) -> None:
        """Fixed markup, moved to `at` and turned by the unit number `turn`."""
        form = "translate(#)" if turn is None else "matrix(# # #)"
        self._shapes.append(Shape("g", self._style(style), "transform", form, content))
        self._points += [at] if turn is None else [turn, 1j * turn, at]

    def arrow(
        self, tail: Numbers, head: Numbers, colour: str, width: float = 2, dash: str = ""
    ) -> None:
        """Its head shrinks when it is short, and it is hidden when it has no length."""
        length = abs(head - tail)
        unit = (head - tail) / only(length > 0.7, length)
        barb = unit * np.minimum(5.5 + 2.2 * width, 0.75 * length)
        shaft = [tail, head - 0.8 * barb]
        self.path("M#L#", shaft, stroke=colour, stroke_width=width, stroke_dasharray=dash)
        corners = [head, head - barb * (1 + 0.34j), head - barb * (1 - 0.34j)]
        self.path(polyline(3, closed=True), corners, fill=colour)
        self.avoid(tail, head, width / 2, weight=min(width / 2, 1))

    def note(self, words: str, at: Numbers, **style: Hashable) -> None:
        """Plain words at a place of the caller's choice, such as a title or a legend."""
        plain = {"fill": INK, "font_size": 12, "font_family": "system-ui, sans-serif"} | style
        self.stamp(f"<text{attributes(**plain)}>{html.escape(words)}</text>", at)

    def avoid(self, start: Numbers, end: Numbers, radius: float, weight: float = 1) -> None:
        """Keeps labels off a thick line."""
        self.obstacles.append(Obstacle(start, end, radius, weight))

    def label(
        self,
        label: Label | None,
        colour: str,
        spots: Sequence[tuple[Numbers, float]],
        need: Need = Need.ALWAYS,
    ) -> None:
        """Asks for a label beside one of the spots. They are all placed at the end."""
        if label is not None:
            self._labels.append(Request(text_of(label), colour, spots, need))

    def scene(self, title: str, grip: Numbers | None = None) -> Scene:
        self.opacity = None
        for request, centre in placed(self._labels, self.obstacles, self.view.size, self.frames):
            at = only(self._is_seen(request, centre), centre) if self.is_cropped else centre
            self.stamp(request.text.svg(blend(request.colour, INK, 0.25)), at, data_label=1)
        handle = None if grip is None else table([grip], self.frames)[0]
        points = table(self._points, self.frames)
        return Scene(title, self.view, self._shapes, points, handle, self.zoom, self._readings)

    def _is_seen(self, request: Request, centre: Numbers) -> Numbers:
        """A point's name goes with its point, or it would seem to name what is beside it."""
        is_whole = self._shows(centre, request.text.extent / 2 - 2 - 2j)
        return is_whole & (self._shows(request.spots[0][0]) | (request.need != Need.FIRST))

    def _shows(self, at: Numbers, margin: complex = 0) -> Numbers:
        offset, room = at - self.view.middle, self.view.middle - margin
        return (abs(offset.real) < room.real) & (abs(offset.imag) < room.imag)

    def _style(self, style: dict[str, Hashable]) -> str:
        return attributes(**{"opacity": self.opacity, "data_fixed": self._is_fixed or None} | style)


def around(point: Numbers, gap: float = 7) -> list[tuple[Numbers, float]]:
    """Spots for the label of a point."""
    return [(point, gap), (point, gap + 9)]


def beside(start: Numbers, end: Numbers, gap: float = 4) -> list[tuple[Numbers, float]]:
    """Spots for the label of a line."""
    return [(start + share * (end - start), gap) for share in (0.5, 0.7, 0.3)]


def midway(tail: Numbers, head: Numbers, least: float = 12) -> list[tuple[Numbers, float]]:
    """Spots for the label of an arrow, which has none while it is shorter than `least`."""
    return beside(tail, only(abs(head - tail) > least, head))
