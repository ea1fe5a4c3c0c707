"""The Jacobian of a group of loops, and how far it is from singular in the position on show."""

from collections.abc import Sequence

import numpy as np

from kinematics.model.plane import Real
from kinematics.reading.symbols import Symbol
from kinematics.working.document import Sheet, written
from kinematics.working.formulas.expression import Expr, Variable, matrix
from kinematics.working.formulas.functions import det
from kinematics.working.problem.equations import Group
from kinematics.working.problem.problem import Problem

JACOBIAN = Variable(Symbol("J"), bold=True)
DETERMINANT = det(JACOBIAN)
# A Jacobian whose regularity is below this is singular, as far as rounding lets one tell.
SINGULAR = 1e-6
# A larger matrix is too wide for a page, and is listed entry by entry.
WIDEST_MATRIX = 4


def regularity(problem: Problem, group: Group) -> float:
    """About 1 in an ordinary position, and 0 in a singular one."""
    jacobian = _without_units(problem, group)
    lengths = np.maximum(np.linalg.norm(jacobian, axis=0), 1e-3)
    return float(np.linalg.svd(jacobian / lengths, compute_uv=False)[-1])


def independent_rows(problem: Problem, group: Group) -> list[int]:
    """Of its equations: all of them, unless a redundant link repeats some."""
    if 2 * len(group.circuits) == len(group.unknowns):
        return list(range(len(group.unknowns)))
    rest = _without_units(problem, group)
    rows: list[int] = []
    for _ in group.unknowns:
        rows.append(int(np.argmax(np.linalg.norm(rest, axis=1) - np.isin(range(len(rest)), rows))))
        best = rest[rows[-1]]
        rest = rest - np.outer(rest @ best, best) / (best @ best or 1)
    return sorted(rows)


def _without_units(problem: Problem, group: Group) -> Real:
    scales = [problem.scale(unknown) / problem.plan.size for unknown in group.unknowns]
    return np.asarray(matrix(group.jacobian).value(problem.given | problem.pose) * scales, float)


def show_jacobian(sheet: Sheet, rows: Sequence[Sequence[Expr]]) -> None:
    value = sheet.values[JACOBIAN] = matrix(rows).value(sheet.values)
    if len(rows) <= WIDEST_MATRIX:
        sheet.state(JACOBIAN, matrix(rows), written(value))
        return
    for row, entries in enumerate(rows, 1):
        for place, entry in enumerate(entries, 1):
            if entry.terms:
                sheet.define(Variable(Symbol("J", f"{row},{place}")), entry)
    sheet.say("Its other entries are zero.")
