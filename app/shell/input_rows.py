"""The rows for the input's rates, which the sidebar and the editor share."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from kinematics import MechanismError
from kinematics.reading.description import Description, Value
from kinematics.reading.scope import Scope
from kinematics.reading.values import Kind, evaluate_rate

from .display import RPM, brief, is_in_rpm
from .edits import on_show
from .forms import Box, Choice, Group, Item, reading, row, typed, unlabelled
from .store import Store
from .unit_choice import TYPED, TYPED_SPEED, length_cause, note

ORDERS = {"speed": 1, "acceleration": 2}
KEPT, CONVERTED = "kept the speed", "converted the speed"


def rate_rows(
    store: Store, kind: Kind, change: Callable[..., object], index: int = 0, of: str = ""
) -> list[Group]:
    """They call `change(speed=...)` or `change(acceleration=...)`. The mechanism need not work.

    Among several inputs, `of` ends the names that a screen reader says.
    """
    description = on_show(store)
    speed, unit = _shown(description, kind, "speed", index)
    acceleration, per_second = _shown(description, kind, "acceleration", index)

    def enter(rate: str, text: str) -> None:
        with reading(text):
            value = evaluate_rate(text, kind, ORDERS[rate], description.unit, {}, "typed")
        is_bare = not re.search(r"/\s*[smh]|r\.?p\.?[sm]|hz", text, re.IGNORECASE)
        cause = TYPED_SPEED if rate == "speed" and is_bare else TYPED
        with store.because(length_cause(text) if kind == "length" else cause):
            if rate == "speed" and is_in_rpm(text):
                change(speed=_written(value, "rpm"))
            elif rate == "speed" and unit == "rpm" and is_bare:
                change(speed=_written(value * RPM, "rpm"))
            else:
                change(**{rate: value})

    def write_speed_in(new: str, cause: str) -> None:
        number, old = _shown(on_show(store), kind, "speed", index)
        if not isinstance(number, str):
            meant = new if cause == KEPT else old
            with store.because(cause):
                change(speed=_written(number * (RPM if meant == "rpm" else 1), new))

    def choose(new: str) -> None:
        is_fresh = store.last_step.cause == TYPED_SPEED and _has_changed(store, index)
        write_speed_in(new, KEPT if is_fresh else CONVERTED)

    def outcome() -> list[Item]:
        last = store.last_step
        if last.cause not in (KEPT, CONVERTED) or not _has_changed(store, index):
            return []
        number, old = _shown(last.description, kind, "speed", index)
        digits = number if isinstance(number, str) else brief(number)
        if last.cause == KEPT:
            sentence = f"The number was kept, now in {unit}."
            label, other = f"Convert from {old} instead", CONVERTED
        else:
            sentence = f"Converted from {digits} {old}."
            label, other = f"Make it {digits} {unit} instead", KEPT
        return note(store, sentence, label, partial(write_speed_in, unit, other))

    def labelled(caption: str, box: Box) -> Sequence[Item]:
        return row(box, caption=caption if of else "").items

    units = {name: name for name in [per_second, *(["rpm"] if kind == "angle" else [])]}
    speed_controls = (
        *labelled("Speed", Box(f"Speed{of}", typed(speed), partial(enter, "speed"))),
        unlabelled(Choice(f"Unit of speed{of}", unit, choose, units, style="unit")),
    )
    enter_gain = partial(enter, "acceleration")
    gain = Box(f"Acceleration{of}", typed(acceleration), enter_gain, f"{per_second}²")
    return [
        Group([*speed_controls, *outcome()], style="line"),
        Group(labelled("Acceleration", gain), style="line"),
    ]


def _has_changed(store: Store, index: int) -> bool:
    """Whether the last step was about this input's speed, and no other's."""
    before, now = store.last_step.description.inputs, on_show(store).inputs
    others = (
        old.speed == new.speed
        for k, (old, new) in enumerate(zip(before, now, strict=False))
        if k != index
    )
    return index < len(before) and all(others)


def _shown(description: Description, kind: Kind, rate: str, index: int) -> tuple[Value, str]:
    """A rate as a number, or as it is written if that cannot be read, and its unit of speed."""
    value: Value = getattr(description.inputs[index], rate)
    in_rpm = rate == "speed" and kind == "angle" and is_in_rpm(value)
    with suppress(MechanismError):
        known = Scope(description).dimensions if isinstance(value, str) else {}
        number = evaluate_rate(value, kind, ORDERS[rate], description.unit, known, rate)
        value = number / RPM if in_rpm else number
    return value, "rpm" if in_rpm else f"{'rad' if kind == 'angle' else description.unit}/s"


def _written(speed: float, unit: str) -> Value:
    """Without the last digits, a change of unit and back gives the number first typed."""
    return f"{speed / RPM:.15g} rpm" if unit == "rpm" else float(typed(speed, 14))
