"""Symbols as the course writes them: θ₁₃, s₄₃, ω₁₄, g₂₃. A user's name always stays text."""

import html
import re
import unicodedata
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

if TYPE_CHECKING:
    from kinematics.model.plan import Plan

Quantity: TypeAlias = Literal["position", "velocity", "acceleration", "g", "h"]
QUANTITIES: tuple[Quantity, ...] = ("position", "velocity", "acceleration", "g", "h")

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


def symbol(plan: "Plan", name: str, quantity: Quantity = "position", short: bool = False) -> Symbol:
    """For a link, slider, point or typed variable. `short` writes θ₂ where the course has θ₁₂."""
    order = QUANTITIES.index(quantity)
    if name in plan.routes:
        return Symbol("rvagh"[order], name)
    is_link = bool(plan.routes) and name in plan.turnings
    if is_link:
        frame = next(iter(plan.turnings))
        has_pair = not short and (frame + name).isdecimal() and len(frame + name) == 2
        own = Symbol("θ", frame + name if has_pair else name)
    else:
        own = named(name)
    if quantity in ("g", "h"):
        pair = plan.driver + name
        if is_link and not short and pair.isdecimal() and len(pair) == 2:
            return Symbol(quantity, pair)
        return Symbol(quantity, name if is_link else own.base + own.subscript)
    if own.base == "θ" and name not in plan.slides:
        return own._replace(base="θωα"[order])
    if order and len(own.base) > 2:  # A dot cannot stand over a whole word.
        return Symbol(("va" if name in plan.slides else "ωα")[order - 1], name)
    return own._replace(dots=order)
