"""Eliminates linear relations: each one makes an angle or a slide a follower of the others."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from kinematics.model.relations import Relation


class Tie(NamedTuple):
    """A sum that is zero, and the gear pairs, wheels or inputs that it comes from."""

    sum: Relation
    causes: tuple[str, ...]

    def less(self, pivot: "Tie", name: str) -> "Tie":
        """With so much of `pivot` taken away that `name` is gone."""
        if name not in self.sum.multiples:
            return self
        times = -self.sum.multiples[name] / pivot.sum.multiples[name]
        return Tie(self.sum.plus(pivot.sum, times), (*dict.fromkeys(pivot.causes + self.causes),))


class Ties:
    """The relations that have not yet given a follower.

    >>> ties = Ties({"mesh": Relation({"2": 1.5, "5": 1})})
    >>> ties.followers(["3", "4", "5"])[0]
    {'5': Relation(multiples={'2': -1.5}, offset=-0.0)}
    """

    def __init__(self, relations: Mapping[str, Relation]) -> None:
        self.waiting = [Tie(relation, (cause,)) for cause, relation in relations.items()]

    def among(self, names: Collection[str], unknowns: Iterable[str]) -> list[Tie]:
        """What the relations say of these unknowns, whatever the others are."""
        return _eliminate(self.waiting, (name for name in unknowns if name not in names))[1]

    def independent(
        self, group: Sequence[str], unknowns: list[str], slides: Collection[str]
    ) -> list[str]:
        """Those of a group that stay unknowns. They are its slides and its slowest angles, so that
        the multiples of the others are whole numbers where they can be."""
        ties, kept = self.among(group, unknowns), list(group)
        while ties:
            multiples = ties[0].sum.multiples
            if tied := [name for name in reversed(kept) if name in multiples]:
                fastest = min(tied, key=lambda name: (name in slides, abs(multiples[name])))
                kept.remove(fastest)
                ties = _eliminate(ties, [fastest])[1]
            else:
                ties = ties[1:]
        return kept

    def followers(self, unknowns: list[str]) -> tuple[dict[str, Relation], list[Tie]]:
        """The unknowns that follow from all else, and the relations that hold no unknown."""
        if not self.waiting:
            return {}, []
        pivots, spare = _eliminate(self.waiting, unknowns)
        found = {
            name: tie.sum.solved_for(name)
            for name, tie in pivots.items()
            if tie.sum.multiples.keys() & unknowns == {name}
        }
        self.waiting = [tie for name, tie in pivots.items() if name not in found]
        return found, spare


def _eliminate(ties: list[Tie], names: Iterable[str]) -> tuple[dict[str, Tie], list[Tie]]:
    """Gauss-Jordan: the one tie that is left with each name, and the ties that have none."""
    pivots: dict[str, Tie] = {}
    for name in names if ties else ():
        if pivot := next((tie for tie in ties if name in tie.sum.multiples), None):
            ties = [tie.less(pivot, name) for tie in ties if tie is not pivot]
            pivots = {other: tie.less(pivot, name) for other, tie in pivots.items()} | {name: pivot}
    return pivots, ties
