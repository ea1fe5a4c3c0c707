"""Names and their symbols: theta12 is θ₁₂. A user's name always stays text."""

import html
import re
import unicodedata
from typing import NamedTuple

_LOWER = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau"
GREEK = {
    name: unicodedata.lookup(f"GREEK SMALL LETTER {name.replace('lambda', 'lamda')}")
    for name in [*_LOWER.split(), "phi", "chi", "psi", "omega"]
}
SPELLED = {letter: name for name, letter in GREEK.items()}
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Symbol(NamedTuple):
    base: str
    subscript: str = ""
    dots: int = 0

    @property
    def text(self) -> str:
        """Plain Unicode, which has subscript digits but not every letter."""
        low = self.subscript.translate(_SUBSCRIPTS)
        return self._dotted + (low if self.subscript.isdecimal() or not low else f"({low})")

    @property
    def html(self) -> str:
        low = f"<sub>{html.escape(self.subscript)}</sub>" if self.subscript else ""
        return f"<i>{html.escape(self._dotted)}</i>{low}"

    @property
    def tex(self) -> str:
        base = _tex(self.base)
        base = (base, rf"\dot{{{base}}}", rf"\ddot{{{base}}}")[self.dots]
        return f"{base}_{{{_tex(self.subscript)}}}" if self.subscript else f"{{{base}}}"

    @property
    def _dotted(self) -> str:
        return unicodedata.normalize("NFC", self.base + ("", "\u0307", "\u0308")[self.dots])


def _tex(text: str) -> str:
    if text in SPELLED:
        return "\\" + SPELLED[text]
    if re.fullmatch(r"[a-zA-Z0-9']{1,2}|[0-9']+", text):
        return text
    return r"\text{" + re.sub(r"[\W_]", " ", text) + "}"


def named(name: str) -> Symbol:
    """A name as a symbol: a3 is a₃, and alpha2 is α₂."""
    parts = re.fullmatch(r"([^\W\d_]+)(?:_?(\d*)|_([^\W_]{1,3}))", name)
    return (
        Symbol(GREEK.get(parts[1], parts[1]), parts[2] or parts[3] or "") if parts else Symbol(name)
    )


def canonical(name: str) -> str:
    r"""The one spelling of a name.

    >>> {canonical(name) for name in ("θ12", r"\theta_{12}", "𝜃₁₂", "theta_12")}
    {'theta12'}
    """
    name = "".join(SPELLED.get(letter, letter) for letter in unicodedata.normalize("NFKC", name))
    name = re.sub(r"\\(?:var)?|[{}\s,]", "", name)
    name = re.sub(r"(?<=\w)[(\[]+([0-9]+)[)\]]+$", r"\1", name)  # x(1) and x[1] in code
    return re.sub(r"_(?=[0-9]+'*$)", "", re.sub(r"('+)(.+)", r"\2\1", name))
