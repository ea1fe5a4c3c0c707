"""The table with which a part ends."""

from kinematics.working.document import Section, Sheet, one_turn
from kinematics.working.formulas.expression import Values
from kinematics.working.problem.problem import Problem


def results(problem: Problem, values: Values, highest: int) -> Section:
    """A table of every angle and slide, with their rates up to the `highest` order."""
    sheet, orders = Sheet(dict(values)), range(highest + 1)
    for order in orders:
        for follower, form in problem.followers(order).items():
            if form.is_known(values):
                value = form.value(values)
                sheet.values[follower] = value if order else one_turn(value)
    for follower in problem.following.followers.keys() & values.keys():
        sheet.values[follower] = one_turn(values[follower]) if follower.angle else values[follower]
    names = dict.fromkeys([*problem.plan.names, *problem.plan.inputs])
    rows = [
        [
            problem.stated(variable, sheet.values, order)
            if problem.rate(variable, order) in sheet.values
            else "singular"
            for order in orders
        ]
        for variable in map(problem.variable, names)
        if variable in sheet.values
    ]
    sheet.say("Angles {} counter-clockwise.", "and their rates are" if highest else "are from +x,")
    sheet.table(("Position", "Velocity", "Acceleration")[: highest + 1], rows)
    return sheet.section("Results")
