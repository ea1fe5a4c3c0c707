"""The list in which the user ticks the dimensions that a fit may change, and bounds them."""

import math
from dataclasses import replace
from functools import partial

from kinematics import Mechanism
from kinematics.design.fit_parameters import adjustable
from kinematics.model.adjustable import Adjustable
from kinematics.reading.values import Kind

from ...shell.display import brief, with_unit
from ...shell.forms import Group, Tick, row, section, unlabelled
from .fields import Field

MOST_TICKED_AT_FIRST = 8


class Freedom:
    def __init__(self, number: Adjustable, is_ticked: bool) -> None:
        kind: Kind = "angle" if number.is_angle else "length"
        self.is_ticked = is_ticked
        self.low = Field(f"Least {number.label}", kind, placeholder="from")
        self.high = Field(f"Greatest {number.label}", kind, placeholder="to")

    def row(self, number: Adjustable, unit: str) -> Group:
        value = with_unit(brief(number.value, 4), "°" if number.is_angle else unit)
        tick = Tick(
            f"{number.label} = {value}", self.is_ticked, partial(setattr, self, "is_ticked")
        )
        for field in (self.low, self.high):
            field.measure_in(unit)
        ends = (self.low, self.high) if self.is_ticked else ()
        return row(tick, *(unlabelled(replace(end.box(), unit="")) for end in ends), style="bounds")

    def range(self) -> tuple[float | None, float | None]:
        """In the units of a file's dimensions."""
        low, high = self.low.value_if_any, self.high.value_if_any
        factor = math.degrees(1) if self.low.kind == "angle" else 1
        return low and low * factor, high and high * factor


class Freedoms:
    def __init__(self) -> None:
        self._all: dict[str, Freedom] = {}
        self._outline: list[tuple[str, bool]] = []

    def section(self, mechanism: Mechanism) -> Group:
        numbers = adjustable(mechanism)
        outline = [(name, number.is_angle) for name, number in numbers.items()]
        if outline != self._outline:
            self._outline = outline
            ticks_all = len(mechanism.dimensions) <= MOST_TICKED_AT_FIRST
            self._all = {name: Freedom(n, ticks_all and not n.point) for name, n in numbers.items()}
        rows = (self._all[name].row(number, mechanism.unit) for name, number in numbers.items())
        return section("May change, within any bounds", rows)

    def bounds(self) -> dict[str, tuple[float | None, float | None]]:
        return {name: each.range() for name, each in self._all.items() if each.is_ticked}
