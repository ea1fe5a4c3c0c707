"""A draft's inputs: what drives, and what each angle is measured from."""

from dataclasses import replace

from kinematics.drafting import attached
from kinematics.drafting.closing_joints import freedoms
from kinematics.drafting.draft import Draft
from kinematics.errors import MechanismError
from kinematics.reading.description import Input
from kinematics.reading.limits import MOST_INPUTS


def set_inputs(draft: Draft, inputs: list[Input]) -> None:
    before, draft.inputs = draft.drives[:1], inputs
    if before and before != draft.drives[:1]:
        attached.keep_tables_on(draft, before[0])


def drive_by_default(draft: Draft) -> None:
    """Until one is chosen: the first link with a pivot, or else a wheel."""
    wheels = (wheel.link for wheel in draft.wheels.values())
    if not draft.inputs and (link := next(iter([*_cranks(draft), *wheels]), None)):
        draft.inputs = [Input(link)]


def choose_driver(draft: Draft, name: str, index: int = 0) -> str:
    """One that is the driver of another input changes places with this one."""
    _check(draft, name)
    inputs, drivers = list(draft.inputs) or [Input(name)], [each.driver for each in draft.inputs]
    old = inputs[index]
    if name in drivers:
        inputs[index], inputs[drivers.index(name)] = inputs[drivers.index(name)], old
    elif draft.kind(name) == draft.kind(str(old.driver)):
        inputs[index] = replace(old, driver=name, relative_to=None)
    else:
        inputs[index] = Input(name)  # a speed in rpm means nothing to a slider
    set_inputs(draft, inputs)
    return name


def add_input(draft: Draft, name: str) -> str:
    """The motor of a link with no pivot sits on the driven link that it is pinned to."""
    _check(draft, name)
    drivers = [each.driver for each in draft.inputs]
    if name in drivers:
        raise MechanismError(f"{name} has an input already. Choose another link or slider.")
    if len(drivers) >= MOST_INPUTS:
        raise MechanismError(f"The limit is {MOST_INPUTS} inputs.")
    pinned = [link for point in draft.links.get(name, ()) for link in draft.holders(point)]
    has_motor = draft.frame not in pinned and not draft.is_geared(name)
    base = next((link for link in pinned if has_motor and link in drivers), None)
    set_inputs(draft, [*draft.inputs, Input(name, relative_to=base)])
    return name


def remove_input(draft: Draft, index: int) -> None:
    set_inputs(draft, [*draft.inputs[:index], *draft.inputs[index + 1 :]])


def set_reference(draft: Draft, index: int, link: str) -> None:
    """Measure an input's angle from another link. Nothing moves."""
    inputs = list(draft.inputs)
    inputs[index] = replace(inputs[index], relative_to=None if link == draft.frame else link)
    set_inputs(draft, inputs)


def undriven(draft: Draft) -> list[str]:
    """What can still move while the inputs are held, the likeliest to be driven first."""
    loose = freedoms(draft, draft.held())[1]
    order = [*_cranks(draft), *draft.sliders, *draft.links, *draft.wheels]
    drivers = {each.driver for each in draft.inputs}
    return [name for name in dict.fromkeys(order) if name in loose and name not in drivers]


def _cranks(draft: Draft) -> list[str]:
    fixed = draft.links[draft.frame]
    links = (k for k, points in list(draft.links.items())[1:] if points.keys() & fixed)
    return [link for link in links if not draft.is_block(link) and link not in draft.slots]


def _check(draft: Draft, name: str) -> None:
    if name == draft.frame:
        raise MechanismError(f"Link {name} is the frame. Choose a link that moves, or a slider.")
