"""Sums of terms as dense matrices, for work on all of a plan's variables at once."""

import math
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from kinematics.model.loops import Term
from kinematics.model.parts import TURNING
from kinematics.model.plan import Plan
from kinematics.model.plane import Complex, Numbers, Real

# A block's rows and columns in the Jacobian.
Window: TypeAlias = tuple[slice, slice]


class Sums:
    """The plan's loops in order, and then any other sums."""

    def __init__(self, plan: Plan, sums: Sequence[Sequence[Term]]) -> None:
        self.plan, self.terms = plan, [term for terms in sums for term in terms]
        # How much of each term is in each sum, and which terms each variable turns or stretches.
        self.weights = np.eye(len(sums), dtype=complex).repeat([len(s) for s in sums], axis=0)
        variables = np.array(plan.variables, object)[:, None]
        self.turning = 1.0 * (variables == np.array([term.angle for term in self.terms], object))
        self.sliding = 1.0 * (variables == np.array([term.slide for term in self.terms], object))
        self.rigid, self.spin = 1 - self.sliding.sum(axis=0), TURNING.turn * self.turning
        self.windows: list[Window] = []
        row, column = 0, 1
        for block in plan.blocks:
            rows, columns = 2 * len(block.loops), len(block.unknowns)
            self.windows.append((slice(row, row + rows), slice(column, column + columns)))
            row, column = row + rows, column + columns

    def total(self, vectors: Complex) -> Real:
        """The real and the imaginary part of each sum, along the last axis."""
        if vectors.ndim <= 2:
            sums: Real = vectors.dot(self.weights).view(float)
            return sums
        *batch, terms = vectors.shape  # one product of two matrices is quicker than a batch
        flat = self.total(vectors.reshape(math.prod(batch), terms))
        return flat.reshape(*batch, flat.shape[1])

    def jacobian(self, vectors: Complex, lines: Numbers = None) -> Real:
        """Each term's velocity for unit rates: it turns as `vectors`, and slips along `lines`."""
        velocities = self.spin * vectors[..., None, :]
        if lines is not None:
            velocities += self.sliding * lines[..., None, :]
        return self.total(velocities).swapaxes(-1, -2)
