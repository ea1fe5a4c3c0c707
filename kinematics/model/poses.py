"""A batch of poses, and the value of any sum of terms in them."""

from collections.abc import Iterable, Sequence
from math import comb

import numpy as np

from kinematics.model.loops import Loop, Term
from kinematics.model.plane import Numbers, Real, phasor


class Poses:
    """Each variable's factor in a term (e^{iθ} or s), with its derivatives by the input.

    A derivative that is not yet known counts as zero. So the derivative of a loop is, at each
    stage, just the right-hand side of the equations for the rates that are missing.
    """

    def __init__(self, slides: frozenset[str]) -> None:
        self.slides = slides
        self.factors: dict[str, list[Numbers]] = {}
        self.g: dict[str, Numbers] = {}
        self.h: dict[str, Numbers] = {}

    def __len__(self) -> int:
        return len(next(iter(self.factors.values()))[0])

    def place(self, variable: str, factor: Numbers) -> None:
        self.factors[variable] = [factor]

    def set_value(self, variable: str, value: Numbers) -> None:
        self.place(variable, value if variable in self.slides else phasor(value))

    def set_g(self, variable: str, g: Numbers) -> None:
        self.g[variable] = g
        factors = self.factors[variable]
        if variable in self.slides:
            factors[1:] = [g]
        else:
            spin = 1j * g
            turning = spin * factors[0]
            factors[1:] = [turning, spin * turning]

    def set_h(self, variable: str, h: Numbers) -> None:
        self.h[variable] = h
        factors = self.factors[variable]
        if variable in self.slides:
            factors.append(h)
        else:
            factors[2] = factors[2] + 1j * h * factors[0]

    def value(self, variable: str) -> Numbers:
        factor = self.factors[variable][0]
        return factor if variable in self.slides else np.angle(factor)

    def select(self, rows: Numbers) -> "Poses":
        """The positions of some of the batch."""
        chosen = Poses(self.slides)
        chosen.factors = {name: [factors[0][rows]] for name, factors in self.factors.items()}
        return chosen

    def total(self, terms: Iterable[Term], order: int = 0) -> Numbers:
        """A sum of terms, or its first or second derivative by the input."""
        total: Numbers = None
        for term in terms:
            factor = self._factor(term, order)
            if factor is not None:
                part = term.coefficient * factor
                total = part if total is None else total + part
        return 0j if total is None else total

    def _factor(self, term: Term, order: int) -> Numbers:
        if term.angle is not None and term.slide is not None:
            turn, slide = self.factors[term.angle], self.factors[term.slide]
            return sum(
                comb(order, k) * slide[k] * turn[order - k]
                for k in range(min(order + 1, len(slide)))
                if order - k < len(turn)
            )
        variable = term.angle if term.slide is None else term.slide
        factors = (1.0,) if variable is None else self.factors[variable]
        return factors[order] if order < len(factors) else None

    def column(self, loop: Loop, variable: str) -> Numbers:
        """The partial derivative of a loop."""
        if variable in self.slides:
            return self.total(Term(t.coefficient, t.angle) for t in loop.sum if t.slide == variable)
        return self.total(
            Term(1j * t.coefficient, t.angle, t.slide) for t in loop.sum if t.angle == variable
        )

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
                    columns[:, index, row] = self.column(loop, variable)
        return columns.view(float).swapaxes(1, 2)
