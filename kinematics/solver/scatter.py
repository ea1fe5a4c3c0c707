"""Poses of several inputs that lie on no one sweep, such as those along a robot's path."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cached_property

import numpy as np

from kinematics.errors import MechanismError
from kinematics.model.following import FollowingPoses
from kinematics.model.hints import Hints
from kinematics.model.plan import Plan
from kinematics.model.plane import Mask, Real
from kinematics.model.poses import Poses
from kinematics.solver.branch import Branch
from kinematics.solver.closure import Pose, choose, straight_to
from kinematics.solver.geared import GearedBranch

NEAR = 0.3  # how far the sweep through each pose is followed, in radians or sizes


def reaching(home: Branch, start: Pose, goals: Mapping[str, Real]) -> Branch:
    """Each goal is reached in a straight line from `start`. One alone is refused if it is not."""
    plan, rows = home.plan, np.stack([np.ravel(goal) for goal in goals.values()], axis=1)
    each = [dict(zip(goals, row, strict=True)) for row in rows.tolist()]
    if not np.ndim(goals[plan.driver]):
        return _sweep_through(plan, start, each[0])
    branches, reachable = [home] * len(rows), np.zeros(len(rows), bool)
    for row in np.flatnonzero(np.isfinite(rows).all(axis=1)):
        with suppress(MechanismError):
            branches[row], reachable[row] = _sweep_through(plan, start, each[row]), True
    inputs = np.where(reachable, rows[:, 0], start[plan.driver])
    return Scatter(branches, inputs, reachable) if len(rows) else home


def _sweep_through(plan: Plan, start: Pose, goal: Pose) -> Branch:
    hints = Hints(plan.swept(goal, plan.paces), {}, straight_to(plan, start, goal, plan.unit))
    return choose(hints, goal[plan.driver], plan.unit, NEAR * plan.scale(plan.driver))


class Stack(Poses):
    """Single poses as one batch."""

    def __init__(self, parts: Sequence[Poses]) -> None:
        super().__init__(parts[0].slides)
        self.parts = parts
        for part in parts:
            assert isinstance(part, FollowingPoses)
            part.follow_rates()
        for name in parts[0].factors:
            self.place(name, np.hstack([part.factors[name] for part in parts]))
            for order in (1, 2):
                self.rates[name][order] = np.hstack([part.rates[name][order] for part in parts])


class Scatter(GearedBranch):
    """It stands for a branch in one batch, each row of which is on a sweep of its own."""

    def __init__(self, branches: Sequence[Branch], inputs: Real, reachable: Mask) -> None:
        self.plan, self._branches = branches[0].plan, branches
        self._inputs, self._reachable = inputs, reachable

    def admit(self, inputs: Real) -> tuple[Real, Mask]:
        rows = self._rows(self._inputs)
        return np.hstack([branch.admit(q)[0] for branch, q in rows]), self._reachable

    def solve(self, inputs: Real) -> Poses:
        return Stack([branch.solve(q) for branch, q in self._rows(inputs)])

    def value(self, variable: str, inputs: Real, poses: Poses) -> Real:
        assert isinstance(poses, Stack)
        rows = zip(self._rows(inputs), poses.parts, strict=True)
        return np.hstack([branch.value(variable, q, pose) for (branch, q), pose in rows])

    def at_limits(self, inputs: Real) -> dict[float, Mask]:
        """A limit goes by the number of its row."""
        return {row: np.arange(len(inputs)) == row for row in self._limits}

    @cached_property
    def probes(self) -> dict[float, Poses]:
        return {row: self._branches[row].probes[limit] for row, limit in self._limits.items()}

    def along(self, direction: Mapping[str, float]) -> "Scatter":
        branches = [b.along(direction) for b in self._branches if isinstance(b, GearedBranch)]
        return Scatter(branches, self._inputs, self._reachable)

    def beside(self, inputs: Real, rows: Mask, steps: Real) -> tuple[Branch, Real]:
        chosen = [pair for pair, is_in in zip(self._rows(inputs), rows, strict=True) if is_in]
        near = np.hstack([branch.beside(q, np.array([True]), steps)[1] for branch, q in chosen])
        branches = [branch for branch, _ in chosen for _ in steps]
        return Scatter(branches, near, np.ones(len(near), bool)), near

    @cached_property
    def _limits(self) -> dict[int, float]:
        rows = enumerate(self._rows(self.admit(self._inputs)[0]))
        return {row: limit for row, (branch, q) in rows for limit in branch.at_limits(q)}

    def _rows(self, inputs: Real) -> list[tuple[Branch, Real]]:
        return list(zip(self._branches, inputs[:, None], strict=True))
