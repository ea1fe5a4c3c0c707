"""Marks an input on a linkage: a dimension line beside a slide, or an arc round a pivot."""

import numpy as np

from kinematics.model.inputs import Drive
from kinematics.model.plane import cross, phasor
from kinematics.motion import Motion

from ..shell.palette import INK
from .annotations import Angle, Arrow, Stroke
from .canvas import Canvas
from .layout import Layout
from .text import Label


def mark_input(canvas: Canvas, on: Layout, now: Motion, drive: Drive, label: Label | None) -> None:
    geometry = on.geometry
    if line := geometry.tracks.get(drive.driver):
        guide = on.placed[line.guide]
        start, end = guide(line.origin), on.at(line.block, line.point)
        along = guide.turn * phasor(line.angle)
        aside = -22j * along / canvas.view.scale
        if roll := geometry.wheels.get(drive.driver):  # it is measured to the contact
            start, end = (point - 1j * along * roll.radius for point in (start, end))
            aside = aside * np.sign(roll.radius)
        elif len(on.drivers) > 1:  # on the outside, where several rams leave room
            usual = on.typical[line.guide]
            outward = usual(line.origin) - canvas.fitted.centre
            aside = aside * (
                1 if np.mean(cross(outward, usual.turn * phasor(line.angle))) > 0 else -1
            )
        for point in (start, end):
            Stroke([point, point + 1.25 * aside], INK, 0.7).draw(canvas)
        Arrow(start + aside, end + aside, on.colours[line.block], label, width=1.3).draw(canvas)
        return
    shape, reference = geometry.shapes[drive.driver], drive.relative_to or geometry.frame
    pivots = [at for point, at in shape.items() if point in geometry.shapes[reference]]
    vertex = on.placed[drive.driver](next(iter([*pivots, *shape.values()]), 0j))
    zero = now[reference].position if drive.relative_to else 0.0
    # Arcs about one pivot, as of a sun gear and its arm, must not lie on each other.
    radius = 25 + 12 * (on.drivers.index(drive.driver) % 3)
    angle = now[drive.variable].position
    Angle(vertex, angle, on.colours[drive.driver], label, zero, radius).draw(canvas)
