"""Labels typeset in SVG. A user's name stays text."""

import html
from typing import NamedTuple, TypeAlias

from app.figures.scene import attributes
from kinematics.notation import Symbol, named

SIZE = 15  # px
_SMALL = 11
_LETTER = 0.56  # a typical width, as a share of the size


class Text(NamedTuple):
    base: str
    subscript: str = ""
    superscript: str = ""
    upright: bool = False

    @property
    def extent(self) -> complex:
        """About its width and height, in pixels."""
        scripts = max(len(self.subscript), len(self.superscript))
        height = 12 + 3 * bool(self.subscript) + 3 * bool(self.superscript)
        return complex(_LETTER * (SIZE * len(self.base) + _SMALL * scripts) + 2, height)

    def svg(self, colour: str) -> str:
        """Centred on the origin."""
        slant = {"font_weight": "bold"} if self.upright else {"font_style": "italic"}
        spans = f"<tspan{attributes(**slant)}>{html.escape(self.base)}</tspan>"
        if self.superscript:
            spans += _script(self.superscript, 0.5, -6)
        if self.subscript:
            back = -0.5 * _SMALL * len(self.superscript)
            spans += _script(self.subscript, back, 10 if self.superscript else 3.5)
        baseline = 3 if self.subscript and not self.superscript else 4.5
        return f"<text{attributes(y=baseline, fill=colour, font_size=SIZE)}>{spans}</text>"

    @property
    def plain(self) -> str:
        return Symbol(self.base, self.subscript).text

    @property
    def html(self) -> str:
        high = f"<sup>{html.escape(self.superscript)}</sup>" if self.superscript else ""
        low = f"<sub>{html.escape(self.subscript)}</sub>" if self.subscript else ""
        return f"<i>{html.escape(self.base)}</i>{high}{low}"


Label: TypeAlias = str | Symbol | Text


def text_of(label: Label) -> Text:
    """A bare name is written as a symbol: A0 is A₀."""
    if isinstance(label, Text):
        return label
    symbol = named(label) if isinstance(label, str) else label
    return Text(symbol._replace(subscript="").text, symbol.subscript)


def _script(text: str, dx: float, dy: float) -> str:
    return f"<tspan{attributes(dx=dx, dy=dy, font_size=_SMALL)}>{html.escape(text)}</tspan>"
