"""Newton-Raphson, fixed-point iteration, and solving backwards."""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from kinematics.errors import MechanismError
from kinematics.reading.values import Kind, evaluate
from kinematics.working.document import Choice, Residuals, Section, Sheet, listed, stated, text
from kinematics.working.formulas.expression import Amount, Values, Variable
from kinematics.working.methods import related
from kinematics.working.methods.fixed_point import Scheme, schemes, sweep
from kinematics.working.methods.newton import MOST_ITERATIONS, Newton, Run, rounded
from kinematics.working.parts import position
from kinematics.working.problem.equations import in_turn, is_stepwise
from kinematics.working.problem.problem import Problem


def sections(problem: Problem, given: Values) -> Iterator[Section]:
    sheet = Sheet(dict(given))
    if not problem.groups:
        sheet.say("There is no loop, and so nothing to iterate on.")
        yield sheet.section("Newton-Raphson")
        return
    newton = Newton(problem, problem.groups, given)
    guess = {
        unknown: _typed(problem, sheet, "guess", unknown, value)
        for unknown, value in newton.sketched_guess().items()
    }
    tolerance = _typed(problem, sheet, "tolerance", None, newton.tolerance)
    run = newton.run(guess, tolerance)
    sheet.values |= guess
    _newton(newton, sheet, run, tolerance)
    yield sheet.section("Newton-Raphson")
    if not any(group.riders for group in problem.groups):  # a sweep solves loops as they stand
        yield _fixed_point(newton, run, tolerance)
    if not is_stepwise(problem.model.plan):
        sheet = Sheet(dict(given))
        backwards = _backwards(problem, sheet)
        yield sheet.section("Solving backwards")
        for each in position.sections(backwards, backwards.given) if backwards else ():
            yield Section(text("Backwards. {}", each.title), each.steps, each.values)


def _typed(problem: Problem, sheet: Sheet, key: str, of: Variable | None, usual: float) -> float:
    """A number that the reader may type: the guess of a variable, or else the tolerance."""
    slot, is_angle = str(of.key) if of else "", bool(of and of.angle)
    label = f"Guess of {of.symbol.text}" if of else "Tolerance"
    entries = [entry.rpartition(":") for entry in problem.picks.get(key, ())]
    typed = next((value for owner, _, value in entries if owner == slot and value), None)
    value, complaint = usual, ""
    if typed is not None:
        kind: Kind = "angle" if is_angle else "length"
        try:
            number = evaluate(typed, kind, problem.unit, {}, label)
            if abs(number) > 1e30 or (of is None and number < 1e-60):
                raise MechanismError(
                    f"{label} must be {'under 1e30' if number > 0 or of else 'above zero'}."
                )
            value = math.radians(number) if is_angle else number
        except MechanismError as error:
            complaint = str(error)
    shown = typed or f"{math.degrees(usual) if is_angle else usual:.10g}"
    unit = "°" if is_angle else problem.unit
    sheet.choices.append(Choice(key, slot, label, shown, unit=unit, complaint=complaint))
    return value


def _newton(newton: Newton, sheet: Sheet, run: Run, tolerance: float) -> None:
    unit = newton.problem.unit
    sheet.say(
        "Start from the guess {}. Over a cycle, each position would start from the last.",
        listed(stated(unknown, sheet.values, unit) for unknown in newton.unknowns),
    )
    names = {name for loop in newton.problem.plan.loops for name in loop.variables}
    related.positions(newton.problem, sheet, newton.problem.following.leading_to(names))
    sheet.values = newton.problem.following.completed(sheet.values)
    newton.show_system(sheet)
    if len(run.iterates) > 1:
        newton.show_first_step(sheet)
    sheet.say("Repeat until every residual is under {} {}.", Amount(tolerance), unit)
    newton.tabulate(sheet, run, "Iteration")
    if run.ending == "converged":
        sheet.say("{}", newton.verdict(run, "iteration"))
    elif run.ending == "stuck":
        sheet.say(
            "The iteration fails: the Jacobian is singular at the last iterate, so no correction "
            "can be solved for. Start from another guess."
        )
    elif min(run.residuals) < 1e-11 * newton.problem.plan.size:
        sheet.say("Only rounding is left, and so fine a tolerance can never be met.")
    else:
        sheet.say(
            "The iteration diverges: after {} steps it has not settled. Start from a guess that "
            "is nearer to the drawing.",
            str(MOST_ITERATIONS),
        )


