"""Influence coefficients, by the input or by each of several, and the rates that they give."""

from collections.abc import Iterator, Sequence

from kinematics.model.notation import QUANTITIES
from kinematics.working.document import Section, Sheet, Text, joined, listed, text
from kinematics.working.formulas.expression import (
    ONE,
    ZERO,
    Expr,
    Ratio,
    Values,
    Variable,
    formula,
    total,
    unsigned,
)
from kinematics.working.methods import related
from kinematics.working.methods.rate_equations import RateEquations, rates_on
from kinematics.working.methods.singular import is_solvable, zeros
from kinematics.working.parts.points import point_section
from kinematics.working.problem.derivatives import Derivative, by_inputs
from kinematics.working.problem.equations import Group
from kinematics.working.problem.problem import Problem

_ORDERS = {1: "First", 2: "Second"}


def sections(problem: Problem, position: Values) -> Iterator[Section]:
    """Found from the position alone. The point then moves with the rates that they give."""
    values = dict(position)
    for stage, group in enumerate([None, *problem.groups]):
        followers = [follower.variable for follower in problem.following.after(stage)]
        variables = [*(group.unknowns if group else ()), *followers]
        for order in _ORDERS if variables else ():
            sheet = Sheet(dict(values))
            names = _find(problem, sheet, group, order) if group else _follow(problem, sheet, order)
            if all(name in sheet.values for name in names):
                _scale(problem, sheet, variables, order)
                values |= rates_on(sheet)
            where = group.title if group else "by the relations"
            shown = names if len(problem.inputs) == 1 else variables
            yield sheet.section("{} order, {}: {}", _ORDERS[order], where, listed(shown))
    if problem.inputs[1:]:
        yield from _along_the_sweep(problem, Sheet(dict(values)))
    yield point_section(problem, Sheet(values))


def _follow(problem: Problem, sheet: Sheet, order: int) -> list[Expr]:
    """The coefficients of what follows from the inputs alone."""
    names: list[Expr] = []
    for derivative in by_inputs(problem, order):
        if moved := related.moved_by(derivative, 0):
            names += (derivative.of(follower.variable) for follower in moved)
            sheet.say("Differentiate the relations{}.", _by(derivative))
            related.rates(derivative, sheet, 0)
    if not names and order == 2:
        sheet.say("The relations are linear, so all second-order coefficients are zero.")
    return names


def _by(derivative: Derivative) -> Text:
    """The inputs that it is taken by, and those that are held meanwhile."""
    inputs = derivative.inputs or (derivative.problem.driver,) * derivative.order
    held = [each for each in derivative.problem.inputs if each not in inputs]
    twice = " twice" * (inputs[1:] == inputs[:1])
    by = text("{} by {}", twice, listed(dict.fromkeys(inputs), "and then"))
    return by + (text(", with {} held", listed(held)) if held else ())


def _find(problem: Problem, sheet: Sheet, group: Group, order: int) -> list[Expr]:
    """The coefficients of a block's unknowns, and of what follows from them."""
    names: list[Expr] = []
    stage, derivatives = problem.groups.index(group) + 1, by_inputs(problem, order)
    moving = [each for each in derivatives if each.of(group.unknowns[0]) != ZERO]
    for derivative in derivatives:
        if derivative in moving:
            system = RateEquations(derivative, sheet, group)
            names += system.unknowns
            if not is_solvable(system):
                return names
            _solve(system)
        related.rates(derivative, sheet, stage)
    if order == 1 and (idle := [d.inputs[0] for d in derivatives if d not in moving]):
        sheet.say("Nothing in {} depends on {}.", group.title, listed(idle, "or"))
    return names


def _solve(system: RateEquations) -> None:
    problem, sheet, group, order = system.problem, system.sheet, system.group, system.order
    derivative = system.derivative
    if derivative.inputs:
        sheet.say(
            "For the partial derivatives {}, differentiate {}{}.",
            *(listed(system.unknowns), group.title, _by(derivative)),
        )
    else:
        sheet.say(
            "These influence coefficients are the {} derivatives of {} by {}. "
            "So differentiate {} by it{}.",
            *(_ORDERS[order].lower(), listed(group.unknowns), problem.driver),
            *(group.title, " twice" * (order - 1)),
        )
    for circuit in group.circuits:
        sheet.state(*(derivative.applied(side).complex for side in circuit.sides))
    moved = [rider for rider in group.riders if derivative.of(rider) != ZERO]
    related.put_in(problem, sheet, moved, derivative.of, order)
    if not system.is_pair:
        sheet.say("In matrix form, with the Jacobian of the velocities.")
        system.by_inverse(system.name_sides())
        return
    sheet.say("Solve by Cramer's rule. The results depend on position alone.")
    system.closed_forms()
    if order == 1:
        _special_positions(system)


def _combined(
    problem: Problem, variable: Variable, order: int, speeds: dict[Variable, Expr]
) -> Expr:
    """Σ g q̇, or ΣΣ h q̇ q̇, in which each mixed coefficient stands twice."""
    terms = []
    for derivative in by_inputs(problem, order):
        inputs = derivative.inputs or (problem.driver,) * order
        term = len(set(inputs)) * derivative.of(variable)
        for each in inputs:
            term = term * speeds[each]
        terms.append(term)
    return total(terms)


def _scale(problem: Problem, sheet: Sheet, variables: Sequence[Variable], order: int) -> None:
    speeds, accelerations = (
        {each: formula(problem.rate(each, rank)) for each in problem.inputs} for rank in (1, 2)
    )
    rates = listed(speeds.values())
    if order == 1:
        sheet.say("They give the velocities for any {}.", rates)
    elif problem.inputs[1:]:
        sheet.say(
            "The coefficients give the accelerations for any rates of the inputs.{}",
            " A mixed one stands twice, once for each order of its inputs." * bool(sheet.steps[1:]),
        )
    else:
        sheet.say(
            "They give the accelerations for any {} and {}. Each first term is {} times the rate "
            "of change of a first-order coefficient.",
            *(rates, listed(accelerations.values()), rates),
        )
    for variable in variables:
        form = _combined(problem, variable, order, speeds)
        if order == 2:
            form += _combined(problem, variable, 1, accelerations)
        sheet.define(problem.rate(variable, order), form, unit=problem.unit_of(variable, order))


def _along_the_sweep(problem: Problem, sheet: Sheet) -> Iterator[Section]:
    """The single g and h that the Values tab lists."""
    driver, others = problem.driver, problem.inputs[1:]
    paces = {driver: ONE} | {each: problem.coefficient(each, 1) for each in others}
    speeds = [problem.rate(each, 1) for each in problem.inputs]
    if is_moving := sheet.values[speeds[0]]:
        sheet.say("In playback and in the plots, the inputs move in proportion to their speeds.")
    else:
        sheet.say("In playback and in the plots {} moves alone, since its speed is zero.", driver)
    sweep = {order: Derivative(problem, QUANTITIES[2 + order]) for order in _ORDERS}
    for each, speed in zip(others, speeds[1:], strict=True):
        sheet.define(
            paces[each], speed / speeds[0] if is_moving else ZERO, unit=sweep[1].unit(each)
        )
    sheet.say("Then all depends on {} alone. These are the derivatives by it.", driver)
    for variable in problem.following.order[len(problem.inputs) :]:
        for order, derivative in sweep.items():
            if (form := _combined(problem, variable, order, paces)).is_known(sheet.values):
                sheet.define(derivative.of(variable), form, unit=derivative.unit(variable))
    if sheet.steps[-1].shown:
        yield sheet.section("Along the sweep")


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
