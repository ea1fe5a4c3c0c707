"""What there is to solve: a mechanism's loops in symbols, what is given, and the reader's picks."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import count
from typing import TypeAlias

from kinematics.mechanism import Mechanism, description_of, model_of
from kinematics.model.geometry import Geometry
from kinematics.model.loops import Equations, Loop, Term
from kinematics.model.notation import QUANTITIES, Quantity, symbol
from kinematics.model.plan import Block, plan_equations
from kinematics.model.plane import wrapped
from kinematics.reading.expansion import Product
from kinematics.reading.symbols import Symbol, named
from kinematics.reading.typed import Typed
from kinematics.reading.values import names_in
from kinematics.working.document import Choice, Sheet, stated
from kinematics.working.formulas.expression import (
    ZERO,
    Amount,
    Equation,
    Expr,
    Values,
    Variable,
    total,
)
from kinematics.working.formulas.vectors import Vector, Vectors
from kinematics.working.problem.circuits import Circuit, Group
from kinematics.working.problem.dimensions import Dimensions
from kinematics.working.problem.joints import Joints
from kinematics.working.problem.terms import Arm, Arms

# For each key, entries such as "freudenstein", or "2:freudenstein" for one slot only.
Picks: TypeAlias = Mapping[str, Sequence[str]]
# In a product the dimensions come first, then positions, then brackets, and then rates.
POSITION, RATE = 2, 4


class Problem:
    def __init__(self, mechanism: Mechanism, picks: Picks, short: bool = False) -> None:
        self.mechanism, self.picks, self.short = mechanism, picks, short
        self.motion, model = mechanism.solve(), model_of(mechanism)
        self.plan, self.parts, self.unit = model.plan, model.parts, mechanism.unit
        self.dimensions = Dimensions(model)
        self._own_symbols = {variable.symbol for variable in self.dimensions.values}
        self.driver = self.variable(self.plan.driver)
        self.is_coupled = any(len(block.unknowns) > 2 for block in self.plan.blocks)
        self.joints: Joints | None = None
        if isinstance(self.parts, Geometry):
            parts = (self.parts, self.plan, self.dimensions, self.variable)
            self._arms = Arms(model.description, *parts)
            self.joints = Joints(self.parts, self.plan)
            written = self._disconnected(self.joints)
            # A route may need names for bare numbers, and those are part of what is given.
            self.routes = {point: self._route(point) for point in self.plan.routes}
        else:
            written = self._typed(self.parts)
        self.groups = [self._group(block, written) for block in self.plan.blocks]
        self.circuits = sorted(
            (c for group in self.groups for c in group.circuits), key=lambda c: c.number
        )

    def variable(self, name: str, quantity: Quantity = "position") -> Variable:
        shown = symbol(self.plan, name, quantity, self.short)
        if shown in self._own_symbols and quantity in ("velocity", "acceleration"):
            shown = symbol(self.plan, name, short=self.short)._replace(
                dots=QUANTITIES.index(quantity)
            )
        if quantity != "position":
            return Variable(shown, key=name, rank=RATE)
        return Variable(shown, angle=name not in self.plan.slides, key=name, rank=POSITION)

    def rate(self, variable: Variable, order: int) -> Variable:
        return self.variable(str(variable.key), QUANTITIES[order])

    def helper(self, letter: str, subscript: str = "", angle: bool = False) -> Variable:
        """A symbol for an intermediate result, that nothing in the mechanism has."""
        taken = {variable.symbol for variable in (*self.dimensions.values, *self.pose)}
        letters = (base + "′" * primes for primes in count() for base in (letter, letter.upper()))
        base = next(base for base in letters if Symbol(base, subscript) not in taken)
        return Variable(Symbol(base, subscript), angle, key="helper")

    def unit_of(self, variable: Variable, order: int = 0) -> str:
        if order == 0:
            return "" if variable.angle else self.unit
        return ("rad" if variable.angle else self.unit) + ("/s", "/s²")[order - 1]

    def stated(self, variable: Variable, values: Values, order: int = 0) -> Equation:
        """A variable or its rate, with its value and the unit."""
        return stated(self.rate(variable, order), values, self.unit_of(variable, order))

    def length_to(self, power: int) -> str:
        raised = str(power).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))
        return {0: "", 1: self.unit}.get(power, self.unit + raised)

    def measured(self, variable: Variable, value: float, order: int = 0) -> Equation:
        """A value of a variable or of its rate, with the unit."""
        return Equation(
            (Amount(value, variable.angle and not order),), self.unit_of(variable, order)
        )

    def scale(self, variable: Variable) -> float:
        return 1.0 if variable.angle else self.plan.size

    @property
    def given(self) -> dict[Variable, float]:
        motion = self.motion
        driving = {
            self.rate(self.driver, 1): motion.speed,
            self.rate(self.driver, 2): motion.acceleration,
        }
        return {**self.dimensions.values, self.driver: self.pose[self.driver], **driving}

    @cached_property
    def pose(self) -> dict[Variable, float]:
        """The solver's. The methods look at it to tell which root is the closure on show."""
        return {self.variable(name): self.motion[name].position for name in self.plan.variables}

    def distance(self, values: Values, unknowns: Sequence[Variable]) -> float:
        """From the closure on show, in radians or in parts of the mechanism's size."""
        gaps = ((unknown, values[unknown] - self.pose[unknown]) for unknown in unknowns)
        return float(max(abs(wrapped(gap) if u.angle else gap / self.plan.size) for u, gap in gaps))

    def choose(
        self,
        sheet: Sheet,
        key: str,
        slot: str,
        label: str,
        options: Mapping[str, str],
        always: bool = False,
    ) -> str:
        """The reader's pick, or else the first option. The sheet then offers the choice."""
        entries = self.picks.get(key, ())
        picked = [o for form in (f"{slot}:", "") for o in options if form + o in entries]
        value = [*picked, *options][0]
        if always or len(options) > 1:
            sheet.choices.append(Choice(key, slot, label, value, options))
        return value

    def followers(self, order: int = 0) -> dict[Variable, Expr]:
        """The angles that are no unknowns, or their rates, in terms of those that are."""
        sums = self.plan.derived | {
            link: {} if turning.variable is None else {turning.variable: 1.0}
            for link, turning in list(self.plan.turnings.items())[1:]
            if self.joints and turning.variable != link
        }
        quantity = QUANTITIES[order]
        return {
            self.variable(name, quantity): total(
                n * self.variable(part, quantity) for part, n in parts.items()
            )
            + (self._arms.offsets[name] if self.joints and not order else ZERO)
            for name, parts in sums.items()
        }

    def _route(self, point: str) -> list[Arm]:
        """The terms that add up to a point's position."""
        return [arm for arm in map(self._arms.arm, self.plan.route(point)) if arm.vectors]

    def _disconnected(self, joints: Joints) -> dict[Loop, Circuit]:
        """The plan's loops, unless the reader's joints open the linkage into a tree."""
        loops, cut = joints.suggested(), set(self.picks.get("disconnect", ()))
        cycles = joints.cycles(cut) if cut != {joint.name for joint in loops} else None
        chosen = {joint: joints.loop(cycle) for joint, cycle in (cycles or {}).items()}
        chosen = {joint: loop for joint, loop in chosen.items() if loop.sum}
        if cut and {joint.name for joint in chosen} == cut:
            loops, variables = chosen, self.plan.variables
            angles = tuple(name for name in variables if name not in self.plan.slides)
            slides = tuple(name for name in variables if name in self.plan.slides)
            equations = Equations(tuple(loops.values()), angles, slides, {}, {})
            self.plan = replace(
                self.plan, blocks=plan_equations(equations, self.plan.driver).blocks
            )
        numbers = {loop: number for number, loop in enumerate(self.plan.loops, 1)}
        written = {}
        for joint, loop in sorted(loops.items(), key=lambda pair: numbers[pair[1]]):
            left, right = (
                _present(loop, [self._arms.arm(term) for term in side])
                for side in joints.sides(loop, joint)
            )
            written[loop] = Circuit(numbers[loop], loop, left, right, joint)
        return written

    def _typed(self, equations: Equations) -> dict[Loop, Circuit]:
        sides = Typed.of(description_of(self.mechanism)).sides(self.mechanism.dimensions)
        written = {}
        for number, (loop, (left, right)) in enumerate(zip(equations.loops, sides, strict=True), 1):
            arms = [
                self._typed_arm(product, term, place)
                for place, (product, term) in enumerate(zip(left + right, loop.terms, strict=True))
            ]
            halves = (_present(loop, arms[: len(left)]), _present(loop, arms[len(left) :]))
            written[loop] = Circuit(number, loop, *halves)
        return written

    def _typed_arm(self, product: Product, term: Term, place: int) -> Arm:
        """A typed vector has no points, so it is named after its length."""
        turn, slide = (self.variable(name) if name else None for name in (term.angle, term.slide))
        read = self.dimensions.read
        size, phase = read(product.formula, "length"), read(product.phase_formula, "angle")
        words = [term.slide] if term.slide else names_in(product.formula)
        name = ",".join(named(word).text for word in words) or str(place + 1)
        sign = -1 if product.number < 0 else 1
        return Arm(Vectors([Vector(size, phase, turn, slide)]), term, name, name, name, sign)

    def _group(self, block: Block, written: Mapping[Loop, Circuit]) -> Group:
        circuits = [written[loop] for loop in block.loops]
        vectors = [vector for circuit in circuits for vector in circuit.vectors]
        found = dict.fromkeys(part for vector in vectors for part in (vector.turn, vector.slide))
        return Group(circuits, [part for part in found if part and part.key in block.unknowns])


def _present(loop: Loop, arms: list[Arm]) -> list[Arm]:
    """Without the terms that have no length, or that turn with a link which cancels out."""
    return [arm for arm in arms if arm.vectors and loop.variables.issuperset(arm.term.variables)]
