"""A description's inputs in numbers."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from kinematics.model.plane import Numbers
from kinematics.model.relations import Relation

RELATIVE = " relative to "


class Drive(NamedTuple):
    """One input: the slide or the angle of `driver`, less the angle of the link `relative_to`."""

    driver: str
    relative_to: str | None = None
    position: float = 0.0
    speed: float = 1.0
    acceleration: float = 0.0

    @property
    def variable(self) -> str:
        """Its name in the plan."""
        return self.driver + RELATIVE + self.relative_to if self.relative_to else self.driver

    @property
    def motor(self) -> str:
        return f"the motor between {self.relative_to} and {self.driver}"

    @property
    def relation(self) -> Relation:
        """The sum that is zero, for a relative input."""
        return Relation({self.variable: 1.0, str(self.relative_to): 1.0, self.driver: -1.0})

    def value(self, values: Mapping[str, float]) -> float | None:
        """From the angles and slides, if they tell."""
        if self.driver not in values or (self.relative_to and self.relative_to not in values):
            return None
        return values[self.driver] - (values[self.relative_to] if self.relative_to else 0.0)


def paces(drives: Sequence[Drive]) -> dict[str, float]:
    """How far each input moves in a sweep, for each unit of the first. If the first stands still,
    the speeds give no proportion, and the others are held."""
    first, *others = drives
    return {first.variable: 1.0} | {
        drive.variable: drive.speed / first.speed if first.speed else 0.0 for drive in others
    }


class Surplus(NamedTuple):
    """By how much the further inputs' rates exceed those that the sweep would give them."""

    speeds: Mapping[str, Numbers] = {}
    accelerations: Mapping[str, Numbers] = {}


def surplus(
    drives: Sequence[Drive], speeds: Sequence[Numbers], accelerations: Sequence[Numbers]
) -> Surplus:
    """For each input's own rates. One that keeps to the sweep is left out."""

    def beyond_sweep(rates: Sequence[Numbers]) -> dict[str, Numbers]:
        return {
            name: more
            for (name, pace), rate in zip(paces(drives).items(), rates, strict=True)
            if np.any(abs(more := rate - pace * rates[0]) > 1e-14 * abs(rate))
        }

    return Surplus(beyond_sweep(speeds), beyond_sweep(accelerations))
