"""A mechanism that is held as it was, for its curves and paths to be compared with later ones."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from kinematics import Mechanism, MechanismError, Motion
from kinematics.errors import listing
from kinematics.mechanism import branch_of, description_of, model_of
from kinematics.model.notation import Quantity
from kinematics.model.plane import TURN
from kinematics.reading.reader import read
from kinematics.reading.symbols import named
from kinematics.reading.writer import write

from .dimension_units import dimension_units
from .display import Display, brief, with_unit
from .packing import pack, unpack
from .settings import REFERENCE
from .store import Store

_MOST_DIFFERENCES = 3
_RATES: tuple[Quantity, ...] = ("velocity", "acceleration")


class Reference(NamedTuple):
    mechanism: Mechanism | None  # None where it cannot be compared
    label: str


def packed(mechanism: Mechanism) -> str:
    return pack(write(description_of(mechanism)))


def reference(store: Store) -> Reference:
    """In the unit of the mechanism on show, and labelled with what was different."""
    if not store[REFERENCE]:
        return Reference(None, "")
    held, present = _opened(store[REFERENCE], store.mechanism.unit), store.mechanism
    if held is None:
        return Reference(None, "The reference cannot be read")
    if _outline(held) != _outline(present):
        return Reference(None, "The reference had other joints or another driver")
    changes = _differences(Display(held, store.short), present)
    if len(changes) > _MOST_DIFFERENCES:
        changes[_MOST_DIFFERENCES:] = [f"{len(changes) - _MOST_DIFFERENCES} more"]
    return Reference(held, f"Reference: {listing(changes)}" if changes else "Reference")


@lru_cache(maxsize=2)
def over(held: Mechanism, stretch: tuple[float, float], count: int) -> Motion:
    """Its motion at even steps over another mechanism's inputs, and NaN where it cannot go."""
    inputs, branch = np.linspace(*stretch, count), branch_of(held)
    if model_of(held).plan.turns and not branch.period:
        low, high = branch.extent
        inputs = np.where((inputs < low) | (inputs > high), low + (inputs - low) % TURN, inputs)
    return held.solve(inputs)


@lru_cache(maxsize=2)
def _opened(text: str, unit: str) -> Mechanism | None:
    from kinematics.reading.conversion import converted

    try:
        description = read(unpack(text))
        held = Mechanism(description if description.unit == unit else converted(description, unit))
        branch_of(held)
    except MechanismError:
        return None
    return held


def _outline(mechanism: Mechanism) -> object:
    """While this is the same, a name means the same part."""
    model = model_of(mechanism)
    joints = model.geometry.joints.items() if model.geometry else ()
    links = {name: set(joint.links) for name, joint in joints}
    drivers = [drive.variable for drive in model.drives]
    return drivers, set(model.angles), set(model.slides), links


def _differences(held: Display, present: Mechanism) -> list[str]:
    old, new = model_of(held.mechanism), model_of(present)

    def stated(symbol: str, was: float, now: float | None, unit: str) -> list[str]:
        is_same = now is not None and abs(was - now) <= 1e-9 * abs(was)
        return [] if is_same else [f"{symbol} = {with_unit(brief(was), unit)}"]

    found, units = [], dimension_units(held.mechanism)
    for name, value in old.scope.dimensions.items():
        found += stated(named(name).text, value, new.scope.dimensions.get(name), units[name])
    for one, other in zip(old.drives, new.drives, strict=True):
        rates = (one.speed, other.speed), (one.acceleration, other.acceleration)
        for quantity, (was, now) in zip(_RATES, rates, strict=True):
            symbol, unit = held.symbol(one.variable, quantity), held.unit(one.variable, quantity)
            found += stated(symbol.text, was, now, unit)
    return found
