"""One regular pose for each way to move on from an input, even where branches cross there.

At a change point several branches share one pose, or a block may stand anyhow. Each branch is then
told by its pose a little to one side.
"""

from collections.abc import Generator

import numpy as np

from kinematics.errors import MechanismError
from kinematics.model.plan import Plan
from kinematics.solver.assembly import as_part, assemble
from kinematics.solver.closure import (
    SIDESTEPS,
    Pose,
    bends_of,
    distance,
    is_regular,
    pose_in,
    through,
)

MOST_CROSSING = 256  # branches through one singular input that are followed


def closures_at(
    plan: Plan, position: float, near: Pose | None = None
) -> Generator[float, None, tuple[list[Pose], bool]]:
    """Yields its progress, and returns the poses and whether they are all there are.

    A geared angle is taken in the turn that is `near`.
    """
    found = yield from assemble(plan, position, near)
    poses = [pose_in(found.poses, row, plan, position) for row in range(len(found.poses))]
    regular = [pose for pose in poses if is_regular(plan, pose)]
    if poses and len(regular) == len(poses) and not found.met_singular:
        return poses, found.complete
    beside = []
    for index, side in enumerate((1, -1)):
        beside += yield from as_part(_beside(plan, position, side, near), index, 3)
    crossing = yield from as_part(_crossing(plan, position, beside[:MOST_CROSSING]), 2, 3)
    return regular + crossing or poses, found.complete and len(beside) <= MOST_CROSSING


def _beside(
    plan: Plan, position: float, side: int, near: Pose | None
) -> Generator[float, None, list[Pose]]:
    """The regular poses at the nearest input to one side at which the branches have come apart."""
    best: list[Pose] = []
    for sidestep in SIDESTEPS:
        q = position + side * sidestep * plan.scale(plan.driver)
        found = (yield from assemble(plan, q, near)).poses
        # The branch that bends least comes first, as it is chosen where a file does not say.
        order = np.argsort(bends_of(plan, found) if len(found) else [], kind="stable")
        poses = [pose_in(found, row, plan, q) for row in order]
        regular = [pose for pose in poses if is_regular(plan, pose)]
        best = max(best, regular, key=len)
        if len(regular) == len(poses):
            break
    return best


def _crossing(
    plan: Plan, position: float, beside: list[Pose]
) -> Generator[float, None, list[Pose]]:
    """Those of the poses whose branches are singular at `position`, each branch once."""
    kept: list[Pose] = []
    at_limits: list[Pose] = []
    for index, pose in enumerate(beside):
        yield index / len(beside)
        try:
            branch = through(plan, pose, position, plan.scale(plan.driver))
        except MechanismError:  # it assembles, but cannot move
            continue
        inputs, (reachable,) = branch.admit(np.array([position]))
        if not reachable or abs(inputs[0] - position) > 1e-3 * plan.scale(plan.driver):
            continue
        there = branch.pose(float(inputs[0]))
        if is_regular(plan, there):
            continue
        if min(abs(position - end) for end in branch.travel) > 1e-8 * plan.scale(plan.driver):
            if pose[plan.driver] > position:  # the other side holds the same branches
                kept.append(pose)
        elif all(distance(plan, there, other) > 1e-3 for other in at_limits):
            # Two closures that end in one pose are one assembly.
            at_limits.append(there | {plan.driver: position})
    return kept + at_limits
