"""The pictures of the velocity polygon and the acceleration polygon."""

from collections.abc import Iterable, Sequence
from typing import Literal, TypeAlias

import numpy as np

from kinematics.mechanism import Mechanism, model_of
from kinematics.model.parts import Kind
from kinematics.model.plane import Numbers
from kinematics.motion import Motion
from kinematics.polygons.edges import POLE, Edge, Vertex, vertex
from kinematics.polygons.polygon import Polygon, Vector
from kinematics.polygons.skeleton import skeleton
from kinematics.polygons.stages import Stage
from kinematics.reading.symbols import named

from ..shell.palette import GREY, INK, PAPER, colours
from .annotations import Arrow, Dot, Mark
from .bodies import hull
from .canvas import Canvas, midway, only, polyline
from .frames import frames
from .labels import LABEL_WEIGHT, Need
from .legend import ROW, Pen, draw_keys, draw_scale, rows_of
from .scene import Scene
from .text import Text, text_of
from .view import Margins, Size, View

Quantity: TypeAlias = Literal["velocity", "acceleration"]

PENS: dict[Kind, Pen] = {
    "turning": Pen("turning", 2.2),
    "normal": Pen("normal", 2.2),
    "tangential": Pen("tangential", 2.2, "5 5"),
    "slip": Pen("slip", 2.4, "0.1 4.5"),
    "coriolis": Pen("Coriolis", 3.4, "5 6 0.1 6"),
}
_TOTAL = Pen("total", 1, colour=GREY)
_IMAGE = Pen("image", 7, colour="#d5d9de", is_arrow=False)
_SUPERSCRIPTS = {"normal": "n", "tangential": "t", "slip": "s", "coriolis": "c"}


@np.errstate(all="ignore")  # what is not finite is not drawn
def polygon_scene(
    mechanism: Mechanism,
    quantity: Quantity,
    motion: Motion | None = None,
    size: Size = (400, 400),
    steady: bool = False,
) -> Scene:
    """At the file's input, or in each pose of a motion. Unless `steady`, each fills the picture."""
    figure = PolygonFigure(mechanism, quantity, mechanism.solve() if motion is None else motion)
    room = PolygonFigure(mechanism, quantity, frames(mechanism)).usual_extremes() if steady else ()
    canvas = figure.canvas(size, room)
    figure.draw(canvas, figure.polygon.stages)
    return canvas.scene(figure.title)


