"""A number box and a slider for each dimension."""

import math
from collections.abc import Mapping
from typing import Any

import panel as pn

from kinematics import Mechanism, MechanismError
from kinematics.design.assembling_range import workable_range
from kinematics.mechanism import description_of, model_of
from kinematics.model.geometry import angle_dimensions
from kinematics.model.notation import named
from kinematics.reading.description import Cartesian, Description, Polar, Value

from ..runtime.bridge import Page
from ..shell import edits
from ..shell.display import round_up, sentence, with_unit
from ..shell.store import Store
from ..shell.widgets import STYLE, NumberBox, lines, on_user_change, read_number, typed


def attach(page: Page, store: Store) -> None:
    dimensions = Dimensions(page, store)
    store.watch(dimensions.show, "description", "fault", "previewed")
    store.watch(dimensions.advise, "settled")


class Dimensions:
    def __init__(self, page: Page, store: Store) -> None:
        self.page, self.store = page, store
        self.rows: dict[str, Row] = {}
        self._outline: list[tuple[str, bool]] | None = None
        # The dimension last changed, and the description that this made.
        self._blamed: tuple[str, Description] | None = None
        self._advised: Description | None = None

    def show(self) -> None:
        values, units = self._read()
        # New boxes would lose what is being typed, so a change of unit keeps the old ones.
        outline = [(name, unit == "°") for name, unit in units.items()]
        if is_new := outline != self._outline:
            self.rows = {name: Row(self, name) for name in units}
            self._outline = outline
        spans = _spans(edits.on_show(self.store))
        lengths = [abs(v) for n, v in values.items() if units[n] != "°" and not isinstance(v, str)]
        culprit = self._culprit()
        for name, row in self.rows.items():
            row.measure(units[name], spans.get(name, " ") if spans else None)
            row.show(values[name], max(lengths, default=0) or 1)
            row.box.complain(sentence(self.store.fault) if name == culprit else "")
        self._advised = None
        self.page.send("blamed", culprit is not None)
        if is_new:
            self.page.mount("dimensions", lines(*(row.box.view for row in self.rows.values())))
            self.page.send("dimensions", [row.label for row in self.rows.values()])

    def change(self, name: str, value: float, gesture: object = None) -> None:
        edits.set_dimension(self.store, name, value, gesture)
        self._blamed = name, self.store.description
        self.show()

    def advise(self) -> None:
        """Add the range that would work to the complaint. Finding it takes too long for a drag."""
        name, description = self._culprit(), self.store.description
        if name and description is not self._advised:
            self._advised = description
            row = self.rows[name]
            row.box.complain(f"{sentence(self.store.fault)} {_advice(description, row)}".strip())

    def _culprit(self) -> str | None:
        if edits.is_working(self.store):
            return None
        if self._blamed and self._blamed[1] == self.store.description:
            return self._blamed[0]
        # After an undo or a link, blame a dimension that differs from the last good one's.
        good = description_of(self.store.good).dimensions if self.store.good else {}
        now = self.store.description.dimensions
        return next((name for name in now if now[name] != good.get(name, now[name])), None)

    def _read(self) -> tuple[Mapping[str, Value], dict[str, str]]:
        """Each dimension's value and unit."""
        description, shown = edits.on_show(self.store), self.store.shown
        values = description.dimensions
        angles = set(model_of(shown).angle_dimensions) if shown else set()
        if edits.is_working(self.store):
            values = self.store.mechanism.dimensions
        elif not description.loops:
            angles = set(angle_dimensions(description))
        return values, {name: "°" if name in angles else description.unit for name in values}


class Row:
    def __init__(self, owner: Dimensions, name: str) -> None:
        self.name, self.unit, self.label = name, "", named(name).text
        self.slider = pn.widgets.FloatSlider(
            label=self.label, show_value=False, tooltips=False, css_classes=["slider"], **STYLE
        )
        self.box = NumberBox(self.label, "", self._typed, self.slider)
        self._owner, self._drag = owner, object()
        self._value: float | None = None
        self._update_slider = on_user_change(self.slider, self._slid)
        self.slider.param.watch(self._released, "value_throttled")

    def measure(self, unit: str, span: str | None) -> None:
        if (unit, span) != (self.unit, self.box.input.prefix):
            self.unit = unit
            self.box.input.param.update(suffix=unit, prefix=span)

    def show(self, value: Value, size: float) -> None:
        self.box.show(value)
        if not isinstance(value, str) and value != self._value:
            self._value = value
            self._update_slider(value=value, **slider_range(value, size, self.unit == "°"))

    def _typed(self, text: str) -> None:
        unit = edits.on_show(self._owner.store).unit
        value = read_number(text, "angle" if self.unit == "°" else "length", unit)
        self._owner.change(self.name, value)

    def _slid(self, value: float) -> None:
        # Noting the value here keeps `show` from changing the range under the user's finger.
        self._value = float(typed(round(value / self.slider.step) * self.slider.step))
        self._owner.change(self.name, self._value, self._drag)

    def _released(self, _: Any) -> None:
        self._drag = object()


def _spans(description: Description) -> dict[str, str]:
    """For each dimension that is just the distance between two points of a link, their names."""
    spans: dict[str, str] = {}
    for link in description.links.values():
        places = link if isinstance(link, Mapping) else {}
        origin = next((point for point in places if places[point] == Cartesian(0, 0)), None)
        for point, place in places.items() if origin else ():
            lengths = [place.r] if isinstance(place, Polar) else [part for part in place if part]
            span = named(origin or "").text + named(point).text
            if len(lengths) == 1 and lengths[0] in description.dimensions and len(span) <= 4:
                spans.setdefault(str(lengths[0]), span)
    return spans


def slider_range(value: float, size: float, is_angle: bool) -> dict[str, float]:
    """Room on both sides of a value, in round steps. `size` is the mechanism's longest length.

    >>> slider_range(3, 9, False)
    {'start': 0.05, 'end': 5.0, 'step': 0.05}
    """
    if is_angle:
        turns = 360 * round(value / 360)
        return {"start": turns - 180, "end": turns + 180, "step": 1}
    end = round_up(max(1.6 * abs(value), size / 2))
    step = round_up(end / 200)
    return {"start": min(step, value) if value > 0 else -end, "end": end, "step": step}


def _advice(description: Description, row: Row) -> str:
    try:
        found = workable_range(Mechanism(description), row.name)
    except MechanismError:
        return ""
    if found is None:
        return f"No value of {row.label} alone will mend it."
    low, high = found
    ends = []
    if math.isfinite(low) and not 0 < low < high / 500 < math.inf:  # else any length above zero
        ends.append(f"from {with_unit(_inward(low, +1), row.unit)}")
    ends.append(f"up to {with_unit(_inward(high, -1), row.unit)}" if high < math.inf else "upward")
    return f"At this input, {row.label} works {' '.join(ends)}."


def _inward(end: float, direction: int) -> str:
    """The end of a range to three figures, rounded so that it still works."""
    last_digit = 10 ** (math.floor(math.log10(abs(end) or 1)) - 2)
    rounded = direction * math.ceil(direction * end / last_digit - 1e-9) * last_digit
    return typed(rounded).replace("-", "−")
