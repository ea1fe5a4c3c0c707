"""Reads a mechanism file and checks its form. What its numbers mean is checked in `scope`."""

import sys
from collections.abc import Collection, Mapping, Sized
from contextlib import suppress
from dataclasses import is_dataclass
from typing import Annotated, Any, Literal, NoReturn, get_args, get_origin

from kinematics.errors import MechanismError, require, suggestion
from kinematics.reading import limits
from kinematics.reading.description import (
    Cartesian,
    Description,
    Input,
    Link,
    Place,
    Polar,
    Row,
    Value,
)
from kinematics.reading.sections import FORMAT, HEADING, SECTIONS, given, input_section, keys_of
from kinematics.reading.toml import Key, locating, parse, plain_data
from kinematics.reading.units import length_unit

# Where a key belongs, for one that is found elsewhere.
_HOMES = dict.fromkeys((*HEADING, "gravity"), "at the top, above the first [section]")
_HOMES |= dict.fromkeys(keys_of(Input), "under [input]")


def read(text: str) -> Description:
    if (file := plain_data(text)) is not None:
        with suppress(MechanismError):  # a key in capitals, say, which `parse` forgives
            return _description(file, text)
    file = parse(text).data
    with locating(text):
        return _description(file, text)


def _description(file: dict[str, Any], text: str) -> Description:
    _check_format(file.get("format", FORMAT))
    _table(file, (), (*HEADING, *(name for name in SECTIONS if name != "further_inputs")))
    sections = [name for name in SECTIONS if name in file and name != "input"]
    first, *further = _inputs(file.get("input", {}))
    description = Description(
        name=_text(file.get("name", Description.name), ("name",)),
        unit=length_unit(_text(file.get("unit", Description.unit), ("unit",))),
        loops=_loops(file.get("loops", [])),
        source=text,
        input=first,
        further_inputs=tuple(further),
        **{name: _read(SECTIONS[name], file[name], (name,)) for name in sections},
    )
    _at_most(limits.MOST_POINTS, description.points, "points", "links")
    return description


def _read(declared: Any, raw: object, key: Key) -> Any:
    if declared == Link:  # most of a file, so it is spared the look at its type
        return _link(raw, key)
    origin = get_origin(declared := given(declared))
    if origin is Annotated:
        return _text(raw, key) if get_args(declared)[0] is str else _value(raw, key)
    if origin is tuple:
        return _row(get_args(declared), raw, key)
    if origin is Mapping:
        table = _table(raw, key)
        _at_most(limits.MOST_ENTRIES.get(key[0], limits.MOST_ITEMS), table, key[0], key[0])
        of = get_args(declared)[1]
        return {name: _read(of, table[name], (*key, name)) for name in table}
    if is_dataclass(declared):
        return _record(declared, raw, key)
    return _leaf(declared, raw, key)


def _leaf(declared: Any, raw: object, key: Key) -> Any:
    if get_origin(declared) is Literal:
        word = "-".join(_name(raw, key).lower().replace("_", " ").split())
        require(word, get_args(declared), "one of the choices", *key)
        return word
    if declared is Row:
        if not isinstance(raw, list) or len(raw) != 2:
            _refuse(key, "must be rows of a position and a factor, as in [[0, 1], [90, 0.5]].")
        return Row(*(_value(value, key) for value in raw))
    if declared == Place or (Polar in get_args(declared) and isinstance(raw, list | dict)):
        return _place(raw, key)
    return _name(raw, key)


def _row(declared: tuple[Any, ...], raw: object, key: Key) -> tuple[Any, ...]:
    """So many items of one type, or any number of them."""
    items = raw if isinstance(raw, list) else [raw]
    if ... not in declared and len(items) != len(declared):
        _refuse(key, f"must be a list of {len(declared)}, in square brackets.")
    return tuple(_read(declared[0], item, key) for item in items)


def _inputs(raw: object) -> list[Input]:
    tables = raw if isinstance(raw, list) and raw else [raw]
    _at_most(limits.MOST_INPUTS, tables, "inputs", "input")
    return [_record(Input, table, (input_section(index),)) for index, table in enumerate(tables)]


