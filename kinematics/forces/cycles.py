"""A whole working cycle: its forces, its turning-moment diagram and the flywheel for it."""

import math
from dataclasses import dataclass, field
from numbers import Real

import numpy as np

from kinematics.errors import MechanismError
from kinematics.forces.results import Forces, solve
from kinematics.mechanism import Mechanism, branch_of, model_of
from kinematics.model.arguments import check_steps
from kinematics.model.plane import TURN, Numbers

MOST_LAPS = 24  # of the motion, in one cycle of the loads
STEPS = 1440  # in a turn. Whole degrees are among them, so a table's jumps are summed exactly.


@dataclass(frozen=True)
class Flywheel:
    """At a steady speed. An engine's turning moment is the `effort` with its sign changed."""

    input: Numbers = field(repr=False)  # over one cycle, from 0
    effort: Numbers = field(repr=False)
    energy: Numbers = field(repr=False)  # that is stored when the driver gives the mean effort
    mean_effort: float
    fluctuation: float  # of that energy, from its least to its greatest
    inertia: float  # that the input's shaft needs in all: ΔE / (C ω²)
    own_inertia: float  # the mean equivalent inertia, which the mechanism has already


def period_of(mechanism: Mechanism) -> float | None:
    """After how much input both the motion and the loads repeat, if they do."""
    lap, model = branch_of(mechanism).period, model_of(mechanism)
    if not (lap and model.loading and model.loading.winds):
        return lap
    ends = mechanism.solve([model.position, model.position + lap])
    coils = (spring.links for spring in model.loading.springs.values() if spring.winds)
    if any(np.ptp(ends[one].position - ends[other].position) > 1 for one, other in coils):
        return None
    tables = [load.table for load in model.loading.loads.values() if load.table]
    shares = np.array([np.ptp(ends[t.variable].position) / t.period for t in tables if t.period])
    for laps in range(1, MOST_LAPS + 1):
        if np.allclose(laps * shares, np.rint(laps * shares), rtol=0, atol=1e-7):
            return laps * lap
    return None


def cycle(
    mechanism: Mechanism,
    steps: int = 360,
    speed: float | None = None,
    acceleration: float | None = None,
) -> Forces:
    """As `Mechanism.cycle`, but for as long as the loads take: two turns, for a four-stroke."""
    period = period_of(mechanism)
    if period == branch_of(mechanism).period or not period:
        return Forces(model_of(mechanism), mechanism.cycle(steps, speed, acceleration))
    check_steps(steps)
    inputs = model_of(mechanism).position + np.arange(steps) * (period / steps)
    return solve(mechanism, inputs, speed, acceleration)


def flywheel(mechanism: Mechanism, coefficient: float, speed: float | None = None) -> Flywheel:
    """`coefficient` is that of the fluctuation of speed: (ω_max − ω_min) / ω_mean."""
    if not (isinstance(coefficient, Real) and 0 < float(coefficient) < 2):
        problem = "is a share of the mean speed, such as 0.02"
        raise MechanismError(f"The coefficient {problem}, not {coefficient!r:.40}.")
    if not (period := period_of(mechanism)) or not model_of(mechanism).plan.turns:
        raise MechanismError(
            "A flywheel needs an input that turns without end, through a cycle that repeats."
        )
    steps = min(STEPS * round(period / TURN), 24 * STEPS)
    inputs = np.linspace(0, period, 2 * steps + 1)
    found = solve(mechanism, inputs, speed, 0)
    if np.ndim(speed := found.motion.speed) or not speed:
        raise MechanismError("A flywheel needs one mean speed, which is not zero.")
    effort = found.effort
    mean = float(effort[1::2].mean())
    energy = np.append(0, np.cumsum(mean - effort[1::2]) * period / steps)
    fluctuation = float(np.ptp(energy))
    if not math.isfinite(fluctuation):
        raise MechanismError("The effort is unbounded within the cycle, so no flywheel will do.")
    own = float(found.equivalent_inertia[1::2].mean())
    inertia = fluctuation / (coefficient * speed**2)
    return Flywheel(inputs[::2], effort[::2], energy, mean, fluctuation, inertia, own)
