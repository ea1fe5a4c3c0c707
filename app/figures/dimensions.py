"""Dimension lines and arcs, as in a textbook's figure."""

import math
import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from kinematics.mechanism import Mechanism, model_of
from kinematics.model.plane import Numbers, cross, dot, phasor
from kinematics.motion import Motion
from kinematics.polygons.gauges import Placed, gauges_of, placed, uses_of
from kinematics.reading.symbols import named
from kinematics.reading.values import Kind, names_in

from ..shell.display import brief, with_unit
from ..shell.palette import PAPER
from .annotations import Angle
from .canvas import Canvas
from .labels import LABEL_WEIGHT, Need, Obstacle
from .scene import attributes, table
from .text import Text, text_of
from .view import View

PICKED, MUTED = "#b3261e", "#4a5463"
_OFFSETS = np.array([19.0, 28, 39, 51, 65])  # px from what is measured
_RADII = (22.0, 31, 40, 52)  # px
_NOTHING = Obstacle(np.nan, 0, 0, 0)
_SHORT = 24  # px, below which the arrows stand outside
_CLEAR = 11  # px that a line likes to keep from everything else
_FEW = 6  # dimensions, whose values still fit beside their lines
_MOST_NAMES = 2  # a formula with more is too long for its line, and its value stands for it
_ROOM = 85  # px that most of those lines must then be long


