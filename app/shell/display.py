"""Numbers, units and symbols as the page shows them: angles in degrees, their rates in radians."""

import math
import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kinematics import Mechanism, MechanismError
from kinematics.mechanism import description_of, model_of
from kinematics.model.inputs import RELATIVE
from kinematics.model.notation import Quantity, symbol
from kinematics.model.plan import Plan
from kinematics.model.plane import Numbers
from kinematics.model.units import NOISE as NOISE
from kinematics.model.units import Units
from kinematics.reading.symbols import Symbol, named

from .palette import colours

RPM = math.tau / 60
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def figure(value: float, scale: float = 0, digits: int = 5) -> str:
    """A number to so many significant figures.

    >>> figure(-3.370351), figure(54.32), figure(2e-16, scale=1), figure(1.5e-7), figure(math.inf)
    ('−3.3704', '54.320', '0', '1.5000×10⁻⁷', 'unbounded')
    """
    if not math.isfinite(value):
        return "undefined" if math.isnan(value) else "unbounded"
    if abs(value) <= NOISE * scale:
        return "0"
    mantissa, _, order = f"{value:.{digits - 1}e}".partition("e")
    if -5 < int(order) < 7:
        written = f"{value:.{max(digits - 1 - int(order), 0)}f}"
    else:
        written = f"{mantissa}×{power('10', int(order))}"
    return written.replace("-", "−")


def brief(value: float, digits: int = 6) -> str:
    """A number that someone gave, without the zeros that would fill it up.

    >>> brief(-2.5), brief(1 / 3, 3)
    ('−2.5', '0.333')
    """
    return f"{value + 0.0:.{digits}g}".replace("-", "−")


def bearing(radians: float, digits: int = 5) -> str:
    """An angle in degrees, from 0 up to a whole turn.

    >>> bearing(-math.pi / 2), bearing(-1e-15)
    ('270.00', '0')
    """
    degrees = math.degrees(radians) % 360
    return figure(0 if 360 - degrees < NOISE * 360 else degrees, 360, digits)


def round_up(value: float) -> float:
    """The first of 1, 2, 5, 10, 20, 50 and so on that is no less.

    >>> round_up(3.2), round_up(0.02)
    (5.0, 0.02)
    """
    order = math.floor(math.log10(value))
    return next(step for m in (1, 2, 5, 10) if (step := float(f"{m}e{order}")) >= value * 0.999999)


def power(unit: str, order: int) -> str:
    return {0: "", 1: unit}.get(order, unit + str(order).translate(_SUPERSCRIPTS))


def sentence(fault: MechanismError | None) -> str:
    """A refusal without the radians that it adds for those who call the package."""
    return re.sub(r"(?<=°) \(\S+ rad\)", "", str(fault or ""))


def capitalised(words: str) -> str:
    """A Greek letter is a symbol, and stays as it is."""
    return words[:1].upper() + words[1:] if words[:1].isascii() else words


def with_unit(number: str, unit: str) -> str:
    if number.isalpha() or not unit:
        return number
    return number + (unit if unit == "°" else f" {unit}")


def is_in_rpm(speed: float | str) -> bool:
    return "rpm" in str(speed).lower()


def cleaned(values: Numbers, scale: float) -> Numbers:
    """Real values with rounding error as zero, and no infinities."""
    values = np.where(abs(values) <= NOISE * scale, 0.0, values)
    return np.where(np.isfinite(values), values, np.nan)


@dataclass(frozen=True)
class Display(Units):
    mechanism: Mechanism
    short: bool = False

    @property
    def plan(self) -> Plan:
        return model_of(self.mechanism).plan

    @cached_property
    def _colours(self) -> dict[str, str]:
        return colours(self.mechanism)

    @cached_property
    def input_rates(self) -> tuple[float, float]:
        drives = [(d, self.plan.scale(d.driver)) for d in model_of(self.mechanism).drives]
        return (
            sum(abs(drive.speed) / per for drive, per in drives),
            sum(abs(drive.acceleration) / per for drive, per in drives),
        )

    @property
    def moving(self) -> list[str]:
        """The links, sliders and points that are not part of the frame, or the typed variables."""
        frame, fixed = next(iter(description_of(self.mechanism).links.items()), ("", ()))
        return [name for name in self.plan.names if name != frame and name not in fixed]

    def colour(self, name: str) -> str:
        return self._colours[name]

    def title(self, name: str) -> str:
        if not self.plan.routes:
            return RELATIVE.join(named(part).text for part in name.split(RELATIVE))
        if self.is_angle(name):
            return f"Link {name}"
        return f"{self.noun(name)} {named(name).text}"

    def symbol(self, name: str, quantity: Quantity = "position") -> Symbol:
        return symbol(self.plan, name, quantity, self.short)

    def axis_label(self, name: str) -> str:
        return f"{self.symbol(name).text} ({self.unit(name)})"

    def vector_scale(self, quantity: Quantity) -> float:
        """That of a point's velocity or acceleration. Typed loops have no point to ask about."""
        driver = self.plan.driver
        return self.scale(driver, quantity) / self.plan.scale(driver) * self.plan.size

    def cleaned(self, name: str, quantity: Quantity, values: Numbers) -> Numbers:
        """In the unit shown."""
        return cleaned(self.convert(name, quantity, values), self.scale(name, quantity))

    def number(self, name: str, quantity: Quantity, value: float, digits: int = 5) -> str:
        """Only an input's angle counts whole turns, and keeps its sign."""
        if quantity == "position" and self.is_angle(name) and name not in self.plan.inputs:
            return bearing(value, digits)
        return figure(self.convert(name, quantity, value), self.scale(name, quantity), digits)

    def text(self, name: str, quantity: Quantity, value: float, digits: int = 5) -> str:
        return with_unit(self.number(name, quantity, value, digits), self.unit(name, quantity))

    def input(self, position: float, digits: int = 5) -> str:
        """A position of the driver, with its unit."""
        return self.text(self.plan.driver, "position", position, digits)
