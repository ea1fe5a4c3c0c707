"""Multiplies a typed equation out into vectors, each a length times e^{iθ}."""

import cmath
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import reduce
from itertools import product
from typing import NamedTuple, TypeAlias

from kinematics.errors import MechanismError
from kinematics.reading.dialects import CONVERSIONS, IN_DEGREES, INVERSES, TRIGONOMETRY
from kinematics.reading.syntax import Equation, Node, turn

MOST_TERMS = 500
# These stand for the variable in a constant that is added to angles, or to slides.
DEGREE, LENGTH = "1°", "1"
_ONLY_CONSTANTS = (
    "only numbers and dimensions can stand here. Write each vector as a length times e^(iθ), or "
    "its parts as a length times cos θ and sin θ."
)
_NO_DIVISOR = (
    "only numbers and dimensions can stand here, below the line. Multiply both sides by it, or if "
    "it is a constant, give its value as a dimension."
)


class Factor(NamedTuple):
    """A real constant that keeps its symbol: a dimension, or an expression in dimensions."""

    formula: str
    value: float
    is_named: bool = True  # it has a dimension in it
    wave: "Product | None" = None  # the same, if it is a cosine or a sine


class Product(NamedTuple):
    """`number` · `factors` · `variable` · e^{i Σ`phase`}, and times i if it is `imaginary`.

    In a real or imaginary part, the cosine or sine that `wave` names stands for the exponential.
    """

    number: float = 1.0
    factors: tuple[Factor, ...] = ()
    variable: str | None = None
    imaginary: bool = False
    phase: tuple["Product", ...] = ()  # each in degrees, or a multiple of an angle variable
    wave: str = ""
    node: Node | None = None  # where a wave was written
    unit: str = ""  # of an angle that names one
    pis: int = 0  # the power of π in it, which tells radians from degrees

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
    def text(self) -> str:
        """A vector, as it could be typed."""
        phase = "+".join(part.text + "°" * part.is_bare for part in self.phase).replace("+-", "-")
        angle = (
            f"i ({phase})"
            if self.phase[1:]
            else "-" * ("-" in phase[:1]) + f"i {phase.lstrip('-')}"
        )
        words = [
            *["i"] * self.imaginary,
            *[f"{abs(self.number):.6g}"] * (abs(self.number) != 1),
            *(factor.formula for factor in self.factors),
            *filter(None, [self.variable]),
            *[f"e^({angle})"] * bool(self.phase),
        ]
        return "-" * (self.number < 0) + ("*".join(words) or "1")

    @property
    def is_constant(self) -> bool:
        return not (self.variable or self.imaginary or self.phase)

    @property
    def is_bare(self) -> bool:
        """With no name in it."""
        return not (self.variable or any(factor.is_named for factor in self.factors))

    def times(self, number: float) -> "Product":
        return self._replace(number=self.number * number)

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


Sides: TypeAlias = tuple[list[Product], list[Product]]


def expand(equation: Equation, dimensions: Mapping[str, float]) -> Sides:
    """The terms on the left, and those on the right."""
    expander = _Expander(equation, dimensions)
    left, right = (expander.expand(side) for side in (equation.left, equation.right))
    return [term for term in left if term.number], [term for term in right if term.number]


