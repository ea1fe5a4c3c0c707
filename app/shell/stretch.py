"""The inputs that are played and plotted."""

from typing import NamedTuple

from kinematics.model.plane import TURN
from kinematics.solver.branch import Branch

MOST_TURNS = 20  # of a period that is shown whole
_PART = 3  # the turns that are shown of a longer one


class Stretch(NamedTuple):
    low: float
    high: float
    period: float | None = None  # if its end leads on to its start
    goes_on: bool = False  # whether the motion has more to it, so that it must not seem to rock


def stretch_of(branch: Branch) -> Stretch:
    """From zero to the period, from limit to limit, or else a part of the motion."""
    if not branch.period:
        is_endless = branch.plan.is_geared and branch.travel[1] - branch.travel[0] == float("inf")
        return Stretch(*branch.extent, goes_on=is_endless)
    if branch.plan.is_geared and branch.period > (MOST_TURNS + 0.5) * TURN:
        low = branch.extent[0] // TURN * TURN
        return Stretch(low, low + _PART * TURN, goes_on=True)
    return Stretch(0.0, branch.period, branch.period)
