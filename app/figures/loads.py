"""Loads, springs, dampers and centres of mass, as they are drawn on a mechanism."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from kinematics.forces.actions import Action, applied
from kinematics.forces.links import Links
from kinematics.forces.naming import symbol
from kinematics.mechanism import Mechanism, model_of
from kinematics.model.loads import Spring
from kinematics.model.plane import TURN, Numbers, phasor
from kinematics.motion import Motion

from ..shell.palette import GREY, INK, PAPER
from .annotations import Angle, Stroke
from .canvas import Canvas, around, beside, only, polyline
from .force_values import Units
from .labels import POINT_WEIGHT, Need
from .look import Look
from .overlays import RED
from .scene import Reading, attributes, filled
from .text import Label, Text, text_of

Strokes: TypeAlias = list[list[complex]]

_SHORTEST, _LONGEST, _GAP = 16, 42, 6  # px, of a load's arrow and before its head
_COUPLE = 0.62 * TURN
_CENTRE = (
    f"<circle{attributes(r=4.5, fill=PAPER, stroke=INK, stroke_width=1)}/>"
    f'<path d="M-4.5 0A4.5 4.5 0 0 1 0-4.5V4.5A4.5 4.5 0 0 0 4.5 0Z" fill="{INK}"/>'
)
# Strokes from one end to the other: the share of the way, and pixels to the side.
_COIL: Strokes = [[0, 0.2, *(0.25 + 0.1 * k + 5j * (-1) ** k for k in range(6)), 0.8, 1]]
_DASHPOT: Strokes = [
    [0, 0.38],
    [0.62 + 5j, 0.38 + 5j, 0.38 - 5j, 0.62 - 5j],
    [0.5 + 3j, 0.5 - 3j],
    [0.5, 1],
]


def draw_loads(canvas: Canvas, mechanism: Mechanism, motion: Motion, look: Look) -> None:
    links, is_labelled = Links(model_of(mechanism), motion), "labels" in look.overlays
    loading = links.loading
    for name, spring in loading.springs.items():
        _draw_spring(canvas, links, spring, name if is_labelled else None)
    for link, centre in links.centres.items():
        if loading.bodies[link].mass:
            draw_centre(canvas, centre, Text("G", link) if is_labelled else None)
    for action in (action for action in applied(links) if action.kind == "load"):
        if action.force is not None:
            _draw_force(canvas, links, action, Units(look.force_unit), is_labelled)
        if action.couple is not None:
            label = symbol(links.geometry, action, couple=True) if is_labelled else None
            draw_couple(canvas, action.at, action.couple, RED, label)


def draw_centre(canvas: Canvas, centre: Numbers, label: Label | None) -> None:
    at = canvas.pixels(centre)
    canvas.stamp(_CENTRE, at, data_centre=1)
    canvas.avoid(at, at, 4, weight=POINT_WEIGHT)
    canvas.label(label, INK, around(at), Need.IF_FREE)


def draw_couple(
    canvas: Canvas, at: Numbers, couple: Numbers, colour: str, label: Label | None, ring: int = 0
) -> None:
    """It is hidden while it is zero. Couples about one place need different rings."""
    sense = np.sign(only(abs(couple) > 0, couple)) + np.zeros(canvas.frames)
    start = TURN / 4 + 2.2 * ring - sense * _COUPLE / 2
    Angle(at, sense * _COUPLE, colour, label, start, 17 + 7 * ring, sides=False).draw(canvas)


def _draw_force(canvas: Canvas, links: Links, action: Action, units: Units, labelled: bool) -> None:
    """It pushes on its point, and is longest where its table is greatest."""
    load, size = links.loading.loads[action.name], abs(action.force)
    most = abs(load.force) * (abs(load.table.factors).max() if load.table else 1)
    along = action.force / only(size > 0, size) / canvas.view.scale
    length = _SHORTEST + (_LONGEST - _SHORTEST) * size / most
    tail, head = action.at - (length + _GAP) * along, action.at - _GAP * along
    start, end = canvas.pixels(tail), canvas.pixels(head)
    if not isinstance(links.model.description.loads[action.name].at, str):
        Stroke([links[action.link].base, action.at], GREY, 0.8, "2 3").draw(canvas)
    canvas.arrow(start, end, RED, 2.4)
    name = text_of(symbol(links.geometry, action))
    canvas.label(name if labelled else None, RED, [*beside(start, end), (start, 3)])
    scale = np.where(size > 0, length / canvas.view.scale / units.shown(size, "force"), 1)
    tail, head = (np.where(size > 0, end, action.at) for end in (tail, head))
    canvas.offer([Reading(name, "Load", "", "", units.force, action.link, tail, head, scale)])


def _draw_spring(canvas: Canvas, links: Links, spring: Spring, label: str | None) -> None:
    if not spring.points:
        one, other = (links.geometry.shapes[link] for link in spring.links)
        shared = next((point for point in other if point in one), None)
        at = canvas.pixels(links.position(shared) if shared else links[spring.links[1]].base)
        turns = np.linspace(0, 2.5, 60)
        spiral = filled(polyline(len(turns)), ((5 + 4 * turns) * phasor(TURN * turns)).round(1))
        canvas.stamp(f"<path{attributes(d=spiral, stroke=RED, stroke_width=1.3)}/>", at)
        canvas.label(label, RED, around(at, 17))
        return
    start, end = (canvas.pixels(links.position(point)) for point in spring.points)
    across = 1j * (end - start) / abs(end - start)

    def draw(stroke: Sequence[complex]) -> None:
        corners = [start + at.real * (end - start) + at.imag * across for at in stroke]
        canvas.path(polyline(len(corners)), corners, stroke=RED, stroke_width=1.4)

    if spring.stiffness and spring.damping:  # side by side, between two yokes
        strokes: Strokes = [[0, 0.15], [0.15 - 7j, 0.15 + 7j], [0.85 - 7j, 0.85 + 7j], [0.85, 1]]
        for part, side in ((_COIL, 7j), (_DASHPOT, -7j)):
            strokes += [[0.15 + 0.7 * p.real + 1j * p.imag + side for p in line] for line in part]
    else:
        strokes = _DASHPOT if spring.damping else _COIL
    for stroke in strokes:
        draw(stroke)
    canvas.avoid(start, end, 6, weight=0.6)
    canvas.label(label, RED, beside(start, end, 14))
