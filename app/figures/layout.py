"""Where a linkage's links are, and what each one looks like. All that draws a part reads this."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from kinematics.model.geometry import Geometry
from kinematics.model.plane import Numbers

from ..shell.palette import link_colours
from .bodies import bodies
from .canvas import Canvas


class Placement(NamedTuple):
    """Where a link's own axes are."""

    origin: Numbers = 0j
    turn: Numbers = 1 + 0j

    def __call__(self, point: Numbers) -> Numbers:
        return self.origin + point * self.turn

    def own(self, point: Numbers) -> Numbers:
        """A point of the world, in these axes."""
        return (point - self.origin) / self.turn


class Layout:
    """`strokes` has the least and the greatest slide of each slider and wheel.

    The `typical` poses decide where ground goes, and how long a slot is.
    """

    def __init__(
        self,
        geometry: Geometry,
        drivers: Sequence[str],
        strokes: Mapping[str, tuple[float, float]],
        placed: Mapping[str, Placement],
        typical: Mapping[str, Placement],
    ) -> None:
        self.geometry, self.drivers, self.strokes = geometry, drivers, strokes
        self.placed, self.typical = placed, typical
        self.bodies, self.colours = bodies(geometry, strokes), link_colours(geometry.shapes)

    def at(self, link: str, point: str) -> Numbers:
        return self.placed[link](self.geometry.shapes[link][point])

    def tags(self, link: str) -> dict[str, str | bool]:
        """They tell the page what a shape is, and which input it drags."""
        tracks = self.geometry.tracks
        moved = {tracks[n].block if n in tracks else n: n for n in self.drivers}
        if link not in moved:
            return {"data_link": link}
        # The page follows a lone driver's grip by itself. For any other drag it asks Python.
        is_plain = len(self.drivers) == 1 and not (self.geometry.gears or self.geometry.wheels)
        return {"data_link": link, "data_driver": True, "data_input": moved[link] * (not is_plain)}


class Fitting:
    """Parts that are no bars, plates or blocks. Their code is loaded where there are some."""

    replaced: Collection[str] = ()  # the links, sliders and points that are not drawn as usual

    def __init__(self, layout: Layout) -> None:
        self.layout = layout

    def corners(self, placed: Mapping[str, Placement]) -> list[Numbers]:
        """What a view must hold, besides the corners of the bodies."""
        return []

    def draw_under(self, canvas: Canvas, lit: Collection[str]) -> None:
        """Beneath the links."""

    def draw_over(self, canvas: Canvas, lit: Collection[str]) -> None:
        """Above the links, and beneath the pins."""

    def spots(self, canvas: Canvas, link: str) -> list[tuple[Numbers, float]]:
        """For the label of a link, where the usual ones would not do."""
        return []
