"""Instant centres, Kennedy's lines and centrodes, drawn over a linkage."""

from collections.abc import Iterable
from itertools import combinations

import numpy as np

from kinematics.centres import Centre, centrodes, instant_centres
from kinematics.mechanism import Mechanism, branch_of, description_of, model_of
from kinematics.model.plane import Complex, Numbers, dot
from kinematics.motion import Motion

from ..shell.palette import INK
from .annotations import DASHED, Curve, Dot
from .canvas import Canvas, around, only
from .labels import Need
from .layout import Placement
from .legend import Pen, draw_keys
from .linkage import MovingLinkage
from .overlays import RED
from .text import Text
from .view import Margins, Size, View

MOST_LINKS = 16  # which have 120 centres and 560 lines
# Of the view that holds only the mechanism. More links have more centres to keep apart.
_LEAST_SCALE, _LEAST_SCALE_OF_MANY = 0.4, 0.8
_FEW_LINKS = 6


def draw_centres(canvas: Canvas, mechanism: Mechanism, motion: Motion, with_lines: bool) -> None:
    """Every instant centre, over Kennedy's line for every three links if those are wanted."""
    links = model_of(mechanism).angles
    if len(links) > MOST_LINKS:
        _remark(canvas, f"Instant centres are drawn for up to {MOST_LINKS} links.")
        return
    centres = instant_centres(mechanism, motion.input)
    for trio in combinations(links, 3) if with_lines else ():
        _kennedy_line(canvas, (centres[pair] for pair in combinations(trio, 2)))
    for (one, other), centre in centres.items():
        _centre(canvas, centre, centre_name(one, other))


def centre_name(one: str, other: str) -> Text:
    return Text("I", one + other if len(one + other) == 2 else f"{one},{other}")


def view_with_centres(mechanism: Mechanism, held: Complex, size: Size, margins: Margins) -> View:
    """It takes in the paused position's centres, nearest first, while the links stay legible."""
    view = View.holding(held, size, margins)
    count = len(model_of(mechanism).angles)
    if not model_of(mechanism).geometry or count > MOST_LINKS:
        return view
    least = view.scale * (_LEAST_SCALE if count <= _FEW_LINKS else _LEAST_SCALE_OF_MANY)
    points = np.array([centre.point for centre in instant_centres(mechanism).values()])
    points = points[np.isfinite(points)]
    for point in points[np.argsort(abs(points - view.centre))]:
        if (wider := View.holding(np.append(held, point), size, margins)).scale >= least:
            view, held = wider, np.append(held, point)
    return view


def draw_centrodes(canvas: Canvas, mechanism: Mechanism, linkage: MovingLinkage, link: str) -> None:
    """The fixed centrode of a link, and the moving one that rolls on it."""
    inputs, period = np.unique(linkage.cycle.input), branch_of(mechanism).period
    curves = centrodes(mechanism, link, np.append(inputs, period) if period else inputs)
    if not np.isfinite(curves[0]).any():
        _remark(canvas, f"Link {link} does not turn, so it has no centrodes.")
        return
    pens = [
        Pen("fixed centrode", 1.5, "", INK, is_arrow=False),
        Pen("moving centrode", 1.8, DASHED, linkage.colours[link], is_arrow=False),
    ]
    for points, pen, place in zip(curves, pens, (Placement(), linkage.placed[link]), strict=True):
        points = _broken(points, model_of(mechanism).plan.size)
        Curve(points, pen.colour, pen.width, pen.dash, *place).draw(canvas)
    Dot(centrodes(mechanism, link, linkage.now.input)[0], RED).draw(canvas)
    draw_keys(canvas, [pens])


def centrode_link(mechanism: Mechanism, chosen: str) -> str:
    """The chosen link, or else the first that neither turns on a fixed pivot nor only slides."""
    frame, *moving = model_of(mechanism).angles
    links, turnings = description_of(mechanism).links, model_of(mechanism).plan.turnings
    floating = (k for k in moving if turnings[k].variable and not set(links[k]) & set(links[frame]))
    return chosen if chosen in moving else next(floating, moving[0])


def _remark(canvas: Canvas, words: str) -> None:
    canvas.note(words, complex(8, canvas.view.size[1] - 6), text_anchor="start")


def _broken(points: Numbers, size: float) -> Numbers:
    """With a gap where it passes through infinity, and so seems to double back."""
    steps = np.diff(points)
    leaps = (abs(steps[1:]) > size) & (dot(steps[:-1], steps[1:]) < 0)
    return only(~np.append([False, False], leaps), points)


def _seen_from_middle(canvas: Canvas, centre: Centre) -> Numbers:
    """In pixels from the middle of the picture. One at infinity is only very far."""
    far = 1e9 * np.conj(centre.direction)
    return np.where(np.isfinite(far), far, canvas.pixels(centre.point) - canvas.view.middle)


def _centre(canvas: Canvas, centre: Centre, name: Text) -> None:
    """A ring, or an arrow at the edge that points to a centre outside the picture."""
    middle, offset = canvas.view.middle, _seen_from_middle(canvas, centre)
    excess = np.maximum(abs(offset.real) / (middle.real - 4), abs(offset.imag) / (middle.imag - 4))
    inside = only(excess <= 1, middle + offset)
    edge = only(excess > 1, middle + offset / excess)
    tail = edge - 20 * offset / abs(offset)
    canvas.stamp(f'<circle r="2.3" fill="{RED}"/><circle r="6" stroke="{RED}"/>', inside)
    canvas.arrow(tail, edge, RED, 1.3)
    at, is_infinite = np.where(excess > 1, tail, inside), np.isfinite(centre.direction)
    for superscript, shown in (("", ~is_infinite), ("∞", is_infinite)):
        if np.any(shown):
            canvas.label(
                name._replace(superscript=superscript), RED, around(only(shown, at)), Need.IF_FREE
            )


def _kennedy_line(canvas: Canvas, centres: Iterable[Centre]) -> None:
    """The three centres of three links lie on one line."""
    offsets = np.array([_seen_from_middle(canvas, centre) for centre in centres])
    ordered = np.take_along_axis(offsets, np.argsort(abs(offsets), axis=0), axis=0)
    base, arms = ordered[0], ordered[1:] - ordered[0]
    reach = np.minimum(1, (abs(base) + abs(canvas.view.middle)) / (abs(arms) + 1e-9))
    ends = np.array([*(arms * reach), 0 * base]) + only(abs(base) < 1e4, base)
    ends += canvas.view.middle
    canvas.path("M#L#L#", [ends[0], ends[2], ends[1]], stroke=RED, stroke_width=0.7, opacity=0.55)
