"""One pose, solved as a student solves it: from numbers that may be wrong, or short of a term."""

import cmath
import math
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np

from kinematics.mechanism import Mechanism, model_of
from kinematics.model.loops import Loop, Term
from kinematics.model.notation import ORDERS, QUANTITIES, Quantity
from kinematics.model.parts import Kind, Part
from kinematics.model.plan import Block, Plan
from kinematics.model.plane import Real
from kinematics.model.relations import Relation

# For a variable and one of its quantities.
Known: TypeAlias = Mapping[tuple[str, Quantity], float]
# Gives a variable (order 0), or one of its derivatives.
Derivatives: TypeAlias = Callable[[str, int], float]

# Each quantity after those from which it is found, so that its place is its order.
CHAINS: dict[Quantity, tuple[Quantity, ...]] = {
    "position": ("position",),
    "velocity": ("position", "velocity"),
    "acceleration": ("position", "velocity", "acceleration"),
    "g": ("position", "g"),
    "h": ("position", "g", "h"),
}
NEWTON_STEPS = 30


class Omission(NamedTuple):
    """One kind of part, taken `factor` times where it should be taken once."""

    kind: Kind
    factor: float
    variable: str | None  # only in the terms that hold it
    within: frozenset[Loop | None]  # None stands for the sums that give points

    def weight(self, term: Term, part: Part, loop: Loop | None) -> float:
        is_hit = part.kind == self.kind and self.variable in (None, *term.variables)
        return self.factor if is_hit and loop in self.within else 1.0


class Attempt:
    """It takes what is `known` as it is, and solves the loops for the rest, near to `start`."""

    def __init__(
        self, mechanism: Mechanism, known: Known, start: Known, omission: Omission | None = None
    ) -> None:
        self.mechanism, self.plan = mechanism, model_of(mechanism).plan
        self.known, self._omission = known, omission
        self._values = {**start, **known}
        self._solved: set[Quantity] = set()

    def value(self, name: str, quantity: Quantity) -> float:
        """Of a link, a slider or a typed variable."""
        return self._of(name, ORDERS[quantity], self._solution(quantity))

    def vector(
        self, terms: Iterable[Term], quantity: Quantity, kind: Kind | None = None
    ) -> complex:
        """Of a sum of terms, or only of one kind of their parts."""
        order, solution = ORDERS[quantity], self._solution(quantity)
        return sum((self._term(term, order, solution, None, kind) for term in terms), 0j)

    def jacobian(self, block: Block) -> Real:
        self._solution("position")
        return self._jacobian(block, block.unknowns)

    def _solution(self, quantity: Quantity) -> Derivatives:
        for stage in CHAINS[quantity]:
            if stage not in self._solved:
                self._solved.add(stage)
                for block in self.plan.blocks:
                    self._solve(block, stage)
        return self._reader(quantity)

    def _reader(self, quantity: Quantity) -> Derivatives:
        """What follows by a relation is found from it, unless it is known."""

        def read(name: str, order: int) -> float:
            key = (name, CHAINS[quantity][order])
            if key in self._values:
                return self._values[key]
            return float(self.plan.followers[name].value(lambda other: read(other, order), order))

        return read

    def _solve(self, block: Block, quantity: Quantity) -> None:
        """Newton's method, by least squares where some unknowns are given. Rates take one step."""
        free = [name for name in block.unknowns if (name, quantity) not in self.known]
        order, scales = ORDERS[quantity], [self.plan.scale(name) for name in free]
        for _ in range((1 if order else NEWTON_STEPS) if free else 0):
            gaps = self._residuals(block, order, self._reader(quantity))
            jacobian = self._jacobian(block, free) * scales
            steps = np.full(len(free), math.nan)
            if np.isfinite(gaps).all() and np.isfinite(jacobian).all():
                steps = np.linalg.lstsq(jacobian, gaps)[0]
            steps = steps if order else np.clip(steps, -0.4, 0.4)
            for name, step in zip(free, (steps * scales).tolist(), strict=True):
                self._values[name, quantity] -= step
            if not abs(steps).max() > 1e-10:
                return

    def _jacobian(self, block: Block, unknowns: Iterable[str]) -> Real:
        """Each column is the loops' velocity when one unknown moves at unit rate."""

        pose = self._reader("position")

        def moving(unknown: str, name: str, order: int) -> float:
            return self.plan.relation(name).multiples.get(unknown, 0) if order else pose(name, 0)

        return np.array([self._residuals(block, 1, partial(moving, name)) for name in unknowns]).T

    def _residuals(self, block: Block, order: int, derivatives: Derivatives) -> Real:
        sums = [
            sum(self._term(term, order, derivatives, loop) for term in loop.sum)
            for loop in block.loops
        ]
        return np.array(sums, complex).view(float)

    def _term(
        self,
        term: Term,
        order: int,
        derivatives: Derivatives,
        loop: Loop | None,
        kind: Kind | None = None,
    ) -> complex:
        def turn(rank: int) -> float:
            return self._of(term.angle, rank, derivatives) if term.angle else 0.0

        def slide(rank: int) -> float:
            return self._of(term.slide, rank, derivatives) if term.slide else 1.0

        def size(part: Part) -> complex:
            weight = self._omission.weight(term, part, loop) if self._omission else 1
            length = 1.0 if part.slip else slide(0)
            return complex(part.size(turn, slide, weight * part.turn * length))

        parts = (part for part in term.parts(order) if kind in (None, part.kind))
        length = sum(map(size, parts)) if order else slide(0)
        return term.coefficient * length * cmath.rect(1, turn(0))

    def _of(self, name: str, order: int, derivatives: Derivatives) -> float:
        return float(turning(self.plan, name).value(lambda v: derivatives(v, order), order))


def turning(plan: Plan, name: str) -> Relation:
    """Links that turn as one share a variable. It may itself follow others, as a gear does."""
    return plan.turnings.get(name) or Relation({name: 1.0})


def solved(mechanism: Mechanism) -> Attempt:
    """The right one. It takes the solver's rates, which hold at singular positions too."""
    motion, plan = mechanism.solve(), model_of(mechanism).plan
    variables = (*plan.inputs, *plan.variables[1:])
    known = {(name, q): float(getattr(motion[name], q)) for name in variables for q in QUANTITIES}
    return Attempt(mechanism, known, known)
