"""Derivatives by each of several inputs: the same poses, differentiated in other directions."""

import math

from kinematics.model.plan import Plan
from kinematics.model.plane import Numbers
from kinematics.model.poses import Poses
from kinematics.solver.batch import Batch, Derivative
from kinematics.solver.geared import GearedBranch


def partial(batch: Batch, derivative: Derivative, scale: float, *inputs: str | None) -> Numbers:
    """By one input or by two, of which None stands for the sweep.

    Along the sum of two directions h is h₁₁ + 2 h₁₂ + h₂₂, which gives the mixed derivative.
    """
    steps = math.prod(_step(batch.plan, name) for name in inputs)
    one, *other = dict.fromkeys(inputs)
    shares = {inputs: 0.5, (one,): -0.5, (*other,): -0.5} if other else {(one,): 1.0}

    def rate(poses: Poses, order: int) -> Numbers:
        return sum(
            share / steps * derivative(_along(batch, frozenset(moving))[poses], order)
            for moving, share in shares.items()
        )

    return batch.evaluate(rate, len(inputs), scale / steps)


def _step(plan: Plan, name: str | None) -> float:
    """A rate that moves things as much as the driver's does, so that neither drowns the other."""
    return plan.scale(name or plan.driver) / plan.scale(plan.driver)


def _along(batch: Batch, moving: frozenset[str | None]) -> dict[Poses, Poses]:
    if moving not in batch.directions:
        assert isinstance(batch.branch, GearedBranch)
        branch = batch.branch.along(
            {
                name: pace * (None in moving) + _step(batch.plan, name) * (name in moving)
                for name, pace in batch.plan.paces.items()
            }
        )
        probes = {batch.branch.probes[limit]: branch.probes[limit] for limit in batch.limits}
        batch.directions[moving] = {batch.poses: branch.solve(batch.inputs), **probes}
    return batch.directions[moving]
