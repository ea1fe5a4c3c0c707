"""Symbols as the course writes them: θ₁₃, s₄₃, ω₁₄, g₂₃."""

from typing import Literal, TypeAlias

from kinematics.model.inputs import RELATIVE
from kinematics.model.plan import Plan
from kinematics.reading.symbols import Symbol, named

Quantity: TypeAlias = Literal["position", "velocity", "acceleration", "g", "h"]
QUANTITIES: tuple[Quantity, ...] = ("position", "velocity", "acceleration", "g", "h")
ORDERS = dict(zip(QUANTITIES, (0, 1, 2, 1, 2), strict=True))  # of each as a derivative
ANGULAR = {
    "position": "angle",
    "velocity": "angular velocity",
    "acceleration": "angular acceleration",
}
WHOLE = "the mechanism"  # the owner of a result that belongs to no one part


def paired(reference: str, link: str, short: bool = False) -> str:
    """The subscript of a link against another: 13, if each is a single digit, and else its own."""
    pair = reference + link
    return pair if not short and pair.isdecimal() and len(pair) == 2 else link


def relative(reference: str, link: str, short: bool = False) -> str:
    """The same against a link that moves, which is always named: 23, or else boom/arm."""
    pair = paired(reference, link, short)
    return f"{link}/{reference}" if pair == link else pair


def symbol(plan: Plan, name: str, quantity: Quantity = "position", short: bool = False) -> Symbol:
    """For a link, slider, point or typed variable. `short` writes θ₂ where the course has θ₁₂."""
    order = QUANTITIES.index(quantity)
    if name in plan.routes:
        return Symbol("rvagh"[order], name)
    if name in plan.inputs and name not in plan.names:  # one angle less another: θ₂₃
        link, _, reference = name.partition(RELATIVE)
        return Symbol("θωαgh"[order], relative(reference, link, short=order > 2))
    is_link = bool(plan.routes) and name in plan.turnings
    own = Symbol("θ", paired(next(iter(plan.turnings)), name, short)) if is_link else named(name)
    if quantity in ("g", "h"):
        if not is_link:
            return Symbol(quantity, own.base + own.subscript)
        # With several inputs g₂₃ is by θ₁₂ alone, and g₃ is along their sweep.
        return Symbol(quantity, paired(next(iter(plan.drivers)), name, short or bool(plan.sweep)))
    if own.base == "θ" and name not in plan.slides:
        return own._replace(base="θωα"[order])
    if plan.routes and len(own.base) > 2:
        return Symbol("s", name, order)
    if order and len(own.base) > 2:  # A dot cannot stand over a whole word.
        return Symbol(("va" if name in plan.slides else "ωα")[order - 1], name)
    return own._replace(dots=order)


def partial_symbol(plan: Plan, name: str, *drivers: str) -> Symbol:
    """g₅₃ is the derivative of θ₁₃ by the input of link 5, and h₂₅₃ by those of 2 and 5."""
    names = (*(plan.drivers[driver] for driver in drivers), name)
    words = [symbol(plan, each, "g", short=True).subscript for each in names]
    is_plain = all(len(word) == 1 and word.isdecimal() for word in words)
    return Symbol("gh"[len(drivers) - 1], ("" if is_plain else ",").join(words))
