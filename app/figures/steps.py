"""A polygon built up as on paper, one step at a time."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from kinematics.model.plane import Complex
from kinematics.motion import Motion, track_of
from kinematics.polygons.crossing import Locus, crossing_of
from kinematics.polygons.edges import Edge, Vertex, components, vertex
from kinematics.polygons.polygon import Vector
from kinematics.polygons.stages import Stage

from ..shell.display import NOISE, Display
from ..shell.palette import INK
from .annotations import Angle, Annotation, Arrow, Line, Mark
from .canvas import Canvas
from .geared_captions import GearedCaptions
from .look import Look
from .polygons import PolygonFigure
from .readings import Quantity
from .scene import Scene
from .text import Label, Text, text_of
from .view import Size

# A step keeps a view in which what it builds spans at least this share, so that little jumps.
_LARGE_ENOUGH = 0.7
# What is smaller than this share of the whole polygon counts as a point, and is not enlarged.
_SPECK = 1e-4


class Step(NamedTuple):
    caption: str  # HTML
    done: int  # how many stages are drawn in full
    edges: Sequence[Edge] = ()  # whose links are highlighted
    known: Sequence[Vector] = ()  # of the stage in hand
    loci: Sequence[Locus] = ()
    marks: Sequence[Mark] = ()  # on the mechanism
    builds: Sequence[complex] = ()  # the points to frame, if not the ends of `edges`


class Walkthrough:
    @np.errstate(all="ignore")
    def __init__(self, display: Display, quantity: Quantity, motion: Motion) -> None:
        self.display, self.motion = display, motion
        self.figure = PolygonFigure(display, quantity, motion)
        self.polygon, self.say = self.figure.polygon, GearedCaptions(self.figure)
        if self.figure.is_unbounded or self.figure.is_point:
            caption = "<p>There is nothing to construct here. Choose another position or speed.</p>"
            self.steps = [Step(caption, len(self.polygon.stages))]
        else:
            self.steps = list(self._steps())

    @np.errstate(all="ignore")
    def scene(self, index: int, size: Size, look: Look | None = None) -> Scene:
        """It frames what the step builds, and the work of earlier stages steps back."""
        step, figure, look = self.steps[index], self.figure, look or Look()
        canvas = figure.canvas(size, look, list(self.framed(index)))
        canvas.is_cropped = True
        for locus in step.loci:
            self._line(locus, locus.point).draw(canvas)
        done = self.polygon.stages[: step.done]
        old = {edge for stage in done for edge in stage.edges if step.edges} - set(step.edges)
        figure.draw_vectors(canvas, step.known)
        figure.draw(canvas, done, old)
        return figure.scene(canvas, look, f"{figure.title}, step {index + 1}")

    def framed(self, index: int) -> Complex:
        """The points in view: the whole polygon, those of the step before, or its own."""
        laid = [point for step in self.steps for point in step.builds]
        whole = framed = np.append(self.figure.points, laid)
        for step in self.steps[: index + 1]:
            built = np.array(step.builds or self.figure.corners(step.edges) or whole)
            is_speck = not _span(built) > _SPECK * _span(whole)
            wider = (view for view in (whole, framed) if is_speck or _shows_well(view, built))
            framed = next(wider, built)
        return framed

    def annotation(self, index: int) -> Annotation:
        step = self.steps[index]
        return Annotation(lambda _: step.marks, highlight=list(map(self.figure.link, step.edges)))

    def _steps(self) -> Iterator[Step]:
        stages = self.polygon.stages
        unread: list[Edge] = []
        for index, stage in enumerate(stages):
            if stage.method == "crossing":
                yield from self._crossing(index, stage)
            elif stage.method == "coupled":
                yield Step(self.say.coupled(stage), index + 1, stage.edges)
            elif stage.contact:
                yield Step(self.say.rolling(stage, stage.contact), index + 1, stage.edges)
            elif stage.follower:
                yield Step(self.say.related(stage.follower), index + 1)
            elif stage.method == "image":
                yield Step(self.say.image(stage), index + 1, stage.edges, builds=self._image(stage))
            else:
                yield Step(self.say.known(stage.edges[0]), index + 1, stage.edges)
            unread += [self._longest(stage, name) for name in stage.unknowns]
            # The rates are read back once the images that follow a solution are in place.
            if index + 1 == len(stages) or stages[index + 1].method != "image":
                for edge in unread:
                    yield Step(self.say.read_back(edge), index + 1, [edge], marks=self._sense(edge))
                unread = []

    def _crossing(self, index: int, stage: Stage) -> Iterator[Step]:
        crossing = crossing_of(self.polygon, stage)
        known, loci = crossing.known, crossing.loci
        # A known part that is drawn out of its place stays until the lines have been used.
        placed = {(v.tail, v.head) for edge in stage.edges for v in self.polygon.vectors[edge]}
        moved = [vector for vector in known if (vector.tail, vector.head) not in placed]
        # The steps of one loop share a view, unless its known parts would be small in that.
        ends = [end for vector in known for end in (vector.tail, vector.head)]
        ends += [locus.point for locus in loci]
        loop = [*ends, *self.figure.corners(stage.edges)]
        step = partial(Step, builds=loop)
        if known:
            caption = self.say.known_parts(stage, known, is_reordered=bool(moved))
            marks = [mark for v in known if v.kind == "coriolis" for mark in self._coriolis(v)]
            builds = loop if _shows_well(np.array(loop), np.array(ends)) else ends
            yield Step(caption, index, [v.edge for v in known], known, (), marks, builds)
        for count, locus in enumerate(loci, 1):
            caption = self.say.locus(stage, locus, opens=count == 1 and not known)
            _, joint = self.say.pivot(locus) or locus.edge.drawn.joints
            line, edges = self._line(locus, self._place(joint)), [edge for edge, _ in locus.parts]
            yield step(caption, index, edges, known, loci[:count], [line])
        yield step(self.say.meeting(stage, crossing), index + 1, stage.edges, moved, loci)

    def _image(self, stage: Stage) -> list[complex]:
        bones, link = self.polygon.skeleton, stage.edges[0].term.links[0]
        ends = [vertex(bones, joint, link) for joint in bones.shapes[link]]
        sides = (side for contact in bones.contacts for side in contact.sides)
        ends += [Vertex(side.joint, link) for side in sides if side.link == link]
        return [self.polygon.vertices[end] for end in ends if end in self.polygon.vertices]

    def _longest(self, stage: Stage, variable: str) -> Edge:
        """The edge from which a rate is read most exactly."""
        edges = [edge for edge in stage.edges if edge.variable == variable]
        return max(edges, key=lambda edge: abs(track_of(self.motion, edge.radius).position))

    def _line(self, locus: Locus, through: complex) -> Line:
        pivot = self.say.pivot(locus)
        radius = "".join(text_of(joint).plain for joint in pivot or locus.edge.joints)
        label = Text("∥ guide" if locus.edge.term.slide and not pivot else f"⊥ {radius}")
        if not pivot and len({edge.variable for edge, _ in locus.parts}) > 1:
            label = Text("∥ their sum")
        return Line(through, locus.direction, self.figure.colour(locus.edge), label)

    def _sense(self, edge: Edge) -> list[Mark]:
        """The measured vector at its point of the link, and the way that it turns the link."""
        vector, name = self.polygon.vectors[edge][-1], edge.variable or ""
        start, end = map(self._place, edge.joints)
        if abs(vector.head - vector.tail) <= NOISE * self.polygon.scale:
            return []
        colour, label = self.figure.colour(edge), self.figure.name(vector.edge, vector.kind)
        at = self._place(vector.edge.joints[1])
        marks: list[Mark] = [_Pointer(at, vector.head - vector.tail, colour, label)]
        if not edge.term.slide:
            sweep = np.copysign(1.3, getattr(self.motion[name], self.figure.quantity))
            symbol = self.display.symbol(name, self.figure.quantity)
            first = np.angle(end - start) - sweep / 2
            marks.append(Angle(start, sweep, INK, symbol, first, radius=42, sides=False))
        return marks

    def _coriolis(self, vector: Vector) -> list[Mark]:
        """At the block: the slip velocity, and the quarter turn from it to the Coriolis part."""
        edge, coriolis = vector.edge, vector.head - vector.tail
        if abs(coriolis) <= NOISE * self.polygon.scale:
            return []
        (slip,), at = (
            components(edge, self.motion, 1),
            self._place(edge.head.joint or edge.tail.joint),
        )
        name, spin = self.figure.name(edge, "coriolis"), self.motion[edge.term.angle or ""].velocity
        omega = self.display.symbol(edge.term.angle or "", "velocity")
        return [
            _Pointer(at, slip.vector, INK, name._replace(base="v", superscript=""), 64),
            Angle(at, np.copysign(np.pi / 2, spin), INK, omega, np.angle(slip.vector), 36, False),
            _Pointer(at, coriolis, self.figure.colour(edge), name, 64),
        ]

    def _place(self, joint: str) -> complex:
        return complex(self.polygon.skeleton.track(self.motion, joint).position)


def _span(points: Complex) -> float:
    return float(max(np.ptp(points.real), np.ptp(points.imag)))


def _shows_well(view: Complex, built: Complex) -> bool:
    """Whether a view that holds some points has the built ones inside it, and large enough."""
    both, slack = np.append(view, built), 0.01 * _span(view)
    is_inside = all(np.ptp(axis(both)) <= np.ptp(axis(view)) + slack for axis in (np.real, np.imag))
    return is_inside and _span(built) >= _LARGE_ENOUGH * _span(view)


class _Pointer(NamedTuple):
    """An arrow that shows only a direction."""

    tail: complex
    direction: complex
    colour: str
    label: Label
    length: float = 42  # px

    def draw(self, canvas: Canvas) -> None:
        head = self.tail + self.direction / abs(self.direction) * self.length / canvas.view.scale
        Arrow(self.tail, head, self.colour, self.label).draw(canvas)
