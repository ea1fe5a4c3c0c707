"""A file's values as formulas in its own dimensions, with names for the lengths it left bare."""

import ast
import cmath
import math
import operator
from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import count

from kinematics.model.model import Model
from kinematics.reading.description import Value
from kinematics.reading.symbols import Symbol, named
from kinematics.reading.values import Kind, tokens
from kinematics.working.formulas.expression import (
    DEGREE,
    Expr,
    Sum,
    Variable,
    cos,
    formula,
    sin,
    sqrt,
    tan,
    total,
)

_OPERATORS: dict[type, Callable[[Expr, Expr], Expr]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
_TRIGONOMETRY: dict[str, Callable[[Expr], Expr]] = {"sin": sin, "cos": cos, "tan": tan}


class Dimensions:
    def __init__(self, model: Model) -> None:
        self._scope = model.scope
        self._named: dict[str, Variable] = {}
        self.values: dict[Variable, float] = {}
        self.meanings: dict[Variable, str] = {}  # of those that the file did not name
        for written, value in model.scope.dimensions.items():
            name, is_angle = model.spelled(written), written in model.angle_dimensions
            self._named[name] = Variable(named(name), is_angle, key=("dimension", name))
            self.values[self._named[name]] = math.radians(value) if is_angle else value
        self._spellings = {model.spelled(name): name for name in model.scope.dimensions}

    def is_name(self, word: str) -> bool:
        return word in self._named

    def read(self, value: Value, kind: Kind) -> Expr:
        """In symbols if it is plain arithmetic on dimensions, and otherwise as its number."""
        words = tokens(value) if isinstance(value, str) else []
        spelled = " ".join(self._spellings.get(word, word) for word in words)
        number = self._scope.number(spelled or value, kind, "value")
        if self._named.keys() & words:
            with suppress(SyntaxError, ValueError, ArithmeticError, RecursionError):
                found = self._parsed(words)
                found = _in_degrees(found) if kind == "angle" else found
                if math.isclose(found.value(self.values), number, rel_tol=1e-11):
                    return found
        return math.degrees(number) * DEGREE if kind == "angle" else formula(number)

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

    def _parsed(self, words: list[str]) -> Expr:
        # Python's grammar does the parsing. Nothing is run, and no user's name reaches it.
        names = {name: f"_{index}" for index, name in enumerate(self._named)} | {"^": "**"}
        variables = {names[name]: variable for name, variable in self._named.items()}

        def convert(node: ast.expr) -> Expr:
            match node:
                case ast.Constant(int() | float() as number):
                    return formula(number)
                case ast.Name(name) if name in variables:
                    return variables[name]
                case ast.UnaryOp(ast.USub(), operand):
                    return -convert(operand)
                case ast.BinOp(left, ast.Pow(), ast.Constant(int() as power)) if power < 5:
                    return convert(left) ** power
                case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
                    return _OPERATORS[type(sign)](convert(left), convert(right))
                case ast.Call(ast.Name("sqrt"), [argument]):
                    return sqrt(convert(argument))
                case ast.Call(ast.Name(name), [argument]) if name in _TRIGONOMETRY:
                    return _TRIGONOMETRY[name](_in_degrees(convert(argument)))
            raise ValueError

        return convert(ast.parse(" ".join(names.get(w, w) for w in words), mode="eval").body)


def _in_degrees(angle: Expr) -> Expr:
    return total(
        Sum((term,)) if term.factors else term.coefficient * DEGREE for term in angle.terms
    )
