"""Where a loop that others drive all but has a change point, which no sum of lengths shows."""

from typing import NamedTuple

import numpy as np

from kinematics.model.plan import Plan
from kinematics.model.plane import Real
from kinematics.model.special import sides_of
from kinematics.solver import blocks
from kinematics.solver.branch import Branch
from kinematics.solver.margins import has_margins, margin
from kinematics.solver.zeros import least

CLEAR = 1e-4  # the margin that the earlier blocks must have there
_BEYOND = np.linspace(0.01, 0.2, 20)  # a narrow gap in the travel has its middle past the limit


class Graze(NamedTuple):
    """The bottom of a dip in a block's margin."""

    branch: Branch
    block: int
    input: float

    def gap(self, plan: Plan) -> float:
        """With other dimensions. To first order, it does not matter that the bottom moves."""
        return float(_margins(plan, self.branch, self.block, np.array([self.input]))[0])

    def found_again(self, plan: Plan) -> "Graze":
        reach = np.array([0.05 * plan.scale(plan.driver)])
        (bottom,), _ = least(
            lambda inputs: _margins(plan, self.branch, self.block, inputs),
            self.input - reach,
            self.input + reach,
        )
        return self._replace(input=float(bottom))


def may_graze(branch: Branch) -> list[int]:
    """The blocks that are worth searching."""
    plan = branch.plan
    return [
        index
        for index, block in enumerate(plan.blocks if has_margins(plan) else ())
        if branch.nears_singular[index] and not plan.is_geared and not sides_of(block.loops[0])
    ]


def grazes(branch: Branch, tolerance: float) -> list[Graze]:
    """Those that touch zero, and those that come within `tolerance` of it."""
    plan, (low, high), found = branch.plan, branch.extent, []
    beyond = _BEYOND * plan.scale(plan.driver)
    inputs = np.concatenate([low - beyond[::-1], np.linspace(low, high, 400), high + beyond])
    for index in may_graze(branch):
        margins = _margins(plan, branch, index, inputs)
        depths, highest = margins[1:-1], np.nanmax(margins, initial=0)
        is_dip = (depths < margins[:-2]) & (depths <= margins[2:]) & (abs(depths) < 2 * tolerance)
        for bottom in inputs[1:-1][is_dip].tolist():
            graze = Graze(branch, index, bottom).found_again(plan)
            if abs(graze.gap(plan)) < tolerance * min(0.5, 20 * highest):
                found.append(graze)
    return found


@np.errstate(all="ignore")
def _margins(plan: Plan, branch: Branch, index: int, inputs: Real) -> Real:
    """Of a block, with the earlier ones in the branch's closures. NaN where those are not clear."""
    flat, poses = inputs.ravel(), plan.poses()
    poses.set_value(plan.driver, flat)
    is_clear = np.ones(len(flat), bool)
    for earlier, block in enumerate(plan.blocks[:index]):
        is_clear &= margin(plan, block, poses) > CLEAR
        blocks.close(block, poses, branch.closure(earlier, flat))
    return np.where(is_clear, margin(plan, plan.blocks[index], poses), np.nan).reshape(inputs.shape)
