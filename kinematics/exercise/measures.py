"""The unit of an answer, and how an answer that is typed in another unit is read."""

import math
import re
from typing import Literal, NamedTuple

from kinematics.errors import MechanismError
from kinematics.reading.amounts import QUANTITIES, amount
from kinematics.reading.units import DEGREES, MILLIMETRES, spelled
from kinematics.reading.values import Kind, evaluate, evaluate_rate

_PER = re.compile(r"/\s*([^\W\d²]+|°)\s*(\^?2|\*\*2|²)?\s*$")


class Measure(NamedTuple):
    """`of` over `per` to a `power`. The API counts in radians, seconds and the file's unit."""

    of: Kind | None = None
    per: Kind | Literal["time"] | None = None
    power: int = 0
    amount: str = ""  # in place of those, a quantity such as "force", which is in SI

    @property
    def lengths(self) -> int:
        """The power of the unit of length."""
        return (self.of == "length") - self.power * (self.per == "length")

    @property
    def factor(self) -> float:
        """From the API's unit to the one shown. Only a plain angle is shown in degrees."""
        return math.degrees(1) if self.of == "angle" and not self.power else 1.0

    def unit(self, length: str) -> str:
        if self.amount:
            return QUANTITIES[self.amount][1][0].replace(" ", "·").replace("^2", "²")
        words = {"angle": "rad", "length": length, "time": "s", None: ""}
        if not self.power:
            return "°" if self.of == "angle" else words[self.of]
        return f"{words[self.of]}/{words[self.per]}{'²' * (self.power - 1)}"

    def read(self, text: str, length: str, where: str) -> float:
        """In the API's units. A bare number is in the unit shown.

        >>> round(Measure("length", "angle", 1).read("2 mm/deg", "cm", "g"), 3)
        11.459
        """
        if self.amount:
            return amount(text, self.amount, {}, where)
        if self.per == "time" and self.of:
            return evaluate_rate(text, self.of, self.power, length, {}, where)
        if self.factor != 1:
            return math.radians(evaluate(text, "angle", length, {}, where))
        divisor = 1.0
        if self.power and (per := _PER.search(text)):
            sizes = {unit: math.radians(size) for unit, size in DEGREES.items()}
            if self.per == "length":
                sizes = {unit: size / MILLIMETRES[length] for unit, size in MILLIMETRES.items()}
            if spelled(per[1]) not in sizes or 1 + bool(per[2]) != self.power:
                problem = f"it needs a unit such as {self.unit(length)}."
                raise MechanismError(f'{where} = "{text:.60}": {problem}', key=(where,))
            text, divisor = text[: per.start()], sizes[spelled(per[1])] ** self.power
        wanted: Literal["length", "number"] = "length" if self.of == "length" else "number"
        return evaluate(text, wanted, length, {}, where) / divisor
