"""A linkage as a textbook draws it: ground, plates, bars, guides, blocks and pins."""

import cmath
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

import numpy as np

from kinematics.centres import link_origin
from kinematics.mechanism import Mechanism, model_of
from kinematics.model.geometry import Geometry
from kinematics.model.plane import Complex, Numbers, cross, dot, phasor
from kinematics.motion import Motion, Track

from ..shell.palette import INK, colours, link_colours
from . import symbols
from .annotations import Angle, Arrow, Curve, Mark, Stroke
from .bodies import Body, bodies
from .canvas import Canvas, around, beside
from .cylinders import Cylinder, Paint, cylinder
from .labels import Need
from .scene import Scene
from .text import Label, Text
from .view import Size, View

_FAINT = "#b4bac2"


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


class Linkage:
    """Links in their places. `strokes` has the least and the greatest slide of each slider."""

    def __init__(
        self,
        geometry: Geometry,
        driver: str | None,
        strokes: Mapping[str, tuple[float, float]],
        placed: Mapping[str, Placement],
    ) -> None:
        self.geometry, self.driver, self.placed = geometry, driver, placed
        self.typical = placed  # the poses that decide where ground goes
        self.bodies, self.colours = bodies(geometry, strokes), link_colours(geometry.shapes)
        self.holders = Counter(point for shape in geometry.shapes.values() for point in shape)
        self.cylinder = (
            cylinder(geometry, driver, strokes[driver])
            if driver and driver in geometry.lines
            else None
        )
        if driver and self.cylinder:
            barrel = [self.cylinder.foot, self.cylinder.mouth]
            self.bodies[geometry.lines[driver].guide] = Body(barrel, [], [])

    @property
    def extent(self) -> Complex:
        """All the points that a view must hold."""
        rows = [
            np.ravel(placed[link](corner))
            for placed in (self.typical, self.placed)
            for link, body in self.bodies.items()
            for corner in body.corners
        ]
        return np.concatenate([np.empty(0, complex), *rows])

    def draw(self, canvas: Canvas, highlight: Collection[str], labelled: bool) -> None:
        self._ground(canvas)
        moving = list(self.geometry.shapes)[1:]
        usual = canvas.opacity
        # Plates and slots go underneath, where they hide no bar.
        for link in sorted(moving, key=lambda link: -len(self.bodies[link].corners)):
            canvas.opacity = None if link in highlight else usual
            self._link(canvas, link, link in highlight)
        for name, line in self.geometry.lines.items():
            canvas.opacity = None if line.block in highlight else usual
            if self.cylinder and name == self.driver:
                self._cylinder(canvas, name, self.cylinder, highlight)
            else:
                self._block(canvas, name, line.block in highlight)
        canvas.opacity = usual
        for point, at in self._points(canvas).items():
            canvas.stamp(symbols.pin(self.holders[point] > 1), at, data_point=point)
            canvas.avoid(at, at, 4, weight=2)
        if labelled:
            self._label(canvas)

    def _label(self, canvas: Canvas) -> None:
        for point, at in self._points(canvas).items():
            is_fixed = point in self.geometry.shapes[self.geometry.frame]
            by_bracket = [(at + 13j, 18.0)] * is_fixed
            canvas.label(point, INK, [*around(at, 8), *by_bracket, (at, 26)], Need.FIRST)
        for link, body in list(self.bodies.items())[1:]:
            corners = [canvas.pixels(self.placed[link](at)) for at in body.outline]
            is_block = any(line.block == link for line in self.geometry.lines.values())
            if len(corners) > 2:
                spots = [(sum(corners) / len(corners), -7.0), *beside(corners[0], corners[1], 7)]
            elif len(corners) == 2:
                start, end = canvas.within(*corners)
                spots = [*beside(start, end, 7), ((start + end) / 2, 15)]
            elif body.guides:
                guide, place = body.guides[0], self.placed[link]
                spots = beside(
                    canvas.pixels(place(guide.start)), canvas.pixels(place(guide.end)), 12
                )
            else:
                spots = around(corners[0], 13 if is_block else 8) if corners else []
            if spots:
                canvas.label(Text(link, upright=True), self.colours[link], spots)

    def _points(self, canvas: Canvas) -> dict[str, Numbers]:
        links = reversed(self.geometry.shapes.items())
        places = {point: (link, at) for link, shape in links for point, at in shape.items()}
        return {point: canvas.pixels(self.placed[link](at)) for point, (link, at) in places.items()}

    def _ground(self, canvas: Canvas) -> None:
        frame, scale = self.geometry.frame, canvas.view.scale
        for guide in self.bodies[frame].guides:
            # The ground is on the far side from the rest of the mechanism, or else below.
            offset = cross(guide.along, canvas.fitted.centre - guide.start) * canvas.fitted.scale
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

    def _link(self, canvas: Canvas, link: str, lit: bool) -> None:
        body, place, drives = self.bodies[link], self.placed[link], link == self.driver
        if not body.corners or (
            self.cylinder and link == self.geometry.lines[self.driver or ""].guide
        ):
            return
        base, scale = body.corners[0], canvas.view.scale
        drawn = symbols.Solid(body, lambda at: (at - base).conjugate() * scale)
        origin, turn = canvas.pixels(place(base)), np.conj(place.turn)
        markup = drawn.svg(self.colours[link], lit)
        canvas.stamp(markup, origin, turn, data_link=link, data_driver=drives or None)
        for start, end, radius in drawn.strokes:
            canvas.avoid(origin + start * turn, origin + end * turn, radius)

    def _cylinder(
        self, canvas: Canvas, name: str, cylinder: Cylinder, lit: Collection[str]
    ) -> None:
        line = self.geometry.lines[name]
        guide, block = self.placed[line.guide], self.placed[line.block]
        foot, along = canvas.pixels(guide(cylinder.foot)), np.conj(guide.turn * cylinder.along)
        pin = canvas.pixels(block(self.geometry.shapes[line.block][line.point]))
        barrel = Paint(self.colours[line.guide], line.guide in lit, {"data_link": line.guide})
        tags: dict[str, str | bool] = {
            "data_link": line.block,
            "data_slider": name,
            "data_driver": True,
        }
        cylinder.draw_barrel(canvas, foot, along, barrel)
        cylinder.draw_rod(
            canvas, foot, along, pin, Paint(self.colours[line.block], line.block in lit, tags)
        )

    def _block(self, canvas: Canvas, name: str, lit: bool) -> None:
        line, placed = self.geometry.lines[name], self.placed
        drives = self.driver in (name, line.block)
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


