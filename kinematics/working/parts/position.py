"""The second part: position, block by block, by the method that the reader picks."""

from collections.abc import Iterator

from kinematics.working.document import Section, Sheet, listed, one_turn, stated
from kinematics.working.formulas.expression import Values, Variable
from kinematics.working.methods import elimination, triangles
from kinematics.working.methods.newton import solve_coupled, take_from_motion
from kinematics.working.methods.pair import Pair
from kinematics.working.methods.roots import half_tangent, phase_angle
from kinematics.working.problem.figures import construction, loop_figure
from kinematics.working.problem.problem import SINGULAR, Circuit, Group, Problem

METHODS = ("stepwise", "half-tangent", "phase-angle", "quadratic", "conjugate", "freudenstein")


def position_sections(problem: Problem) -> Iterator[Section]:
    """Each block goes on from the results of the last. The final section has them all."""
    values = problem.given
    for slot, group in enumerate(problem.groups, 1):
        sections = list(_block(problem, group, str(slot), values))
        values |= {unknown: sections[0].values[unknown] for unknown in group.unknowns}
        yield from sections
    yield results(problem, values, 0)


def results(problem: Problem, values: Values, highest: int) -> Section:
    """A table of every angle and slide, with their rates up to the `highest` order."""
    sheet, orders = Sheet(dict(values)), range(highest + 1)
    for order in orders:
        for follower, form in problem.followers(order).items():
            if form.is_known(values):
                sheet.values[follower] = (
                    form.value(values) if order else one_turn(form.value(values))
                )
    rows = [
        [
            stated(rate, sheet.values, problem.unit_of(variable, order))
            if (rate := problem.rate(variable, order)) in sheet.values
            else "singular"
            for order in orders
        ]
        for variable in map(problem.variable, problem.plan.names)
        if variable in sheet.values
    ]
    sheet.say("Angles {} counter-clockwise.", "and their rates are" if highest else "are from +x,")
    sheet.table(("Position", "Velocity", "Acceleration")[: highest + 1], rows)
    return sheet.section("Results")


def _block(problem: Problem, group: Group, slot: str, values: Values) -> Iterator[Section]:
    title = ("{}: {}", group.title.capitalize(), listed(group.unknowns))
    sheet, circuit = Sheet(dict(values)), _closing(problem, group)
    if circuit is None:
        solve_coupled(problem, group, sheet)
        yield sheet.section(*title)
        return
    methods = _methods(Pair(problem, sheet, circuit, group.unknowns))
    options = methods | ({"all": "Every method"} if len(methods) > 1 else {})
    picked = problem.choose(sheet, "method", slot, "Method", options, always=True)
    for method in methods if picked == "all" else [picked]:
        sheet.figure = loop_figure(problem, circuit)
        try:
            _solve(Pair(problem, sheet, circuit, group.unknowns), method, slot)
        except ZeroDivisionError:
            sheet.steps, sheet.values = [], dict(values)
            take_from_motion(problem, group, sheet)
        yield sheet.section(title[0] + ". {}", *title[1:], methods[method])
        sheet = Sheet(dict(values))


def _closing(problem: Problem, group: Group) -> Circuit | None:
    """The loop that fixes the group's unknowns alone, if there is one."""
    if len(group.unknowns) > 2:
        return None
    if len(group.circuits) == 1:
        return group.circuits[0]
    alone = (Group([circuit], group.unknowns) for circuit in group.circuits)
    return next((each.circuits[0] for each in alone if problem.regularity(each) > SINGULAR), None)


def _methods(pair: Pair) -> dict[str, str]:
    slides = [unknown for unknown in pair.unknowns if not unknown.angle]
    if len(pair.unknowns) == 1:
        return {"stepwise": "A redundant loop"}
    if len(slides) == 2:
        return {"stepwise": "Two lines"}
    if slides:
        is_simple = len(pair.holding(slides[0])) == 1
        return ({"stepwise": "Stepwise triangle"} if is_simple else {}) | {
            "quadratic": "Square and add, quadratic in the slide",
            "half-tangent": "Eliminate the slide, half-tangent",
            "phase-angle": "Eliminate the slide, phase angle",
            "conjugate": "Complex conjugate",
        }
    return {
        "stepwise": "Stepwise triangle",
        "half-tangent": "Square and add, half-tangent",
        "phase-angle": "Square and add, phase angle",
        "conjugate": "Complex conjugate",
    } | ({"freudenstein": "Freudenstein's equation"} if elimination.crank_and_frame(pair) else {})


def _solve(pair: Pair, method: str, slot: str) -> None:
    angles = [unknown for unknown in pair.unknowns if unknown.angle]
    slides = [unknown for unknown in pair.unknowns if not unknown.angle]

    def pick(label: str, unknowns: list[Variable]) -> Variable:
        options = {str(unknown.key): unknown.symbol.text for unknown in unknowns}
        return pair.problem.variable(
            pair.problem.choose(pair.sheet, "eliminate", slot, label, options)
        )

    if len(pair.unknowns) == 1:
        triangles.one_unknown(pair)
    elif method == "stepwise":
        if angles and slides:
            lead = slides[0]
            is_turning = pair.holding(lead)[0].turn is not None
            (triangles.turning_line if is_turning else triangles.circle_and_line)(pair, lead)
        else:
            lead = pair.other(pick("Find last", angles or slides))
            (triangles.two_circles if angles else triangles.two_lines)(pair, lead)
        pair.sheet.figure = construction(pair.problem, pair.circuit, pair.unknowns, lead)
    elif method == "freudenstein" and (four_bar := elimination.crank_and_frame(pair)):
        elimination.freudenstein(pair, pick("Eliminate", angles), *four_bar)
    else:
        allowed = {"quadratic": angles, "conjugate": angles + slides}.get(method, slides or angles)
        solver = half_tangent if method == "half-tangent" else phase_angle
        elimination.eliminate(pair, pick("Eliminate", allowed), solver, method == "conjugate")
