"""Singular positions: where they are, and why the equations give no rates there."""

from collections.abc import Collection

from kinematics.working.document import Text, listed, text
from kinematics.working.formulas.expression import Call, Expr, Variable
from kinematics.working.methods.jacobian import DETERMINANT, SINGULAR, regularity
from kinematics.working.methods.rate_equations import RateEquations

# Below this regularity, rounding may spoil the rates that the equations give.
DOUBTFUL = 1e-2


def is_solvable(system: RateEquations) -> bool:
    """If the equations cannot give these rates, the sheet is told why."""
    problem, sheet = system.problem, system.sheet
    if (regular := regularity(problem, system.group)) < SINGULAR:
        gaps = (problem.pose[problem.driver] - limit for limit in problem.mechanism.travel())
        why = (
            "The input is at a limit of its travel, where some rates are unbounded."
            if any(abs(gap) < 1e-8 * problem.scale(problem.driver) for gap in gaps)
            else "Two closures meet here. The Values tab has the rates along the smooth branch."
        )
        sheet.say(
            "This position is singular: {} = 0, so the equations do not give {}. {}",
            DETERMINANT,
            listed(system.unknowns),
            why,
        )
        return False
    if not all(side.is_known(sheet.values) for side in system.sides):
        sheet.say("These need the rates of an earlier loop, which is singular in this position.")
        return False
    if regular < DOUBTFUL and _is_spoiled(system):
        sheet.say(
            "This position is so nearly singular that rounding spoils what the equations give. "
            "The Values tab has the rates along the smooth branch."
        )
        return False
    return True


def _is_spoiled(system: RateEquations) -> bool:
    exact = [system.derivative.exact(unknown) for unknown in system.group.unknowns]
    gaps = zip(system.solution, exact, system.noise(exact, 1e-6), strict=True)
    return not all(abs(found - value) <= noise for found, value, noise in gaps)


def zeros(form: Expr, varying: Collection[Variable]) -> Text:
    """Where a product vanishes, as a phrase. A sum has no such simple answer."""
    factors = form.terms[0].factors if len(form.terms) == 1 else ()
    found = [text("{} = 0", f) for f in factors if isinstance(f, Call) or f in varying]
    return listed(found, "or") if found else ()


def vanishing(system: RateEquations) -> Text:
    opening = "The position is singular where its determinant vanishes"
    if not (system.is_pair and system.group.is_algebraic):
        return text("{}.", opening)
    if system.determinant.is_known(system.problem.dimensions.values):
        return text("{}, which it never does here.", opening)
    first, second = sorted(system.group.unknowns, key=lambda unknown: not unknown.angle)
    if second.angle:
        how = "the vectors that turn with {} and {} lie in line"
    elif not first.angle:
        how = "the lines of {} and {} are parallel"
    else:
        how = "what turns with {} spans no distance along the line of {}"
    where = zeros(system.determinant, system.problem.pose)
    return text("{}: {}when " + how + ".", opening, where and text("at {}, ", where), first, second)
