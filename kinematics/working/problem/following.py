"""Which relation gives each follower, and when: after the inputs, or after a block of loops."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from kinematics.model.plan import Plan
from kinematics.model.plane import Numbers
from kinematics.working.formulas.expression import ONE, ZERO, Expr, Values, Variable
from kinematics.working.formulas.vectors import Vector, Vectors
from kinematics.working.problem.relations import Lookup, Rule, Side, in_numbers
from kinematics.working.problem.terms import Naming


@dataclass(frozen=True, eq=False)
class Follower:
    """Where no one relation gives it, `rule` is what is left of those solved `together`."""

    variable: Variable
    stage: int  # how many blocks are solved before it
    rule: Rule
    leaders: frozenset[Variable]
    together: Sequence[Rule] = ()

    def form(self, of: Lookup, order: int) -> Expr:
        return self.rule.solved_for(
            self.variable, lambda each: of(each) if each in self.leaders else ZERO, order
        )

    @cached_property
    def position(self) -> Expr:
        return self.form(lambda variable: variable, 0)


class Following:
    def __init__(
        self, plan: Plan, rules: Iterable[Rule], variable: Naming, dimensions: Values
    ) -> None:
        self.rules, self._plan, self._variable = list(rules), plan, variable
        self.followers: dict[Variable, Follower] = {}
        self.order: list[Variable] = []  # every variable, as it becomes known
        self._unused = {rule: _tied_by(rule, dimensions) for rule in self.rules}
        for stage, names in enumerate([plan.inputs, *(block.unknowns for block in plan.blocks)]):
            self.order += map(variable, names)
            while waiting := self._waiting():
                follower = self._direct(waiting, stage) or self._eliminated(waiting, stage)
                self.followers[follower.variable] = follower
                self.order.append(follower.variable)

    def _waiting(self) -> list[Variable]:
        known = {variable.key for variable in self.order}
        return [
            self._variable(name)
            for name, tie in self._plan.followers.items()
            if name in self._plan.names and name not in known and tie.multiples.keys() <= known
        ]

    def _direct(self, waiting: list[Variable], stage: int) -> Follower | None:
        for rule, tied in self._unused.items():
            if len(missing := [*tied.difference(self.order)]) == 1 and missing[0] in waiting:
                del self._unused[rule]
                return Follower(missing[0], stage, rule, tied - {missing[0]})
        return None

    def _eliminated(self, waiting: list[Variable], stage: int) -> Follower:
        together = [
            rule
            for rule, tied in self._unused.items()
            if {*waiting} >= tied.difference(self.order) > set()
        ]
        first = max(waiting, key=lambda each: sum(each in self._unused[r] for r in together))
        right = in_numbers(self._plan.followers[str(first.key)], self._variable, first.angle)
        rule = Rule("", (), Side({first: ONE}), right)
        return Follower(first, stage, rule, frozenset(right.multiples), together)

    def after(self, stage: int) -> list[Follower]:
        return [follower for follower in self.followers.values() if follower.stage == stage]

    def leading_to(self, names: Collection[str]) -> list[Follower]:
        """The followers among these, with those that they need."""
        needed = set(map(self._variable, names))
        for follower in reversed(self.followers.values()):
            needed |= follower.leaders if follower.variable in needed else set()
        return [follower for follower in self.followers.values() if follower.variable in needed]

    def completed(self, values: Values) -> dict[Variable, Numbers]:
        """With the positions of the followers that these values give."""
        found = dict(values)
        for variable, follower in self.followers.items():
            if follower.leaders <= found.keys():
                found[variable] = follower.position.value(found)
        return found

    def through(self, of: Lookup, order: int, stage: int | None = None) -> Lookup:
        """The same lookup, with the followers of one stage, or all, put in terms of the rest."""

        def expanded(variable: Variable) -> Expr:
            follower = self.followers.get(variable)
            is_put = follower and stage in (None, follower.stage)
            return follower.form(expanded, order) if follower and is_put else of(variable)

        return expanded

    def slope(self, variable: Variable, unknown: Variable) -> Expr:
        """The derivative of any variable by an unknown, when the other unknowns are held."""
        return self.through(lambda each: ONE if each == unknown else ZERO, 1)(variable)

    def counts_turns(self, variable: Variable) -> bool:
        """Whether a whole turn more of it would move a follower."""
        plan, name = self._plan, str(variable.key)
        multiples = ((n, tie.multiples.get(name, 0.0)) for n, tie in plan.followers.items())
        return variable.angle and any(m != round(m) * (n not in plan.slides) for n, m in multiples)

    def without_riders(self, vectors: Vectors, unknowns: Sequence[Variable]) -> Vectors:
        """For a block with a closed form: its followers, each as its unknowns plus a known part."""
        stages = {each.stage for each in self.followers.values() if each.leaders & {*unknowns}}
        if not stages:
            return vectors
        known = self.through(lambda each: ZERO if each in unknowns else each, 0, min(stages))

        def leaders(rider: Variable | None) -> list[Variable]:
            tie = self._plan.followers.get(str(rider.key)) if rider else None
            return [each for each in unknowns if tie and each.key in tie.multiples]

        found = []
        for vector in vectors:
            if vector.turn and (turns := leaders(vector.turn)):
                vector = vector.turned(known(vector.turn))._replace(turn=turns[0])
            if (rider := vector.slide) and (slides := leaders(rider)):
                found += [vector.scaled(self.slope(rider, s))._replace(slide=s) for s in slides]
                vector = Vector(vector.size * known(rider), vector.phase, vector.turn)
            found.append(vector)
        return Vectors(found).joined()


def _tied_by(rule: Rule, dimensions: Values) -> frozenset[Variable]:
    """Without one that cancels, as the carrier of two equal pulleys does."""
    variables = (*rule.left.multiples, *rule.right.multiples)
    return frozenset(each for each in variables if rule.multiple(each).value(dimensions))
