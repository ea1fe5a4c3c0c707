"""The angles and slides that follow by the relations, and their rates."""

from collections.abc import Iterable, Iterator, Sequence

from kinematics.errors import listing
from kinematics.model.plane import TURN
from kinematics.working.document import Section, Sheet, listed
from kinematics.working.formulas.expression import ZERO, Values, Variable
from kinematics.working.problem.derivatives import Derivative
from kinematics.working.problem.following import Follower
from kinematics.working.problem.problem import Problem
from kinematics.working.problem.relations import Lookup, Rule


def numbered(problem: Problem, rule: Rule) -> str:
    return f"relation {problem.following.rules.index(rule) + 1}"


def _introduce(problem: Problem, sheet: Sheet, follower: Follower, of: Lookup, order: int) -> None:
    rule, name = follower.rule, of(follower.variable)
    if rule.cause:
        sheet.say("From {}, for {}.", numbered(problem, rule), rule.cause)
        return
    if follower.together:
        numbers = (str(problem.following.rules.index(each) + 1) for each in follower.together)
        sheet.say("Each has several unknowns, so solve {} together.", listing(numbers, "relation"))
    for each in follower.together:
        sheet.substitute(*each.sides(of, order))
    sheet.say("Eliminating the other unknowns from the relations leaves {}.", name)


def positions(problem: Problem, sheet: Sheet, followers: Iterable[Follower]) -> None:
    for follower in followers:
        variable, form = follower.variable, follower.position
        _introduce(problem, sheet, follower, lambda each: each, 0)
        if any(leader.angle != variable.angle for leader in follower.leaders):
            sentence, shown = sheet.steps.pop()
            sheet.say("{} In an arc, the angle counts in radians.", sentence)
            sheet.steps[-1].shown.extend(shown)
        value = form.value(sheet.values)
        sheet.define(variable, form, unit=problem.unit_of(variable), wrap=variable.angle)
        sheet.values[variable] = value  # with its whole turns, which the next one may need


def position_section(problem: Problem, stage: int, values: Values) -> Iterator[Section]:
    """What follows once so many blocks are solved, if anything does."""
    if not (followers := problem.following.after(stage)):
        return
    sheet = Sheet(dict(values))
    for leader in problem.groups[stage - 1].unknowns if stage else ():
        turns = round((problem.pose[leader] - values[leader]) / TURN)
        if turns and problem.following.counts_turns(leader):
            sheet.say("Whole turns count in a relation. Take the one that {} is in.", leader)
            sheet.give(leader, values[leader] + TURN * turns)
    positions(problem, sheet, followers)
    yield sheet.section("By the relations: {}", listed(each.variable for each in followers))


def moved_by(derivative: Derivative, stage: int) -> list[Follower]:
    followers = derivative.problem.following.after(stage)
    return [each for each in followers if derivative.of(each.variable) != ZERO]


def rates(derivative: Derivative, sheet: Sheet, stage: int) -> None:
    """As far as they are known, which in a singular position they are not."""
    for follower in moved_by(derivative, stage):
        form, variable = follower.form(derivative.of, derivative.order), follower.variable
        if form.is_known(sheet.values):
            _introduce(derivative.problem, sheet, follower, derivative.of, derivative.order)
            sheet.define(derivative.of(variable), form, unit=derivative.unit(variable))


def put_in(
    problem: Problem, sheet: Sheet, riders: Sequence[Variable], of: Lookup, order: int
) -> None:
    """Says how the followers in a block's loops move with its unknowns."""
    if riders:
        sheet.say("The relations give {} in the unknowns. Put that in.", listed(map(of, riders)))
    for rider in riders:
        stage = problem.following.followers[rider].stage
        sheet.state(of(rider), problem.following.through(of, order, stage)(rider))
