"""A pin in a straight or curved slot, drawn in place of the link that it is solved as."""

from collections.abc import Collection
from itertools import pairwise

import numpy as np

from kinematics.model.joints import PinInSlot
from kinematics.model.plane import TURN, Complex, Numbers, phasor

from ..shell.palette import GREY, INK
from . import symbols
from .annotations import CHAIN, Dot, Stroke
from .bodies import Body, Guide, hull
from .canvas import Canvas, around
from .layout import Fitting, Layout
from .scene import attributes

_LEAST_ARC = 0.35  # radians of slot to each side of a pin that is shown in one pose
_CHORD = 0.07  # radians


class Slots(Fitting):
    def __init__(self, layout: Layout) -> None:
        super().__init__(layout)
        geometry = layout.geometry
        # An arc's centre is no pin, unless a third link turns on it.
        ends = {*(p for mesh in geometry.gears.values() for p in mesh.centres)}
        self.centres = {
            slot.centre: slot.guide
            for slot in geometry.slots.values()
            if slot.centre and slot.centre not in ends
            if {*geometry.holders[slot.centre]} <= {slot.guide, *geometry.slots}
        }
        sliders = (slot.slider for slot in geometry.slots.values() if slot.slider)
        self.replaced = {*geometry.slots, *sliders, *self.centres}
        for link, slot in geometry.slots.items():
            layout.bodies[link] = Body([geometry.shapes[link][slot.pin]], [], [])
            if slot.centre:
                self._cut_arc(link, slot, slot.centre)
        frame = layout.bodies[geometry.frame]
        self.fixed = [guide for guide in frame.guides if guide.slider in self.replaced]

    def _cut_arc(self, link: str, slot: PinInSlot, centre: str) -> None:
        """As far as the pin runs, and in chords, with an arm to the rest of its link."""
        layout, shapes = self.layout, self.layout.geometry.shapes
        middle, pin = shapes[slot.guide][centre], shapes[link][slot.pin]
        both = (layout.typical, layout.placed)
        spokes = np.hstack([placed[slot.guide].own(placed[link](pin)) - middle for placed in both])
        arc: list[complex] = (middle + _arc_through(spokes[np.isfinite(spokes)])).tolist()
        points = [at for point, at in shapes[slot.guide].items() if point not in self.centres]
        body = layout.bodies[slot.guide]
        arms = [(point, at) for point in points for at in arc[:: len(arc) // 2 or 1]]
        layout.bodies[slot.guide] = Body(
            [points[index] for index in hull(points)],
            body.arms + sorted(arms, key=lambda arm: abs(arm[1] - arm[0]))[:1],
            body.guides + [Guide(link, *chord, along=0j, is_slot=True) for chord in pairwise(arc)],
        )

    def spots(self, canvas: Canvas, link: str) -> list[tuple[Numbers, float]]:
        slot = self.layout.geometry.slots.get(link)
        return around(canvas.pixels(self.layout.at(link, slot.pin)), 13) if slot else []

    def draw_under(self, canvas: Canvas, lit: Collection[str]) -> None:
        layout, scale = self.layout, canvas.view.scale
        if self.fixed:
            base = self.fixed[0].start
            drawn = symbols.Solid(Body([], [], self.fixed), lambda at: np.conj(at - base) * scale)
            markup = _hatching(drawn.slots) + drawn.svg(GREY, lit=False)
            canvas.stamp(markup, at := canvas.pixels(base), data_link=layout.geometry.frame)
            for start, end, radius in drawn.strokes:
                canvas.avoid(at + start, at + end, radius + 4)
        for link, slot in layout.geometry.slots.items():
            if slot.centre:
                ends = [layout.at(link, slot.centre), layout.at(link, slot.pin)]
                with canvas.lighting(link in lit):
                    Stroke(ends, layout.colours[link], 0.9, CHAIN).draw(canvas)
        for centre, guide in self.centres.items():
            Dot(layout.at(guide, centre), layout.colours[guide], shape="cross").draw(canvas)

    def draw_over(self, canvas: Canvas, lit: Collection[str]) -> None:
        layout, roller = self.layout, f"circle{attributes(r=symbols.DIE.imag + 0.3)}"
        for link, slot in layout.geometry.slots.items():
            at = canvas.pixels(layout.at(link, slot.pin))
            with canvas.lighting(link in lit):
                markup = symbols.painted([roller], layout.colours[link], 0.45, link in lit)
                canvas.stamp(markup, at, data_slot=slot.guide, **layout.tags(link))


def _arc_through(spokes: Complex) -> Complex:
    """Points along the shortest arc that holds all these radii."""
    angles = np.sort(np.angle(spokes))
    gaps = np.diff(angles, append=angles[0] + TURN)
    sweep = TURN - gaps.max()
    middle = angles[gaps.argmax()] - sweep / 2
    half = min(max(sweep / 2 + _CHORD / 2, _LEAST_ARC * (sweep < 1e-6)), TURN / 2)
    arc = middle + np.linspace(-half, half, 2 * int(np.ceil(half / _CHORD)) + 1)
    return np.asarray(abs(spokes[0]) * phasor(arc))


def _hatching(segments: list[symbols.Segment]) -> str:
    """Along both sides of a slot in the frame."""
    ticks = []
    for start, end in segments:
        length = abs(end - start)
        for share in np.linspace(0, 1, min(round(length / 6), 2000) or 1, endpoint=False):
            along, at = (end - start) / (length or 1), start + share * (end - start)
            ticks.append((at + along * (7 - 16j), at - along * (7 - 16j)))
    return symbols.lines(ticks, INK, 0.8)
