"""A worked solution as data: sections of steps, each a sentence with its equations."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from kinematics.model.plane import TURN, Numbers, wrapped
from kinematics.motion import Motion
from kinematics.reading.symbols import Symbol
from kinematics.working.formulas.expression import (
    Amount,
    Equation,
    Expr,
    Matrix,
    Values,
    Variable,
    formula,
    matrix,
)

# A string is always shown as plain text.
Phrase: TypeAlias = str | Expr | Equation
Text: TypeAlias = tuple[Phrase, ...]


def text(template: str, *fillings: Phrase | Text) -> Text:
    """Puts each filling in the place of a `{}`. A user's name must come as a filling."""
    pairs = zip_longest(template.split("{}"), fillings, fillvalue="")
    return tuple(phrase for pair in pairs for part in pair for phrase in _text(part) if phrase)


def _text(given: Phrase | Text) -> Text:
    return (given,) if isinstance(given, str | Expr | Equation) else given


def joined(items: Sequence[Phrase | Text], separator: str) -> Text:
    return text(separator.join("{}" for _ in items), *items)


def listed(items: Iterable[Phrase | Text], word: str = "and") -> Text:
    """As a phrase: a, b and c."""
    *most, last = items
    return text("{} {} {}", joined(most, ", "), word, last) if most else _text(last)


class Table(NamedTuple):
    head: tuple[Text, ...]
    rows: tuple[tuple[Text, ...], ...]


class Residuals(NamedTuple):
    """A plot of how each iteration's largest residual falls, or fails to."""

    series: Mapping[str, Sequence[float]]
    tolerance: float
    unit: str


class Step(NamedTuple):
    sentence: Text
    shown: list[Equation | Table | Residuals]


class Choice(NamedTuple):
    """What the reader may change in a section: one of `options`, or else a typed number."""

    key: str
    slot: str  # tells apart the choices that share a key
    label: str
    value: str
    options: Mapping[str, str] = {}
    unit: str = ""
    complaint: str = ""


class Mark(NamedTuple):
    """Something to draw on the mechanism. `reach` is an arrow, a radius or a direction."""

    shape: Literal["arrow", "angle", "circle", "line", "point"]
    at: Numbers
    reach: Numbers = 0j
    label: Symbol | None = None
    owner: str = ""  # the link or variable whose colour it takes


class Figure(NamedTuple):
    caption: str
    marks: Callable[[Motion], list[Mark]]


class Section(NamedTuple):
    title: Text
    steps: Sequence[Step]
    values: Values
    choices: Sequence[Choice] = ()
    figure: Figure | None = None


@dataclass
class Sheet:
    """A section as it is being written. Results come from the very formulas that it shows."""

    values: dict[Variable, Numbers] = field(default_factory=dict)
    steps: list[Step] = field(default_factory=list)
    choices: list[Choice] = field(default_factory=list)
    figure: Figure | None = None

    def say(self, template: str, *fillings: Phrase | Text) -> None:
        self.steps.append(Step(text(template, *fillings), []))

    def show(self, item: Equation | Table | Residuals) -> None:
        self.steps[-1].shown.append(item)

    def state(self, *sides: Expr | float) -> None:
        self.show(Equation(tuple(map(formula, sides))))

    def substitute(self, *sides: Expr | float) -> None:
        """An equation in symbols, and again with the numbers that are known so far."""
        symbols = tuple(map(formula, sides))
        self.state(*symbols)
        if (put := tuple(side.with_numbers(self.values) for side in symbols)) != symbols:
            self.state(*put)

    def define(
        self, name: Expr, *forms: Expr, unit: str = "", wrap: bool = False, noise: float = 0
    ) -> Numbers:
        """name = symbols = numbers = result.

        `wrap` brings an angle between 0 and 360°. A result under `noise` is rounding, and so zero.
        """
        value, is_angle = forms[-1].value(self.values), isinstance(name, Variable) and name.angle
        value = 0.0 if noise and abs(value) < noise else value
        steps = (*forms, forms[-1].with_numbers(self.values))
        sides = [*dict.fromkeys([name, *(step for step in steps if not is_number(step))])]
        sides.append(written(value, is_angle))
        if turns := wrap and not 0 <= value < TURN:
            value = one_turn(value)
            sides.append(Amount(value, angle=True))
        self.show(Equation(tuple(sides), unit, turns))
        if isinstance(name, Variable):
            self.values[name] = value
        return value

    def give(self, name: Variable, value: float, unit: str = "") -> None:
        self.values[name] = value
        self.show(stated(name, self.values, unit))

    def table(self, head: Iterable[Phrase | Text], rows: Iterable[Iterable[Phrase | Text]]) -> None:
        self.show(Table(tuple(map(_text, head)), tuple(tuple(map(_text, row)) for row in rows)))

    def section(self, template: str, *fillings: Phrase | Text) -> Section:
        return Section(
            text(template, *fillings), self.steps, self.values, self.choices, self.figure
        )


def written(value: Numbers, angle: bool = False) -> Expr:
    """A number or a matrix of them, to be shown."""
    if np.ndim(value):
        return matrix([Amount(float(entry)) for entry in row] for row in value)
    return Amount(float(value), angle)


def stated(name: Variable, values: Values, unit: str = "") -> Equation:
    return Equation((name, written(values[name], name.angle)), "" if name.angle else unit)


def is_number(expression: Expr) -> bool:
    """Whether there is nothing left to work out."""
    if isinstance(expression, Matrix):
        return all(is_number(entry) for row in expression.rows for entry in row)
    if len(expression.terms) != 1:
        return not expression.terms
    size, factors = expression.terms[0]
    if len(factors) != 1:
        return not factors
    only = factors[0]
    return isinstance(only, Amount) and (size == 1 or (size == -1 and only.number > 0))


def one_turn(angle: float) -> float:
    """The same direction, from 0 up to 360°."""
    return 0.0 if abs(wrapped(angle)) < 1e-12 else angle % TURN
