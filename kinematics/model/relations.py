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
