"""One loop in two unknowns, and the steps that all closed-form methods share."""

from collections.abc import Sequence
from dataclasses import replace

from kinematics.working.document import Phrase, Sheet, Text, is_number, stated, text
from kinematics.working.formulas.expression import (
    ZERO,
    Amount,
    Equation,
    Expr,
    Variable,
    plus_first,
)
from kinematics.working.formulas.functions import atan2, cos, sin, sqrt
from kinematics.working.formulas.vectors import RIGHT_ANGLE, Vector, Vectors, dot
from kinematics.working.problem.equations import Circuit
from kinematics.working.problem.problem import Problem


class Pair:
    """The loop is `moving` = `known`, where only the first holds the unknowns."""

    def __init__(
        self, problem: Problem, sheet: Sheet, circuit: Circuit, unknowns: Sequence[Variable]
    ) -> None:
        self.problem, self.sheet, self.circuit, self.unknowns = problem, sheet, circuit, unknowns
        vectors = circuit.vectors
        if circuit.loop.riders:
            vectors = problem.following.without_riders(vectors, unknowns)
        vectors = Vectors(vector.only_in(unknowns) for vector in vectors).joined()
        self.moving, self.known = vectors.holding(*unknowns), -vectors.free_of(*unknowns)
        self.angles = [unknown for unknown in unknowns if unknown.angle]
        self.slides = [unknown for unknown in unknowns if not unknown.angle]
        self.span = Vectors()  # the known side as x + iy
        self.sigma = replace(problem.helper("σ"), rank=0)
        self.area = problem.length_to(2)

    def other(self, unknown: Variable) -> Variable:
        return next(each for each in self.unknowns if each != unknown)

    def opposite(self, unknown: Variable, known: Vectors) -> Vectors:
        """The other side, when the terms with this unknown stand alone."""
        return known - self.moving.free_of(unknown)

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
        if self.moving.holding(unknown)[0].is_negative:
            self.moving, self.known = -self.moving, -self.known
        for angle, letters in zip(self.unknowns, ("uδ", "wε"), strict=False):
            arm = self.moving.holding(angle)
            if len(arm) > 1 and not any(vector.slide for vector in arm):
                self.sheet.say("The terms that turn with {} make one vector.", angle)
                merged = self.merge(arm.coefficient(angle), letters)._replace(turn=angle)
                self.sheet.state(arm.complex, Vectors([merged]).complex)
                self.moving = Vectors([merged, *self.moving.free_of(angle)])
        self.moving = Vectors([*self.moving.holding(unknown), *self.moving.free_of(unknown)])

    def merge(self, vectors: Vectors, letters: str) -> Vector:
        length = self.define(letters[0], sqrt(vectors.square), self.problem.unit)
        return Vector(length, self.define(letters[1], vectors.direction, angle=True))

    def gather(self, lead: Variable) -> None:
        self.lead_with(lead)
        self.sheet.say("Keep the unknowns on the left. All that is known makes one vector.")
        axes = {"x": ZERO, "y": RIGHT_ANGLE}
        forms = {k: f for k, f in zip(axes, self.known.components, strict=True) if f != ZERO}
        self.span = Vectors(Vector(self.problem.helper(axis), axes[axis]) for axis in forms)
        sides = (self.moving.complex, plus_first(self.known.complex))
        self.sheet.state(*sides, *[self.span.complex] * bool(self.span))
        for axis, form in forms.items():
            self.define(axis, form, self.problem.unit)

    def roots(self, unknown: Variable, root: Expr) -> None:
        """Shows a formula with σ in it, works out both roots, and goes on with one."""
        self.sheet.state(unknown, root)
        for sign in (1, -1):
            numbers = self.sheet.values | {self.sigma: sign}
            self.settle(signed(unknown, sign), root.with_numbers(numbers))
        self.take_root(unknown)

    def settle(self, unknown: Variable, form: Expr) -> None:
        self.sheet.define(unknown, form, unit=self.problem.unit_of(unknown), wrap=unknown.angle)

    def take_root(self, unknown: Variable) -> None:
        sheet, second = self.sheet, self.other(unknown)
        roots = {sign: sheet.values[signed(unknown, sign)] for sign in (1, -1)}
        gaps = {sign: self.problem.distance({unknown: roots[sign]}, [unknown]) for sign in roots}
        taken = min(gaps, key=gaps.__getitem__)
        sheet.values |= {self.sigma: taken, unknown: roots[taken]}
        found = stated(unknown, sheet.values, self.problem.unit)
        if abs(gaps[1] - gaps[-1]) < 1e-7:
            sheet.say("The two roots are one, {}: the closures meet at this position.", found)
            self.find(second)
            return
        sheet.say("The closure on show has {}, so {}.", self._sign(taken), found)
        self.find(second)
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
            return [self._measured(unknown, root), "any"]
        return [self._measured(each, scratch.values[each]) for each in (unknown, second)]

    def _measured(self, unknown: Variable, value: float) -> Equation:
        return Equation((Amount(value, unknown.angle),), self.problem.unit_of(unknown))

    def find(self, unknown: Variable, scratch: Sheet | None = None) -> None:
        """The last unknown of the loop, which follows without ambiguity."""
        sheet, own = scratch or self.sheet, self.moving.coefficient(unknown)
        rest, unit = self.opposite(unknown, self.span), self.problem.unit_of(unknown)
        if not unknown.angle:
            sheet.say(
                "Project the loop on the line of {}, which divides by no sine or cosine.", unknown
            )
            sheet.define(unknown, plus_first(dot(own, rest) / own.square), unit=unit)
            return
        x, y, phase = plus_first(rest.real), plus_first(rest.imag), own[-1].phase
        sheet.say("Both parts of the loop are now known, so atan2 gives {} its quadrant.", unknown)
        if len(own) == 1:
            cosine = Amount(sheet.define(cos(unknown + phase), x / own[0].length))
            sine = Amount(sheet.define(sin(unknown + phase), y / own[0].length))
            sheet.define(unknown, atan2(sine, cosine) - phase, wrap=True)
        else:
            phase = next((v.phase for v in self.moving.holding(unknown) if v.slide), phase)
            sheet.define(unknown, atan2(y, x) - own.turned(-phase).direction - phase, wrap=True)


def signed(unknown: Variable, sign: int) -> Variable:
    """The root that has σ = `sign`."""
    return replace(unknown, superscript="+" if sign > 0 else "−")
