"""The boxes in which a student answers, and the marks that they get, as data for the page."""

import cmath
import re
from collections.abc import Mapping, Sequence
from html import escape

from kinematics import Mechanism, MechanismError
from kinematics.exercise.marking import Marker
from kinematics.exercise.quantities import Askable
from kinematics.mechanism import model_of
from kinematics.reading.symbols import named

from ..shell import markup
from ..shell.display import capitalised
from ..shell.forms import reading


def box(mechanism: Mechanism, askable: Askable) -> dict[str, object]:
    return {
        "key": askable.key,
        "symbol": askable.symbol.html if askable.symbol else "",
        "owner": capitalised(askable.owner),
        "words": askable.words,
        "title": title(mechanism, askable),
        "unit": askable.measure.unit(mechanism.unit),
        "choices": askable.choices,
    }


def catalogue(marker: Marker) -> list[dict[str, object]]:
    """A box for all that has a value here."""
    single = (askable for askable in marker.table.values() if askable.shape != "vector")
    return [box(marker.mechanism, askable) for askable in single if marker.has_value(askable)]


def title(mechanism: Mechanism, askable: Askable) -> str:
    """With the ends between which an angle or a slide is measured, which no figure shows."""
    geometry, name = model_of(mechanism).geometry, askable.key.removesuffix(".position")
    shape = geometry.shapes.get(name, {}) if geometry else {}
    ends = [
        (start, end)
        for start in shape
        for end in shape
        if shape[end] != shape[start] and abs(cmath.phase(shape[end] - shape[start])) < 1e-9
    ]
    if geometry and (line := geometry.lines.get(name)) and line.start in geometry.holders:
        ends.append((line.start, line.point))
    span = "".join(f", from {named(a).text} to {named(b).text}" for a, b in ends[:1])
    return capitalised(askable.title) + span


def marks(
    marker: Marker, asked: Sequence[Askable], typed: Mapping[str, str]
) -> dict[str, dict[str, str]]:
    """For each box that is filled. One that cannot be read says why, and is not marked."""
    readable, found = {}, {}
    for key in (askable.key for askable in asked):
        if text := str(typed.get(key, "")).strip():
            try:
                with reading(text):
                    marker.read(key, text)
                readable[key] = text
            except MechanismError as error:
                found[key] = {"kind": "unread", "message": escape(str(error))}
    for key, verdict in marker.mark(readable).items():
        kind = "right" if verdict.right else "follows" if verdict.follows else "wrong"
        found[key] = {"kind": kind, "message": _typeset(verdict.message, asked)}
    return found


def _typeset(message: str, asked: Sequence[Askable]) -> str:
    """As HTML, with subscripts where plain text has brackets."""
    symbols = {escape(a.symbol.text): a.symbol.html for a in asked if a.symbol}
    pattern = "|".join(map(re.escape, sorted(symbols, key=len, reverse=True))) or "(?!)"
    return re.sub(
        rf"(?<![\w&])(?:{pattern})(?![\w;])",
        lambda found: markup.math(symbols[found[0]]),
        escape(message),
    )
