"""One loop in two unknowns, and the steps that all closed-form methods share."""

from collections.abc import Sequence
from dataclasses import replace

from kinematics.working.document import Phrase, Sheet, Text, is_number, stated, text
from kinematics.working.formulas.expression import (
    ONE,
    ZERO,
    Amount,
    Expr,
    Variable,
    atan2,
    cos,
    plus_first,
    sin,
    sqrt,
)
from kinematics.working.formulas.vectors import (
    RIGHT_ANGLE,
    Vector,
    Vectors,
    complex_form,
    dot,
    imaginary,
    joined,
    negated,
    real,
    square,
    without,
)
from kinematics.working.problem.problem import Circuit, Problem


class Pair:
    """The loop is `moving` = `known`, where only the first holds the unknowns."""

    def __init__(
        self, problem: Problem, sheet: Sheet, circuit: Circuit, unknowns: Sequence[Variable]
    ) -> None:
        self.problem, self.sheet, self.circuit, self.unknowns = problem, sheet, circuit, unknowns
        vectors = joined(vector.only_in(unknowns) for vector in circuit.vectors)
        self.moving = [vector for vector in vectors if vector.turn or vector.slide]
        self.known = negated(vector for vector in vectors if vector not in self.moving)
        self.span: Vectors = []  # the known side as x + iy
        self.sigma = replace(problem.helper("σ"), rank=0)
        self.area = problem.length_to(2)

    def other(self, unknown: Variable) -> Variable:
        return next(each for each in self.unknowns if each != unknown)

    def holding(self, unknown: Variable) -> list[Vector]:
        return [vector for vector in self.moving if vector.holds(unknown)]

    def opposite(self, unknown: Variable, known: Vectors) -> list[Vector]:
        """The other side, when the terms with this unknown stand alone."""
        return [*known, *negated(vector for vector in self.moving if not vector.holds(unknown))]

    def define(self, letter: str, form: Expr, unit: str = "", angle: bool = False) -> Variable:
        variable = self.problem.helper(letter[0], letter[1:], angle)
        self.sheet.define(variable, plus_first(form), unit=unit)
        return variable

    def abbreviate(self, letter: str, form: Expr, unit: str = "") -> Expr:
        """A new symbol, unless the form is as short as one."""
        is_short = is_number(form) or isinstance(form, Variable) or isinstance(-form, Variable)
        return form if is_short else self.define(letter, form, unit)

    def lead_with(self, unknown: Variable) -> None:
        """Turns the equation round if that spares this unknown's term a minus sign."""
        if self.holding(unknown)[0].is_negative:
            self.moving, self.known = negated(self.moving), negated(self.known)
        for angle, letters in zip(self.unknowns, ("uδ", "wε"), strict=False):
            arm = self.holding(angle)
            if len(arm) > 1 and not any(vector.slide for vector in arm):
                self.sheet.say("The terms that turn with {} make one vector.", angle)
                merged = self.merge(without(angle, arm), letters)._replace(turn=angle)
                self.sheet.state(complex_form(arm), complex_form([merged]), numbers=False)
                self.moving = [merged, *(vector for vector in self.moving if vector not in arm)]
        self.moving.sort(key=lambda vector: not vector.holds(unknown))

    def merge(self, vectors: Vectors, letters: str) -> Vector:
        length = self.define(letters[0], sqrt(square(vectors)), self.problem.unit)
        direction = atan2(imaginary(vectors), real(vectors))
        return Vector(length, self.define(letters[1], direction, angle=True))

    def gather(self) -> None:
        self.sheet.say("Keep the unknowns on the left. All that is known makes one vector.")
        parts = [
            Vector(ZERO if form == ZERO else self.problem.helper(letter), phase)
            for letter, form, phase in (
                ("x", real(self.known), ZERO),
                ("y", imaginary(self.known), RIGHT_ANGLE),
            )
        ]
        self.span = [part for part in parts if part.size != ZERO]
        sides = (complex_form(self.moving), plus_first(complex_form(self.known)))
        self.sheet.state(*sides, *[complex_form(self.span)] * bool(self.span), numbers=False)
        for letter, form in (("x", real(self.known)), ("y", imaginary(self.known))):
            if form != ZERO:
                self.define(letter, form, self.problem.unit)

    def roots(self, unknown: Variable, root: Expr) -> None:
        """Shows a formula with σ in it, works out both roots, and goes on with one."""
        self.sheet.state(unknown, root, numbers=False)
        for sign in (1, -1):
            self.settle(
                signed(unknown, sign), root.with_numbers(self.sheet.values | {self.sigma: sign})
            )
        self.take_root(unknown)

    def settle(self, unknown: Variable, *forms: Expr) -> None:
        unit = self.problem.unit_of(unknown)
        self.sheet.define(unknown, *forms, unit=unit, wrap=unknown.angle)

    def take_root(self, unknown: Variable) -> None:
        sheet, second = self.sheet, self.other(unknown)
        roots = {sign: sheet.values[signed(unknown, sign)] for sign in (1, -1)}
        gaps = {sign: self.problem.distance({unknown: roots[sign]}, [unknown]) for sign in roots}
        taken = min(gaps, key=gaps.__getitem__)
        sheet.values |= {self.sigma: taken, unknown: roots[taken]}
        found = stated(unknown, sheet.values, self.problem.unit)
        if abs(gaps[1] - gaps[-1]) < 1e-7:
            sheet.say("The two roots are one, {}: the closures meet at this position.", found)
            self.find(second, sheet)
            return
        sheet.say("The closure on show has {}, so {}.", self._sign(taken), found)
        self.find(second, sheet)
        sheet.say("The two roots are the two ways in which this loop can be assembled.")
        rows = [
            (self._sign(sign), *self._closure(unknown, root), "on show" if sign == taken else "")
            for sign, root in roots.items()
        ]
        sheet.table(("Root", unknown, second, "Closure"), rows)

    def _sign(self, sign: int) -> Text:
        return text("{} = {}", self.sigma, "+1" if sign > 0 else "−1")

    def _closure(self, unknown: Variable, root: float) -> list[Phrase]:
        scratch, second = Sheet({**self.sheet.values, unknown: root}), self.other(unknown)
        try:
            self.find(second, scratch)
        except ZeroDivisionError:
            return [self.problem.measured(unknown, root), "any"]
        return [self.problem.measured(each, scratch.values[each]) for each in (unknown, second)]

    def find(self, unknown: Variable, sheet: Sheet) -> None:
        """The last unknown of the loop, which follows without ambiguity."""
        own = without(unknown, self.holding(unknown))
        rest, unit = self.opposite(unknown, self.span), self.problem.unit_of(unknown)
        if not unknown.angle:
            sheet.say(
                "Project the loop on the line of {}, which divides by no sine or cosine.", unknown
            )
            sheet.define(unknown, plus_first(dot(own, rest) / square(own)), unit=unit)
            return
        x, y, phase = plus_first(real(rest)), plus_first(imaginary(rest)), own[-1].phase
        sheet.say("Both parts of the loop are now known, so atan2 gives {} its quadrant.", unknown)
        if len(own) == 1:
            cosine = Amount(sheet.define(cos(unknown + phase), x / own[0].length))
            sine = Amount(sheet.define(sin(unknown + phase), y / own[0].length))
            sheet.define(unknown, atan2(sine, cosine) - phase, wrap=True)
        else:
            phase = next((vector.phase for vector in self.holding(unknown) if vector.slide), phase)
            level = [vector.turned(-phase) for vector in own]
            inner = atan2(imaginary(level), real(level))
            sheet.define(unknown, atan2(y, x) - inner - phase, wrap=True)


def signed(unknown: Variable, sign: int) -> Variable:
    """The root that has σ = `sign`."""
    return replace(unknown, superscript="+" if sign > 0 else "−")


def unit_vector(vector: Vector) -> Vector:
    return Vector(ONE, vector.angle)
