"""Checks on what a caller gives, made once, where it enters."""

import math
from numbers import Integral, Real

import numpy as np

from kinematics.errors import MechanismError, require
from kinematics.model.plane import Numbers
from kinematics.reading.units import MILLIMETRES

MOST_TARGETS = 1000


def _array(given: object) -> Numbers:
    try:
        return np.atleast_1d(np.asarray(given))
    except ValueError:  # rows of unequal length
        return np.array([None])


def numbers(what: str, given: object, kinds: str = "iuf") -> Numbers:
    """A flat array of finite numbers. `kinds` are NumPy's letters for the types allowed."""
    array = _array(given)
    if array.dtype.kind not in kinds or array.ndim != 1 or not array.size:
        raise MechanismError(f"The {what} must be a list of numbers.")
    if array.size > MOST_TARGETS:
        raise MechanismError(f"{array.size:,} {what} are too many: {MOST_TARGETS:,} at most.")
    if not (is_usable := abs(array) < 1e30).all():
        raise MechanismError(f"Number {is_usable.argmin() + 1} of the {what} is not finite.")
    return array + 0.0


def points(what: str, given: object) -> Numbers:
    """Complex numbers, from such numbers or from pairs of x and y."""
    array = _array(given)
    if array.dtype.kind in "iuf" and array.shape[1:] == (2,):
        array = np.ascontiguousarray(array, float).view(complex)[:, 0]
    if array.dtype.kind != "c":
        raise MechanismError(f"The {what} must be complex numbers, or pairs of x and y.")
    return numbers(what, array, "c")


def ends(what: str, given: object) -> tuple[float, float]:
    """A range, which may run either way."""
    values = numbers(f"ends of the {what}", given)
    if len(values) != 2 or values[0] == values[1]:
        raise MechanismError(f"The {what} must be two different numbers: its start and its end.")
    return float(values[0]), float(values[1])


def positive(what: str, given: object) -> float:
    if not isinstance(given, Real) or not 0 < float(given) < math.inf:
        raise MechanismError(f"The {what} must be a number above zero, not {given!r:.40}.")
    return float(given)


def count(what: str, given: object, least: int, most: int) -> int:
    if not isinstance(given, Integral) or not least <= int(given) <= most:
        raise MechanismError(f"The number of {what} must be a whole number from {least} to {most}.")
    return int(given)


def same_length(inputs: Numbers, others: Numbers, what: str) -> None:
    if len(inputs) != len(others):
        raise MechanismError(
            f"There are {len(inputs)} inputs but {len(others)} {what}: each needs the other."
        )


def length_unit(given: object) -> str:
    require(str(given), MILLIMETRES, "a unit of length", "unit")
    return str(given)
