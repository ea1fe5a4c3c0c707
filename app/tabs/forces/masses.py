"""The form for the links' masses, and for gravity."""

from dataclasses import replace
from functools import partial
from html import escape
from typing import Any

import numpy as np

from kinematics.errors import listing
from kinematics.forces.bars import with_uniform_bars
from kinematics.mechanism import model_of
from kinematics.reading.description import Cartesian, Mass
from kinematics.reading.symbols import named

from ...shell.display import brief
from ...shell.forms import Button, Control, Group, Item, Text, Tick, typed
from .boxes import Boxes

GRAVITY = 9.81
_STYLES = {"m": "mass", "G": "centre", "I": "inertia"}


def masses_form(boxes: Boxes) -> list[Item]:
    _, *moving = boxes.description.links
    masses = boxes.description.masses
    is_full = all(link in masses for link in moving)
    bars = Button("Uniform bars", partial(give_uniform_bars, boxes), is_disabled=is_full)
    clear = Button("Remove all", lambda: boxes.change(masses={}), is_disabled=not masses)
    rows = (_row(boxes, link) for link in moving)
    return [*rows, _axes(boxes, moving), gravity_row(boxes), boxes.row(bars, clear)]


def give_uniform_bars(boxes: Boxes) -> None:
    boxes.change(masses=with_uniform_bars(boxes.description).masses)


def gravity_row(boxes: Boxes) -> Group:
    gravity = boxes.description.gravity
    controls: list[Control] = [
        Tick("Gravity, downwards", bool(gravity), lambda on: boxes.change(gravity=GRAVITY * on))
    ]
    if gravity:
        box = boxes.amount("Gravity", gravity, "acceleration", lambda g: boxes.change(gravity=g))
        controls.append(replace(box, style="unlabelled", prefix="g"))
    return boxes.row(*controls)


def _row(boxes: Boxes, link: str) -> Group:
    masses = boxes.description.masses
    own = masses.get(link, Mass())

    def change(key: str, value: Any) -> None:
        mass = replace(own, **{key: value})
        if mass.centre is None:
            mass = replace(mass, centre=_middle(boxes, link))
        boxes.change(masses={**masses, link: mass})

    def remove() -> None:
        boxes.change(masses={other: masses[other] for other in masses if other != link})

    of = f"of link {link}"
    controls = {
        "m": boxes.amount(f"Mass {of}", own.mass, "mass", partial(change, "mass")),
        "G": boxes.place(f"Centre of mass {of}", own.centre, partial(change, "centre")),
        "I": boxes.amount(f"Inertia {of}", own.inertia, "inertia", partial(change, "inertia")),
    }
    return boxes.row(
        *(replace(box, prefix=prefix, style=_STYLES[prefix]) for prefix, box in controls.items()),
        Button("Remove", remove, is_disabled=link not in masses),
        caption=f"Link {escape(link)}",
    )


def _shape(boxes: Boxes, link: str) -> dict[str, complex]:
    geometry = boxes.store.shown and model_of(boxes.store.shown).geometry
    return geometry.shapes.get(link, {}) if geometry else {}


def _axes(boxes: Boxes, links: list[str]) -> Text:
    """Two points of each link, in its own axes. No figure shows from which end x is measured."""

    def places(link: str) -> str:
        points = [(named(name).text, np.round(at, 9)) for name, at in _shape(boxes, link).items()]
        return listing(f"{name} at ({brief(at.real)}, {brief(at.imag)})" for name, at in points[:2])

    said = (f"Link {link} has {places(link)}." for link in links if _shape(boxes, link))
    return Text(f"<small>{escape(' '.join(said))}</small>", style="axes")


def _middle(boxes: Boxes, link: str) -> str | Cartesian:
    """Where a centre of mass is until it is given."""
    shape = _shape(boxes, link)
    if len(shape) == 1:
        return next(iter(shape))
    middle = sum(shape.values(), 0j) / (len(shape) or 1)
    return Cartesian(float(typed(middle.real, 6)), float(typed(middle.imag, 6)))
