"""What is said at each step of a polygon, as HTML. A user's names are escaped."""

import html
from collections.abc import Iterable, Sequence

from kinematics.errors import listing
from kinematics.model.parts import Kind
from kinematics.model.plane import cross
from kinematics.motion import track_of
from kinematics.polygons.crossing import Crossing, Locus
from kinematics.polygons.edges import POLE, Edge, Vertex, components
from kinematics.polygons.polygon import Vector
from kinematics.polygons.stages import Stage

from ..shell.display import NOISE, figure
from .readings import NamedPolygon, Quantity
from .text import text_of


class Captions:
    def __init__(self, drawing: NamedPolygon) -> None:
        self.drawing, self.display = drawing, drawing.display
        self.polygon, self.motion = drawing.polygon, drawing.polygon.motion
        self.quantity = drawing.quantity

    def known(self, edge: Edge) -> str:
        """An edge that follows from the input, or from what has been read back."""
        tail, head = self._vertex(edge.tail), self._vertex(edge.head)
        if not (vectors := self.polygon.vectors[edge]):
            return said(f"{head} does not move relative to {tail}, so they share a vertex.")
        rates = [self._rate(edge.variable or "", self.quantity)]
        if edge.term.angle and self.polygon.order == 2:
            rates.insert(0, self._rate(edge.term.angle, "velocity"))
        given = f"{self._owner(edge)} moves with {' and '.join(rates)}."
        return said(given, *map(self._vector, vectors), f"From {tail}, this gives {head}.")

    def known_parts(self, stage: Stage, known: Sequence[Vector], is_reordered: bool) -> str:
        return said(
            self._equation(stage),
            "The velocities give these parts." if self.polygon.order == 2 else "This is known:",
            *map(self._vector, known),
            *(self._coincident(vector.edge) for vector in known if vector.kind == "coriolis"),
            "Vectors add in any order, so what is known is drawn first." * is_reordered,
        )

    def locus(self, stage: Stage, locus: Locus, opens: bool) -> str:
        edge = locus.edge.drawn
        way = self.drawing.way(edge, locus.kind)
        return said(
            self._equation(stage) if opens else "",
            f"The size of {self._name(edge, locus.kind)} is not known, but it lies {way}.",
            self._draw_line(locus),
        )

    def _draw_line(self, locus: Locus) -> str:
        ends = [end for end, at in self.polygon.vertices.items() if at == locus.point]
        through = self._vertex(ends[0]) if ends else "the end of the known parts"
        return f"Draw a line in that direction through {through}."

    def meeting(self, stage: Stage, crossing: Crossing) -> str:
        one, other = (locus.direction for locus in crossing.loci)
        found = listed(self._vertex(edge.head) for edge in stage.edges)
        if abs(cross(one, other)) <= 1e-7 * abs(one) * abs(other):
            opening = (
                "Here the two lines are one, because the position is singular. "
                f"The limit along the motion gives {found}."
            )
        else:
            opening = f"The two lines meet, which closes the loop and gives {found}."
        return said(opening, "Measure to the scale:", *self._measured(stage))

    def coupled(self, stage: Stage) -> str:
        return said(
            f"The loops of {html.escape(self.display.plan.parts(stage.unknowns))} are coupled: "
            "each has more than two unknowns, so no two direction lines give a vertex.",
            "There is no step-by-step construction. This is the finished polygon, from solving "
            "the loops together.",
        )

    def image(self, stage: Stage) -> str:
        link = stage.edges[0].term.links[0]
        found = listed(self._vertex(edge.head) for edge in stage.edges)
        sizes = {edge.head: self._size(self.polygon.vertices[edge.head]) for edge in stage.edges}
        return said(
            f"The points of link {html.escape(link)} make a figure similar to the link, with its "
            f"corners in the same order. This {self.quantity} image gives {found}.",
            *(f"{self.drawing.total_name(end).html} = {size}" for end, size in sizes.items()),
        )

    def read_back(self, edge: Edge) -> str:
        name, (*_, part) = edge.variable or "", components(edge, self.motion, self.polygon.order)
        vector, symbol = (
            self._name(edge.drawn, part.kind),
            self.display.symbol(name, self.quantity).html,
        )
        result = f"So {self._rate(name, self.quantity)}."
        if edge.term.slide:
            measured = (
                f"{self.drawing.multiple(edge)}|{symbol}| = {vector} = {self._size(part.vector)}"
            )
            return said(measured, "The rate is positive if this makes the slide grow.", result)
        if abs(part.direction) <= NOISE * self.display.plan.size:
            return said(
                f"{self.drawing.radius(edge)} has no length here, so it gives no rate.", result
            )
        start, end = (text_of(joint).html for joint in edge.joints)
        quotient = f"{self._size(part.vector)} ÷ {self._length(part.direction)}"
        return said(
            f"|{symbol}| = {vector} / {self.drawing.radius(edge)} = {quotient}",
            f"Put {vector} at {end} on the mechanism. The way it turns about {start} is the sense.",
            result,
        )

    def _measured(self, stage: Stage) -> list[str]:
        sought = (
            self.polygon.vectors[edge][-1]
            for edge in stage.edges
            if edge.variable in stage.unknowns
        )
        return list(map(self._measure, sought))

    def _measure(self, vector: Vector) -> str:
        return f"{self._name(vector.edge, vector.kind)} = {self._size(vector.head - vector.tail)}"

    def _equation(self, stage: Stage) -> str:
        """Each side starts from a known end of the chain, and has the vectors that point away."""

        def side(chain: Sequence[Edge]) -> str:
            start = [self.drawing.total_name(chain[0].tail)] if chain[0].tail != POLE else []
            vectors = (v for edge in chain for v in laid if v.edge == edge)
            names = [*start, *(self.drawing.name(v.edge, v.kind) for v in vectors)]
            return " + ".join(name.html for name in names) or "0"

        laid = [vector for edge in stage.edges for vector in self.polygon.vectors[edge]]
        back = [edge.reversed() for edge in stage.chain[::-1]]
        return f"Round the loop, {side(stage.chain)} = {side(back)}."

    def _vector(self, vector: Vector) -> str:
        edge, size = vector.edge, self._size(vector.head - vector.tail)
        length = figure(abs(track_of(self.motion, edge.radius).position))
        spin = self._figure(edge.term.angle, "velocity")
        formula, way = self.drawing.formula(edge, vector.kind), self.drawing.way(edge, vector.kind)
        if vector.kind == "coriolis":
            slip = self._figure(edge.term.slide, "velocity")
            formula += f" = 2 × {self.drawing.multiple(edge)}{spin} × {slip}"
            way = way.replace("90°", f"90° {self._sense(edge.term.angle, 'velocity')}")
        elif vector.kind == "normal":
            formula += f" = {spin}² × {length}"
        elif vector.kind != "slip":
            formula += f" = {self._figure(edge.variable, self.quantity)} × {length}"
        kind = f"<b>{self.drawing.word(edge, vector.kind).capitalize()}:</b> " * (
            self.polygon.order == 2
        )
        ending = "." if size.startswith("0&") else f", {way}."
        return f"{kind}{self._name(edge, vector.kind)} = {formula} = {size}{ending}"

    def _coincident(self, edge: Edge) -> str:
        if POLE in (edge.tail, edge.head):
            return ""
        guide, block = self._vertex(edge.drawn.tail), self._vertex(edge.drawn.head)
        is_wheel = any(each.name == edge.term.slide for each in self.polygon.skeleton.contacts)
        what = "the wheel's centre" if is_wheel else "on the block"
        return f"{block} is {what}, and {guide} is the point of the guide beneath it."

    def _figure(self, name: str | None, quantity: Quantity) -> str:
        """The size of a rate, without its unit."""
        value = abs(getattr(self.motion[name], quantity)) if name else 0
        return self.display.number(name, quantity, value) if name else ""

    def _sense(self, name: str | None, quantity: Quantity) -> str:
        is_clockwise = name and getattr(self.motion[name], quantity) < 0
        return "clockwise" if is_clockwise else "counter-clockwise"

    def _rate(self, name: str, quantity: Quantity) -> str:
        display, value = self.display, getattr(self.motion[name], quantity)
        number = _unbroken(display.text(name, quantity, value))
        stated = f"{self.drawing.symbol(name, quantity)} = {number}"
        if not display.is_angle(name) or abs(value) <= NOISE * display.scale(name, quantity):
            return stated
        return f"{stated} ({self._sense(name, quantity)})"

    def _owner(self, edge: Edge) -> str:
        if not self.polygon.skeleton.shapes:
            return f"The vector {self.drawing.radius(edge)}"
        return html.escape(self.display.title(self.drawing.owner(edge)))

    def _name(self, edge: Edge, kind: Kind) -> str:
        return self.drawing.name(edge, kind).html

    def _vertex(self, end: Vertex) -> str:
        return self.drawing.vertex_name(end).html

    def _size(self, vector: complex) -> str:
        return _unbroken(f"{figure(abs(vector), self.polygon.scale)} {self.drawing.unit}")

    def _length(self, vector: complex) -> str:
        return _unbroken(f"{figure(abs(vector))} {self.drawing.mechanism.unit}")


def said(*sentences: str) -> str:
    return "".join(f"<p>{sentence}</p>" for sentence in sentences if sentence)


def listed(names: Iterable[str]) -> str:
    return listing(dict.fromkeys(names))


def _unbroken(words: str) -> str:
    return html.escape(words).replace(" ", "&nbsp;")
