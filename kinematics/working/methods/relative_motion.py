"""Velocity and acceleration equations in named vectors, such as v_A + v_B/A = v_B."""

import cmath
from collections.abc import Sequence
from typing import NamedTuple

from kinematics.reading.symbols import Symbol
from kinematics.working.document import Phrase, Sheet, one_turn
from kinematics.working.formulas.expression import Amount, Equation, Expr, Variable, x_and_y
from kinematics.working.formulas.vectors import Vectors
from kinematics.working.problem.problem import Problem
from kinematics.working.problem.terms import SymbolicTerm

MARKS = {"normal": "n", "tangential": "t", "slip": "s", "Coriolis": "c"}


class NamedPart(NamedTuple):
    """A named term of a velocity or acceleration equation."""

    name: Variable
    kind: str
    form: Expr
    sign: int


def named_parts(problem: Problem, terms: Sequence[SymbolicTerm], order: int) -> list[NamedPart]:
    parts = []
    for written in terms:
        found = [part for vector in written.vectors for part in vector.parts(order, problem.rate)]
        for kind in dict.fromkeys(kind for kind, _ in found):
            word = kind.replace("coriolis", "Coriolis")
            ends = written.slip if kind in ("slip", "coriolis") else written.turning
            is_marked = order == 2 or (kind == "slip" and not problem.joints and written.term.angle)
            symbol, mark = Symbol("va"[order - 1], ends), MARKS[word] if is_marked else ""
            name = Variable(symbol, key=written.term, superscript=mark, bold=True)
            form = Vectors(vector for each, vector in found if each == kind).complex
            parts.append(NamedPart(name, word, written.sign * form, written.sign))
    return parts


def tabulate_parts(sheet: Sheet, parts: Sequence[NamedPart], unit: str) -> None:
    rows = []
    for name, kind, form, _ in {part.name: part for part in parts}.values():
        value = sheet.values[name] = form.value(sheet.values)
        x, y = map(Amount, x_and_y(value))
        size = Equation((Amount(abs(value)),), unit)
        rows.append((Equation((name, form)), kind, x, y, size, _direction(value)))
    sheet.table(("Vector", "Part", "x", "y", "Magnitude", "Direction"), rows)


def _direction(vector: complex) -> Phrase:
    return Amount(one_turn(cmath.phase(vector)), angle=True) if vector else "none"
