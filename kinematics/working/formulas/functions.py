"""Functions of formulas. The trigonometric ones take whole quarter turns out of their angles.

>>> a, theta = Variable(Symbol("a")), Variable(Symbol("θ"), angle=True)
>>> a * cos(theta + 90 * DEGREE) + 0 * a == -a * sin(theta)
True
"""

from collections.abc import Iterable
from functools import partial

from kinematics.reading.symbols import Symbol
from kinematics.working.formulas.expression import (
    DEGREE,
    Expr,
    I,
    Matrix,
    Product,
    Variable,
    call,
    is_negative,
    matrix,
    plus_first,
    remembered,
    sum_of,
)


def quarter_turns(angle: Expr) -> tuple[int, Expr]:
    """The whole quarter turns in an angle, and the rest of it."""
    degrees = sum(size for size, factors in angle.terms if factors == (DEGREE,))
    if abs(degrees - 90 * round(degrees / 90)) > 1e-11:
        return 0, angle
    return round(degrees / 90) % 4, sum_of(t for t in angle.terms if t.factors != (DEGREE,))


def _arranged(angle: Expr) -> Expr:
    """Later links first and constants last, so that one angle is always written one way."""

    def place(term: Product) -> tuple[int, Symbol]:
        first = term.factors[0] if term.factors else None
        return (first.rank, first.symbol) if isinstance(first, Variable) else (0, Symbol(""))

    return sum_of(sorted(angle.terms, key=place, reverse=True))


@remembered
def cos(angle: Expr) -> Expr:
    quarters, rest = quarter_turns(angle)
    rest = _arranged(rest)
    if is_negative(rest):
        quarters, rest = -quarters % 4, -rest
    value = call("sin" if quarters % 2 else "cos", rest)
    return -value if quarters in (1, 2) else value


@remembered
def sin(angle: Expr) -> Expr:
    quarters, rest = quarter_turns(angle)
    if any(factors == (DEGREE,) for _, factors in rest.terms):
        rest = _arranged(rest)
        return -call("sin", -rest) if is_negative(rest) else call("sin", rest)
    return cos(rest + 90 * (quarters - 1) * DEGREE)


@remembered
def cis(angle: Expr) -> Expr:
    """e^{iθ}."""
    quarters, rest = quarter_turns(angle)
    return I**quarters * call("cis", _arranged(rest))


def sqrt(square: Expr) -> Expr:
    return call("sqrt", plus_first(square))


def column(entries: Iterable[Expr]) -> Matrix:
    return matrix([entry] for entry in entries)


tan = partial(call, "tan")
acos = partial(call, "arccos")
atan = partial(call, "arctan")
atan2 = partial(call, "atan2")
magnitude = partial(call, "magnitude")
det = partial(call, "det")
inverse = partial(call, "inverse")
