"""A slide that drives between two moving links, drawn as a barrel with a piston and its rod."""

import cmath
from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np

from kinematics.model.geometry import Geometry
from kinematics.model.plane import Numbers, dot

from ..shell.palette import PAPER, blend
from .bodies import Body
from .canvas import Canvas
from .layout import Fitting, Layout
from .scene import attributes
from .symbols import GLOW, painted

_BORE, _ROD, _CAP = 9.0, 3.0, 7.0  # px: half widths, and the length of the barrel's closed end
_EYE = f"circle{attributes(r=7)}"


class Paint(NamedTuple):
    colour: str
    is_lit: bool
    tags: Mapping[str, str | bool]  # that tell the page what it is

    def solid(self, paleness: float, *shapes: str) -> str:
        return painted(shapes, self.colour, paleness, self.is_lit)


class Cylinder(NamedTuple):
    """In the axes of the guide, which is the barrel. Its pin is at `foot`."""

    foot: complex
    along: complex
    shortest: float
    longest: float
    barrel: float

    @property
    def mouth(self) -> complex:
        return self.foot + self.barrel * self.along

    def piston(self, length: Numbers) -> Numbers:
        """Its distance from the foot. A stroke too long for the barrel makes the rod telescope."""
        room, stroke = 0.78 * self.barrel, self.longest - self.shortest
        return 0.16 * self.barrel + (length - self.shortest) * room / max(stroke, room)

    def draw_barrel(self, canvas: Canvas, foot: Numbers, along: Numbers, paint: Paint) -> None:
        length = self.barrel * canvas.view.scale
        cap = min(_CAP, length / 8)
        tube = attributes(x=cap, y=-_BORE, width=round(length - cap, 1), height=2 * _BORE, rx=2)
        canvas.stamp(paint.solid(0.8, _EYE, f"rect{tube}"), foot, along, **paint.tags)
        canvas.avoid(foot, foot + length * along, _BORE)

    def draw_rod(
        self, canvas: Canvas, foot: Numbers, along: Numbers, pin: Numbers, paint: Paint
    ) -> None:
        scale = canvas.view.scale
        piston = foot + along * scale * self.piston(dot(along, pin - foot) / scale)
        coats = [(GLOW, 2 * _ROD + 9)] * paint.is_lit
        coats += [(paint.colour, 2 * _ROD + 1), (blend(paint.colour, PAPER, 0.62), 2 * _ROD - 1.6)]
        for colour, width in coats:
            canvas.path("M#L#", [piston, pin], stroke=colour, stroke_width=width, **paint.tags)
        head = attributes(x=-3.5, y=1.5 - _BORE, width=7, height=2 * _BORE - 3)
        canvas.stamp(paint.solid(0.3, f"rect{head}"), piston, along, **paint.tags)
        canvas.stamp(paint.solid(0.62, _EYE), pin, **paint.tags)
        canvas.avoid(piston, pin, _ROD)


class Cylinders(Fitting):
    def __init__(self, layout: Layout) -> None:
        super().__init__(layout)
        lines = layout.geometry.lines
        self.by_slider = {
            name: found
            for name in layout.drivers
            if name in lines and (found := cylinder(layout.geometry, name, layout.strokes[name]))
        }
        self.replaced = {*self.by_slider, *(lines[name].guide for name in self.by_slider)}
        for name, found in self.by_slider.items():
            layout.bodies[lines[name].guide] = Body([found.foot, found.mouth], [], [])

    def draw_over(self, canvas: Canvas, lit: Collection[str]) -> None:
        layout = self.layout
        for name, found in self.by_slider.items():
            guide, block, point, *_ = layout.geometry.lines[name]
            place, tags = layout.placed[guide], layout.tags(block) | {"data_slider": name}
            foot, along = canvas.pixels(place(found.foot)), np.conj(place.turn * found.along)
            barrel = Paint(layout.colours[guide], guide in lit, layout.tags(guide))
            rod = Paint(layout.colours[block], block in lit, tags)
            with canvas.lighting(block in lit):
                found.draw_barrel(canvas, foot, along, barrel)
                found.draw_rod(canvas, foot, along, canvas.pixels(layout.at(block, point)), rod)


def cylinder(geometry: Geometry, slider: str, stroke: tuple[float, float]) -> Cylinder | None:
    """If the guide hangs on one pin, lies along its line, and the block keeps to one side."""
    line = geometry.lines[slider]
    shape, along = geometry.shapes[line.guide], cmath.rect(1, line.angle)
    pins = [at for point, at in shape.items() if len(geometry.holders[point]) > 1]
    slides = sum(line.guide in (other.guide, other.block) for other in geometry.lines.values())
    if line.guide == geometry.frame or len(pins) != 1 or slides > 1:
        return None
    # From the pin: the two ends of the stroke, and then the guide's points.
    places = (
        np.append(line.origin + along * np.array(stroke), [*shape.values()]) - pins[0]
    ) / along
    side, longest = np.sign(places[:2].real.sum()), abs(places[:2]).max()
    reach, noise = side * places.real, 1e-3 * longest  # too little to see
    if (
        not side
        or abs(places.imag).max() > noise
        or reach.min() < -noise
        or reach[2:].max() >= longest
    ):
        return None
    shortest = reach[:2].min()
    # Unless a point marks its mouth, the barrel is as long as the rod's pin allows, within reason.
    barrel = reach[2:].max() or max(0.86 * shortest, 0.5 * longest)
    return Cylinder(pins[0], along * side, shortest, longest, barrel)
