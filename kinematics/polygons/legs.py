"""A loop as the vectors of a textbook's equation, such as v_A + v_B/A = v_B, and their parts."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple, TypeAlias

from kinematics.model.loops import Loop, Term
from kinematics.model.plane import Numbers
from kinematics.motion import Motion, track_of
from kinematics.polygons.skeleton import Side, Skeleton, backwards

Kind: TypeAlias = Literal["turning", "normal", "tangential", "slip", "coriolis"]


class Vertex(NamedTuple):
    """A joint, or with `link` the point of that link which lies at the joint just now."""

    joint: str
    link: str | None = None


POLE = Vertex("")


class Leg(NamedTuple):
    """Two points of one link, or two coincident points on a guide and on its block."""

    tail: Vertex
    head: Vertex
    terms: tuple[Term, ...]
    links: tuple[str, str]  # those of the tail and the head
    angle: str | None
    slide: str | None = None
    outward: bool = True  # from a guide to its block

    @property
    def variable(self) -> str | None:
        """The one whose rate sets this leg's length."""
        return self.slide or self.angle

    @property
    def joints(self) -> tuple[str, str]:
        """Where on the mechanism its terms start and end."""
        return self.terms[0].start, self.terms[-1].end

    @property
    def drawn(self) -> "Leg":
        """Slip and Coriolis parts are the block's on its guide, whichever is known first."""
        return self.reversed() if self.slide and not self.outward else self

    def reversed(self) -> "Leg":
        terms = tuple(map(backwards, self.terms[::-1]))
        links = (self.links[1], self.links[0])
        return Leg(self.head, self.tail, terms, links, self.angle, self.slide, not self.outward)


class Part(NamedTuple):
    kind: Kind
    vector: Numbers
    # The vector for a unit rate of the leg's variable. None where the velocities give it all.
    direction: Numbers = None


def parts(leg: Leg, motion: Motion, order: int) -> list[Part]:
    """The velocity (order 1) or acceleration (order 2) of a leg's head relative to its tail."""
    if leg.slide is not None:
        slide = motion[leg.slide]
        along = track_of(motion, (term._replace(slide=None) for term in leg.terms)).position
        if order == 1:
            return [Part("slip", slide.velocity * along, along)]
        slip = Part("slip", slide.acceleration * along, along)
        if leg.angle is None:
            return [slip]
        return [Part("coriolis", 2j * motion[leg.angle].velocity * slide.velocity * along), slip]
    if leg.angle is None:
        return []
    link, radius = motion[leg.angle], track_of(motion, leg.terms).position
    if order == 1:
        return [Part("turning", 1j * link.velocity * radius, 1j * radius)]
    return [
        Part("normal", -(link.velocity**2) * radius),
        Part("tangential", 1j * link.acceleration * radius, 1j * radius),
    ]


def vertex(skeleton: Skeleton, joint: str, link: str) -> Vertex:
    is_carried = (joint, link) in skeleton.carried
    if link == skeleton.frame or (is_carried and (joint, skeleton.frame) in skeleton.carried):
        return POLE
    return Vertex(joint, None if is_carried else link)


def legs(skeleton: Skeleton, loop: Loop) -> list[Leg]:
    """Head to tail, round the loop. What lies within the frame is left out."""
    found = (leg for run in _runs(skeleton, loop) for leg in _legs_of_run(skeleton, run))
    return [leg for leg in found if leg.tail != leg.head]


def _runs(skeleton: Skeleton, loop: Loop) -> list[list[Side]]:
    """The stretches from pin to pin. The links of each slide on one another, and turn as one."""
    sides = skeleton.sides[loop]
    pins = [k for k, side in enumerate(sides) if side.before != sides[k - 1].after]
    joints = [k for k, s in enumerate(sides) if (s.term.start, s.before) in skeleton.carried]
    starts = pins or joints[:1]
    ends = [*starts[1:], starts[0] + len(sides)]
    return [(sides * 2)[start:end] for start, end in zip(starts, ends, strict=True)]


def _legs_of_run(skeleton: Skeleton, run: Sequence[Side]) -> Iterator[Leg]:
    """One link, a guide if there is one, spans the run. The others slip on it at the two ends."""
    start, end, angle = run[0].term.start, run[-1].term.end, run[0].term.angle
    slips = [side for side in run if side.term.slide is not None]
    links = [run[0].before, *(side.after for side in slips)]
    guide = next((k for k, side in enumerate(slips) if side.outward), len(slips))
    spanning = links.index(skeleton.frame) if skeleton.frame in links else guide

    def slip(side: Side, joint: str) -> Leg:
        pair = (side.before, side.after)
        tail, head = (vertex(skeleton, joint, link) for link in pair)
        return Leg(tail, head, (side.term,), pair, angle, side.term.slide, side.outward)

    link = links[spanning]
    tail, head = vertex(skeleton, start, link), vertex(skeleton, end, link)
    yield from (slip(side, start) for side in slips[:spanning])
    yield Leg(tail, head, tuple(side.term for side in run), (link, link), angle)
    yield from (slip(side, end) for side in slips[spanning:])
