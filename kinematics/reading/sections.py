"""The sections of a mechanism file, declared once. Reading, writing and conversion follow this.

A new section is a field of `Description` and an entry in `SECTIONS`.
"""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import Any, Literal, NamedTuple, TypeAlias, cast

from kinematics.reading import limits
from kinematics.reading.description import Cartesian, Description, Input, Polar, Slider, Value

# What a value measures. A "position" or a "rate" is that of a variable: an angle or a slide.
Measure: TypeAlias = Literal["length", "angle", "position", "rate", "dimension"]
# A "point" is a place or a name. A "link" is named places, or a list of names.
Shape: TypeAlias = "Measure | Literal['name', 'place', 'point', 'link'] | Record | Named"
# It is given a value, what that measures, and the variable that it belongs to.
Change: TypeAlias = Callable[[Value, Measure, str], Value]


class Record(NamedTuple):
    """A table of fixed keys, held in a dataclass. A key with no default there is required."""

    holder: Any
    keys: Mapping[str, Shape]


class Named(NamedTuple):
    """A table whose keys are the user's names."""

    each: Shape
    most: int = limits.MOST_ITEMS


POLAR = Record(Polar, {"r": "length", "angle": "angle"})
SLIDER = Record(
    Slider, {"guide": "name", "block": "name", "point": "name", "origin": "point", "angle": "angle"}
)
INPUT = Record(
    Input, {"driver": "name", "position": "position", "speed": "rate", "acceleration": "rate"}
)
FORMAT = 1
HEADING = ("format", "name", "unit", "loops")
SECTIONS: dict[str, Record | Named] = {
    "dimensions": Named("dimension", limits.MOST_DIMENSIONS),
    "links": Named("link", limits.MOST_LINKS),
    "sliders": Named(SLIDER, limits.MOST_LINKS),
    "input": INPUT,
    "sketch": Named("place"),
    "guess": Named("position"),
}


def is_keyword(key: tuple[str, ...]) -> bool:
    """Whether what is under a key is one of the format's own words, and not a user's name."""
    shape = SECTIONS.get(key[0]) if key else None
    if not isinstance(shape, Named):
        return bool(shape) or not key
    return len(key) > (2 if shape.each == "link" else 1)


def changed(
    description: Description, change: Change, sections: Collection[str] = SECTIONS
) -> Description:
    """The description with `change` applied to each of its values."""

    def visit(shape: Shape, item: Any, owner: str) -> Any:
        if isinstance(item, Cartesian):
            return Cartesian(*(change(value, "length", owner) for value in item))
        if isinstance(item, Mapping):
            each = shape.each if isinstance(shape, Named) else "place"
            return {name: visit(each, entry, name) for name, entry in item.items()}
        shape = POLAR if isinstance(item, Polar) else shape
        if isinstance(shape, Record):
            owner = getattr(item, "driver", None) or owner
            fields = {key: visit(of, getattr(item, key), owner) for key, of in shape.keys.items()}
            return replace(item, **fields)
        if item is None or shape in ("name", "point", "link"):
            return item
        return change(item, cast(Measure, shape), owner)

    visited = {name: visit(SECTIONS[name], getattr(description, name), "") for name in sections}
    return replace(description, **visited)


def values_in(
    description: Description, sections: Collection[str] = SECTIONS
) -> list[tuple[Value, Measure, str]]:
    """Each value, as `changed` meets it."""
    found = []

    def note(value: Value, measure: Measure, owner: str) -> Value:
        found.append((value, measure, owner))
        return value

    changed(description, note, sections)
    return found
