"""What is learnt about a branch once, by a survey or by continuation, before it is solved."""

from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from kinematics.model.plan import Plan
from kinematics.model.plane import Mask, Real

# Dimensions count as a change point's if they match to about ten digits. Its closures then pass
# as near to each other as the square root of that.
TOUCHING = 1e-10
CROSSING = 1e-5
FAR = 16.0  # a slide of sinh(16), some four million sizes, has run off to infinity
MOST_TURNS = 200

Ending: TypeAlias = Literal["repeats", "limit", "infinity", "stuck", "endless"]


class Course(NamedTuple):
    """Poses from one end of the travel to the other, or over one period."""

    table: Real  # a row for each variable, dense enough to interpolate along straight lines
    dets: Real  # a row for each block, against its usual size
    endings: tuple[Ending, Ending]
    closures: list[float]  # the sign of each block's det J at the start of the table
    flips: list[Real]  # the inputs at which each of those signs changes
    change_points: Real  # those, and where a determinant only touches zero


def in_view(plan: Plan, table: Real) -> Mask:
    """Which poses of a table have no slide that is on its way to infinity."""
    slides = table[[name in plan.slides for name in plan.variables]]
    reach = np.arcsinh(abs(slides).max(axis=0, initial=0) / plan.size)
    return np.asarray(reach <= max(2.0, reach.min() + 0.5))
