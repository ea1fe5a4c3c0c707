"""A block's differentiated loops, which are linear in its unknown rates, and ways to solve them."""

from collections.abc import Sequence

from kinematics.reading.symbols import Symbol
from kinematics.working.document import Sheet, written
from kinematics.working.formulas.expression import (
    ZERO,
    Expr,
    I,
    Sum,
    Values,
    Variable,
    column,
    det,
    inverse,
    matrix,
    plus_first,
    total,
)
from kinematics.working.formulas.vectors import Rate, cross
from kinematics.working.methods.jacobian import (
    DETERMINANT,
    JACOBIAN,
    WIDEST_MATRIX,
    independent_rows,
)
from kinematics.working.problem.circuits import Group
from kinematics.working.problem.problem import RATE, Problem

WAYS = {
    "cramer": "Cramer's rule",
    "inverse": "Inverse matrix",
    "conjugate": "Cramer's rule with the conjugate",
}

# A numerator with more terms than this gets a line of its own, where it can be broken.
LONGEST_NUMERATOR = 2


class Linear:
    """J · `unknowns` = `sides`, for the first or second derivatives that `rate` names."""

    def __init__(self, problem: Problem, group: Group, order: int, rate: Rate, per: str) -> None:
        """`per` is the unit of what they are derivatives by."""
        self.problem, self.group, self.order, self.rate = problem, group, order, rate
        self.per = f"/{per}{'²' * (order - 1)}"
        self.units = [("rad" if u.angle else problem.unit) + self.per for u in group.unknowns]
        self.angles = sum(unknown.angle for unknown in group.unknowns)
        self.unknowns = [rate(unknown, order) for unknown in group.unknowns]

        def known(variable: Variable, rank: int) -> Expr:
            return ZERO if rank == order and variable in group.unknowns else rate(variable, rank)

        self.rests = [-circuit.vectors.derivative(order, known) for circuit in group.circuits]
        sides = [plus_first(part) for rest in self.rests for part in rest.components]
        rows, jacobian = independent_rows(problem, group), group.jacobian
        self.sides, self.jacobian = [sides[row] for row in rows], [jacobian[row] for row in rows]
        self.is_pair = len(group.circuits) == 1 and len(group.unknowns) == 2
        self.columns = [group.circuits[0].vectors.partial(unknown) for unknown in group.unknowns]

    @property
    def ways(self) -> dict[str, str]:
        size = len(self.unknowns)
        fits = {"cramer": size <= WIDEST_MATRIX, "inverse": True, "conjugate": self.is_pair}
        return {way: title for way, title in WAYS.items() if fits[way]}

    @property
    def determinant(self) -> Expr:
        """Of a single loop, as are `numerators` and `closed_forms`."""
        return plus_first(cross(*self.columns))

    @property
    def numerators(self) -> list[Expr]:
        (rest,), (first, second) = self.rests, self.columns
        return [plus_first(cross(rest, second)), plus_first(cross(first, rest))]

    def solution(self, values: Values) -> list[float]:
        found = (inverse(matrix(self.jacobian)) * column(self.sides)).value(values)
        return [float(value) for value in found[:, 0]]

    def noise(self, rates: Sequence[float], share: float = 1e-10) -> list[float]:
        """For each unknown, what is too small beside these rates to be more than rounding."""
        scales = [self.problem.scale(unknown) for unknown in self.group.unknowns]
        largest = max(abs(rate) / scale for rate, scale in zip(rates, scales, strict=True))
        return [share * largest * scale for scale in scales]

    def closed_forms(self, sheet: Sheet) -> None:
        noise = self.noise(self.solution(sheet.values))
        for place, (unknown, top) in enumerate(zip(self.unknowns, self.numerators, strict=True)):
            if len(top.terms) > LONGEST_NUMERATOR:
                name = self.problem.helper("N", str(place + 1))
                power = self.angles + (not self.group.unknowns[place].angle)
                sheet.define(name, top, unit=self.problem.length_to(power) + self.per)
                top = name
            sheet.define(
                unknown, top / self.determinant, unit=self.units[place], noise=noise[place]
            )

    def name_sides(self, sheet: Sheet) -> list[Variable]:
        sheet.values[JACOBIAN] = matrix(self.jacobian).value(sheet.values)
        names = [self.problem.helper("R", str(row + 1)) for row in range(len(self.sides))]
        sheet.state(JACOBIAN * column(self.unknowns), column(names))
        for name, side in zip(names, self.sides, strict=True):
            sheet.define(name, side, unit=self.problem.unit + self.per)
        return names

    def by_inverse(self, sheet: Sheet, sides: list[Variable]) -> None:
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
        found = self.solution(sheet.values)
        results = zip(self.unknowns, found, self.noise(found), self.units, strict=True)
        for unknown, value, least, unit in results:
            assert isinstance(unknown, Variable)
            sheet.give(unknown, value if abs(value) >= least else 0.0, unit)

    def by_cramer(self, sheet: Sheet, sides: list[Variable]) -> None:
        sheet.say("Cramer's rule: put the right-hand side in the place of each unknown's column.")
        bottom = written(DETERMINANT.value(sheet.values))
        noise = self.noise(self.solution(sheet.values))
        is_short = self.is_pair and all(len(t.terms) <= LONGEST_NUMERATOR for t in self.numerators)
        for place, unknown in enumerate(self.unknowns):
            swapped = matrix(
                [*row[:place], side, *row[place + 1 :]]
                for row, side in zip(self.jacobian, sides, strict=True)
            )
            forms = [det(written(swapped.value(sheet.values))) / bottom]
            if len(sides) <= 2:
                forms.insert(0, det(swapped) / DETERMINANT)
            if is_short:
                forms[-1] = self.numerators[place] / self.determinant
            sheet.define(unknown, *forms, unit=self.units[place], noise=noise[place])

    def by_conjugate(self, sheet: Sheet) -> None:
        rest = self.problem.helper("R")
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
        self.closed_forms(sheet)


def rates_in(sheet: Sheet) -> dict[Variable, float]:
    return {name: value for name, value in sheet.values.items() if name.rank == RATE}
