"""Velocities and accelerations, from the differentiated loops."""

from collections.abc import Iterator

from kinematics import analysis
from kinematics.model.notation import QUANTITIES
from kinematics.working.document import Section, Sheet, listed, stated
from kinematics.working.formulas.expression import Amount, Values, total
from kinematics.working.methods import related
from kinematics.working.methods.jacobian import DETERMINANT, show_jacobian
from kinematics.working.methods.rate_equations import RateEquations, rates_on
from kinematics.working.methods.relative_motion import MARKS, NamedPart, named_parts, tabulate_parts
from kinematics.working.methods.singular import is_solvable, vanishing
from kinematics.working.methods.train_table import table_sections
from kinematics.working.parts.results import results
from kinematics.working.problem.derivatives import Derivative
from kinematics.working.problem.equations import Circuit
from kinematics.working.problem.figures import loop_figure
from kinematics.working.problem.problem import Problem


def sections(problem: Problem, position: Values) -> Iterator[Section]:
    """The final section has all results."""
    values = dict(position)
    for order in (1, 2):
        derivative = Derivative(problem, QUANTITIES[order])
        title = derivative.quantity.capitalize()
        if followers := problem.following.after(0):
            related.rates(derivative, sheet := Sheet(dict(values)), 0)
            values |= rates_on(sheet)
            names = listed(derivative.of(follower.variable) for follower in followers)
            yield sheet.section("{}, by the relations: {}", title, names)
        for slot, group in enumerate(problem.groups, 1):
            sheet = Sheet(dict(values), figure=loop_figure(problem, group.circuits[0]))
            system = RateEquations(derivative, sheet, group)
            if is_solvable(system):
                _solve(system, str(slot))
                values |= rates_on(sheet)
            yield sheet.section("{}, {}: {}", title, group.title, listed(system.unknowns))
        if order == 1:
            yield from table_sections(problem, values)
            yield from [_singular_positions(problem)] if problem.groups else ()
    yield results(problem, values, 2)


def _solve(system: RateEquations, slot: str) -> None:
    problem, sheet, group, order = system.problem, system.sheet, system.group, system.order
    options = system.ways | ({"all": "Every way"} if len(system.ways) > 1 else {})
    way = problem.choose(sheet, "rates", slot, "Solve by", options)
    parts = [p for c in group.circuits for p in _differentiate(problem, sheet, c, order)]
    related.put_in(problem, sheet, group.riders, system.derivative.of, order)
    if order == 1:
        _jacobian(system)
    same = " The Jacobian is the same as for the velocities." * (order == 2)
    sheet.say("In matrix form, with all that is known on the right.{}", same)
    sides = system.name_sides()
    for each in system.ways if way == "all" else [way]:
        if each == "conjugate":
            system.by_conjugate()
        else:
            (system.by_cramer if each == "cramer" else system.by_inverse)(sides)
    related.rates(system.derivative, sheet, system.stage)
    sheet.say("Now every term is known. These are the sides of the {} polygon.", system.quantity)
    tabulate_parts(sheet, parts, problem.unit + system.per)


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


def _jacobian(system: RateEquations) -> None:
    sheet, spare = system.sheet, len(system.sides) < 2 * len(system.group.circuits)
    sheet.say(
        "The coefficients of {} are the Jacobian of Newton's method.{}",
        listed(system.unknowns),
        " Equations that only repeat the others are left out." * spare,
    )
    show_jacobian(sheet, system.jacobian)
    sheet.say("{}", vanishing(system))
    form = system.determinant if system.is_pair else Amount(DETERMINANT.value(sheet.values))
    sheet.define(DETERMINANT, form, unit=system.problem.length_to(system.angles))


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
    if problem.plan.sweep:
        sheet.say("That is while the inputs move in proportion to their present speeds.")
    return sheet.section("Singular positions")
