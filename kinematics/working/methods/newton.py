"""Newton-Raphson iteration on the very F and J that are shown."""

import math
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from kinematics.model.plane import TURN
from kinematics.reading.symbols import Symbol
from kinematics.working.document import Phrase, Sheet, Text, listed, one_turn, text, written
from kinematics.working.formulas.expression import Amount, Expr, Values, Variable, matrix
from kinematics.working.formulas.functions import column, inverse, magnitude
from kinematics.working.methods.jacobian import (
    JACOBIAN,
    WIDEST_MATRIX,
    independent_rows,
    show_jacobian,
)
from kinematics.working.methods.related import put_in
from kinematics.working.problem.equations import Group
from kinematics.working.problem.problem import Problem

MOST_ITERATIONS = 50
MOST_ROWS, MOST_COLUMNS = 12, 6
# So long a step, in radians or sizes of the mechanism, means that J is as good as singular.
WILD = 1e6
RESIDUALS = Variable(Symbol("F"), bold=True)

Iterate: TypeAlias = dict[Variable, float]
Step: TypeAlias = Callable[[Iterate], Iterate | None]


class Run(NamedTuple):
    iterates: list[Iterate]
    residuals: list[float]  # the largest of each iterate
    ending: Literal["converged", "stuck", "unsettled"]


class Newton:
    def __init__(self, problem: Problem, groups: Sequence[Group], known: Values) -> None:
        self.problem, self.known = problem, dict(known)
        self.unknowns = [unknown for group in groups for unknown in group.unknowns]
        self.equations: list[Expr] = []
        self.jacobian: list[list[Expr]] = []
        for group in groups:
            by_all = group if len(groups) == 1 else Group(group.circuits, self.unknowns)
            for row in independent_rows(problem, group):
                self.equations.append(group.equations[row])
                self.jacobian.append(by_all.jacobian[row])
        size = problem.plan.size
        # The tolerance used in class, unless the mechanism is far smaller or larger than there.
        self.tolerance = 1e-5 if 0.05 < size < 1e6 else 10.0 ** math.floor(math.log10(size) - 5)

    def completed(self, iterate: Values) -> Values:
        return self.problem.following.completed(self.known | dict(iterate))

    def residual(self, iterate: Values) -> float:
        values = self.completed(iterate)
        return float(max(abs(equation.value(values)) for equation in self.equations))

    def run(self, guess: Iterate, tolerance: float, step: Step | None = None) -> Run:
        """Until the residuals are small, or the step, by default Newton's, gives nothing."""
        iterates, residuals = [guess], [self.residual(guess)]
        while residuals[-1] >= tolerance:
            if len(iterates) > MOST_ITERATIONS:
                return Run(iterates, residuals, "unsettled")
            if (iterate := (step or self._step)(iterates[-1])) is None:
                return Run(iterates, residuals, "stuck")
            iterates.append(iterate)
            residuals.append(self.residual(iterate))
        return Run(iterates, residuals, "converged")

    def _step(self, iterate: Iterate) -> Iterate | None:
        values = self.completed(iterate)
        jacobian, residuals = matrix(self.jacobian), column(self.equations)
        try:
            steps = np.linalg.solve(jacobian.value(values), -residuals.value(values))[:, 0]
        except np.linalg.LinAlgError:
            return None
        moves = dict(zip(self.unknowns, steps.tolist(), strict=True))
        if not all(abs(move) < WILD * self.problem.scale(u) for u, move in moves.items()):
            return None
        return {unknown: values[unknown] + move for unknown, move in moves.items()}

    def limit(self, iterate: Iterate) -> Iterate:
        """Where the iteration leads, if it goes on until only rounding is left."""
        run = self.run(iterate, 1e-14 * self.problem.plan.size)
        return run.iterates[int(np.argmin(run.residuals))]

    def leads_to_closure(self, iterate: Iterate) -> bool:
        return self.problem.distance(self.limit(iterate), self.unknowns) < 1e-5

    def sketched_guess(self) -> Iterate:
        """The closure on show, as roughly as it can be read off a drawing and still be reached."""
        length = 10.0 ** round(math.log10(self.problem.plan.size) - 1)
        for fineness in 10.0 ** -np.arange(8):
            guess, nudged = {}, []
            for unknown in self.unknowns:
                step = float(fineness * (math.radians(10) if unknown.angle else length))
                value = self.problem.pose[unknown]
                value = value % TURN if _wraps(self.problem, unknown) else value
                guess[unknown] = step * round(value / step)
                nudged.append({unknown: guess[unknown] + step})
            # Rounding can put two links in line, where the Jacobian is singular.
            for change in ({}, *nudged[:2]):
                if self.leads_to_closure(guess | change):
                    return guess | change
        return guess

    def tabulate(self, sheet: Sheet, run: Run, counter: str) -> None:
        """A table for each few unknowns, so that it fits a page."""
        unit, largest = self.problem.unit, magnitude(self.problem.helper("F"))
        for first in range(0, len(self.unknowns), MOST_COLUMNS):
            unknowns = self.unknowns[first : first + MOST_COLUMNS]
            rows: list[list[Phrase]] = [
                [str(count), *(Amount(iterate[u], u.angle) for u in unknowns), rounded(residual)]
                for count, (iterate, residual) in enumerate(zip(*run[:2], strict=True))
            ]
            if len(rows) > MOST_ROWS:
                rows[MOST_ROWS - 3 : -2] = [["…"] * len(rows[0])]
            head = [text("{}{}", u, "" if u.angle else f" ({unit})") for u in unknowns]
            sheet.table([counter, *head, text("max {} ({})", largest, unit)], rows)

    def verdict(self, run: Run, noun: str) -> Text:
        """Of a run that has converged."""
        count = len(run.iterates) - 1
        met = f"The tolerance is met after {count} {noun}{'s' * (count != 1)}"
        if self.leads_to_closure(run.iterates[-1]):
            return text("{}, at the closure on show.", met)
        return text(
            "{}, but at another closure. The loops do close there, with the mechanism assembled "
            "another way. Start nearer to the drawing to reach the one on show.",
            met,
        )

    def show_system(self, sheet: Sheet) -> None:
        """F and J at the guess, which `sheet.values` holds."""
        problem = self.problem
        sheet.say(
            "Move each loop's terms to one side. Its real and imaginary parts are the residuals."
        )
        residuals = [problem.helper("F", str(row + 1)) for row in range(len(self.equations))]
        for residual, equation in zip(residuals, self.equations, strict=True):
            sheet.define(residual, equation, unit=problem.unit)
        sheet.values[RESIDUALS] = column(residuals).value(sheet.values)
        chain = " What follows by a relation adds its share, by the chain rule."
        sheet.say(
            "The Jacobian has their derivatives by {}, a column for each.{}",
            listed(self.unknowns),
            chain * any(group.riders for group in problem.groups),
        )
        show_jacobian(sheet, self.jacobian)

    def show_first_step(self, sheet: Sheet) -> None:
        steps = [
            Variable(u.symbol._replace(base=f"δ{u.symbol.base}"), key=u.key) for u in self.unknowns
        ]
        found = (-inverse(JACOBIAN) * RESIDUALS).value(sheet.values)[:, 0].tolist()
        sheet.values |= dict(zip(steps, found, strict=True))
        sheet.say("Solve for the corrections, which for angles are in radians, and add them on.")
        sheet.state(JACOBIAN * column(steps), -RESIDUALS)
        if len(steps) <= WIDEST_MATRIX:
            left = written(sheet.values[JACOBIAN]) * column(steps)
            sheet.state(left, written(-sheet.values[RESIDUALS]))
        sheet.state(column(steps), column(map(Amount, found)))


