"""All of a plan's loops as one dense function of one vector, for following a single pose."""

from collections.abc import Mapping

import numpy as np

from kinematics.model.plan import Plan
from kinematics.model.plane import Real
from kinematics.solver.blocks import determinant


class System:
    """Its coordinates have no unit: angles as they are, and asinh(s / size) for slides.

    The second keeps steps in proportion when a slide runs off to infinity.
    """

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.is_slide = np.array([name in plan.slides for name in plan.variables])
        self.has_slides = bool(self.is_slide.any())
        index = {name: position for position, name in enumerate(plan.variables)}
        products = {(t.angle, t.slide): 0 for loop in plan.loops for t in loop.sum}
        products = {product: column for column, product in enumerate(products)}
        self.coefficients = np.zeros((len(products), len(plan.loops)), complex)
        for row, loop in enumerate(plan.loops):
            for term in loop.sum:
                scale = 1 if term.slide else plan.size
                self.coefficients[products[term.angle, term.slide], row] = term.coefficient / scale
        self.turning = np.zeros((len(index), len(products)), complex)
        self.sliding = np.zeros((len(index), len(products)))
        for (angle, slide), column in products.items():
            if angle is not None:
                self.turning[index[angle], column] = 1j
            if slide is not None:
                self.sliding[index[slide], column] = 1
        self.rigid = 1 - self.sliding.sum(axis=0)
        held = abs(self.turning) + self.sliding
        # The longest vector that each variable moves, against which its column counts as short.
        self.reaches = (held * abs(self.coefficients).max(axis=1, initial=0)).max(axis=1, initial=0)
        self.windows: list[tuple[slice, slice]] = []
        row, column = 0, 1
        for block in plan.blocks:
            rows, columns = 2 * len(block.loops), len(block.unknowns)
            self.windows.append((slice(row, row + rows), slice(column, column + columns)))
            row, column = row + rows, column + columns
        self.is_redundant = row > column - 1

    def linearise(self, x: Real) -> tuple[Real, Real]:
        """The residuals and their Jacobian, whose first column belongs to the input."""
        vectors = np.exp(x @ self.turning)[..., None] * self.coefficients
        columns: Real | float = 0.0
        if self.has_slides:
            slides = x @ self.sliding
            columns = self.sliding @ (np.cosh(slides)[..., None] * vectors).view(float)
            vectors *= (np.sinh(slides) + self.rigid)[..., None]
        columns = (self.turning @ vectors).view(float) + columns
        return vectors.sum(axis=-2).view(float), columns.swapaxes(-1, -2)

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
