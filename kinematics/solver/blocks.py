"""One block at many positions: its closed form or Newton's method, and then its rates."""

import numpy as np

from kinematics.model.plan import Block, Plan
from kinematics.model.plane import Mask, Numbers, Real, cross, dot, phasor, varies
from kinematics.model.poses import Poses

# Residuals, as fractions of the mechanism's size.
CONVERGED = 2e-15
CLOSED = 1e-9


def close(block: Block, poses: Poses, closure: Numbers) -> None:
    """Solves a two-unknown block. `closure` is the sign of its det J.

    Where the loop cannot close, the result is the nearest miss: `closes` tells them apart.
    """
    (first, second), (multipliers,) = block.unknowns, block.multipliers

    def times(angle: str | None = None, slide: str | None = None) -> Numbers:
        return poses.total(multipliers.get((angle, slide), ()))

    if first in poses.slides:
        factors = _two_slides(times(), times(slide=first), times(slide=second))
    elif second in poses.slides:
        lines = times(slide=second), times(first, second)
        factors = _angle_and_slide(times(), times(first), *lines, closure)
    else:
        factors = _two_angles(times(), times(first), times(second), closure)
    for unknown, factor in zip(block.unknowns, factors, strict=True):
        poses.place(unknown, factor if varies(factor) else np.full(len(poses), factor))


def _two_angles(
    known: Numbers, near: Numbers, far: Numbers, closure: Numbers
) -> tuple[Numbers, Numbers]:
    """known + near e^{iθ} + far e^{iφ} = 0: two circles meet."""
    if not (varies(near) or varies(far)) and abs(near) > abs(far):
        return _two_angles(known, far, near, -closure)[::-1]  # the short side loses fewer digits
    inverse_square = np.reciprocal(known.real**2 + known.imag**2)
    reach = abs(near) ** 2 * inverse_square
    along = 0.5 + (abs(near) ** 2 - abs(far) ** 2) / 2 * inverse_square
    across = np.sqrt(np.maximum(reach - along * along, 0))
    elbow = known * (1j * closure * across - along)
    return elbow * np.reciprocal(near), (known + elbow) * -np.reciprocal(far)


def _angle_and_slide(
    known: Numbers, arm: Numbers, fixed_line: Numbers, turning_line: Numbers, closure: Numbers
) -> tuple[Numbers, Numbers]:
    """(known + s fixed_line) + (arm + s turning_line) e^{iθ} = 0: both have the same length."""
    a = abs(fixed_line) ** 2 - abs(turning_line) ** 2
    b = dot(fixed_line, known) - dot(turning_line, arm)
    c = abs(known) ** 2 - abs(arm) ** 2
    root = closure * np.sqrt(np.maximum(b * b - a * c, 0))
    # Of the root's two forms, take the one that does not cancel.
    slide = np.where((b * root > 0) & (root != 0), np.divide(-c, b + root), np.divide(root - b, a))
    turn = -(known + slide * fixed_line) / (arm + slide * turning_line)
    return turn / abs(turn), slide


def _two_slides(known: Numbers, first: Numbers, second: Numbers) -> tuple[Numbers, Numbers]:
    """known + s first + t second = 0: two lines meet."""
    inverse = np.reciprocal(cross(first, second))
    return cross(second, known) * inverse, cross(known, first) * inverse


def newton(plan: Plan, block: Block, poses: Poses, iterations: int = 12) -> None:
    """Improves the block's unknowns in place. `closes` tells where that has worked."""
    for _ in range(iterations):
        residuals = poses.residuals(block.loops)
        is_open = abs(residuals).max(axis=1) > CONVERGED * _size(plan, block, poses)
        if not is_open.any():
            return
        steps = solve_linear(poses.jacobian(block.loops, block.unknowns), residuals)
        steps[~is_open] = 0
        for unknown, step in zip(block.unknowns, steps.T, strict=True):
            factor = poses.factors[unknown]
            poses.place(
                unknown, factor - step if unknown in plan.slides else factor * phasor(-step)
            )


def closes(plan: Plan, block: Block, poses: Poses, tolerance: float = CLOSED) -> Mask:
    gaps = abs(poses.residuals(block.loops)).max(axis=1)
    return np.asarray(gaps <= tolerance * _size(plan, block, poses))


def _size(plan: Plan, block: Block, poses: Poses) -> Numbers:
    slides = {name for loop in block.loops for name in loop.variables & plan.slides}
    return plan.size + sum(abs(poses.factors[name]) for name in slides)


def solve_linear(matrices: Real, sides: Real) -> Real:
    """A batch of linear systems, by least squares where they are redundant."""
    columns = sides[..., None]
    if matrices.shape[-2] > matrices.shape[-1]:
        transposed = matrices.swapaxes(-1, -2)
        matrices, columns = transposed @ matrices, transposed @ columns
    try:
        return np.asarray(np.linalg.solve(matrices, columns)[..., 0], float)
    except np.linalg.LinAlgError:  # one singular system must not stop the batch
        regular = np.linalg.det(matrices) != 0
        solutions = np.full(columns.shape, np.nan)
        solutions[regular] = np.linalg.solve(matrices[regular], columns[regular])
        return solutions[..., 0]


def determinant(matrices: Real) -> Numbers:
    """det J, or for a redundant block the size that it would have."""
    if matrices.shape[-2] == matrices.shape[-1]:
        return np.linalg.det(matrices)
    return np.sqrt(abs(np.linalg.det(matrices.swapaxes(-1, -2) @ matrices)))


def closed_determinant(block: Block, poses: Poses) -> Numbers:
    """det J of a two-unknown block."""
    return cross(*(poses.total(block.loops[0].partials[name]) for name in block.unknowns))


def differentiate(block: Block, poses: Poses) -> Numbers:
    """Finds g and then h of the block's unknowns, with one Jacobian. Returns its determinant."""
    if not block.has_closed_form:
        jacobian = poses.jacobian(block.loops, block.unknowns)
        for order in (1, 2):
            rates = solve_linear(jacobian, -poses.residuals(block.loops, order))
            for unknown, rate in zip(block.unknowns, rates.T, strict=True):
                poses.rates[unknown][order] = rate
        return determinant(jacobian)
    (loop,), (first, second) = block.loops, block.unknowns
    one, other = poses.total(loop.partials[first]), poses.total(loop.partials[second])
    det = cross(one, other)
    inverse = np.reciprocal(det)
    for order in (1, 2):  # Cramer's rule
        rest = poses.total(loop.sum, order).conjugate()
        poses.rates[first][order] = (rest * other).imag * -inverse
        poses.rates[second][order] = (rest * one).imag * inverse
    return det
