"""A loop as the vectors of a textbook's equation, such as v_A + v_B/A = v_B, and their parts."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from kinematics.model.loops import Loop, Term
from kinematics.model.notation import QUANTITIES
from kinematics.model.parts import Kind
from kinematics.model.plane import Numbers
from kinematics.motion import Motion, track_of
from kinematics.polygons.skeleton import Skeleton


class Vertex(NamedTuple):
    """A joint, or with `link` the point of that link which lies at the joint just now."""

    joint: str
    link: str | None = None


POLE = Vertex("")


class Edge(NamedTuple):
    """Between two points of one link, or two coincident points on a guide and on its block."""

    tail: Vertex
    head: Vertex
    term: Term  # a slide, or else only the ends, link and angle of `radius`
    radius: tuple[Term, ...]  # from end to end on the mechanism

    @staticmethod
    def across(link: str, angle: str | None, ends: Sequence[Vertex], *radius: Term) -> "Edge":
        term = Term(1, angle, None, link, radius[0].start, radius[-1].end, (link, link))
        return Edge(ends[0], ends[1], term, radius)

    @property
    def variable(self) -> str | None:
        """The one whose rate sets this edge's length."""
        return self.term.slide or self.term.angle

    @property
    def joints(self) -> tuple[str, str]:
        return self.term.start, self.term.end

    @property
    def drawn(self) -> "Edge":
        """Slip and Coriolis parts are the block's on its guide, whichever is known first."""
        return self if self.term.outward else self.reversed()

    def reversed(self) -> "Edge":
        radius = tuple(term.reversed() for term in self.radius[::-1])
        return Edge(self.head, self.tail, self.term.reversed(), radius)


class Component(NamedTuple):
    """One of a term's parts, in numbers."""

    kind: Kind
    vector: Numbers
    # The vector for a unit rate of the edge's variable. None where the velocities give it all.
    direction: Numbers


def components(edge: Edge, motion: Motion, order: int) -> list[Component]:
    """The velocity (order 1) or acceleration (2) of head relative to tail, known parts first."""
    term, found = edge.term, []
    line = track_of(motion, [term._replace(slide=None)] if term.slide else edge.radius).position

    def rate(variable: str | None, order: int) -> Numbers:
        return getattr(motion[variable or ""], QUANTITIES[order])

    # Where a guide turns, the edge across it has the parts that have no slip.
    for part in (part for part in term.parts(order) if part.slip or not term.slide):
        size = part.size(partial(rate, term.angle), partial(rate, term.slide), part.turn)
        direction = part.turn * line if order in (*part.spins, part.slip) else None
        found.append(Component(part.kind, size * line, direction))
    return sorted(found, key=lambda component: component.direction is not None)


def vertex(skeleton: Skeleton, joint: str, link: str) -> Vertex:
    is_carried = (joint, link) in skeleton.carried
    if link == skeleton.frame or (is_carried and (joint, skeleton.frame) in skeleton.carried):
        return POLE
    return Vertex(joint, None if is_carried else link)


def edges(skeleton: Skeleton, loop: Loop) -> list[Edge]:
    """Head to tail, round the loop. What lies within the frame is left out."""
    found = (edge for run in _runs(skeleton, loop) for edge in _edges_of_run(skeleton, run))
    return [edge for edge in found if edge.tail != edge.head]


def _runs(skeleton: Skeleton, loop: Loop) -> list[list[Term]]:
    """The stretches from pin to pin. The links of each slide on one another, and turn as one."""
    terms = skeleton.chains[loop]
    wheels = {contact.name for contact in skeleton.contacts}

    def is_pin(before: Term, after: Term) -> bool:
        """A wheel's centre is one too: it is pinned to a block that cannot be seen."""
        at_centre = (before.slide in wheels and before.outward) or (
            after.slide in wheels and not after.outward
        )
        return at_centre or after.links[0] != before.links[1]

    pins = [k for k, term in enumerate(terms) if is_pin(terms[k - 1], term)]
    joints = [k for k, term in enumerate(terms) if (term.start, term.links[0]) in skeleton.carried]
    starts = pins or joints[:1]
    ends = [*starts[1:], starts[0] + len(terms)]
    return [(terms * 2)[start:end] for start, end in zip(starts, ends, strict=True)]


def _edges_of_run(skeleton: Skeleton, run: Sequence[Term]) -> Iterator[Edge]:
    """One link, a guide if there is one, spans the run. The others slip on it at the two ends."""
    start, end = run[0].start, run[-1].end
    slips = [term for term in run if term.slide is not None]
    links = [run[0].links[0], *(term.links[1] for term in slips)]
    guide = next((k for k, term in enumerate(slips) if term.outward), len(slips))
    spanning = links.index(skeleton.frame) if skeleton.frame in links else guide

    def slip(term: Term, joint: str) -> Edge:
        tail, head = (vertex(skeleton, joint, link) for link in term.links)
        return Edge(tail, head, term, (term,))

    ends = [vertex(skeleton, joint, links[spanning]) for joint in (start, end)]
    yield from (slip(term, start) for term in slips[:spanning])
    yield Edge.across(links[spanning], run[0].angle, ends, *run)
    yield from (slip(term, end) for term in slips[spanning:])
