"""Poses for any coefficients, and their derivatives by the dimensions, from the loop Jacobian.

The loops F(x, p) = 0 hold while a dimension p changes, so J dx/dp = −∂F/∂p. Where a loop cannot
close, the pose is its nearest miss, and the gap that is left tells a fit which way to go.
Lengths are in sizes of the mechanism. A row of `x` is a pose: the plan's variables, input first.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from kinematics.model.loops import Loop, Term
from kinematics.model.plan import Block
from kinematics.model.plane import Complex, Mask, Numbers, Real, phasor
from kinematics.model.poses import Poses
from kinematics.solver import blocks
from kinematics.solver.sums import Sums, Window


def settle(
    sums: Sums, coefficients: Complex, near: Real, closures: Sequence[Numbers]
) -> "Linearised":
    """The poses at the inputs of `near`, with the sign of each block's det J as given."""
    x, poses = near.copy(), Poses(sums.plan.slides)
    poses.set_value(sums.plan.driver, x[:, 0])
    for block, window, sign in zip(sums.plan.blocks, sums.windows, closures, strict=True):
        if block.has_closed_form:
            (indices,) = np.nonzero(sums.weights[:, window[0].start // 2])
            terms = (Term(coefficients[k], *sums.terms[k][1:3]) for k in indices)
            blocks.close(Block((Loop(tuple(terms)),), block.unknowns), poses, sign)
            x[:, window[1]] = np.transpose([poses.value(name) for name in block.unknowns])
        else:
            _follow(sums, coefficients, x, window, sign)
        for name, values in zip(block.unknowns, x[:, window[1]].T, strict=True):
            poses.set_value(name, values)
    return Linearised(sums, coefficients, x)


def _follow(sums: Sums, coefficients: Complex, x: Real, window: Window, sign: Numbers) -> None:
    """Solves a coupled block in place. A pose that strays starts again from its neighbour."""
    found = _newton(sums, coefficients, x, window)
    is_closed = found.gap(window) < blocks.CLOSED
    is_kept = is_closed & (blocks.determinant(found.jacobian[:, *window]) * sign > 0)
    if (strays := is_closed & ~is_kept).any() and is_kept.any():
        neighbours = abs(x[strays, :1] - x[is_kept, 0]).argmin(axis=1)
        x[strays, window[1]] = x[is_kept][neighbours, window[1]]
        _newton(sums, coefficients, x, window)


def _newton(sums: Sums, coefficients: Complex, x: Real, window: Window) -> "Linearised":
    for _ in range(12):
        found = Linearised(sums, coefficients, x)
        steps = (found.inverse(window) @ found.values[:, window[0], None])[..., 0]
        x[:, window[1]] -= steps
        if not abs(steps).max() > 1e-8:
            break
    return found


class Linearised:
    """The sums at a batch of poses, with their Jacobian by the variables."""

    def __init__(self, sums: Sums, coefficients: Complex, x: Real) -> None:
        self.sums, self.coefficients, self.x = sums, coefficients, x
        self._directions = phasor(x @ sums.turning)
        self._lengths = x @ sums.sliding + sums.rigid
        self._lines = coefficients * self._directions
        self.values = sums.total(self._lines * self._lengths)

    @property
    def subject(self) -> Complex:
        return self.values.view(complex)[:, -1]

    @cached_property
    def jacobian(self) -> Real:
        return self.sums.jacobian(self._lines * self._lengths, self._lines)

    def select(self, rows: Mask) -> "Linearised":
        return Linearised(self.sums, self.coefficients, self.x[rows])

    def gap(self, window: Window) -> Real:
        """How far a block is from closing."""
        return np.asarray(np.sqrt((self.values[:, window[0]] ** 2).sum(axis=1)))

    def inverse(self, window: Window) -> Real:
        """A block's J⁻¹. It is damped by the gap, because a nearest miss is singular."""
        transposed = self.jacobian[:, *window].swapaxes(1, 2)
        damping = (self.gap(window) + 1e-14)[:, None, None] * np.eye(transposed.shape[1])
        normal = transposed @ transposed.swapaxes(1, 2) + damping
        return np.asarray(np.linalg.solve(normal, transposed), float)

    def derivatives(self, slopes: Complex) -> tuple[Real, Real]:
        """Of the variables, then of the sums: by each parameter, and last by the input."""
        columns = self.jacobian.swapaxes(1, 2)
        direct = self.sums.total((self._directions * self._lengths)[:, None] * slopes)
        changes = np.concatenate([direct, columns[:, :1]], axis=1)
        rates = np.zeros((*changes.shape[:2], self.x.shape[1]))
        rates[:, -1, 0] = 1
        for window in self.sums.windows:
            rows, unknowns = window
            rates[..., unknowns] = -changes[..., rows] @ self.inverse(window).swapaxes(1, 2)
            changes += rates[..., unknowns] @ columns[:, unknowns]
        return rates, changes

    def clearance(self, window: Window) -> Real:
        """(det J)² with columns of unit length: for two links, sin² of the transmission angle."""
        normal = self._normal(window)
        return np.asarray(np.linalg.det(normal) / normal.diagonal(0, 1, 2).prod(axis=1))

    def _normal(self, window: Window) -> Real:
        block = self.jacobian[:, *window]
        return block.swapaxes(1, 2) @ block + 1e-14 * np.eye(block.shape[2])

    def clearance_derivatives(self, window: Window, slopes: Complex) -> Real:
        """By Jacobi's formula, d det N = det N · tr(N⁻¹ dN), with N = JᵀJ."""
        sums, rates = self.sums, self.derivatives(slopes)[0]
        slopes = np.concatenate([slopes, 0 * slopes[:1]])
        lines = self._directions[:, None] * slopes + self._lines[:, None] * (rates @ sums.spin)
        vectors = lines * self._lengths[:, None] + self._lines[:, None] * (rates @ sums.sliding)
        normal = self._normal(window)
        scaling = np.eye(normal.shape[1]) / normal.diagonal(0, 1, 2)[:, None]
        weights = np.linalg.inv(normal) - scaling
        gradient = 2 * self.clearance(window)[:, None, None] * (self.jacobian[:, *window] @ weights)
        changes = sums.jacobian(vectors, lines)[..., *window]
        return np.asarray((changes * gradient[:, None]).sum(axis=(2, 3)))
