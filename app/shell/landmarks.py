"""What is plotted, and the inputs worth going to: limits, singular positions and zeros of g."""

from typing import Literal, NamedTuple

from kinematics import analysis
from kinematics.mechanism import branch_of

from .settings import PLOTTED
from .store import Store


class Mark(NamedTuple):
    input: float
    kind: Literal["limit", "singular", "zero"]
    label: str
    colour: str = ""


def plotted(store: Store) -> list[str]:
    """The user's choice, or else the unknowns of a single loop, or else the output."""
    plan = store.display.plan
    if chosen := [name for name in plan.names if name in store[PLOTTED]]:
        return chosen
    unknowns = plan.variables[1:] if len(plan.blocks) == len(plan.loops) == 1 else ()
    return [name for name in plan.names if name in unknowns] or [analysis.output(store.mechanism)]


def in_cycle(store: Store, inputs: tuple[float, ...]) -> list[float]:
    """The same poses, in order, within the stretch that the plots cover."""
    period = branch_of(store.mechanism).period
    return sorted(max((q + 1e-9) % period - 1e-9, 0.0) if period else q for q in inputs)


def _in_every_lap(store: Store, inputs: tuple[float, ...]) -> list[float]:
    """A load's table may take several laps of the motion to repeat."""
    (low, high), lap = store.stretch, branch_of(store.mechanism).period or 0
    laps = max(round((high - low) / lap), 1) if lap else 1
    return [q + lap * count for count in range(laps) for q in in_cycle(store, inputs)]


def marks(store: Store) -> list[Mark]:
    mechanism, display = store.mechanism, store.display
    found = [
        Mark(q, "zero", f"{display.symbol(name, 'g').text} = 0 at {display.input(q)}", colour)
        for name in plotted(store)
        if not display.is_point(name) and (colour := display.colour(name))
        for q in _in_every_lap(store, analysis.zeros_of_g(mechanism, name))
    ]
    found += [
        Mark(q, "singular", f"singular position at {display.input(q)}")
        for q in _in_every_lap(store, analysis.singular_positions(mechanism))
    ]
    found += [
        Mark(q, "limit", f"limit of travel at {display.input(q)}")
        for q in analysis.limits(mechanism)
    ]
    return found
