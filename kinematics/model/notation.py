"""Symbols as the course writes them: θ₁₃, s₄₃, ω₁₄, g₂₃."""

from typing import Literal, TypeAlias

from kinematics.model.plan import Plan
from kinematics.reading.symbols import GREEK, Symbol, named

__all__ = ["GREEK", "QUANTITIES", "Quantity", "Symbol", "named", "symbol"]

Quantity: TypeAlias = Literal["position", "velocity", "acceleration", "g", "h"]
QUANTITIES: tuple[Quantity, ...] = ("position", "velocity", "acceleration", "g", "h")


def symbol(plan: Plan, name: str, quantity: Quantity = "position", short: bool = False) -> Symbol:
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
