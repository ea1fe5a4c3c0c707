"""The name, the formula and the value of each vector, for figures, captions and tables alike."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Literal, TypeAlias

from kinematics.model.parts import Kind
from kinematics.motion import Motion
from kinematics.polygons.edges import POLE, Edge, Vertex
from kinematics.polygons.polygon import Polygon, Vector
from kinematics.polygons.skeleton import skeleton
from kinematics.polygons.stages import Stage
from kinematics.reading.symbols import named

from ..shell.display import Display
from ..shell.palette import GREY, colours
from .scene import Reading
from .text import Text, span_html, text_of

Quantity: TypeAlias = Literal["velocity", "acceleration"]

_SUPERSCRIPTS = {"normal": "n", "tangential": "t", "slip": "s", "coriolis": "c"}


def readings(display: Display, quantity: Quantity, motion: Motion) -> list[Reading]:
    """Every vector of a polygon, in the order in which it is drawn."""
    polygon = NamedPolygon(display, quantity, motion)
    return list(polygon.readings(polygon.polygon.stages))


class NamedPolygon:
    def __init__(self, display: Display, quantity: Quantity, motion: Motion) -> None:
        self.display, self.mechanism, self.quantity = display, display.mechanism, quantity
        self.order = 1 if quantity == "velocity" else 2
        self.polygon = Polygon(skeleton(self.mechanism), motion, self.order)
        self.colours = colours(self.mechanism)
        self.unit = self.mechanism.unit + ("/s" if self.order == 1 else "/s²")
        self._vertex_names: dict[Vertex, Text] = {POLE: Text("O", quantity[0])}

    def readings(self, stages: Sequence[Stage], totals: bool = True) -> Iterator[Reading]:
        """The parts of each edge, the sides of each image, and the totals from the pole."""
        drawn = [edge for stage in stages if stage.method != "image" for edge in stage.edges]
        # Where a single part runs from the pole, it is the total.
        direct = {e.head for e in drawn if e.tail == POLE and len(self.polygon.vectors[e]) == 1}
        for stage in stages:
            for edge in stage.edges:
                vectors = self.polygon.vectors[edge]
                if stage.method != "image":
                    yield from map(self.part, vectors)
                elif edge.tail != POLE:
                    yield self._relative(edge)
                is_first = self._reaching.get(edge.head) == edge
                if totals and vectors and is_first and edge.head not in direct:
                    yield self.total(edge.head)

    def part(self, vector: Vector) -> Reading:
        edge, kind, tail, head = vector
        word = self.word(edge, kind)
        name, formula, way = self.name(edge, kind), self.formula(edge, kind), self.way(edge, kind)
        return Reading(name, word, formula, way, self.unit, self.link(edge), tail, head)

    def word(self, edge: Edge, kind: Kind) -> str:
        """A wheel's centre is solved as a block that slips, but the wheel does not slip."""
        geometry = self.polygon.skeleton.geometry
        is_rolling = kind == "slip" and geometry and edge.term.slide in geometry.wheels
        return "rolling" if is_rolling else kind

    def total(self, end: Vertex) -> Reading:
        """From the pole to a vertex, as the sum by which the vertex was found."""
        edge, vertices = self._reaching.get(end), self.polygon.vertices
        head = vertices[end] if end in vertices else self.polygon.solved(end)
        formula, link = (self._sum(edge), self._carrier(edge)) if edge else ("", "")
        return Reading(self.total_name(end), "total", formula, "", self.unit, link, 0 * head, head)

    def _relative(self, edge: Edge) -> Reading:
        name, ends = self._whole_name(edge), map(self.polygon.vertices.get, edge[:2])
        formula, link = self._whole_formula(edge), self.link(edge)
        return Reading(name, "relative", formula, "", self.unit, link, *ends)

    @cached_property
    def _reaching(self) -> dict[Vertex, Edge]:
        """The edge by which each vertex is first found."""
        edges = [edge for stage in self.polygon.stages for edge in stage.edges]
        return {edge.head: edge for edge in reversed(edges) if edge.head != POLE}

    def _sum(self, edge: Edge) -> str:
        vectors = self.polygon.vectors[edge]
        is_image = any(s.method == "image" and edge in s.edges for s in self.polygon.stages)
        if edge.tail == POLE and len(vectors) == 1:
            return self.formula(edge, vectors[0].kind)
        if edge.tail == POLE and is_image:
            return self._whole_formula(edge)
        names = [self._whole_name(edge)] if is_image else [self.name(*v[:2]) for v in vectors]
        start = "" if edge.tail == POLE else self.total_name(edge.tail).html
        sign = "+" if edge.term.outward else "−"
        return "".join([start, *(f" {sign} {name.html}" for name in names)]).removeprefix(" + ")

    def formula(self, edge: Edge, kind: Kind) -> str:
        """The size of a part in symbols, as HTML."""
        if kind == "normal":
            return f"{self.symbol(edge.term.angle, 'velocity')}² {self.radius(edge)}"
        if kind == "coriolis":
            rates = (self.symbol(name, "velocity") for name in (edge.term.angle, edge.term.slide))
            return f"2 × {self.multiple(edge)}|{' '.join(rates)}|"
        rate = f"|{self.symbol(edge.variable, self.quantity)}|"
        return self.multiple(edge) + rate if kind == "slip" else f"{rate} {self.radius(edge)}"

    def _whole_formula(self, edge: Edge) -> str:
        if self.order == 1:
            return self.formula(edge, "turning")
        omega, alpha = (self.symbol(edge.term.angle, rate) for rate in ("velocity", self.quantity))
        return f"{self.radius(edge)} √({omega}⁴ + {alpha}²)"

    def way(self, edge: Edge, kind: Kind) -> str:
        """The direction of a part in words, as HTML."""
        if kind == "normal":
            start, end = (text_of(joint).html for joint in edge.joints)
            return f"from {end} towards {start}"
        if kind == "coriolis":
            return "along the slip velocity turned 90°, as the guide turns"
        return "along the guide" if kind == "slip" else f"at right angles to {self.radius(edge)}"

    def symbol(self, name: str | None, quantity: Quantity) -> str:
        return self.display.symbol(name, quantity).html if name else ""

    def radius(self, edge: Edge) -> str:
        return span_html(edge.joints)

    def multiple(self, edge: Edge) -> str:
        """A typed loop may have a number in front of its slide."""
        number = f"{abs(edge.term.coefficient):.5g}"
        return "" if number == "1" else f"{number} × "

    def owner(self, edge: Edge) -> str:
        """The link, slider or typed variable whose colour an edge has."""
        term = edge.term
        return term.slide or (term.link if self.polygon.skeleton.shapes else term.angle) or ""

    def link(self, edge: Edge) -> str:
        """What stands for an edge on the mechanism: a link, a block or a typed variable."""
        return edge.drawn.term.links[1] if self.polygon.skeleton.shapes else self.owner(edge)

    def _carrier(self, edge: Edge) -> str:
        return edge.term.links[1] if self.polygon.skeleton.shapes else self.owner(edge)

    def colour(self, edge: Edge) -> str:
        return self.colours.get(self.owner(edge), GREY)

    def vertex_name(self, end: Vertex) -> Text:
        if end not in self._vertex_names:
            self._vertex_names[end] = self._vertex_name(end)
        return self._vertex_names[end]

    def _vertex_name(self, end: Vertex) -> Text:
        """Coincident points are told apart by their links: A₃ and A₄, or A and A′ without links."""
        link, plain = end.link or self._sliding_link(end), text_of(end.joint)
        if not self.polygon.skeleton.shapes:
            return plain._replace(base=plain.base + "′" * (end.link is not None))
        if link is None:
            return plain
        return Text(f"({named(end.joint).text})" if plain.subscript else plain.base, link)

    def _sliding_link(self, end: Vertex) -> str | None:
        """The link that a pin is counted to, where it slides past a point of another."""
        for edge in self.polygon.vectors:
            ends = (edge.tail, edge.head)
            if edge.term.slide and end in ends and POLE not in ends:
                return edge.term.links[edge.head == end]
        return None

    def total_name(self, end: Vertex) -> Text:
        return Text(self.quantity[0], self.vertex_name(end).plain)

    def name(self, edge: Edge, kind: Kind) -> Text:
        """Such as v_B/A, with a superscript for each part of an acceleration."""
        is_whole = self.order == 1 or (kind == "slip" and edge.tail == POLE and not edge.term.angle)
        return self._whole_name(edge)._replace(superscript="" if is_whole else _SUPERSCRIPTS[kind])

    def _whole_name(self, edge: Edge) -> Text:
        tail, head = edge.tail, edge.head
        if edge.term.slide and self.polygon.skeleton.shapes:  # a block or a guide on a fixed pivot
            head = Vertex(tail.joint, edge.term.links[1]) if head == POLE else head
            tail = (
                Vertex(head.joint, edge.term.links[0]) if tail == POLE and edge.term.angle else tail
            )
        ends = ["O" if head == POLE else self.vertex_name(head).plain]
        ends += [] if tail == POLE else [self.vertex_name(tail).plain]
        return Text(self.quantity[0], "/".join(ends))
