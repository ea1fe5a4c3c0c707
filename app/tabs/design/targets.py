"""What a fit aims for: a point, link or slider, and the table of where it should be."""

import math
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from kinematics import Mechanism, MechanismError, analysis
from kinematics.mechanism import branch_of, description_of, model_of
from kinematics.model.plane import Numbers, Real
from kinematics.reading.units import MILLIMETRES
from kinematics.reading.values import Kind

from ...shell.display import Display
from ...shell.forms import Choice, Group, Lines, row, typed
from .table import read_table

SAMPLES = 12


class TargetTable:
    def __init__(self, mechanism: Mechanism) -> None:
        self._mechanism = mechanism
        self.name = self.text = ""

    @property
    def is_point(self) -> bool:
        return self.name in model_of(self._mechanism).plan.routes

    def section(self, mechanism: Mechanism) -> Group:
        if mechanism.unit != self._mechanism.unit:
            factor = MILLIMETRES[self._mechanism.unit] / MILLIMETRES[mechanism.unit]
            with suppress(MechanismError):
                rows = self._rows()
                self._write(rows * [factor if k == "length" else 1 for k in self._kinds(rows)], 10)
        self._mechanism, display = mechanism, Display(mechanism)
        names = [name for name in display.moving if name != mechanism.driver] or display.moving
        self.name = self.name if self.name in names else _usual_subject(mechanism)
        titles = {name: display.title(name) for name in names}
        subject = Choice("Targets for", self.name, partial(setattr, self, "name"), titles)
        table = Lines(self._columns(display), self.text, partial(setattr, self, "text"), height=7)
        return Group([row(subject), row(table)])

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
        cells = [_written(round(value, digits), "length") for value in click["point"]]
        with suppress(MechanismError):
            if self.read()[0] is not None:
                cells.insert(0, _written(click["input"], self._forms()[-1][0], 4))
        self.text = "\n".join([*self.text.rstrip().splitlines(), "\t".join(cells)])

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

    def clear(self, _: None) -> None:
        self.text = ""

    def _columns(self, display: Display) -> str:
        given = display.axis_label(self._mechanism.driver)
        if self.is_point:
            return f"Rows of x, y ({self._mechanism.unit}) or {given}, x, y"
        return f"Rows of {given}, {display.axis_label(self.name)}"

    def _forms(self) -> list[tuple[Kind, ...]]:
        model = model_of(self._mechanism)
        given = model.kind(model.driver)
        if self.is_point:
            return [("length", "length"), (given, "length", "length")]
        return [(given, model.kind(self.name))]

    def _rows(self) -> Real:
        return read_table(self.text, self._forms(), self._mechanism.unit)

    def _kinds(self, rows: Real) -> tuple[Kind, ...]:
        return next(form for form in self._forms() if len(form) == rows.shape[1])

    def _write(self, rows: Real, digits: int) -> None:
        lines = (zip(cells, self._kinds(rows), strict=True) for cells in rows)
        self.text = "\n".join("\t".join(_written(*cell, digits) for cell in c) for c in lines)


def _written(value: float, kind: Kind, digits: int = 10) -> str:
    return typed(math.degrees(value) if kind == "angle" else value, digits)


def _usual_subject(mechanism: Mechanism) -> str:
    """A point that only traces a path, or else the output."""
    description = description_of(mechanism)
    held = [point for link in description.links.values() for point in link]
    held += [slider.point for slider in description.sliders.values()]
    tracers = [name for name in Display(mechanism).moving if held.count(name) == 1]
    return tracers[-1] if tracers else analysis.output(mechanism)
