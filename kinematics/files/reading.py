"""Reads a mechanism file and checks its form. What its numbers mean is checked in `geometry`."""

import re
import tomllib
from collections.abc import Collection
from typing import Any, NoReturn

from kinematics.description import Cartesian, Description, Input, Link, Place, Polar, Slider, Value
from kinematics.errors import MechanismError, suggestion
from kinematics.files.values import MILLIMETRES

FORMAT = 1
SECTIONS = ("dimensions", "links", "sliders", "input", "sketch", "guess")


def read(text: str) -> Description:
    try:
        file = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        line = re.search(r"line (\d+)", str(error))
        raise MechanismError(
            f"The file is not valid TOML: {error}.", line=int(line[1]) if line else None
        ) from None
    if file.get("format", FORMAT) != FORMAT:
        _refuse("format", f"is {file['format']!r}, but this release reads format {FORMAT}.")
    _table(file, "", ("format", "name", "unit", "loops", *SECTIONS))
    dimensions, links, sliders, driving, sketch, guess = (
        _table(file.get(section, {}), section) for section in SECTIONS
    )
    unit = _name(file.get("unit", Description.unit), "unit")
    if unit not in MILLIMETRES:
        _refuse("unit", f'"{unit}" is not a known unit. {suggestion(unit, MILLIMETRES)}')
    return Description(
        name=_name(file.get("name", Description.name), "name"),
        unit=unit,
        dimensions={name: _value(raw, f"dimensions.{name}") for name, raw in dimensions.items()},
        links={name: _link(raw, f"links.{name}") for name, raw in links.items()},
        sliders={name: _slider(raw, f"sliders.{name}") for name, raw in sliders.items()},
        loops=_names(file.get("loops", []), "loops"),
        input=_input(driving),
        sketch={name: _place(raw, f"sketch.{name}") for name, raw in sketch.items()},
        guess={name: _value(raw, f"guess.{name}") for name, raw in guess.items()},
        source=text,
    )


def _refuse(where: str, problem: str) -> NoReturn:
    raise MechanismError(f"{where} {problem}", key=tuple(where.split(".")))


def _table(
    raw: object, where: str, allowed: Collection[str] = (), required: Collection[str] = ()
) -> dict[str, Any]:
    if not isinstance(raw, dict):
        _refuse(where, "must be a table of keys and values.")
    for key in raw:
        if allowed and key not in allowed:
            _refuse(f"{where}.{key}".lstrip("."), f"is not a known key. {suggestion(key, allowed)}")
    for key in required:
        if key not in raw:
            _refuse(where, f'needs the key "{key}".')
    return raw


def _value(raw: object, where: str) -> Value:
    if isinstance(raw, bool) or not isinstance(raw, int | float | str):
        _refuse(where, 'must be a number, or text such as "2 in".')
    return raw


def _name(raw: object, where: str) -> str:
    if isinstance(raw, bool) or not isinstance(raw, int | str):
        _refuse(where, "must be text in quotes.")
    return str(raw)


def _names(raw: object, where: str) -> tuple[str, ...]:
    return tuple(_name(item, where) for item in (raw if isinstance(raw, list) else [raw]))


def _place(raw: object, where: str) -> Place:
    if isinstance(raw, dict):
        _table(raw, where, ("r", "angle"), required=("r", "angle"))
        return Polar(_value(raw["r"], f"{where}.r"), _value(raw["angle"], f"{where}.angle"))
    if not isinstance(raw, list) or len(raw) != 2:
        _refuse(where, "must be [x, y] or { r = ..., angle = ... }.")
    return Cartesian(_value(raw[0], where), _value(raw[1], where))


def _link(raw: object, where: str) -> Link:
    if isinstance(raw, list):
        return _names(raw, where)
    return {point: _place(at, f"{where}.{point}") for point, at in _table(raw, where).items()}


def _slider(raw: object, where: str) -> Slider:
    required = ("guide", "block", "point", "origin")
    table = _table(raw, where, (*required, "angle"), required)
    guide, block, point = (_name(table[key], f"{where}.{key}") for key in required[:3])
    origin = table["origin"]
    origin = origin if isinstance(origin, str) else _place(origin, f"{where}.origin")
    return Slider(guide, block, point, origin, _value(table.get("angle", 0), f"{where}.angle"))


def _input(table: dict[str, Any]) -> Input:
    _table(table, "input", ("driver", "position", "speed", "acceleration"))
    values = {key: _value(raw, f"input.{key}") for key, raw in table.items() if key != "driver"}
    return Input(_name(table["driver"], "input.driver") if "driver" in table else None, **values)