def _fixed_point(newton: Newton, newton_run: Run, tolerance: float) -> Section:
    problem = newton.problem
    sheet, series = Sheet(problem.given), {"Newton-Raphson": newton_run.residuals}
    if found := schemes(problem):
        options = {str(index): scheme.title for index, scheme in enumerate(found, 1)}
        scheme = found[int(problem.choose(sheet, "scheme", "", "Solve", options)) - 1]
        run = newton.run(newton_run.iterates[0], tolerance, partial(sweep, problem, scheme))
        series["Fixed point"] = run.residuals
        sheet.say(
            "From the same guess, solve {}. Each loop takes the latest values of its other "
            "unknowns, and the root nearest to its last.",
            in_turn(scheme.turns),
        )
        newton.tabulate(sheet, run, "Sweep")
        _fixed_point_verdict(newton, sheet, scheme, run)
    else:
        sheet.say(
            "It needs each loop to fix two unknowns of its own. That cannot be arranged with a "
            "redundant loop, or in a singular position."
        )
    sheet.say(
        "Near a regular solution Newton-Raphson doubles its correct digits at each step. On "
        "coupled loops, fixed-point iteration gains only a fixed number of them, or loses them."
    )
    sheet.show(Residuals(series, tolerance, problem.unit))
    return sheet.section("Fixed-point iteration")


def _fixed_point_verdict(newton: Newton, sheet: Sheet, scheme: Scheme, run: Run) -> None:
    if is_stepwise(newton.problem.plan):
        why = text("The loops are stepwise, so one sweep solves them.")
    else:
        factor = rounded(scheme.factor)
        why = text("Near the closure on show, each sweep multiplies the error by {}.", factor)
    most = str(MOST_ITERATIONS)
    if run.ending == "converged":
        sheet.say("{} {}", newton.verdict(run, "sweep"), why)
    elif run.ending == "stuck":
        sheet.say("It fails: with the latest values, one of the loops cannot close. {}", why)
    elif scheme.factor < 1 and run.residuals[-1] < run.residuals[-10]:
        sheet.say("It converges too slowly to meet the tolerance in {} sweeps. {}", most, why)
    else:
        sheet.say("It diverges: after {} sweeps it has not settled. {}", most, why)


def _stepwise_drivers(problem: Problem) -> Iterator[Variable]:
    """The variables from which the whole linkage could be solved two unknowns at a time."""
    for name in reversed(problem.plan.variables[1:]):
        with suppress(MechanismError):
            if name in problem.plan.names and is_stepwise(problem.model.plan_for(name)):
                yield problem.variable(name)


def _backwards(problem: Problem, sheet: Sheet) -> Problem | None:
    """The same position with a driver that makes it stepwise. The sheet says why, or why not."""
    if not (drivers := list(_stepwise_drivers(problem))):
        sheet.say(
            "No other driver makes this mechanism stepwise, so it cannot be solved backwards."
        )
        return None
    options = {str(driver.key): driver.symbol.text for driver in drivers}
    name = problem.choose(sheet, "backwards", "", "Solve backwards from", options, always=True)
    sheet.say("The loops are stepwise if the input is {}.", listed(drivers, "or"))
    try:
        backwards = Problem(problem.mechanism.driven_by(name), {}, problem.short)
    except MechanismError as error:
        sheet.say("{}", str(error))
        return None
    sheet.say(
        "So take {} as given. Working back from it, with no iteration, must lead to {}.",
        *(each.stated(each.driver, each.given) for each in (backwards, problem)),
    )
    return backwards
