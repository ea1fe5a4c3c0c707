"""The fifth part: influence coefficients, and the motion of any point."""

from collections import Counter
from collections.abc import Iterator

from kinematics.notation import Quantity, Symbol, named
from kinematics.working.arms import Arm
from kinematics.working.document import Section, Sheet, listed
from kinematics.working.expression import ONE, ZERO, Expr, Values, Variable, atan2, matrix, sqrt, total
from kinematics.working.figures import vector_figure
from kinematics.working.linear import Linear
from kinematics.working.newton import JACOBIAN
from kinematics.working.problem import Group, Problem
from kinematics.working.rates import is_solvable, named_parts, tabulate_parts
from kinematics.working.vectors import complex_form, derivative, imaginary, joined, real

_COEFFICIENTS: tuple[Quantity, Quantity] = ("g", "h")


def influence_sections(problem: Problem, position: Values) -> Iterator[Section]:
    """Found from the position alone. The point then moves with the rates that they give."""
    values = dict(position)
    for group in problem.groups:
        sheet = Sheet(dict(values))
        _coefficients(problem, group, sheet)
        values |= {name: value for name, value in sheet.values.items() if name.rank == 4}
        yield sheet.section("Influence coefficients, {}", group.title)
    yield _point(problem, Sheet(values))


def _coefficients(problem: Problem, group: Group, sheet: Sheet) -> None:
    driver = problem.driver

    def coefficient(variable: Variable, order: int) -> Expr:
        if variable == driver:
            return (ONE, ZERO)[order - 1]
        return problem.variable(str(variable.key), _COEFFICIENTS[order - 1])

    for order, quantity in enumerate(_COEFFICIENTS, 1):
        linear = Linear(problem, group, order, coefficient)
        if not is_solvable(sheet, linear, quantity):
            return
        per = ("rad" if driver.angle else problem.unit) + "²" * (order == 2)
        units = [f"{'rad' if u.angle else problem.unit}/{per}" for u in group.unknowns]
        sheet.say(
            "{} the {} derivative by {}, so differentiate {} by it{}.",
            "Each g is" if order == 1 else "Each h is",
            ("first", "second")[order - 1],
            driver,
            group.title,
            " twice" * (order - 1),
        )
        for circuit in group.circuits:
            sides = (complex_form(derivative(side, order, coefficient)) for side in circuit.sides)
            sheet.state(*sides, numbers=False)
        if linear.is_pair:
            sheet.say("Solve as for the {}. The results depend on position alone.", ("velocities", "accelerations")[order - 1])
            linear.closed_forms(sheet, units)
        else:
            sheet.say("In matrix form, with the Jacobian of the velocities.")
            sheet.values[JACOBIAN] = matrix(linear.jacobian).value(sheet.values)
            linear.by_inverse(sheet, linear.name_sides(sheet, ""), units)
    speed, acceleration = (problem.rate(driver, order) for order in (1, 2))
    sheet.say(
        "Scaling them gives the rates for any {} and {}. The product of h and {} is the rate of "
        "change of g.",
        speed,
        acceleration,
        speed,
    )
    for unknown in group.unknowns:
        g, h = (coefficient(unknown, order) for order in (1, 2))
        for order, form in enumerate((g * speed, h * speed**2 + g * acceleration), 1):
            sheet.define(problem.rate(unknown, order), form, unit=problem.unit_of(unknown, order))


def _points(problem: Problem) -> dict[str, tuple[str, list[Arm]]]:
    """Each point that moves, with its label and its route. A point that is no joint comes first."""
    if problem.joints is None:
        ways = [side for circuit in problem.circuits for side in (circuit.left, circuit.right)]
        heads = {way[k].name: way[: k + 1] for way in reversed(ways) for k in range(len(way))}
        routes = {name: (f"the head of {name}", heads[name]) for name in sorted(heads)}
    else:
        holders = Counter(point for shape in problem.joints.geometry.shapes.values() for point in shape)
        points = sorted(reversed(holders), key=lambda point: holders[point] > 1)
        routes = {point: (f"point {named(point).text}", problem.route(point)) for point in points}
    return {name: way for name, way in routes.items() if any(arm.term.variables for arm in way[1])}


def _point(problem: Problem, sheet: Sheet) -> Section:
    if not (points := _points(problem)):
        sheet.say("No named point moves.")
        return sheet.section("Motion of a point")
    options = {name: label for name, (label, _) in points.items()}
    name = problem.choose(sheet, "point", "", "Motion of", options)
    label, arms = points[name]
    subscript = named(name).text if problem.joints else "P"
    vectors = joined(vector for arm in arms for vector in arm.vectors)
    sheet.figure = vector_figure(problem, f"The position vector of {label}", arms)
    for order, (letter, per) in enumerate(zip("rva", ("", "/s", "/s²"), strict=True)):
        moved, unit = derivative(vectors, order, problem.rate) if order else vectors, problem.unit + per
        form, vector = complex_form(moved), Variable(Symbol(letter, subscript), bold=True)
        if not form.is_known(sheet.values):
            sheet.say("Its other rates need those of a loop that is singular in this position.")
            break
        sheet.values[vector] = form.value(sheet.values)
        parts = named_parts(problem, arms, order) if order else []
        names = total(part.sign * part.name for part in parts)
        sheet.say(
            (
                "Add up the vectors from the origin to the point.",
                "Differentiate for its velocity.",
                "Differentiate again for its acceleration.",
            )[order]
        )
        sheet.state(vector, *[names] * (len(parts) > 1), form, numbers=False)
        if len(parts) > 1:
            tabulate_parts(sheet, parts, unit)
        x, y = (Variable(Symbol(axis, subscript, order)) for axis in "xy")
        sheet.say("Its x and y components{}.", ", then its magnitude and direction" * bool(order))
        sheet.define(x, real(moved), unit=unit)
        sheet.define(y, imaginary(moved), unit=unit)
        if order and sheet.define(Variable(vector.symbol), sqrt(x**2 + y**2), unit=unit):
            sheet.define(Variable(Symbol("φ", letter), angle=True), atan2(y, x), wrap=True)
    return sheet.section("Motion of {}", label)
