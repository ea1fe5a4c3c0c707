"""Gears, belts, wheels and racks, as a textbook draws them."""

import math
from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np

from kinematics.model.joints import Mesh, Roll
from kinematics.model.plane import TURN, Complex, Numbers, phasor

from ..shell.palette import GREY, INK, PAPER, blend
from . import symbols
from .annotations import CHAIN
from .canvas import Canvas, polyline
from .layout import Fitting, Layout, Placement
from .scene import attributes, filled
from .teeth import ADDENDUM, Disc, Train, discs_of, rack_outline, wheel_of

_RIM = 2.6  # modules, from the pitch line to the back of a ring or a rack
_FINEST = 0.75  # px: the least module at which teeth are drawn
_MOST_TEETH = 600


class Track(NamedTuple):
    """What a wheel rolls on. In its `axes`, which are given in its link's, the wheel is above x."""

    roll: Roll
    axes: Placement
    start: float
    end: float
    depth: float

    def holds(self, point: complex) -> bool:
        """Whether a point of its link lies between its face and its back."""
        return bool(-1.01 * self.depth < self.axes.own(point).imag < 0.01 * self.depth)


class Gears(Fitting):
    def __init__(self, layout: Layout) -> None:
        super().__init__(layout)
        geometry = layout.geometry
        self.train = Train(geometry)
        discs = [disc for mesh in geometry.gears.values() for disc in discs_of(mesh)]
        discs += map(wheel_of, geometry.wheels.values())
        self.discs = sorted(dict.fromkeys(discs), key=lambda disc: -disc.radius)
        self.tracks = [self._track(name, roll) for name, roll in geometry.wheels.items()]
        # A rack that slides along itself, by a point within it, needs no block.
        self.replaced = {
            name
            for name, line in geometry.lines.items()
            for track in self.tracks
            if track.roll.path.guide == line.block
            if line.guide == geometry.frame and abs(track.axes.turn.imag) < 1e-9
            if track.holds(geometry.shapes[line.block][line.point])
        }
        self.turns = self.train.turns(
            {link: place.turn for link, place in layout.placed.items()}, self._centre
        )

    def _track(self, name: str, roll: Roll) -> Track:
        layout, link, side = self.layout, roll.path.guide, math.copysign(1, roll.radius)
        axes, radius = Placement(roll.origin, side * phasor(roll.path.angle)), abs(roll.radius)
        depth = _RIM * self.train.module(wheel_of(roll)) or radius / 5
        slides = [side * slide for slide in layout.strokes[name]]
        start, end = min(slides) - 0.9 * radius, max(slides) + 0.9 * radius
        track, points = Track(roll, axes, start, end, depth), layout.geometry.shapes[link].values()
        # It reaches the nearest point of its link. The ground does so only if that is on it.
        nearest = min(points, key=lambda point: abs(axes.own(point).imag), default=None)
        if nearest is None or (link == layout.geometry.frame and not track.holds(nearest)):
            return track
        foot = axes.own(nearest).real
        if not track.holds(nearest):
            layout.bodies[link].arms.append((nearest, axes(foot - 0.7j * depth)))
        return track._replace(start=min(start, foot - depth), end=max(end, foot + depth))

    def _centre(self, disc: Disc) -> Numbers:
        return self.layout.at(disc.link, disc.centre)

    def _reach(self, disc: Disc) -> float:
        return disc.radius + self.train.module(disc) * (_RIM if disc.is_ring else ADDENDUM)

    def corners(self, placed: Mapping[str, Placement]) -> list[Numbers]:
        shapes = self.layout.geometry.shapes
        return [
            placed[disc.link](shapes[disc.link][disc.centre]) + side * self._reach(disc)
            for disc in self.discs
            for side in (1, 1j, -1, -1j)
        ] + [
            placed[track.roll.path.guide](track.axes(end - 1j * track.depth))
            for track in self.tracks
            for end in (track.start, track.end)
        ]

    def spots(self, canvas: Canvas, link: str) -> list[tuple[Numbers, float]]:
        """Within the largest gear of a link that is nothing else."""
        disc = next((disc for disc in self.discs if disc.link == link), None)
        if disc is None or len(self.layout.bodies[link].outline) > 1:
            return []
        ring = self._reach(disc) * canvas.view.scale + 10
        radius = ring if disc.is_ring else 0.6 * disc.radius * canvas.view.scale
        centre = canvas.pixels(self._centre(disc))
        return [(centre + radius * side, -6.0) for side in phasor(-np.radians([120, 60, 200, 340]))]

    def draw_under(self, canvas: Canvas, lit: Collection[str]) -> None:
        for track in self.tracks:
            with canvas.lighting(track.roll.path.guide in lit):
                self._draw_track(canvas, track, track.roll.path.guide in lit)
        for disc in self.discs:
            with canvas.lighting(disc.link in lit):
                self._draw_disc(canvas, disc, disc.link in lit)
        for mesh in self.layout.geometry.gears.values():
            if mesh.is_belt:
                self._draw_belt(canvas, mesh)

    def _shows_teeth(self, canvas: Canvas, disc: Disc) -> bool:
        is_coarse = self.train.module(disc) * canvas.view.scale >= _FINEST
        return bool(is_coarse) and self.train.counts[disc] <= _MOST_TEETH

    def _draw_disc(self, canvas: Canvas, disc: Disc, lit: bool) -> None:
        layout, scale = self.layout, canvas.view.scale
        colour, is_fixed = layout.colours[disc.link], disc.link == layout.geometry.frame
        radius, reach = disc.radius * scale, self._reach(disc) * scale
        has_teeth = self._shows_teeth(canvas, disc)
        outline = _polygon(self.train.outline(disc) * scale) if has_teeth else _circle(radius)
        markup = _shaded(outline + _circle(max(reach, radius + 5)) * disc.is_ring, colour, lit)
        if has_teeth:
            markup += _drawn(_circle(radius), colour, 0.7, stroke_dasharray=CHAIN)
        elif disc not in self.train.counts:
            markup += _drawn(_circle(max(radius - 5, 0.8 * radius)), colour, 0.7)
        body = radius - _RIM * self.train.module(disc) * scale * 0.7 - 5
        if is_fixed:
            markup += _hatched(max(reach, radius + 5) if disc.is_ring else max(body - 4, 0))
        at, tags = canvas.pixels(self._centre(disc)), layout.tags(disc.link)
        turn = np.conj(layout.placed[disc.link].turn)
        lobe = np.conj(self.turns[disc]) if has_teeth else turn
        canvas.stamp(markup, at, lobe, data_gear=disc.centre, **tags)
        if not is_fixed and len(layout.bodies[disc.link].outline) < 2:  # a mark to see it turn by
            ends = (radius + 0.55 * (reach - radius), reach) if disc.is_ring else (0, max(body, 0))
            canvas.stamp(symbols.lines([ends], colour, 2.2), at, turn, **tags)
            canvas.avoid(at + ends[0] * turn, at + ends[1] * turn, 1, weight=0.5)

    def _draw_belt(self, canvas: Canvas, mesh: Mesh) -> None:
        one, other = map(self._centre, discs_of(mesh))
        distance = float(np.ravel(abs(other - one))[0])
        if distance <= abs(mesh.radii[0] - math.copysign(mesh.radii[1], mesh.ratio)):
            return  # on the drawing sheet, one pulley may be dragged into the other
        (near, far), _ = mesh.runs(0j, complex(distance))
        wrap = TURN - 2 * np.angle(near)
        first = near * phasor(np.linspace(0, wrap, 40))
        sweep = wrap - TURN if mesh.ratio > 0 else wrap
        second = distance + (far - distance) * phasor(np.linspace(sweep, 0, 40))
        outline = _polygon(np.append(first, second) * canvas.view.scale)
        along = np.conj(other - one) / distance
        canvas.stamp(_drawn(outline, blend(INK, PAPER, 0.15), 3), canvas.pixels(one), along)
        for ends in mesh.runs(one, other):
            canvas.avoid(canvas.pixels(ends[0]), canvas.pixels(ends[1]), 2)

    def _draw_track(self, canvas: Canvas, track: Track, lit: bool) -> None:
        layout, scale, disc = self.layout, canvas.view.scale, wheel_of(track.roll)
        link = track.roll.path.guide
        place, is_fixed = layout.placed[link], link == layout.geometry.frame
        top: Complex = np.array([track.start, track.end], complex)
        module = self.train.module(disc)
        if self._shows_teeth(canvas, disc) and track.end - track.start < 5 * _MOST_TEETH * module:
            down = -1j * place.turn * track.axes.turn
            contact = track.axes.own(place.own(self._centre(disc))).real
            gap = contact - self.train.phase(disc, self.turns[disc], down) * module / 2
            pressure = self.train.pressure_angles[disc]
            top = rack_outline(track.start, track.end, np.ravel(gap)[0], module, pressure)
        depth = 0 if is_fixed and not module else track.depth
        start, end = top[0].real, top[-1].real
        middle = (start + end) / 2
        corners = np.append(top, [end - 1j * depth, start - 1j * depth]) - middle
        markup = _shaded(_polygon(corners.conj() * scale), layout.colours[link], lit) * bool(depth)
        half = (end - start) / 2 * scale
        markup += symbols.ground(min(max(half, 3), 5000), depth * scale) if is_fixed else ""
        at, turn = canvas.pixels(place(track.axes(middle))), np.conj(place.turn * track.axes.turn)
        canvas.stamp(markup, at, turn, data_track=disc.link, **layout.tags(link))
        canvas.avoid(at + turn * (4j - half), at + turn * (4j + half), 4)
        if any(layout.geometry.lines[name].block == link for name in self.replaced):
            usual = np.mean(layout.typical[link](track.axes(middle)))
            bed = symbols.ground(max(min(half / 2, 5000), 3), depth * scale + 2)
            canvas.stamp(bed, canvas.pixels(usual), turn, data_link=layout.geometry.frame)


