"""Loops in symbols, alone and in the groups that are solved together."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from kinematics.errors import listing
from kinematics.model.loops import Loop
from kinematics.working.document import Text, joined, listed, text
from kinematics.working.formulas.expression import Expr, Variable
from kinematics.working.formulas.vectors import Vectors
from kinematics.working.problem.joints import Joint
from kinematics.working.problem.terms import Arm, added


@dataclass(frozen=True)
class Circuit:
    """A loop as an equation with two sides."""

    number: int
    loop: Loop
    left: list[Arm]
    right: list[Arm]
    joint: Joint | None = None

    @cached_property
    def sides(self) -> tuple[Vectors, Vectors]:
        return added(self.left), added(self.right)

    @cached_property
    def vectors(self) -> Vectors:
        """Whose sum is zero."""
        left, right = self.sides
        return (left - right).joined()


@dataclass(frozen=True)
class Group:
    """Loops that are solved together, with their unknowns in the order in which they appear."""

    circuits: list[Circuit]
    unknowns: list[Variable]

    @property
    def title(self) -> str:
        return listing((str(circuit.number) for circuit in self.circuits), "loop")

    @property
    def is_coupled(self) -> bool:
        return len(self.unknowns) > 2

    @cached_property
    def equations(self) -> list[Expr]:
        return [part for circuit in self.circuits for part in circuit.vectors.components]

    @cached_property
    def jacobian(self) -> list[list[Expr]]:
        columns = (
            [part for c in self.circuits for part in c.vectors.partial(unknown).components]
            for unknown in self.unknowns
        )
        return [list(row) for row in zip(*columns, strict=True)]


def in_turn(groups: Sequence[Group]) -> Text:
    stages = [text("{} for {}", group.title, listed(group.unknowns)) for group in groups]
    return joined(stages, "; then ")
