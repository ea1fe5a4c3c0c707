"""All of a plan's loops as one dense function of one vector, for following a single pose."""

from collections.abc import Mapping

import numpy as np

from kinematics.model.parts import TURNING
from kinematics.model.plan import Plan
from kinematics.model.plane import Real, phasor, wrapped
from kinematics.solver.blocks import determinant
from kinematics.solver.sums import Sums


class System(Sums):
    """Its coordinates have no unit: angles as they are, and asinh(s / size) for slides.

    The second keeps steps in proportion when a slide runs off to infinity.
    """

    def __init__(self, plan: Plan) -> None:
        super().__init__(plan, [loop.sum for loop in plan.loops])
        self.is_slide = np.array([name in plan.slides for name in plan.variables])
        self.has_slides = bool(self.is_slide.any())
        self.is_redundant = any(block.is_redundant for block in plan.blocks)
        if plan.is_geared:
            self._tie(plan)
        coefficients = np.array([t.coefficient / (1 if t.slide else plan.size) for t in self.terms])
        self.weights *= coefficients[:, None]
        # The longest vector that each variable moves, against which its column counts as short.
        self.reaches = (abs(self.turning + self.sliding) * abs(coefficients)).max(axis=1, initial=0)

    def _tie(self, plan: Plan) -> None:
        """A term may turn or stretch by any multiples of the variables, from an offset."""
        self.rigid = np.array([term.slide is None for term in self.terms], float)
        self.offsets = np.zeros((2, len(self.terms)))
        for column, term in enumerate(self.terms):
            for row, name in enumerate((term.angle, term.slide)):
                if tie := plan.tied.get(name or ""):
                    multiples = [tie.multiples.get(variable, 0.0) for variable in plan.variables]
                    (self.turning, self.sliding)[row][:, column] = multiples
                    self.offsets[row, column] = tie.offset
        self.spin = TURNING.turn * self.turning

    def linearise(self, x: Real) -> tuple[Real, Real]:
        """The residuals and their Jacobian, whose first column belongs to the input."""
        if self.plan.is_geared:
            return self._linearise_tied(x)
        vectors, lines = np.exp(x.dot(self.spin)), None
        if self.has_slides:
            slides = x.dot(self.sliding)
            vectors, lines = vectors * (np.sinh(slides) + self.rigid), vectors * np.cosh(slides)
        return self.total(vectors), self.jacobian(vectors, lines)

    def _linearise_tied(self, x: Real) -> tuple[Real, Real]:
        values, size = self.values(x), self.plan.size
        turns = phasor(values.dot(self.turning) + self.offsets[0])
        vectors = turns * ((values.dot(self.sliding) + self.offsets[1]) / size + self.rigid)
        jacobian = self.jacobian(vectors, turns / size)
        return self.total(vectors), jacobian * self._slopes(x)[..., None, :]

    def _slopes(self, x: Real) -> Real:
        """Of the variables by their coordinates."""
        return np.where(self.is_slide, self.plan.size * np.cosh(x * self.is_slide), 1.0)

    def fastest_spin(self, x: Real, tangent: Real) -> float:
        """Of any term along a tangent."""
        return float(abs((tangent * self._slopes(x)).dot(self.turning)).max(initial=0))

    def repeats(self, x: Real, again: Real) -> bool:
        """Whether every term is the same at both."""
        moves = self.values(again) - self.values(x)
        gaps = wrapped(moves.dot(self.turning)), moves.dot(self.sliding) / self.plan.size
        return bool(abs(np.array(gaps)).max(initial=0) < 1e-8)

    def determinants(self, jacobian: Real) -> Real:
        """One for each block."""
        found = []
        for block, window in zip(self.plan.blocks, self.windows, strict=True):
            if block.has_closed_form:
                (a, b), (c, d) = jacobian[window].tolist()
                found.append(a * d - b * c)
            else:
                found.append(determinant(jacobian[window]))
        return np.array(found)

    def is_regular(self, x: Real) -> bool:
        """Whether the input alone decides how the mechanism moves on from here."""
        jacobian = self.linearise(x)[1]
        for window in self.windows:
            block = jacobian[window]
            lengths = np.maximum(np.linalg.norm(block, axis=0), 1e-3 * self.reaches[window[1]])
            if np.linalg.svd(block / lengths, compute_uv=False)[-1] < 3e-5:
                return False
        return True

    def coordinates(self, pose: Mapping[str, float]) -> Real:
        values = np.array([pose[name] for name in self.plan.variables])
        return np.where(self.is_slide, np.arcsinh(values / self.plan.size), values)

    def values(self, x: Real) -> Real:
        return np.where(self.is_slide, self.plan.size * np.sinh(x * self.is_slide), x)
