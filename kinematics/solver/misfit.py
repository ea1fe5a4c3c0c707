"""A redundant linkage whose links do not quite fit: the poses that come nearest to closing."""

import numpy as np

from kinematics.model.hints import Hints
from kinematics.model.plane import Real
from kinematics.solver.assembly import scattered
from kinematics.solver.blocks import solve_linear
from kinematics.solver.system import System

STEP = 0.15  # of the input, in radians or sizes
MOST_STEPS = 12  # each way
FEWEST_POSES = 5  # a structure also stays nearly closed for a step or so


def nearly_closed(hints: Hints, position: float, tolerance: float) -> Real | None:
    """Coordinates along the hinted motion, if its loops stay within `tolerance` of closing."""
    plan, system = hints.plan, System(hints.plan)
    starts = scattered(plan, plan.variables, hints.guess, 48)
    starts[plan.driver] = np.full(48, hints.guess.get(plan.driver, position))
    x = np.array([system.coordinates({n: v[row] for n, v in starts.items()}) for row in range(48)])
    x, gaps = closest(system, x, 40)
    if not len(x := x[gaps < tolerance]):
        return None
    poses = plan.poses()
    for name, values in zip(plan.variables, system.values(x).T, strict=True):
        poses.set_value(name, values)
    home = x[hints.misfit(poses).argmin()]
    found = [home]
    # Along the tangent, or a first step across a change point would land on the other branch.
    slopes = system.linearise(home[None])[1][0]
    tangent = np.append(1, -np.linalg.lstsq(slopes[:, 1:], slopes[:, 0], rcond=1e-3)[0])
    for step in (STEP, -STEP):
        here, stride = home, step * tangent / max(abs(tangent).max() / 2, 1)
        for _ in range(MOST_STEPS):
            (there,), (gap,) = closest(system, (here + stride)[None], 10)
            if not gap < tolerance:
                break
            here, stride = there, there - here
            found.append(there)
    x = np.array(found)
    # At a singular pose, a misfit is taken up by moving and says nothing of the dimensions.
    jacobian = system.linearise(x)[1][..., 1:]
    jacobian /= np.linalg.norm(jacobian, axis=1, keepdims=True) + 1e-12
    x = x[np.linalg.svd(jacobian, compute_uv=False)[:, -1] > 0.02]
    return x if len(x) >= FEWEST_POSES else None


@np.errstate(all="ignore")
def closest(system: System, x: Real, iterations: int) -> tuple[Real, Real]:
    """The poses of least squares at the same inputs, and how far each is from closing."""
    x = x.copy()
    for _ in range(iterations):
        residuals, jacobian = system.linearise(x)
        x[:, 1:] -= np.nan_to_num(solve_linear(jacobian[..., 1:], residuals)).clip(-0.4, 0.4)
    return x, abs(system.linearise(x)[0]).max(axis=1)


def beyond_moving(system: System, x: Real, residuals: Real) -> Real:
    """The part of the residuals at each pose that no small move of the unknowns takes away."""
    jacobian = system.linearise(x)[1][..., 1:]
    across = np.linalg.svd(jacobian)[0][..., jacobian.shape[-1] :]
    return np.asarray(np.einsum("pij,pi->pj", across, residuals).ravel())
