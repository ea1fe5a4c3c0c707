"""Every assembly of a coupled block, by homotopy continuation in isotropic coordinates.

Each product of unknowns in the loops (e^{iθ}, s e^{iθ} or s) becomes a complex variable, and its
conjugate a second one. The loops are then linear and can be eliminated. What remains are bilinear
conditions, such as e^{iθ} e^{-iθ} = 1. With k variables left in each set there are at most C(2k, k)
solutions, and a path leads to every one of them from a start system of the same shape.
"""

from collections.abc import Generator
from itertools import combinations
from math import prod
from random import Random  # not NumPy's, which a link would have to download

import numpy as np

from kinematics.model.loops import Product
from kinematics.model.plan import Block, Plan
from kinematics.model.plane import Complex, Numbers
from kinematics.model.poses import Poses

MOST_LOOPS = 7  # 3,432 paths


def roots(plan: Plan, block: Block, pose: Poses) -> Generator[float, None, dict[str, Numbers]]:
    """Yields its progress, and returns estimates of the unknowns among which is every real root.

    `pose` is a batch of one, with the earlier blocks solved.
    """
    products, basis = _eliminate_loops(plan, block, pose)
    forms = np.array([basis.conj().T @ form @ basis for form in _conditions(products)])
    ends = np.ones((1, 1), complex)
    if basis.shape[1] > 1:
        attempts = []
        for seed in range(3):
            paths = _Paths(forms, Random(seed))
            yield from paths.follow(tolerance=1e-3 / 30**seed)
            attempts.append(paths.points[:, : basis.shape[1]])
            if paths.all_arrived():
                break
        ends = np.concatenate(attempts)
    values = ends @ basis.T
    factor = dict(zip(products, (values / values[:, :1]).T, strict=True))
    estimates = {}
    for angle, slide in products[1:]:
        if slide is not None:
            estimates[slide] = plan.size * (factor[angle, slide] / factor[angle, None]).real
        elif angle is not None:
            estimates[angle] = np.angle(factor[angle, None])
    return estimates


def _eliminate_loops(plan: Plan, block: Block, pose: Poses) -> tuple[list[Product], Complex]:
    """The products of unknowns, led by 1, and a basis of their values that satisfy the loops."""
    angles = [name for name in block.unknowns if name not in plan.slides]
    columns: dict[Product, Complex] = {
        (angle, None): np.zeros(len(block.loops), complex) for angle in (None, *angles)
    }
    for row, multipliers in enumerate(block.multipliers):
        for (angle, slide), known in multipliers.items():
            column = columns.setdefault((angle, slide), np.zeros(len(block.loops), complex))
            column[row] = np.ravel(pose.total(known))[0] / (1 if slide else plan.size)
    _, strengths, directions = np.linalg.svd(np.array(list(columns.values())).T)
    rank = min(int(np.count_nonzero(strengths > 1e-8)), len(columns) - 1)
    return list(columns), directions[rank:].conj().T


def _conditions(products: list[Product]) -> list[Complex]:
    """Hermitian forms that vanish when each e^{iθ} has length 1 and each slide is real."""
    unit = np.eye(len(products), dtype=complex)
    forms: list[Complex] = []
    lengths: dict[str, Complex] = {}
    for index, (angle, slide) in enumerate(products[1:], 1):
        if slide is None:
            forms.append(np.diag(unit[index] - unit[0]))
            continue
        length = np.outer(unit[products.index((angle, None))], unit[index])
        forms.append(1j * (length - length.T))
        if slide in lengths:  # a typed slide may stand in several products
            forms.append(length + length.T - lengths[slide])
        lengths[slide] = length + length.T
    return forms