class MovingLinkage(Linkage):
    """`cycle` has all the poses that the drawing must allow for, and `now` those to be drawn."""

    driver: str

    def __init__(self, mechanism: Mechanism, geometry: Geometry, cycle: Motion, now: Motion):
        slides = {
            name: np.append(cycle[name].position, now[name].position) for name in geometry.lines
        }
        strokes = {name: (np.nanmin(slide), np.nanmax(slide)) for name, slide in slides.items()}
        super().__init__(geometry, mechanism.driver, strokes, placements(mechanism, now))
        self.typical = self.placed if now is cycle else placements(mechanism, cycle)
        self.cycle, self.now, self.colours = cycle, now, colours(mechanism)
        self.moving = [p for p in self.holders if p not in geometry.shapes[geometry.frame]]

    def track(self, motion: Motion, point: str) -> Track:
        return motion[point]

    @property
    def grip(self) -> Numbers:
        """The point of the driver that travels farthest."""
        if line := self.geometry.lines.get(self.driver):
            return self.now[line.point].position
        place, corners = self.typical[self.driver], self.bodies[self.driver].corners
        farthest = max(corners, key=lambda corner: np.var(place(corner)), default=0j)
        return self.placed[self.driver](farthest)

    def draw_paths(self, canvas: Canvas) -> None:
        """A point on one link alone is there to be traced. Circles and lines are faint."""
        geometry = self.geometry
        straight = {line.point for line in geometry.lines.values() if line.guide == geometry.frame}
        pivots = geometry.shapes[geometry.frame].keys()
        circling = {p for shape in geometry.shapes.values() if pivots & shape.keys() for p in shape}
        for point in (point for point in self.moving if point not in straight):
            width = 1.4 if self.holders[point] == 1 and point not in circling else 0.7
            colour = _FAINT if point in circling else self.colours[point]
            draw_path(canvas, self.cycle[point].position, colour, width)

    def draw_input(self, canvas: Canvas, label: Label | None) -> None:
        """A dimension line beside a slide, or else an arc round the driver's pivot."""
        colour, geometry = self.colours[self.driver], self.geometry
        if line := geometry.lines.get(self.driver):
            guide = self.placed[line.guide]
            start, end = guide(line.origin), self.grip
            aside = -22j * guide.turn * phasor(line.angle) / canvas.view.scale
            for point in (start, end):
                Stroke([point, point + 1.25 * aside], INK, 0.7).draw(canvas)
            Arrow(start + aside, end + aside, colour, label, width=1.3).draw(canvas)
            return
        shape = geometry.shapes[self.driver]
        pivots = [at for point, at in shape.items() if point in geometry.shapes[geometry.frame]]
        vertex = self.placed[self.driver](next(iter([*pivots, *shape.values()]), 0j))
        Angle(vertex, self.now[self.driver].position, colour, label).draw(canvas)


def draw_path(canvas: Canvas, points: Numbers, colour: str = _FAINT, width: float = 0.7) -> None:
    Curve(np.append(points[::2], points[0]), colour, width).draw(canvas)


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
    linkage = Linkage(geometry, driver, strokes, dict.fromkeys(geometry.shapes, Placement()))
    view = view or View.holding(corners if len(corners := linkage.extent) else [0], size)
    canvas = Canvas(view, frames=1)
    with np.errstate(all="ignore"):
        for mark in marks:
            mark.draw(canvas)
        linkage.draw(canvas, highlight, labelled=True)
        return canvas.scene("The linkage being drawn")
