"""The fourth part: velocities and accelerations, from the differentiated loops."""

import cmath
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from kinematics import analysis
from kinematics.model.notation import QUANTITIES, Quantity
from kinematics.reading.symbols import Symbol
from kinematics.working.document import Phrase, Section, Sheet, Text, listed, one_turn, stated, text
from kinematics.working.formulas.expression import (
    NOISE,
    Amount,
    Call,
    Equation,
    Expr,
    Values,
    Variable,
    matrix,
    total,
)
from kinematics.working.formulas.vectors import complex_form, derivative, imaginary, real
from kinematics.working.methods.linear import DETERMINANT, Linear
from kinematics.working.methods.newton import JACOBIAN, show_jacobian
from kinematics.working.parts.position import results
from kinematics.working.problem.figures import loop_figure
from kinematics.working.problem.problem import RATE, SINGULAR, Circuit, Problem
from kinematics.working.problem.terms import Arm

_MARKS = {"normal": "n", "tangential": "t", "slip": "s", "Coriolis": "c"}
# Below this regularity, rounding may spoil the rates that the equations give.
DOUBTFUL = 1e-2


class Part(NamedTuple):
    """A named term of a velocity or acceleration equation."""

    name: Variable
    kind: str
    form: Expr
    sign: int


def rate_sections(problem: Problem, position: Values) -> Iterator[Section]:
    """The final section has all results."""
    values = dict(position)
    for order in (1, 2):
        for slot, group in enumerate(problem.groups, 1):
            sheet = Sheet(dict(values), figure=loop_figure(problem, group.circuits[0]))
            linear = Linear(problem, group, order, problem.rate, "s")
            if is_solvable(sheet, linear, QUANTITIES[order]):
                _solve(problem, sheet, linear, str(slot))
                values |= rates_in(sheet)
            title = ("Velocity", "Acceleration")[order - 1]
            yield sheet.section("{}, {}: {}", title, group.title, listed(linear.unknowns))
        if order == 1 and problem.groups:
            yield _singular_positions(problem)
    yield results(problem, values, 2)


def rates_in(sheet: Sheet) -> dict[Variable, float]:
    return {name: value for name, value in sheet.values.items() if name.rank == RATE}


def is_solvable(sheet: Sheet, linear: Linear, quantity: Quantity) -> bool:
    """If the equations cannot give these rates, the sheet is told why."""
    problem, group = linear.problem, linear.group
    regularity = problem.regularity(group)
    if regularity < SINGULAR:
        why = (
            "The input is at a limit of its travel, where some rates are unbounded."
            if any(problem.is_at(limit) for limit in problem.mechanism.travel())
            else "Two closures meet here. The Values tab has the rates along the smooth branch."
        )
        sheet.say(
            "This position is singular: {} = 0, so the equations do not give {}. {}",
            DETERMINANT,
            listed(linear.unknowns),
            why,
        )
        return False
    if not all(side.is_known(sheet.values) for side in linear.sides):
        sheet.say("These need the rates of an earlier loop, which is singular in this position.")
        return False
    if regularity < DOUBTFUL and _is_spoiled(sheet, linear, quantity):
        sheet.say(
            "This position is so nearly singular that rounding spoils what the equations give. "
            "The Values tab has the rates along the smooth branch."
        )
        return False
    return True


def _is_spoiled(sheet: Sheet, linear: Linear, quantity: Quantity) -> bool:
    motion, unknowns = linear.problem.motion, linear.group.unknowns
    exact = [getattr(motion[str(unknown.key)], quantity) for unknown in unknowns]
    scales = [linear.problem.scale(unknown) for unknown in unknowns]
    size = max(abs(value) / scale for value, scale in zip(exact, scales, strict=True))
    gaps = zip(linear.solution(sheet.values), exact, scales, strict=True)
    return not all(abs(found - value) <= 1e-6 * size * scale for found, value, scale in gaps)


def named_parts(problem: Problem, arms: Sequence[Arm], order: int) -> list[Part]:
    parts = []
    for arm in arms:
        found = [part for vector in arm.vectors for part in vector.parts(order, problem.rate)]
        for kind in dict.fromkeys(kind for kind, _ in found):
            ends = arm.slip if kind in ("slip", "Coriolis") else arm.turning
            mark = (
                _MARKS[kind]
                if order == 2 or (kind == "slip" and not problem.joints and arm.term.angle)
                else ""
            )
            name = Variable(
                Symbol("va"[order - 1], ends), key=arm.term, superscript=mark, bold=True
            )
            form = complex_form(vector for each, vector in found if each == kind)
            parts.append(Part(name, kind, arm.sign * form, arm.sign))
    return parts


def tabulate_parts(sheet: Sheet, parts: Sequence[Part], unit: str) -> None:
    rows = []
    for name, kind, form, _ in {part.name: part for part in parts}.values():
        value = sheet.values[name] = form.value(sheet.values)
        x, y = (Amount(p * (abs(p) > NOISE * abs(value)) + 0.0) for p in (value.real, value.imag))
        size = Equation((Amount(abs(value)),), unit)
        rows.append((Equation((name, form)), kind, x, y, size, direction(value)))
    sheet.table(("Vector", "Part", "x", "y", "Magnitude", "Direction"), rows)