class _Paths:
    """All paths at once. Both sets of variables are projective, so no path leaves for infinity."""

    def __init__(self, forms: Complex, random: Random) -> None:
        def draw(*shape: int) -> Complex:
            turns = np.reshape([random.random() for _ in range(prod(shape))], shape)
            return np.asarray(np.exp(2j * np.pi * turns) / np.sqrt(shape[-1]))

        self.width = width = forms.shape[1]
        count = 2 * (width - 1)
        # Random mixtures make a redundant set of conditions square, and keep all of its roots.
        target = np.tensordot(draw(count, len(forms)), forms, 1)
        left, right, patches = draw(count, width), draw(count, width), draw(2, width)
        start = right[:, :, None] * left[:, None, :]
        both = np.concatenate([start, target - start])
        self.by_first = both.transpose(2, 0, 1).reshape(width, -1)
        self.by_second = both.transpose(1, 0, 2).reshape(width, -1)
        chosen = np.array(list(combinations(range(count), width - 1)))
        sides = []
        # Read backwards, the combinations are their own complements.
        for factors, rows, patch in ((left, chosen, patches[0]), (right, chosen[::-1], patches[1])):
            border = np.broadcast_to(patch, (len(rows), 1, width))
            sides.append(np.linalg.inv(np.concatenate([factors[rows], border], axis=1))[..., -1])
        self.points = self._normalised(np.concatenate(sides, axis=1))
        self.times = np.zeros(len(chosen))

    def _normalised(self, points: Complex) -> Complex:
        halves = points.reshape(len(points), 2, -1)
        return np.asarray(halves / np.linalg.norm(halves, axis=2, keepdims=True)).reshape(
            points.shape
        )

    def _solve(self, points: Complex, times: Numbers) -> tuple[Complex, Complex]:
        """Newton's correction at these times, and the velocity along the path."""
        width, count = self.width, 2 * (self.width - 1)
        first, second = points[:, :width], points[:, width:]
        shape, t = (len(points), 2, count, width), times[:, None, None]
        of_second = (first @ self.by_first).reshape(shape)
        of_first = (second @ self.by_second).reshape(shape)
        jacobian = np.zeros((len(points), 2 * width, 2 * width), complex)
        jacobian[:, :count, :width] = of_first[:, 0] + t * of_first[:, 1]
        jacobian[:, :count, width:] = of_second[:, 0] + t * of_second[:, 1]
        jacobian[:, -2, :width], jacobian[:, -1, width:] = first.conj(), second.conj()
        sides = np.zeros((len(points), 2 * width, 2), complex)
        sides[:, :count, :1] = jacobian[:, :count, :width] @ first[..., None]
        sides[:, :count, 1:] = of_first[:, 1] @ first[..., None]
        solved: Numbers
        try:
            solved = np.linalg.solve(jacobian, -sides)
        except np.linalg.LinAlgError:
            solved = np.linalg.pinv(jacobian) @ -sides
        return solved[..., 0], solved[..., 1]

    def follow(self, tolerance: float) -> Generator[float, None, None]:
        steps = np.full(len(self.times), 0.02)
        velocities = self._solve(self.points, self.times)[1]
        live = np.arange(len(self.times))
        while len(live):
            points, times, velocity = self.points[live], self.times[live], velocities[live]
            step = np.minimum(steps[live], 1 - times)
            middle = self._solve(points + step[:, None] / 2 * velocity, times + step / 2)[1]
            late = self._solve(points + step[:, None] * 0.75 * middle, times + step * 0.75)[1]
            aim = points + step[:, None] * (2 * velocity + 3 * middle + 4 * late) / 9  # Ralston
            first = self._solve(aim, times + step)[0]
            aim = self._normalised(aim + first)
            second, velocity = self._solve(aim, times + step)
            error, rest = abs(first).max(axis=1), abs(second).max(axis=1)
            good = (error < tolerance) & (rest < 0.05 * error + 1e-11)
            moved = live[good]
            self.points[moved], velocities[moved] = (aim + second)[good], velocity[good]
            self.times[moved] = (times + step)[good]
            growth = np.clip(0.7 * (tolerance / (error + 1e-16)) ** 0.25, 0.5, 2.5)
            steps[live] = np.minimum(step * np.where(good, growth, 0.4), 0.2)
            live = live[(self.times[live] < 1 - 1e-9) & (steps[live] > 1e-11)]
            yield float(self.times.mean() ** 4)

    def all_arrived(self) -> bool:
        """No path stalled on its way, and no two ended on one simple root."""
        arrived = self.points[self.times == 1, : self.width]
        overlap = abs(arrived.conj() @ arrived.T) > 1 - 1e-12
        others = self.points[self.times == 1, self.width :]
        overlap &= abs(others.conj() @ others.T) > 1 - 1e-12
        return bool((self.times > 0.999).all() and overlap.sum() == len(arrived))
