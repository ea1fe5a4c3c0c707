"""A description's dimensions in numbers, and what each one stands for."""

import cmath
import math

from kinematics.errors import MechanismError
from kinematics.reading.description import Description, Place, Polar, Value
from kinematics.reading.sections import values_in
from kinematics.reading.typed import Typed
from kinematics.reading.values import Kind, dimensions_in, evaluate

# Lengths whose squares and products stay well inside floating point.
LENGTH_RANGE = (1e-30, 1e30)


class Scope:
    """Turns a description's values into numbers: lengths in its unit, angles in radians."""

    def __init__(self, description: Description) -> None:
        self.unit = description.unit
        self.kinds = dimension_kinds(description)
        # Those that are masses, forces and the like. Their numbers are in SI.
        self.amounts: dict[str, float] = {}
        if any(
            isinstance(v, str) and n not in self.kinds for n, v in description.dimensions.items()
        ):
            from kinematics.reading.amounts import dimension_amounts

            self.amounts = dimension_amounts(description.dimensions, self.kinds)
        self.dimensions = {
            name: self.amounts[name]
            if name in self.amounts
            else evaluate(value, self.kinds.get(name), self.unit, {}, f"dimensions.{name}")
            for name, value in description.dimensions.items()
        }

    def number(self, value: Value, kind: Kind, where: str) -> float:
        number = evaluate(value, kind, self.unit, self.dimensions, where)
        if abs(number) > LENGTH_RANGE[1]:
            raise MechanismError(f"{where} is too large.", key=tuple(where.split(".")))
        return math.radians(number) if kind == "angle" else number

    def place(self, place: Place, where: str) -> complex:
        if isinstance(place, Polar):
            angle = self.number(place.angle, "angle", f"{where}.angle")
            return cmath.rect(self.number(place.r, "length", f"{where}.r"), angle)
        x, y = place
        return complex(self.number(x, "length", where), self.number(y, "length", where))


def dimension_kinds(description: Description) -> dict[str, Kind]:
    """What each dimension that is used stands for. One use as an angle makes it an angle."""
    if description.loops:
        typed = Typed.of(description)
        used = {spelled: typed.names.get(name) for name, spelled in typed.dimensions.items()}
        return {name: "angle" if how else "length" for name, how in used.items() if how is not None}
    kinds: dict[str, Kind] = {}
    sections = ("links", "sliders", "gears", "wheels", "masses", "loads")
    for value, measure, _ in values_in(description, sections):
        if measure in ("length", "angle"):
            for name, is_angle in dimensions_in(value, measure == "angle"):
                kinds[name] = "angle" if is_angle else kinds.get(name, "length")
    return {name: kinds[name] for name in description.dimensions if name in kinds}


def angle_dimensions(description: Description) -> set[str]:
    return {name for name, kind in dimension_kinds(description).items() if kind == "angle"}
