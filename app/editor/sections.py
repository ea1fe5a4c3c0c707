"""The parts of the form that a drawing and typed loops have in common."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from kinematics.reading.values import Kind

from ..shell.forms import Box, Group, row, section
from ..shell.input_rows import rate_rows
from ..shell.store import Store
from ..shell.unit_choice import unit_row

FIGURES = 6  # of a number in a box


def last_sections(store: Store, kind: Kind | None, input_rows: Sequence[Group] = ()) -> list[Group]:
    """The input, which is of this `kind` if there is one yet, and the title and unit."""

    def set_rates(**changes: Any) -> None:
        store.edit(replace(store.description, input=replace(store.description.input, **changes)))

    def rename(name: str) -> None:
        store.edit(replace(store.description, name=name or "Mechanism"))

    rates = rate_rows(store, kind, set_rates) if kind else []
    title = row(Box("Title", store.description.name, rename))
    unit = unit_row("Length unit", store)
    return [
        section("Input", [*input_rows, *rates], "panel"),
        section("Mechanism", [title, unit], "panel"),
    ]
