"""The panel of boxes and buttons beside the drawing, described here and built by the page."""

import html
import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from kinematics import MechanismError
from kinematics.reading.conversion import converted
from kinematics.reading.description import Value
from kinematics.reading.values import MILLIMETRES, Kind, evaluate_rate

from ..runtime.bridge import Page
from ..shell.store import Store


@dataclass(frozen=True)
class Control:
    """A box to type in, a list of `choices`, or with no `value` a button."""

    name: str  # plain text that no other control has, which is also what a screen reader says
    value: str | None
    apply: Callable[[str], object]
    unit: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)
    placeholder: str = ""


class Row(NamedTuple):
    label: str  # HTML
    controls: list[Control]


class Section(NamedTuple):
    title: str
    rows: list[Row]


class Form:
    def __init__(self, page: Page) -> None:
        self._page = page
        self._controls: dict[str, Control] = {}
        page.on("editor.field", self._apply)

    def show(self, sections: Iterable[Section]) -> None:
        filled = [section for section in sections if section.rows]
        self._controls = {c.name: c for s in filled for row in s.rows for c in row.controls}
        self._page.send(
            "editor.form",
            [{"title": title, "rows": [*map(_described, rows)]} for title, rows in filled],
        )

    def _apply(self, message: dict[str, str]) -> None:
        if control := self._controls.get(message["name"]):
            try:
                control.apply(message["text"].strip())
            except MechanismError as error:
                self._page.send("editor.refusal", message | {"why": str(error)})


def labelled(control: Control) -> Row:
    return Row(html.escape(control.name), [control])


def shown(value: Value | None) -> str:
    """A value for a box: text as it was written, and a number to six figures."""
    return value if isinstance(value, str) else "" if value is None else f"{value + 0.0:.6g}"


def written(text: str) -> Value:
    """What was typed, as a file holds it: a plain number, or text such as "2 in"."""
    try:
        number = float(text)
    except ValueError:
        return text
    return number if math.isfinite(number) else text


def rate_rows(store: Store, kind: Kind) -> list[Row]:
    """The input's speed and acceleration."""
    unit = "rad" if kind == "angle" else store.description.unit

    def row(key: str, order: int, per: str) -> Row:
        def apply(text: str) -> None:
            now = store.description
            evaluate_rate(written(text), kind, order, now.unit, {}, key.title())
            store.edit(replace(now, input=replace(now.input, **{key: written(text)})))  # type: ignore[arg-type]

        value = getattr(store.description.input, key)
        suffix = "" if isinstance(value, str) else unit + per
        return labelled(Control(key.title(), shown(value), apply, suffix))

    return [row("speed", 1, "/s"), row("acceleration", 2, "/s²")]


def mechanism_section(store: Store) -> Section:
    def rename(name: str) -> None:
        store.edit(replace(store.description, name=name or "Mechanism"))

    def convert(choice: str) -> None:
        unit, only_named, _ = choice.partition(",")
        now = store.description
        store.edit(replace(now, unit=unit) if only_named else converted(now, unit))

    # Whoever typed their numbers before they saw the unit does not want them converted.
    others = [unit for unit in MILLIMETRES if unit != store.description.unit]
    names = [*MILLIMETRES, *(f"{unit}, same numbers" for unit in others)]
    units = {name: name for name in names}
    controls = [
        Control("Title", store.description.name, rename),
        Control("Length unit", store.description.unit, convert, choices=units),
    ]
    return Section("Mechanism", [*map(labelled, controls)])


def _described(row: Row) -> dict[str, Any]:
    controls = [
        {key: value for key, value in vars(control).items() if key != "apply"}
        | {"choices": list(control.choices.items())}
        for control in row.controls
    ]
    return {"label": row.label, "controls": controls}
