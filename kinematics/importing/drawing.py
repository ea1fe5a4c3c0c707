"""What all these programs store: the places of points in one pose, and the bodies they are on."""

from collections.abc import Collection, Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain, combinations, count
from typing import NamedTuple, TypeVar

from kinematics.errors import MechanismError, listing
from kinematics.model.plane import cross
from kinematics.reading.description import GearKind, Value
from kinematics.reading.limits import LONGEST_NAME, MOST_LINKS, MOST_POINTS

Item = TypeVar("Item", bound=Hashable)
LARGEST = 1e15


@dataclass(eq=False)
class Body:
    points: list[str]
    name: str = ""  # one that has none is numbered


@dataclass(eq=False)
class Slide:
    """`block` moves on `guide` without turning, so that its `point` goes `along`."""

    guide: Body
    block: Body
    point: str
    along: complex
    is_pin: bool = False  # in a slot, so that the block is none of the file's links
    sense: int = 1  # −1 once `along` has been reversed


class Arc(NamedTuple):
    """`link` stands for `pin` in a slot of `guide`."""

    link: Body
    guide: Body
    pin: str


class Gears(NamedTuple):
    bodies: Sequence[Body]
    centres: Sequence[str]
    radii: Sequence[float]
    kind: GearKind


class Motor(NamedTuple):
    driver: Body | Slide
    at: str  # a point, for messages
    speed: float | None = None  # counter-clockwise rpm, or lengths a second
    base: Body | None = None  # the moving body that carries it


class Weight(NamedTuple):
    body: Body
    centre: complex
    mass: Value
    inertia: Value


class Force(NamedTuple):
    name: str
    body: Body
    at: complex
    along: complex
    size: Value
    turns: bool  # with its body


@dataclass
class Drawing:
    program: str
    unit: str
    rounding: float  # the last decimal place of a coordinate
    frame: Body
    places: dict[str, complex] = field(default_factory=dict)
    bodies: list[Body] = field(default_factory=list)  # those that move
    slides: list[Slide] = field(default_factory=list)
    arcs: list[Arc] = field(default_factory=list)
    gears: list[Gears] = field(default_factory=list)
    motors: list[Motor] = field(default_factory=list)
    weights: list[Weight] = field(default_factory=list)
    forces: list[Force] = field(default_factory=list)
    gravity: float = 0
    notes: list[str] = field(default_factory=list)  # on what was left out, chosen or snapped

    def point(self, name: str, at: complex) -> str:
        _check_room(self.places, MOST_POINTS, "points")
        self.places[name := unique(name, self.places)] = at
        return name

    def body(self, points: Iterable[str], name: str = "") -> Body:
        """One that the frame holds in two places is the frame."""
        body = Body(list(dict.fromkeys(points)), name)
        if len({self.places[point] for point in body.points if point in self.frame.points}) > 1:
            self.fix(body.points)
            if name:
                self.notes.append(f"Link {name:.40} is fixed, so it has become part of the frame.")
            return self.frame
        _check_room([self.frame, *self.bodies], MOST_LINKS, "links")
        self.bodies.append(body)
        return body

    def fix(self, points: Iterable[str]) -> None:
        self.frame.points = list(dict.fromkeys([*self.frame.points, *points]))

    def holders(self, point: str) -> list[Body]:
        return [body for body in (self.frame, *self.bodies) if point in body.points]

    def slide(self, guide: Body, block: Body | None, point: str, along: complex) -> Slide:
        """Without a `block`, the point is a pin in a slot, and gets a block of its own."""
        if not along:
            raise MechanismError(f"The slot of {point} has both of its ends in one place.")
        _check_room(self.slides, MOST_LINKS, "sliders")
        slide = Slide(guide, block or self.body([point]), point, along / abs(along), not block)
        if slide.block is not guide:
            self.slides.append(slide)
        return slide

    def merge_parallel_slides(self) -> None:
        """A link that runs on two parallel lines of one guide cannot turn, so it is their block.

        As two pins, it would be singular in every pose if it stood square to the lines.
        """
        driven = [motor.driver for motor in self.motors]
        for pair in combinations(sorted(self.slides, key=lambda each: each not in driven), 2):
            kept, other = pair
            if kept in self.slides and other in self.slides and (body := self._rider(*pair)):
                self.slides.remove(other)
                for slide in pair:
                    if slide.is_pin:
                        self.bodies.remove(slide.block)
                    slide.block, slide.is_pin = body, False
                if abs(cross(kept.along, other.along)) > 1e-9:
                    self.notes.append(
                        f"The line of slider {other.point} was snapped parallel to that of "
                        f"{kept.point}, and the two are one sliding joint."
                    )

    def _rider(self, one: Slide, other: Slide) -> Body | None:
        """The link that both slides carry, if their lines are parallel within rounding."""
        gap = abs(self.places[one.point] - self.places[other.point])
        if one.guide is not other.guide or not gap:
            return None
        if abs(cross(one.along, other.along)) > min(self.rounding / gap, 1e-3):
            return None
        first, second = (self.holders(s.point) if s.is_pin else [s.block] for s in (one, other))
        return next((body for body in first if body in second and body is not one.guide), None)

    def leave_out(self, things: Collection[str], noun: str, reason: str) -> None:
        if things:
            names = [*things] if len(things) <= 8 else [*[*things][:6], f"{len(things) - 6} more"]
            self.notes.append(f"Left out {listing(names, noun)}: {reason}.")


def unique(name: str, taken: Collection[str]) -> str:
    """A name that a file can hold, numbered if it is taken."""
    words = "".join(letter if letter.isprintable() else " " for letter in name).split()
    name = " ".join(words)[: LONGEST_NAME - 10] or "P"
    return next(n for n in chain([name], (f"{name}_{k}" for k in count(2))) if n not in taken)


def number(text: str, what: str) -> float:
    with suppress(ValueError):
        if abs(value := float(text)) < LARGEST:
            return value
    raise MechanismError(f'{what:.120} must be a number of ordinary size, not "{text:.40}".')


def last_place(places: Iterable[complex], most_decimals: int) -> float:
    """The last decimal place in use. Numbers with fewer than two were not rounded to them."""
    values = [value for at in places for value in (at.real, at.imag)]
    kept = (n for n in range(2, most_decimals) if all(round(x, n) == x for x in values))
    return 10.0 ** -next(kept, most_decimals)


def leaders(items: Iterable[Item], joined: Iterable[Sequence[Item]]) -> dict[Item, Item]:
    """For each item, the first of those that it is joined to, directly or not."""
    order = {item: index for index, item in enumerate(items)}
    leader = {item: item for item in order}

    def first(item: Item) -> Item:
        while leader[item] != item:
            leader[item] = leader[leader[item]]
            item = leader[item]
        return item

    for group in joined:
        heads = sorted(map(first, group), key=order.__getitem__)
        leader.update((head, heads[0]) for head in heads)
    return {item: first(item) for item in order}


def _check_room(things: Collection[object], limit: int, noun: str) -> None:
    if len(things) >= limit:
        raise MechanismError(f"The drawing has too many {noun}: the limit is {limit:,}.")
