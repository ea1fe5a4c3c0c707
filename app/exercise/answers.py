"""The boxes in which a student answers, and the marks that they get, as data for the page."""

import cmath
from collections.abc import Iterable, Mapping

from kinematics import Mechanism, MechanismError
from kinematics.exercise.marking import Marker
from kinematics.exercise.quantities import Askable
from kinematics.mechanism import model_of
from kinematics.reading.symbols import named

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
    """With the ends between which a link's angle is measured, since a figure does not show it."""
    geometry, name = model_of(mechanism).geometry, askable.key.removesuffix(".position")
    shape = geometry.shapes.get(name, {}) if geometry else {}
    ends = (
        f", from {named(start).text} to {named(end).text}"
        for start in shape
        for end in shape
        if shape[end] != shape[start] and abs(cmath.phase(shape[end] - shape[start])) < 1e-9
    )
    return capitalised(askable.title) + next(ends, "")


def capitalised(words: str) -> str:
    return words[:1].upper() + words[1:] if words[:1].isascii() else words


def marks(
    marker: Marker, asked: Iterable[Askable], typed: Mapping[str, str]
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
                found[key] = {"kind": "unread", "message": str(error)}
    for key, verdict in marker.mark(readable).items():
        kind = "right" if verdict.right else "follows" if verdict.follows else "wrong"
        found[key] = {"kind": kind, "message": verdict.message}
    return found
