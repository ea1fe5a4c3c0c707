"""Symbols as the course writes them: F₁₂ is the force that link 1 puts on link 2."""

from kinematics.forces.actions import Action
from kinematics.model.geometry import Geometry
from kinematics.reading.symbols import Symbol, named


def pair(source: str, link: str) -> str:
    return source + link if len(source) == len(link) == 1 else f"{source},{link}"


def symbol(geometry: Geometry, action: Action, couple: bool = False) -> Symbol:
    """Of an action's force or couple. Where two joints join the same links, it says which."""
    kind, name, link, _, force, _, source, run = action
    match kind:
        case "weight":
            return Symbol("W", link)
        case "inertia":
            return Symbol("T" if couple else "F", pair("i", link))
        case "spring":
            return Symbol("T" if couple else "F", name)
        case "load" if couple and force is not None:
            return Symbol("T", name)
        case "load":
            own = named(name)
            return own if len(own.base) == 1 else Symbol("T" if couple else "F", name)
        case "effort":
            return Symbol("T" if couple else "P", pair(str(source), link))
    shared = sum({*joint.links} == {source, link} for joint in geometry.joints.values()) > 1
    base = "M" if couple else "F" + ("′" * (run + 1) if kind == "belt" else "")
    return Symbol(base, pair(str(source), link) + f",{name}" * shared)
