"""How the coefficients of the terms follow the free numbers, in sizes of the mechanism.

Reading a file again at every step of a fit would take most of its time. But in nearly every file
a coefficient is a sum of lengths, each times 1 or the cosine or sine of an angle. That form is
found once, checked, and then differentiated exactly. Any other arithmetic is read at every step.
"""

import cmath

import numpy as np

from kinematics.design.fit_parameters import Parameters
from kinematics.errors import MechanismError
from kinematics.model.graph import spans_of
from kinematics.model.loops import Term
from kinematics.model.model import Model
from kinematics.model.plane import Complex, Mask, Real

NUDGE = 1e-5  # central differences of a file's arithmetic are then good to about ten digits


class Coefficients:
    """`sums` are the plan's loops, and last the point, link or slider that is fitted."""

    def __init__(self, start: Model, subject: str, parameters: Parameters) -> None:
        self._start, self._subject, self._parameters = start, subject, parameters
        self.sums = [*(loop.terms for loop in start.plan.loops), self._subject_terms(start)]
        self._terms = [term for terms in self.sums for term in terms]
        self._units = np.array([1.0 if term.slide else start.plan.size for term in self._terms])
        self._weights = self._usual_form()
        given, scales = parameters.given, parameters.scales
        slopes = [self.slopes(values) for values in (given, given + 0.01 * scales)]
        self.matters: Mask = abs(np.hstack(slopes)).max(axis=1) > 1e-9

    def at(self, values: Real) -> Complex:
        if self._weights is None:
            return self._read(values)
        return np.asarray(self._products(values)[0] @ self._weights)

    def slopes(self, values: Real) -> Complex:
        """A row of derivatives for each parameter, per one of its scales."""
        if self._weights is not None:
            return np.asarray(self._products(values)[1:] @ self._weights)
        nudges = np.diag(NUDGE * self._parameters.scales)
        changes = [self._read(values + step) - self._read(values - step) for step in nudges]
        return np.asarray(np.nan_to_num(changes) / (2 * NUDGE))

    def bar_lengths(self) -> Mask:
        """The parameters at whose zero a bar vanishes. An offset from a slider's line is none."""
        given, scales = self._parameters.given, self._parameters.scales
        guides = {term.angle for term in self._terms if term.slide}
        is_bar = np.array([t.angle is not None and t.angle not in guides for t in self._terms])
        now = self._read(given)
        at_zero = now - (given / scales)[:, None] * self.slopes(given)
        return np.asarray((is_bar & (abs(at_zero) < 1e-6 * abs(now))).any(axis=1))

    def _products(self, values: Real) -> Real:
        """Each length times each cosine and sine, then a row of derivatives for each parameter."""
        parameters, is_angle = self._parameters, self._parameters.is_angle
        changes, own = (values - parameters.given) / parameters.scales, np.eye(len(values))
        cosines, sines = np.cos(changes[is_angle]), np.sin(changes[is_angle])
        lengths, turns = np.append(1, changes[~is_angle]), np.concatenate([[1], cosines, sines])
        constant, angles = np.zeros((len(values), 1)), own[:, is_angle]
        stretching = np.hstack([constant, own[:, ~is_angle]])[:, :, None] * turns
        turning = np.hstack([constant, -angles * sines, angles * cosines])[:, None]
        slopes = (stretching + lengths[:, None] * turning).reshape(len(values), -1)
        return np.vstack([np.outer(lengths, turns).ravel(), slopes])

    def _usual_form(self) -> Complex | None:
        """The weight of each product in each coefficient, if that is all there is to them."""
        parameters = self._parameters
        count = self._products(parameters.given).shape[1] + 4
        shares = np.random.default_rng(0).uniform(-2, 2, (count, len(parameters.given)))
        samples = parameters.given + shares * parameters.scales
        products = np.array([self._products(values)[0] for values in samples])
        readings = np.array([self._read(values) for values in samples])
        if np.isnan(readings).any():
            return None
        weights = np.asarray(np.linalg.lstsq(products, readings)[0], complex)
        weights[abs(weights) < 1e-13] = 0
        return weights if abs(products @ weights - readings).max() < 1e-11 else None

    def _read(self, values: Real) -> Complex:
        """NaN for values that the file's arithmetic refuses."""
        try:
            model = Model(self._parameters.description(values))
            found = self._planned(model)
        except MechanismError:
            return np.full(len(self._terms), complex(np.nan))
        if self._subject not in self._start.plan.routes:
            found += [term.coefficient for term in self._subject_terms(model)]
        return np.asarray(np.array(found) / self._units)

    def _planned(self, model: Model) -> list[complex]:
        """The coefficients that the first plan's terms have with other dimensions."""
        geometry, start = model.geometry, self._start
        if geometry:
            spans = spans_of(geometry, geometry.turnings(start.driver))
            places = {(span.link, span.slide): span.places for span in spans}
            held = ((term, places[term.link, term.slide]) for term in self._terms if term.end)
            return [at[term.end] - at.get(term.start, 0) for term, at in held]
        written = start.equations.loops
        loops = (model.equations.loops[written.index(loop)] for loop in start.plan.loops)
        return [term.coefficient for loop in loops for term in loop.terms]

    def _subject_terms(self, model: Model) -> tuple[Term, ...]:
        """A sum that is the point, has the slide as its real part, or points as the link does."""
        plan, name = self._start.plan, self._subject
        if name in plan.routes:
            return tuple(plan.route(name))
        if name in plan.slides:
            return (Term(1, slide=name),)
        if not model.geometry:
            return (Term(plan.size, name),)
        turning = model.geometry.turnings(plan.driver)[name]
        return (Term(cmath.rect(plan.size, turning.offset), turning.variable),)
