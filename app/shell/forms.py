"""Forms as plain data. `widgets.Form` shows them, and only that needs Panel.

A feature describes its whole form afresh whenever the state changes, and never touches a widget:

    def attach(page: Page, store: Store) -> None:
        form = Form(page, "load")  # the id of an element

        def set_arm(text: str) -> None:
            edits.set_dimension(store, "b3", read_number(text, "length", store.description.unit))

        def show() -> None:
            arm = Box("Arm", typed(store.description.dimensions["b3"]), set_arm)
            form.show(section("Load", [row(arm), row(Button("Undo", store.undo))]))

        store.watch(show, "description")

A MechanismError from `set_arm` becomes a sentence under its row.
"""

import html
import math
import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import KW_ONLY, dataclass, replace

from kinematics import MechanismError
from kinematics.reading.description import Value
from kinematics.reading.values import Wanted, evaluate

from .display import capitalised


@dataclass(frozen=True, kw_only=True)
class Item:
    style: str = ""  # classes of widgets.css


@dataclass(frozen=True)
class Text(Item):
    html: str


@dataclass(frozen=True)
class Group(Item):
    items: Sequence[Item]


@dataclass(frozen=True)
class Control(Item):
    """Its `apply` gets what the user gave, and refuses that by raising a MechanismError."""

    name: str  # its label, as plain text, which is also what a screen reader says
    _: KW_ONLY
    complaint: str = ""
    is_disabled: bool = False


@dataclass(frozen=True)
class Box(Control):
    value: str
    apply: Callable[[str], object]
    unit: str = ""
    placeholder: str = ""
    prefix: str = ""


@dataclass(frozen=True)
class Lines(Control):
    value: str
    apply: Callable[[str], object]
    height: int = 5


@dataclass(frozen=True)
class Choice(Control):
    value: str
    apply: Callable[[str], object]
    labels: Mapping[str, str]  # by value


@dataclass(frozen=True)
class Tick(Control):
    value: bool
    apply: Callable[[bool], object]


@dataclass(frozen=True)
class Slider(Control):
    """`apply` also gets a gesture, which stays the same through one drag."""

    value: float
    apply: Callable[[float, Hashable], object]
    start: float
    end: float
    step: float


@dataclass(frozen=True)
class Button(Control):
    apply: Callable[[], object]


def remark(sentence: str) -> Text:
    """Plain words under a row, which a screen reader says as they appear."""
    return Text(f'<p role="status">{html.escape(sentence)}</p>', style="note")


def unlabelled(control: Control) -> Control:
    """With its name for a screen reader alone."""
    return replace(control, style=f"{control.style} unlabelled")


def row(*controls: Control, caption: str = "", style: str = "line") -> Group:
    """Controls side by side, over any complaint. A `caption` in HTML stands in for their labels."""
    if caption:
        return Group([Text(caption, style="caption"), *map(unlabelled, controls)], style=style)
    return Group(controls, style=style)


def section(title: str, rows: Iterable[Item], style: str = "") -> Group:
    """Rows under a heading. Without rows it is hidden."""
    heading, items = Text(f"<h2>{html.escape(title)}</h2>", style="heading"), list(rows)
    return Group([heading, *items] if items else [], style=style)


def unit_of(kind: Wanted, length_unit: str) -> str:
    return "°" if kind == "angle" else length_unit if kind == "length" else ""


def typed(value: Value, figures: int = 10) -> str:
    """A value as a box holds it."""
    return value if isinstance(value, str) else f"{value + 0.0:.{figures}g}"


def file_value(text: str) -> Value:
    """What was typed, as a file holds it: a plain number, or text such as "2 in"."""
    with suppress(ValueError):
        if math.isfinite(number := float(text)):
            return number
    return text.strip()


def read_number(text: str, kind: Wanted = None, unit: str = "mm") -> float:
    """What someone typed: a length in `unit`, or an angle in degrees.

    >>> read_number("3,5"), read_number("2 in", "length", "cm"), read_number("pi/2 rad", "angle")
    (3.5, 5.08, 90.0)
    """
    with reading(text):
        return evaluate(text, kind, unit, {}, "typed")


@contextmanager
def reading(text: str) -> Iterator[None]:
    """Words a refused value for the person who typed it, who has no file and no keys in mind."""
    if not text.strip():
        raise MechanismError("Type a number.")
    try:
        yield
    except MechanismError as error:
        reason = re.sub(", and there is no dimension.*", ".", str(error).rpartition('": ')[2])
        raise MechanismError(capitalised(reason)) from None
