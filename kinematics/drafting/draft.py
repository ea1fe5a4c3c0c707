"""A linkage on the drawing board: its description, open to change, and where each part lies."""

import cmath
import math
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from string import ascii_letters
from typing import Any

from kinematics.errors import MechanismError
from kinematics.model.geometry import Geometry, measure
from kinematics.model.inputs import Drive
from kinematics.model.measures import measures
from kinematics.model.model import measured
from kinematics.model.plane import cross, dot
from kinematics.reading.description import (
    Cartesian,
    Description,
    GearPair,
    Input,
    Load,
    Mass,
    Place,
    Slider,
    Slot,
    Value,
    Wheel,
    with_inputs,
)
from kinematics.reading.scope import Scope
from kinematics.reading.sections import SECTIONS, values_in
from kinematics.reading.values import Kind, names_in

BLANK = Description(name="My mechanism", links={"1": {}})
DIGITS = 12  # after the first, of a number as large as the drawing
# The sections that a draft holds as they are written. Its links are all tables.
TABLES = ("dimensions", "sliders", "slots", "gears", "wheels", "masses", "loads")


@dataclass
class Draft:
    start: Description
    links: dict[str, dict[str, Place]]
    inputs: list[Input]  # whose positions are those of the pose, whatever they say
    dimensions: dict[str, Value]
    sliders: dict[str, Slider]
    slots: dict[str, Slot]
    gears: dict[str, GearPair]
    wheels: dict[str, Wheel]
    masses: dict[str, Mass]
    loads: dict[str, Load]
    points: dict[str, complex] = field(default_factory=dict)
    origins: dict[str, complex] = field(default_factory=dict)  # of each link's own axes
    pose: dict[str, float] = field(default_factory=dict)  # each link's angle, and each slide
    is_closed: bool = True  # whether the links, at their true lengths, meet at every joint
    lost: list[str] = field(default_factory=list)  # what an edit took away without being asked

    @property
    def frame(self) -> str:
        return next(iter(self.links))

    @property
    def size(self) -> float:
        return max(map(abs, self.points.values()), default=0) or 1.0

    @property
    def driver(self) -> str | None:
        return self.inputs[0].driver if self.inputs else None

    @property
    def drives(self) -> list[Drive]:
        return [Drive(str(each.driver), each.relative_to) for each in self.inputs]

    @property
    def counts_turns(self) -> bool:
        """Whether an angle that is a whole turn larger can mean another pose or input."""
        return bool(self.gears or self.wheels or any(each.relative_to for each in self.inputs))

    @property
    def tracks(self) -> dict[str, Slider]:
        """The lines of the sliders, and those that wheels roll on."""
        return self.sliders | {
            name: Slider(wheel.on, wheel.link, wheel.centre, wheel.origin, wheel.angle)
            for name, wheel in self.wheels.items()
        }

    def position(self, drive: Drive) -> float:
        return self.pose[drive.driver] - self.pose[drive.relative_to or self.frame]

    def held(self) -> dict[Drive, float]:
        return {drive: self.position(drive) for drive in self.drives}

    def holders(self, point: str) -> list[str]:
        return [name for name, link in self.links.items() if point in link]

    def slides_on(self, link: str) -> list[str]:
        """The sliders that have this link as their guide or their block."""
        return [name for name, s in self.sliders.items() if link in (s.guide, s.block)]

    def is_block(self, link: str) -> bool:
        return any(slider.block == link for slider in self.sliders.values())

    def is_geared(self, link: str) -> bool:
        """Whether it has a gear, a pulley or a wheel."""
        pairs, wheels = self.gears.values(), self.wheels.values()
        return any(link in pair.links for pair in pairs) or any(link == w.link for w in wheels)

    def is_disc(self, link: str) -> bool:
        """Whether it is nothing but gears or a wheel, so that no point shows its angle."""
        is_bare = link != self.frame and len(self.links[link]) == 1 and not self.slides_on(link)
        return is_bare and self.is_geared(link)

    def joints_of(self, link: str) -> list[str]:
        """Its pins and sliders."""
        return [p for p in self.links[link] if len(self.holders(p)) > 1] + self.slides_on(link)

    def kind(self, variable: str) -> Kind:
        return "length" if variable in self.tracks else "angle"

    def scope(self) -> Scope:
        return Scope(self.parts())

    def geometry(self) -> Geometry:
        """Without any gear pair or wheel that does not fit as it stands."""
        parts, scope = with_inputs(self.parts(), []), self.scope()

        def fitting(**sections: Any) -> Geometry | None:
            try:
                return measured(replace(parts, **sections), scope)
            except MechanismError as error:
                if len(error.key) != 2 or error.key[0] not in ("gears", "wheels"):
                    raise
            return None

        if whole := fitting():
            return whole
        kept: dict[str, dict[str, Any]] = {"gears": {}, "wheels": {}}
        for section in kept:
            for name, tie in getattr(self, section).items():
                if fitting(**kept | {section: kept[section] | {name: tie}}):
                    kept[section][name] = tie
        return fitting(**kept) or measure(parts, scope)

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

    def own_line(self, name: str) -> tuple[complex, float]:
        """Where a slider's or a wheel's line starts, and its angle, in its guide's axes."""
        track, scope = self.tracks[name], self.scope()
        start, where = track.origin, f"{'wheels' if name in self.wheels else 'sliders'}.{name}"
        origin = self.links[track.guide][start] if isinstance(start, str) else start
        return scope.place(origin, where), scope.number(track.angle, "angle", where)

    def line(self, name: str) -> tuple[complex, complex]:
        """Where that line starts in the world, and its direction."""
        guide, (origin, angle) = self.tracks[name].guide, self.own_line(name)
        return self.world(guide, origin), cmath.rect(1, self.pose[guide] + angle)

    def set_line(self, name: str, **changes: Any) -> None:
        table: dict[str, Any] = self.wheels if name in self.wheels else self.sliders
        table[name] = replace(table[name], **changes)

    def radius(self, name: str) -> float:
        """How far to the left of its line a wheel's centre belongs. A slider's point is on it."""
        radius = self.wheels[name].radius if name in self.wheels else 0
        return self.scope().number(radius, "length", f"wheels.{name}.radius")

    def gap(self, name: str) -> float:
        """How much further to the left than that the point is."""
        origin, along = self.line(name)
        return float(cross(along, self.points[self.tracks[name].point] - origin)) - self.radius(
            name
        )

    def measure_slide(self, name: str) -> None:
        origin, along = self.line(name)
        self.pose[name] = float(dot(along, self.points[self.tracks[name].point] - origin))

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

    def dimensions_beside(self, name: str) -> set[str]:
        """Those that more than this slider's or wheel's line depends on."""
        other = replace(self, sliders=dict(self.sliders), wheels=dict(self.wheels))
        other.set_line(name, origin=Cartesian(0, 0), angle=0)
        return other.dimensions_used()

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
        placed = [
            replace(each, position=self.tidy(self.position(drive), self.kind(drive.driver)))
            for each, drive in zip(self.inputs, self.drives, strict=True)
        ]
        parts = with_inputs(self.parts(), placed)
        drawn = replace(
            parts,
            dimensions=self.dimensions_for(parts),
            sketch={p: self.literal(at) for p, at in self.points.items() if p not in fixed},
        )
        is_plain = self.is_closed and not self.counts_turns
        if is_plain and measure(drawn, Scope(drawn)).sketched.keys() >= self.pose.keys():
            return drawn
        guess = {name: self.tidy(value, self.kind(name)) for name, value in self.pose.items()}
        del guess[self.frame]
        return replace(drawn, guess=guess)

    def parts(self) -> Description:
        """The description without its pose."""
        links = {name: dict(link) for name, link in self.links.items()}
        tables: dict[str, Any] = {section: dict(getattr(self, section)) for section in TABLES}
        parts = replace(self.start, links=links, sketch={}, guess={}, **tables)
        return with_inputs(parts, self.inputs)


def tables_of(description: Description) -> dict[str, Any]:
    return {section: dict(getattr(description, section)) for section in TABLES}


def _dimensions_used(description: Description, leaving_out: Collection[str] = ()) -> set[str]:
    found = measures(description.links, description.sliders)
    used = (name for name in found if any(use.link not in leaving_out for use in found[name]))
    others = values_in(description, SECTIONS.keys() - {"dimensions", "links", "sliders"})
    return {*used, *(name for value, _, _ in others for name in names_in(value))}
