"""What there is to solve: a mechanism's loops in symbols, what is given, and the reader's picks."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property
from itertools import count
from typing import TypeAlias

from kinematics.mechanism import Mechanism, model_of
from kinematics.model.loops import Loop
from kinematics.model.notation import QUANTITIES, Quantity, partial_symbol, symbol
from kinematics.model.plan import Block
from kinematics.model.plane import wrapped
from kinematics.reading.symbols import Symbol
from kinematics.reading.typed import Typed
from kinematics.working.document import Choice, Sheet, stated
from kinematics.working.formulas.expression import (
    ONE,
    ZERO,
    Equation,
    Expr,
    Values,
    Variable,
    total,
)
from kinematics.working.problem.dimensions import Dimensions
from kinematics.working.problem.disconnecting import Joints
from kinematics.working.problem.equations import Circuit, Group
from kinematics.working.problem.following import Following
from kinematics.working.problem.relations import Rules
from kinematics.working.problem.terms import LinkageTerms, SymbolicTerm, typed_term

# For each key, entries such as "freudenstein", or "2:freudenstein" for one slot only.
Picks: TypeAlias = Mapping[str, Sequence[str]]
# In a product the dimensions come first, then positions, then brackets, and then rates.
POSITION, RATE = 2, 4


class Problem:
    def __init__(self, mechanism: Mechanism, picks: Picks, short: bool = False) -> None:
        self.mechanism, self.picks, self.short = mechanism, picks, short
        self.motion, self.model = mechanism.solve(), model_of(mechanism)
        self.plan, self.unit = self.model.plan, mechanism.unit
        self.dimensions = Dimensions(self.model)
        self._own_symbols = {variable.symbol for variable in self.dimensions.values}
        self._offsets: dict[str, Expr] = {}
        self.variable = cache(self._variable)
        self.driver = self.variable(self.plan.driver)
        self.inputs = [self.variable(name) for name in self.plan.inputs]
        self.drivers = {self.variable(name): link for link, name in self.plan.drivers.items()}
        self.joints = Joints(self.model.geometry, self.plan) if self.model.geometry else None
        circuits = self._disconnected(self.joints) if self.joints else self._typed()
        written = {circuit.loop: circuit for circuit in circuits}
        self.groups = [self._group(block, written) for block in self.plan.blocks]
        self.circuits = sorted(map(written.__getitem__, self.plan.loops), key=lambda c: c.number)

    def _variable(self, name: str, quantity: Quantity = "position") -> Variable:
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

    def coefficient(self, variable: Variable, order: int) -> Expr:
        """Its derivative by the input: g, or h."""
        if variable == self.driver:
            return (ONE, ZERO)[order - 1]
        return self.variable(str(variable.key), QUANTITIES[2 + order])

    def partial(self, variable: Variable, *inputs: Variable) -> Expr:
        """Its derivative by one or two of several inputs, while the others are held."""
        if variable in self.inputs:
            return ONE if inputs == (variable,) else ZERO
        follower = self.following.followers.get(variable)
        is_linear = follower is not None and follower.stage == 0
        if (is_linear and inputs[1:]) or not self.moved_by[variable].issuperset(inputs):
            return ZERO
        name, drivers = str(variable.key), [self.drivers[each] for each in inputs]
        return Variable(partial_symbol(self.plan, name, *drivers), key=(name, *drivers), rank=RATE)

    @cached_property
    def moved_by(self) -> dict[Variable, set[Variable]]:
        """For each variable, the inputs on which it depends."""
        found = {each: {each} for each in self.inputs}

        def sources(variables: Iterable[Variable]) -> set[Variable]:
            return {each for variable in variables for each in found.get(variable, ())}

        for stage, group in enumerate([Group([], []), *self.groups]):
            names = {name for circuit in group.circuits for name in circuit.loop.variables}
            leaders = (each for f in self.following.leading_to(names) for each in f.leaders)
            found |= dict.fromkeys(group.unknowns, sources([*map(self.variable, names), *leaders]))
            for follower in self.following.after(stage):
                found[follower.variable] = sources(follower.leaders)
        return found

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

    def scale(self, variable: Variable) -> float:
        return 1.0 if variable.angle else self.plan.size

    @property
    def given(self) -> dict[Variable, float]:
        found = dict(self.dimensions.values)
        for each, drive in zip(self.inputs, self.model.drives, strict=True):
            found[each] = self.pose[each]
            found |= {self.rate(each, 1): drive.speed, self.rate(each, 2): drive.acceleration}
        return found

    @cached_property
    def pose(self) -> dict[Variable, float]:
        """The solver's. The methods look at it to tell which root is the closure on show."""
        return {each: self.motion[str(each.key)].position for each in self.following.order}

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

    def combination(self, multiples: Mapping[str, float], order: int = 0) -> Expr:
        return total(n * self.variable(name, QUANTITIES[order]) for name, n in multiples.items())

    def followers(self, order: int = 0) -> dict[Variable, Expr]:
        """The angles that have no variable of their own, or their rates, in terms of those."""
        frame = self.joints and self.joints.geometry.frame
        return {
            self.variable(name, QUANTITIES[order]): self.combination(turning.multiples, order)
            + (ZERO if order else self._offsets.get(name, ZERO))
            for name, turning in self.plan.turnings.items()
            if name != frame and turning.multiples != {name: 1}
        }

    @cached_property
    def following(self) -> Following:
        rules = Rules(self.model, self.dimensions, self.variable, self._offsets)
        return Following(self.plan, rules, self.variable, self.dimensions.values)

    def _disconnected(self, joints: Joints) -> list[Circuit]:
        terms = LinkageTerms(self.model, joints.geometry, self.dimensions, self.variable)
        self.plan, cuts = joints.opened(set(self.picks.get("disconnect", ())))
        self._offsets = terms.offsets
        circuits = []
        for number, loop in enumerate(self.plan.loops, 1):
            left, right = (
                _present(loop, map(terms.spelled, side)) for side in joints.sides(loop, cuts[loop])
            )
            circuits.append(Circuit(number, loop, left, right, self.following, cuts[loop]))
        # A route may need names for bare numbers, and those are part of what is given.
        self.routes = {point: terms.route(point) for point in self.plan.routes}
        return circuits

    def _typed(self) -> Iterator[Circuit]:
        sides = Typed.of(self.model.description).sides(self.mechanism.dimensions)
        planned = {loop: loop for loop in self.plan.loops}  # which know their riders
        loops = [planned.get(loop, loop) for loop in self.model.equations.loops]
        for number, (loop, (left, right)) in enumerate(zip(loops, sides, strict=True), 1):
            terms = [
                typed_term(product, term, place, self.dimensions, self.variable)
                for place, (product, term) in enumerate(zip(left + right, loop.terms, strict=True))
            ]
            halves = (_present(loop, terms[: len(left)]), _present(loop, terms[len(left) :]))
            yield Circuit(number, loop, *halves, self.following)

    def _group(self, block: Block, written: Mapping[Loop, Circuit]) -> Group:
        circuits = [written[loop] for loop in block.loops]
        vectors = [vector for circuit in circuits for vector in circuit.vectors]
        found = dict.fromkeys(part for vector in vectors for part in (vector.turn, vector.slide))
        found |= dict.fromkeys(map(self.variable, block.unknowns))
        unknowns, riders = (
            [part for part in found if part and part.key in names]
            for names in (block.unknowns, block.riders)
        )
        return Group(circuits, unknowns, riders, block.is_algebraic)


def _present(loop: Loop, terms: Iterable[SymbolicTerm]) -> list[SymbolicTerm]:
    """Without the terms that have no length, or that turn with a link which cancels out."""
    return [t for t in terms if t.vectors and loop.variables.issuperset(t.term.variables)]
