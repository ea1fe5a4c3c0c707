"""A linkage as a textbook draws it: ground, plates, bars, guides, blocks and pins."""

import cmath
from collections.abc import Collection, Iterator
from functools import cached_property

import numpy as np

from kinematics.centres import link_origin
from kinematics.mechanism import Mechanism, model_of
from kinematics.model.geometry import Geometry
from kinematics.model.plane import Complex, Numbers, cross, phasor
from kinematics.motion import Motion, Track

from ..shell.palette import INK, PAPER, blend, colours
from . import symbols
from .annotations import Curve
from .canvas import Canvas, around, beside
from .frames import FRAMES
from .inputs import mark_input
from .labels import POINT_WEIGHT, Need
from .layout import Fitting, Layout, Placement
from .text import Label, Text

_FAINT = "#b4bac2"


def placements(mechanism: Mechanism, motion: Motion) -> dict[str, Placement]:
    return {
        link: Placement(link_origin(mechanism, motion, link), phasor(motion[link].position))
        for link in model_of(mechanism).angles
    }


def fittings_of(layout: Layout) -> Iterator[Fitting]:
    """Each may change the layout's bodies."""
    geometry = layout.geometry
    if any(driver in geometry.lines for driver in layout.drivers):
        from .cylinders import Cylinders

        yield Cylinders(layout)
    if geometry.slots:
        from .slots import Slots

        yield Slots(layout)
    if geometry.gears or geometry.wheels:
        from .gears import Gears

        yield Gears(layout)


class Linkage(Layout):
    """Links in their places, with their cylinders, slots and gears."""

    @cached_property
    def fittings(self) -> list[Fitting]:
        return list(fittings_of(self))

    @cached_property
    def replaced(self) -> set[str]:
        return {name for fitting in self.fittings for name in fitting.replaced}

    @property
    def extent(self) -> Complex:
        """All the points that a view must hold."""
        both = (self.typical, self.placed)
        rows = [at for fitting in self.fittings for pose in both for at in fitting.corners(pose)]
        rows += [
            placed[link](corner)
            for placed in both
            for link, body in self.bodies.items()
            for corner in body.corners
        ]
        return np.concatenate([np.empty(0, complex), *map(np.ravel, rows)])

    def draw(self, canvas: Canvas, highlight: Collection[str], labelled: bool) -> None:
        moving = [link for link in list(self.geometry.shapes)[1:] if link not in self.replaced]
        self._ground(canvas)
        for fitting in self.fittings:
            fitting.draw_under(canvas, highlight)
        # Plates and slots go underneath, where they hide no bar.
        for link in sorted(moving, key=lambda link: -len(self.bodies[link].corners)):
            with canvas.lighting(link in highlight):
                self._link(canvas, link, link in highlight)
        for name, line in self.geometry.lines.items():
            if name not in self.replaced:
                with canvas.lighting(line.block in highlight):
                    self._block(canvas, name, line.block in highlight)
        for fitting in self.fittings:
            fitting.draw_over(canvas, highlight)
        for point, at in self._points(canvas).items():
            if point not in self.replaced:
                is_joint = len(self.geometry.holders[point]) > 1
                canvas.stamp(symbols.pin(is_joint), at, data_point=point)
                canvas.avoid(at, at, 4, weight=POINT_WEIGHT)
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
            if own := [spot for fitting in self.fittings for spot in fitting.spots(canvas, link)]:
                spots = own
            elif len(corners) > 2:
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
        for guide in (g for g in self.bodies[frame].guides if g.slider not in self.replaced):
            # The ground is on the far side from the rest of the mechanism, or else below or left.
            offset = cross(guide.along, canvas.fitted.centre - guide.start) * canvas.fitted.scale
            side = offset if abs(offset) > 25 else guide.along.real - 1e-3 * guide.along.imag
            turn = np.conj(guide.along) * (1 if side > 0 else -1)
            middle = canvas.pixels((guide.start + guide.end) / 2)
            half = abs(guide.end - guide.start) * scale / 2 + symbols.BLOCK.real + 4
            canvas.stamp(symbols.way(half), middle, turn, data_link=frame)
            canvas.avoid(middle + turn * (13j - half), middle + turn * (13j + half), 4)
        has_way = any(line.guide == frame for line in self.geometry.tracks.values())
        for point, at in self.geometry.shapes[frame].items():
            is_pivot = len(self.geometry.holders[point]) > 1 or not has_way
            if is_pivot and point not in self.replaced:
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
        body, place = self.bodies[link], self.placed[link]
        if not body.corners:
            return
        base, scale = body.corners[0], canvas.view.scale
        drawn = symbols.Solid(body, lambda at: (at - base).conjugate() * scale)
        origin, turn = canvas.pixels(place(base)), np.conj(place.turn)
        markup = drawn.svg(self.colours[link], lit)
        canvas.stamp(markup, origin, turn, **self.tags(link))
        for start, end, radius in drawn.strokes:
            canvas.avoid(origin + start * turn, origin + end * turn, radius)

    def _block(self, canvas: Canvas, name: str, lit: bool) -> None:
        line, placed = self.geometry.lines[name], self.placed
        at = canvas.pixels(self.at(line.block, line.point))
        turn = np.conj(placed[line.guide].turn * cmath.rect(1, line.angle))
        guide = next(guide for guide in self.bodies[line.guide].guides if guide.slider == name)
        half = symbols.DIE if guide.is_slot and line.guide != self.geometry.frame else symbols.BLOCK
        markup = symbols.block(half, self.colours[line.block], lit)
        canvas.stamp(markup, at, turn, data_slider=name, **self.tags(line.block))
        reach = (half.real - half.imag) * turn
        canvas.avoid(at - reach, at + reach, half.imag)


