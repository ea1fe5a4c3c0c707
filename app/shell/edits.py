"""The changes that the controls make. Each keeps the closure, even across a spell of faults."""

from collections.abc import Hashable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from kinematics import Mechanism, MechanismError
from kinematics.mechanism import branch_of, description_of, model_of, with_input
from kinematics.reading.description import Description, Value, with_inputs
from kinematics.reading.values import Kind

from .settings import PLAYING
from .store import Store, at_mid_travel


def on_show(store: Store) -> Description:
    """The description that the controls stand for."""
    return description_of(store.previewed) if store.previewed else store.description


def with_dimensions(store: Store) -> Description:
    """The same, with dimensions for the links that are lists. Its file gets them on an edit."""
    description = on_show(store)
    if not any(isinstance(link, tuple) and len(link) > 1 for link in description.links.values()):
        return description
    from kinematics.drafting.amending import dimensioned

    try:
        return dimensioned(description)
    except MechanismError:
        return description


def is_working(store: Store) -> bool:
    return store.previewed is not None or store.fault is None


def input_kind(store: Store) -> Kind:
    description = on_show(store)
    driver = description.input.driver or ""
    if description.loops and store.shown:
        return model_of(store.shown).kind(model_of(store.shown).spelled(driver))
    return "length" if driver in (*description.sliders, *description.wheels) else "angle"


def set_dimension(store: Store, name: str, value: float, gesture: Hashable = None) -> None:
    description, last = with_dimensions(store), store.shown
    if description is not on_show(store) and is_working(store):
        last = Mechanism(description)
    wanted = replace(description, dimensions={**description.dimensions, name: value})
    change = in_closure(last, wanted)
    # While it plays, the paused position is nobody's choice, so it gives way to the travel.
    if store[PLAYING] and isinstance(change, Mechanism) and _is_out_of_reach(change):
        change = at_mid_travel(change) or change
    store.edit(change, gesture)


def set_input(store: Store, index: int = 0, /, **changes: Value) -> None:
    """Another speed or acceleration, or a position for a mechanism that cannot reach its own."""
    if is_working(store) and "position" not in changes:
        store.edit(with_input(store.mechanism, index, **changes))
        return
    store.edit(in_closure(store.shown, input_changed(on_show(store), index, **changes)))


def input_changed(description: Description, index: int, **changes: Any) -> Description:
    inputs = list(description.inputs)
    inputs[index] = replace(inputs[index], **changes)
    return with_inputs(description, inputs)


def in_closure(last: Mechanism | None, wanted: Description) -> Description | Mechanism:
    """`wanted` in the closure of the last good mechanism, if only their numbers differ."""
    if last is None:
        return wanted
    old = description_of(last)
    outline = replace(wanted, dimensions=old.dimensions, guess=old.guess, input=old.input)
    same_names = wanted.dimensions.keys() == old.dimensions.keys()
    if outline != old or not same_names or wanted.input.driver != old.input.driver:
        return wanted
    changes = {name: new for name, new in wanted.dimensions.items() if new != old.dimensions[name]}
    try:
        changed = last.replace(**changes)
    except MechanismError:
        return wanted
    if wanted.input == old.input:
        return changed
    return replace(description_of(changed), input=wanted.input)


def _is_out_of_reach(mechanism: Mechanism) -> bool:
    with suppress(MechanismError):
        position = model_of(mechanism).position
        return not (branch_of(mechanism).period or mechanism.solve([position]).reachable[0])
    return False
