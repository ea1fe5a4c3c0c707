"""The numbers that a fit may change, and how the coefficients of the terms follow them."""

import cmath
import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from numbers import Real as Number

import numpy as np

from kinematics.arrays import Complex, Real
from kinematics.compiled import Compiled
from kinematics.description import Cartesian, Description
from kinematics.errors import MechanismError, listing, require
from kinematics.geometry import Geometry
from kinematics.graph import spans_of
from kinematics.loops import Term
from kinematics.mechanism import Mechanism

Bounds = Mapping[str, tuple[float | None, float | None]]

REACH = 5  # without bounds, a length may change by this many sizes of the mechanism
NUDGE = 1e-5


def adjustable(mechanism: Mechanism) -> dict[str, float]:
    """The dimensions, and as "B.x" and "B.y" the sketch of links that take their shape from it."""
    description, found = mechanism._description, dict(mechanism.dimensions)
    listed = [link for link in description.links.values() if isinstance(link, tuple)]
    for point in dict.fromkeys(point for link in listed for point in link):
        if isinstance(place := description.sketch[point], Cartesian):
            axes = place._asdict().items()
            found |= {f"{point}.{axis}": float(v) for axis, v in axes if not isinstance(v, str)}
    return found


class Parameters:
    """Free numbers as one vector, with the terms of the loops and of the thing that is fitted.

    Coefficients are in sizes of the mechanism, so that a fit is the same in any unit.
    """

    def __init__(
        self, mechanism: Mechanism, subject: str, free: Iterable[str], bounds: Bounds
    ) -> None:
        self._compiled, self._subject = mechanism._compiled, subject
        plan, known = self._compiled.plan, adjustable(mechanism)
        self.names = _free_names(free, bounds, known)
        self.given = np.array([known[name] for name in self.names])
        self.sums = [*(loop.terms for loop in plan.loops), self._subject_terms(self._compiled)]
        self._terms = [term for terms in self.sums for term in terms]
        self._units = np.array([1.0 if term.slide else plan.size for term in self._terms])
        is_angle = np.array([name in self._compiled.angle_dimensions for name in self.names])
        self.scales = np.where(is_angle, math.degrees(1), plan.size)
        self._base = self._measure(self.given)
        self._slopes = self._differences(self.given, range(len(self.names)))
        self._curved = self._find_curved()
        self.matters = self._slopes.any(axis=1)
        self.matters[self._curved] = True
        if not self.matters.any():
            raise MechanismError(
                f"The motion of {subject} does not depend on {listing(self.names)}.", key=("free",)
            )
        self.low, self.high = self._bounds(bounds, is_angle)

    def description(self, values: Real) -> Description:
        start = self._compiled.description
        dimensions, sketch = dict(start.dimensions), dict(start.sketch)
        for name, value, old in zip(self.names, values.tolist(), self.given, strict=True):
            point, _, axis = name.rpartition(".")
            if name in dimensions:
                dimensions[name] = dimensions[name] if value == old else value
            elif isinstance(place := sketch[point], Cartesian):
                sketch[point] = place._replace(**{axis: value})
        return replace(start, dimensions=dimensions, sketch=sketch)

    def coefficients(self, values: Real) -> Complex:
        if self._curved:
            return self._measure(values)
        return np.asarray(self._base + (values - self.given) / self.scales @ self._slopes)

    def slopes(self, values: Real) -> Complex:
        """The derivatives of the coefficients: a row for each parameter, per one of its scales."""
        slopes = self._slopes.copy()
        if self._curved:
            slopes[self._curved] = self._differences(values, self._curved)
        return slopes

    def _find_curved(self) -> list[int]:
        """Most lengths enter linearly, and then the file need not be read again at every step."""
        every = range(len(self.names))
        elsewhere = self.given + self.scales * 0.05 * np.sin(1 + np.array(every) ** 1.5)
        change = abs(self._differences(elsewhere, every) - self._slopes).max(axis=1)
        is_undefined = np.isnan(self._measure(elsewhere)).any()
        return [index for index in every if is_undefined or change[index] > 1e-9]

    def _differences(self, values: Real, indices: Iterable[int]) -> Complex:
        """Of the file's arithmetic alone, which is smooth: these are good to about ten digits."""
        nudges = np.diag(NUDGE * self.scales)[list(indices)]
        changes = [self._measure(values + step) - self._measure(values - step) for step in nudges]
        return np.asarray(np.nan_to_num(changes) / (2 * NUDGE))

    def _measure(self, values: Real) -> Complex:
        """NaN for values that the file's arithmetic refuses."""
        try:
            compiled = Compiled(self.description(values))
            found = self._loop_coefficients(compiled)
        except MechanismError:
            return np.full(len(self._terms), complex(np.nan))
        if self._subject not in self._compiled.plan.routes:
            found += [term.coefficient for term in self._subject_terms(compiled)]
        return np.asarray(np.array(found) / self._units)

    def _loop_coefficients(self, compiled: Compiled) -> list[complex]:
        """The same terms as the plan's, and those of a fitted point, with other dimensions."""
        model, start = compiled.model, self._compiled
        if isinstance(model, Geometry):
            spans = spans_of(model, model.turnings(start.driver))
            places = {(span.link, span.slide): span.places for span in spans}
            held = ((term, places[term.link, term.slide]) for term in self._terms if term.end)
            return [at[term.end] - at.get(term.start, 0) for term, at in held]
        assert not isinstance(start.model, Geometry)
        loops = (model.loops[start.model.loops.index(loop)] for loop in start.plan.loops)
        return [term.coefficient for loop in loops for term in loop.terms]

    def _subject_terms(self, compiled: Compiled) -> tuple[Term, ...]:
        """A sum that is the point, has the slide as its real part, or points as the link does."""
        plan, name, model = self._compiled.plan, self._subject, compiled.model
        if name in plan.routes:
            return tuple(plan.route(name))
        if name in plan.slides:
            return (Term(1, slide=name),)
        turnings = model.turnings(plan.driver) if isinstance(model, Geometry) else plan.turnings
        return (Term(cmath.rect(plan.size, turnings[name].offset), turnings[name].variable),)

    def _bounds(self, bounds: Bounds, is_angle: Real) -> tuple[Real, Real]:
        reach = np.where(is_angle, 360, REACH * np.maximum(self.scales, abs(self.given)))
        low, high = self.given - reach, self.given + reach
        # A bar's length keeps its sign. An offset from a slider's line may pass through zero.
        guides = {term.angle for term in self._terms if term.slide}
        is_bar = np.array([t.angle is not None and t.angle not in guides for t in self._terms])
        at_zero = self._base - (self.given / self.scales)[:, None] * self._slopes
        is_length = (is_bar & (abs(at_zero) < 1e-6 * abs(self._base))).any(axis=1)
        low = np.where(is_length & (self.given > 0), self.given / 100, low)
        high = np.where(is_length & (self.given < 0), self.given / 100, high)
        for name, pair in bounds.items():
            index, (least, most) = self.names.index(name), _checked(name, pair)
            if least is not None:
                low[index] = least
                high[index] = max(high[index], least + reach[index])
            if most is not None:
                high[index] = most
                low[index] = low[index] if low[index] < most else most - reach[index]
        return low, high


def _free_names(
    free: Iterable[str], bounds: Bounds, known: Mapping[str, float]
) -> list[str]:
    if not isinstance(free, Iterable) or not isinstance(bounds, Mapping):
        raise MechanismError(
            'free must be a list of names, and bounds a mapping such as {"a3": (1, 10)}.'
        )
    names = list(dict.fromkeys([free] if isinstance(free, str) else map(str, free)))
    if not names:
        raise MechanismError("No dimension is free to change. Choose at least one.", key=("free",))
    for name in names:
        require(name, known, "a dimension", "free")
    for name in bounds:
        require(str(name), names, "one of the free dimensions", "bounds")
    return names


def _checked(name: str, pair: object) -> tuple[float | None, float | None]:
    ends = list(pair) if isinstance(pair, Iterable) else []
    if len(ends) == 2 and all(end is None or isinstance(end, Number) for end in ends):
        least = -math.inf if ends[0] is None else float(ends[0])
        most = math.inf if ends[1] is None else float(ends[1])
        if least < most:
            return (least if least > -math.inf else None, most if most < math.inf else None)
    raise MechanismError(
        f"The bounds of {name} must be two numbers, the lower one first.", key=("bounds", name)
    )
