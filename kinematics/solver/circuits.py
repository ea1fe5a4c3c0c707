"""Which of a four-bar's closures textbooks call open, and which crossed."""

from typing import Literal

import numpy as np

from kinematics.model.loops import Term
from kinematics.model.plan import Plan
from kinematics.model.plane import cross
from kinematics.model.special import in_order
from kinematics.solver.branch import Branch


def circuit(branch: Branch, position: float) -> Literal["open", "crossed"] | None:
    """A branch is named by its look with the crank above the frame, and keeps the name below it.

    It is open if the crank's pivot and the rocker's pin are then on two sides of the diagonal.
    """
    if not (bars := _bars(branch.plan)):
        return None

    def vectors(at: float) -> list[complex]:
        poses = branch.solve(np.array([at]))
        return [complex(poses.total([bar])[0]) for bar in bars]

    crank, coupler, rocker = vectors(position)
    frame = crank + coupler + rocker
    upward = -1 if frame.real < -1e-9 * abs(frame) else 1
    if upward * cross(frame, crank) < -1e-9 * abs(frame * crank):
        (mirrored,), (reachable,) = branch.admit(position - 2 * np.angle([crank / frame]))
        if reachable:
            _, coupler, rocker = vectors(mirrored)
        else:  # the crank stays below, where the picture is upside down
            upward = -upward
    return "open" if upward * cross(coupler, rocker) < 0 else "crossed"


def _bars(plan: Plan) -> list[Term]:
    """The crank, the coupler and the rocker, head to tail, of a four-bar driven at a pivot."""
    if len(plan.loops) != 1 or plan.slides:
        return []
    *bars, frame = in_order(plan, plan.loops[0])
    return bars if len(bars) == 3 and not frame.angle and bars[0].angle == plan.driver else []
