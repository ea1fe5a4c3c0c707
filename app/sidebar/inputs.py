"""The controls of a mechanism with several inputs: each one's position and rates, and the reach."""

import math
from collections.abc import Hashable, Iterator
from contextlib import suppress
from functools import partial

from kinematics import MechanismError
from kinematics.mechanism import model_of, moved_to
from kinematics.model.inputs import Drive
from kinematics.reading.symbols import named

from ..figures.dragging import Handle
from ..figures.reach import points_of
from ..shell import edits
from ..shell.forms import Box, Choice, Group, Item, Slider, read_number, row, section, typed
from ..shell.input_rows import rate_rows
from ..shell.settings import PLAYING, REACH
from ..shell.store import Store
from ..shell.transport import BOX_FIGURES


def input_groups(store: Store) -> Iterator[Item]:
    if points := points_of(store.mechanism):
        labels = {"": "No point"} | {point: f"Point {named(point).text}" for point in points}
        chosen = store[REACH] if store[REACH] in points else ""
        yield row(Choice("Reach of", chosen, partial(store.set, REACH), labels))
    model = model_of(store.mechanism)
    # While the description is at fault, it need not have the inputs of the mechanism on show.
    for index, drive in enumerate(model.drives[: len(edits.on_show(store).inputs)]):
        title, change = title_of(store, drive), partial(edits.set_input, store, index)
        rates = rate_rows(store, model.kind(drive.driver), change, index, f" of {title}")
        yield section(title, [_position_row(store, index, drive, title), *rates], style="input")


def title_of(store: Store, drive: Drive) -> str:
    """Such as "Link 3, relative to link 2"."""
    title, other = store.display.title(drive.driver), drive.relative_to
    if other is None:
        return title
    return f"{title}, relative to {store.display.title(other).replace('Link', 'link', 1)}"


def _position_row(store: Store, index: int, drive: Drive, title: str) -> Group:
    model, name = model_of(store.mechanism), f"Position of {title}"
    kind, shown = model.kind(drive.driver), partial(model.written, drive.driver)
    factor = math.radians(1) if kind == "angle" else 1

    def enter(text: str) -> None:
        value = read_number(text, kind, store.mechanism.unit)
        store.set(PLAYING, False)
        if not edits.is_working(store):
            edits.set_input(store, index, position=value)
            return
        handle = Handle(store.mechanism, drive.driver)
        low, high = handle.branch.travel
        if not low <= value * factor <= high:
            ends = (store.display.text(drive.variable, "position", end) for end in (low, high))
            raise MechanismError(f"With the others held, it goes from {' to '.join(ends)}.")
        store.edit(moved_to(store.mechanism, {drive.driver: value * factor}))

    def slide(value: float, gesture: Hashable) -> None:
        store.set(PLAYING, False)
        Handle(store.mechanism, drive.driver).move(store, value * factor, gesture)

    value, unit = shown(drive.position), store.display.unit(drive.variable)
    return row(
        Box(name, typed(value, BOX_FIGURES), enter, unit),
        Slider(name, value, slide, *_range(store, drive), is_disabled=not edits.is_working(store)),
        caption=store.display.symbol(drive.variable).html,
        style="line position",
    )


def _range(store: Store, drive: Drive) -> tuple[float, float, float]:
    """A slider's start, end and step: the turn that an angle is in, or a slide's travel."""
    model = model_of(store.mechanism)
    if model.kind(drive.driver) == "angle":
        turns = 360 * math.floor(math.degrees(drive.position) / 360 + 0.25)
        return turns - 180, turns + 360, 1
    reach = max(model.plan.size, abs(drive.position))
    low, high, step = drive.position - reach, drive.position + reach, reach / 100
    with suppress(MechanismError):
        handle = Handle(store.mechanism, drive.driver)
        low, high, step = max(low, handle.low), min(high, handle.high), handle.step
    return step * math.floor(low / step), step * math.ceil(high / step), step
