"""A file's values as formulas in its own dimensions, with names for the lengths it left bare."""

import cmath
import math
from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import count

from kinematics.model.model import Model
from kinematics.reading.description import Value
from kinematics.reading.ratios import ratio_dimensions
from kinematics.reading.symbols import Symbol, named
from kinematics.reading.syntax import Node, arithmetic
from kinematics.reading.values import Wanted, evaluate, names_in, number_in, tree
from kinematics.working.formulas.expression import DEGREE, Expr, Sum, Variable, formula, total
from kinematics.working.formulas.functions import cos, sin, sqrt, tan

_TRIGONOMETRY: dict[str, Callable[[Expr], Expr]] = {"sin": sin, "cos": cos, "tan": tan}


class Dimensions:
    def __init__(self, model: Model) -> None:
        self._unit = model.scope.unit
        self._numbers = {model.spelled(name): n for name, n in model.scope.dimensions.items()}
        self._named: dict[str, Variable] = {}
        self.values: dict[Variable, float] = {}
        self.meanings: dict[Variable, str] = {}  # of those that the file did not name
        ratios = ratio_dimensions(model.description)
        for written, value in model.scope.dimensions.items():
            name, is_angle = model.spelled(written), written in model.angle_dimensions - ratios
            self._named[name] = Variable(named(name), is_angle, key=("dimension", name))
            self.values[self._named[name]] = math.radians(value) if is_angle else value
        self._ratios = {self._named[model.spelled(name)] for name in ratios}

    def unit_of(self, dimension: Variable) -> str:
        return "" if dimension in self._ratios else self._unit

    def is_name(self, word: str) -> bool:
        return word in self._named

    def read(self, value: Value, kind: Wanted) -> Expr:
        """In symbols if it is plain arithmetic on dimensions, and otherwise as its number."""
        number = evaluate(value, kind, self._unit, self._numbers, "value")
        plain = number * DEGREE if kind == "angle" else formula(number)
        if self._named.keys() & names_in(value):
            with suppress(ValueError, ArithmeticError):
                found: Expr = arithmetic(tree(str(value)), self._meaning)
                found = _in_degrees(found) if kind == "angle" else found
                if math.isclose(found.value(self.values), plain.value({}), rel_tol=1e-11):
                    return found
        return plain

    def invent(self, letters: Iterable[str], link: str, value: float, meaning: str) -> Variable:
        """The first symbol that is free. As in the course, Greek letters are angles."""
        taken = {variable.symbol for variable in self.values}
        symbols = (Symbol(letter + "′" * primes, link) for primes in count() for letter in letters)
        symbol = next(symbol for symbol in symbols if symbol not in taken)
        variable = Variable(symbol, angle=not symbol.base[0].isascii(), key="invented")
        self.values[variable], self.meanings[variable] = value, meaning
        return variable

    def polar(self, vector: complex, link: str, ends: str) -> tuple[Expr, Expr]:
        """New symbols for a vector's length and, unless it lies along an axis, its angle."""
        length = self.invent("abcd", link, abs(vector), f"the length {ends}")
        quarters = cmath.phase(vector) / (math.pi / 2)
        if abs(quarters - round(quarters)) < 1e-12:
            return length, 90 * round(quarters) * DEGREE
        meaning = f"the angle of {ends} from the x axis of link {link}"
        return length, self.invent("βγδ", link, cmath.phase(vector), meaning)

    def _meaning(self, node: Node) -> Expr:
        parts: list[Expr] = [arithmetic(part, self._meaning) for part in node.parts]
        match node.kind:
            case "number":
                return formula(number_in(node.text))
            case "name" if node.text in self._named:
                return self._named[node.text]
            case "^" if (power := node.parts[1].formula.strip("()")) in ("0", "1", "2", "3", "4"):
                return parts[0] ** int(power)
            case "sqrt":
                return sqrt(parts[0])
            case "sin" | "cos" | "tan":
                return _TRIGONOMETRY[node.kind](_in_degrees(parts[0]))
        raise ValueError


def _in_degrees(angle: Expr) -> Expr:
    return total(
        Sum((term,)) if term.factors else term.coefficient * DEGREE for term in angle.terms
    )
