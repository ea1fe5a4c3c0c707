"""Each result of the force analysis over the stretch on show, with its peak."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from kinematics import Motion, analysis
from kinematics.forces.listing import Result, results
from kinematics.mechanism import branch_of
from kinematics.model.notation import WHOLE
from kinematics.model.plane import TURN, Numbers, Real
from kinematics.reading.symbols import named

from ...figures.force_values import ShownForces, Units
from ...figures.panes import FORCE_UNIT, STATIC
from ...shell.palette import INK
from ...shell.store import Store
from .settings import BEARING

STEPS = 360  # in each turn, of the first few
MOST_TURNS = 6
FINE_STEPS = 32  # between the neighbours of the greatest of those


class Peak(NamedTuple):
    value: float
    input: float


class Survey:
    def __init__(self, store: Store) -> None:
        self.store, self.units, self.display = store, Units(store[FORCE_UNIT]), store.display
        self.inputs = _inputs(store)
        self.over = self.at(store.mechanism.solve(self.inputs))
        self.results = [result for result in results(self.over.found) if not result.is_return]
        self._values: dict[str, Numbers] = {}

    def at(self, motion: Motion) -> ShownForces:
        return ShownForces(self.store.mechanism, motion, self.store[STATIC], self.units)

    def __getitem__(self, key: str) -> Result:
        return next(result for result in self.results if result.key == key)

    def values(self, result: Result) -> Numbers:
        if result.key not in self._values:
            self._values[result.key] = read(result, self.over)
        return self._values[result.key]

    @property
    def efforts(self) -> list[Result]:
        return [result for result in self.results if result.key.endswith(".effort")]

    @property
    def joints(self) -> list[Result]:
        return [result for result in self.results if result.is_vector and result.owner != WHOLE]

    @property
    def bearings(self) -> list[Result]:
        """What the polar plot can show."""
        return [result for result in self.results if result.is_vector]

    @property
    def bearing(self) -> Result:
        return next((b for b in self.bearings if b.key == self.store[BEARING]), self.bearings[0])

    def colour(self, result: Result) -> str:
        """That of the link on which it acts."""
        owner = result.owner.partition(" ")[2]
        return INK if result.owner == WHOLE else self.display.colour(owner)

    @cached_property
    def peaks(self) -> dict[str, Peak]:
        """The value of the greatest size, which for a vector is that size."""
        inputs, last = self.inputs, len(self.inputs) - 1
        rows = {_greatest(self.values(result)) for result in self.results}
        ends = [(inputs[max(row - 1, 0)], inputs[min(row + 1, last)]) for row in rows]
        fine = np.concatenate([np.linspace(*pair, FINE_STEPS + 1)[1:-1] for pair in ends])
        closer, inputs, found = self.at(self.store.mechanism.solve(fine)), np.r_[inputs, fine], {}
        for result in self.results:
            values = np.r_[self.values(result), read(result, closer)]
            row = _greatest(values)
            value = abs(values[row]) if result.is_vector else values[row]
            found[result.key] = Peak(float(value), float(inputs[row]))
        return found


def words(result: Result) -> str:
    """With its joint as a symbol: force at A₀."""
    what, at, joint = result.words.partition(" at ")
    return what + at + (joint and named(joint).text)


def read(result: Result, shown: ShownForces) -> Numbers:
    return shown.cleaned(result.read(shown.found), result.quantity)


def _greatest(values: Numbers) -> int:
    """The first row that is, but for rounding error."""
    sizes = np.where(np.isnan(abs(values)), -1, abs(values))
    return int(np.argmax(sizes >= sizes.max() * (1 - 1e-12)))


def _inputs(store: Store) -> Real:
    """Singular positions are among them, so that no asymptote passes for a peak."""
    (low, high), lap = store.stretch, branch_of(store.mechanism).period
    turns = min(max(round((high - low) / TURN), 1), MOST_TURNS) if store.display.plan.turns else 1
    singular = np.array(analysis.singular_positions(store.mechanism))
    if lap:
        singular = np.add.outer(singular % lap, np.arange(low // lap * lap, high, lap)).ravel()
    even = np.linspace(low, high, STEPS * turns + 1)
    return np.union1d(even, singular[(singular > low) & (singular < high)])
