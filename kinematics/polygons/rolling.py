"""The order of a polygon with gears, wheels or several inputs, whose rates follow by relations."""

from kinematics.model.graph import spans_of
from kinematics.model.loops import Term
from kinematics.model.plan import Block
from kinematics.polygons.contacts import Contact, Side
from kinematics.polygons.edges import POLE, Edge, Vertex, vertex
from kinematics.polygons.skeleton import Skeleton
from kinematics.polygons.stages import Method, Progress, Stage


class GearedProgress(Progress):
    """As on paper, a follower's rate comes from a contact if it can, or else from its relation."""

    def __init__(self, skeleton: Skeleton) -> None:
        super().__init__(skeleton)
        plan, geometry = skeleton.plan, skeleton.geometry
        self.known.update(plan.inputs)
        self.solved = set(plan.inputs)
        in_loops = {name for loop in plan.loops for name in loop.variables}
        # An arm's slider, or a wheel that only rolls along, is in no loop.
        spans = spans_of(geometry, plan.turnings) if geometry else []
        self.open_slides = [
            span.term(*span.places) for span in spans if span.slide and span.slide not in in_loops
        ]
        drawn = {*in_loops, *(slide.slide for slide in self.open_slides), *plan.turnings}
        self.followers = {name: tie for name, tie in plan.followers.items() if name in drawn}

    def solve(self, block: Block) -> None:
        super().solve(block)
        self.solved.update(block.unknowns)
        self.known.update(block.riders)

    def complete_links(self) -> None:
        """Until nothing more follows from the blocks that are solved."""
        while True:
            super().complete_links()
            if not (self._slide() or self._roll() or self._follow()):
                return

    def _can_follow(self, name: str | None) -> bool:
        tie = self.followers.get(name or "")
        return tie is not None and name not in self.known and tie.multiples.keys() <= self.solved

    def _follow(self) -> bool:
        if name := next(filter(self._can_follow, self.followers), None):
            self.stages.append(Stage("related", (), follower=name))
            self.known.add(name)
        return name is not None

    def _slide(self) -> bool:
        """From the guide to the block of a slide that is in no loop, or the other way."""
        for term in self.open_slides:
            under, over = (vertex(self.skeleton, term.end, link) for link in term.links)
            if not self.known >= {*term.variables}:
                continue
            if under not in self.found and (base := self.base_on(term.link)):
                self.extend(self.across(term.link, base, term.end))
            if under in self.found or over in self.found:
                self.open_slides.remove(term)
                self.extend(Edge(under, over, term, (term,)))
                return True
        return False

    def _roll(self) -> bool:
        """Draws one side of a contact, if its link's rate is known or the other side gives it."""
        sides = [
            (contact, side, self._end(other) in self.found)
            for contact in self.skeleton.contacts
            for side, other in (contact.sides, contact.sides[::-1])
            if self._end(side) not in self.found
        ]
        for contact, side, is_second in sorted(sides, key=lambda each: not each[2]):
            angle = self.skeleton.plan.turnings[side.link].variable
            is_line = contact.kind == "wheel" and side.link == contact.carrier
            follows = is_second and not is_line and self._can_follow(angle)
            if (angle in self.known or follows) and (edge := self._to_contact(side, is_line)):
                self._add(edge, contact if is_second else None, follows)
                return True
        return False

    def _add(self, edge: Edge, contact: Contact | None, follows: bool) -> None:
        unknowns = (edge.variable or "",) * follows
        method: Method = "rolling" if contact else "known"
        self.stages.append(Stage(method, (self.reach(edge),), unknowns, contact=contact))
        self.known.update(unknowns)

    def _end(self, side: Side) -> Vertex:
        return POLE if side.link == self.skeleton.frame else Vertex(side.joint, side.link)

    def _to_contact(self, side: Side, is_line: bool) -> Edge | None:
        if is_line:
            base = self.base_on(side.link)
            return base and self.across(side.link, base, side.joint)
        centre = vertex(self.skeleton, side.centre, side.link)
        arm = Term(side.arm.coefficient, side.arm.angle, start=side.centre, end=side.joint)
        angle = self.skeleton.plan.turnings[side.link].variable
        edge = Edge.across(side.link, angle, (centre, self._end(side)), arm)
        return edge if centre in self.found else None
