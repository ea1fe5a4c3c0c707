"""Writes a description as a mechanism file, with every number at full precision."""

import json
import re
from collections.abc import Mapping
from dataclasses import is_dataclass

from kinematics.description import Description
from kinematics.files.reading import FORMAT, SECTIONS


def write(description: Description) -> str:
    heading: dict[str, object] = {
        "format": FORMAT,
        "name": description.name,
        "unit": description.unit,
        "loops": description.loops or None,
    }
    parts = ["\n".join(_entries(heading))]
    for section in SECTIONS:
        if entries := _entries(getattr(description, section)):
            parts.append("\n".join([f"[{section}]", *entries]))
    return "\n\n".join(parts) + "\n"


def _entries(table: object) -> list[str]:
    items = table.items() if isinstance(table, Mapping) else vars(table).items()
    return [f"{_key(key)} = {_inline(value)}" for key, value in items if value is not None]


def _key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else _inline(name)


def _inline(value: object) -> str:
    if isinstance(value, str):
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    if isinstance(value, tuple):
        return f"[{', '.join(map(_inline, value))}]"
    if isinstance(value, Mapping) or is_dataclass(value):
        return f"{{ {', '.join(_entries(value))} }}"
    return str(value).removesuffix(".0")
