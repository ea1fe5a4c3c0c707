"""Typed loops have no links, so they are drawn as their vectors."""

import re
from collections.abc import Collection

import numpy as np

from kinematics.mechanism import Mechanism, model_of
from kinematics.model.loops import Term
from kinematics.model.plane import Complex, Numbers
from kinematics.motion import Motion
from kinematics.polygons.skeleton import skeleton
from kinematics.reading.expansion import Product
from kinematics.reading.symbols import named

from ..shell.palette import GREY, INK, colours
from . import symbols
from .annotations import Angle
from .canvas import Canvas, around, beside
from .labels import Need
from .linkage import draw_path
from .scene import Reading
from .text import Label, Text, text_of


class VectorLoops:
    """With the same methods as a `MovingLinkage`."""

    def __init__(self, mechanism: Mechanism, cycle: Motion, now: Motion) -> None:
        self.cycle, self.now, self.skeleton = cycle, now, skeleton(mechanism)
        self.drives, self.colours = model_of(mechanism).drives, colours(mechanism)
        self.unit, self.track = mechanism.unit, self.skeleton.track
        self.places = {joint: self.track(now, joint).position for joint in self.skeleton.joints}
        self.moving = [joint for joint in self.places if (joint, "") not in self.skeleton.carried]
        self.vectors = {term: _length(product) for term, product in self.skeleton.written.items()}
        self.exponents = model_of(mechanism).equations.substitutes
        # The first vector that each input moves. One that only enters a relation may have none.
        self.driven = {
            drive.driver: term
            for term in reversed(self.vectors)
            for drive in self.drives
            if drive.driver == term.slide or abs(self._multiple(term, drive.driver)) == 1
        }
        self.is_plain = not model_of(mechanism).plan.sweep

    def _multiple(self, term: Term, angle: str) -> float:
        """Of an angle, if a vector's exponent has no other. It is −1 for a clockwise one."""
        multiples = self.exponents.get(term.angle or "", {term.angle or "": 1.0})
        return multiples.get(angle, 0.0) * (len(multiples) == 1)

    @property
    def extent(self) -> Complex:
        places = [self.track(self.cycle, joint).position for joint in self.places]
        return np.append(places, list(self.places.values()))

    @property
    def grip(self) -> Numbers:
        term = self.driven.get(self.drives[0].driver) or next(iter(self.vectors), None)
        return self.places[term.end if term.end in self.moving else term.start] if term else 0j

    def draw_paths(self, canvas: Canvas) -> None:
        for joint in self.moving:
            draw_path(canvas, self.track(self.cycle, joint).position)

    def draw_input(self, canvas: Canvas, label: Label | None, index: int = 0) -> None:
        drive = self.drives[index]
        term = self.driven.get(drive.driver)
        if term and term.slide != drive.driver:  # a slide is shown by its vector
            vertex, angle = self.places[term.start], self.now[drive.variable].position
            zero = self.now[drive.relative_to].position if drive.relative_to else 0.0
            sense = self._multiple(term, drive.driver)
            Angle(vertex, sense * angle, self.colours[drive.driver], label, sense * zero).draw(
                canvas
            )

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
            moving = (n for n in self.driven if n == term.slide or self._multiple(term, n))
            if driver := next(moving, None):
                tags = {"data_driver": 1, "data_input": None if self.is_plain else driver}
                canvas.path("M#L#", [tail, head], stroke_width=24, **tags)
            spots = beside(*canvas.within(tail, head))
            # Faded vectors lie under those of the working, which have the same names.
            canvas.label(label if labelled and not usual else None, colour, spots)
        canvas.opacity = usual
        canvas.offer(map(self._reading, self.vectors))
        for joint, place in self.places.items():
            at = canvas.pixels(place)
            canvas.stamp(symbols.pin(is_joint=joint not in self.moving), at, data_point=joint)
            canvas.label(joint if labelled else None, INK, around(at), Need.FIRST)

    def _reading(self, term: Term) -> Reading:
        start, end = text_of(term.start), text_of(term.end)
        name, length = Text(start.plain + end.plain), text_of(self.vectors[term]).html
        way, link = f"from {start.html} to {end.html}", term.slide or term.angle or ""
        ends = self.places[term.start], self.places[term.end]
        return Reading(name, "position", f"|{length}|", way, self.unit, link, *ends)


def _length(product: Product) -> Label:
    names = [*(factor.formula for factor in product.factors), *filter(None, [product.variable])]
    if abs(product.number) != 1 or not names:
        names.insert(0, f"{abs(product.number):.5g}")
    if len(names) == 1 and names[0].isidentifier():
        return names[0]
    return Text(re.sub(r"\w+", lambda name: named(name[0]).text, " ".join(names)))
