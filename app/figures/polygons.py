"""The pictures of the velocity polygon and the acceleration polygon."""

from collections.abc import Collection, Iterable, Sequence
from typing import Literal

import numpy as np

from kinematics.mechanism import Mechanism, model_of
from kinematics.model.parts import Kind
from kinematics.model.plane import Complex, Numbers
from kinematics.motion import Motion
from kinematics.polygons.edges import POLE, Edge, Vertex, vertex
from kinematics.polygons.polygon import Share, Vector
from kinematics.polygons.stages import Stage

from ..shell.display import Display
from ..shell.palette import GREY, INK, PAPER
from .annotations import Arrow, Dot
from .bodies import hull
from .canvas import FADED, Canvas, midway, only, polyline
from .frames import frames
from .labels import LABEL_WEIGHT, Need
from .legend import ROW, Pen, draw_keys, draw_scale, rows_of
from .look import Look
from .readings import NamedPolygon, Quantity
from .scene import Scene
from .view import Margins, Size, View

PENS: dict[Kind, Pen] = {
    "turning": Pen("turning", 2.2),
    "normal": Pen("normal", 2.2),
    "tangential": Pen("tangential", 2.2, "5 5"),
    "slip": Pen("slip", 2.4, "0.1 4.5"),
    "coriolis": Pen("Coriolis", 3.4, "5 6 0.1 6"),
}
_TOTAL = Pen("total", 1, colour=GREY)
_IMAGE = Pen("image", 7, colour="#d5d9de", is_arrow=False)
_TITLE = 28  # px of its band


@np.errstate(all="ignore")  # what is not finite is not drawn
def polygon_scene(
    mechanism: Mechanism,
    quantity: Quantity,
    motion: Motion | None = None,
    size: Size = (400, 400),
    look: Look | None = None,
) -> Scene:
    """At the file's input, or in each pose of a motion. Unless steady, each fills the picture."""
    look, motion = look or Look(), mechanism.solve() if motion is None else motion
    display = Display(mechanism, look.short)
    figure = PolygonFigure(display, quantity, motion, look.loop)
    held = list(figure.points)
    if "steady" in look.overlays:
        held += PolygonFigure(display, quantity, frames(mechanism), look.loop).usual_extremes()
    canvas = figure.canvas(size, look, held)
    figure.draw(canvas, figure.stages)
    return figure.scene(canvas, look)


