"""The motion of any point, from its position vector."""

from kinematics.model.notation import partial_symbol
from kinematics.reading.symbols import Symbol, named
from kinematics.working.document import Section, Sheet
from kinematics.working.formulas.expression import (
    Equation,
    I,
    Variable,
    formula,
    total,
    x_and_y,
)
from kinematics.working.formulas.functions import atan2, sqrt
from kinematics.working.formulas.vectors import Vectors
from kinematics.working.methods.relative_motion import named_parts, tabulate_parts
from kinematics.working.problem.derivatives import by_inputs
from kinematics.working.problem.figures import vector_figure
from kinematics.working.problem.problem import Problem
from kinematics.working.problem.terms import SymbolicTerm, added

_POINT_STEPS = (
    ("r", "", "Add up the vectors from the origin to the point."),
    ("v", "/s", "Differentiate for its velocity."),
    ("a", "/s²", "Differentiate again for its acceleration."),
)
_PARTIAL_STEPS = (
    "Its own coefficients are the derivatives of its position by each input. They are the columns "
    "of the Jacobian that takes the inputs' speeds to its velocity.",
    "Its second-order coefficients are the derivatives by each pair of inputs.",
)


def _points(problem: Problem) -> dict[str, tuple[str, list[SymbolicTerm]]]:
    """Each point that moves, with its label and its route. First comes one that most inputs move,
    and that is no joint."""
    if problem.joints is None:
        ways = [side for circuit in problem.circuits for side in (circuit.left, circuit.right)]
        heads = {way[k].name: way[: k + 1] for way in reversed(ways) for k in range(len(way))}
        routes = {name: (f"the head of {name}", heads[name]) for name in sorted(heads)}
    else:
        holders = problem.joints.geometry.holders

        def interest(point: str) -> tuple[int, bool]:
            names = (name for each in problem.routes[point] for name in each.term.variables)
            inputs = {q for name in names for q in problem.moved_by[problem.variable(name)]}
            return len(inputs), len(holders[point]) == 1

        points = sorted(holders, key=interest)[::-1]
        routes = {point: (f"point {named(point).text}", problem.routes[point]) for point in points}
    return {name: way for name, way in routes.items() if any(t.term.variables for t in way[1])}


def point_section(problem: Problem, sheet: Sheet) -> Section:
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
    else:
        _partials(problem, sheet, vectors, name if problem.joints else subscript)
    return sheet.section("Motion of {}", label)


def _partials(problem: Problem, sheet: Sheet, vectors: Vectors, name: str) -> None:
    """Of the point, where there are several inputs."""
    for order, sentence in enumerate(_PARTIAL_STEPS, 1) if problem.inputs[1:] else ():
        sheet.say(sentence)
        for derivative in by_inputs(problem, order):
            drivers = (problem.drivers[each] for each in derivative.inputs)
            vector = Variable(partial_symbol(problem.plan, name, *drivers), key=name, bold=True)
            form = derivative.applied(vectors).complex
            value = sheet.values[vector] = complex(form.value(sheet.values))
            x, y = x_and_y(value)
            sides = dict.fromkeys((vector, form, formula(x) + y * I))
            sheet.show(Equation(tuple(sides), problem.unit + derivative.per))
