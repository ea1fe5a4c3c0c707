"""Array types, and the plane's two products. Points and vectors are complex numbers."""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Real: TypeAlias = NDArray[np.float64]
Complex: TypeAlias = NDArray[np.complex128]
Mask: TypeAlias = NDArray[np.bool_]
# An array over positions, real or complex, or one number that stands for them all.
Numbers: TypeAlias = Any

TURN = math.tau
NOWHERE = complex(np.nan, np.nan)


def varies(value: Numbers) -> bool:
    """Whether it is an array over positions. `np.ndim` is slow to tell that of a plain number."""
    return isinstance(value, np.ndarray) and value.ndim > 0


def dot(first: Numbers, second: Numbers) -> Numbers:
    return (first.conjugate() * second).real


def cross(first: Numbers, second: Numbers) -> Numbers:
    return (first.conjugate() * second).imag


def phasor(angle: Numbers) -> Numbers:
    """e^{iθ}, without the real exponential that `np.exp` would spend time on."""
    result = np.empty(np.shape(angle), complex)
    np.cos(angle, out=result.real)
    np.sin(angle, out=result.imag)
    return result


def only_where(is_known: Numbers, values: Numbers) -> Numbers:
    """NaN elsewhere, in both parts of a complex number."""
    return np.where(is_known, values, NOWHERE if np.iscomplexobj(values) else np.nan)


def wrapped(angle: Numbers) -> Numbers:
    """The same direction, within half a turn of zero."""
    return angle - TURN * np.rint(angle / TURN)
