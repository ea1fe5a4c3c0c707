"""The linear relations in the file's symbols: gear pairs, wheels, motors and typed lines."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from kinematics.model.joints import Mesh, Roll
from kinematics.model.model import Model
from kinematics.model.relations import Relation
from kinematics.reading.description import Value
from kinematics.reading.expansion import Product
from kinematics.reading.relations import multiple_of, relation_sides
from kinematics.reading.symbols import canonical, named
from kinematics.reading.syntax import Equation
from kinematics.reading.typed import Typed
from kinematics.working.document import Text, text
from kinematics.working.formulas.expression import DEGREE, ONE, ZERO, Expr, Variable, formula, total
from kinematics.working.problem.dimensions import Dimensions
from kinematics.working.problem.terms import Naming

# Gives what stands for a variable: itself, one of its rates, or a number.
Lookup: TypeAlias = Callable[[Variable], Expr]

_MESHES = {
    "external": ("gear pair", "pitch circles roll on each other, and turn in opposite senses"),
    "internal": ("gear pair", "pitch circles roll one inside the other, and turn the same way"),
    "belt": ("belt", "pulleys have one rim speed, and turn the same way"),
    "crossed-belt": ("belt", "pulleys have one rim speed, and turn in opposite senses"),
}


class Side(NamedTuple):
    """Σ multiple · variable + `constant`."""

    multiples: Mapping[Variable, Expr]
    constant: Expr = ZERO

    def form(self, of: Lookup, order: int) -> Expr:
        shares = (multiple * of(variable) for variable, multiple in self.multiples.items())
        return total([*shares, ZERO if order else self.constant])

    def plus(self, other: "Side", sign: int = 1) -> "Side":
        multiples = dict(self.multiples)
        for variable, multiple in other.multiples.items():
            multiples[variable] = multiples.get(variable, ZERO) + sign * multiple
        return Side(multiples, self.constant + sign * other.constant)


@dataclass(frozen=True, eq=False)
class Rule:
    """`left` = (`top` / `bottom`) · `right` + `phase`. A derivative has no constants."""

    cause: str
    reason: Text
    left: Side
    right: Side
    top: Expr = ONE
    bottom: Expr = ONE
    phase: Expr = ZERO
    mesh: Mesh | None = None

    def sides(self, of: Lookup, order: int) -> tuple[Expr, Expr]:
        right = _scaled(self.right.form(of, order), self.top, self.bottom)
        return self.left.form(of, order), right + (ZERO if order else self.phase)

    def multiple(self, variable: Variable) -> Expr:
        """Of a variable, when the fraction is cleared and all is on the left."""
        left, right = (side.multiples.get(variable, ZERO) for side in (self.left, self.right))
        return self.bottom * left - self.top * right

    def solved_for(self, unknown: Variable, of: Lookup, order: int) -> Expr:
        def others(variable: Variable) -> Expr:
            return ZERO if variable == unknown else of(variable)

        left = self.left.form(others, order) - (ZERO if order else self.phase)
        right = self.right.form(others, order)
        if unknown not in self.right.multiples:
            scaled = _scaled(right, self.top, self.bottom)
            return _scaled(scaled - left, ONE, self.left.multiples[unknown])
        if unknown not in self.left.multiples:
            scaled = _scaled(left, self.bottom, self.top)
            return _scaled(scaled - right, ONE, self.right.multiples[unknown])
        return (self.top * right - self.bottom * left) / self.multiple(unknown)


def _scaled(form: Expr, top: Expr, bottom: Expr) -> Expr:
    """As a teacher writes them: −s/r and r θ, but (N₂/N₃) θ."""
    if bottom in (ONE, -ONE):
        return bottom * top * form
    return top * form / bottom if top in (ONE, -ONE) else (top / bottom) * form


def fraction(number: float) -> Expr:
    """As 4/13, where its decimals would not end."""
    near = Fraction(number).limit_denominator(2000)
    if not math.isclose(near, number, rel_tol=1e-12):
        return formula(number)
    ends = 1000 % near.denominator == 0
    return formula(float(near)) if ends else formula(near.numerator) / near.denominator


def in_numbers(relation: Relation, variable: Naming, is_angle: bool) -> Side:
    multiples = {variable(name): fraction(n) for name, n in relation.multiples.items() if n}
    return Side(multiples, _degrees(relation.offset) if is_angle else formula(relation.offset))


def _degrees(angle: float) -> Expr:
    return math.degrees(angle) * DEGREE if abs(angle) > 1e-12 else ZERO


class Rules:
    """Writes them. `offsets` tell how far each link is turned from its variable."""

    def __init__(
        self, model: Model, dimensions: Dimensions, variable: Naming, offsets: Mapping[str, Expr]
    ) -> None:
        self._model, self._dimensions = model, dimensions
        self._variable, self._offsets = variable, offsets

    def __iter__(self) -> Iterator[Rule]:
        model = self._model
        if geometry := model.geometry:
            yield from map(self._mesh, geometry.gears, geometry.gears.values())
            for name, roll in geometry.wheels.items():
                yield from self._wheel(name, roll)
        elif model.plan.relations:
            typed = Typed.of(model.description)
            yield from (self._line(typed, line) for line in typed.relation_lines)
            yield from self._exponents(typed)
        for drive in (drive for drive in model.drives if drive.relative_to):
            link, base = (self._variable(str(name)) for name in (drive.driver, drive.relative_to))
            reason = text("Its input is the angle {} as measured from {}.", link, base)
            between = self._between(drive.driver, str(drive.relative_to))
            yield Rule("the motor", reason, self._alone(drive.variable), between)

    def _alone(self, name: str) -> Side:
        return Side({self._variable(name): ONE})

    def _angle(self, link: str) -> Side:
        turning = self._model.plan.turnings[link]
        offset = self._matching(self._offsets.get(link, ZERO), _degrees(turning.offset))
        return Side({self._variable(name): ONE for name in turning.multiples}, offset)

    def _between(self, link: str, base: str) -> Side:
        return self._angle(link).plus(self._angle(base), -1)

    def _matching(self, symbols: Expr, number: Expr) -> Expr:
        gap = symbols.value(self._dimensions.values) - number.value({})
        return symbols if abs(gap) <= 1e-11 * abs(number.value({})) else number

    def _phase(self, given: Value | None, phase: float) -> Expr:
        return _degrees(phase) if given is None else self._dimensions.read(given, "angle")

    def _mesh(self, name: str, mesh: Mesh) -> Rule:
        pair, (noun, how) = self._model.description.gears[name], _MESHES[mesh.kind]
        first, second = (
            self._dimensions.read(size, "number" if pair.teeth else "length")
            for size in pair.teeth or pair.radii or ()
        )
        reason = text("It joins links {} and {}. Their " + how + ".", *mesh.links)
        if self._model.plan.turnings[mesh.carrier].multiples:
            reason += text(" That is as seen from link {}, which carries both.", mesh.carrier)
        right, left = (self._between(link, mesh.carrier) for link in mesh.links)
        top, phase = first if mesh.ratio > 0 else -first, self._phase(pair.phase, mesh.phase)
        return Rule(f"{noun} {named(name).text}", reason, left, right, top, second, phase, mesh)

    def _wheel(self, name: str, roll: Roll) -> Iterator[Rule]:
        wheel, slide = self._model.description.wheels[name], self._variable(name)
        slope = Side({}, self._dimensions.read(wheel.angle, "angle"))
        yield Rule(
            f"the rolling of link {wheel.link} on link {wheel.on}",
            text("With no slip, the arc that the wheel turns through is its travel {}.", slide),
            self._between(wheel.link, wheel.on).plus(slope, -1),
            self._alone(name),
            -ONE,
            self._dimensions.read(wheel.radius, "length"),
            self._phase(wheel.phase, roll.phase),
        )
        if roll.held:
            yield Rule(
                f"the rack on link {wheel.on}",
                text("Other joints hold the pinion's centre, so their slides give {}.", slide),
                self._alone(name),
                in_numbers(roll.held, self._variable, is_angle=False),
            )

    def _share(self, term: Product, multiple: float) -> Side:
        symbols = self._matching(self._dimensions.read(term.formula, "number"), formula(multiple))
        return Side({self._variable(str(term.variable)): symbols})

    def _line(self, typed: Typed, line: Equation) -> Rule:
        numbers = {canonical(name): n for name, n in self._model.scope.dimensions.items()}
        of_angles, sides = typed.adds_angles(line), [Side({}), Side({})]
        written = enumerate(relation_sides(line, numbers, typed.kinds))
        for place, term in ((place, term) for place, side in written for term in side):
            if term.variable:
                part = self._share(term, multiple_of(term, typed.names[term.variable], of_angles))
            else:
                symbols = self._dimensions.read(term.formula, "angle" if of_angles else "length")
                number = _degrees(math.radians(term.value)) if of_angles else formula(term.value)
                part = Side({}, self._matching(symbols, number))
            sides[place] = sides[place].plus(part)
        left, right = sides
        return Rule(f"line {line.index + 1}", text("It has no vector in it."), left, right)

    def _exponents(self, typed: Typed) -> Iterator[Rule]:
        equations, sides = self._model.equations, typed.sides(self._model.scope.dimensions)
        written = {
            term.angle: product
            for loop, (left, right) in zip(equations.loops, sides, strict=True)
            for term, product in zip(loop.terms, left + right, strict=True)
        }
        for name in equations.substitutes:
            right = Side({})
            for part in (part for part in written[name].phase if part.variable):
                right = right.plus(self._share(part, part.value))
            reason = text("Give it an angle of its own, counter-clockwise from +x.")
            yield Rule("an exponent", reason, self._alone(name), right)
