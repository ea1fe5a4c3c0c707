"""The picture of a mechanism, with all that is laid over it."""

import numpy as np

from kinematics.mechanism import Mechanism, model_of
from kinematics.model.plane import Complex
from kinematics.motion import Motion

from ..shell.display import Display
from .canvas import FADED, Canvas
from .centres import centrode_link, draw_centres, draw_centrodes, view_with_centres
from .frames import frames
from .linkage import MovingLinkage
from .look import Look
from .overlays import RATES, Subject, draw_ghost, draw_rates
from .scene import Scene
from .vector_loops import VectorLoops
from .view import Margins, Size, View

_SPACIOUS = {"velocities", "accelerations", "centrodes"}


@np.errstate(all="ignore")  # what is not finite is not drawn
def mechanism_scene(
    mechanism: Mechanism,
    motion: Motion | None = None,
    size: Size = (560, 400),
    look: Look | None = None,
) -> Scene:
    """At the file's input, or in each pose of a motion. The view holds the whole cycle."""
    look, motion = look or Look(), mechanism.solve() if motion is None else motion
    subject = subject_of(mechanism, frames(mechanism), motion)
    margins = Margins(34, 44, 44) if "dimensions" in look.overlays else Margins(top=24)
    margins = Margins(52, 58, 52) if _SPACIOUS.intersection(look.overlays) else margins
    if {"centres", "kennedy"}.intersection(look.overlays):
        view = view_with_centres(mechanism, _held(subject, look), size, Margins(26, 30, 32))
    else:
        view = View.holding(_held(subject, look), size, margins)
    canvas = Canvas(view, np.size(motion.input), look.zoom, look.pointable)
    if "paths" in look.overlays:
        subject.draw_paths(canvas)
    for other in look.ghosts if "ghosts" in look.overlays else ():
        draw_ghost(canvas, other, motion.input)
    is_faded = any(annotation.faded for annotation in look.annotations)
    highlight = {link for annotation in look.annotations for link in annotation.highlight}
    canvas.opacity = FADED if is_faded else None
    subject.draw(canvas, highlight, labelled="labels" in look.overlays)
    canvas.opacity = None
    for index, drive in enumerate(() if is_faded else model_of(mechanism).drives):
        symbol = Display(mechanism, look.short).symbol(drive.variable)
        subject.draw_input(canvas, symbol if "labels" in look.overlays else None, index)
    _draw_above(canvas, mechanism, subject, look)
    return canvas.scene(mechanism.name, grip=canvas.pixels(subject.grip))


@np.errstate(all="ignore")
def thumbnail(mechanism: Mechanism, size: Size = (120, 90), cycle: bool = True) -> str:
    """Small and without labels. Without `cycle` it has no paths, and holds only this pose."""
    motion = mechanism.solve()
    subject = subject_of(mechanism, frames(mechanism) if cycle else motion, motion)
    # It is drawn large and shown small, so that bars and pins shrink with it.
    large = (240, 240 * size[1] / size[0])
    canvas = Canvas(View.holding(subject.extent, large, Margins(22, 22, 27)), frames=1)
    if cycle:
        subject.draw_paths(canvas)
    subject.draw(canvas, highlight=(), labelled=False)
    return canvas.scene(mechanism.name).svg(size=size)


def subject_of(mechanism: Mechanism, cycle: Motion, now: Motion) -> Subject:
    if geometry := model_of(mechanism).geometry:
        return MovingLinkage(mechanism, geometry, cycle, now)
    return VectorLoops(mechanism, cycle, now)


def _held(subject: Subject, look: Look) -> Complex:
    points = [subject.extent, *(np.array(each.holds, complex) for each in look.annotations)]
    for other in look.ghosts if "ghosts" in look.overlays else ():
        poses = other.solve(subject.cycle.input[::6])
        points.append(subject_of(other, poses, poses).extent)
    held: Complex = np.concatenate(points)
    return held[np.isfinite(held)]


def _draw_above(canvas: Canvas, mechanism: Mechanism, subject: Subject, look: Look) -> None:
    shown = set(look.overlays)
    if "dimensions" in shown and not any(annotation.faded for annotation in look.annotations):
        from .dimensions import DimensionLines

        DimensionLines(mechanism, subject.now).draw(canvas)
    if isinstance(subject, MovingLinkage):
        if "centrodes" in shown:
            draw_centrodes(canvas, mechanism, subject, centrode_link(mechanism, look.centrode))
        if shown & {"centres", "kennedy"}:
            draw_centres(canvas, mechanism, subject.now, with_lines="kennedy" in shown)
    for row, overlay in enumerate(overlay for overlay in RATES if overlay in shown):
        draw_rates(canvas, subject, overlay, Display(mechanism, look.short), row)
    for annotation in look.annotations:
        for mark in annotation.marks(subject.now):
            mark.draw(canvas)