def _record(holder: Any, raw: object, key: Key) -> Any:
    table = _table(raw, key, keys := keys_of(holder))
    for name in keys:
        if name not in table and not hasattr(holder, name):
            _refuse(key, f'needs the key "{name}".')
    return holder(**{name: _read(keys[name], table[name], (*key, name)) for name in table})


def _refuse(key: Key, problem: str) -> NoReturn:
    raise MechanismError(f"{'.'.join(key):.120} {problem}", key=key)


def _at_most(limit: int, things: Sized, noun: str, section: str) -> None:
    if len(things) > limit:
        raise MechanismError(
            f"The file has too many {noun}: {len(things):,}, where the limit is {limit:,}.",
            key=(section,),
        )


def _check_format(raw: object) -> None:
    version = str(raw).strip().removesuffix(".0")
    if version not in map(str, range(1, FORMAT + 1)):
        is_newer = version.isdecimal() and version != "0"
        origin = ", from a newer version of Linkage Lab" if is_newer else ""
        _refuse(
            ("format",), f"is {version:.20}{origin}. This version reads formats up to {FORMAT}."
        )


def _table(raw: object, key: Key, allowed: Collection[str] = ()) -> dict[str, Any]:
    if not isinstance(raw, dict):
        _refuse(key, "must be a table of keys and values.")
    for name in raw:
        _name(name, (*key, name))
        if allowed and name not in allowed:
            advice = f"It belongs {_HOMES[name]}." if name in _HOMES else suggestion(name, allowed)
            _refuse((*key, name), f"is not a known key. {advice}")
        is_number = name == "gravity" and not isinstance(raw[name], list | dict)
        if is_number and key not in ((), ("dimensions",), ("guess",)):
            _refuse((*key, name), f"is out of place: gravity belongs {_HOMES[name]}.")
        if key and name in HEADING:
            _check_not_misplaced(name, raw[name], (*key, name))
    return raw


def _check_not_misplaced(name: str, raw: object, key: Key) -> None:
    """A line added at the end of a file falls into its last section, where any name is allowed."""
    is_equations = isinstance(raw, list) and any("=" in str(item) for item in raw)
    if is_equations or (isinstance(raw, str) and not any(map(str.isdecimal, raw))):
        _refuse(key, f"is out of place: {name} belongs {_HOMES[name]}.")


def _value(raw: object, key: Key) -> Value:
    if isinstance(raw, str):
        return _text(raw, key)
    if isinstance(raw, bool) or not isinstance(raw, int | float):
        _refuse(key, 'must be a number, or text such as "2 in".')
    if not abs(raw) <= sys.float_info.max:
        _refuse(key, f"must be a finite number, not {raw if isinstance(raw, float) else 'inf'}.")
    return raw


def _text(raw: object, key: Key, longest: int = limits.LONGEST_VALUE) -> str:
    if isinstance(raw, bool) or not isinstance(raw, int | str):
        _refuse(key, "must be text in quotes.")
    if len(str(raw)) > longest:
        _refuse(key, f"is too long: the limit is {longest:,} characters.")
    return str(raw)


def _name(raw: object, key: Key) -> str:
    if not (name := _text(raw, key, limits.LONGEST_NAME)).strip():
        _refuse(key, "has an empty name.")
    return name


def _loops(raw: object) -> tuple[str, ...]:
    loops = raw if isinstance(raw, list) else [raw]
    _at_most(limits.MOST_LOOPS, loops, "loops", "loops")
    return tuple(_text(loop, ("loops",), limits.LONGEST_LOOP) for loop in loops)


def _link(raw: object, key: Key) -> Link:
    if isinstance(raw, list):
        return tuple(_name(point, key) for point in raw)
    if not isinstance(raw, dict):
        _refuse(key, 'must be points such as { A = [0, 0] }, or their names such as ["A", "B"].')
    return {point: _place(at, (*key, point)) for point, at in _table(raw, key).items()}


def _place(raw: object, key: Key) -> Any:
    if isinstance(raw, dict):
        return _record(Polar, raw, key)
    if not isinstance(raw, list) or len(raw) != 2:
        has_commas = isinstance(raw, list) and len(raw) in (3, 4)
        advice = ' Put a number with a decimal comma in quotes: "3,5".' if has_commas else ""
        _refuse(key, f"must be [x, y] or {{ r = ..., angle = ... }}.{advice}")
    return Cartesian(_value(raw[0], key), _value(raw[1], key))
