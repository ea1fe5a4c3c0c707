"""A linkage on the drawing board: its description, open to change, and where each part lies."""

import cmath
import math
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from string import ascii_letters

from kinematics.model.geometry import Geometry, measure
from kinematics.model.measures import measures
from kinematics.model.plane import dot
from kinematics.reading.description import Cartesian, Description, Input, Place, Slider, Value
from kinematics.reading.scope import Scope
from kinematics.reading.sections import SECTIONS, values_in
from kinematics.reading.values import Kind, names_in

BLANK = Description(name="My mechanism", links={"1": {}})
DIGITS = 12  # after the first, of a number as large as the drawing


@dataclass
class Draft:
    start: Description
    dimensions: dict[str, Value]
    links: dict[str, dict[str, Place]]
    sliders: dict[str, Slider]
    driver: str | None
    points: dict[str, complex] = field(default_factory=dict)
    origins: dict[str, complex] = field(default_factory=dict)  # of each link's own axes
    pose: dict[str, float] = field(default_factory=dict)  # each link's angle and slider's slide
    is_closed: bool = True  # whether the links, at their true lengths, meet at every joint

    @property
    def frame(self) -> str:
        return next(iter(self.links))

    @property
    def size(self) -> float:
        return max(map(abs, self.points.values()), default=0) or 1.0

    def holders(self, point: str) -> list[str]:
        return [name for name, link in self.links.items() if point in link]

    def slides_on(self, link: str) -> list[str]:
        """The sliders that have this link as their guide or their block."""
        return [name for name, s in self.sliders.items() if link in (s.guide, s.block)]

    def is_block(self, link: str) -> bool:
        return any(slider.block == link for slider in self.sliders.values())

    def kind(self, variable: str) -> Kind:
        return "length" if variable in self.sliders else "angle"

    def scope(self) -> Scope:
        return Scope(self.parts())

    def geometry(self) -> Geometry:
        return measure(self.parts(), self.scope())

    def shape(self, link: str) -> dict[str, complex]:
        """A link's points in its own axes."""
        scope = self.scope()
        return {p: scope.place(at, f"links.{link}.{p}") for p, at in self.links[link].items()}

    def first_place(self, link: str) -> complex:
        """Where its first point is, in its own axes."""
        first = next(iter(self.links[link].values()), Cartesian(0, 0))
        return self.scope().place(first, f"links.{link}")

    def turn(self, link: str) -> complex:
        return cmath.rect(1, self.pose[link])

    def world(self, link: str, local: complex) -> complex:
        return self.origins[link] + local * self.turn(link)

    def local(self, link: str, world: complex) -> complex:
        return (world - self.origins[link]) / self.turn(link)

    def line(self, name: str) -> tuple[complex, complex]:
        """Where a slider's line starts, and its direction."""
        slider, scope, where = self.sliders[name], self.scope(), f"sliders.{name}"
        start = slider.origin
        origin = scope.place(
            self.links[slider.guide][start] if isinstance(start, str) else start, where
        )
        angle = self.pose[slider.guide] + scope.number(slider.angle, "angle", where)
        return self.world(slider.guide, origin), cmath.rect(1, angle)

    def measure_slide(self, slider: str) -> None:
        origin, along = self.line(slider)
        self.pose[slider] = float(dot(along, self.points[self.sliders[slider].point] - origin))

    def tidy(self, number: float, kind: Kind = "length") -> float:
        """A length or an angle as a file holds it, without the noise of its last digits."""
        number, size = (math.degrees(number), 100.0) if kind == "angle" else (number, self.size)
        places = DIGITS - math.floor(math.log10(size))
        short = round(number, places - 5)
        return (short if abs(short - number) < 10 ** (1 - places) else round(number, places)) + 0.0

    def literal(self, at: complex) -> Cartesian:
        return Cartesian(self.tidy(at.real), self.tidy(at.imag))

    def dimensions_used(self, leaving_out: Collection[str] = ()) -> set[str]:
        """By anything but the links that are left out, and the lines on them."""
        return _dimensions_used(self.parts(), leaving_out)

    def drop_dimensions(self, used: set[str]) -> None:
        """Those of them that are used no longer, so that their names are free again."""
        for name in used - self.dimensions_used():
            self.dimensions.pop(name, None)

    def dimensions_for(self, description: Description) -> dict[str, Value]:
        """Without those that the start used, and that this description has no use for."""
        unused = _dimensions_used(self.start) - _dimensions_used(description)
        names = [name for name in self.dimensions if name not in unused]
        if not self.start.dimensions.keys() >= set(names):  # new ones go beside their link's others
            names.sort(key=lambda name: name.lstrip(ascii_letters).zfill(3))
        return {name: self.dimensions[name] for name in names}

    def description(self) -> Description:
        """What the file now says. It assembles in the pose that is drawn."""
        fixed = self.links[self.frame]
        drawn = replace(
            self.parts(),
            dimensions=self.dimensions_for(self.parts()),
            input=self._input(),
            sketch={p: self.literal(at) for p, at in self.points.items() if p not in fixed},
        )
        if self.is_closed and measure(drawn, Scope(drawn)).sketched.keys() >= self.pose.keys():
            return drawn
        guess = {name: self.tidy(value, self.kind(name)) for name, value in self.pose.items()}
        del guess[self.frame]
        return replace(drawn, guess=guess)

    def parts(self) -> Description:
        """The description without its pose."""
        links = {name: dict(link) for name, link in self.links.items()}
        parts = replace(self.start, links=links, sliders=dict(self.sliders))
        return replace(parts, dimensions=self.dimensions, sketch={}, guess={})

    def _input(self) -> Input:
        before = self.start.input
        if self.driver is None:
            return Input()
        kind = self.kind(self.driver)
        position = self.tidy(self.pose[self.driver], kind)
        if (before.driver in self.start.sliders) != (kind == "length"):
            return Input(self.driver, position)  # a speed in rpm means nothing to a slider
        return replace(before, driver=self.driver, position=position)


def _dimensions_used(description: Description, leaving_out: Collection[str] = ()) -> set[str]:
    found = measures(description.links, description.sliders)
    used = (name for name in found if any(use.link not in leaving_out for use in found[name]))
    others = values_in(description, SECTIONS.keys() - {"dimensions", "links", "sliders"})
    return {*used, *(name for value, _, _ in others for name in names_in(value))}
