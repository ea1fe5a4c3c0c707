"""A branch solved at the inputs that were asked for, some of which may be out of its reach."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from kinematics.model.plane import Numbers, only_where, varies
from kinematics.model.poses import Poses
from kinematics.solver.branch import Branch
from kinematics.solver.singular import PROBES, rate_at_limit

# Gives a quantity in some poses (order 0), or its derivatives by the input.
Derivative: TypeAlias = Callable[[Poses, int], Numbers]


class Batch:
    """Its arrays are flat. Only `shaped` and `evaluate` give the shape that was asked for."""

    def __init__(self, branch: Branch, inputs: Numbers) -> None:
        self.branch, self.plan, self._shape = branch, branch.plan, inputs.shape
        self.inputs, self.reachable = branch.admit(inputs.ravel())
        self._all_reachable = bool(self.reachable.all())
        self.poses = branch.solve(self.inputs)
        self.limits = branch.at_limits(self.inputs)
        # For each direction of several inputs, the counterparts of its poses and its probes.
        self.directions: dict[object, dict[Poses, Poses]] = {}
        self._points: dict[tuple[Poses, str, int], Numbers] = {}

    def point(self, name: str) -> Derivative:
        return lambda poses, order: self._point(poses, name, order)

    def _point(self, poses: Poses, name: str, order: int) -> Numbers:
        if (poses, name, order) not in self._points:
            term = self.plan.routes[name]
            value = poses.total((term,), order)
            if term.start:
                base = self._point(poses, term.start, order)
                value = value + base if isinstance(base, np.ndarray) or base else value
            self._points[poses, name, order] = value
        return self._points[poses, name, order]

    def evaluate(self, derivative: Derivative, order: int, scale: float) -> Numbers:
        """NaN out of reach, and infinite where a rate grows without bound at a limit."""
        if not self.limits:
            values = derivative(self.poses, order)
        else:
            with np.errstate(all="ignore"):
                values = derivative(self.poses, order) + np.zeros(len(self.inputs))
            unit = scale / self.plan.scale(self.plan.driver) ** order
            for limit, rows in self.limits.items() if order else ():
                probed = derivative(self.branch.probes[limit], order) + np.zeros(len(PROBES))
                values[rows] = rate_at_limit(probed, unit)
        if not varies(values):
            values = np.full(len(self.inputs), values)
        if not self._all_reachable:
            values = only_where(self.reachable, values)
        return self.shaped(values)

    def shaped(self, values: Numbers) -> Numbers:
        return values.reshape(self._shape) if self._shape else values.item()
