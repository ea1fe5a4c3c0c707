"""What each dimension measures, so that a view can name or draw its ends."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Literal, NamedTuple, TypeAlias

from kinematics.reading.description import Cartesian, Link, Place, Polar, Slider, Value
from kinematics.reading.values import names_in

Aspect: TypeAlias = Literal["distance", "angle", "x", "y", "line"]


class Measure(NamedTuple):
    """An aspect of where `end` is on a link, in the link's axes. A "line" ends in a slider."""

    link: str
    start: str | None  # the point at the link's origin, if there is one
    end: str
    aspect: Aspect
    is_whole: bool  # the dimension is all of it, and not a term

    @property
    def is_span(self) -> bool:
        """Whether the dimension is just the distance from one point to another."""
        return self.is_whole and self.aspect == "distance" and self.start is not None


def measures(links: Mapping[str, Link], sliders: Mapping[str, Slider]) -> dict[str, list[Measure]]:
    """The uses of each name, with spans first.

    >>> measures({"2": {"A": Cartesian("a2", 0), "A0": Cartesian(0, 0)}}, {})
    {'a2': [Measure(link='2', start='A0', end='A', aspect='distance', is_whole=True)]}
    """
    found = defaultdict(list)
    for link, start, end, aspect, value in _values(links, sliders):
        for name in names_in(value):
            found[name].append(Measure(link, start, end, aspect, name == value))
    return {name: sorted(uses, key=lambda use: not use.is_span) for name, uses in found.items()}


def _values(
    links: Mapping[str, Link], sliders: Mapping[str, Slider]
) -> Iterator[tuple[str, str | None, str, Aspect, Value]]:
    for name, link in links.items():
        places = link if isinstance(link, Mapping) else {}
        origin = next((point for point in places if places[point] == Cartesian(0, 0)), None)
        for point, place in places.items():
            yield from ((name, origin, point, *part) for part in _aspects(place))
    for name, slider in sliders.items():
        parts = [] if isinstance(slider.origin, str) else _aspects(slider.origin)
        for value in (slider.angle, *(value for _, value in parts)):
            yield slider.guide, None, name, "line", value


def _aspects(place: Place) -> list[tuple[Aspect, Value]]:
    if isinstance(place, Polar):
        return [("distance", place.r), ("angle", place.angle)]
    if place.x and place.y:
        return [("x", place.x), ("y", place.y)]
    return [("distance", place.x or place.y)]
