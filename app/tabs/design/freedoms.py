"""The list in which the user ticks the dimensions that a fit may change, and bounds them."""

import math
from collections.abc import Callable

from kinematics import Mechanism
from kinematics.design.parameters import Adjustable, adjustable
from kinematics.reading.values import Kind

from .fields import Field, Tick, group, heading

MOST_TICKED_AT_FIRST = 8


class Freedom:
    """One number. Its boxes are made when it is first ticked, because widgets are slow to make."""

    def __init__(
        self, number: Adjustable, unit: str, is_ticked: bool, on_change: Callable[[], object]
    ) -> None:
        self._number, self._unit, self._on_change = number, unit, on_change
        self.tick = Tick(number.label, is_ticked, self._toggled)
        self.bounds: list[Field] = []
        self.view = group("bounds", self.tick.view)
        self._show_bounds()

    def _toggled(self) -> None:
        self._show_bounds()
        self._on_change()

    def _show_bounds(self) -> None:
        if self.tick.value and not self.bounds:
            kind: Kind = "angle" if self._number.is_angle else "length"
            for end, placeholder in (("Least", "from"), ("Greatest", "to")):
                label = f"{end} {self._number.label}"
                field = Field(label, kind, "", self._on_change, self._unit)
                field.input.param.update(
                    placeholder=placeholder, css_classes=["bound"], suffix=None
                )
                self.bounds.append(field)
            self.view.extend(field.view for field in self.bounds)
        for field in self.bounds:
            field.view.visible = self.tick.value

    def follow(self, number: Adjustable, unit: str) -> None:
        self._unit = unit
        value = f"{number.value:.4g}".replace("-", "−") + ("°" if number.is_angle else f" {unit}")
        self.tick.relabel(f"{number.label} = {value}")
        for field in self.bounds:
            field.measure_in(unit)

    def range(self) -> tuple[float | None, float | None]:
        """In the units of a file's dimensions."""
        low, high = (field.value_if_any for field in self.bounds)
        factor = math.degrees(1) if self._number.is_angle else 1
        return low and low * factor, high and high * factor


class Freedoms:
    def __init__(self, on_change: Callable[[], object]) -> None:
        self._on_change = on_change
        self.rows: dict[str, Freedom] = {}
        self._outline: list[tuple[str, bool]] = []
        self._heading = heading("May change, within any bounds")
        self.view = group("form", self._heading)

    def follow(self, mechanism: Mechanism) -> None:
        numbers = adjustable(mechanism)
        outline = [(name, number.is_angle) for name, number in numbers.items()]
        if outline != self._outline:
            self._outline = outline
            ticks_all = len(mechanism.dimensions) <= MOST_TICKED_AT_FIRST
            self.rows = {
                name: Freedom(
                    number, mechanism.unit, ticks_all and not number.point, self._on_change
                )
                for name, number in numbers.items()
            }
            self.view.objects = [self._heading, *(row.view for row in self.rows.values())]
        for name, row in self.rows.items():
            row.follow(numbers[name], mechanism.unit)

    def bounds(self) -> dict[str, tuple[float | None, float | None]]:
        return {name: row.range() for name, row in self.rows.items() if row.tick.value}
