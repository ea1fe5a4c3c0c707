"""What is given, the mobility, the linear relations, and the loop equations."""

from collections.abc import Iterator
from functools import partial

from kinematics.model.notation import QUANTITIES
from kinematics.reading.symbols import Symbol
from kinematics.working.document import Choice, Section, Sheet, joined, listed, stated, text
from kinematics.working.formulas.expression import Amount, Expr, Values, Variable, total
from kinematics.working.methods.related import numbered
from kinematics.working.problem.disconnecting import Joints, joint_title
from kinematics.working.problem.equations import Circuit, in_turn, is_stepwise
from kinematics.working.problem.figures import loop_figure
from kinematics.working.problem.problem import Problem
from kinematics.working.problem.relations import Rule
from kinematics.working.problem.terms import SymbolicTerm


def sections(problem: Problem, given: Values) -> Iterator[Section]:
    yield _given(problem, Sheet(dict(given)))
    yield _mobility(problem)
    for rule in problem.following.rules:
        yield _relation(problem, rule)
    for circuit in problem.circuits:
        yield _loop(problem, circuit)


def _given(problem: Problem, sheet: Sheet) -> Section:
    dimensions = problem.dimensions
    sizes = {
        each: stated(each, sheet.values, dimensions.unit_of(each)) for each in dimensions.values
    }
    own = [size for each, size in sizes.items() if each not in dimensions.meanings]
    opening = own and text("The dimensions are {}. " if own[1:] else "Here {}. ", listed(own))
    inputs = [
        text("{}, with {} and {}", *(problem.stated(each, sheet.values, n) for n in range(3)))
        for each in problem.inputs
    ]
    subject = "The inputs are" if inputs[1:] else "The input is"
    sheet.say("{}{} {}.", opening or "", subject, joined(inputs, "; "))
    if dimensions.meanings:
        sheet.say("The file gives these as bare numbers, so they are named here.")
        rows = ((sizes[each], meaning) for each, meaning in dimensions.meanings.items())
        sheet.table(("Dimension", "Meaning"), rows)
    return sheet.section("Given")


def _mobility(problem: Problem) -> Section:
    sheet, inputs = Sheet(problem.given | problem.pose), len(problem.inputs)
    if sheet.define(problem.helper("F"), _count(problem, sheet)) != inputs:
        sheet.say(
            "Yet it moves, with {} of freedom. Its dimensions are special, so that some of its "
            "{} only repeat the others.",
            f"{inputs} degrees" if inputs > 1 else "one degree",
            "equations" if problem.following.rules else "loop equations",
        )
    elif inputs > 1:
        sheet.say("So it takes {} inputs.", str(inputs))
    _angles(problem, sheet)
    if problem.joints is not None and problem.circuits:
        _disconnecting(problem, problem.joints, sheet)
    _order(problem, sheet)
    return sheet.section("Mobility and choice of loops" if problem.circuits else "Mobility")


def _count(problem: Problem, sheet: Sheet) -> Expr:
    """The freedoms, less two for some of what ties them and one for the rest."""
    n, two, one = map(problem.helper, "nph" if problem.joints else "nlk")
    if joints := problem.joints:
        single = len(joints.geometry.joints) - len(joints.all)
        counts, free = (len(problem.plan.turnings), len(joints.all), single), 3 * (n - 1)
        rolls = any(joint.contact for joint in joints.all.values())
        kinds = "pins, sliders and rolling wheels" if rolls else "pins and sliders"
        sentence = "Gruebler's count, for {} links and {} " + kinds + "."
        more = " Its gear pairs, belts and racks, {}, take away one freedom each."
    else:
        counts, free = (len(problem.pose), len(problem.circuits), len(problem.following.rules)), n
        sentence = "There are {} variables, and each of the {} loops fixes two."
        more = " The linear relations, {}, fix one each."
    names = (n, two, one) if counts[2] else (n, two)
    sheet.values |= dict(zip(names, counts, strict=False))
    sheet.say(sentence + more * (one in names), *(stated(name, sheet.values) for name in names))
    return free - 2 * two - (one if one in names else 0)


def _angles(problem: Problem, sheet: Sheet) -> None:
    followers = problem.followers()
    sheet.values |= {angle: form.value(sheet.values) for angle, form in followers.items()}
    if (substitutes := problem.model.equations.substitutes) and not problem.following.rules:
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
        inputs = "the inputs" if problem.inputs[1:] else "the input"
        how = f"{inputs} and the relations" if problem.following.rules else inputs
        sheet.say("There is no loop to solve: every link is placed by {}.", how)
        return
    order = in_turn(problem.groups)
    if is_stepwise(problem.plan):
        sheet.say("The solution is stepwise, two unknowns at a time: {}.", order)
    elif not all(group.is_algebraic for group in problem.groups):
        sheet.say(
            "A relation ties unknowns inside a loop, so no stepwise solution exists. Solve {}.",
            order,
        )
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


def _relation(problem: Problem, rule: Rule) -> Section:
    sheet = Sheet(dict(problem.dimensions.values))
    sheet.say("{}", rule.reason)
    sheet.substitute(*rule.sides(lambda variable: variable, 0))
    sheet.say("It is linear, so its derivatives have the same form, without the constants.")
    for order in (1, 2):
        sheet.state(*rule.sides(partial(problem.rate, order=order), order))
    for variable in problem.pose:
        track = problem.motion[str(variable.key)]
        sheet.values |= {problem.rate(variable, n): getattr(track, QUANTITIES[n]) for n in range(3)}
    return sheet.section("{}: {}", numbered(problem, rule).capitalize(), rule.cause)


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