class MovingLinkage(Linkage):
    """`cycle` has all the poses that the drawing must allow for, and `now` those to be drawn."""

    def __init__(self, mechanism: Mechanism, geometry: Geometry, cycle: Motion, now: Motion):
        slides = {n: np.append(cycle[n].position, now[n].position) for n in geometry.tracks}
        strokes = {name: (np.nanmin(slide), np.nanmax(slide)) for name, slide in slides.items()}
        placed = placements(mechanism, now)
        typical = placed if now is cycle else placements(mechanism, cycle)
        super().__init__(geometry, mechanism.drivers, strokes, placed, typical)
        self.cycle, self.now, self.colours = cycle, now, colours(mechanism)
        self.driver, self.drives = mechanism.driver, model_of(mechanism).drives
        self.moving = [p for p in geometry.holders if p not in geometry.shapes[geometry.frame]]

    def track(self, motion: Motion, point: str) -> Track:
        return motion[point]

    @property
    def grip(self) -> Numbers:
        """The point of the driver that travels farthest."""
        if line := self.geometry.tracks.get(self.driver):
            return self.now[line.point].position
        place, corners = self.typical[self.driver], self.bodies[self.driver].corners
        farthest = max(corners, key=lambda corner: np.var(place(corner)), default=0j)
        return self.placed[self.driver](farthest)

    def draw_paths(self, canvas: Canvas) -> None:
        """A point on one link alone is there to be traced. Circles and lines are faint."""
        geometry = self.geometry
        straight = {line.point for line in geometry.tracks.values() if line.guide == geometry.frame}
        pivots = geometry.shapes[geometry.frame].keys()
        circling = {p for shape in geometry.shapes.values() if pivots & shape.keys() for p in shape}
        for point in (point for point in self.moving if point not in straight):
            width = 1.4 if len(geometry.holders[point]) == 1 and point not in circling else 0.7
            colour = _FAINT if point in circling else self.colours[point]
            if np.size(self.cycle.input) > 3 * FRAMES:  # so many turns would bury the links
                colour, width = blend(colour, PAPER, 0.45), 0.7
            draw_path(canvas, self.cycle[point].position, colour, width)

    def draw_input(self, canvas: Canvas, label: Label | None, index: int = 0) -> None:
        mark_input(canvas, self, self.now, self.drives[index], label)


def draw_path(canvas: Canvas, points: Numbers, colour: str = _FAINT, width: float = 0.7) -> None:
    """It is closed, unless the motion ends far from where it began."""
    for lap in range(FRAMES, len(points) // 2 + 1, FRAMES):  # each lap more is slow to paint
        if abs(points[lap:] - points[:-lap]).max() < 1e-9 * abs(points).max():
            points = points[:lap]
            break
    comes_round = abs(points[-1] - points[0]) <= 3 * abs(np.diff(points)).max(initial=0)
    Curve(np.append(points[::2], points[0 if comes_round else -1]), colour, width).draw(canvas)
