"""Writes a description as a mechanism file, at full precision and with its source's comments."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import is_dataclass
from functools import lru_cache

from kinematics.reading.description import Description
from kinematics.reading.reader import read
from kinematics.reading.sections import (
    FORMAT_1,
    HEADING,
    SECTIONS,
    format_of,
    input_section,
    is_record,
)
from kinematics.reading.toml import Document, Key, Statement, parse, quoted, quoted_key

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")  # TOML has no place for these, even in a comment


def write(description: Description) -> str:
    """TOML 1.0. A line of `description.source` that is so, and has not changed, stays as typed."""
    source, old = _source(description.source)
    new = _lines(description)
    if source.statements and list(new.items()) == list(old.items()) and _is_strict(source.mended):
        return source.mended.rstrip("\n") + "\n"
    heirs = {key: key for key in new} | _renamed(old, new)
    typed: dict[Key, list[Statement]] = {key: [] for key in new}
    passed_on = ""
    for statement in source.statements:
        # The comments above a deleted line may be about more than that line, so they stay.
        if key := heirs.get(statement.key[:2]):
            typed[key].append(statement._replace(above=passed_on + statement.above))
            passed_on = ""
        elif "#" in statement.above:
            passed_on += statement.above
    parts = [
        _with_comments(text, typed[key], is_changed=text != old.get(key))
        for key, text in new.items()
        if typed[key] or text != "acceleration = 0"
    ]
    return _CONTROL.sub(" ", "".join([*parts, passed_on, source.ending])).strip("\n") + "\n"


@lru_cache(maxsize=256)
def _is_strict(text: str) -> bool:
    """Reading allows more, such as a line end or a last comma inside { }."""
    try:
        tomllib.loads(text)
    except ValueError:
        return False
    return True


@lru_cache(maxsize=2)
def _source(text: str) -> tuple[Document, dict[Key, str]]:
    document, description = parse(text), read(text)
    lines = _lines(description)
    # These are written anew where they do not tell an older release the truth.
    lines["format",] = f"format = {float(document.data.get('format', 1)):g}"
    if isinstance(document.data.get("input"), list):
        lines["input",] = "[[input]]"
    if format_of(description) == 1:  # so `gravity = 0` or an empty [masses] must go
        lines |= {(name,): "" for name in document.data if name not in (*HEADING, *FORMAT_1)}
    return document, lines


def _lines(description: Description) -> dict[Key, str]:
    heading = {"format": format_of(description), "name": description.name, "unit": description.unit}
    heading["gravity"] = description.gravity or None
    lines: dict[Key, str] = {(name,): line for name, line in _entries(heading).items()}
    if description.loops:
        loops = "".join(f"    {quoted(loop)},\n" for loop in description.loops)
        lines["loops",] = f"loops = [\n{loops}]"
    for section, header, table in _tables(description):
        if entries := _entries(table):
            lines[section,] = header
            lines |= {(section, name): line for name, line in entries.items()}
    return lines


def _tables(description: Description) -> Iterator[tuple[str, str, object]]:
    for section in SECTIONS:
        if section == "input":
            header = "[[input]]" if description.further_inputs else "[input]"
            yield from ((input_section(i), header, one) for i, one in enumerate(description.inputs))
        elif section not in ("gravity", "further_inputs") and (
            table := getattr(description, section)
        ):
            yield section, f"[{section}]", table


def _entries(table: object, with_defaults: bool = True) -> dict[str, str]:
    items = table if isinstance(table, Mapping) else vars(table)
    return {
        name: f"{quoted_key(name)} = {_inline(value)}"
        for name, value in items.items()
        if value is not None and (with_defaults or value != getattr(type(table), name, None))
    }


def _inline(value: object) -> str:
    if isinstance(value, str):
        return quoted(value)
    if isinstance(value, tuple):
        return f"[{', '.join(map(_inline, value))}]"
    if isinstance(value, Mapping) or is_dataclass(value):
        entries = _entries(value, with_defaults=False)
        return f"{{ {', '.join(entries.values())} }}" if entries else "{}"
    return str(value).removesuffix(".0")


def _renamed(old: Mapping[Key, str], new: Mapping[Key, str]) -> dict[Key, Key]:
    """A name that is gone, with a new one in its place, has been renamed."""
    found = {}
    for section in (name for name in SECTIONS if not is_record(name) and name != "gravity"):
        before, after = ([key for key in lines if key[0] == section] for lines in (old, new))
        for was, now in zip(before, after, strict=False):
            if was not in new and now not in old:
                found[was] = now
    return found


def _with_comments(text: str, typed: list[Statement], is_changed: bool) -> str:
    """One line in place of the statements that gave it, which for `[links.3]` are several."""
    first, *others = typed or [Statement((), text, "", (), "")]
    is_kept = not (is_changed or others) and first.text.split("=")[0] == text.split("=")[0]
    is_kept = is_kept and _is_strict(first.text)
    comments = [] if is_kept else list(first.within)
    for other in others:
        comments += [*other.above.splitlines(), *other.within, other.beside]
    above = first.above + "".join(f"{line.strip()}\n" for line in comments if line.strip())
    gap = "\n" if text.startswith("[") and "\n\n" not in f"\n{above}" else ""
    return f"{gap}{above}{first.text if is_kept else text}{first.beside}\n"
