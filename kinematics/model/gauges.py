"""Each dimension as a draughtsman shows it: between which points it runs, and what it is called.

All is found from how the file is written, so it stays the same while the numbers change. A value
that is a sum, such as "a3 + b3", is a chain of dimensions laid end to end.
"""

import cmath
import math
from collections.abc import Callable, Collection, Iterator, Mapping
from typing import NamedTuple, TypeAlias

from kinematics.reading.description import Description, Place, Polar, Slider, Value
from kinematics.reading.symbols import named
from kinematics.reading.values import Kind, names_in, tree


class Summand(NamedTuple):
    formula: str
    sign: int = 1

    @property
    def number(self) -> float | None:
        """Its value, if it is a bare number."""
        is_bare = self.formula.replace(".", "", 1).isdecimal()
        return self.sign * float(self.formula) if is_bare else None

    @property
    def is_square(self) -> bool:
        """Whether it is whole right angles, which a drawing shows without a dimension."""
        return self.number is not None and self.number % 90 == 0


Sum: TypeAlias = tuple[Summand, ...]
# Gives the number for a formula: a length, or an angle in radians.
Evaluate: TypeAlias = Callable[[str, Kind], float]


class Spot(NamedTuple):
    """(x + iy) e^{i angle} in a link's axes, and the name of the point that is there."""

    x: Sum = ()
    y: Sum = ()
    angle: Sum = ()
    name: str = ""

    def place(self, number: Evaluate) -> complex:
        x, y = (total(terms, "length", number) for terms in (self.x, self.y))
        return complex(x, y) * cmath.rect(1, total(self.angle, "angle", number))


class Gauge(NamedTuple):
    """A length from `start` to `end` along `direction`, or an angle at `start` from `direction`."""

    size: Summand
    kind: Kind
    link: str  # in whose axes it lies; in typed loops, the angle that turns it
    start: Spot
    end: Spot
    direction: Sum
    tag: str  # a few characters, such as ∠BAC
    words: str

    def rank(self, dimension: str) -> tuple[bool, bool]:
        """The use that says best what a dimension is comes first."""
        return self.size.formula != dimension, not (self.start.name and self.end.name)


_RIGHT_ANGLE = Summand("90")


def summands(value: Value) -> Sum:
    """
    >>> summands("b - (2*a - 5)")
    (Summand(formula='b', sign=1), Summand(formula='2*a', sign=-1), Summand(formula='5', sign=1))
    """
    if isinstance(value, str):
        terms = (Summand(node.formula, sign) for sign, node in tree(value).summands())
        return tuple(term for term in terms if term.number != 0)
    return (Summand(repr(abs(float(value))), int(math.copysign(1, value))),) if value else ()


def total(terms: Sum, kind: Kind, number: Evaluate) -> float:
    return sum(term.sign * number(term.formula, kind) for term in terms)


def gauges(description: Description, negative: Collection[str] = ()) -> list[Gauge]:
    """Of the links that are tables, and of the sliders. `negative` names dimensions below zero."""
    links = {
        name: _Link(name, link if isinstance(link, Mapping) else {}, description, negative)
        for name, link in description.links.items()
    }
    found = [gauge for link in links.values() for gauge in link.of_points()]
    for name, slider in description.sliders.items():
        found += links[slider.guide].of_line(name, slider)
    for name, wheel in description.wheels.items():
        line = Slider(wheel.on, wheel.link, wheel.centre, wheel.origin, wheel.angle)
        found += links[wheel.on].of_line(name, line)
        found += links[wheel.link].of_radius(wheel.centre, wheel.radius)
    return found


def _spot(place: Place, name: str = "") -> Spot:
    if isinstance(place, Polar):
        return Spot(summands(place.r), (), summands(place.angle), name)
    return Spot(summands(place.x), summands(place.y), (), name)


def _bearing(angle: Sum) -> tuple[list[Summand], float]:
    """What two ways of writing one direction have in common."""
    degrees = sum(term.number or 0 for term in angle) % 360
    return sorted(term for term in angle if term.number is None), degrees


def _chains(terms: Sum, index: int) -> list[Sum]:
    """What may lie before a term: those written before it, all the others, or none."""
    return [terms[:index], terms[:index] + terms[index + 1 :], ()]


def _written(*spots: Spot) -> str:
    return "".join(named(spot.name).text for spot in spots)


