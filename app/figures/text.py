"""Labels typeset in SVG. A user's name stays text."""

import html
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from kinematics.reading.symbols import Symbol, named

SIZE = 15  # px
_SMALL = 11
_AFTER = 13


class Text(NamedTuple):
    base: str
    subscript: str = ""
    superscript: str = ""
    upright: bool = False
    after: str = ""  # upright words that follow the symbol, such as its value

    @property
    @lru_cache(maxsize=1024)  # noqa: B019
    def extent(self) -> complex:
        """About its width and height, in pixels."""
        height = 12 + 3 * bool(self.subscript) + 3 * bool(self.superscript)
        return complex(sum(self._widths) + 2, height)

    @property
    def _widths(self) -> tuple[float, float, float]:
        scripts = max(_width(self.subscript), _width(self.superscript))
        after = _AFTER * _width(self.after) + 4 * bool(self.after)
        return SIZE * _width(self.base), _SMALL * scripts, after

    @lru_cache(maxsize=1024)  # noqa: B019 - it is a value, and each redrawing asks again
    def svg(self, colour: str) -> str:
        """Centred on the origin. The scripts start where the base ends, whatever the font."""
        joint = round(self._widths[0] - sum(self._widths) / 2, 1)
        baseline = 3 if self.subscript and not self.superscript else 4.5
        slant = 'font-weight="bold"' if self.upright else 'font-style="italic"'
        base = f'x="{joint}" y="{baseline}" font-size="{SIZE}" text-anchor="end" {slant}'
        markup = f'<text {base} fill="{colour}">{html.escape(self.base)}</text>'
        for script, drop in ((self.superscript, -6), (self.subscript, 4)):
            if script:
                place = f'x="{joint + 0.5:g}" y="{baseline + drop}" text-anchor="start"'
                markup += f'<text {place} font-size="{_SMALL}" fill="{colour}">'
                markup += f"{html.escape(script)}</text>"
        if self.after:
            start = joint + self._widths[1] + 4 * bool(self.base)
            place = f'x="{start:.1f}" y="{baseline}" text-anchor="start" font-size="{_AFTER}"'
            place += f' textLength="{self._widths[2] - 4:.0f}" lengthAdjust="spacingAndGlyphs"'
            markup += f'<text {place} fill="{colour}">{html.escape(self.after)}</text>'
        return markup

    @property
    def plain(self) -> str:
        return Symbol(self.base, self.subscript).text

    @property
    @lru_cache(maxsize=1024)  # noqa: B019
    def html(self) -> str:
        high = f"<sup>{html.escape(self.superscript)}</sup>" if self.superscript else ""
        low = f"<sub>{html.escape(self.subscript)}</sub>" if self.subscript else ""
        return f"<i>{html.escape(self.base)}</i>{high}{low}"


Label: TypeAlias = str | Symbol | Text


@lru_cache(maxsize=1024, typed=True)
def text_of(label: Label) -> Text:
    """A bare name is written as a symbol: A0 is A₀."""
    if isinstance(label, Text):
        return label
    symbol = named(label) if isinstance(label, str) else label
    return Text(symbol._replace(subscript="").text, symbol.subscript)


def span_html(joints: Iterable[str]) -> str:
    """The line through some joints, as AB."""
    return "".join(text_of(joint).html for joint in joints)


@lru_cache(maxsize=1024)
def _width(words: str) -> float:
    """As a share of the font's size."""
    wide = sum(letter.isupper() or letter in "mw=" for letter in words)
    narrow = sum(letter in "fijlrt" or not (letter.isalnum() or letter == "=") for letter in words)
    return 0.5 * len(words) + 0.18 * wide - 0.15 * narrow
