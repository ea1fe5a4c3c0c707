"""Rates where the Jacobian cannot give them: at change points, and at limits."""

from collections.abc import Callable

import numpy as np

from kinematics.model.plan import Plan
from kinematics.model.plane import Mask, Numbers, Real
from kinematics.model.poses import Poses

# Rounding error in h grows as 1 / det³. Below this share of det's peak it would pass 1e-9.
NEARLY_SINGULAR = 6e-3
_OFFSETS = np.array([-4, -3, -2, -1, 1, 2, 3, 4])
_SPACINGS = np.array([0.047, 0.02, 0.0083, 0.0034, 0.0014, 0.0005])
# Weights that give a polynomial's middle value from eight neighbours, and from the inner six.
_EIGHT = np.array([-1, 8, -28, 56, 56, -28, 8, -1]) / 70
_SIX = np.array([0, 1, -6, 15, 15, -6, 1, 0]) / 20
# Both are blind to a jump between the two sides. This, a seventh difference, is not.
_JUMP = np.array([-1, 6, -14, 14, -14, 14, -6, 1]) / 70
# How far inside a limit its rates are probed, in radians or sizes.
PROBES = np.array([1e-8, 1e-6, 4e-6])
# There everything is a series in the root of that distance. These weights give its constant term.
TO_LIMIT = np.array([200, -38, 9]) / 171


def solve_mended(
    plan: Plan,
    travel: tuple[float, float],
    solve: Callable[[Real], tuple[Poses, dict[int, Real]]],
    inputs: Real,
) -> Poses:
    """Near a change point, takes position, g and h as their limits along the branch.

    They are smooth there, so exact values on both sides fix them. A sharp turn past another
    closure is not smooth, fails the checks on the polynomial, and is left as it was.
    """
    (poses, clearances), (low, high) = solve(inputs), travel
    if not clearances:
        return poses
    offsets = _SPACINGS[:, None] * _OFFSETS * plan.scale(plan.driver)
    has_room = (inputs + offsets[-1, 0] > low) & (inputs + offsets[-1, -1] < high)
    (rows,) = np.nonzero(has_room & (np.min(list(clearances.values()), axis=0) < NEARLY_SINGULAR))
    if not len(rows):
        return poses
    around = inputs[rows, None, None] + offsets
    inside = ((around > low) & (around < high)).all(axis=-1)
    neighbours = solve(np.clip(around, low, high).ravel())[0]
    clearance = np.ones(len(rows))
    for index, block in enumerate(plan.blocks):
        if index in clearances:
            clearance = np.minimum(clearance, clearances[index][rows])
        noise = np.where(clearance < NEARLY_SINGULAR, np.minimum(1e-14 / clearance**3, 1e-3), 0)
        for name in block.unknowns:
            exact = [_solved(neighbours, name, order).reshape(around.shape) for order in range(3)]
            doubt = sum(
                (abs(values @ (_EIGHT - _SIX)) + abs(values @ _JUMP))
                / (plan.scale(name) / plan.scale(plan.driver) ** order + abs(values @ _EIGHT))
                for order, values in enumerate(exact)
            )
            doubt = np.where(inside & np.isfinite(doubt), doubt, np.inf)
            best = (np.arange(len(rows)), doubt.argmin(axis=1))
            better = doubt[best] < noise
            mended = [_solved(poses, name, order).copy() for order in range(3)]
            for solved, values in zip(mended, exact, strict=True):
                solved[rows[better]] = (values[best] @ _EIGHT)[better]
            poses.place(name, mended[0])
            poses.rates[name] = {1: mended[1], 2: mended[2]}
    return poses


def _solved(poses: Poses, name: str, order: int) -> Numbers:
    values = poses.rates[name][order] if order else poses.factors[name]
    return np.broadcast_to(values, len(poses))


def mend_limit(plan: Plan, poses: Poses, rows: Mask, probes: Poses) -> None:
    """Where two pins fall together at a limit, the links between them keep to their course."""
    for name in plan.variables[1:]:
        solved, approached = poses.factors[name], TO_LIMIT @ probes.factors[name]
        astray = rows & ~(abs(solved - approached) < 1e-3 * plan.scale(name))
        rates = poses.rates[name]
        poses.place(name, np.where(astray, approached, solved))
        poses.rates[name] = rates


def rate_at_limit(probed: Numbers, scale: float) -> Numbers:
    """From a rate at the `PROBES`: infinity if it grows without bound, or else its limit."""
    if np.iscomplexobj(probed):
        # Each part on its own: a point that runs along x has a y rate of zero, not of infinity.
        floor = scale + 1e-9 * abs(probed[0])
        return complex(rate_at_limit(probed.real, floor), rate_at_limit(probed.imag, floor))
    near, far, _ = probed
    if abs(near) > max(5 * abs(far), 1e-2 * scale):
        return np.copysign(np.inf, near)
    return TO_LIMIT @ probed