def _polygon(corners: Complex) -> str:
    return filled(polyline(len(corners), closed=True), corners.round(1).tolist())


def _circle(radius: float) -> str:
    arc = f"A{radius:.1f} {radius:.1f} 0 0 0"
    return f"M{radius:.1f} 0{arc} {-radius:.1f} 0{arc} {radius:.1f} 0Z"


def _drawn(outline: str, colour: str, width: float, **style: object) -> str:
    return f'<path d="{outline}"{attributes(stroke=colour, stroke_width=width, **style)}/>'


def _shaded(outline: str, colour: str, lit: bool) -> str:
    """One can see through it, to the bearings and to other gears on the same shaft."""
    fill = {"fill": GREY if colour == INK else colour, "fill_opacity": 0.2, "fill_rule": "evenodd"}
    return _drawn(outline, symbols.GLOW, 8) * lit + _drawn(outline, colour, 1.1, **fill)


def _hatched(radius: float) -> str:
    """A circle that is hatched outside, as the ground is."""
    count = min(round(radius), 2000)
    ways = phasor(np.arange(count) * TURN / max(count, 1))
    ticks = [(radius * way, (radius + 5 + 4j) * way) for way in ways]
    return symbols.lines(ticks, INK, 0.8) + _drawn(_circle(radius), INK, 1.1)
