"""Three equations for each moving link, solved for every reaction and effort at once."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from kinematics.forces.actions import Action
from kinematics.forces.links import Links
from kinematics.forces.reactions import unknowns
from kinematics.model.plane import Numbers, Real, cross, only_where

SINGULAR = 1e7  # the largest entry of the inverse, where lengths count in the mechanism's size
NOISE = 1e-6  # a share in a self-stress that is no more than rounding
MOST_ENTRIES = 2_000_000  # of the matrices that are held at one time


class Equilibrium:
    """ΣFx = ΣFy = ΣM = 0 on each link, under the `known` actions.

    Each of `columns` is a set of actions, and has a value in each row of `values`: first the
    unknowns, then their squeezes. A redundant linkage can also carry self-stresses, of any size,
    and what takes part in one is not determined.
    """

    def __init__(self, links: Links, known: Sequence[Action]) -> None:
        self.links, self.known, self.unknowns = links, known, list(unknowns(links))
        self._squeezes = {k: one.squeeze for k, one in enumerate(self.unknowns) if one.squeeze}
        self.columns = [unknown.actions for unknown in self.unknowns]
        self.columns += [squeeze.actions for squeeze in self._squeezes.values()]
        self._rows = {link: 3 * k for k, link in enumerate(list(links.geometry.shapes)[1:])}
        self._size = links.model.plan.size
        arm = self._size * links.metre
        self._units = np.array([arm if column[0].force is None else 1 for column in self.columns])
        step = 1 + MOST_ENTRIES // len(self.columns) ** 2
        parts = [self._solve(slice(k, k + step)) for k in range(0, links.count or 1, step)]
        self.values, self._stresses, self.singular = map(np.concatenate, zip(*parts, strict=True))

    def total(self, part: Callable[[Action], Numbers]) -> Numbers:
        """A sum over the reactions and efforts, of which `part` gives None for any to leave out.

        It is NaN where it is not determined.
        """
        value, stress = np.zeros(self.links.count), np.zeros_like(self._stresses[:, 0])
        for k, column in enumerate(self.columns):
            for share in (share for share in map(part, column) if share is not None):
                value = value + share * self._units[k] * self.values[:, k]
                stress = stress + np.reshape(share, (-1, 1)) * self._stresses[:, k]
        return only_where(~(abs(stress) > NOISE).any(axis=1), value)

    def _balance(self, actions: Iterable[Action], rows: slice) -> Real:
        """What the actions add to each equation. Moments are about a point of the link."""
        links, count = self.links, len(range(self.links.count)[rows])
        sums = np.zeros((3 * len(self._rows), count))

        def some(values: Numbers) -> Numbers:
            return values[rows] if np.ndim(values) else values

        for action in actions:
            if (row := self._rows.get(action.link)) is None:
                continue
            if (force := some(action.force)) is not None:
                arm = action.at[rows] - links[action.link].base[rows]
                sums[row] += np.real(force)
                sums[row + 1] += np.imag(force)
                sums[row + 2] += cross(arm, force) / self._size
            if action.couple is not None:
                sums[row + 2] += some(action.couple) / (self._size * links.metre)
        return sums.T

    def _solve(self, rows: slice) -> tuple[Real, Real, Numbers]:
        whole = np.stack([self._balance(column, rows) for column in self.columns], axis=-1)
        whole, count = np.nan_to_num(whole * self._units, copy=False), len(self.unknowns)
        inverse, free = _inverted(whole[..., :count])
        values = np.zeros((len(whole), len(self.columns)))
        values[:, :count] = -(inverse @ self._balance(self.known, rows)[..., None])[..., 0]
        stresses = [np.concatenate([free, np.zeros_like(free[:, : len(self._squeezes)])], axis=1)]
        tangential = abs(values)
        for column, (k, (_, share, least)) in enumerate(self._squeezes.items(), count):
            mode = np.zeros_like(values)
            mode[:, :count], mode[:, column] = -(inverse @ whole[..., column, None])[..., 0], 1
            values += mode * ((share or 0) * tangential[:, k] + least)[:, None]
            is_open = (abs(free[:, k]) > NOISE).any(axis=1) & (share != 0) | (share is None)
            stresses.append((mode * np.reshape(is_open, (-1, 1)))[..., None])
        singular = ~(abs(inverse).max(axis=(1, 2), initial=0) < SINGULAR)
        return values, np.concatenate(stresses, axis=-1), singular


def _inverted(matrix: Real) -> tuple[Real, Real]:
    """A right inverse, which is NaN where there is none, and the null space."""
    _, equations, count = matrix.shape
    if count > equations:
        basis, triangle = np.linalg.qr(matrix.mT, mode="complete")
        inverse = basis[..., :equations] @ _inverted(triangle[:, :equations])[0].mT
        return inverse, basis[..., equations:]
    try:
        inverse = np.linalg.inv(matrix)
    except np.linalg.LinAlgError:
        is_regular = (np.linalg.slogdet(matrix).sign != 0)[:, None, None]
        inverse = np.linalg.inv(np.where(is_regular, matrix, np.eye(count)))
        inverse = np.where(is_regular, inverse, np.nan)
    return inverse, matrix[..., :0]
