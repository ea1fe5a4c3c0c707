"""Formulas that are both evaluated and typeset. They tidy themselves as they are built.

>>> a, b = Variable(Symbol("a")), Variable(Symbol("b"))
>>> (2 * a * b + 0 * a) / b - a == a
True
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from operator import mul
from typing import NamedTuple, TypeAlias

import numpy as np

from kinematics.model.plane import Numbers
from kinematics.reading.symbols import Symbol

# What is left when numbers cancel to this fraction of their size is rounding, and counts as zero.
NOISE = 1e-13

# An edit changes the numbers and leaves the symbols, so algebra on symbols is worth keeping.
remembered = lru_cache(maxsize=2048)

Values: TypeAlias = Mapping["Variable", Numbers]


class Product(NamedTuple):
    coefficient: float
    factors: tuple[Expr, ...] = ()


class Expr:
    """Any formula is a sum of products, though most kinds are one factor."""

    @property
    def terms(self) -> tuple[Product, ...]:
        return (Product(1, (self,)),)

    def value(self, values: Values) -> Numbers:
        raise NotImplementedError

    def with_numbers(self, values: Values) -> Expr:
        """The same formula, with these values put in but not yet worked out."""
        return self

    def is_known(self, values: Values) -> bool:
        try:
            self.value(values)
        except KeyError:
            return False
        return True

    def __add__(self, other: Expr | float) -> Expr:
        return total((self, other))

    def __radd__(self, other: float) -> Expr:
        return total((other, self))

    def __neg__(self) -> Expr:
        return sum_of(Product(-size, factors) for size, factors in self.terms)

    def __sub__(self, other: Expr | float) -> Expr:
        return self + -other

    def __rsub__(self, other: float) -> Expr:
        return other + -self

    def __mul__(self, other: Expr | float) -> Expr:
        return _product((self, formula(other)), arrange=True)

    __rmul__ = __mul__

    def __truediv__(self, other: Expr | float) -> Expr:
        return _quotient(self, formula(other))

    def __rtruediv__(self, other: float) -> Expr:
        return _quotient(formula(other), self)

    def __pow__(self, power: int) -> Expr:
        return _product([self] * power, arrange=True)


@dataclass(frozen=True)
class Variable(Expr):
    symbol: Symbol
    angle: bool = False
    key: Hashable = None  # tells apart variables that look the same
    rank: int = 1  # its place in a product
    superscript: str = ""
    bold: bool = False

    def value(self, values: Values) -> Numbers:
        return values[self]

    def with_numbers(self, values: Values) -> Expr:
        if self not in values:
            return self
        if np.ndim(value := values[self]):
            return matrix([amount(entry) for entry in row] for row in value)
        return amount(value, self.angle, self)


@dataclass(frozen=True)
class Amount(Expr):
    """A number that is shown as it is, and not merged with its neighbours."""

    number: float
    angle: bool = False
    of: Variable | None = None  # so that a₂ a₄ is 3 · 3, where a₂² is 3²

    def value(self, values: Values) -> Numbers:
        return self.number


@dataclass(frozen=True)
class Constant(Expr):
    number: complex

    def value(self, values: Values) -> Numbers:
        return self.number


@dataclass(frozen=True)
class Sum(Expr):
    """As a factor of a product, it stands in brackets."""

    products: tuple[Product, ...]

    @property
    def terms(self) -> tuple[Product, ...]:
        return self.products

    def value(self, values: Values) -> Numbers:
        result, size = 0.0, 0.0
        for part, factors in self.products:
            bound = abs(part)
            for factor in factors:
                number = factor.value(values)
                times = np.dot if isinstance(part, np.ndarray) else mul
                part, bound = times(part, number), times(bound, abs(number))
            result, size = result + part, size + bound
        return result * (abs(result) > NOISE * size) + 0.0

    def with_numbers(self, values: Values) -> Expr:
        products = (
            _product([formula(size), *(factor.with_numbers(values) for factor in factors)])
            for size, factors in self.products
        )
        return sum_of(term for product in products for term in product.terms)


@dataclass(frozen=True)
class Ratio(Expr):
    top: Expr
    bottom: Expr

    def value(self, values: Values) -> Numbers:
        return self.top.value(values) / self.bottom.value(values)

    def with_numbers(self, values: Values) -> Expr:
        return _ratio(self.top.with_numbers(values), self.bottom.with_numbers(values))


@dataclass(frozen=True)
class Call(Expr):
    name: str
    arguments: tuple[Expr, ...]

    def value(self, values: Values) -> Numbers:
        return _FUNCTIONS[self.name](*(argument.value(values) for argument in self.arguments))

    def with_numbers(self, values: Values) -> Expr:
        return call(self.name, *(argument.with_numbers(values) for argument in self.arguments))


@dataclass(frozen=True)
class Matrix(Expr):
    rows: tuple[tuple[Expr, ...], ...]

    def value(self, values: Values) -> Numbers:
        return np.array([[entry.value(values) for entry in row] for row in self.rows])

    def with_numbers(self, values: Values) -> Expr:
        return matrix([entry.with_numbers(values) for entry in row] for row in self.rows)


class Equation(NamedTuple):
    """Sides that are all equal. With `turns`, the last differs from the rest by whole turns."""

    sides: tuple[Expr, ...]
    unit: str = ""
    turns: bool = False


ZERO: Expr = Sum(())
ONE: Expr = Sum((Product(1),))
I = Constant(1j)  # noqa: E741
DEGREE = Constant(math.pi / 180)


def amount(number: float, angle: bool = False, of: Variable | None = None) -> Expr:
    if number == 0 or (angle and abs(number) < NOISE):
        return ZERO
    if not angle and abs(abs(number) - 1) < NOISE:
        return formula(round(number))
    return Amount(float(number), angle, of)


def x_and_y(vector: complex) -> tuple[float, float]:
    """Without a part that is only rounding."""
    x, y = (part * (abs(part) > NOISE * abs(vector)) + 0.0 for part in (vector.real, vector.imag))
    return x, y


def matrix(rows: Iterable[Iterable[Expr]]) -> Matrix:
    return Matrix(tuple(tuple(row) for row in rows))


def formula(given: Expr | float) -> Expr:
    return given if isinstance(given, Expr) else sum_of([Product(given)])


def total(parts: Iterable[Expr | float]) -> Expr:
    """A sum, with its like terms collected."""
    like: dict[tuple[Expr, ...], float] = {}
    for part in parts:
        for size, factors in formula(part).terms:
            found = like.get(factors, 0) + size
            like[factors] = found if abs(found) > NOISE * abs(size) else 0
    return sum_of(Product(size, factors) for factors, size in like.items())


def is_negative(expression: Expr) -> bool:
    """Whether it is written with a minus sign in front."""
    return bool(expression.terms) and expression.terms[0].coefficient < 0


def unsigned(expression: Expr) -> Expr:
    """Without a minus sign in front."""
    return -expression if is_negative(expression) else expression


def plus_first(expression: Expr) -> Expr:
    """The same sum, begun if possible by a term with no minus sign: b − a, not −a + b."""
    terms = list(expression.terms)
    first = next((term for term in terms if term.coefficient > 0), None)
    if first is not None:
        terms.insert(0, terms.pop(terms.index(first)))
    elif len(terms) == 1 and terms[0].factors:
        size, (*others, last) = terms[0]
        if isinstance(last, Call) and last.name == "sin" and last not in others:
            turned = plus_first(-last.arguments[0])
            if not is_negative(turned):
                return sum_of([Product(-size, (*others, Call("sin", (turned,))))])
    return sum_of(terms)


def sum_of(products: Iterable[Product]) -> Expr:
    kept = tuple(product for product in products if product.coefficient)
    if len(kept) == 1 and kept[0].coefficient == 1 and len(kept[0].factors) == 1:
        return kept[0].factors[0]
    return Sum(kept)


def _single(expression: Expr) -> Product:
    """As one product. A sum goes into brackets, and leaves its minus sign outside."""
    terms = expression.terms
    if len(terms) < 2:
        return terms[0] if terms else Product(0)
    return Product(-1, (-expression,)) if is_negative(expression) else Product(1, (expression,))


def _product(parts: Sequence[Expr], arrange: bool = False) -> Expr:
    size: float = 1
    factors: list[Expr] = []
    for part in parts:
        single = _single(part)
        size *= single.coefficient
        factors += single.factors
    while factors.count(I) > 1:
        factors.remove(I)
        factors.remove(I)
        size = -size
    if len(factors) == 1 and isinstance(factors[0], Sum) and abs(size) == 1:
        return factors[0] if size > 0 else -factors[0]
    return sum_of([Product(size, tuple(sorted(factors, key=_place) if arrange else factors))])


def _place(factor: Expr) -> tuple[int, Symbol]:
    """Matrices, bold or written out, all tie, and so keep their order."""
    if isinstance(factor, Variable) and not factor.bold:
        return factor.rank, factor.symbol
    if isinstance(factor, Constant):
        return (-2 if factor == I else 6), Symbol("")
    return {Ratio: -1, Amount: 0, Sum: 3}.get(type(factor), 5), Symbol("")


def _quotient(top: Expr, bottom: Expr) -> Expr:
    """With the factors cancelled that every term has."""
    terms = [(size, list(factors)) for size, factors in (*top.terms, *bottom.terms)]
    for factor in list(terms[-1][1]) if terms else ():
        if all(factor in factors for _, factors in terms):
            for _, factors in terms:
                factors.remove(factor)
    sizes = {abs(size) for size, _ in terms}
    common = sizes.pop() if len(sizes) == 1 else 1
    left = [sum_of([Product(size / common, tuple(factors))]) for size, factors in terms]
    top, bottom = total(left[: len(top.terms)]), total(left[len(top.terms) :])
    if is_negative(plus_first(bottom)):
        top, bottom = plus_first(-top), -bottom
    return _ratio(plus_first(top) if len(top.terms) == 1 else top, plus_first(bottom))


def _ratio(top: Expr, bottom: Expr) -> Expr:
    if bottom in (ONE, -ONE):
        return top if bottom == ONE else -top
    if top == ZERO and bottom != ZERO:
        return ZERO
    return -Ratio(-top, bottom) if is_negative(top) and len(top.terms) == 1 else Ratio(top, bottom)


def call(name: str, *arguments: Expr) -> Expr:
    if arguments == (ZERO,) and name in ("sin", "cos", "tan", "cis", "sqrt", "arctan"):
        return ONE if name in ("cos", "cis") else ZERO
    return Call(name, arguments)


def _clean(number: float) -> float:
    return number if abs(number) > NOISE else 0.0


def _determinant(rows: Numbers) -> Numbers:
    value = np.linalg.det(rows).item()
    return value if abs(value) > NOISE * np.linalg.norm(rows, axis=0).prod() else 0.0


def _direction(y: float, x: float) -> float:
    if x == y == 0:
        raise ZeroDivisionError("a vector of no length has no direction")
    return math.atan2(y + 0.0, x)


# At a limit of the travel, rounding can put an argument just outside its function's domain.
_FUNCTIONS: dict[str, Callable[..., Numbers]] = {
    "sin": lambda angle: _clean(math.sin(angle)),
    "cos": lambda angle: _clean(math.cos(angle)),
    "tan": math.tan,
    "cis": lambda angle: cmath.rect(1, angle),
    "sqrt": lambda square: math.sqrt(max(square, 0)),
    "arccos": lambda cosine: math.acos(max(-1, min(cosine, 1))),
    "arctan": math.atan,
    "atan2": _direction,
    "magnitude": abs,
    "det": _determinant,
    "inverse": np.linalg.inv,
}