class _Link:
    def __init__(
        self, name: str, places: Mapping[str, Place], whole: Description, negative: Collection[str]
    ) -> None:
        self.name, self.negative = name, set(negative)
        self.is_frame = name == next(iter(whole.links))
        self.points = {point: _spot(place, point) for point, place in places.items()}
        self.origin = next((p for p in self.points.values() if not (p.x or p.y)), Spot())
        self._shown: set[object] = set()

    def of_points(self) -> Iterator[Gauge]:
        for point in self.points.values():
            for axis, gauge in self._lengths(point):
                yield self._worded(gauge, axis)
            for gauge, first, second in self._angles(self.origin, point.angle, point):
                if first and second and self.origin.name:
                    tag = f"∠{_written(first, self.origin, second)}"
                    sides = f"{_written(self.origin, first)} to {_written(self.origin, second)}"
                else:
                    tag = f"∠{_written(self.origin, point)}"
                    sides = f"{self._side(first, gauge)} to {_written(self.origin, point)}"
                yield gauge._replace(tag=tag, words=_angle_words(gauge, sides))

    def of_line(self, name: str, slider: Slider) -> Iterator[Gauge]:
        slide, slope = named(name).text, summands(slider.angle)
        if isinstance(slider.origin, str):
            start = self.points.get(slider.origin, Spot(name=slider.origin))
        else:
            start = _spot(slider.origin)
            for _, gauge in self._lengths(start):
                of = f" from {_written(gauge.start)}" if gauge.start.name else ""
                (mine, turn), (its, own) = _bearing(gauge.direction), _bearing(slope)
                if mine == its and (turn - own) % 180 == 90:
                    tag, words = "offset", f"the offset of the line of {slide}{of}"
                else:
                    tag, words = "start", f"how far{of} the line of {slide} starts"
                yield gauge._replace(tag=tag, words=words)
            for gauge, first, _ in self._angles(self.origin, start.angle, start):
                sides = f"{self._side(first, gauge)} to the start of the line of {slide}"
                yield gauge._replace(tag="start", words=_angle_words(gauge, sides))
        for gauge, first, _ in self._angles(start, slope, Spot(name=name)):
            sides = f"{self._side(first, gauge)} to the line of {slide}"
            yield gauge._replace(tag=f"∠{slide}", words=_angle_words(gauge, sides))

    def of_radius(self, point: str, radius: Value) -> Iterator[Gauge]:
        start, words = self.points[point], f"the radius of the wheel, link {self.name}"
        for term in summands(radius):
            end = Spot((*start.x, term), start.y, start.angle)
            yield Gauge(term, "length", self.name, start, end, start.angle, "radius", words)
            start = end

    def _lengths(self, point: Spot) -> Iterator[tuple[int, Gauge]]:
        for axis, terms in enumerate((point.x, point.y)):
            direction = point.angle + (_RIGHT_ANGLE,) * axis
            for index, term in enumerate(terms):
                ends = [
                    (self._at(before, axis, point), self._at((*before, term), axis, point))
                    for before in _chains(terms, index)
                ]
                start, end = max(
                    ends, key=lambda pair: sum(bool(p.name) or p is point for p in pair)
                )
                if self._is_new(term, direction, start[axis]):
                    yield axis, Gauge(term, "length", self.name, start, end, direction, "", "")

    def _at(self, terms: Sum, axis: int, point: Spot) -> Spot:
        """The point that is so far along an axis, if possible in line with `point`."""
        level = [
            other
            for other in (point, *self.points.values())
            if sorted(other[axis]) == sorted(terms)
            and (other.angle == point.angle or other is self.origin)
        ]
        in_line = (other for other in level if sorted(other[1 - axis]) == sorted(point[1 - axis]))
        bare = Spot(point.x, terms, point.angle) if axis else Spot(terms, point.y, point.angle)
        return next(in_line, level[0] if level else bare if terms else self.origin)

    def _worded(self, gauge: Gauge, axis: int) -> Gauge:
        start, end = gauge.start, gauge.end
        is_direct = sorted(start[1 - axis]) == sorted(end[1 - axis])
        way = ("↔", "↕")[axis] if self.is_frame else "xy"[axis]
        if start.name and end.name and is_direct:
            tag, words = _written(start, end), f"the length {_written(start, end)}"
            return gauge._replace(tag=tag, words=f"{words}, on link {self.name}")
        along = f"along the {'xy'[axis]} axis of link {self.name}"
        if self.is_frame:
            along = ("horizontally", "vertically")[axis]
        if any(term.number is None or term.number % 360 for term in end.angle):
            way, along = "r", f"outwards on link {self.name}"
        origin = "the origin" if start is self.origin else "the dimension before it"
        ends = f"{_written(start) or origin} to {_written(end) or 'the dimension after it'}"
        tag = f"{_written(start, end)} {way}".strip()
        return gauge._replace(tag=tag, words=f"the distance from {ends}, {along}")

    def _angles(
        self, vertex: Spot, terms: Sum, owner: Spot
    ) -> Iterator[tuple[Gauge, Spot | None, Spot | None]]:
        """Each with the points that lie on its two sides."""
        for index, term in enumerate(terms):
            if term.is_square:
                continue
            sides = [
                (before, self._towards(before, owner), self._towards((*before, term), owner))
                for before in _chains(terms, index)
            ]
            before, first, second = max(sides, key=lambda side: bool(side[1]) + bool(side[2]))
            if self._is_new(term, before, vertex):
                yield Gauge(term, "angle", self.name, vertex, owner, before, "", ""), first, second

    def _towards(self, angle: Sum, preferred: Spot) -> Spot | None:
        """A point that surely lies in this direction from the origin."""
        for point in (preferred, *self.points.values()):
            terms = point.x or point.y
            names = {name for term in terms for name in names_in(term.formula)}
            if (point.x and point.y) or len({t.sign for t in terms}) != 1 or names & self.negative:
                continue
            quarters = bool(point.y) + 2 * (terms[0].sign < 0)
            if _bearing(point.angle + (_RIGHT_ANGLE,) * quarters) == _bearing(angle):
                return point
        return None

    def _side(self, point: Spot | None, gauge: Gauge) -> str:
        if point and self.origin.name and not (self.is_frame and not gauge.direction):
            return _written(self.origin, point)
        if gauge.direction:
            return "the angle before it"
        return "the horizontal" if self.is_frame else f"the x axis of link {self.name}"

    def _is_new(self, *key: object) -> bool:
        """Two points that share a coordinate share its dimension."""
        is_new = key not in self._shown
        self._shown.add(key)
        return is_new


def _angle_words(gauge: Gauge, sides: str) -> str:
    return f"the angle from {sides}, {'counter-' * (gauge.size.sign > 0)}clockwise"
