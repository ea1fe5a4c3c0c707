"""What can be switched on over the mechanism: rates, other closures, instant centres."""

from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from kinematics.centres import Centre, centrodes, instant_centres
from kinematics.mechanism import Mechanism, branch_of, model_of
from kinematics.model.plane import Complex, Numbers, dot
from kinematics.motion import Motion
from kinematics.polygons.skeleton import skeleton
from kinematics.reading.symbols import named

from ..shell.palette import GREY, INK, PAPER, blend
from .annotations import DASHED, Arrow, Curve, Dot, Mark, Stroke
from .bodies import hull
from .canvas import Canvas, around, only
from .drawable import LinkageSubject, Subject
from .labels import Need
from .legend import ROW, Pen, draw_keys, draw_scale
from .linkage import Placement
from .text import Text

CENTRE = "#a4161a"
BUTTON = 92 + 40j  # px of the top right corner, which the page's Show button covers
MOST_LINKS = 16  # which have 120 centres and 560 lines
_RATES = {1: ("velocity", INK, ""), 2: ("acceleration", CENTRE, "5 4")}
_LONGEST_RATE = 62  # px


class Rates(NamedTuple):
    """Velocity (order 1) or acceleration (order 2) arrows at the points, to a stated scale."""

    subject: Subject
    order: int
    unit: str
    row: int  # of the scale bar

    def draw(self, canvas: Canvas) -> None:
        quantity, colour, dash = _RATES[self.order]
        now, rates = self.subject.now, self._rates(self.subject.now)
        # One scale serves most of the cycle. It gives way where an arrow would leave the picture.
        ordinary = np.sort(abs(self._rates(self.subject.cycle)).max(axis=0))
        peak = np.maximum(abs(rates).max(axis=0), ordinary[len(ordinary) * 2 // 3])
        scale = _LONGEST_RATE / peak
        for point, rate in zip(self.subject.moving, rates, strict=False):
            tail = self.subject.track(now, point).position
            head = tail + rate * scale / canvas.view.scale
            Arrow(tail, head, colour, Text(quantity[0], named(point).text), dash, 1.8).draw(canvas)
        draw_scale(canvas, scale, self.unit, self.row, colour)
        corner = only(
            ~np.isfinite(peak), complex(*canvas.view.size) - 8 - (6 + ROW * self.row) * 1j
        )
        canvas.note(f"The {quantity} is unbounded here.", corner, text_anchor="end", fill=colour)

    def _rates(self, motion: Motion) -> Complex:
        tracks = [self.subject.track(motion, point) for point in self.subject.moving]
        rates = [track.velocity if self.order == 1 else track.acceleration for track in tracks]
        return np.array([*rates] or [np.zeros(np.shape(motion.input))], complex)


def ghost(mechanism: Mechanism, inputs: ArrayLike | None = None, colour: str = GREY) -> list[Mark]:
    """A mechanism as bare lines. They are hidden at an input that it cannot reach."""
    motion = mechanism.solve(np.ravel(model_of(mechanism).position if inputs is None else inputs))
    bones, pale = skeleton(mechanism), blend(colour, PAPER, 0.35)
    outlines = [
        [list(shape)[index] for index in hull(list(shape.values()))]
        for shape in list(bones.shapes.values())[1:]
    ]
    outlines += [[t.start, t.end] for chain in bones.chains.values() for t in chain if t.angle]
    unique = {frozenset(outline): outline for outline in outlines if outline}.values()
    places = {joint: bones.track(motion, joint).position for line in unique for joint in line}
    return [
        *(
            Stroke([places[j] for j in line], pale, 2.5, fill=pale if line[2:] else None)
            for line in unique
        ),
        *(Dot(place, pale, shape="ring") for place in places.values()),
    ]


def centre_marks(mechanism: Mechanism, motion: Motion, with_lines: bool) -> list[Mark]:
    """Every instant centre, after Kennedy's line for every three links if those are wanted."""
    links = model_of(mechanism).angles
    if len(links) > MOST_LINKS:
        return [_Remark(f"Instant centres are drawn for up to {MOST_LINKS} links.")]
    centres = instant_centres(mechanism, motion.input)
    trios = combinations(links, 3) if with_lines else ()
    lines = [_Kennedy(*(centres[pair] for pair in combinations(trio, 2))) for trio in trios]
    return [*lines, *(_Centre(centre, _centre_name(*pair)) for pair, centre in centres.items())]


class Centrodes(NamedTuple):
    """The fixed centrode of a link, and the moving one that rolls on it."""

    mechanism: Mechanism
    subject: LinkageSubject
    link: str

    def draw(self, canvas: Canvas) -> None:
        mechanism, subject, link = self
        inputs, period = np.unique(subject.cycle.input), branch_of(mechanism).period
        curves = centrodes(mechanism, link, np.append(inputs, period) if period else inputs)
        if not np.isfinite(curves[0]).any():
            _Remark(f"Link {link} does not turn, so it has no centrodes.").draw(canvas)
            return
        pens = [
            Pen("fixed centrode", 1.5, "", INK, is_arrow=False),
            Pen("moving centrode", 1.8, DASHED, subject.colours[link], is_arrow=False),
        ]
        for points, pen, place in zip(
            curves, pens, (Placement(), subject.placed[link]), strict=True
        ):
            points = _broken(points, model_of(mechanism).plan.size)
            Curve(points, pen.colour, pen.width, pen.dash, *place).draw(canvas)
        Dot(centrodes(mechanism, link, subject.now.input)[0], CENTRE).draw(canvas)
        draw_keys(canvas, [pens])


class _Remark(NamedTuple):
    words: str

    def draw(self, canvas: Canvas) -> None:
        canvas.note(self.words, complex(8, canvas.view.size[1] - 6), text_anchor="start")


def _broken(points: Numbers, size: float) -> Numbers:
    """With a gap where it passes through infinity, and so seems to double back."""
    steps = np.diff(points)
    leaps = (abs(steps[1:]) > size) & (dot(steps[:-1], steps[1:]) < 0)
    return only(~np.append([False, False], leaps), points)


def _centre_name(one: str, other: str) -> Text:
    return Text("I", one + other if len(one + other) == 2 else f"{one},{other}")


def _seen_from_middle(canvas: Canvas, centre: Centre) -> Numbers:
    """In pixels from the middle of the picture. One at infinity is only very far."""
    far = 1e9 * np.conj(centre.direction)
    return np.where(np.isfinite(far), far, canvas.pixels(centre.point) - canvas.view.middle)


class _Centre(NamedTuple):
    """A ring, or an arrow at the edge that points to a centre outside the picture."""

    centre: Centre
    name: Text

    def draw(self, canvas: Canvas) -> None:
        middle, offset = canvas.view.middle, _seen_from_middle(canvas, self.centre)
        excess = np.maximum(
            abs(offset.real) / (middle.real - 4), abs(offset.imag) / (middle.imag - 4)
        )
        spot = middle + offset / np.maximum(excess, 1)
        is_covered = (spot.real > 2 * middle.real - BUTTON.real) & (spot.imag < BUTTON.imag)
        below = abs(offset.imag) / (middle.imag - BUTTON.imag)
        excess = np.where(is_covered, np.maximum(excess, below), excess)
        inside = only(excess <= 1, middle + offset)
        edge = only(excess > 1, middle + offset / excess)
        tail = edge - 20 * offset / abs(offset)
        canvas.stamp(f'<circle r="2.3" fill="{CENTRE}"/><circle r="6" stroke="{CENTRE}"/>', inside)
        canvas.arrow(tail, edge, CENTRE, 1.3)
        at, is_infinite = np.where(excess > 1, tail, inside), np.isfinite(self.centre.direction)
        for name, shown in (
            (self.name, ~is_infinite),
            (self.name._replace(superscript="∞"), is_infinite),
        ):
            if np.any(shown):
                canvas.label(name, CENTRE, around(only(shown, at)), Need.IF_FREE)


class _Kennedy(NamedTuple):
    """The three centres of three links lie on one line."""

    first: Centre
    second: Centre
    third: Centre

    def draw(self, canvas: Canvas) -> None:
        offsets = np.array([_seen_from_middle(canvas, centre) for centre in self])
        ordered = np.take_along_axis(offsets, np.argsort(abs(offsets), axis=0), axis=0)
        base, arms = ordered[0], ordered[1:] - ordered[0]
        reach = np.minimum(1, (abs(base) + abs(canvas.view.middle)) / (abs(arms) + 1e-9))
        ends = np.array([*(arms * reach), 0 * base]) + only(abs(base) < 1e4, base)
        ends += canvas.view.middle
        canvas.path(
            "M#L#L#", [ends[0], ends[2], ends[1]], stroke=CENTRE, stroke_width=0.7, opacity=0.55
        )
