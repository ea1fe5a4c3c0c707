"""What every worked solution must satisfy, whatever the mechanism and the reader's picks."""

import re
from itertools import pairwise

import numpy as np

from kinematics import Mechanism
from kinematics.model.notation import QUANTITIES
from kinematics.model.plane import TURN, wrapped
from kinematics.reading.description import Description, Input
from kinematics.working.document import Table
from kinematics.working.formulas.expression import Equation, Sum, Variable
from kinematics.working.formulas.typeset import Tex
from kinematics.working.solution import PARTS, Solution

EVERY_WAY = {"method": ["all"], "rates": ["all"]}
UNTIDY = re.compile(
    r"[-+] +[-+]|\+ \(-[\d.]+\)(?!\})"  # two signs
    r"|(?<![\d.^{])1( \\cdot|\\,[a-z]|[a-z])|\\cdot 1(?![\d.])"  # a factor of one
    r"|[-+] 0(?![\d.])|(?<![\d.])0 [-+]|\\cdot 0(?![\d.])"  # a zero term
    r"|(cos|sin)\}\\,\{?0(?![\d.])|nan|inf"
)


def typed(*loops, dimensions, driver, position, guess):
    driving = Input(driver, position, 3, -2)
    return Mechanism(Description(dimensions=dimensions, loops=loops, input=driving, guess=guess))


def equations(sections):
    shown = (item for section in sections for step in section.steps for item in step.shown)
    return [Tex().inline(item) for item in shown if isinstance(item, Equation)]


def prose(sections):
    sentences = (step.sentence for section in sections for step in section.steps)
    return " ".join(
        "".join(part if isinstance(part, str) else Tex().inline(part) for part in sentence)
        for sentence in sentences
    )


def holds(equation, values, tolerance=1e-9):
    """Whether its sides agree, to this fraction of their terms' size."""
    sides = equation.sides
    size = max(1, *(sum(np.abs(Sum((t,)).value(values)).max() for t in s.terms) for s in sides))
    gaps = [one.value(values) - other.value(values) for one, other in pairwise(sides)]
    if isinstance(sides[0], Variable) and sides[0].angle:
        gaps, size = list(map(wrapped, gaps)), TURN
    return all(np.abs(gap).max() <= tolerance * size for gap in gaps)


def false_equations(section):
    shown = [item for step in section.steps for item in step.shown]
    cells = [cell for t in shown if isinstance(t, Table) for row in t.rows for cell in row]
    found = [*shown, *(phrase for cell in cells for phrase in cell)]
    return [
        Tex().inline(each)
        for each in found
        if isinstance(each, Equation) and not holds(each, section.values)
    ]


def check(mechanism, picks=EVERY_WAY, parts=PARTS, tolerance=1e-7):
    """Every equation holds and is tidy, and every result is the solver's. Returns those seen."""
    solution, motion = Solution(mechanism, picks), mechanism.solve()
    problem, seen = solution.problem, set()
    rate = max(abs(motion.speed), 1) / problem.scale(problem.driver)
    per = (1, rate, rate**2, *(problem.scale(problem.driver) ** -order for order in (1, 2)))
    for part in parts:
        sections = solution.part(part)
        assert [line for line in equations(sections) if UNTIDY.search(line)] == []
        for section in sections:
            assert false_equations(section) == []
            if section.figure:
                assert all(np.isfinite(mark.at) for mark in section.figure.marks(motion)[:2])
            for name in (*problem.plan.turnings, *problem.plan.slides) * (part != "iteration"):
                for quantity, unit in zip(QUANTITIES, per, strict=True):
                    variable = problem.variable(name, quantity)
                    if variable in section.values:
                        exact = getattr(motion[name], quantity)
                        gap = section.values[variable] - exact
                        gap = wrapped(gap) if variable.angle else gap
                        scale = problem.plan.scale(name) * unit + abs(exact)
                        assert abs(gap) <= tolerance * scale, (section.title, name, quantity)
                        seen.add((name, quantity))
    return seen
