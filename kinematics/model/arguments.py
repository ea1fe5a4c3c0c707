"""The positions and rates that a caller asks for, checked and given to each input."""

import math
from collections.abc import Mapping
from numbers import Integral
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from kinematics.errors import MechanismError, require
from kinematics.model.inputs import paces
from kinematics.model.model import Model
from kinematics.model.plane import Numbers

MOST_POSITIONS = 1_000_000
MOST_SCATTERED = 10_000  # each is followed from the file's inputs on its own
# For the first input, or by the name of each driver.
Given: TypeAlias = ArrayLike | Mapping[str, ArrayLike]


def by_driver(model: Model, name: str, given: Mapping[str, ArrayLike]) -> list[ArrayLike]:
    """A position, speed or acceleration for each input: the one given, or else the file's."""
    values = {drive.driver: getattr(drive, name) for drive in model.drives}
    for driver, value in given.items():
        require(model.spelled(driver), values, "a driver", name)
        values[model.spelled(driver)] = value
    return list(values.values())


def positions(model: Model, given: Mapping[str, ArrayLike]) -> dict[str, Numbers]:
    """For the variable of each input, all in one shape."""
    goal = [numbers("position", value) for value in by_driver(model, "position", given)]
    try:
        size = math.prod(np.broadcast_shapes(*(position.shape for position in goal)))
    except ValueError:
        raise MechanismError("The drivers' positions must be arrays of one shape.") from None
    if len(goal) > 1 and size > MOST_SCATTERED:
        raise MechanismError(
            f"{size:,} positions by driver are too many: {MOST_SCATTERED:,} at most."
        )
    return dict(zip(paces(model.drives), map(np.array, np.broadcast_arrays(*goal)), strict=True))


def rates(model: Model, name: str, given: Given | None, inputs: Numbers) -> list[Numbers]:
    """The speed or the acceleration of each input."""
    if given is None:
        return [getattr(drive, name) for drive in model.drives]
    if isinstance(given, Mapping):
        return [_rate(name, rate, inputs) for rate in by_driver(model, name, given)]
    return [pace * _rate(name, given, inputs) for pace in paces(model.drives).values()]


def check_steps(steps: int, most: int = MOST_POSITIONS) -> None:
    if not isinstance(steps, Integral) or not 1 <= steps <= most:
        raise MechanismError(f"steps must be a whole number from 1 to {most:,}.")


def numbers(name: str, given: ArrayLike) -> Numbers:
    try:
        numbers = np.asarray(given)
        if numbers.dtype.kind not in "iuf":
            raise ValueError
    except ValueError:
        raise MechanismError(f"The {name} must be a real number, or an array of them.") from None
    if numbers.size > MOST_POSITIONS:
        raise MechanismError(
            f"{numbers.size:,} positions are too many: {MOST_POSITIONS:,} at most."
        )
    if numbers.ndim == 0 and not np.isfinite(numbers):
        raise MechanismError(f"The {name} must be a finite number, not {numbers}.")
    return numbers.astype(float)


def _rate(name: str, given: ArrayLike, inputs: Numbers) -> Numbers:
    rate = numbers(name, given)
    if rate.ndim and rate.shape != inputs.shape:
        raise MechanismError(f"The {name} must be one number, or one for each position.")
    return rate if rate.ndim else float(rate)
