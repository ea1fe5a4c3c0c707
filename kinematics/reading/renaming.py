"""Other names for parts and dimensions, in every section that `Description` declares.

Plain text in a section is the name of a part. Keywords are declared as `Literal`, and any other
text is `Annotated` with what it is.
"""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import Any, Literal, get_args, get_origin

from kinematics.reading.description import Description, Number
from kinematics.reading.sections import SECTIONS, given, keys_of

_WORD = re.compile(r"(?<![\w.])[^\W\d]\w*")
_KEY = re.compile(r"(.*?)(\.[a-z].*)?", re.DOTALL)


def parts_of(description: Description) -> list[str]:
    """They share one set of names."""
    joints = (*description.sliders, *description.gears, *description.wheels)
    return [*description.links, *description.points, *joints]


def renamed(
    description: Description, parts: Mapping[str, str], dimensions: Mapping[str, str]
) -> Description:
    """With all these names changed at once."""
    own = {dimensions.get(name, name): value for name, value in description.dimensions.items()}
    sections = SECTIONS.keys() - {"dimensions"}
    others = _visited(description, sections, lambda name: parts.get(name, name), dimensions)
    return replace(description, dimensions=own, **others)


def parts_named_in(description: Description, sections: Collection[str]) -> set[str]:
    found = set()

    def note(name: str) -> str:
        found.add(name)
        return name

    _visited(description, sections, note, {})
    return found


def new_names(before: Description, after: Description) -> dict[str, str]:
    """What each part is now called, if the same parts are joined alike under other names."""
    old, new = parts_of(before), parts_of(after)
    if old == new or len(old) != len(new):
        return {}
    names = dict(zip(old, new, strict=True))
    joined = [[names[point] for point in link] for link in before.links.values()]
    return names if joined == [list(link) for link in after.links.values()] else {}


def _visited(
    description: Description,
    sections: Collection[str],
    part: Callable[[str], str],
    dimensions: Mapping[str, str],
) -> dict[str, Any]:
    def visit(item: Any, declared: Any) -> Any:
        declared = given(declared)
        inner = get_args(declared) or (declared,)
        if isinstance(item, str):
            return text(item, declared)
        if isinstance(item, Mapping):
            return {text(key, inner[0]): visit(item[key], inner[-1]) for key in item}
        if type(item) is tuple:
            return tuple(visit(each, inner[0]) for each in item)
        if keys := keys_of(type(item)):
            return type(item)(*(visit(getattr(item, key), of) for key, of in keys.items()))
        return item

    def text(item: str, declared: Any) -> str:
        match getattr(declared, "__metadata__", [get_origin(declared)])[-1]:
            case "text":
                return item
            case "key":
                return key_of(item)
            case "amount":  # whose unit may be spelled as a dimension is
                from kinematics.reading.amounts import split_unit

                number = split_unit(item)[0]
                return text(number, Number) + item[len(number) :]
            case str():  # a value, which may be arithmetic on dimensions
                return _WORD.sub(lambda word: dimensions.get(word[0], word[0]), item)
            case origin:
                return item if origin is Literal else part(item)

    def key_of(item: str) -> str:
        owner, aspect = _KEY.fullmatch(item).groups("")  # type: ignore[union-attr]
        if not aspect:
            return dimensions.get(owner, owner)
        if owner == "dimensions":
            return f"dimensions.{key_of(aspect[1:])}"
        return "/".join(map(part, owner.split("/"))) + aspect

    return {name: visit(getattr(description, name), SECTIONS[name]) for name in sections}
