"""The terms of a loop in symbols, and the little algebra that every method does with them."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple, TypeAlias

from kinematics.working.formulas.expression import (
    DEGREE,
    ONE,
    ZERO,
    Expr,
    Variable,
    cis,
    cos,
    is_negative,
    plus_first,
    quarter_turns,
    remembered,
    sin,
    total,
)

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

    def holds(self, variable: Variable) -> bool:
        return variable in (self.turn, self.slide)

    def __neg__(self) -> "Vector":
        return self._replace(size=-self.size)

    @remembered
    def scaled(self, factor: Expr) -> "Vector":
        return self._replace(size=self.size * factor)

    @remembered
    def turned(self, angle: Expr) -> "Vector":
        return self._replace(phase=self.phase + angle)

    def conjugate(self) -> "Vector":
        return Vector(self.length, -self.angle)

    def only_in(self, unknowns: Collection[Variable]) -> "Vector":
        """With every other variable counted among the constants."""
        turns, slides = self.turn in unknowns, self.slide in unknowns
        return Vector(
            self.size if slides else self.length,
            self.phase if turns else self.angle,
            self.turn if turns else None,
            self.slide if slides else None,
        )

    def parts(self, order: int, rate: Rate) -> Iterator[tuple[str, "Vector"]]:
        """The named parts of its velocity (`order` 1) or its acceleration (2)."""
        along, across = self._replace(slide=None), self.turned(RIGHT_ANGLE)
        if self.turn is not None and order == 2:
            yield "normal", self.scaled(-(rate(self.turn, 1) ** 2))
        if self.turn is not None:
            yield ("turning", "tangential")[order - 1], across.scaled(rate(self.turn, order))
        if self.slide is not None:
            yield "slip", along.scaled(rate(self.slide, order))
        if self.turn is not None and self.slide is not None and order == 2:
            both = 2 * rate(self.turn, 1) * rate(self.slide, 1)
            yield "Coriolis", along.turned(RIGHT_ANGLE).scaled(both)


Vectors: TypeAlias = Sequence[Vector]
_X = Vector(ONE)


def negated(vectors: Iterable[Vector]) -> list[Vector]:
    return [-vector for vector in vectors]


def joined(vectors: Iterable[Vector]) -> list[Vector]:
    """The same sum, with parallel vectors added: a₃ e^{iθ} + b₃ e^{iθ} is (a₃ + b₃) e^{iθ}."""
    sizes: dict[tuple[Expr, Variable | None, Variable | None], Expr] = {}
    for size, phase, turn, slide in vectors:
        quarters, rest = quarter_turns(phase)
        key = (rest + quarters % 2 * RIGHT_ANGLE, turn, slide)
        sizes[key] = sizes.get(key, ZERO) + (-size if quarters > 1 else size)
    return [Vector(plus_first(size), *key) for key, size in sizes.items() if size != ZERO]


def without(variable: Variable, vectors: Iterable[Vector]) -> list[Vector]:
    """What multiplies a slide, or e^{iθ}, in a sum."""
    blank = {"turn" if variable.angle else "slide": None}
    return [vector._replace(**blank) for vector in vectors if vector.holds(variable)]  # type: ignore[arg-type]


def partial(variable: Variable, vectors: Iterable[Vector]) -> list[Vector]:
    if variable.angle:
        return [vector.turned(RIGHT_ANGLE) for vector in vectors if vector.holds(variable)]
    return without(variable, vectors)


def derivative(vectors: Iterable[Vector], order: int, rate: Rate) -> list[Vector]:
    parts = (part for vector in vectors for _, part in vector.parts(order, rate))
    return [part for part in parts if part.size != ZERO]


@remembered
def _resolved(vector: Vector, function: Callable[[Expr], Expr], onto: Vector = _X) -> Expr:
    return onto.length * vector.length * function(vector.angle - onto.angle)


def complex_form(vectors: Iterable[Vector]) -> Expr:
    return total(_resolved(vector, cis) for vector in vectors)


def real(vectors: Iterable[Vector]) -> Expr:
    return total(_resolved(vector, cos) for vector in vectors)


def imaginary(vectors: Iterable[Vector]) -> Expr:
    return total(_resolved(vector, sin) for vector in vectors)


def dot(first: Vectors, second: Vectors) -> Expr:
    return total(_resolved(v, cos, u) for u in first for v in second)


def cross(first: Vectors, second: Vectors) -> Expr:
    return total(_resolved(v, sin, u) for u in first for v in second)


def square(vectors: Vectors) -> Expr:
    """The square of the length of their sum."""
    mixed = (2 * dot([u], [v]) for u, v in combinations(vectors, 2))
    return total([*(vector.length**2 for vector in vectors), *mixed])
