"""The sections that `Description` declares, and a way to reach every value in them."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import is_dataclass, replace
from functools import cache
from inspect import get_annotations
from types import NoneType, UnionType
from typing import Any, Literal, TypeAlias, Union, get_args, get_origin

from kinematics.reading.description import Cartesian, Description, Load, Value
from kinematics.reading.typed import needs_format_2

# What a value measures. A "position" or a "rate" is that of a variable: an angle or a slide.
Measure: TypeAlias = Literal["length", "angle", "number", "amount", "position", "rate", "dimension"]
# It is given a value, what that measures, and the variable that it belongs to.
Change: TypeAlias = Callable[[Value, Measure, str], Value]

keys_of: Callable[[Any], dict[str, Any]] = cache(get_annotations)

FORMAT = 2  # the newest
HEADING = ("format", "name", "unit", "loops")
SECTIONS = {key: of for key, of in keys_of(Description).items() if key not in (*HEADING, "source")}
FORMAT_1 = ("dimensions", "links", "sliders", "input", "sketch", "guess")


def format_of(description: Description) -> int:
    """The oldest format that holds it, so that a plain linkage opens in every release."""
    has_more = any(getattr(description, name) for name in SECTIONS if name not in FORMAT_1)
    driving = description.input
    has_new_unit = "r.p.s" in f"{driving.speed} {driving.acceleration}".lower()
    is_new = has_more or has_new_unit or driving.relative_to is not None
    return 2 if is_new or needs_format_2(description) else 1


def input_section(index: int) -> str:
    """What keys and messages call each [[input]]."""
    return f"input {index + 1}" if index else "input"


def given(declared: Any) -> Any:
    """What an optional key holds when it is there."""
    options = get_args(declared) if get_origin(declared) in (Union, UnionType) else ()
    return options[0] if options[1:] == (NoneType,) else declared


def is_record(section: str) -> bool:
    """Whether a section has the format's own keys, where others have a user's names."""
    return is_dataclass(given(SECTIONS.get(section.partition(" ")[0])))


def is_keyword(key: tuple[str, ...]) -> bool:
    """Whether what is under a key is one of the format's own words, and not a user's name."""
    if not key or is_record(key[0]):
        return len(key) < 2 or key[0] == "input"
    return key[0] in SECTIONS and len(key) > (2 if key[0] == "links" else 1)


def tables_tied(description: Description) -> dict[str, Load]:
    """Its loads, with each table naming what it is against, so that another link can drive."""
    return {
        name: replace(load, against=load.against or description.input.driver)
        if load.table
        else load
        for name, load in description.loads.items()
    }


def changed(
    description: Description, change: Change, sections: Collection[str] = SECTIONS
) -> Description:
    """The description with `change` applied to each of its values."""

    def visit(item: Any, declared: Any, owner: str) -> Any:
        if item is None:
            return None
        if type(item) is Cartesian:  # most of a file, so it is spared the look at its type
            return Cartesian(change(item.x, "length", owner), change(item.y, "length", owner))
        if marks := getattr(declared, "__metadata__", None):
            return item if marks[0] == "text" else change(item, marks[0], owner)
        if (held := given(declared)) != declared:
            return visit(item, held, owner)
        if isinstance(item, Mapping):
            of = get_args(declared)[-1]
            return {name: visit(item[name], of, name) for name in item}
        if type(item) is tuple:
            return tuple(visit(part, get_args(declared)[0], owner) for part in item)
        if not (keys := keys_of(type(item))):
            return item
        if isinstance(item, Load):
            owner = item.against or description.input.driver or ""
        owner = getattr(item, "driver", None) or owner
        return type(item)(*(visit(getattr(item, key), of, owner) for key, of in keys.items()))

    filled = {name: section for name in sections if (section := getattr(description, name))}
    visited = {name: visit(section, SECTIONS[name], "") for name, section in filled.items()}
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
