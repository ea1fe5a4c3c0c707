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
        parts = [value_of(v) if n == 1 else n * value_of(v) for v, n in self.multiples.items()]
        first, *rest = (parts or [0.0]) if order else [*parts, self.offset]
        return sum(rest, first)

    def __getitem__(self, index: int) -> str | None:
        return self.variable
