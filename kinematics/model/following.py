"""Poses in which some angles and slides follow the variables, by linear relations."""

from collections.abc import Iterable, Mapping

import numpy as np

from kinematics.model.loops import Term
from kinematics.model.plane import Numbers, phasor, wrapped
from kinematics.model.poses import Poses
from kinematics.model.relations import Relation


class FollowingPoses(Poses):
    """A follower gets its place as soon as all that it follows have theirs, and its rates too.

    A ratio such as 3/2 tells θ from θ + 360°, so angles keep their whole turns. One that is placed
    by its e^{iθ} goes in the turn nearest to the value that it was last set to, or else to `near`.
    """

    def __init__(
        self, slides: frozenset[str], followers: Mapping[str, Relation], near: Mapping[str, Numbers]
    ) -> None:
        super().__init__(slides)
        self.followers, self.near = followers, dict(near)
        self.values: dict[str, Numbers] = {}  # of those that lead others
        self.leaders = {name for relation in followers.values() for name in relation.multiples}
        self._driven: set[str] = set()
        self._rates_known = 0

    def place(self, variable: str, factor: Numbers) -> None:
        value = factor
        if variable in self.leaders and variable not in self.slides:
            near = self.near.get(variable, 0.0)
            value = near + wrapped(np.angle(factor) - near)
        self._put(variable, value, factor)

    def set_value(self, variable: str, value: Numbers) -> None:
        self.near[variable] = value
        self._put(variable, value, value if variable in self.slides else phasor(value))

    def _put(self, variable: str, value: Numbers, factor: Numbers) -> None:
        super().place(variable, factor)
        if variable not in self.leaders:
            return
        self.values[variable], self._rates_known = value, -1
        for name, relation in self.followers.items():
            if variable in relation.multiples and relation.multiples.keys() <= self.factors.keys():
                self.set_value(name, relation.value(self.values.__getitem__))

    def value(self, variable: str) -> Numbers:
        if variable in self.leaders:
            return self.values[variable]
        if relation := self.followers.get(variable):
            return relation.value(self.value)
        return super().value(variable)

    def select(self, rows: Numbers) -> "FollowingPoses":
        values = {name: value[rows] for name, value in self.values.items()}
        chosen = FollowingPoses(self.slides, self.followers, self.near | values)
        chosen.factors = {name: factor[rows] for name, factor in self.factors.items()}
        chosen.rates |= {name: {} for name in self.factors}
        chosen.values = values
        return chosen

    def drive(self, rates: Mapping[str, float]) -> None:
        """Gives the inputs these rates, whichever the sweep would give them."""
        self.rates |= {name: {1: rate, 2: 0.0} for name, rate in rates.items()}
        self._driven, self._rates_known = set(rates), -1

    def total(self, terms: Iterable[Term], order: int = 0) -> Numbers:
        if order:
            self.follow_rates()
        return super().total(terms, order)

    def follow_rates(self) -> None:
        """From the rates that are known so far."""
        if self._rates_known == self._count_rates():
            return
        self._derivatives.clear()
        for name, relation in self.followers.items():
            if name in self.factors and name not in self._driven:
                rates = [(multiple, self.rates[n]) for n, multiple in relation.multiples.items()]
                self.rates[name] = {
                    order: sum(
                        multiple * known[order] for multiple, known in rates if order in known
                    )
                    for order in (1, 2)
                    if any(order in known for _, known in rates)
                }
        self._rates_known = self._count_rates()

    def _count_rates(self) -> int:
        return sum(len(self.rates.get(name, ())) for name in self.leaders)
