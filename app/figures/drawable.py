"""The two kinds of mechanism as things to draw: a linkage, and the vectors of typed loops."""

import re
from collections.abc import Collection
from typing import NamedTuple, TypeAlias

import numpy as np

from kinematics.mechanism import Mechanism, model_of
from kinematics.model.geometry import Geometry
from kinematics.model.plane import Complex, Numbers, phasor
from kinematics.motion import Motion, Track
from kinematics.polygons.skeleton import skeleton
from kinematics.reading.expansion import Product
from kinematics.reading.symbols import named

from ..shell.palette import GREY, INK, colours
from . import symbols
from .annotations import Angle, Arrow, Curve, Mark, Stroke
from .bodies import bodies
from .canvas import Canvas, around, beside
from .labels import Need
from .linkage import Linkage, placements
from .text import Label, Text

_FAINT = "#b4bac2"


class LinkageSubject:
    def __init__(self, mechanism: Mechanism, geometry: Geometry, cycle: Motion, now: Motion):
        self.geometry, self.cycle, self.now = geometry, cycle, now
        self.driver, self.colours = mechanism.driver, colours(mechanism)
        self.placed = placements(mechanism, now)
        slides = {
            name: np.append(cycle[name].position, now[name].position) for name in geometry.lines
        }
        strokes = {name: (np.nanmin(slide), np.nanmax(slide)) for name, slide in slides.items()}
        typical = self.placed if now is cycle else placements(mechanism, cycle)
        self.linkage = Linkage(geometry, bodies(geometry, strokes), typical)
        fixed = geometry.shapes[geometry.frame]
        self.moving = [point for point in self.linkage.holders if point not in fixed]

    def track(self, motion: Motion, point: str) -> Track:
        return motion[point]

    @property
    def extent(self) -> Complex:
        corners = self.linkage.corners
        return np.append(corners(self.linkage.typical), corners(self.placed))

    @property
    def grip(self) -> Numbers:
        """The point of the driver that travels farthest."""
        if line := self.geometry.lines.get(self.driver):
            return self.now[line.point].position
        place, corners = self.linkage.typical[self.driver], self.linkage.bodies[self.driver].corners
        farthest = max(corners, key=lambda corner: np.var(place(corner)), default=0j)
        return self.placed[self.driver](farthest)

    def paths(self) -> list[Mark]:
        """A point on one link alone is there to be traced. Circles and lines are faint."""
        geometry, paths = self.geometry, []
        straight = {line.point for line in geometry.lines.values() if line.guide == geometry.frame}
        pivots = geometry.shapes[geometry.frame].keys()
        circling = {p for shape in geometry.shapes.values() if pivots & shape.keys() for p in shape}
        for point in (point for point in self.moving if point not in straight):
            width = 1.4 if self.linkage.holders[point] == 1 and point not in circling else 0.7
            colour = _FAINT if point in circling else self.colours[point]
            paths.append(_path(self.cycle[point].position, colour, width))
        return paths

    def input(self, label: Label | None) -> list[Mark]:
        colour, geometry = self.colours[self.driver], self.geometry
        if line := geometry.lines.get(self.driver):
            guide = self.placed[line.guide]
            along = guide.turn * phasor(line.angle)
            return [_Slide(guide(line.origin), self.grip, along, colour, label)]
        shape = geometry.shapes[self.driver]
        pivots = [at for point, at in shape.items() if point in geometry.shapes[geometry.frame]]
        vertex = self.placed[self.driver](next(iter([*pivots, *shape.values()]), 0j))
        return [Angle(vertex, self.now[self.driver].position, colour, label)]

    def draw(self, canvas: Canvas, highlight: Collection[str], labelled: bool) -> None:
        self.linkage.draw(canvas, self.placed, highlight, self.driver)
        if labelled:
            self.linkage.label(canvas, self.placed)


