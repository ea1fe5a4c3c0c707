"""A block's differentiated loops, which are linear in its unknown rates, and ways to solve them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from kinematics.reading.symbols import Symbol
from kinematics.working.document import Sheet, written
from kinematics.working.formulas.expression import (
    ZERO,
    Amount,
    Expr,
    I,
    Sum,
    Values,
    Variable,
    matrix,
    plus_first,
    total,
)
from kinematics.working.formulas.functions import column, det, inverse
from kinematics.working.formulas.vectors import cross
from kinematics.working.methods.jacobian import (
    DETERMINANT,
    JACOBIAN,
    WIDEST_MATRIX,
    independent_rows,
)
from kinematics.working.problem.derivatives import Derivative
from kinematics.working.problem.equations import Group
from kinematics.working.problem.problem import RATE

WAYS = {
    "cramer": "Cramer's rule",
    "inverse": "Inverse matrix",
    "conjugate": "Cramer's rule with the conjugate",
}

# A numerator with more terms than this gets a line of its own, where it can be broken.
LONGEST_NUMERATOR = 2


def rates_on(sheet: Sheet) -> Values:
    """With which the next block goes on."""
    return {name: value for name, value in sheet.values.items() if name.rank == RATE}


class RateEquations:
    """J · `unknowns` = `sides`, for one derivative."""

    def __init__(self, derivative: Derivative, sheet: Sheet, group: Group) -> None:
        self.problem = problem = derivative.problem
        self.derivative, self.sheet, self.group = derivative, sheet, group
        self.quantity, self.order, self.per = derivative.quantity, derivative.order, derivative.per
        self.stage = problem.groups.index(group) + 1
        self.units = [derivative.unit(unknown) for unknown in group.unknowns]
        self.angles = sum(unknown.angle for unknown in group.unknowns)
        self.unknowns = [derivative.of(unknown) for unknown in group.unknowns]
        known = problem.following.through(
            lambda each: ZERO if each in group.unknowns else derivative.of(each),
            self.order,
            self.stage,
        )
        self.rests = [-derivative.applied(circuit.vectors, known) for circuit in group.circuits]
        sides = [plus_first(part) for rest in self.rests for part in rest.components]
        rows, jacobian = independent_rows(problem, group), group.jacobian
        self.sides, self.jacobian = [sides[row] for row in rows], [jacobian[row] for row in rows]
        self.is_pair = len(group.circuits) == 1 and len(group.unknowns) == 2
        self.columns = [group.circuits[0].partial(unknown) for unknown in group.unknowns]

    @property
    def ways(self) -> dict[str, str]:
        size = len(self.unknowns)
        fits = {"cramer": size <= WIDEST_MATRIX, "inverse": True, "conjugate": self.is_pair}
        return {way: title for way, title in WAYS.items() if fits[way]}

    @cached_property
    def determinant(self) -> Expr:
        """Of a single loop, as are `numerators` and `closed_forms`."""
        return plus_first(cross(*self.columns))

    @cached_property
    def numerators(self) -> list[Expr]:
        (rest,), (first, second) = self.rests, self.columns
        return [plus_first(cross(rest, second)), plus_first(cross(first, rest))]

    @cached_property
    def solution(self) -> list[float]:
        found = (inverse(matrix(self.jacobian)) * column(self.sides)).value(self.sheet.values)
        return [float(value) for value in found[:, 0]]

    def noise(self, rates: Sequence[float], share: float = 1e-10) -> list[float]:
        """For each unknown, what is too small beside these rates to be more than rounding."""
        scales = [self.problem.scale(unknown) for unknown in self.group.unknowns]
        largest = max(abs(rate) / scale for rate, scale in zip(rates, scales, strict=True))
        return [share * largest * scale for scale in scales]

    def _helper(self, letter: str, place: int) -> Variable:
        """Several partial derivatives are found on one sheet, each with values of its own."""
        helper = self.problem.helper(letter, str(place + 1))
        return replace(helper, key=(helper.key, *self.derivative.inputs))

    def _result(self, place: int, *forms: Expr) -> None:
        noise = self.noise(self.solution)[place]
        self.sheet.define(self.unknowns[place], *forms, unit=self.units[place], noise=noise)

    def closed_forms(self) -> None:
        for place, top in enumerate(self.numerators):
            if len(top.terms) > LONGEST_NUMERATOR:
                name = self._helper("N", place)
                power = self.angles + (not self.group.unknowns[place].angle)
                self.sheet.define(name, top, unit=self.problem.length_to(power) + self.per)
                top = name
            self._result(place, top / self.determinant)

    def name_sides(self) -> list[Variable]:
        sheet = self.sheet
        sheet.values[JACOBIAN] = matrix(self.jacobian).value(sheet.values)
        names = [self._helper("R", row) for row in range(len(self.sides))]
        sheet.state(JACOBIAN * column(self.unknowns), column(names))
        for name, side in zip(names, self.sides, strict=True):
            sheet.define(name, side, unit=self.problem.unit + self.per)
        return names

    def by_inverse(self, sides: list[Variable]) -> None:
        sheet = self.sheet
        sheet.say("Multiply by the inverse of {}.", JACOBIAN)
        numbers = written(inverse(JACOBIAN).value(sheet.values))
        if len(sides) == 2:
            (a, b), (c, d) = self.jacobian
            adjugate = (1 / DETERMINANT) * matrix([[d, -b], [-c, a]])
            sheet.state(inverse(JACOBIAN), adjugate, numbers)
        forms = [column(self.unknowns), inverse(JACOBIAN) * column(sides)]
        if len(sides) <= WIDEST_MATRIX:
            forms.append(numbers * written(column(sides).value(sheet.values)))
        sheet.state(*forms)
        for place, value in enumerate(self.solution):
            self._result(place, Amount(value))

    def by_cramer(self, sides: list[Variable]) -> None:
        sheet = self.sheet
        sheet.say("Cramer's rule: put the right-hand side in the place of each unknown's column.")
        bottom = written(DETERMINANT.value(sheet.values))
        is_short = self.is_pair and all(len(t.terms) <= LONGEST_NUMERATOR for t in self.numerators)
        for place in range(len(sides)):
            swapped = matrix(
                [*row[:place], side, *row[place + 1 :]]
                for row, side in zip(self.jacobian, sides, strict=True)
            )
            forms = [det(written(swapped.value(sheet.values))) / bottom]
            if len(sides) <= 2:
                forms.insert(0, det(swapped) / DETERMINANT)
            if is_short:
                forms[-1] = self.numerators[place] / self.determinant
            self._result(place, *forms)

    def by_conjugate(self) -> None:
        sheet, rest = self.sheet, self.problem.helper("R")
        mirrored = Variable(rest.symbol, superscript="*")
        sheet.say("Keep the equation complex, and write its conjugate below it.")
        sums = [self.rests[0], *self.columns]
        side, *upper = (plus_first(each.complex) for each in sums)
        lower_side, *lower = (plus_first(each.conjugate().complex) for each in sums)
        both = column([rest, mirrored])
        sheet.state(matrix([upper, lower]) * column(self.unknowns), both)
        sheet.state(rest, side)
        sheet.say("Each determinant is a number less its conjugate, which leaves a sine or cosine.")
        squares = {
            "": ([upper, lower], self.determinant),
            "1": ([[rest, upper[1]], [mirrored, lower[1]]], self.numerators[0]),
            "2": ([[upper[0], rest], [lower[0], mirrored]], self.numerators[1]),
        }
        deltas = [Variable(Symbol("Δ", index)) for index in squares]
        sheet.values |= {rest: side.value(sheet.values), mirrored: lower_side.value(sheet.values)}
        for delta, (rows, result) in zip(deltas, squares.values(), strict=True):
            sheet.state(delta, det(matrix(rows)), total(-2 * I * Sum((t,)) for t in result.terms))
            sheet.values[delta] = det(matrix(rows)).value(sheet.values)
        sheet.say(
            "By Cramer's rule the unknowns are {} and {}.", *(d / deltas[0] for d in deltas[1:])
        )
        self.closed_forms()
