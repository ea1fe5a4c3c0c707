"""The parts of the velocity and the acceleration of s e^{iθ}, for numbers and for symbols."""

from collections.abc import Callable
from functools import cache
from typing import Any, Literal, NamedTuple, TypeAlias

Kind: TypeAlias = Literal["turning", "normal", "tangential", "slip", "coriolis"]
# Gives a variable's derivative of some order, by time or by the input, as a number or a formula.
Rates: TypeAlias = Callable[[int], Any]


class Part(NamedTuple):
    """`factor` · i^`quarters` · some derivatives of θ · one derivative of s · e^{iθ}."""

    kind: Kind
    factor: int
    quarters: int
    spins: tuple[int, ...]  # the orders of the derivatives of θ
    slip: int  # the order of the derivative of s, which is 0 for s itself

    @property
    def order(self) -> int:
        return sum(self.spins) + self.slip

    @property
    def turn(self) -> complex:
        return (1, 1j)[self.quarters]

    def size(self, turn: Rates, slide: Rates, times: Any = 1) -> Any:
        """The factor times the rates."""
        size = times * self.factor
        for order in self.spins:
            size = size * turn(order)
        return size * slide(self.slip) if self.slip else size


PARTS = (
    TURNING := Part("turning", 1, 1, (1,), 0),  # i ω s
    SLIP := Part("slip", 1, 0, (), 1),  # ṡ
    Part("normal", -1, 0, (1, 1), 0),  # −ω² s
    Part("tangential", 1, 1, (2,), 0),  # i α s
    Part("slip", 1, 0, (), 2),  # s̈
    Part("coriolis", 2, 1, (1,), 1),  # 2i ω ṡ
)


@cache
def parts_known(order: int, spins: int, slips: int) -> tuple[Part, ...]:
    """Those that need no more derivatives of θ and of s than these."""
    known = (p for p in PARTS if max(p.spins, default=0) <= spins and p.slip <= slips)
    return tuple(part for part in known if part.order == order)


def parts_of(order: int, turns: bool, slides: bool) -> tuple[Part, ...]:
    """Of a vector's velocity (`order` 1) or acceleration (2)."""
    return parts_known(order, order * turns, order * slides)
