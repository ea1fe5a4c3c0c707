"""Velocities and accelerations, from the differentiated loops."""

from collections.abc import Iterator

from kinematics import analysis
from kinematics.model.notation import QUANTITIES
from kinematics.working.document import Section, Sheet, listed, stated
from kinematics.working.formulas.expression import Amount, Values, total
from kinematics.working.methods.jacobian import DETERMINANT, show_jacobian
from kinematics.working.methods.linear import Linear, rates_in
from kinematics.working.methods.relative_motion import MARKS, NamedPart, named_parts, tabulate_parts
from kinematics.working.methods.singular import is_solvable, vanishing
from kinematics.working.parts.results import results
from kinematics.working.problem.circuits import Circuit
from kinematics.working.problem.figures import loop_figure
from kinematics.working.problem.problem import Problem


def sections(problem: Problem, position: Values) -> Iterator[Section]:
    """The final section has all results."""
    values = dict(position)
    for order in (1, 2):
        for slot, group in enumerate(problem.groups, 1):
            sheet = Sheet(dict(values), figure=loop_figure(problem, group.circuits[0]))
            linear = Linear(problem, group, order, problem.rate, "s")
            if is_solvable(sheet, linear, QUANTITIES[order]):
                _solve(sheet, linear, str(slot))
                values |= rates_in(sheet)
            title = ("Velocity", "Acceleration")[order - 1]
            yield sheet.section("{}, {}: {}", title, group.title, listed(linear.unknowns))
        if order == 1 and problem.groups:
            yield _singular_positions(problem)
    yield results(problem, values, 2)


def _solve(sheet: Sheet, linear: Linear, slot: str) -> None:
    problem, group, order = linear.problem, linear.group, linear.order
    options = linear.ways | ({"all": "Every way"} if len(linear.ways) > 1 else {})
    way = problem.choose(sheet, "rates", slot, "Solve by", options)
    parts = [p for c in group.circuits for p in _differentiate(problem, sheet, c, order)]
    if order == 1:
        _jacobian(sheet, linear)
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


def _differentiate(problem: Problem, sheet: Sheet, circuit: Circuit, order: int) -> list[NamedPart]:
    left, right = (named_parts(problem, side, order) for side in (circuit.left, circuit.right))
    kinds = {part.kind for part in (*left, *right)}
    legend = [f"{kind} ({mark})" for kind, mark in MARKS.items() if kind in kinds]
    if order == 1:
        sheet.say("Differentiate loop {}. Each term is a velocity.", str(circuit.number))
    else:
        sheet.say(
            "Differentiate loop {} twice. Its parts are {}.", str(circuit.number), listed(legend)
        )
    sides = (total(part.sign * part.name for part in parts) for parts in (left, right))
    sheet.state(*sides)
    one, other = (side.derivative(order, problem.rate) for side in circuit.sides)
    sheet.state(one.complex, other.complex)
    for name, *parts in zip(("real", "imaginary"), one.components, other.components, strict=True):
        if any(part.terms for part in parts):
            sheet.say(f"The {name} part.")
            sheet.substitute(*parts)
    return [*left, *right]


def _jacobian(sheet: Sheet, linear: Linear) -> None:
    spare = len(linear.sides) < 2 * len(linear.group.circuits)
    sheet.say(
        "The coefficients of {} are the Jacobian of Newton's method.{}",
        listed(linear.unknowns),
        " Equations that only repeat the others are left out." * spare,
    )
    show_jacobian(sheet, linear.jacobian)
    sheet.say("{}", vanishing(linear))
    form = linear.determinant if linear.is_pair else Amount(DETERMINANT.value(sheet.values))
    sheet.define(DETERMINANT, form, unit=linear.problem.length_to(linear.angles))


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