class PolygonFigure:
    def __init__(self, mechanism: Mechanism, quantity: Quantity, motion: Motion) -> None:
        self.mechanism, self.quantity, self.colours = mechanism, quantity, colours(mechanism)
        self.order = 1 if quantity == "velocity" else 2
        self.polygon = Polygon(skeleton(mechanism), motion, self.order)
        self.title = f"{quantity.capitalize()} polygon"
        self.unit = mechanism.unit + ("/s" if self.order == 1 else "/s²")
        self.frames = np.size(motion.input)
        vectors = [vector for laid in self.polygon.vectors.values() for vector in laid]
        ends = [
            *self.polygon.vertices.values(),
            *(end for v in vectors for end in (v.tail, v.head)),
        ]
        self.points = np.array(ends)
        self.is_unbounded = ~np.isfinite(self.points).all(axis=0)
        self.is_point = abs(self.points).max(axis=0) <= 1e-9 * self.polygon.scale
        kinds = {vector.kind for vector in vectors}
        self.pens = [pen for kind, pen in PENS.items() if kind in kinds]
        self.pens += [_TOTAL, _IMAGE] if kinds - {"slip"} else [_TOTAL]

    def usual_extremes(self) -> list[complex]:
        """The outermost points of all frames, but for those that are huge, as near a limit."""
        reach = abs(self.points).max(axis=0)
        usual = self.points[:, reach <= 3 * np.sort(reach)[len(reach) // 2]].ravel()
        return [
            usual[pick(axis)]
            for axis in (usual.real, usual.imag)
            for pick in (np.argmin, np.argmax)
        ]

    def canvas(
        self, size: Size, also: Sequence[Numbers] = (), lines: Iterable[Mark] = ()
    ) -> Canvas:
        """One that holds the polygon and `also`, with the title and the keys drawn over `lines`."""
        rows = rows_of(self.pens, size[0])
        margins = Margins(top=50, side=30, bottom=26 + ROW * len(rows))
        points = np.array(np.broadcast_arrays(*self.points, *also)) if also else self.points
        view = View.holding(only(~self.is_unbounded, points), size, margins)
        view = view._replace(scale=view.scale * ~self.is_point)
        canvas = Canvas(view, self.frames)
        for line in lines:
            line.draw(canvas)
        for top, bottom in ((0, 28), (size[1] - 4 - ROW * len(rows), size[1])):
            canvas.path(f"M#H{size[0]}V{bottom}H0Z", [1j * top], fill=PAPER)
        canvas.note(self.title, 8 + 21j, text_anchor="start", font_size=13, font_weight=600)
        canvas.avoid(16j, size[0] + 16j, 12, weight=LABEL_WEIGHT)
        draw_keys(canvas, rows)
        draw_scale(canvas, view.scale, self.unit)
        for words, at, where in self._remarks(view.middle):
            canvas.note(words, only(where, at))
        return canvas

    def _remarks(self, middle: complex) -> list[tuple[str, complex, Numbers]]:
        is_returning = self.polygon.motion.speed * model_of(self.mechanism).speed < 0
        return [
            ("The input is at a limit of its travel.", middle - 10j, self.is_unbounded),
            (f"The {self.quantity} polygon is unbounded.", middle + 10j, self.is_unbounded),
            (f"No point has any {self.quantity} here,", middle + 52j, self.is_point),
            ("so the polygon is only its pole.", middle + 68j, self.is_point),
            ("swinging back", 50 + 36j, is_returning & (self.order == 1)),
        ]

    def draw(self, canvas: Canvas, stages: Sequence[Stage]) -> None:
        """The polygon as far as these stages take it."""
        edges = [edge for stage in stages for edge in stage.edges]
        ends = dict.fromkeys([POLE, *(end for edge in edges for end in (edge.tail, edge.head))])
        pixels = {end: canvas.pixels(self.polygon.vertices[end]) for end in ends}
        drawn = [edge for stage in stages if stage.method != "image" for edge in stage.edges]
        self._images(canvas, edges, pixels)
        self._totals(canvas, drawn, pixels)
        self.draw_vectors(
            canvas, (vector for edge in drawn for vector in self.polygon.vectors[edge])
        )
        for end in reversed(ends):
            shape: Literal["ring", "dot"] = "ring" if end == POLE else "dot"
            Dot(self.polygon.vertices[end], INK, self.vertex_name(end), shape).draw(canvas)

    def draw_vectors(self, canvas: Canvas, vectors: Iterable[Vector]) -> None:
        for vector in vectors:
            pen, colour = PENS[vector.kind], self.colour(vector.edge)
            name = self.name(vector.edge, vector.kind)
            Arrow(vector.tail, vector.head, colour, name, pen.dash, pen.width).draw(canvas)

    def _totals(self, canvas: Canvas, drawn: Sequence[Edge], pixels: dict[Vertex, Numbers]) -> None:
        """An arrow from the pole to each vertex, unless a single vector runs there already."""
        parts = {edge.head: len(self.polygon.vectors[edge]) for edge in drawn if edge.tail == POLE}
        twins = {edge.head for edge in drawn if not self.polygon.vectors[edge]}
        for end, at in pixels.items():
            if end != POLE and end not in twins and parts.get(end) != 1:
                canvas.arrow(pixels[POLE], at, _TOTAL.colour, _TOTAL.width)
                if end not in parts:
                    spots = midway(pixels[POLE], at, least=45)
                    canvas.label(self.total_name(end), GREY, spots, Need.IF_CLEAR)

    def _images(self, canvas: Canvas, edges: Sequence[Edge], pixels: dict[Vertex, Numbers]) -> None:
        """Each turning link as a pale copy of its shape: a plate, or a band along each edge."""
        bones, plates = self.polygon.skeleton, set()
        for link, shape in list(bones.shapes.items())[1:]:
            corners = [vertex(bones, list(shape)[k], link) for k in hull(list(shape.values()))]
            if len(corners) > 2 and pixels.keys() >= set(corners):
                plates.add(link)
                outline, colour = polyline(len(corners), closed=True), self.colours[link]
                paint = {
                    "fill": colour,
                    "fill_opacity": 0.16,
                    "stroke": colour,
                    "stroke_width": 0.5,
                }
                canvas.path(outline, map(pixels.get, corners), **paint, data_image=link)
        for edge in edges:
            is_on_plate = edge.term.links[0] in plates and not (edge.tail.link or edge.head.link)
            if edge.term.angle and not edge.term.slide and not is_on_plate:
                band = {"stroke": self.colour(edge), "stroke_width": 7, "stroke_opacity": 0.15}
                canvas.path("M#L#", [pixels[edge.tail], pixels[edge.head]], **band)

    def owner(self, edge: Edge) -> str:
        """The link, slider or typed variable whose colour an edge has."""
        term = edge.term
        return term.slide or (term.link if self.polygon.skeleton.shapes else term.angle) or ""

    def colour(self, edge: Edge) -> str:
        return self.colours.get(self.owner(edge), GREY)

    def vertex_name(self, end: Vertex) -> Text:
        """Coincident points are told apart by their links: A₃ and A₄, or A and A′ without links."""
        if end == POLE:
            return Text("O", self.quantity[0])
        link, plain = end.link or self._sliding_link(end), text_of(end.joint)
        if not self.polygon.skeleton.shapes:
            return plain._replace(base=plain.base + "′" * (end.link is not None))
        if link is None:
            return plain
        return Text(f"({named(end.joint).text})" if plain.subscript else plain.base, link)

    def _sliding_link(self, end: Vertex) -> str | None:
        """The link that a pin is counted to, where it slides past a point of another."""
        for edge in self.polygon.vectors:
            if (
                edge.term.slide
                and end in (edge.tail, edge.head)
                and POLE not in (edge.tail, edge.head)
            ):
                return edge.term.links[edge.head == end]
        return None

    def total_name(self, end: Vertex) -> Text:
        return Text(self.quantity[0], self.vertex_name(end).plain)

    def name(self, edge: Edge, kind: Kind) -> Text:
        """Such as v_B/A, with a superscript for each part of an acceleration."""
        tail, head = edge.tail, edge.head
        if edge.term.slide and self.polygon.skeleton.shapes:  # a block or a guide on a fixed pivot
            head = Vertex(tail.joint, edge.term.links[1]) if head == POLE else head
            tail = (
                Vertex(head.joint, edge.term.links[0]) if tail == POLE and edge.term.angle else tail
            )
        ends = ["O" if head == POLE else self.vertex_name(head).plain]
        ends += [] if tail == POLE else [self.vertex_name(tail).plain]
        is_whole = self.order == 1 or (kind == "slip" and edge.tail == POLE and not edge.term.angle)
        return Text(self.quantity[0], "/".join(ends), "" if is_whole else _SUPERSCRIPTS[kind])