def rounded(number: float) -> Amount:
    return Amount(float(f"{number:.3g}"))


def solve_coupled(problem: Problem, group: Group, sheet: Sheet) -> None:
    newton = Newton(problem, [group], sheet.values)
    run = newton.run(newton.sketched_guess(), newton.tolerance)
    found = newton.limit(run.iterates[-1])
    if problem.distance(found, group.unknowns) > 1e-5:
        take_from_motion(problem, group, sheet)
        return
    put_in(problem, sheet, group.riders, lambda variable: variable, 0)
    if group.is_algebraic:
        sheet.say(
            "No one loop fixes these unknowns. All of these equations must be solved together."
        )
    else:
        sheet.say("No triangle or elimination can now solve these equations for the unknowns.")
    for equation in newton.equations:
        sheet.substitute(equation, 0)
    sheet.say(
        "Newton-Raphson does it, from a guess read off the drawing. The part on iteration shows "
        "how a step is made."
    )
    newton.tabulate(sheet, run, "Iteration")
    sheet.say("A step or two more leaves only rounding.")
    _give(problem, sheet, found)


def take_from_motion(problem: Problem, group: Group, sheet: Sheet) -> None:
    sheet.say(
        "This position is singular: the equations alone do not single out {}. The mechanism "
        "takes the values that continue its motion on either side.",
        listed(group.unknowns),
    )
    _give(problem, sheet, {unknown: problem.pose[unknown] for unknown in group.unknowns})


def _give(problem: Problem, sheet: Sheet, found: Values) -> None:
    for unknown, value in found.items():
        length = value * (abs(value) > 1e-13 * problem.scale(unknown))
        sheet.give(unknown, one_turn(value) if _wraps(problem, unknown) else length, problem.unit)


def _wraps(problem: Problem, unknown: Variable) -> bool:
    return unknown.angle and not problem.following.counts_turns(unknown)
