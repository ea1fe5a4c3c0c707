"""The influence coefficients by each of several inputs, with their symbols, units and values."""

from itertools import combinations_with_replacement
from typing import NamedTuple

from kinematics import Motion
from kinematics.model.notation import partial_symbol
from kinematics.model.plane import Numbers
from kinematics.reading.symbols import Symbol

from .display import Display, figure


class Partial(NamedTuple):
    """The derivative by the inputs of one driver or of two, while the others are held."""

    display: Display
    drivers: tuple[str, ...]

    @property
    def inputs(self) -> list[str]:
        return [self.display.plan.drivers[driver] for driver in self.drivers]

    def symbol(self, name: str) -> Symbol:
        return partial_symbol(self.display.plan, name, *self.drivers)

    @property
    def html(self) -> str:
        """As ∂²/∂θ₁₂∂θ₁₅."""
        below = [f"∂{self.display.symbol(name).html}" for name in self.inputs]
        square = "²" * (len(below) - 1)
        return f"∂{square}/{below[0] + square if len(set(below)) == 1 else ''.join(below)}"

    def unit(self, name: str) -> str:
        return self.display.unit_by(name, *self.inputs)

    def scale(self, name: str) -> float:
        return self.display.scale_by(name, *self.inputs)

    def values(self, motion: Motion, name: str) -> Numbers:
        first, *other = self.drivers
        track = motion[name]
        return track.partial_h[first, other[0]] if other else track.partial_g[first]

    def numbers(self, motion: Motion, name: str, digits: int = 5) -> list[str]:
        """At one position: its value, or a point's x and y."""
        value = self.values(motion, name)
        parts = (value.real, value.imag) if self.display.is_point(name) else (value,)
        return [figure(part, self.scale(name), digits) for part in parts]


def partials(display: Display, *orders: int) -> list[Partial]:
    """None where there is one input, since they are then g and h."""
    drivers = display.plan.drivers if display.plan.sweep else ()
    chosen = (each for n in orders for each in combinations_with_replacement(drivers, n))
    return [Partial(display, each) for each in chosen]