class LoopsSubject:
    def __init__(self, mechanism: Mechanism, cycle: Motion, now: Motion) -> None:
        self.cycle, self.now, self.skeleton = cycle, now, skeleton(mechanism)
        self.driver, self.colours = mechanism.driver, colours(mechanism)
        self.track = self.skeleton.track
        self.places = {joint: self.track(now, joint).position for joint in self.skeleton.joints}
        self.moving = [joint for joint in self.places if (joint, "") not in self.skeleton.carried]
        self.vectors = {term: _length(product) for term, product in self.skeleton.written.items()}
        self.driven = next(term for term in self.vectors if self.driver in term.variables)

    @property
    def extent(self) -> Complex:
        places = [self.track(self.cycle, joint).position for joint in self.places]
        return np.append(places, list(self.places.values()))

    @property
    def grip(self) -> Numbers:
        return self.places[self.driven.end if self.driven.end in self.moving else self.driven.start]

    def paths(self) -> list[Mark]:
        return [_path(self.track(self.cycle, joint).position) for joint in self.moving]

    def input(self, label: Label | None) -> list[Mark]:
        if self.driven.slide == self.driver:
            return []  # its vector shows it
        vertex, angle = self.places[self.driven.start], self.now[self.driver].position
        return [Angle(vertex, angle, self.colours[self.driver], label)]

    def draw(self, canvas: Canvas, highlight: Collection[str], labelled: bool) -> None:
        usual = canvas.opacity
        for term, label in sorted(self.vectors.items(), key=lambda pair: bool(pair[0].slide)):
            tail, head = (canvas.pixels(self.places[end]) for end in (term.start, term.end))
            colour = self.colours.get(term.slide or term.angle or "", GREY)
            is_lit = any(name in highlight for name in term.variables)
            canvas.opacity = None if is_lit else usual
            if is_lit:
                canvas.path("M#L#", [tail, head], stroke=symbols.GLOW, stroke_width=11)
            canvas.arrow(tail, head, colour, 2.8 if term.variables else 1.8)
            if self.driver in term.variables:
                canvas.path("M#L#", [tail, head], stroke_width=24, data_driver=1)
            # Faded vectors lie under those of the working, which have the same names.
            canvas.label(label if labelled and not usual else None, colour, beside(tail, head))
        canvas.opacity = usual
        for joint, place in self.places.items():
            at = canvas.pixels(place)
            canvas.stamp(symbols.pin(is_joint=joint not in self.moving), at, data_point=joint)
            canvas.label(joint if labelled else None, INK, around(at), Need.FIRST)


Subject: TypeAlias = LinkageSubject | LoopsSubject


def subject_of(mechanism: Mechanism, cycle: Motion, now: Motion) -> Subject:
    """`cycle` has all the poses that the drawing must allow for, and `now` those to be drawn."""
    if geometry := model_of(mechanism).geometry:
        return LinkageSubject(mechanism, geometry, cycle, now)
    return LoopsSubject(mechanism, cycle, now)


def _path(points: Numbers, colour: str = _FAINT, width: float = 0.7) -> Mark:
    return Curve(np.append(points[::2], points[0]), colour, width)


def _length(product: Product) -> Label:
    names = [*(factor.formula for factor in product.factors), *filter(None, [product.variable])]
    if abs(product.number) != 1 or not names:
        names.insert(0, f"{abs(product.number):.5g}")
    if len(names) == 1 and names[0].isidentifier():
        return names[0]
    return Text(re.sub(r"\w+", lambda name: named(name[0]).text, " ".join(names)))


class _Slide(NamedTuple):
    """A dimension line beside a slide."""

    start: Numbers
    end: Numbers
    along: Numbers
    colour: str
    label: Label | None

    def draw(self, canvas: Canvas) -> None:
        aside = -22j * self.along / canvas.view.scale
        for end in (self.start, self.end):
            Stroke([end, end + 1.25 * aside], INK, 0.7).draw(canvas)
        Arrow(self.start + aside, self.end + aside, self.colour, self.label, width=1.3).draw(canvas)
