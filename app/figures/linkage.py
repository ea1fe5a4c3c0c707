"""A linkage as a textbook draws it: ground, plates, bars, guides, blocks and pins."""

import cmath
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from kinematics.centres import link_origin
from kinematics.mechanism import Mechanism, model_of
from kinematics.model.geometry import Geometry
from kinematics.model.plane import Numbers, cross, dot, phasor
from kinematics.motion import Motion

from ..shell.palette import INK, link_colours
from . import symbols
from .annotations import Mark
from .bodies import Body, bodies
from .canvas import Canvas, around, beside
from .labels import Need
from .scene import Scene
from .text import Text
from .view import Size, View


class Placement(NamedTuple):
    """Where a link's own axes are."""

    origin: Numbers = 0j
    turn: Numbers = 1 + 0j

    def __call__(self, point: Numbers) -> Numbers:
        return self.origin + point * self.turn


def placements(mechanism: Mechanism, motion: Motion) -> dict[str, Placement]:
    return {
        link: Placement(link_origin(mechanism, motion, link), phasor(motion[link].position))
        for link in model_of(mechanism).angles
    }


@dataclass(frozen=True)
class Linkage:
    """What stays the same from frame to frame."""

    geometry: Geometry
    bodies: dict[str, Body]
    typical: Mapping[str, Placement]  # the poses of a whole cycle, which decide where ground goes

    @cached_property
    def colours(self) -> dict[str, str]:
        return link_colours(self.geometry.shapes)

    @cached_property
    def holders(self) -> Counter[str]:
        """How many links each point is on."""
        return Counter(point for shape in self.geometry.shapes.values() for point in shape)

    def corners(self, placed: Mapping[str, Placement]) -> Numbers:
        """All the points that a view must hold."""
        rows = [np.ravel(placed[k](at)) for k, body in self.bodies.items() for at in body.corners]
        return np.concatenate([np.empty(0, complex), *rows])

    def draw(
        self,
        canvas: Canvas,
        placed: Mapping[str, Placement],
        highlight: Collection[str] = (),
        driver: str | None = None,
    ) -> None:
        self._ground(canvas)
        moving = list(self.geometry.shapes)[1:]
        usual = canvas.opacity
        # Plates and slots go underneath, where they hide no bar.
        for link in sorted(moving, key=lambda link: -len(self.bodies[link].corners)):
            canvas.opacity = None if link in highlight else usual
            self._link(canvas, link, placed[link], link in highlight, link == driver)
        for name, line in self.geometry.lines.items():
            canvas.opacity = None if line.block in highlight else usual
            self._block(canvas, name, placed, line.block in highlight, driver in (name, line.block))
        canvas.opacity = usual
        for point, at in self._points(canvas, placed).items():
            canvas.stamp(symbols.pin(self.holders[point] > 1), at, data_point=point)
            canvas.avoid(at, at, 4, weight=2)

    def label(self, canvas: Canvas, placed: Mapping[str, Placement]) -> None:
        for point, at in self._points(canvas, placed).items():
            is_fixed = point in self.geometry.shapes[self.geometry.frame]
            by_bracket = [(at + 13j, 18.0)] * is_fixed
            canvas.label(point, INK, [*around(at, 8), *by_bracket, (at, 26)], Need.FIRST)
        for link, body in list(self.bodies.items())[1:]:
            corners = [canvas.pixels(placed[link](at)) for at in body.outline]
            is_block = any(line.block == link for line in self.geometry.lines.values())
            if len(corners) > 2:
                spots = [(sum(corners) / len(corners), -7.0), *beside(corners[0], corners[1], 7)]
            elif len(corners) == 2:
                spots = [*beside(corners[0], corners[1], 7), (sum(corners) / 2, 15)]
            elif body.guides:
                start, end = placed[link](body.guides[0].start), placed[link](body.guides[0].end)
                spots = beside(canvas.pixels(start), canvas.pixels(end), 12)
            else:
                spots = around(corners[0], 13 if is_block else 8) if corners else []
            if spots:
                canvas.label(Text(link, upright=True), self.colours[link], spots)

    def _points(self, canvas: Canvas, placed: Mapping[str, Placement]) -> dict[str, Numbers]:
        links = reversed(self.geometry.shapes.items())
        places = {point: (link, at) for link, shape in links for point, at in shape.items()}
        return {point: canvas.pixels(placed[link](at)) for point, (link, at) in places.items()}

    def _ground(self, canvas: Canvas) -> None:
        frame, scale = self.geometry.frame, canvas.view.scale
        for guide in self.bodies[frame].guides:
            # The ground is on the far side from the rest of the mechanism, or else below.
            offset = cross(guide.along, canvas.view.centre - guide.start) * scale
            side = offset if abs(offset) > 25 else guide.along.real + 1e-3 * guide.along.imag
            turn = np.conj(guide.along) * (1 if side > 0 else -1)
            middle = canvas.pixels((guide.start + guide.end) / 2)
            half = abs(guide.end - guide.start) * scale / 2 + symbols.BLOCK.real + 4
            canvas.stamp(symbols.way(half), middle, turn, data_link=frame)
            canvas.avoid(middle + turn * (13j - half), middle + turn * (13j + half), 4)
        for point, at in self.geometry.shapes[frame].items():
            if self.holders[point] > 1 or not self.bodies[frame].guides:
                pivot, turn = canvas.pixels(at), -1 if self._hangs_from(point, at) else 1
                canvas.stamp(symbols.PIVOT, pivot, turn, data_link=frame)
                canvas.avoid(pivot + turn * (17j - 7), pivot + turn * (17j + 7), 8)

    def _hangs_from(self, point: str, pivot: complex) -> bool:
        """Whether the links on a pivot stay below it, so that its bracket belongs above."""
        arms = [
            np.ravel(self.typical[link](corner) - pivot)
            for link, shape in list(self.geometry.shapes.items())[1:]
            if point in shape
            for corner in self.bodies[link].corners
            if corner != shape[point]
        ]
        return bool(arms) and np.sin(np.angle(np.concatenate(arms))).mean() < -0.45

    def _link(self, canvas: Canvas, link: str, place: Placement, lit: bool, drives: bool) -> None:
        body = self.bodies[link]
        if not body.corners:
            return
        base, scale = body.corners[0], canvas.view.scale
        drawn = symbols.Solid(body, lambda at: (at - base).conjugate() * scale)
        origin, turn = canvas.pixels(place(base)), np.conj(place.turn)
        markup = drawn.svg(self.colours[link], lit)
        canvas.stamp(markup, origin, turn, data_link=link, data_driver=drives or None)
        for start, end, radius in drawn.strokes:
            canvas.avoid(origin + start * turn, origin + end * turn, radius)

    def _block(
        self, canvas: Canvas, name: str, placed: Mapping[str, Placement], lit: bool, drives: bool
    ) -> None:
        line = self.geometry.lines[name]
        at = canvas.pixels(placed[line.block](self.geometry.shapes[line.block][line.point]))
        turn = np.conj(placed[line.guide].turn * cmath.rect(1, line.angle))
        guide = next(guide for guide in self.bodies[line.guide].guides if guide.slider == name)
        half = symbols.DIE if guide.is_slot and line.guide != self.geometry.frame else symbols.BLOCK
        markup = symbols.block(half, self.colours[line.block], lit)
        canvas.stamp(
            markup, at, turn, data_link=line.block, data_slider=name, data_driver=drives or None
        )
        reach = (half.real - half.imag) * turn
        canvas.avoid(at - reach, at + reach, half.imag)


def sketch_scene(
    geometry: Geometry,
    size: Size,
    view: View | None = None,
    marks: Iterable[Mark] = (),
    highlight: Collection[str] = (),
    driver: str | None = None,
) -> Scene:
    """A linkage that need not work yet, with every shape and line in the world's coordinates."""
    slides = {
        name: dot(phasor(line.angle), geometry.shapes[line.block][line.point] - line.origin)
        for name, line in geometry.lines.items()
    }
    strokes = {name: (min(slide, 0), max(slide, 0)) for name, slide in slides.items()}
    placed = dict.fromkeys(geometry.shapes, Placement())
    linkage = Linkage(geometry, bodies(geometry, strokes), placed)
    corners = linkage.corners(placed)
    canvas = Canvas(view or View.holding(corners if len(corners) else [0], size), frames=1)
    with np.errstate(all="ignore"):
        for mark in marks:
            mark.draw(canvas)
        linkage.draw(canvas, placed, highlight, driver)
        linkage.label(canvas, placed)
        return canvas.scene("The linkage being drawn")
