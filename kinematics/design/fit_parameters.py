"""The numbers that a fit may change, and their bounds."""

import math
from collections.abc import Iterable, Mapping
from numbers import Real as Number
from typing import TypeAlias

import numpy as np

from kinematics.errors import MechanismError, require
from kinematics.mechanism import Mechanism, model_of
from kinematics.model.adjustable import Adjustable, Adjusting, numbers_of
from kinematics.model.plane import Mask, Real

Bounds: TypeAlias = Mapping[str, tuple[float | None, float | None]]

REACH = 2  # without bounds, a length may change by this many times the extent of the task


def adjustable(mechanism: Mechanism) -> dict[str, Adjustable]:
    return numbers_of(model_of(mechanism))


class Parameters(Adjusting):
    def __init__(self, mechanism: Mechanism, free: Iterable[str]) -> None:
        if not isinstance(free, Iterable):
            raise MechanismError("The free dimensions must be a list of names.", key=("free",))
        if not (names := [free] if isinstance(free, str) else list(map(str, free))):
            raise MechanismError("No dimension may change. Choose at least one.", key=("free",))
        known = adjustable(mechanism)
        for name in names:
            require(name, known, "a dimension", "free")
        super().__init__(model_of(mechanism), {name: known[name] for name in names})

    def bounds(self, given: Bounds, keeps_sign: Mask, extent: float) -> tuple[Real, Real]:
        """The lower and the upper ones, with wide defaults for those that are not given."""
        if not isinstance(given, Mapping):
            raise MechanismError('The bounds must be a mapping, such as {"a3": (1, 10)}.')
        reach = np.where(self.is_angle, 360, REACH * np.maximum(extent, abs(self.given)))
        low = np.where(keeps_sign & (self.given > 0), self.given / 100, self.given - reach)
        high = np.where(keeps_sign & (self.given < 0), self.given / 100, self.given + reach)
        for name, pair in given.items():
            require(str(name), self.names, "one of the free dimensions", "bounds")
            index = self.names.index(name)
            least, most = _checked(name, self.numbers[index].label, pair)
            if least > -math.inf:
                low[index], high[index] = least, max(high[index], least + reach[index])
            if most < math.inf:
                high[index] = most
                low[index] = low[index] if low[index] < most else most - reach[index]
        return low, high


def _checked(name: str, label: str, pair: object) -> tuple[float, float]:
    ends = list(pair) if isinstance(pair, Iterable) else []
    if len(ends) == 2 and all(end is None or isinstance(end, Number) for end in ends):
        least = -math.inf if ends[0] is None else float(ends[0])
        most = math.inf if ends[1] is None else float(ends[1])
        if least < most:
            return least, most
    raise MechanismError(
        f"The bounds of {label} must be two numbers, the lower one first.", key=("bounds", name)
    )
