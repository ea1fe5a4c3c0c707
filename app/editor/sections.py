"""The parts of the form that a drawing and typed loops have in common."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import starmap
from typing import Any, NamedTuple

from kinematics.reading.values import Kind

from ..shell.edits import input_changed
from ..shell.forms import Box, Button, Group, row, section
from ..shell.input_rows import rate_rows
from ..shell.store import Store
from ..shell.unit_choice import unit_row

FIGURES = 6  # of a number in a box


class Driving(NamedTuple):
    """One input's own part of the form. It has a `kind` once something drives."""

    kind: Kind | None
    rows: Sequence[Group] = ()
    buttons: Sequence[Button] = ()


def numbered(name: str, index: int) -> str:
    return f"{name} {index + 1}" if index else name


def change_input(store: Store, index: int, **changes: Any) -> None:
    store.edit(input_changed(store.description, index, **changes))


def last_sections(store: Store, inputs: Sequence[Driving]) -> list[Group]:
    """The inputs, and the title and unit."""

    def driven(index: int, driving: Driving) -> Group:
        kind, rows, buttons = driving
        change = partial(change_input, store, index)
        rates = rate_rows(store, kind, change, index, numbered("", index)) if kind else []
        last = [row(*buttons)] if buttons else []
        return section(numbered("Input", index), [*rows, *rates, *last], "panel")

    def rename(name: str) -> None:
        store.edit(replace(store.description, name=name or "Mechanism"))

    title = row(Box("Title", store.description.name, rename))
    unit = unit_row("Length unit", store)
    return [*starmap(driven, enumerate(inputs)), section("Mechanism", [title, unit], "panel")]
