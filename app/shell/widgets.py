"""Panel widgets in the page's style."""

import html
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.resources import files
from typing import Any

import panel as pn
import param

from kinematics import MechanismError
from kinematics.reading.values import Kind, evaluate

# A widget lives in a shadow root, which the page's style sheet does not reach.
STYLE: dict[str, Any] = {
    "stylesheets": [(files(__package__) / "widgets.css").read_text(encoding="utf-8")],
    "margin": 0,
    "width": None,
}


def read_number(text: str, kind: Kind | None = None, unit: str = "mm") -> float:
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
        raise MechanismError(reason[:1].upper() + reason[1:]) from None


def typed(value: float) -> str:
    """A number as a box holds it."""
    return f"{value + 0:.10g}"


def on_user_change(widget: Any, on_change: Callable[[Any], object]) -> Callable[..., None]:
    """Call back with each new value, and give a way to update the widget that does not."""
    from_us: list[object] = []

    def changed(event: Any) -> None:
        if event.new in from_us:
            from_us.clear()
        else:
            on_change(event.new)

    def update(**changes: object) -> None:
        # A flag would not do: inside a callback, param holds this event back until later.
        from_us[:] = [changes["value"]] if changes["value"] != widget.value else from_us
        widget.param.update(**changes)

    widget.param.watch(changed, "value")
    return update


class Line:
    """Widgets side by side, with room under them for a sentence about a mistake."""

    def __init__(self, on_change: Callable[[str], object], *widgets: Any) -> None:
        self.message = pn.widgets.StaticText(visible=False, css_classes=["message"], **STYLE)
        self.view = pn.Row(*widgets, self.message, css_classes=["line"], **STYLE)
        self._on_change = on_change
        self._update = on_user_change(widgets[0], self._changed)

    def complain(self, sentence: str) -> None:
        """Show a sentence, or with "" take it away."""
        markup = f'<p role="alert">{html.escape(sentence)}</p>' if sentence else ""
        if markup != self.message.value:
            self.message.param.update(value=markup, visible=bool(sentence))

    def _changed(self, value: str) -> None:
        self.complain("")
        try:
            self._on_change(value)
        except MechanismError as error:
            self.complain(str(error))


class UnitInput(pn.widgets.TextInput):  # type: ignore[misc]
    prefix = param.String(default=None)
    suffix = param.String(default=None)


class NumberBox(Line):
    """A labelled box with a unit. `on_change` gets the text, and may refuse it by raising."""

    def __init__(
        self, label: str, unit: str, on_change: Callable[[str], object], *beside: Any
    ) -> None:
        self.input = UnitInput(label=label, suffix=unit or None, css_classes=["box"], **STYLE)
        super().__init__(on_change, self.input, *beside)

    def show(self, value: float | str) -> None:
        """Put a value in the box, without calling back."""
        text = value if isinstance(value, str) else typed(value)
        if text != self.input.value:
            self._update(value=text, value_input=text)


class Choice(Line):
    """A labelled list to pick from. `on_change` gets the value, and may refuse it by raising."""

    def __init__(self, label: str, on_change: Callable[[str], object], kind: str = "list") -> None:
        self.input = pn.widgets.Select(label=label, css_classes=[kind], **STYLE)
        super().__init__(on_change, self.input)

    def show(self, options: dict[str, str], value: str) -> None:
        """Offer values under their labels, without calling back."""
        if (options, value) != (self.input.options, self.input.value):
            self._update(options=options, value=value)


def lines(*views: Any) -> Any:
    return pn.Column(*views, css_classes=["lines"], **STYLE)
