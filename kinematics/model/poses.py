"""A batch of poses, and the value of any sum of terms in them."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from kinematics.model.loops import Loop, Term
from kinematics.model.parts import parts_known
from kinematics.model.plane import Numbers, Real, phasor


class Poses:
    """Each variable's factor in a term (e^{iθ} or s), and its rates by the input: g, then h.

    A rate that is not yet known counts as zero. So the derivative of a loop is, at each stage,
    just the right-hand side of the equations for the rates that are missing.
    """

    def __init__(self, slides: frozenset[str]) -> None:
        self.slides = slides
        self.factors: dict[str, Numbers] = {}
        self.rates: dict[str | None, dict[int, Numbers]] = {None: {}}  # by their order
        self._derivatives: dict[tuple[object, ...], Numbers] = {}

    def at(self, pose: Mapping[str, float]) -> "Poses":
        """Places one pose in plain numbers, which are quicker than arrays of one."""
        for name, value in pose.items():
            self.place(name, value if name in self.slides else np.exp(1j * value))
        return self

    def __len__(self) -> int:
        return len(next(iter(self.factors.values())))

    def place(self, variable: str, factor: Numbers) -> None:
        if variable in self.factors:
            self._derivatives.clear()
        self.factors[variable], self.rates[variable] = factor, {}

    def set_value(self, variable: str, value: Numbers) -> None:
        self.place(variable, value if variable in self.slides else phasor(value))

    def value(self, variable: str) -> Numbers:
        factor = self.factors[variable]
        return factor if variable in self.slides else np.angle(factor)

    def select(self, rows: Numbers) -> "Poses":
        """The positions of some of the batch."""
        chosen = Poses(self.slides)
        for name, factor in self.factors.items():
            chosen.place(name, factor[rows])
        return chosen

    def total(self, terms: Iterable[Term], order: int = 0) -> Numbers:
        """A sum of terms, or its first or second derivative by the input."""
        total: Numbers = None
        for term in terms:
            factor = self._derivative(term, order) if order else self._product(term)
            if factor is not None:
                vector = term.coefficient * factor
                total = vector if total is None else total + vector
        return 0j if total is None else total

    def _product(self, term: Term) -> Numbers:
        """s e^{iθ}."""
        turn = 1.0 if term.angle is None else self.factors[term.angle]
        if term.slide is None:
            return turn
        return self.factors[term.slide] if term.angle is None else self.factors[term.slide] * turn

    def _derivative(self, term: Term, order: int) -> Numbers:
        """Of s e^{iθ}: the sum of the parts whose rates are known, or None if there are none."""
        angle, slide = term.angle, term.slide
        spins, slips = self.rates[angle], self.rates[slide]
        if not (spins or slips):
            return None
        known = (1, 1 in spins, 1 in slips) if order == 1 else (2, len(spins), len(slips))
        if (total := self._derivatives.get(key := (angle, slide, known))) is None:
            for part in parts_known(*known):
                size = part.size(spins.__getitem__, slips.__getitem__, part.turn)
                size = size if part.slip or slide is None else size * self.factors[slide]
                total = size if total is None else total + size
            if total is not None and angle is not None:
                total = total * self.factors[angle]
            self._derivatives[key] = total
        return total

    def residuals(self, loops: Sequence[Loop], order: int = 0) -> Real:
        """The real and the imaginary part of each loop, in a row for each pose."""
        sums = np.empty((len(self), len(loops)), complex)
        for index, loop in enumerate(loops):
            sums[:, index] = self.total(loop.sum, order)
        return sums.view(float)

    def jacobian(self, loops: Sequence[Loop], variables: Sequence[str]) -> Real:
        """For each pose, the derivatives of `residuals` by the variables."""
        columns = np.zeros((len(self), len(variables), len(loops)), complex)
        for row, loop in enumerate(loops):
            for index, variable in enumerate(variables):
                if variable in loop.variables:
                    columns[:, index, row] = self.total(loop.partials[variable])
        return columns.view(float).swapaxes(1, 2)
