"""The Panel widgets of the tab's forms. They hold what was typed until a design reads it."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib.resources import files
from typing import Any

import numpy as np
import panel as pn

from kinematics import MechanismError
from kinematics.design import formula
from kinematics.design.arguments import MOST_TARGETS
from kinematics.model.plane import Real
from kinematics.reading.values import MILLIMETRES, Kind

from ...shell.widgets import STYLE, Line, NumberBox, read_number

_OWN_STYLE = (files(__package__) / "widgets.css").read_text(encoding="utf-8")
LOOK: dict[str, Any] = STYLE | {"stylesheets": [*STYLE["stylesheets"], _OWN_STYLE]}


def group(kind: str, *views: Any) -> Any:
    """Widgets laid out by a class of widgets.css."""
    return pn.Column(*views, css_classes=[kind], **LOOK)


def heading(text: str) -> Any:
    return pn.widgets.StaticText(value=text, css_classes=["heading"], **LOOK)


def read(text: str, kind: Kind | None, unit: str) -> float:
    """A length in `unit`, an angle in radians, or a plain number, which may be a formula."""
    if kind is None and text.strip():
        value = float(formula.evaluate(text.replace(",", ".")))
        if not np.isfinite(value):
            raise MechanismError("That is not a finite number.")
        return value
    value = read_number(text, kind, unit)
    return float(np.radians(value)) if kind == "angle" else value


def written(value: float, kind: Kind | None, digits: int = 10) -> str:
    return f"{(np.degrees(value) if kind == 'angle' else value) + 0:.{digits}g}"


class Field(NumberBox):
    """A box for a number. `name` says which in a message, where the label alone would not."""

    def __init__(
        self,
        label: str,
        kind: Kind | None,
        text: str,
        on_change: Callable[[], object],
        unit: str = "mm",
        name: str = "",
    ) -> None:
        self.kind, self.unit, self._name, self._changed_by_user = (
            kind,
            unit,
            name or label,
            on_change,
        )
        super().__init__(label, {"length": unit, "angle": "°", None: ""}[kind], self._check)
        self.input.stylesheets = self.view.stylesheets = LOOK["stylesheets"]
        self.show(text)

    def _check(self, text: str) -> None:
        self._changed_by_user()
        if text.strip():
            read(text, self.kind, self.unit)

    @property
    def value(self) -> float:
        try:
            return read(self.input.value, self.kind, self.unit)
        except MechanismError as error:
            raise MechanismError(f"{self._name}: {error}") from None

    @property
    def value_if_any(self) -> float | None:
        return self.value if self.input.value.strip() else None

    def measure_in(self, unit: str) -> None:
        if self.kind == "length" and unit != self.unit:
            with suppress(MechanismError):
                self.show(self.value * MILLIMETRES[self.unit] / MILLIMETRES[unit])
            self.input.suffix = self.input.suffix and unit
        self.unit = unit


class Span:
    """Two boxes on one line, for the start and the end of a range."""

    def __init__(
        self, label: str, kind: Kind | None, texts: tuple[str, str], on_change: Callable[[], object]
    ) -> None:
        self.start = Field(f"{label} from", kind, texts[0], on_change)
        self.end = Field("to", kind, texts[1], on_change, name=f"{label} to")
        self.end.view.css_classes = ["line", "end"]
        self.view = group("span", self.start.view, self.end.view)

    @property
    def value(self) -> tuple[float, float]:
        return self.start.value, self.end.value


class Tick:
    """A checkbox. It is a group of one, because Panel's own is not tied to its label."""

    def __init__(self, label: str, is_ticked: bool, on_change: Callable[[], object]) -> None:
        self.view = pn.widgets.CheckBoxGroup(
            options={label: True}, value=[True] * is_ticked, css_classes=["tick"], **LOOK
        )
        self.view.param.watch(lambda _: on_change(), "value")

    @property
    def value(self) -> bool:
        return bool(self.view.value) and not self.view.disabled

    def relabel(self, label: str) -> None:
        self.view.options = {label: True}


class Table(Line):
    """Rows of numbers, typed or pasted from a spreadsheet."""

    def __init__(
        self, label: str, text: str, on_change: Callable[[], object], rows: int = 5
    ) -> None:
        self.input = pn.widgets.TextAreaInput(
            label=label, value=text, rows=rows, max_length=200_000, css_classes=["table"], **LOOK
        )
        super().__init__(lambda _: on_change(), self.input)

    def show(self, text: str) -> None:
        self._update(value=text, value_input=text)

    def numbers(self, forms: Sequence[Sequence[Kind]], unit: str) -> Real:
        """A row for each line, in whichever of the forms has as many columns as the first."""
        lines = enumerate(map(cells, self.input.value.splitlines()), 1)
        rows = [(number, row) for number, row in lines if row]
        if rows and not any(re.match(r"[-+−(]?[\d.,]|pi", cell) for cell in rows[0][1]):
            del rows[0]  # the headings of a spreadsheet's columns
        if len(rows) > MOST_TARGETS:
            raise MechanismError(f"{len(rows):,} rows are too many: {MOST_TARGETS:,} at most.")
        found = []
        for number, row in rows:
            widths = [len(form) for form in forms]
            if len(row) not in widths:
                raise MechanismError(
                    f"Line {number} needs {' or '.join(map(str, widths))} numbers, not {len(row)}."
                )
            forms = [forms[widths.index(len(row))]]
            try:
                found.append([read(*cell, unit) for cell in zip(row, forms[0], strict=True)])
            except MechanismError as error:
                raise MechanismError(f"Line {number}: {error}") from None
        return np.reshape(found, (len(found), len(forms[0])))


def cells(line: str) -> list[str]:
    """The plainest separator on a line splits it, so that a decimal comma survives.

    >>> cells("1,5\\t2 in"), cells("1,5 2,5"), cells("(1.5, 2)"), cells("1,2")
    (['1,5', '2 in'], ['1,5', '2,5'], ['1.5', '2'], ['1', '2'])
    """
    line = re.sub(r"^\((.*,.*)\)$", r"\1", line.replace("\ufeff", "").strip())
    separator = next((s for s in (r"[\t;]", r",\s", r"\s") if re.search(s, line)), ",")
    return [cell.strip(' "') for cell in re.split(separator, line) if cell.strip()]
