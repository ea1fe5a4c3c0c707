"""The units in which people read results: angles in degrees, and their rates in radians."""

import math
from abc import ABC, abstractmethod

import numpy as np

from kinematics.model.notation import Quantity
from kinematics.model.plan import Plan
from kinematics.model.plane import Numbers

# A value this far below its natural scale is rounding error.
NOISE = 1e-9


class Units(ABC):
    @property
    @abstractmethod
    def plan(self) -> Plan: ...

    @property
    @abstractmethod
    def input_rates(self) -> tuple[float, float]:
        """The inputs' speeds and accelerations, added up in radians or sizes of the mechanism."""

    def is_angle(self, name: str) -> bool:
        plan = self.plan
        return name in plan.turnings or (name in plan.inputs and name not in plan.slides)

    def is_point(self, name: str) -> bool:
        return name in self.plan.routes

    def noun(self, name: str) -> str:
        if f"wheel {name}" in self.plan.relations:
            return "Wheel"
        return "Link" if self.is_angle(name) else "Point" if self.is_point(name) else "Slider"

    def unit(self, name: str, quantity: Quantity = "position") -> str:
        own, per = self._measure(name), self._measure(self.plan.driver)
        return {
            "position": "°" if self.is_angle(name) else own,
            "velocity": f"{own}/s",
            "acceleration": f"{own}/s²",
            "g": f"{own}/{per}",
            "h": f"{own}/{per}²",
        }[quantity]

    def scale(self, name: str, quantity: Quantity = "position") -> float:
        """The size that this quantity naturally has, in the unit shown."""
        own, per = self.scale_by(name), self.plan.scale(self.plan.driver)
        rate, gain = self.input_rates
        return {
            "position": 360.0 if self.is_angle(name) else own,
            "velocity": own * rate,
            "acceleration": own * (rate**2 + gain),
            "g": own / per,
            "h": own / per**2,
        }[quantity]

    def unit_by(self, name: str, *inputs: str) -> str:
        """That of a derivative by one input or by two."""
        own, first, *other = map(self._measure, (name, *inputs))
        if other and other != [first]:
            return f"{own}/({first} {other[0]})"
        return f"{own}/{first}{'²' * len(other)}"

    def scale_by(self, name: str, *inputs: str) -> float:
        own = 1.0 if self.is_angle(name) else self.plan.size
        return own / math.prod(map(self.plan.scale, inputs))

    def convert(self, name: str, quantity: Quantity, values: Numbers) -> Numbers:
        return np.degrees(values) if quantity == "position" and self.is_angle(name) else values

    def _measure(self, name: str) -> str:
        return "rad" if self.is_angle(name) else self.plan.unit
