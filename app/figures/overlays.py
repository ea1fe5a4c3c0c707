"""What can be switched on over any mechanism: its rates, and its other closures."""

from typing import TypeAlias

import numpy as np

from kinematics.mechanism import Mechanism
from kinematics.model.plane import Complex, Numbers
from kinematics.motion import Motion
from kinematics.polygons.edges import Vertex
from kinematics.polygons.skeleton import skeleton
from kinematics.reading.symbols import named

from ..shell.display import Display
from ..shell.palette import GREY, INK, PAPER, blend
from .annotations import Arrow, Dot, Stroke
from .bodies import hull
from .canvas import Canvas, only
from .legend import ROW, draw_scale
from .linkage import MovingLinkage
from .readings import NamedPolygon, Quantity
from .text import Text
from .vector_loops import VectorLoops

Subject: TypeAlias = MovingLinkage | VectorLoops

RED = "#a4161a"
# By the name of their overlay, from the lowest scale bar up.
RATES: dict[str, tuple[Quantity, str, str]] = {
    "accelerations": ("acceleration", RED, "5 4"),
    "velocities": ("velocity", INK, ""),
}
_LONGEST_RATE = 62  # px


def draw_rates(canvas: Canvas, subject: Subject, overlay: str, display: Display, row: int) -> None:
    """Velocity or acceleration arrows at the points, to the scale of a bar in `row`."""
    quantity, colour, dash = RATES[overlay]

    def rates_in(motion: Motion) -> Complex:
        rates = [getattr(subject.track(motion, point), quantity) for point in subject.moving]
        return np.array(rates or [np.zeros(np.shape(motion.input))], complex)

    rates = rates_in(subject.now)
    # One scale serves most of the cycle. It gives way where an arrow would leave the picture.
    ordinary = np.sort(abs(rates_in(subject.cycle)).max(axis=0))
    peak = np.maximum(abs(rates).max(axis=0), ordinary[len(ordinary) * 2 // 3])
    scale = _LONGEST_RATE / peak
    polygon, length = NamedPolygon(display, quantity, subject.now), scale / canvas.view.scale
    for point, rate in zip(subject.moving, rates, strict=False):
        name, tail = (
            Text(quantity[0], named(point).text),
            subject.track(subject.now, point).position,
        )
        head = tail + rate * length
        Arrow(tail, head, colour, name, dash, 1.8).draw(canvas)
        total = polygon.total(Vertex(point))
        canvas.offer([total._replace(name=name, tail=tail, head=head, scale=length)])
    draw_scale(canvas, scale, polygon.unit, row, colour)
    corner = only(~np.isfinite(peak), complex(*canvas.view.size) - 8 - (6 + ROW * row) * 1j)
    canvas.note(f"The {quantity} is unbounded here.", corner, text_anchor="end", fill=colour)


def draw_ghost(canvas: Canvas, mechanism: Mechanism, inputs: Numbers) -> None:
    """A mechanism as bare lines. They are hidden at an input that it cannot reach."""
    motion = mechanism.solve(np.ravel(inputs))
    bones, pale = skeleton(mechanism), blend(GREY, PAPER, 0.35)
    outlines = [
        [list(shape)[index] for index in hull(list(shape.values()))]
        for shape in list(bones.shapes.values())[1:]
    ]
    outlines += [[t.start, t.end] for chain in bones.chains.values() for t in chain if t.angle]
    unique = {frozenset(outline): outline for outline in outlines if outline}.values()
    places = {joint: bones.track(motion, joint).position for line in unique for joint in line}
    for line in unique:
        Stroke([places[j] for j in line], pale, 2.5, fill=pale if line[2:] else None).draw(canvas)
    for place in places.values():
        Dot(place, pale, shape="ring").draw(canvas)
