"""What is given, the mobility, and the loop equations."""

from collections.abc import Iterator

from kinematics.reading.symbols import Symbol
from kinematics.working.document import Choice, Section, Sheet, listed, stated, text
from kinematics.working.formulas.expression import Amount, Expr, Values, Variable, total
from kinematics.working.problem.disconnecting import Joints, joint_title
from kinematics.working.problem.equations import Circuit, in_turn, is_stepwise
from kinematics.working.problem.figures import loop_figure
from kinematics.working.problem.problem import Problem
from kinematics.working.problem.terms import SymbolicTerm


def sections(problem: Problem, given: Values) -> Iterator[Section]:
    yield _given(problem, Sheet(dict(given)))
    yield _mobility(problem)
    for circuit in problem.circuits:
        yield _loop(problem, circuit)


def _given(problem: Problem, sheet: Sheet) -> Section:
    dimensions = problem.dimensions
    sizes = {each: stated(each, dimensions.values, problem.unit) for each in dimensions.values}
    own = [size for each, size in sizes.items() if each not in dimensions.meanings]
    opening = own and text("The dimensions are {}. " if own[1:] else "Here {}. ", listed(own))
    inputs = (problem.stated(problem.driver, sheet.values, order) for order in range(3))
    sheet.say("{}The input is {}, with {} and {}.", opening or "", *inputs)
    if dimensions.meanings:
        sheet.say("The file gives these as bare numbers, so they are named here.")
        rows = ((sizes[each], meaning) for each, meaning in dimensions.meanings.items())
        sheet.table(("Dimension", "Meaning"), rows)
    return sheet.section("Given")


def _mobility(problem: Problem) -> Section:
    sheet, freedom = Sheet(problem.given | problem.pose), problem.helper("F")
    n, p = problem.helper("n"), problem.helper("p" if problem.joints else "l")
    if problem.joints:
        sheet.values |= {n: len(problem.plan.turnings), p: len(problem.joints.all)}
        sentence, free = "Gruebler's count, for {} links and {} pins and sliders.", 3 * (n - 1)
    else:
        sheet.values |= {n: len(problem.pose), p: len(problem.circuits)}
        sentence, free = "There are {} variables, and each of the {} loops fixes two.", n
    sheet.say(sentence, stated(n, sheet.values), stated(p, sheet.values))
    if sheet.define(freedom, free - 2 * p) != 1:
        sheet.say(
            "Yet it moves, with one degree of freedom. Its dimensions are special, so that some "
            "of its loop equations only repeat the others."
        )
    _angles(problem, sheet)
    if problem.joints is not None and problem.circuits:
        _disconnecting(problem, problem.joints, sheet)
    _order(problem, sheet)
    return sheet.section("Mobility and choice of loops")


def _angles(problem: Problem, sheet: Sheet) -> None:
    followers = problem.followers()
    sheet.values |= {angle: form.value(sheet.values) for angle, form in followers.items()}
    if substitutes := problem.model.equations.substitutes:
        sheet.say("Give each exponent one angle of its own, counter-clockwise from +x.")
        for name, multiples in substitutes.items():
            sheet.state(problem.variable(name), problem.combination(multiples))
    elif followers and problem.joints:
        sheet.say("Links that slide on each other, or share two pins, turn together.")
        for angle, form in followers.items():
            sheet.state(angle, form if form.terms else Amount(0, angle=True))


def _disconnecting(problem: Problem, joints: Joints, sheet: Sheet) -> None:
    cut = [circuit.joint for circuit in problem.circuits if circuit.joint]
    cycles = joints.cycles([joint.name for joint in cut]) or {}
    for number, joint in enumerate(cut, 1):
        # Any other joint on its loop can take a joint's place, and still no loop is left.
        options = {
            each.name: joint_title(joints.all[each.name]) for each in cycles.get(joint, [joint])
        }
        label = f"Loop {number}: disconnect"
        sheet.choices.append(Choice("disconnect", "", label, joint.name, options))
    sheet.say(
        "With {} disconnected no loop is left. Reconnecting a joint gives one loop equation.",
        listed(map(joint_title, cut)),
    )


def _order(problem: Problem, sheet: Sheet) -> None:
    if not problem.groups:
        sheet.say("There is no loop: the input alone places every link.")
        return
    order = in_turn(problem.groups)
    if is_stepwise(problem.plan):
        sheet.say("The solution is stepwise, two unknowns at a time: {}.", order)
    elif not is_stepwise(problem.model.plan):
        sheet.say(
            "The loops are coupled, {}so no stepwise solution exists. Solve {}.",
            "whichever joints are disconnected, " if problem.joints else "",
            order,
        )
    else:
        sheet.say(
            "With these joints the loops are coupled, though another choice makes them stepwise. "
            "Solve {}.",
            order,
        )


def _loop(problem: Problem, circuit: Circuit) -> Section:
    sheet = Sheet(problem.given, figure=loop_figure(problem, circuit))
    left, right = circuit.sides
    positions: dict[Variable, Expr] = {}

    def position(written: SymbolicTerm) -> Expr:
        vector = Variable(Symbol("r", written.name), key=written.term, bold=True)
        positions[vector] = written.sign * written.vectors.complex
        return written.sign * vector

    if circuit.joint is None:
        sheet.say("As vectors, each named after its length.")
    else:
        sheet.say("Go both ways round to {}.", joint_title(circuit.joint))
    sheet.substitute(total(map(position, circuit.left)), total(map(position, circuit.right)))
    sheet.say("In complex numbers, with every angle counter-clockwise from +x.")
    sheet.substitute(left.complex, right.complex)
    for name, *parts in zip(("real", "imaginary"), left.components, right.components, strict=True):
        sheet.say("The {} part.", name)
        sheet.substitute(*parts)
    sheet.values |= problem.pose
    sheet.values |= {vector: form.value(sheet.values) for vector, form in positions.items()}
    return sheet.section("Loop {}", str(circuit.number))
