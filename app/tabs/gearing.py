"""The properties that come with gears, wheels and several inputs, as HTML."""

import math
from collections.abc import Iterator
from html import escape

from kinematics import Motion
from kinematics.mechanism import model_of
from kinematics.model.relations import Relation
from kinematics.reading.symbols import named

from ..shell import markup
from ..shell.display import NOISE, Display, brief, figure, with_unit
from ..shell.partials import partials


def facts(display: Display) -> list[tuple[str, str]]:
    plan = display.plan
    constant = {
        name: tie
        for name, tie in plan.followers.items()
        if name in plan.names and tie.multiples.keys() <= {*plan.inputs}
    }
    sweep = ", ".join(_speeds(display, name, tie) for name, tie in plan.sweep.items())
    return [
        ("Sweep", sweep and f"{sweep} in playback and plots, and for the strokes below"),
        ("Speed ratios", "<br>".join(_speeds(display, *each) for each in constant.items())),
        ("Gears", "<br>".join(_meshes(display))),
    ]


def _speeds(display: Display, name: str, tie: Relation) -> str:
    """As ω₁₅ = −1.5 ω₁₂. Between a slide and an angle, the ratio has a unit."""

    def term(leader: str) -> tuple[float, str]:
        multiple, speed = tie.multiples.get(leader, 0), markup.symbol(display, leader, "velocity")
        own, per = (display.unit(each, "g").partition("/")[0] for each in (name, leader))
        size = brief(abs(multiple)) if own == per else f"({brief(abs(multiple))} {own}/{per})"
        return multiple, speed if size == "1" else f"{size} {speed}"

    total = markup.signed_sum(map(term, display.plan.inputs))
    return f"{markup.symbol(display, name, 'velocity')} = {total}"


def _meshes(display: Display) -> Iterator[str]:
    geometry, unit = model_of(display.mechanism).geometry, display.mechanism.unit
    for name, mesh in geometry.gears.items() if geometry else ():
        known = [f"{mesh.kind.replace('-', ' ')} between links {' and '.join(mesh.links)}"]
        if mesh.teeth:
            known.append(f"{' and '.join(map(brief, mesh.teeth))} teeth")
        if not (mesh.is_belt and mesh.teeth):  # such pulleys have no size of their own
            known.append(f"pitch radii {' and '.join(map(brief, mesh.radii))} {unit}")
        if mesh.teeth and not mesh.is_belt:
            known.append(f"module {brief(2 * mesh.radii[0] / mesh.teeth[0])} {unit}")
        yield escape(f"{named(name).text}: {', '.join(known)}")


def advantages(display: Display, motion: Motion, name: str) -> str:
    """With several inputs, a load on the output is felt at each by its own coefficient."""
    found = []
    for partial in partials(display, 1):
        if abs(g := partial.values(motion, name)) > NOISE * partial.scale(name):
            unit = advantage_unit(partial.unit(name))
            number = with_unit(figure(1 / g) if math.isfinite(g) else "0", unit)
            found.append(f"{number} from {markup.symbol(display, partial.inputs[0])}")
    return "<br>".join(found) or "unbounded"


def advantage_unit(of_g: str) -> str:
    """That of 1/g, in which radians count for nothing.

    >>> advantage_unit("rad/mm"), advantage_unit("mm/rad"), advantage_unit("mm/mm")
    ('mm', '/mm', '')
    """
    per, own = of_g.split("/")
    return "" if per == own else own if per == "rad" else f"/{per}"