def direction(vector: complex) -> Phrase:
    return Amount(one_turn(cmath.phase(vector)), angle=True) if vector else "none"


def _solve(problem: Problem, sheet: Sheet, linear: Linear, slot: str) -> None:
    group, order = linear.group, linear.order
    options = linear.ways | ({"all": "Every way"} if len(linear.ways) > 1 else {})
    way = problem.choose(sheet, "rates", slot, "Solve by", options)
    parts = [
        part
        for circuit in group.circuits
        for part in _differentiate(problem, sheet, circuit, order)
    ]
    if order == 1:
        _jacobian(sheet, linear)
    else:
        sheet.values[JACOBIAN] = matrix(linear.jacobian).value(sheet.values)
    same = " The Jacobian is the same as for the velocities." * (order == 2)
    sheet.say("In matrix form, with all that is known on the right.{}", same)
    sides = linear.name_sides(sheet)
    for each in linear.ways if way == "all" else [way]:
        if each == "conjugate":
            linear.by_conjugate(sheet)
        else:
            (linear.by_cramer if each == "cramer" else linear.by_inverse)(sheet, sides)
    sheet.say("Now every term is known. These are the sides of the {} polygon.", QUANTITIES[order])
    tabulate_parts(sheet, parts, problem.unit + linear.per)


def _differentiate(problem: Problem, sheet: Sheet, circuit: Circuit, order: int) -> list[Part]:
    left, right = (named_parts(problem, arms, order) for arms in (circuit.left, circuit.right))
    kinds = {part.kind for part in (*left, *right)}
    legend = [f"{kind} ({mark})" for kind, mark in _MARKS.items() if kind in kinds]
    if order == 1:
        sheet.say("Differentiate loop {}. Each term is a velocity.", str(circuit.number))
    else:
        sheet.say(
            "Differentiate loop {} twice. Its parts are {}.", str(circuit.number), listed(legend)
        )
    sides = (total(part.sign * part.name for part in parts) for parts in (left, right))
    sheet.state(*sides, numbers=False)
    one, other = (derivative(side, order, problem.rate) for side in circuit.sides)
    sheet.state(complex_form(one), complex_form(other), numbers=False)
    for part, sentence in ((real, "The real part."), (imaginary, "The imaginary part.")):
        if part(one).terms or part(other).terms:
            sheet.say(sentence)
            sheet.state(part(one), part(other))
    return [*left, *right]


def _jacobian(sheet: Sheet, linear: Linear) -> None:
    spare = len(linear.sides) < 2 * len(linear.group.circuits)
    sheet.say(
        "The coefficients of {} are the Jacobian of Newton's method.{}",
        listed(linear.unknowns),
        " Equations that only repeat the others are left out." * spare,
    )
    show_jacobian(sheet, linear.jacobian)
    sheet.say("{}", _vanishing(linear))
    form = linear.determinant if linear.is_pair else Amount(DETERMINANT.value(sheet.values))
    sheet.define(DETERMINANT, form, unit=linear.problem.length_to(linear.angles))


def zeros(form: Expr, varying: Collection[Variable]) -> Text:
    """Where a product vanishes, as a phrase. A sum has no such simple answer."""
    factors = form.terms[0].factors if len(form.terms) == 1 else ()
    found = [text("{} = 0", f) for f in factors if isinstance(f, Call) or f in varying]
    return listed(found, "or") if found else ()


def _vanishing(linear: Linear) -> Text:
    opening = "The position is singular where its determinant vanishes"
    if not linear.is_pair:
        return text("{}.", opening)
    if linear.determinant.is_known(linear.problem.dimensions.values):
        return text("{}, which it never does here.", opening)
    first, second = sorted(linear.group.unknowns, key=lambda unknown: not unknown.angle)
    if second.angle:
        how = "the vectors that turn with {} and {} lie in line"
    elif not first.angle:
        how = "the lines of {} and {} are parallel"
    else:
        how = "what turns with {} spans no distance along the line of {}"
    where = zeros(linear.determinant, linear.problem.pose)
    return text("{}: {}when " + how + ".", opening, where and text("at {}, ", where), first, second)


def _singular_positions(problem: Problem) -> Section:
    sheet, mechanism, driver = Sheet(problem.given), problem.mechanism, problem.driver
    found = {
        "at the limits of the input's travel": analysis.limits(mechanism),
        "where two closures meet and the motion goes on": analysis.singular_positions(mechanism),
    }
    for where, inputs in found.items():
        if len(inputs):
            tiny = 1e-9 * problem.scale(driver)
            shown = (stated(driver, {driver: q * (abs(q) > tiny)}, problem.unit) for q in inputs)
            sheet.say("{} vanishes {}: {}.", DETERMINANT, where, listed(shown))
    if not sheet.steps:
        sheet.say("With these dimensions {} vanishes nowhere in the motion.", DETERMINANT)
    return sheet.section("Singular positions")
