"""Gives an imported linkage one input for each freedom: the file's own, and others if it must."""

from contextlib import suppress
from dataclasses import replace

from kinematics.drafting.closing_joints import freedoms, settle
from kinematics.drafting.draft import Draft
from kinematics.drafting.driving import add_input, drive_by_default, undriven
from kinematics.errors import MechanismError, listing
from kinematics.importing.describing import Names
from kinematics.importing.drawing import Drawing, Motor, Slide
from kinematics.mechanism import Mechanism, branch_of
from kinematics.model.model import Model
from kinematics.reading.description import Input
from kinematics.reading.limits import MOST_INPUTS

MOST_TRIED = 6  # cranks, in the search for one that turns fully
NUDGE = 0.01  # of an input, in radians or sizes


def drive(draft: Draft, drawing: Drawing, names: Names) -> None:
    _take_motors(draft, drawing, names)
    if given := len(draft.inputs):
        _complete(draft, speed=0)
    else:
        _choose(draft)
    if added := [_part(draft, str(each.driver)) for each in draft.inputs[given:]]:
        drawing.notes.insert(
            0,
            f"No input moves {listing(added)}. Each such part has a new input, at speed 0."
            if given
            else f"No input was given, so it is driven by {listing(added)}.",
        )


def _take_motors(draft: Draft, drawing: Drawing, names: Names) -> None:
    """One that stands still comes last, since the first input leads the others."""
    moving = [
        motor for motor in drawing.motors if names.get(motor.driver) not in (None, draft.frame)
    ]
    idle = [motor.at for motor in drawing.motors if motor not in moving]
    drawing.leave_out([f"at {at}" for at in idle], "the input", "no link there can be driven")
    if len(moving) > MOST_INPUTS:
        raise MechanismError(f"The drawing has too many inputs: the limit is {MOST_INPUTS}.")
    surplus = []
    for motor in sorted(moving, key=lambda motor: motor.speed == 0):
        if _is_decided(draft, new := _input(motor, names)):
            surplus.append(f"at {motor.at}")
        else:
            draft.inputs.append(new)
    drawing.leave_out(surplus, "the input", "another input already decides that motion")


def _input(motor: Motor, names: Names) -> Input:
    new = Input(names[motor.driver], relative_to=names[motor.base] if motor.base else None)
    if motor.speed is None:
        return new
    if isinstance(motor.driver, Slide):
        return replace(new, speed=float(f"{motor.driver.sense * motor.speed + 0:.13g}"))
    return replace(new, speed=f"{motor.speed + 0:.13g} rpm")


def _is_decided(draft: Draft, new: Input) -> bool:
    """A part that cannot move even with no input held may be locked only by rounding."""
    if any(each.driver == new.driver for each in draft.inputs):
        return True
    if not draft.inputs or new.driver not in freedoms(draft, {})[1]:
        return False
    with_it = replace(draft, inputs=[*draft.inputs, new])
    return freedoms(draft, with_it.held())[0] == freedoms(draft, draft.held())[0]


def _complete(draft: Draft, speed: float) -> None:
    """A singular pose has freedoms of its own, so the plan or a pose nearby must agree."""
    while (loose := undriven(draft)) and (not _has_plan(draft) or _stays_loose(draft)):
        add_input(draft, loose[0])
        draft.inputs[-1] = replace(draft.inputs[-1], speed=speed)


def _has_plan(draft: Draft) -> bool:
    with suppress(MechanismError):
        return bool(Model(draft.description()).plan)
    return False


def _stays_loose(draft: Draft) -> bool:
    """A plan can count a redundant link in place of a missing input."""
    moved, held = replace(draft, points=dict(draft.points)), draft.held()
    for drive in held:
        held[drive] += NUDGE * (draft.size if drive.driver in draft.sliders else 1)
    return settle(moved, held) and bool(undriven(moved))


def _choose(draft: Draft) -> None:
    """The first crank that turns fully, or else the first link or slider that moves the rest."""
    pivoted = {link for point in draft.links[draft.frame] for link in draft.holders(point)}
    drivers = [name for name in undriven(draft) if name in pivoted or name in draft.sliders]
    moving = []
    for driver in drivers[:MOST_TRIED]:
        _complete(trial := replace(draft, inputs=[Input(driver)]), speed=1)
        with suppress(MechanismError):
            if branch_of(Mechanism(trial.description())).period:
                moving = [trial.inputs]
                break
            moving.append(trial.inputs)
    draft.inputs = next(iter(moving), [])
    drive_by_default(draft)
    draft.inputs = draft.inputs or [Input(name) for name in draft.sliders][:1]
    _complete(draft, speed=1)


def _part(draft: Draft, name: str) -> str:
    return f"{'slider' if name in draft.sliders else 'link'} {name}"
