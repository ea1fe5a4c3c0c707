"""Position, block by block, by the method that the reader picks."""

from collections.abc import Iterator

from kinematics.working.document import Section, Sheet, listed
from kinematics.working.formulas.expression import Values, Variable
from kinematics.working.methods import elimination, related, triangles
from kinematics.working.methods.closed_form import Pair
from kinematics.working.methods.jacobian import SINGULAR, regularity
from kinematics.working.methods.newton import solve_coupled, take_from_motion
from kinematics.working.methods.roots import half_tangent, phase_angle
from kinematics.working.parts.results import results
from kinematics.working.problem.equations import Circuit, Group
from kinematics.working.problem.figures import construction, loop_figure
from kinematics.working.problem.problem import Problem

METHODS = ("stepwise", "half-tangent", "phase-angle", "quadratic", "conjugate", "freudenstein")


def sections(problem: Problem, given: Values) -> Iterator[Section]:
    """Each block goes on from the results of the last. The final section has them all."""
    values = dict(given)
    for stage, group in enumerate([None, *problem.groups]):
        if group:
            block = list(_block(problem, group, str(stage), values))
            values |= {unknown: block[0].values[unknown] for unknown in group.unknowns}
            yield from block
        for section in related.position_section(problem, stage, values):
            values |= section.values
            yield section
    yield results(problem, values, 0)


def _block(problem: Problem, group: Group, slot: str, values: Values) -> Iterator[Section]:
    title = ("{}: {}", group.title.capitalize(), listed(group.unknowns))
    sheet, circuit = Sheet(dict(values)), _closing(problem, group)
    if circuit is None:
        solve_coupled(problem, group, sheet)
        _add_riders(problem, group, sheet)
        yield sheet.section(*title)
        return
    methods = _methods(Pair(problem, sheet, circuit, group.unknowns))
    options = methods | ({"all": "Every method"} if len(methods) > 1 else {})
    picked = problem.choose(sheet, "method", slot, "Method", options, always=True)
    for method in methods if picked == "all" else [picked]:
        sheet.figure = loop_figure(problem, circuit)
        related.put_in(problem, sheet, group.riders, lambda variable: variable, 0)
        try:
            _solve(Pair(problem, sheet, circuit, group.unknowns), method, slot)
        except ZeroDivisionError:
            sheet.steps, sheet.values = [], dict(values)
            take_from_motion(problem, group, sheet)
        _add_riders(problem, group, sheet)
        yield sheet.section(title[0] + ". {}", *title[1:], methods[method])
        sheet = Sheet(dict(values))


def _add_riders(problem: Problem, group: Group, sheet: Sheet) -> None:
    """They stand in its equations, though the next section works them out."""
    completed = problem.following.completed(sheet.values)
    sheet.values |= {rider: completed[rider] for rider in group.riders}


def _closing(problem: Problem, group: Group) -> Circuit | None:
    """The loop that fixes the group's unknowns alone, if there is one."""
    if len(group.unknowns) > 2 or not group.is_algebraic:
        return None
    if len(group.circuits) == 1:
        return group.circuits[0]
    alone = (Group([circuit], group.unknowns) for circuit in group.circuits)
    return next((each.circuits[0] for each in alone if regularity(problem, each) > SINGULAR), None)


def _methods(pair: Pair) -> dict[str, str]:
    if len(pair.unknowns) == 1:
        return {"stepwise": "A redundant loop"}
    if len(pair.slides) == 2:
        return {"stepwise": "Two lines"}
    if pair.slides:
        is_simple = len(pair.moving.holding(*pair.slides)) == 1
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
    problem, angles, slides = pair.problem, pair.angles, pair.slides

    def pick(label: str, unknowns: list[Variable]) -> Variable:
        options = {str(unknown.key): unknown.symbol.text for unknown in unknowns}
        return problem.variable(problem.choose(pair.sheet, "eliminate", slot, label, options))

    if len(pair.unknowns) == 1:  # a redundant link closes a loop with an equation to spare
        pair.gather(pair.unknowns[0])
        pair.find(pair.unknowns[0])
    elif method == "stepwise":
        if angles and slides:
            lead = slides[0]
            is_turning = pair.moving.holding(lead)[0].turn is not None
            (triangles.turning_line if is_turning else triangles.circle_and_line)(pair, lead)
        else:
            lead = pair.other(pick("Find last", angles or slides))
            (triangles.two_circles if angles else triangles.two_lines)(pair, lead)
        if not pair.circuit.loop.riders:
            pair.sheet.figure = construction(problem, pair.circuit, pair.unknowns, lead)
    elif method == "freudenstein" and (four_bar := elimination.crank_and_frame(pair)):
        elimination.freudenstein(pair, pick("Eliminate", angles), *four_bar)
    else:
        allowed = {"quadratic": angles, "conjugate": angles + slides}.get(method, slides or angles)
        solver = half_tangent if method == "half-tangent" else phase_angle
        elimination.eliminate(pair, pick("Eliminate", allowed), solver, method == "conjugate")
