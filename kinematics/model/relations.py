"""Linear relations, by which an angle follows the variables and is no unknown itself."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from kinematics.model.plane import Numbers


@dataclass(frozen=True)
class Relation:
    """Σ multiple · variable + `offset`. With no variables, it is an angle that does not turn."""

    multiples: Mapping[str, float]
    offset: float = 0.0

    @property
    def variable(self) -> str | None:
        """The one that a link turns with."""
        return next(iter(self.multiples), None)

    def value(self, value_of: Callable[[str], Numbers], order: int = 0) -> Numbers:
        """From the variables' values, or a derivative from their derivatives."""
        total = None if order else self.offset
        for name, multiple in self.multiples.items():
            share = value_of(name) if multiple == 1 else multiple * value_of(name)
            total = share if total is None else total + share
        return 0.0 if total is None else total

    def plus(self, other: "Relation", times: float = 1.0) -> "Relation":
        """The sum, without the variables that cancel."""
        multiples = dict(self.multiples)
        for name, multiple in other.multiples.items():
            multiples[name] = multiples.get(name, 0.0) + times * multiple
            if abs(multiples[name]) <= 1e-11 * abs(times * multiple):
                del multiples[name]
        return Relation(multiples, self.offset + times * other.offset)

    def without(self, name: str) -> "Relation":
        return Relation({n: m for n, m in self.multiples.items() if n != name}, self.offset)

    def solved_for(self, name: str) -> "Relation":
        """What one variable is, where this sum is zero."""
        scale = -1 / self.multiples[name]
        multiples = {n: _tidy(m * scale) for n, m in self.without(name).multiples.items()}
        return Relation(multiples, self.offset * scale)

    def substituted(self, known: Mapping[str, "Relation"]) -> "Relation":
        if known.keys().isdisjoint(self.multiples):
            return self
        total = Relation({}, self.offset)
        for name, multiple in self.multiples.items():
            total = total.plus(known.get(name) or Relation({name: 1.0}), multiple)
        return total


def _tidy(multiple: float) -> float:
    """A whole number stays one through the rounding errors of a train."""
    whole = float(round(multiple))
    return whole if abs(multiple - whole) < 1e-13 * abs(multiple) else multiple
