"""The sections that `Description` declares, and a way to reach every value in them."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import is_dataclass, replace
from functools import cache
from inspect import get_annotations
from typing import Any, Literal, TypeAlias, get_args

from kinematics.reading.description import Description, Value

# What a value measures. A "position" or a "rate" is that of a variable: an angle or a slide.
Measure: TypeAlias = Literal["length", "angle", "position", "rate", "dimension"]
# It is given a value, what that measures, and the variable that it belongs to.
Change: TypeAlias = Callable[[Value, Measure, str], Value]

keys_of: Callable[[Any], dict[str, Any]] = cache(get_annotations)

FORMAT = 1
HEADING = ("format", "name", "unit", "loops")
SECTIONS = {key: of for key, of in keys_of(Description).items() if key not in (*HEADING, "source")}


def is_keyword(key: tuple[str, ...]) -> bool:
    """Whether what is under a key is one of the format's own words, and not a user's name."""
    if not key or is_dataclass(SECTIONS.get(key[0])):
        return True
    return key[0] in SECTIONS and len(key) > (2 if key[0] == "links" else 1)


def changed(
    description: Description, change: Change, sections: Collection[str] = SECTIONS
) -> Description:
    """The description with `change` applied to each of its values."""

    def visit(item: Any, declared: Any, owner: str) -> Any:
        if isinstance(item, Mapping):
            return {name: visit(item[name], get_args(declared)[-1], name) for name in item}
        if item is not None and hasattr(declared, "__metadata__"):
            return change(item, declared.__metadata__[0], owner)
        if not (keys := keys_of(type(item))):
            return item
        owner = getattr(item, "driver", None) or owner
        return type(item)(*(visit(getattr(item, key), of, owner) for key, of in keys.items()))

    visited = {name: visit(getattr(description, name), SECTIONS[name], "") for name in sections}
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
