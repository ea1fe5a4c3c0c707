"""Shows forms with Panel widgets. Those are slow to make, so each showing reuses the last one's."""

import html
from collections.abc import Callable, Sequence
from dataclasses import replace
from importlib.resources import files
from typing import Any

import panel as pn
import param

from kinematics import MechanismError

from ..runtime.bridge import Page
from .forms import Box, Button, Choice, Control, Group, Item, Lines, Slider, Text, Tick, typed

# A widget lives in a shadow root, which the page's style sheet does not reach.
STYLE_SHEET = (files(__package__) / "widgets.css").read_text(encoding="utf-8")


class Form:
    """The form in one element of the page. `on_change` hears of each change that is not refused."""

    def __init__(
        self, page: Page, element_id: str, on_change: Callable[[], object] = lambda: None
    ) -> None:
        self._page, self._element_id, self._on_change = page, element_id, on_change
        self._root: Layout | None = None

    def show(self, *items: Item) -> None:
        """Text that was refused gives way, but not text that is still being typed."""
        group = Group(items)
        if self._root:
            self._root.show(group)
        else:
            self._root = Layout(group, self._on_change)
            self._root.view.css_classes = ["form"]  # the page's own styles would reach a "group"
            self._page.mount(self._element_id, self._root.view)


class Layout:
    """Shows a group. It hides the widgets that it has no use for, and never reorders any."""

    def __init__(self, group: Group, on_change: Callable[[], object]) -> None:
        self.item, self.on_change, self.refusal = group, on_change, ""
        self._slots: list[Layout | Widget] = []
        self.view = pn.Row(**_look(group))
        self.show(group)

    def show(self, group: Group) -> None:
        self.item, self.refusal = group, ""
        self._arrange(group.items)

    def refuse(self, sentence: str) -> None:
        self.refusal = sentence
        self._arrange(self.item.items, is_filled=True)

    def _arrange(self, items: Sequence[Item], is_filled: bool = False) -> None:
        complaints = (item.complaint for item in items if isinstance(item, Control))
        if sentence := self.refusal or next(filter(None, complaints), ""):
            items = [*items, Text(f'<p role="alert">{html.escape(sentence)}</p>', style="message")]
        shown = self._slots_for(items)
        for slot, item in zip(shown, items, strict=True):
            if not is_filled or isinstance(item, Text):
                slot.show(item)  # type: ignore[arg-type]
        for slot in self._slots:
            is_empty = isinstance(slot.item, Group) and not slot.item.items
            # `visible` would have Bokeh lay out the whole form again for each widget.
            display = "" if slot in shown and not is_empty else "none"
            if slot.view.styles.get("display", "") != display:
                slot.view.styles = {"display": display}
        if len(self._slots) > len(self.view):
            self.view.objects = [slot.view for slot in self._slots]

    def _slots_for(self, items: Sequence[Item]) -> "list[Layout | Widget]":
        """Each item takes the next slot that suits it, so what has been shown once fits again."""
        found, start = [], 0
        for item in items:
            slot = next((slot for slot in self._slots[start:] if _is_alike(slot.item, item)), None)
            if slot is None:
                self._slots.append(slot := self._make(item))
            found.append(slot)
            start = self._slots.index(slot) + 1
        return found

    def _make(self, item: Item) -> "Layout | Widget":
        return Layout(item, self.on_change) if isinstance(item, Group) else Widget(item, self)


class Widget:
    """Shows a control or a text, and passes on what the user does."""

    def __init__(self, item: Item, layout: Layout) -> None:
        self.item: Any = item
        self._layout, self._gesture = layout, object()
        self.view = WIDGETS[type(item)](**_look(item), **_parameters(item))
        if isinstance(item, Box | Lines):
            self.view.value_input = item.value
        if isinstance(item, Button):
            self.view.on_click(lambda _: self._apply())
        elif isinstance(item, Control):
            self.view.param.watch(self._changed, "value")
        if isinstance(item, Slider):
            self.view.param.watch(self._released, "value_throttled")

    def show(self, item: Item) -> None:
        before, self.item = self.item, item
        wanted = _parameters(item)
        if isinstance(item, Slider) and (item.name, item.value) == (before.name, before.value):
            wanted = {"disabled": item.is_disabled}  # its range must not shift under the finger
        changes = {key: new for key, new in wanted.items() if new != getattr(self.view, key)}
        if changes.keys() & {"value", "label"} and isinstance(item, Box | Lines):
            changes["value_input"] = item.value
        if changes:
            self.view.param.update(**changes)

    def _changed(self, _: object) -> None:
        value = self.view.value
        if value == _parameters(self.item)["value"]:  # our own change, or a mistake taken back
            if self._layout.refusal and isinstance(self.item, Box | Lines):
                self._layout.refuse("")
        elif isinstance(self.item, Slider):
            value = float(typed(round(value / self.view.step) * self.view.step))
            self.item = replace(self.item, value=value)
            self._apply(value, self._gesture)
        elif isinstance(self.item, Tick):
            self._apply(bool(value))
        else:
            self._apply(value.strip() if isinstance(self.item, Box) else value)

    def _released(self, _: object) -> None:
        self._gesture = object()

    def _apply(self, *given: object) -> None:
        try:
            self.item.apply(*given)
        except MechanismError as error:
            if not isinstance(self.item, Box | Lines):
                self._layout.show(self._layout.item)
            self._layout.refuse(str(error))
        else:
            self._layout.on_change()
            self._layout.show(self._layout.item)


class UnitInput(pn.widgets.TextInput):  # type: ignore[misc]
    prefix = param.String(default=None)
    suffix = param.String(default=None)


WIDGETS: dict[type[Item], Any] = {
    Text: pn.widgets.StaticText,
    Box: UnitInput,
    Lines: pn.widgets.TextAreaInput,
    Choice: pn.widgets.Select,
    Tick: pn.widgets.CheckBoxGroup,  # of one, because Panel's own checkbox is not tied to its label
    Slider: pn.widgets.FloatSlider,
    Button: pn.widgets.Button,
}


def _look(item: Item) -> dict[str, Any]:
    classes = [type(item).__name__.lower(), *item.style.split()]
    return {"css_classes": classes, "stylesheets": [STYLE_SHEET], "margin": 0, "width": None}


def _parameters(item: Item) -> dict[str, Any]:
    own: dict[str, Any] = {}
    match item:
        case Box(_, value, _, unit, placeholder, prefix):
            own = {"value": value, "placeholder": placeholder}
            own |= {"prefix": prefix or None, "suffix": unit or None}
        case Lines(_, value, _, height):
            own = {"value": value, "rows": height, "max_length": 200_000}
        case Choice(_, value, _, labels):
            options = {label: key for key, label in labels.items()}
            # Panel would answer a value that is not on offer by choosing the first that is.
            own = {"value": value, "options": options | {labels.get(value, value): value}}
        case Tick(name, value):
            own = {"value": [True] * value, "options": {name: True}}
        case Slider(_, value, _, start, end, step):
            own = {"value": value, "start": start, "end": end, "step": step}
            own |= {"show_value": False, "tooltips": False}
    if isinstance(item, Control):
        return own | {"label": item.name, "disabled": item.is_disabled}
    return {"value": item.html} if isinstance(item, Text) else {}


def _is_alike(one: Item, other: Item) -> bool:
    return type(one) is type(other) and one.style == other.style
