"""Panel widgets in the page's style."""

import html
import re
from collections.abc import Callable
from importlib.resources import files
from typing import Any

import panel as pn
import param

from kinematics import MechanismError
from kinematics.files.values import Kind, evaluate

# A widget lives in a shadow root, which the page's style sheet does not reach.
STYLE: dict[str, Any] = {
    "stylesheets": [(files(__package__) / "widgets.css").read_text(encoding="utf-8")],
    "margin": 0,
}


def read_number(text: str, kind: Kind | None = None, unit: str = "mm") -> float:
    """What someone typed: a length in `unit`, or an angle in degrees.

    >>> read_number("3,5"), read_number("2 in", "length", "cm"), read_number("pi/2 rad", "angle")
    (3.5, 5.08, 90.0)
    """
    try:
        return evaluate(tidy(text), kind, unit, {}, "value")
    except MechanismError as error:
        raise unreadable(text, error) from None


def tidy(text: str) -> str:
    """Typed text with the signs that values are read with."""
    if re.search(r"(?<![\d.])[1-9]\d{0,2},\d{3}(?!\d)", text):
        raise MechanismError("the comma could mark decimals or thousands, so use a point or none.")
    return text.strip().replace("−", "-").replace(",", ".").replace("π", "pi")


def unreadable(text: str, error: MechanismError) -> MechanismError:
    """The reason that a value was refused, without the key that it would have in a file."""
    if not text.strip():
        return MechanismError("Type a number.")
    reason = str(error).rpartition("': ")[2].replace("is not a dimension", "is not a number")
    return MechanismError(f"“{text:.40}” cannot be read: {reason.removesuffix(' There are none.')}")


class UnitInput(pn.widgets.TextInput):  # type: ignore[misc]
    suffix = param.String(default=None)


class NumberBox:
    """A labelled box with a unit. `on_change` gets the text, and may refuse it by raising."""

    def __init__(
        self, label: str, unit: str, on_change: Callable[[str], object], *beside: Any
    ) -> None:
        self.input = UnitInput(label=label, suffix=unit or None, css_classes=["box"], **STYLE)
        self.message = pn.widgets.StaticText(visible=False, css_classes=["message"], **STYLE)
        self.view = pn.Row(self.input, *beside, self.message, css_classes=["line"], **STYLE)
        self._on_change, self._is_showing = on_change, False
        self.input.param.watch(self._typed, "value")

    def show(self, value: float | str) -> None:
        """Put a value in the box, without calling back."""
        text = value if isinstance(value, str) else f"{value + 0:.10g}"
        if text != self.input.value:
            self._is_showing = True
            try:
                self.input.param.update(value=text, value_input=text)
            finally:
                self._is_showing = False

    def complain(self, sentence: str) -> None:
        """Show a sentence under the box, or with "" take it away."""
        markup = f'<p role="alert">{html.escape(sentence)}</p>' if sentence else ""
        if markup != self.message.value:
            self.message.param.update(value=markup, visible=bool(sentence))

    def _typed(self, event: Any) -> None:
        if not self._is_showing:
            self.complain("")
            try:
                self._on_change(event.new)
            except MechanismError as error:
                self.complain(str(error))