class PolygonFigure(NamedPolygon):
    """The whole polygon, or with `loop`, counted from 1, only the vectors round that one."""

    def __init__(self, display: Display, quantity: Quantity, motion: Motion, loop: int = 0) -> None:
        super().__init__(display, quantity, motion)
        loops = self.polygon.skeleton.plan.loops
        self.is_whole = len(loops) < 2 or not 0 < loop <= len(loops)
        self.stages = self.polygon.stages if self.is_whole else [self.polygon.loop(loops[loop - 1])]
        self.title = f"{quantity.capitalize()} polygon" + f", loop {loop}" * (not self.is_whole)
        self.frames = np.size(motion.input)
        edges = [edge for stage in self.stages for edge in stage.edges]
        self.points = np.array([self.polygon.vertices[POLE]] * self.is_whole + self.corners(edges))
        self.is_unbounded = ~np.isfinite(self.points).all(axis=0)
        self.is_point = abs(self.points - self.points[0]).max(axis=0) <= 1e-9 * self.polygon.scale
        kinds = {self.word(*v[:2]) for edge in edges for v in self.polygon.vectors[edge]}
        self.pens = [pen for kind, pen in PENS.items() if kind in kinds]
        self.pens += [PENS["slip"]._replace(name="rolling")] * ("rolling" in kinds)
        self.pens += [_TOTAL] * self.is_whole + [_IMAGE] * bool(kinds - {"slip", "rolling"})

    def corners(self, edges: Iterable[Edge]) -> list[Numbers]:
        """The ends of some edges and of their parts."""
        vertices, vectors = self.polygon.vertices, self.polygon.vectors
        return [
            corner
            for edge in edges
            for corner in (
                *(vertices[edge.tail], vertices[edge.head]),
                *(end for vector in vectors[edge][1:] for end in (vector.tail, vector.head)),
            )
        ]

    def usual_extremes(self) -> list[Complex]:
        """The outermost points of all frames, but for those that are huge, as near a limit."""
        reach = abs(self.points).max(axis=0)
        usual = self.points[:, reach <= 3 * np.sort(reach)[len(reach) // 2]].ravel()
        return [
            usual[pick(axis)]
            for axis in (usual.real, usual.imag)
            for pick in (np.argmin, np.argmax)
        ]

    def canvas(self, size: Size, look: Look, held: Sequence[Numbers]) -> Canvas:
        """One that holds these points, and has room for the title and the keys."""
        rows = len(rows_of(self.pens, size[0]))
        margins = Margins(top=24 + _TITLE * look.titled, side=30, bottom=26 + ROW * rows)
        points = only(~self.is_unbounded, np.array(np.broadcast_arrays(*held)))
        view = View.holding(points, size, margins)
        view = view._replace(scale=view.scale * ~self.is_point)
        return Canvas(view, self.frames, look.zoom, look.pointable)

    def scene(self, canvas: Canvas, look: Look, title: str = "") -> Scene:
        """Finishes the picture. The title and the keys lie over whatever reaches them."""
        (width, height), rows = canvas.view.size, rows_of(self.pens, canvas.view.size[0])
        with canvas.fixed():
            canvas.path(
                f"M#H{width}V{height}H0Z", [1j * (height - 4 - ROW * len(rows))], fill=PAPER
            )
            if look.titled:
                canvas.path(f"M#H{width}V{_TITLE}H0Z", [0j], fill=PAPER)
                canvas.note(self.title, 8 + 21j, text_anchor="start", font_size=13, font_weight=600)
                canvas.avoid(16j, width + 16j, 12, weight=LABEL_WEIGHT)
            for words, at, where in self._remarks(canvas.view.middle, _TITLE * look.titled):
                if np.any(where):
                    canvas.note(words, only(where, at))
        draw_keys(canvas, rows)
        draw_scale(canvas, canvas.view.scale, self.unit)
        return canvas.scene(title or self.title)

    def _remarks(self, middle: complex, top: float) -> list[tuple[str, complex, Numbers]]:
        is_returning = self.polygon.motion.speed * model_of(self.mechanism).speed < 0
        relative, pole = ("", "its pole") if self.is_whole else ("relative ", "a point")
        return [
            ("The input is at a limit of its travel.", middle - 10j, self.is_unbounded),
            (f"The {self.quantity} polygon is unbounded.", middle + 10j, self.is_unbounded),
            (f"No point has any {relative}{self.quantity} here,", middle + 52j, self.is_point),
            (f"so the polygon is only {pole}.", middle + 68j, self.is_point),
            ("swinging back", complex(50, top + 12), is_returning & (self.order == 1)),
        ]

    def draw(self, canvas: Canvas, stages: Sequence[Stage], old: Collection[Edge] = ()) -> None:
        """The polygon as far as these stages take it. Edges that are `old` step back."""
        edges = [edge for stage in stages for edge in stage.edges]
        ends = [POLE] * self.is_whole + [end for edge in edges for end in (edge.tail, edge.head)]
        pixels = {end: canvas.pixels(self.polygon.vertices[end]) for end in dict.fromkeys(ends)}
        drawn = [edge for stage in stages if stage.method != "image" for edge in stage.edges]
        self._images(canvas, edges, pixels, old)
        if self.is_whole:
            self._totals(canvas, drawn, pixels, {e.head for e in edges if e not in old})
        canvas.opacity = FADED
        for vector in (v for edge in drawn if edge in old for v in self.polygon.vectors[edge]):
            self._arrow(vector, labelled=False).draw(canvas)
        canvas.opacity = None
        for vector in (v for edge in drawn if edge not in old for v in self.polygon.vectors[edge]):
            self._arrow(vector).draw(canvas)
        for end in reversed(pixels):
            shape: Literal["ring", "dot"] = "ring" if end == POLE else "dot"
            Dot(self.polygon.vertices[end], INK, self.vertex_name(end), shape).draw(canvas)
        canvas.offer(self.readings(stages, totals=self.is_whole))

    def draw_vectors(self, canvas: Canvas, vectors: Sequence[Vector]) -> None:
        for vector in vectors:
            self._arrow(vector).draw(canvas)
        canvas.offer(self.part(vector) for vector in vectors if not isinstance(vector, Share))

    def _arrow(self, vector: Vector, labelled: bool = True) -> Arrow:
        edge, kind, tail, head = vector
        name = self.name(edge, kind) if labelled else None
        name = name._replace(after="(share)") if name and isinstance(vector, Share) else name
        return Arrow(tail, head, self.colour(edge), name, PENS[kind].dash, PENS[kind].width)

    def _totals(
        self, canvas: Canvas, drawn: Sequence[Edge], pixels: dict[Vertex, Numbers], new: set[Vertex]
    ) -> None:
        """An arrow from the pole to each vertex, unless a single vector runs there already."""
        parts = {edge.head: len(self.polygon.vectors[edge]) for edge in drawn if edge.tail == POLE}
        twins = {edge.head for edge in drawn if not self.polygon.vectors[edge]}
        for end, at in pixels.items():
            if end != POLE and end not in twins and parts.get(end) != 1:
                canvas.opacity = None if end in new else FADED
                canvas.arrow(pixels[POLE], at, _TOTAL.colour, _TOTAL.width)
                if end in new and end not in parts:
                    spots = midway(*canvas.within(pixels[POLE], at), least=45)
                    canvas.label(self.total_name(end), GREY, spots, Need.IF_CLEAR)

    def _images(
        self,
        canvas: Canvas,
        edges: Sequence[Edge],
        pixels: dict[Vertex, Numbers],
        old: Collection[Edge],
    ) -> None:
        """Each turning link as a pale copy of its shape: a plate, or a band along each edge."""
        bones, plates = self.polygon.skeleton, set()
        in_hand = {edge.term.links[0] for edge in edges if edge not in old}
        for link, shape in list(bones.shapes.items())[1:]:
            corners = [vertex(bones, list(shape)[k], link) for k in hull(list(shape.values()))]
            if len(corners) > 2 and pixels.keys() >= set(corners):
                plates.add(link)
                canvas.opacity = FADED if old and link not in in_hand else None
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
                canvas.opacity = FADED if edge in old else None
                band = {"stroke": self.colour(edge), "stroke_width": 7, "stroke_opacity": 0.15}
                canvas.path("M#L#", [pixels[edge.tail], pixels[edge.head]], **band)
