"""The picture of a mechanism, with all that is laid over it."""

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from kinematics.mechanism import Mechanism, branch_of, description_of, model_of
from kinematics.model.plane import TURN, Complex
from kinematics.motion import Motion
from kinematics.polygons.skeleton import skeleton
from kinematics.solver.course import MOST_TURNS

from ..shell.display import Display
from ..shell.palette import INK
from ..shell.stretch import stretch_of
from .annotations import Dot
from .canvas import FADED, Canvas
from .centres import centrode_link, draw_centres, draw_centrodes, view_with_centres
from .frames import frames
from .legend import ROW
from .linkage import MovingLinkage
from .look import Look
from .overlays import RATES, Subject, draw_ghost, draw_rates
from .scene import Scene
from .vector_loops import VectorLoops
from .view import Margins, Size, View

if TYPE_CHECKING:
    from .reach import Reach

_SPACIOUS = {"velocities", "accelerations", "centrodes"}


@np.errstate(all="ignore")  # what is not finite is not drawn
def mechanism_scene(
    mechanism: Mechanism,
    motion: Motion | None = None,
    size: Size = (560, 400),
    look: Look | None = None,
) -> Scene:
    """At the file's input, or in each pose of a motion."""
    look, motion = look or Look(), mechanism.solve() if motion is None else motion
    subject = subject_of(mechanism, motion if look.pose_only else frames(mechanism), motion)
    margins = Margins(34, 44, 44) if "dimensions" in look.overlays else Margins(top=24)
    has_loads = bool(description_of(mechanism).loads)
    margins = Margins(52, 58, 52) if _SPACIOUS.intersection(look.overlays) or has_loads else margins
    has_centres = bool({"centres", "kennedy"}.intersection(look.overlays))
    margins, kept = Margins(26, 30, 32) if has_centres else margins, look.fitted_to
    held = _held(subject_of(kept, frames(kept), kept.solve()) if kept else subject, look)
    if reach := _reach(mechanism, look.reach):
        margins = margins._replace(bottom=max(margins.bottom, reach.room(size[0]) + 12))
        held = np.append(held, reach.extent)
    if remark := "" if look.pose_only else _remark(mechanism):
        margins = margins._replace(top=margins.top + ROW)
    fit = partial(view_with_centres, kept or mechanism) if has_centres else View.holding
    canvas = Canvas(fit(held, size, margins), np.size(motion.input), look.zoom, look.pointable)
    if reach:
        reach.draw(canvas)
    if remark:
        with canvas.fixed():
            canvas.note(remark, 8 + 13j, text_anchor="start", font_size=11)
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


def _reach(mechanism: Mechanism, point: str) -> "Reach | None":
    if not point or len(mechanism.drivers) != 2:
        return None
    from .reach import Reach, points_of

    return Reach(mechanism, point) if point in points_of(mechanism) else None


def _remark(mechanism: Mechanism) -> str:
    """Which part is shown of a motion that goes on."""
    branch = branch_of(mechanism)
    low, high, _, goes_on = stretch_of(mechanism)
    if not goes_on:
        return ""
    start, end = (Display(mechanism).input(position, 3) for position in (low, high))
    repeats = f"No repeat in {MOST_TURNS} turns" if branch.plan.turns else "Never repeats"
    repeats = f"Repeats after {branch.period / TURN:.0f} turns" if branch.period else repeats
    return f"{repeats}: shown from {start} to {end}"


def _held(subject: Subject, look: Look) -> Complex:
    points = [subject.extent, *(np.array(each.holds, complex) for each in look.annotations)]
    for other in look.ghosts if "ghosts" in look.overlays else ():
        poses = other.solve(subject.cycle.input[::6])
        points.append(subject_of(other, poses, poses).extent)
    held: Complex = np.concatenate(points)
    return held[np.isfinite(held)]


def _draw_contacts(canvas: Canvas, mechanism: Mechanism, motion: Motion) -> None:
    """By the letters that they have in the polygons."""
    bones = skeleton(mechanism)
    for joint in dict.fromkeys(side.joint for contact in bones.contacts for side in contact.sides):
        Dot(bones.track(motion, joint).position, INK, joint).draw(canvas)


def _draw_above(canvas: Canvas, mechanism: Mechanism, subject: Subject, look: Look) -> None:
    shown = set(look.overlays)
    is_faded = any(annotation.faded for annotation in look.annotations)
    if model_of(mechanism).loading and not is_faded:
        from .loads import draw_loads

        draw_loads(canvas, mechanism, subject.now, look)
    if "dimensions" in shown and not is_faded:
        from .dimensions import DimensionLines

        DimensionLines(mechanism, subject.now).draw(canvas)
    if isinstance(subject, MovingLinkage):
        if "labels" in shown and (subject.geometry.gears or subject.geometry.wheels):
            _draw_contacts(canvas, mechanism, subject.now)
        if "centrodes" in shown:
            draw_centrodes(canvas, mechanism, subject, centrode_link(mechanism, look.centrode))
        if shown & {"centres", "kennedy"}:
            draw_centres(canvas, mechanism, subject.now, with_lines="kennedy" in shown)
    for row, overlay in enumerate(overlay for overlay in RATES if overlay in shown):
        draw_rates(canvas, subject, overlay, Display(mechanism, look.short), row)
    for annotation in look.annotations:
        for mark in annotation.marks(subject.now):
            mark.draw(canvas)
