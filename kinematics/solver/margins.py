"""How far a two-unknown block is from singular, as a length in sizes. Below zero it cannot close.

A margin is known before the block is solved, and to all digits: det J goes with its square root.
"""

from collections.abc import Mapping

import numpy as np

from kinematics.model.plan import Block, Plan
from kinematics.model.plane import Numbers, cross
from kinematics.model.poses import Poses
from kinematics.solver.course import TOUCHING


def margin(plan: Plan, block: Block, poses: Poses) -> Numbers:
    (first, second), (multipliers,) = block.unknowns, block.multipliers

    def times(angle: str | None = None, slide: str | None = None) -> Numbers:
        return poses.total(multipliers.get((angle, slide), ()))

    if first in poses.slides:
        return _two_slides(times(slide=first), times(slide=second))
    known = times()
    if second not in poses.slides:
        spare = _two_angles(abs(known), abs(times(first)), abs(times(second)))
    elif (first, second) in multipliers:
        spare = _circle_and_line(abs(known), times(first), times(first, second))
    else:
        spare = _circle_and_line(abs(times(first)), known, times(slide=second))
    return spare / (plan.size + abs(known))


def has_margins(plan: Plan) -> bool:
    """Whether all blocks are closed forms, in none of which one slide runs along two lines.

    No loop may hold what follows an unknown, since that takes the unknown's whole turns.
    """
    if plan.followers and any(
        name in plan.followers and not plan.followers[name].multiples.keys() <= {*plan.inputs}
        for loop in plan.loops
        for name in loop.variables
    ):
        return False
    return all(
        block.has_closed_form
        and not block.multipliers[0].keys() >= {block.unknowns, (None, block.unknowns[1])}
        for block in plan.blocks
    )


def is_clear(plan: Plan, pose: Mapping[str, float]) -> bool:
    """Whether a pose is at no limit and no change point, so that its closures are certain."""
    poses = plan.poses(pose).at(pose)
    return all(margin(plan, block, poses) > 2 * TOUCHING for block in plan.blocks)


@np.errstate(all="ignore")
def is_singular(plan: Plan, block: Block, poses: Poses) -> bool:
    """Whether the block is at a limit or a change point in any of the poses."""
    return bool(np.any(abs(margin(plan, block, poses)) <= 2 * TOUCHING))


def _two_angles(known: Numbers, near: Numbers, far: Numbers) -> Numbers:
    """The triangle inequality: by how much two sides exceed the longest."""
    return np.minimum(near + far - known, known - abs(near - far))


def _circle_and_line(radius: Numbers, point: Numbers, line: Numbers) -> Numbers:
    """How far a circle about the origin reaches past the line through a point."""
    return radius - abs(cross(line, point)) / abs(line)


def _two_slides(first: Numbers, second: Numbers) -> Numbers:
    """The sine of the angle between two lines."""
    return abs(cross(first, second)) / abs(first * second)


def lines_apart(plan: Plan, block: Block, poses: Poses) -> Numbers:
    """Where the lines of two slides are parallel: whether they miss each other."""
    (multipliers,) = block.multipliers
    known, line = (poses.total(multipliers.get((None, s), ())) for s in (None, block.unknowns[0]))
    return abs(cross(line, known)) > 10 * TOUCHING * plan.size * abs(line)
