"""What a fit aims for: a point, link or slider, and the table of where it should be."""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from kinematics import Mechanism, MechanismError, analysis
from kinematics.mechanism import branch_of, description_of, model_of
from kinematics.model.plane import Numbers, Real
from kinematics.reading.values import MILLIMETRES, Kind

from ...shell.display import Display
from ...shell.widgets import Choice
from .fields import Table, group, written
from .proposal import axis_label

SAMPLES = 12


class TargetTable:
    def __init__(self, mechanism: Mechanism, on_change: Callable[[], object]) -> None:
        self._mechanism, self._on_change = mechanism, on_change
        self.subject = Choice("Targets for", self._choose)
        self.table = Table("", "", on_change, rows=7)
        self.view = group("form", self.subject.view, self.table.view)

    @property
    def name(self) -> str:
        return str(self.subject.input.value)

    @property
    def is_point(self) -> bool:
        return self.name in model_of(self._mechanism).plan.routes

    def follow(self, mechanism: Mechanism) -> None:
        if mechanism.unit != self._mechanism.unit:
            factor = MILLIMETRES[self._mechanism.unit] / MILLIMETRES[mechanism.unit]
            with suppress(MechanismError):
                rows = self._rows()
                self._write(rows * [factor if k == "length" else 1 for k in self._kinds(rows)], 10)
        self._mechanism, display = mechanism, Display(mechanism)
        names = [name for name in display.moving if name != mechanism.driver] or display.moving
        chosen = self.name if self.name in names else _usual_subject(mechanism)
        self.subject.show({display.title(name): name for name in names}, chosen)
        self._name_columns()

    def read(self) -> tuple[Real | None, Numbers]:
        """The inputs, if there are any, and the targets."""
        rows = self._rows()
        if not self.is_point:
            return rows[:, 0], rows[:, 1]
        return rows[:, 0] if rows.shape[1] == 3 else None, rows[:, -2] + 1j * rows[:, -1]

    def points(self) -> list[complex]:
        """The targets to draw, if they are points that can be read."""
        with suppress(MechanismError):
            return list(self.read()[1]) if self.is_point else []
        return []

    def pick(self, click: dict[str, Any]) -> None:
        """A point joins rows that have inputs with the input that is on show."""
        digits = max(0, -math.floor(math.log10(click["pixel"])))
        row = [written(round(value, digits), "length") for value in click["point"]]
        with suppress(MechanismError):
            if self.read()[0] is not None:
                row.insert(0, written(click["input"], self._forms()[-1][0], 4))
        self.table.show("\n".join([*self.table.input.value.rstrip().splitlines(), "\t".join(row)]))
        self._on_change()

    def sample(self, _: None) -> None:
        """Targets that the mechanism meets already, to be edited."""
        branch = branch_of(self._mechanism)
        inside = np.linspace(*branch.extent, SAMPLES + 2)[1:-1]
        inputs = np.arange(SAMPLES) * branch.period / SAMPLES if branch.period else inside
        values = self._mechanism.solve(inputs)[self.name].position
        rows = np.column_stack(
            [inputs, *((values.real, values.imag) if self.is_point else [values])]
        )
        self._write(np.where(abs(rows) < 1e-9 * abs(rows).max(axis=0), 0, rows), 5)
        self._on_change()

    def clear(self, _: None) -> None:
        self.table.show("")
        self._on_change()

    def _choose(self, _: str) -> None:
        self._name_columns()
        self._on_change()

    def _name_columns(self) -> None:
        display = Display(self._mechanism)
        given = axis_label(display, self._mechanism.driver)
        self.table.input.label = (
            f"Rows of x, y ({self._mechanism.unit}) or {given}, x, y"
            if self.is_point
            else f"Rows of {given}, {axis_label(display, self.name)}"
        )

    def _forms(self) -> list[tuple[Kind, ...]]:
        model = model_of(self._mechanism)
        given = model.kind(model.driver)
        if self.is_point:
            return [("length", "length"), (given, "length", "length")]
        return [(given, model.kind(self.name))]

    def _rows(self) -> Real:
        return self.table.numbers(self._forms(), self._mechanism.unit)

    def _kinds(self, rows: Real) -> tuple[Kind, ...]:
        return next(form for form in self._forms() if len(form) == rows.shape[1])

    def _write(self, rows: Real, digits: int) -> None:
        lines = (zip(row, self._kinds(rows), strict=True) for row in rows)
        self.table.show("\n".join("\t".join(written(*cell, digits) for cell in c) for c in lines))


def _usual_subject(mechanism: Mechanism) -> str:
    """A point that only traces a path, or else the output."""
    description = description_of(mechanism)
    held = [point for link in description.links.values() for point in link]
    held += [slider.point for slider in description.sliders.values()]
    tracers = [name for name in Display(mechanism).moving if held.count(name) == 1]
    return tracers[-1] if tracers else analysis.output(mechanism)
