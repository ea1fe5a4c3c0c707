"""Influence coefficients, and the motion of any point."""

from collections.abc import Iterator

from kinematics.model.notation import Quantity
from kinematics.reading.symbols import Symbol, named
from kinematics.working.document import Section, Sheet, joined, listed, text
from kinematics.working.formulas.expression import ONE, Ratio, Values, Variable, total, unsigned
from kinematics.working.formulas.functions import atan2, sqrt
from kinematics.working.methods.rate_equations import RateEquations
from kinematics.working.methods.relative_motion import named_parts, tabulate_parts
from kinematics.working.methods.singular import is_solvable, zeros
from kinematics.working.problem.figures import vector_figure
from kinematics.working.problem.problem import Problem
from kinematics.working.problem.terms import SymbolicTerm, added

_ORDERS: dict[Quantity, str] = {"g": "First", "h": "Second"}
_POINT_STEPS = (
    ("r", "", "Add up the vectors from the origin to the point."),
    ("v", "/s", "Differentiate for its velocity."),
    ("a", "/s²", "Differentiate again for its acceleration."),
)


def sections(problem: Problem, position: Values) -> Iterator[Section]:
    """Found from the position alone. The point then moves with the rates that they give."""
    values = dict(position)
    for group in problem.groups:
        for quantity, title in _ORDERS.items():
            sheet = Sheet(dict(values))
            if is_solvable(system := RateEquations(problem, sheet, group, quantity)):
                _solve(system)
                _scale(system)
                values |= system.found
            yield sheet.section("{} order, {}: {}", title, group.title, listed(system.unknowns))
    yield _point(problem, Sheet(values))


def _solve(system: RateEquations) -> None:
    problem, sheet, group, order = system.problem, system.sheet, system.group, system.order
    sheet.say(
        "These influence coefficients are the {} derivatives of {} by {}. "
        "So differentiate {} by it{}.",
        _ORDERS[system.quantity].lower(),
        listed(group.unknowns),
        problem.driver,
        group.title,
        " twice" * (order - 1),
    )
    for circuit in group.circuits:
        sheet.state(
            *(side.derivative(order, problem.coefficient).complex for side in circuit.sides)
        )
    if not system.is_pair:
        sheet.say("In matrix form, with the Jacobian of the velocities.")
        system.by_inverse(system.name_sides())
        return
    sheet.say("Solve by Cramer's rule. The results depend on position alone.")
    system.closed_forms()
    if order == 1:
        _special_positions(system)


def _scale(system: RateEquations) -> None:
    problem, sheet, order = system.problem, system.sheet, system.order
    speed, acceleration = (problem.rate(problem.driver, rank) for rank in (1, 2))
    if order == 1:
        sheet.say("They give the velocities for any {}.", speed)
    else:
        sheet.say(
            "They give the accelerations for any {} and {}. Each first term is {} times the rate "
            "of change of a first-order coefficient.",
            speed,
            acceleration,
            speed,
        )
    for unknown in system.group.unknowns:
        g, h = (problem.coefficient(unknown, rank) for rank in (1, 2))
        form = g * speed if order == 1 else h * speed**2 + g * acceleration
        sheet.define(problem.rate(unknown, order), form, unit=problem.unit_of(unknown, order))


def _special_positions(system: RateEquations) -> None:
    found = []
    for g, numerator in zip(system.unknowns, system.numerators, strict=True):
        size = unsigned(numerator / system.determinant)
        top, bottom = (size.top, size.bottom) if isinstance(size, Ratio) else (size, ONE)
        clauses = [
            text("{} where {}", state, where)
            for state, part in (("zero", top), ("undefined", bottom))
            if (where := zeros(part, system.problem.pose))
        ]
        found += [text("{} is {}.", g, listed(clauses))] if clauses else []
    if found:
        system.sheet.say("{}", joined(found, " "))


def _points(problem: Problem) -> dict[str, tuple[str, list[SymbolicTerm]]]:
    """Each point that moves, with its label and its route. A point that is no joint comes first."""
    if problem.joints is None:
        ways = [side for circuit in problem.circuits for side in (circuit.left, circuit.right)]
        heads = {way[k].name: way[: k + 1] for way in reversed(ways) for k in range(len(way))}
        routes = {name: (f"the head of {name}", heads[name]) for name in sorted(heads)}
    else:
        holders = problem.joints.geometry.holders
        points = sorted(holders, key=lambda point: len(holders[point]) == 1)[::-1]
        routes = {point: (f"point {named(point).text}", problem.routes[point]) for point in points}
    return {name: way for name, way in routes.items() if any(t.term.variables for t in way[1])}


def _point(problem: Problem, sheet: Sheet) -> Section:
    if not (points := _points(problem)):
        sheet.say("No named point moves.")
        return sheet.section("Motion of a point")
    options = {name: label for name, (label, _) in points.items()}
    name = problem.choose(sheet, "point", "", "Motion of", options, always=True)
    label, terms = points[name]
    subscript = named(name).text if problem.joints else "P"
    vectors = added(terms).joined()
    sheet.figure = vector_figure(problem, f"The position vector of {label}", terms)
    for order, (letter, per, sentence) in enumerate(_POINT_STEPS):
        moved = vectors.derivative(order, problem.rate) if order else vectors
        unit = problem.unit + per
        form, vector = moved.complex, Variable(Symbol(letter, subscript), bold=True)
        if not form.is_known(sheet.values):
            sheet.say("Its other rates need those of a loop that is singular in this position.")
            break
        sheet.values[vector] = form.value(sheet.values)
        parts = named_parts(problem, terms, order) if order else []
        names = total(part.sign * part.name for part in parts)
        sheet.say(sentence)
        sheet.state(vector, *[names] * (len(parts) > 1), form)
        if len(parts) > 1:
            tabulate_parts(sheet, parts, unit)
        x, y = (Variable(Symbol(axis, subscript, order)) for axis in "xy")
        sheet.say("Its x and y components{}.", ", then its magnitude and direction" * bool(order))
        sheet.define(x, moved.real, unit=unit)
        sheet.define(y, moved.imag, unit=unit)
        if order and sheet.define(Variable(vector.symbol), sqrt(x**2 + y**2), unit=unit):
            sheet.define(Variable(Symbol("φ", letter), angle=True), atan2(y, x), wrap=True)
    return sheet.section("Motion of {}", label)
