"""Multiplies a typed equation out into vectors, each a length times e^{iθ}."""

import cmath
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce
from itertools import product
from typing import NamedTuple

from kinematics.errors import MechanismError
from kinematics.reading.syntax import Equation, Node

MOST_TERMS = 500


class Factor(NamedTuple):
    """A real constant that keeps its symbol: a dimension, or an expression in dimensions."""

    formula: str
    value: float


class Product(NamedTuple):
    """`number` · `factors` · `variable` · e^{i Σ`phase`}, and times i if it is `imaginary`."""

    number: float = 1.0
    factors: tuple[Factor, ...] = ()
    variable: str | None = None
    imaginary: bool = False
    phase: tuple["Product", ...] = ()  # each in degrees, or a multiple of an angle variable
    in_radians: bool = False

    @property
    def value(self) -> float:
        return self.number * math.prod(factor.value for factor in self.factors)

    @property
    def formula(self) -> str:
        """Of `value`, as arithmetic in a mechanism file."""
        size = [f"{abs(self.number):.15g}"] if abs(self.number) != 1 or not self.factors else []
        return "-" * (self.number < 0) + "*".join([*size, *(f.formula for f in self.factors)])

    @property
    def phase_formula(self) -> str:
        """Of the constant part of the angle, in degrees."""
        parts = [part.formula for part in self.phase if not part.variable]
        return "+".join([*parts, *["90"] * self.imaginary]).replace("+-", "-") or "0"

    @property
    def is_constant(self) -> bool:
        return not (self.variable or self.imaginary or self.phase)

    @property
    def angles(self) -> dict[str, float]:
        """How many times each angle variable is in the exponent."""
        names = sorted({part.variable for part in self.phase if part.variable})
        counts = {name: sum(p.value for p in self.phase if p.variable == name) for name in names}
        return {name: count for name, count in counts.items() if count}

    @property
    def coefficient(self) -> complex:
        """All but the variables."""
        degrees = sum(part.value for part in self.phase if not part.variable) + 90 * self.imaginary
        quarters, rest = divmod(degrees, 90)  # so that a right angle is exact
        return self.value * (1, 1j, -1, -1j)[int(quarters % 4)] * cmath.rect(1, math.radians(rest))


def expand(
    equation: Equation, dimensions: Mapping[str, float]
) -> tuple[list[Product], list[Product]]:
    """The vectors on the left, and those on the right."""
    expander = _Expander(equation, dimensions)
    left, right = (expander.expand(side) for side in (equation.left, equation.right))
    return [term for term in left if term.number], [term for term in right if term.number]


@dataclass
class _Expander:
    equation: Equation
    dimensions: Mapping[str, float]

    def expand(self, node: Node, is_angle: bool = False) -> list[Product]:
        try:
            terms = self._expand(node, is_angle)
        except MechanismError:
            raise
        except (ArithmeticError, ValueError):
            self.equation.refuse("this has no finite, real value.", node)
        if not all(abs(term.value) < 1e30 for term in terms):
            self.equation.refuse("this is too large.", node)
        if len(terms) > MOST_TERMS:
            self.equation.refuse(f"this has more than {MOST_TERMS} terms.", node)
        return terms

    def _expand(self, node: Node, is_angle: bool) -> list[Product]:
        match node.kind:
            case "number":
                return [Product(float(node.text))]
            case "name" if node.text in self.dimensions:
                return [Product(factors=(Factor(node.text, self.dimensions[node.text]),))]
            case "name":
                return [Product(variable=node.text)]
            case "i":
                return [Product(imaginary=True)]
            case "pi":
                return [Product(math.pi, in_radians=True)]
            case "exp":
                return [Product(phase=self._phase(node.parts[0]))]
            case "/":
                return [self._inverse(node.parts[0])]
            case "^":
                return [_constant(node, math.pow(*map(self._number, node.parts)))]
            case "sqrt":
                return [_constant(node, math.sqrt(self._number(node.parts[0])))]
            case "sin" | "cos" | "tan":
                angle = math.radians(self._number(node.parts[0], is_angle=True))
                return [_constant(node, getattr(math, node.kind)(angle))]
        parts = [self.expand(part, is_angle) for part in node.parts]
        terms = [term for part in parts for term in part]
        match node.kind:
            case "*" if math.prod(map(len, parts)) <= MOST_TERMS:
                return [
                    reduce(lambda a, b: self._times(a, b, node), row) for row in product(*parts)
                ]
            case "*":
                self.equation.refuse(f"this has more than {MOST_TERMS} terms.", node)
            case "-":
                return [term._replace(number=-term.number) for term in terms]
            case "unit" if not is_angle:
                self.equation.refuse("an angle belongs in an exponent, as in e^(i(θ + 30°)).", node)
            case "unit":
                return [term._replace(in_radians=node.text == "rad") for term in terms]
            case "(" if len(terms) > 1 and not is_angle and all(t.is_constant for t in terms):
                return [_constant(node, sum(term.value for term in terms))]  # one length
        return terms

    def _times(self, one: Product, other: Product, node: Node) -> Product:
        if one.variable and other.variable:
            self.equation.refuse(
                f"{one.variable} and {other.variable} are both variables, and cannot be "
                "multiplied. If one is a constant, give its value as a dimension.",
                node,
            )
        return Product(
            one.number * other.number * (-1 if one.imaginary and other.imaginary else 1),
            one.factors + other.factors,
            one.variable or other.variable,
            one.imaginary != other.imaginary,
            one.phase + other.phase,
            one.in_radians or other.in_radians,
        )

    def _inverse(self, node: Node) -> Product:
        inverse = 1 / self._number(node)
        if next(node.names(), None):
            return Product(factors=(Factor(f"1/{node.formula}", inverse),))
        return Product(inverse)

    def _number(self, node: Node, is_angle: bool = False) -> float:
        terms = self.expand(node, is_angle)
        if not all(term.is_constant for term in terms):
            self.equation.refuse(
                "only numbers and dimensions can stand here. Write each vector as a length times "
                "e^(iθ).",
                node,
            )
        return sum((_in_degrees(term) if is_angle else term).value for term in terms)

    def _phase(self, exponent: Node) -> tuple[Product, ...]:
        terms = [term for term in self.expand(exponent, is_angle=True) if term.number]
        if not all(term.imaginary and not term.phase for term in terms):
            self.equation.refuse(
                "an exponent must be i times an angle, as in e^(iθ) or e^(i(θ + 90°)).", exponent
            )
        return tuple(_in_degrees(term._replace(imaginary=False)) for term in terms)


def _constant(node: Node, value: float) -> Product:
    return Product(factors=(Factor(node.formula, value),))


def _in_degrees(term: Product) -> Product:
    """A constant angle is in degrees, unless it has π or rad."""
    if not term.in_radians:
        return term
    return term._replace(number=round(math.degrees(term.number), 12), in_radians=False)
