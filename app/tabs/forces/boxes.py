"""Boxes for masses, forces and places. What is typed goes into the file as it was typed."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from kinematics import Mechanism, MechanismError
from kinematics.reading.amounts import AmbiguousUnitError, amount, split_unit
from kinematics.reading.description import Cartesian, Description, Place, Polar, Value
from kinematics.reading.scope import Scope

from ...figures.force_values import Units
from ...figures.panes import FORCE_UNIT
from ...shell import edits
from ...shell.forms import (
    Box,
    Button,
    Control,
    Group,
    Item,
    file_value,
    reading,
    remark,
    row,
    typed,
)
from ...shell.store import Store
from ..pasted import cells

_SECTIONS = ("gravity", "masses", "loads")


class Question(NamedTuple):
    """About an ambiguous unit."""

    label: str  # of the box
    text: str
    answers: dict[str, Callable[[], object]]


class Boxes:
    def __init__(self, store: Store) -> None:
        self.store = store
        self._question: Question | None = None
        store.watch(self._forget, "description")

    @property
    def description(self) -> Description:
        return edits.on_show(self.store)

    @property
    def units(self) -> Units:
        return Units(self.store[FORCE_UNIT])

    def change(self, **sections: Any) -> None:
        """One undo step. A mistake in it is refused, unless the file had that fault already."""
        wanted = replace(self.description, **sections)
        try:
            self.store.edit(Mechanism(wanted))
        except MechanismError as error:
            if error.key and error.key[0] in _SECTIONS and str(error) != str(self.store.fault):
                problem = str(error).removeprefix(".".join(error.key))
                with reading("given"):
                    raise MechanismError(re.sub("^ (?!=)", "That ", problem)) from None
            self.store.edit(wanted)

    def amount(
        self, label: str, value: Value | None, quantity: str, apply: Callable[[Value], object]
    ) -> Box:
        """A bare number is in the unit beside the box, which is the last one that was typed."""
        number, unit = split_unit(value) if isinstance(value, str) else (value or 0, "")
        if not unit:
            unit = (Units() if isinstance(number, str) else self.units).of(quantity)
            if not isinstance(number, str):
                number = float(typed(self.units.shown(number, quantity), 7))

        def enter(text: str) -> None:
            self._forget()
            with reading(text := text or "0"):
                is_si = unit == Units().of(quantity)
                given = (
                    text if split_unit(text)[1] else written(text) if is_si else f"{text} {unit}"
                )
                try:
                    amount(given, quantity, Scope(self.description).dimensions, "typed")
                except AmbiguousUnitError as doubt:
                    answers = {choice: partial(enter, choice) for choice in doubt.choices}
                    self._question = Question(label, text, {**answers, "Cancel": self._forget})
                    return
            apply(given)

        return Box(label, typed(number), enter, unit)

    def place(
        self, label: str, place: str | Place | None, apply: Callable[[str | Place], object]
    ) -> Box:
        shown, unit = place or "", ""
        if not isinstance(shown, str):
            between, end = (" ∠ ", "°") if isinstance(shown, Polar) else (", ", "")
            is_bare = not isinstance([*shown][1], str)
            shown, unit = between.join(map(typed, shown)) + end * is_bare, self.description.unit
        points = self.description.points
        return Box(label, shown, lambda text: apply(_place(text, points)), unit, "point, or x, y")

    def row(self, *controls: Control, caption: str = "") -> Group:
        """With the question about one of its boxes, if there is one."""
        line, question = row(*controls, caption=caption), self._question
        if not (question and any(control.name == question.label for control in controls)):
            return line
        asked = remark(f"“{question.text}” is ambiguous. Which do you mean?")
        answers: list[Item] = [Button(*answer) for answer in question.answers.items()]
        return replace(line, items=[*line.items, asked, *answers])

    def _forget(self) -> None:
        self._question = None


def written(text: str) -> Value:
    """A plain number as a number, and anything else as text.

    >>> written("−2,5"), written("a3/2"), written("inf")
    (-2.5, 'a3/2', 'inf')
    """
    # With three digits after it, a comma may be one of thousands. The reader decides.
    value = file_value(re.sub(r",(?!\d{3}$)", ".", text.replace("−", "-").replace("_", " ")))
    return text if isinstance(value, str) else value


def _place(text: str, points: tuple[str, ...]) -> str | Place:
    if text in points:
        return text
    if len(polar := re.split("[∠@<]", text.removesuffix("°"))) == 2:
        return Polar(*(written(part.strip()) for part in polar))
    if len(parts := cells(text)) == 2:
        return Cartesian(*map(written, parts))
    raise MechanismError(
        "Type one of the link’s points, or a place in its own axes: x, y or distance @ angle."
    )
