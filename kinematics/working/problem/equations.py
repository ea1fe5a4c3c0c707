"""Loops in symbols, alone and in the groups that are solved together."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from kinematics.errors import listing
from kinematics.model.joints import Joint
from kinematics.model.loops import Loop
from kinematics.model.plan import Plan
from kinematics.working.document import Text, joined, listed, text
from kinematics.working.formulas.expression import Expr, Variable
from kinematics.working.formulas.vectors import Vectors
from kinematics.working.problem.following import Following
from kinematics.working.problem.terms import SymbolicTerm, added


@dataclass(frozen=True)
class Circuit:
    """A loop as an equation with two sides."""

    number: int
    loop: Loop
    left: list[SymbolicTerm]
    right: list[SymbolicTerm]
    following: Following
    joint: Joint | None = None

    @cached_property
    def sides(self) -> tuple[Vectors, Vectors]:
        return added(self.left), added(self.right)

    @cached_property
    def vectors(self) -> Vectors:
        """Whose sum is zero."""
        left, right = self.sides
        return (left - right).joined()

    def partial(self, unknown: Variable) -> Vectors:
        """Its derivative by an unknown, with which followers may move."""
        if not self.following.followers:
            return self.vectors.partial(unknown)
        return self.vectors.derivative(1, lambda each, _: self.following.slope(each, unknown))


@dataclass(frozen=True)
class Group:
    """Loops that are solved together, with their unknowns in the order in which they appear."""

    circuits: list[Circuit]
    unknowns: list[Variable]
    riders: Sequence[Variable] = ()  # the followers in its loops that move with the unknowns
    is_algebraic: bool = True

    @property
    def title(self) -> str:
        return listing((str(circuit.number) for circuit in self.circuits), "loop")

    @cached_property
    def equations(self) -> list[Expr]:
        return [part for circuit in self.circuits for part in circuit.vectors.components]

    @cached_property
    def jacobian(self) -> list[list[Expr]]:
        columns = (
            [part for c in self.circuits for part in c.partial(unknown).components]
            for unknown in self.unknowns
        )
        return [list(row) for row in zip(*columns, strict=True)]


def is_stepwise(plan: Plan) -> bool:
    return all(len(block.unknowns) <= 2 and block.is_algebraic for block in plan.blocks)


def in_turn(groups: Sequence[Group]) -> Text:
    stages = [text("{} for {}", group.title, listed(group.unknowns)) for group in groups]
    return joined(stages, "; then ")