@dataclass(frozen=True)
class DimensionLines:
    """All of a mechanism's dimensions, or the one that is named."""

    mechanism: Mechanism
    motion: Motion
    name: str = ""
    values: bool = True  # whether labels give them, where there is room

    @cached_property
    def gauges(self) -> list[Placed]:
        """Arcs first, which have the least choice of place. Short lines belong inside long ones."""
        found = gauges_of(self.mechanism)
        found = uses_of(self.mechanism, self.name, found) if self.name else found
        drawn = (e for e in placed(self.mechanism, self.motion, found) if e.value or self.name)
        return sorted(drawn, key=lambda each: (each.gauge.kind == "length", abs(each.value)))

    def fit_values(self, view: View) -> bool:
        lengths = sorted(abs(each.value) for each in self.gauges if each.gauge.kind == "length")
        is_roomy = not lengths or lengths[len(lengths) // 2] * view.scale > _ROOM
        return len(self.gauges) <= _FEW and bool(is_roomy)

    def draw(self, canvas: Canvas) -> None:
        has_values = self.values and self.fit_values(canvas.view) and not self.name
        colour, width = (PICKED, 1.6) if self.name else (MUTED, 0.9)
        inset = []
        for each in self.gauges:
            if each.gauge.kind == "angle":
                _arc(canvas, each, self._label(each, has_values), colour)
            else:
                label = self._label(each, has_values or bool(self.name))
                inset += _label_line(canvas, label, colour, *_line(canvas, each, colour, width))
        for markup, at, turn in inset:
            canvas.stamp(markup, at, turn)

    def _label(self, each: Placed, with_value: bool) -> Text:
        formula, model = each.gauge.size.formula, model_of(self.mechanism)
        value = amount(self.mechanism, each.value, each.gauge.kind)
        names = set(map(model.spelled, model.scope.dimensions)).intersection(names_in(formula))
        if not names or (len(names) > _MOST_NAMES and not self.name):
            return Text("", after=value)
        symbol = text_of(formula) if formula.isidentifier() else Text(written(formula))
        return symbol._replace(after=f"= {value}" * with_value)


def amount(mechanism: Mechanism, value: float, kind: Kind) -> str:
    """With no more digits than a file is likely to give."""
    number, unit = (math.degrees(value), "°") if kind == "angle" else (value, mechanism.unit)
    return with_unit(brief(number), unit)


def written(formula: str) -> str:
    """
    >>> written("2*b3*cos(beta)")
    '2 b₃ cos(β)'
    """
    return re.sub(r"[^\W\d]\w*", lambda name: named(name[0]).text, formula).replace("*", " ")


def _line(canvas: Canvas, each: Placed, colour: str, width: float) -> tuple[Numbers, ...]:
    """Draws it where it is least in the way, and gives its ends and its outward side."""
    start, end = canvas.pixels(each.start), canvas.pixels(each.end)
    size = each.gauge.size.sign * each.value * canvas.view.scale
    along = np.conj(each.direction) * np.where(size < 0, -1, 1)
    # The line may run beyond either end, on either side. Between them it would cross the link.
    step = float(np.nanmean(cross(along, end - start)))
    levels = np.concatenate([max(step, 0) + _OFFSETS, min(step, 0) - _OFFSETS])
    tails = table([start], canvas.frames) + 1j * along * levels[:, None]
    costs = _crowding(canvas, tails, tails + along * abs(size)) + 0.06 * np.tile(_OFFSETS, 2)
    best = int(costs.argmin())
    outward = 1j * along * (1 if best < len(_OFFSETS) else -1)
    tail = start + 1j * along * levels[best]
    head = tail + along * abs(size)
    for point, foot in ((start, tail), (end, head)):
        ends = [point + 6 * outward, foot + 4 * outward]
        canvas.path("M#L#", ends, stroke=colour, stroke_width=0.6 * width)
        canvas.avoid(ends[0], ends[1], 0.3, weight=0.3)
    is_short = abs(size) < _SHORT
    spare = 15 * along * is_short
    canvas.path(
        "M#L#",
        [tail - spare, head + spare],
        stroke=colour,
        stroke_width=width,
        data_dimension=each.gauge.size.formula,
    )
    barb = (7 + width) * along * np.where(is_short, -1, 1)
    for tip, back in ((tail, barb), (head, -barb)):
        corners = [tip, tip + back * (1 + 0.3j), tip + back * (1 - 0.3j)]
        canvas.path("M#L#L#Z", corners, fill=colour)
    canvas.avoid(tail - spare, head + spare, 0.5)
    return tail, head, outward


def _label_line(
    canvas: Canvas, label: Text, colour: str, tail: Numbers, head: Numbers, outward: Numbers
) -> list[tuple[str, Numbers, Numbers]]:
    """A label that fits goes into a gap in its line, once all lines are drawn. Others go beside."""
    half, length = label.extent / 2 + 1.5 + 1j, float(np.nanmax(abs(head - tail)))
    is_long = half.real > 14
    spare = (length - 22) / 2 - (half.real if is_long else 10)
    along = (head - tail) / (length or 1)
    if spare < 0:
        spots = [(tail + share * (head - tail) + 2 * outward, 1.0) for share in (0.5, 0.1, 0.9)]
        canvas.label(label, colour, [*spots, (spots[0][0] + 14 * outward, 1.0)], Need.ALWAYS)
        return []
    # As on a drawing, a long label lies along its line and is read from below or from the right.
    turn = along * np.where(along.real - 0.05 * along.imag < 0, -1, 1) if is_long else 1 + 0j
    shifts = min(spare, length / 6) * np.array([[0], [-1], [1]])
    places = table([(tail + head) / 2], canvas.frames) + shifts * along
    costs = _crowding(canvas, places - half.real * turn, places + half.real * turn)
    at = places[int((costs + 0.5 * (shifts[:, 0] != 0)).argmin())]
    reach = (half.real - 6) * turn
    canvas.avoid(at - reach, at + reach, 7, weight=LABEL_WEIGHT)
    gap = attributes(x=-half.real, y=-half.imag, width=2 * half.real, height=2 * half.imag, rx=5)
    return [(f'<rect{gap} fill="{PAPER}"/>{label.svg(colour)}', at, turn)]


def _arc(canvas: Canvas, each: Placed, label: Text, colour: str) -> None:
    vertex, sweep = canvas.pixels(each.start), each.gauge.size.sign * each.value
    radii = np.array(_RADII)[:, None]
    arms = [radii * np.conj(each.direction * phasor(share * sweep)) for share in (0.3, 0.7)]
    chords = (table([vertex], canvas.frames) + arm for arm in arms)
    radius = _RADII[int((_crowding(canvas, *chords) + 0.25 * radii[:, 0]).argmin())]
    Angle(each.start, sweep, colour, None, np.angle(each.direction), radius).draw(canvas)
    # The label keeps to its arc, even over a link. Farther off it would seem to be another's.
    rays = (np.conj(each.direction * phasor(share * sweep)) for share in (0.5, 0.25, 0.75))
    canvas.label(label, colour, [(vertex + (radius + 2) * ray, 1.0) for ray in rays], Need.FIRST)


def _crowding(canvas: Canvas, tails: Numbers, heads: Numbers) -> Any:
    """For each of some lines × frames, how much it is in the way of what is drawn already."""
    keys = slice(None, None, max(canvas.frames // 8, 1))
    shares = np.linspace(0, 1, 7)[:, None, None]
    points = tails[:, keys] + shares * (heads - tails)[:, keys]
    middle = canvas.view.middle
    outside = np.fmax(abs(points.real - middle.real) - middle.real + 18, 0)
    outside += np.fmax(abs(points.imag - middle.imag) - middle.imag + 18, 0)
    starts, ends, radii, weights = zip(*canvas.obstacles or [_NOTHING], strict=True)
    start, end = (table(row, canvas.frames)[:, None, None, keys] for row in (starts, ends))
    span = end - start
    share = np.clip(dot(span, points - start) / (abs(span) ** 2 + 1e-6), 0, 1)
    reach = np.array(radii)[:, None, None, None] + _CLEAR
    depths = np.fmax(reach - abs(points - start - share * span), 0)
    covering = np.tensordot(np.minimum(weights, 3), depths, 1)
    return (2 * covering + 3 * outside).mean(axis=(0, 2))
