"""What is said at the steps that gears, wheels and further inputs add to a polygon."""

import html

from kinematics.model.plane import dot
from kinematics.polygons.contacts import Contact
from kinematics.polygons.crossing import Locus
from kinematics.polygons.edges import Vertex
from kinematics.polygons.polygon import Share, Vector
from kinematics.polygons.stages import Stage

from ..shell.markup import signed_sum
from .captions import Captions, listed, said
from .text import span_html, text_of


class GearedCaptions(Captions):
    def rolling(self, stage: Stage, contact: Contact) -> str:
        """The second side of a contact."""
        (edge,), link = stage.edges, stage.edges[0].term.link
        other = next(side for side in contact.sides if side.link != link)
        mine, is_fixed = self._vertex(edge.head), other.link == self.polygon.skeleton.frame
        theirs = "the pole" if is_fixed else self._vertex(Vertex(other.joint, other.link))
        if contact.kind == "belt":
            run = span_html(side.joint for side in contact.sides)
            carrier = html.escape(contact.carrier)
            cause = (
                f"The belt neither slips nor stretches. So, as seen from link {carrier}, both "
                f"pulleys have one {self.quantity} along {run}."
            )
        else:
            links = html.escape(" and ".join(side.link for side in contact.sides))
            cause = f"Links {links} roll without slip at {text_of(other.joint).html}, so "
            cause += (
                f"{mine} has the same velocity as {theirs}."
                if self.polygon.order == 1
                else f"from {theirs} to {mine} there is no part along their common tangent."
            )
        vectors = self.polygon.vectors[edge]
        if not stage.unknowns:
            return said(cause, *map(self._vector, vectors), f"This gives {mine}, which agrees.")
        *known, sought = vectors
        measured = self._measure(sought)
        return said(cause, *map(self._vector, known), f"This gives {mine}. Measure:", measured)

    def related(self, name: str) -> str:
        """A rate that follows from those that are known."""
        plan, causes, through = self.display.plan, [], [name]
        for follower in through:
            for cause, tie in plan.relations.items():
                if follower in tie.multiples and cause not in causes:
                    causes.append(cause)
                    through += [other for other in tie.multiples if other in plan.followers]
        return said(
            f"By {html.escape(listed(causes or plan.relations))}, {self._relation(name)}.",
            f"So {self._rate(name, self.quantity)}.",
        )

    def _relation(self, name: str) -> str:
        total = signed_sum(
            (n, f"{abs(n):.5g} " * (abs(n) != 1) + self.drawing.symbol(leader, self.quantity))
            for leader, n in self.display.plan.followers[name].multiples.items()
        )
        return f"{self.drawing.symbol(name, self.quantity)} = {total}"

    def _vector(self, vector: Vector) -> str:
        if not isinstance(vector, Share):
            return super()._vector(vector)
        return (
            f"Since {self._relation(vector.edge.variable or '')}, the known rates give a share of "
            f"{self._name(vector.edge, vector.kind)}: {self._size(vector.head - vector.tail)}, "
            f"{self.drawing.way(vector.edge, vector.kind)}."
        )

    def locus(self, stage: Stage, locus: Locus, opens: bool) -> str:
        riders = [edge.variable or "" for edge, _ in locus.parts if edge.variable in stage.riders]
        if not riders:
            return super().locus(stage, locus, opens)
        names = listed(self._name(edge.drawn, kind) for edge, kind in locus.parts)
        if pivot := self.pivot(locus):
            radius = span_html(pivot)
            way = f"The wheel rolls about its contact, so their sum is at right angles to {radius}."
        elif len(locus.parts) > 1:
            way = "Draw them for any value of it: their sum keeps the direction that this gives."
        else:
            way = f"That lies {self.drawing.way(locus.edge.drawn, locus.kind)}."
        return said(
            self._equation(stage) if opens else "",
            f"Since {listed(map(self._relation, riders))}, one rate sets what is still unknown "
            f"of {names}.",
            way,
            self._draw_line(locus),
        )

    def pivot(self, locus: Locus) -> tuple[str, str] | None:
        """A wheel's contact and its point, if a line is at right angles to the radius between."""
        bones = self.polygon.skeleton
        wheels = (contact.sides[1] for contact in bones.contacts if contact.kind == "wheel")
        for wheel in wheels if len(locus.parts) > 1 else ():
            contact = bones.track(self.motion, wheel.joint).position
            for joint in (j for e, _ in locus.parts if e.term.link == wheel.link for j in e.joints):
                radius = bones.track(self.motion, joint).position - contact
                if abs(dot(radius, locus.direction)) < 1e-9 * abs(radius * locus.direction):
                    return wheel.joint, joint
        return None
