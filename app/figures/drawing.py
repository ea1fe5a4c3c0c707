"""The picture of a mechanism, with all that is laid over it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from kinematics.mechanism import Mechanism, description_of, model_of
from kinematics.model.plane import Complex
from kinematics.motion import Motion

from ..shell.display import Display
from .annotations import Annotation, Mark
from .canvas import Canvas
from .drawable import LinkageSubject, Subject, subject_of
from .frames import frames
from .labels import LABEL_WEIGHT
from .overlays import BUTTON, Centrodes, Rates, centre_marks, ghost
from .scene import Scene
from .view import Margins, Size, View

_FADED = 0.3
_SPACIOUS = {"velocities", "accelerations", "centres", "kennedy", "centrodes"}


@dataclass(frozen=True)
class Look:
    """How the mechanism is to be shown."""

    overlays: tuple[str, ...] = ("paths", "labels")
    centrode: str = ""  # the link whose centrodes are shown
    ghosts: tuple[Mechanism, ...] = ()
    annotations: tuple[Annotation, ...] = ()
    short: bool = False  # θ₂ for θ₁₂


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
    margins = Margins(52, 58, 52) if _SPACIOUS.intersection(look.overlays) else Margins()
    canvas = Canvas(View.holding(_held(subject, look), size, margins), np.size(motion.input))
    canvas.avoid(size[0] - BUTTON.real + 24 + 20j, size[0] + 20j, 14, weight=LABEL_WEIGHT)
    for mark in _beneath(subject, look):
        mark.draw(canvas)
    is_faded = any(annotation.faded for annotation in look.annotations)
    highlight = {link for annotation in look.annotations for link in annotation.highlight}
    canvas.opacity = _FADED if is_faded else None
    subject.draw(canvas, highlight, labelled="labels" in look.overlays)
    canvas.opacity = None
    symbol = Display(mechanism, look.short).symbol(mechanism.driver)
    marks = [] if is_faded else subject.input(symbol if "labels" in look.overlays else None)
    for mark in [*marks, *_above(mechanism, subject, look)]:
        mark.draw(canvas)
    return canvas.scene(mechanism.name, grip=canvas.pixels(subject.grip))


@np.errstate(all="ignore")
def thumbnail(mechanism: Mechanism, size: Size = (120, 90), cycle: bool = True) -> str:
    """Small and without labels. Without `cycle` it has no paths, and holds only this pose."""
    motion = mechanism.solve()
    subject = subject_of(mechanism, frames(mechanism) if cycle else motion, motion)
    # It is drawn large and shown small, so that bars and pins shrink with it.
    large = (240, 240 * size[1] / size[0])
    canvas = Canvas(View.holding(subject.extent, large, Margins(22, 22, 27)), frames=1)
    for mark in subject.paths() if cycle else ():
        mark.draw(canvas)
    subject.draw(canvas, highlight=(), labelled=False)
    return canvas.scene(mechanism.name).svg(size=size)


def _held(subject: Subject, look: Look) -> Complex:
    points = [
        subject.extent,
        *(np.array(annotation.holds, complex) for annotation in look.annotations),
    ]
    for other in look.ghosts if "ghosts" in look.overlays else ():
        poses = other.solve(subject.cycle.input[::6])
        points.append(subject_of(other, poses, poses).extent)
    held: Complex = np.concatenate(points)
    return held[np.isfinite(held)]


def _beneath(subject: Subject, look: Look) -> Iterator[Mark]:
    if "paths" in look.overlays:
        yield from subject.paths()
    for other in look.ghosts if "ghosts" in look.overlays else ():
        yield from ghost(other, subject.now.input)


def _above(mechanism: Mechanism, subject: Subject, look: Look) -> Iterator[Mark]:
    shown, motion = set(look.overlays), subject.now
    if isinstance(subject, LinkageSubject):
        if "centrodes" in shown:
            yield Centrodes(mechanism, subject, centrode_link(mechanism, look.centrode))
        if shown & {"centres", "kennedy"}:
            yield from centre_marks(mechanism, motion, with_lines="kennedy" in shown)
    rates = [(1, "velocities", "/s"), (2, "accelerations", "/s²")]
    for row, (order, _, per) in enumerate([rate for rate in rates if rate[1] in shown][::-1]):
        yield Rates(subject, order, mechanism.unit + per, row)
    for annotation in look.annotations:
        yield from annotation.marks(motion)


def centrode_link(mechanism: Mechanism, chosen: str) -> str:
    """The chosen link, or else the first that neither turns on a fixed pivot nor only slides."""
    frame, *moving = model_of(mechanism).angles
    links, turnings = description_of(mechanism).links, model_of(mechanism).plan.turnings
    floating = (k for k in moving if turnings[k].variable and not set(links[k]) & set(links[frame]))
    return chosen if chosen in moving else next(floating, moving[0])
