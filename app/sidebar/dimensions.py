"""A number box and a slider for each dimension."""

import math
from collections.abc import Hashable, Mapping
from contextlib import suppress
from functools import partial

from kinematics import Mechanism, MechanismError
from kinematics.design.assembling_range import workable_range
from kinematics.mechanism import description_of, model_of
from kinematics.reading.description import Description, Value
from kinematics.reading.scope import angle_dimensions
from kinematics.reading.symbols import named
from kinematics.reading.values import Wanted

from ..runtime.bridge import Page
from ..shell import edits
from ..shell.display import brief, round_up, sentence, with_unit
from ..shell.forms import Box, Group, Slider, Text, read_number, remark, row, typed
from ..shell.store import Store
from ..shell.unit_choice import noting_entries
from ..shell.widgets import Form
from .meanings import Meanings


def attach(page: Page, store: Store) -> None:
    dimensions = Dimensions(page, store)
    store.watch(dimensions.show, "description", "fault", "previewed")
    store.watch(dimensions.advise, "settled")


class Dimensions:
    def __init__(self, page: Page, store: Store) -> None:
        self.page, self.store, self._form = page, store, Form(page, "dimensions")
        self._meanings = Meanings(page, store)
        self._names: list[str] | None = None
        # The dimension last changed, and the description that this made.
        self._blamed: tuple[str, Description] | None = None
        self._advised: Description | None = None

    def show(self, advice: str = "") -> None:
        description = edits.with_dimensions(self.store)
        (values, units), culprit = self._read(description), self._culprit()
        tags = self._meanings.tags(description)
        numbers = {name: value for name, value in values.items() if not isinstance(value, str)}
        lengths = [abs(numbers[name]) for name in numbers if units[name] == description.unit]
        size = max(lengths, default=0) or 1
        complaints = {culprit: f"{sentence(self.store.fault)} {advice}".strip()} if culprit else {}
        rows = (
            self._row(name, value, units[name], size, tags.get(name, ""), complaints.get(name, ""))
            for name, value in values.items()
        )
        self._form.show(*noting_entries(self.store, rows), *self._doubts())
        self._advised = None
        self.page.send("blamed", culprit is not None)
        if list(values) != self._names:
            self._names = list(values)
            self.page.send("dimensions", [named(name).text for name in values])

    def advise(self) -> None:
        """Add the range that would work to the complaint. Finding it takes too long for a drag."""
        name, description = self._culprit(), self.store.description
        if name and description is not self._advised:
            self.show(_advice(description, name, self._read(description)[1][name]))
            self._advised = description

    def _row(
        self, name: str, value: Value, unit: str, size: float, tag: str, complaint: str
    ) -> Group:
        def enter(text: str) -> None:
            kind: Wanted = "angle" if unit == "°" else "length" if unit else "number"
            self._change(name, read_number(text, kind, edits.on_show(self.store).unit))

        label, number = named(name).text, 0 if isinstance(value, str) else value
        span = slider_range(number, size if unit else 0 if number else 10, unit == "°")
        if not unit and edits.on_show(self.store).gears:  # teeth
            span = (1, max(span[1], 20), 1)
        return row(
            Box(label, typed(value), enter, unit, prefix=tag, complaint=complaint),
            Slider(label, number, partial(self._change, name), *span),
        )

    def _doubts(self) -> list[Text]:
        """About gears that can be solved, but could not be made."""
        model = model_of(self.store.mechanism) if edits.is_working(self.store) else None
        if not (model and model.geometry and model.geometry.gears):
            return []
        from kinematics.model.gearing import doubts

        return list(map(remark, doubts(model.geometry, model.description, model.scope)))

    def _change(self, name: str, value: float, gesture: Hashable = None) -> None:
        edits.set_dimension(self.store, name, value, gesture)
        self._blamed = name, self.store.description
        if self.store.fault:
            self.show()

    def _culprit(self) -> str | None:
        if edits.is_working(self.store) or self.store.in_travel:
            return None
        if self._blamed and self._blamed[1] == self.store.description:
            return self._blamed[0]
        # After an undo or a link, blame a dimension that differs from the last good one's.
        good = description_of(self.store.good).dimensions if self.store.good else {}
        now = self.store.description.dimensions
        return next((name for name in now if now[name] != good.get(name, now[name])), None)

    def _read(self, description: Description) -> tuple[Mapping[str, Value], dict[str, str]]:
        """Each dimension's value and unit."""
        values, shown = description.dimensions, self.store.shown
        angles = set(model_of(shown).angle_dimensions) if shown else set()
        if edits.is_working(self.store) and description is edits.on_show(self.store):
            values = self.store.mechanism.dimensions
        elif not description.loops:
            angles = set(angle_dimensions(description))
        units = {name: "°" if name in angles else description.unit for name in values}
        if description.gears or description.loops or description.masses or description.loads:
            from kinematics.reading.ratios import ratio_dimensions

            with suppress(MechanismError):  # loops that cannot be read have no ratios yet
                units |= dict.fromkeys(ratio_dimensions(description), "")
        return values, units


def slider_range(value: float, size: float, is_angle: bool) -> tuple[float, float, float]:
    """A start, an end and a round step. `size` is the mechanism's longest length.

    >>> slider_range(3, 9, False)
    (0.05, 5.0, 0.05)
    """
    if is_angle:
        turns = 360 * round(value / 360)
        return turns - 180, turns + 180, 1
    end = round_up(max(1.6 * abs(value), size / 2))
    step = round_up(end / 200)
    return min(step, value) if value > 0 else -end, end, step


def _advice(description: Description, name: str, unit: str) -> str:
    try:
        found = workable_range(Mechanism(description), name)
    except MechanismError:
        return ""
    if found is None:
        return f"No value of {named(name).text} alone will mend it."
    low, high = found
    ends = []
    if math.isfinite(low) and not 0 < low < high / 500 < math.inf:  # else any length above zero
        ends.append(f"from {with_unit(_inward(low, +1), unit)}")
    ends.append(f"up to {with_unit(_inward(high, -1), unit)}" if high < math.inf else "upward")
    return f"At this input, {named(name).text} works {' '.join(ends)}."


def _inward(end: float, direction: int) -> str:
    """The end of a range to three figures, rounded so that it still works."""
    last_digit = 10 ** (math.floor(math.log10(abs(end) or 1)) - 2)
    rounded = direction * math.ceil(direction * end / last_digit - 1e-9) * last_digit
    return brief(rounded, 10)