@dataclass
class _Expander:
    equation: Equation
    dimensions: Mapping[str, float]
    sums: Mapping[Node, bool] = field(default_factory=dict)  # each with whether it adds angles

    def expand(self, node: Node, is_angle: bool = False) -> list[Product]:
        try:
            is_own = self.sums and node in self.sums
            terms = self._own_sum(node) if is_own else self._expand(node, is_angle)
        except MechanismError:
            raise
        except (ArithmeticError, ValueError):
            self.equation.refuse("this has no finite, real value.", node)
        if not all(abs(term.value) < 1e30 for term in terms):
            self.equation.refuse("this is too large.", node)
        if len(terms) > MOST_TERMS:
            self.equation.refuse(f"this has more than {MOST_TERMS} terms.", node)
        return terms

    def _own_sum(self, node: Node) -> list[Product]:
        """Its constants keep its kind, whatever multiplies it."""
        terms = self._expand(node, of_angles := self.sums[node])
        constants = [term for term in terms if not term.variable]
        return [term for term in terms if term.variable] + [
            term._replace(variable=DEGREE if of_angles else LENGTH)
            for term in (in_degrees(constants) if of_angles else constants)
        ]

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
                return [Product(math.pi, pis=1)]
            case "exp":
                return [Product(phase=self._phase(node.parts[0]))]
            case "/":
                return [self._inverse(node.parts[0])]
            case "^":
                return [_constant(node, math.pow(*map(self._number, node.parts)))]
            case "sqrt":
                return [_constant(node, math.sqrt(self._number(node.parts[0])))]
            case kind if kind in (*TRIGONOMETRY, *IN_DEGREES):
                return [self._wave(node)]
            case kind if kind in INVERSES:
                angle = getattr(math, kind.removesuffix("d"))(*map(self._number, node.parts))
                is_degrees = kind.endswith("d")
                return [
                    Product(math.degrees(angle), unit="°") if is_degrees else Product(angle, pis=1)
                ]
            case "+" if exponential := euler(node):
                return self.expand(exponential)
        is_angle = is_angle or node.kind in CONVERSIONS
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
                return [term.times(-1) for term in terms]
            case "unit" if not is_angle:
                self.equation.refuse("an angle belongs in an exponent, as in e^(i(θ + 30°)).", node)
            case "unit":
                return [t._replace(unit=node.text, pis=t.pis * (node.text == "rad")) for t in terms]
            case kind if power := CONVERSIONS.get(kind):
                factor = (math.pi / 180) ** power
                return [t.times(factor)._replace(pis=t.pis + power, unit="") for t in terms]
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
        if one.phase and other.phase and (one.wave or other.wave):
            self.equation.refuse(
                "a term of a loop has one cosine or sine of a variable. Write a sum of angles "
                "inside it, as in cos(θ + φ). If an angle is a constant, give it as a dimension.",
                node,
            )
        return Product(
            one.number * other.number * (-1 if one.imaginary and other.imaginary else 1),
            one.factors + other.factors,
            one.variable or other.variable,
            one.imaginary != other.imaginary,
            one.phase + other.phase,
            one.wave or other.wave,
            node if one.wave or other.wave else None,
            max(one.unit, other.unit, key=("", "°", "deg", "rad").index),
            one.pis + other.pis,
        )

    def _inverse(self, node: Node) -> Product:
        terms = self._constants(node, _NO_DIVISOR)
        inverse = 1 / sum(term.value for term in terms)
        if node.has("name") and _is_arithmetic(node):
            return Product(factors=(Factor(f"1/{node.formula}", inverse),), pis=-terms[0].pis)
        return Product(inverse, pis=-terms[0].pis)

    def _number(self, node: Node) -> float:
        return sum(term.value for term in self._constants(node))

    def _constants(self, node: Node, problem: str = _ONLY_CONSTANTS) -> list[Product]:
        terms = self.expand(node)
        if not all(term.is_constant for term in terms):
            self.equation.refuse(problem, node)
        return terms

    def _wave(self, node: Node) -> Product:
        kind, terms = node.kind[:3], self.expand(node.parts[0], is_angle=True)
        if any(term.imaginary or term.phase or (term.variable and kind == "tan") for term in terms):
            self.equation.refuse(_ONLY_CONSTANTS, node.parts[0])
        if node.kind in IN_DEGREES:
            if any(term.pis > 0 and not term.unit for term in terms):
                problem = f"{node.kind} takes degrees, but this has radians. Use {kind} for those."
                self.equation.refuse(problem, node.parts[0])
            # θ·180/π is still the angle θ.
            terms = [t.times(math.pi / 180) if t.pis < 0 and not t.is_bare else t for t in terms]
        wave = Product(phase=in_degrees(terms), wave=kind, node=node)
        if any(_is_change_of_unit(multiple) for multiple in wave.angles.values()):
            problem = (
                "this factor looks like a change of unit. Leave it out, or write it as pi/180."
            )
            self.equation.refuse(problem, node.parts[0])
        if any(term.variable for term in terms):
            return wave
        value = getattr(math, kind)(math.radians(sum(term.value for term in wave.phase)))
        is_named = not all(term.is_bare for term in terms)
        return Product(factors=(Factor(f"{kind}({wave.phase_formula})", value, is_named, wave),))

    def _phase(self, exponent: Node) -> tuple[Product, ...]:
        terms = [term for term in self.expand(exponent, is_angle=True) if term.number]
        if not all(term.imaginary and not term.phase for term in terms):
            self.equation.refuse(
                "an exponent must be i times an angle, as in e^(iθ) or e^(i(θ + 90°)).", exponent
            )
        return in_degrees([term._replace(imaginary=False) for term in terms])


def terms_of(
    equation: Equation,
    node: Node,
    dimensions: Mapping[str, float],
    is_angle: bool,
    sums: Mapping[Node, bool] | None = None,
) -> list[Product]:
    return _Expander(equation, dimensions, sums or {}).expand(node, is_angle)


def number_of(equation: Equation, node: Node, is_angle: bool) -> float:
    """A node that has no name in it. An angle is given in degrees."""
    terms = terms_of(equation, node, {}, is_angle)
    return sum(term.value for term in (in_degrees(terms) if is_angle else terms))


def euler(node: Node) -> Node | None:
    """A sum that is just cos θ + i sin θ, as an exponential."""
    match node.parts:
        case Node("cos", start, _, (angle,)), Node("*", _, end, (Node("i"), Node("sin") as sine)):
            return turn(start, angle, end) if sine.parts[0].formula == angle.formula else None
    return None


def _is_change_of_unit(multiple: float) -> bool:
    """As 3.14/180 is, which would otherwise gear its angle down."""
    return any(
        math.isclose(abs(multiple), n, rel_tol=0.003) for n in (math.pi / 180, 180 / math.pi)
    )


def _is_arithmetic(node: Node) -> bool:
    """Whether its formula means the same as a value of the file, whose angles are degrees."""
    is_in_radians = node.has("pi") and node.has(*TRIGONOMETRY)
    return not (is_in_radians or node.has(*IN_DEGREES, *INVERSES, *CONVERSIONS))


def _constant(node: Node, value: float) -> Product:
    if not _is_arithmetic(node):
        return Product(value)
    return Product(factors=(Factor(node.formula, value, node.has("name")),))


def in_degrees(terms: list[Product]) -> tuple[Product, ...]:
    """Numbers are degrees, but radians in a sum with π. A dimension is degrees in any sum."""
    has_pi = any(term.pis > 0 for term in terms)

    def converted(term: Product) -> Product:
        is_plain = term.is_bare and not (term.unit or term.pis)
        if term.unit == "rad" or term.pis > 0 or (has_pi and is_plain):
            term = term._replace(number=round(math.degrees(term.number), 12))
        return term._replace(unit="", pis=0)

    return tuple(map(converted, terms))
