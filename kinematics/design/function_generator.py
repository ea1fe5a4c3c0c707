"""A function generator: a four-bar whose output angle follows y = f(x) as its input follows x."""

from collections.abc import Callable

import numpy as np

from kinematics.design import arguments, formula
from kinematics.design.defects import Design, Targets, travel_phrase
from kinematics.design.freudenstein import from_angles
from kinematics.errors import MechanismError
from kinematics.model.plane import Numbers, Real

MOST_POINTS = 50
SAMPLES = 201

Range = tuple[float, float]


class Scales:
    """The straight-line scales from x to the input angle, and from y to the output angle."""

    def __init__(
        self, function: str | Callable[[float], float], x: Range, inputs: Range, outputs: Range
    ) -> None:
        if not (isinstance(function, str) or callable(function)):
            raise MechanismError('The function must be text such as "log(x)", or a callable.')
        self._function, self.x = function, arguments.ends("range of x", x)
        self.inputs = arguments.ends("range of the input", inputs)
        self.outputs = arguments.ends("range of the output", outputs)
        self.samples: Real = np.linspace(*self.x, SAMPLES)
        y = self.f(self.samples)
        if np.ptp(y) <= 1e-12 * abs(y).max():
            raise MechanismError("The function is constant, so the output would never move.")
        # Ends that are level cannot set a scale, so the least and the greatest y do.
        is_level = abs(y[-1] - y[0]) < 1e-6 * np.ptp(y)
        self.y: Range = (y.min(), y.max()) if is_level else (y[0], y[-1])

    def f(self, x: Real) -> Real:
        if isinstance(self._function, str):
            y = formula.evaluate(self._function, x)
        else:
            y = np.array([_called(self._function, value) for value in x.tolist()])
        if not (is_defined := np.isfinite(y)).all():
            raise MechanismError(
                f"The function has no value at x = {x[is_defined.argmin()]:.6g}. "
                "Choose a range in which it has."
            )
        return np.asarray(y)

    def precision_points(self, count: int) -> Real:
        """Chebyshev's spacing, which keeps the error between the points nearly level."""
        shares = (1 - np.cos((2 * np.arange(count) + 1) * np.pi / (2 * count))) / 2
        return np.asarray(_rescaled(shares, (0, 1), self.x))

    def angles(self, x: Real) -> tuple[Real, Real]:
        return _rescaled(x, self.x, self.inputs), _rescaled(self.f(x), self.y, self.outputs)

    @property
    def y_per_radian(self) -> float:
        return (self.y[1] - self.y[0]) / (self.outputs[1] - self.outputs[0])


def from_function(
    function: str | Callable[[float], float],
    x: Range,
    inputs: Range,
    outputs: Range,
    points: int = 3,
    frame: float = 100,
    *,
    unit: str = "mm",
) -> Design:
    """The four-bar that generates a function over the range `x`, from Chebyshev's points.

    Link "2" moves through the range `inputs`, and link "4" through `outputs`. The errors are the
    structural error in the output angle, all along the range.
    """
    scales = Scales(function, x, inputs, outputs)
    precise = scales.precision_points(arguments.count("points", points, 3, MOST_POINTS))
    design = from_angles(*scales.angles(precise), frame, unit=unit)
    mechanism, defects = design.mechanism, design.defects
    whole = Targets(mechanism, "4", *scales.angles(scales.samples))
    if whole.past_a_limit() and np.isfinite(design.error):
        defects += (f"Part of the range is past a limit: the input {travel_phrase(mechanism)}.",)
    return Design(mechanism, whole.inputs, whole.errors(), defects)


def _called(function: Callable[[float], float], x: float) -> float:
    try:
        return float(function(x))
    except (ArithmeticError, TypeError, ValueError):
        return np.nan


def _rescaled(values: Real, old: Range, new: Range) -> Numbers:
    return new[0] + (values - old[0]) * (new[1] - new[0]) / (old[1] - old[0])
