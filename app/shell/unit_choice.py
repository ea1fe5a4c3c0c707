"""Choosing a unit. Numbers that were just typed keep their digits, and any others are converted.

A note says which of the two happened, with a button for the other. Both read the causes of the
last undo steps, so they need no memory of their own.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import takewhile

from kinematics import Mechanism, MechanismError
from kinematics.reading.description import Description, with_inputs
from kinematics.reading.units import MILLIMETRES, spelled

from .edits import on_show
from .forms import Box, Button, Choice, Group, Item, remark
from .store import Store

TYPED, TYPED_LENGTH, TYPED_SPEED = TYPING = ("typed", "typed a length", "typed a speed")
KEPT, KEPT_TYPED, CONVERTED = "kept the lengths", "kept those typed", "converted the lengths"


def noting_entries(store: Store, items: Iterable[Item]) -> Iterator[Item]:
    """The same form, whose boxes say that their edits were typed."""

    def enter(box: Box, text: str) -> None:
        is_length = box.unit.partition("/")[0] in MILLIMETRES
        with store.because(length_cause(text) if is_length else TYPED):
            box.apply(text)

    for item in items:
        if isinstance(item, Group):
            yield replace(item, items=list(noting_entries(store, item.items)))
        else:
            yield replace(item, apply=partial(enter, item)) if isinstance(item, Box) else item


def length_cause(text: str) -> str:
    """A length that names its unit is not waiting for one."""
    has_unit = any(spelled(word) in MILLIMETRES for word in re.findall(r"[^\W\d]+", text))
    return "" if has_unit else TYPED_LENGTH


def note(store: Store, sentence: str, label: str, other_way: Callable[[], object]) -> list[Item]:
    """What the last edit did, and a button that does something else in its place."""

    def instead() -> None:
        store.undo()
        other_way()

    return [remark(sentence), Button(label, instead, style="other-way")]


def unit_row(name: str, store: Store) -> Group:
    def change(unit: str, cause: str) -> None:
        with store.because(cause):
            store.edit(_in_unit(store, unit, cause))

    def choose(unit: str) -> None:
        if _before_typing(store) is None:
            change(unit, CONVERTED)
        elif _works(on_show(store)) or not _works(_in_unit(store, unit, KEPT_TYPED)):
            change(unit, KEPT)  # the shape stays as it is on the screen
        else:
            change(unit, KEPT_TYPED)

    now, last = on_show(store), store.last_step
    choice = Choice(name, now.unit, choose, {unit: unit for unit in MILLIMETRES})
    old, new = last.description.unit, now.unit
    was, meant = ("inches" if unit == "in" else unit for unit in (old, new))
    convert = f"Convert from {was} instead", partial(change, new, CONVERTED)
    keep = "Keep the numbers instead", partial(change, new, KEPT)
    outcomes = {
        KEPT: (f"Every number was kept, and now means {meant}.", *convert),
        KEPT_TYPED: (f"What you typed now means {meant}. The rest was converted.", *convert),
        CONVERTED: (f"The lengths were converted from {was}.", *keep),
    }
    is_told = last.cause in outcomes and (now.dimensions or now.points)
    return Group([choice, *(note(store, *outcomes[last.cause]) if is_told else [])], style="line")


def _before_typing(store: Store) -> Description | None:
    """If the last edits were all typed and a length is among them, what they started from."""
    run = list(takewhile(lambda step: step.cause in TYPING, reversed(store.history.past)))
    return run[-1].description if any(step.cause == TYPED_LENGTH for step in run) else None


def _in_unit(store: Store, unit: str, cause: str) -> Description:
    from kinematics.reading.conversion import converted

    now = on_show(store)
    if cause == KEPT:
        return replace(now, unit=unit)
    other = converted(now, unit)
    if cause == CONVERTED or not (before := _before_typing(store)):
        return other
    lengths = {k: new for k, new in now.dimensions.items() if new != before.dimensions.get(k)}
    inputs = [
        replace(each, **{k: new for k, new in vars(typed).items() if new != getattr(old, k)})
        for each, typed, old in zip(other.inputs, now.inputs, before.inputs, strict=False)
    ]
    return replace(with_inputs(other, inputs), dimensions={**other.dimensions, **lengths})


def _works(description: Description) -> bool:
    try:
        Mechanism(description).solve()
    except MechanismError:
        return False
    return True
