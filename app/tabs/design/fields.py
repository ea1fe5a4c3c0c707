"""Number boxes for a request that is still being typed, and so is not in the store."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace

from kinematics import MechanismError
from kinematics.reading.units import MILLIMETRES
from kinematics.reading.values import Wanted

from ...shell.forms import Box, read_number, typed, unit_of


@dataclass
class Field:
    """A number box that holds its text until something reads it, right or wrong."""

    name: str
    kind: Wanted
    text: str = ""
    unit: str = "mm"
    placeholder: str = ""

    @property
    def value(self) -> float:
        try:
            return read_quantity(self.text, self.kind, self.unit)
        except MechanismError as error:
            raise MechanismError(f"{self.name}: {error}") from None

    @property
    def value_if_any(self) -> float | None:
        return self.value if self.text else None

    def box(self) -> Box:
        unit = unit_of(self.kind, self.unit)
        box = Box(self.name, self.text, self._enter, unit, self.placeholder)
        try:
            read_quantity(self.text or "0", self.kind, self.unit)
        except MechanismError as error:
            return replace(box, complaint=str(error))
        return box

    def measure_in(self, unit: str) -> None:
        if self.kind == "length" and unit != self.unit:
            with suppress(MechanismError):
                self.text = typed(self.value * MILLIMETRES[self.unit] / MILLIMETRES[unit])
        self.unit = unit

    def _enter(self, text: str) -> None:
        self.text = text


def read_quantity(text: str, kind: Wanted, unit: str) -> float:
    """What someone typed: a length in `unit`, or an angle in radians."""
    number = read_number(text, kind, unit)
    return math.radians(number) if kind == "angle" else number
