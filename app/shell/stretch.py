"""The inputs that are played and plotted."""

from typing import NamedTuple

from kinematics.mechanism import Mechanism, branch_of, description_of
from kinematics.model.plane import TURN

MOST_TURNS = 20  # of a period that is shown whole
_PART = 3  # the turns that are shown of a longer one


class Stretch(NamedTuple):
    low: float
    high: float
    period: float | None = None  # if its end leads on to its start
    goes_on: bool = False  # whether the motion has more to it, so that it must not seem to rock


def stretch_of(mechanism: Mechanism) -> Stretch:
    """From zero to the period, from limit to limit, or else a part of the motion."""
    branch = branch_of(mechanism)
    if not branch.period:
        is_endless = branch.plan.is_geared and branch.travel[1] - branch.travel[0] == float("inf")
        return Stretch(*branch.extent, goes_on=is_endless)
    if branch.plan.is_geared and branch.period > (MOST_TURNS + 0.5) * TURN:
        low = branch.extent[0] // TURN * TURN
        return Stretch(low, low + _PART * TURN, goes_on=True)
    period = branch.period
    if any(load.table for load in description_of(mechanism).loads.values()):
        from kinematics.forces.cycles import period_of

        period = period_of(mechanism) or period  # two turns, for a four-stroke engine
    return Stretch(0.0, period, period)
