"""All of a plan's loops as one dense function of one vector, for following a single pose."""

from collections.abc import Mapping

import numpy as np

from kinematics.model.plan import Plan
from kinematics.model.plane import Real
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
        coefficients = np.array([t.coefficient / (1 if t.slide else plan.size) for t in self.terms])
        self.weights *= coefficients[:, None]
        # The longest vector that each variable moves, against which its column counts as short.
        self.reaches = ((self.turning + self.sliding) * abs(coefficients)).max(axis=1, initial=0)

    def linearise(self, x: Real) -> tuple[Real, Real]:
        """The residuals and their Jacobian, whose first column belongs to the input."""
        vectors, lines = np.exp(x.dot(self.spin)), None
        if self.has_slides:
            slides = x.dot(self.sliding)
            vectors, lines = vectors * (np.sinh(slides) + self.rigid), vectors * np.cosh(slides)
        return self.total(vectors), self.jacobian(vectors, lines)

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
