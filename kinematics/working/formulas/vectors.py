"""Vectors in symbols, and the little algebra that every method does with their sums."""

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import partial
from itertools import combinations
from typing import NamedTuple, TypeAlias, cast

from kinematics.model.parts import Kind, parts_of
from kinematics.working.formulas.expression import (
    DEGREE,
    ONE,
    ZERO,
    Expr,
    Variable,
    is_negative,
    plus_first,
    remembered,
    total,
)
from kinematics.working.formulas.functions import atan2, cis, cos, quarter_turns, sin

RIGHT_ANGLE = 90 * DEGREE
# A variable's first or second derivative, by time or by the input.
Rate: TypeAlias = Callable[[Variable, int], Expr]


class Vector(NamedTuple):
    """`size` · `slide` · e^{i(`turn` + `phase`)}, in which only `slide` and `turn` vary."""

    size: Expr
    phase: Expr = ZERO
    turn: Variable | None = None
    slide: Variable | None = None

    @property
    def length(self) -> Expr:
        return self.size if self.slide is None else self.size * self.slide

    @property
    def angle(self) -> Expr:
        return self.phase if self.turn is None else self.turn + self.phase

    @property
    def is_negative(self) -> bool:
        return is_negative(self.size)

    def holds(self, *variables: Variable) -> bool:
        return self.turn in variables or self.slide in variables

    def __neg__(self) -> "Vector":
        return self._replace(size=-self.size)

    @remembered
    def scaled(self, factor: Expr) -> "Vector":
        return self._replace(size=self.size * factor)

    @remembered
    def turned(self, angle: Expr) -> "Vector":
        return self._replace(phase=self.phase + angle)

    def only_in(self, unknowns: Collection[Variable]) -> "Vector":
        """With every other variable counted among the constants."""
        turns, slides = self.turn in unknowns, self.slide in unknowns
        return Vector(
            self.size if slides else self.length,
            self.phase if turns else self.angle,
            self.turn if turns else None,
            self.slide if slides else None,
        )

    def parts(self, order: int, rate: Rate) -> Iterator[tuple[Kind, "Vector"]]:
        """The named parts of its velocity (`order` 1) or its acceleration (2)."""
        turn, slide = (partial(rate, cast(Variable, each)) for each in (self.turn, self.slide))
        for part in parts_of(order, self.turn is not None, self.slide is not None):
            vector = self._replace(slide=None) if part.slip else self
            vector = vector.turned(RIGHT_ANGLE) if part.quarters else vector
            yield part.kind, vector.scaled(part.size(turn, slide))


class Vectors(tuple[Vector, ...]):
    """Vectors that are added: one side of an equation."""

    @property
    def complex(self) -> Expr:
        return total(_resolved(vector, cis) for vector in self)

    @property
    def real(self) -> Expr:
        return total(_resolved(vector, cos) for vector in self)

    @property
    def imag(self) -> Expr:
        return total(_resolved(vector, sin) for vector in self)

    @property
    def components(self) -> tuple[Expr, Expr]:
        return self.real, self.imag

    @property
    def direction(self) -> Expr:
        return atan2(self.imag, self.real)

    @property
    def square(self) -> Expr:
        """Of the length of their sum."""
        mixed = (2 * _resolved(v, cos, u) for u, v in combinations(self, 2))
        return total([*(vector.length**2 for vector in self), *mixed])

    def __neg__(self) -> "Vectors":
        return Vectors(-vector for vector in self)

    def __sub__(self, other: "Vectors") -> "Vectors":
        return Vectors([*self, *-other])

    def turned(self, angle: Expr) -> "Vectors":
        return Vectors(vector.turned(angle) for vector in self)

    def conjugate(self) -> "Vectors":
        return Vectors(Vector(vector.length, -vector.angle) for vector in self)

    def holding(self, *variables: Variable) -> "Vectors":
        return Vectors(vector for vector in self if vector.holds(*variables))

    def free_of(self, *variables: Variable) -> "Vectors":
        return Vectors(vector for vector in self if not vector.holds(*variables))

    def coefficient(self, variable: Variable) -> "Vectors":
        """What multiplies a slide, or e^{iθ}."""
        return Vectors(
            vector._replace(turn=None) if variable.angle else vector._replace(slide=None)
            for vector in self.holding(variable)
        )

    def joined(self) -> "Vectors":
        """With parallel vectors added: a₃ e^{iθ} + b₃ e^{iθ} is (a₃ + b₃) e^{iθ}."""
        sizes: dict[tuple[Expr, Variable | None, Variable | None], Expr] = {}
        for size, phase, turn, slide in self:
            quarters, rest = quarter_turns(phase)
            key = (rest + quarters % 2 * RIGHT_ANGLE, turn, slide)
            sizes[key] = sizes.get(key, ZERO) + (-size if quarters > 1 else size)
        return Vectors(
            Vector(plus_first(size), *key) for key, size in sizes.items() if size != ZERO
        )

    def partial(self, variable: Variable) -> "Vectors":
        return self.holding(variable).derivative(1, lambda v, _: ONE if v == variable else ZERO)

    def derivative(self, order: int, rate: Rate) -> "Vectors":
        parts = (part for vector in self for _, part in vector.parts(order, rate))
        return Vectors(part for part in parts if part.size != ZERO)


_X = Vector(ONE)


@remembered
def _resolved(vector: Vector, function: Callable[[Expr], Expr], onto: Vector = _X) -> Expr:
    return onto.length * vector.length * function(vector.angle - onto.angle)


def dot(first: Sequence[Vector], second: Sequence[Vector]) -> Expr:
    return total(_resolved(v, cos, u) for u in first for v in second)


def cross(first: Sequence[Vector], second: Sequence[Vector]) -> Expr:
    return total(_resolved(v, sin, u) for u in first for v in second)
