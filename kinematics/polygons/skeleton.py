"""The loops as chains of named joints. A linkage has such names, and typed loops are given them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count, islice
from string import ascii_uppercase
from typing import NamedTuple

from kinematics.mechanism import Mechanism, description_of, model_of
from kinematics.model.geometry import Geometry
from kinematics.model.loops import Loop, Term, collected
from kinematics.model.plan import Plan
from kinematics.motion import Motion, Track, track_of
from kinematics.reading.expansion import Product
from kinematics.reading.typed import Typed


def backwards(term: Term) -> Term:
    return term._replace(coefficient=-term.coefficient, start=term.end, end=term.start)


class Side(NamedTuple):
    """A term, with the links that carry its two ends. They differ where it slides."""

    term: Term
    before: str
    after: str
    outward: bool = True  # from a guide to its block
    written: int = 0  # its place among the terms of a typed loop

    def reversed(self) -> "Side":
        return Side(backwards(self.term), self.after, self.before, not self.outward, self.written)


@dataclass(frozen=True)
class Skeleton:
    plan: Plan
    frame: str
    sides: dict[Loop, list[Side]]  # head to tail
    carried: frozenset[tuple[str, str]]  # each joint with each link that it belongs to
    shapes: dict[str, dict[str, complex]]  # of a linkage's links; typed loops have none
    joints: dict[str, tuple[Term, ...]]  # of typed loops: the terms from the origin to each

    def track(self, motion: Motion, joint: str) -> Track:
        return track_of(motion, self.joints[joint]) if self.joints else motion[joint]


def skeleton(mechanism: Mechanism) -> Skeleton:
    model = model_of(mechanism)
    if model.geometry:
        return _of_linkage(model.plan, model.geometry)
    lefts = [len(left) for left, _ in written_sides(mechanism)]
    return _of_equations(model.plan, dict(zip(model.equations.loops, lefts, strict=True)))


def written_sides(mechanism: Mechanism) -> list[tuple[list[Product], list[Product]]]:
    """The vectors on the left and on the right of each typed loop."""
    return Typed.of(description_of(mechanism)).sides(mechanism.dimensions)


def _of_linkage(plan: Plan, geometry: Geometry) -> Skeleton:
    def side(term: Term) -> Side:
        if term.slide is None:
            return Side(term, term.link, term.link)
        line = geometry.lines[term.slide]
        if term.end == line.point:
            return Side(term, line.guide, line.block)
        return Side(term, line.block, line.guide, outward=False)

    sides = {loop: [side(term) for term in loop.terms] for loop in plan.loops}
    carried = frozenset((point, link) for link, shape in geometry.shapes.items() for point in shape)
    return Skeleton(plan, geometry.frame, sides, carried, geometry.shapes, {})


def _of_equations(plan: Plan, lefts: dict[Loop, int]) -> Skeleton:
    """Each side of an equation is a chain of vectors from one origin, and the two chains meet."""
    joints = _Joints()
    sides = {}
    for loop, left in lefts.items():
        meeting = _meeting(loop.terms, left)
        # Fixed vectors come first, so that the rest stand on them as links do on their frame.
        order = sorted(range(len(loop.terms)), key=lambda k: bool(loop.terms[k].variables))
        out = {k: loop.terms[k] for k in order if k < meeting}
        back = {k: backwards(loop.terms[k]) for k in order if k >= meeting}
        origin = joints.origin_of([*islice(out.values(), 1), *islice(back.values(), 1)])
        first = joints.chain(origin, out, None if back else origin)
        second = joints.chain(origin, back, first[-1].term.end if first else origin)
        sides[loop] = first + [side.reversed() for side in reversed(second)]
    carried = {(joint, "") for joint, route in joints.routes.items() if _is_fixed(route)}
    for side in (side for chain in sides.values() for side in chain):
        carried |= {(side.term.start, side.before), (side.term.end, side.after)}
    return Skeleton(plan, "", sides, frozenset(carried), {}, joints.routes)


def _meeting(terms: Sequence[Term], left: int) -> int:
    """Where the two chains part: at the equals sign, or in "… = 0" at the first minus."""
    if left < len(terms):
        return left
    return next((k for k, term in enumerate(terms) if k and term.coefficient.real < -1e-9), left)


def _is_fixed(terms: Iterable[Term]) -> bool:
    return not any(term.variables for term in terms)


class _Joints:
    """Names the ends of typed terms: O, O1, O2… if fixed, and A, B, C… if not."""

    def __init__(self) -> None:
        self.routes: dict[str, tuple[Term, ...]] = {"O": ()}
        self.names: dict[frozenset[Term], str] = {frozenset(): "O"}
        self.tails: dict[str | None, str] = {}
        self.fixed: Iterator[str] = (f"O{n}" for n in count(1))
        letters = ascii_uppercase.replace("O", "")
        self.moving: Iterator[str] = (f"{letter}{n or ''}" for n in count() for letter in letters)

    def origin_of(self, firsts: Iterable[Term]) -> str:
        """A loop that starts on a link of an earlier loop starts where that link does."""
        return next((self.tails[t.angle] for t in firsts if t.angle in self.tails), "O")

    def chain(self, joint: str, terms: dict[int, Term], last: str | None) -> list[Side]:
        sides: list[Side] = []
        for written, term in terms.items():
            if sides and sides[-1].term.angle == term.angle:
                link = sides[-1].after
            else:
                link = term.angle or ("" if _is_fixed(self.routes[joint]) else joint)
            if term.angle:
                self.tails.setdefault(term.angle, joint)
            is_last = len(sides) + 1 == len(terms)
            end = self._name((*self.routes[joint], term), last if is_last else None)
            named = term._replace(start=joint, end=end)
            sides.append(Side(named, link, term.slide or link, written=written))
            joint = end
        return sides

    def _name(self, route: tuple[Term, ...], given: str | None) -> str:
        key = frozenset(collected(route))
        name = given or self.names.get(key) or next(self.fixed if _is_fixed(route) else self.moving)
        self.names.setdefault(key, name)
        if name not in self.routes or _is_fixed(route):
            self.routes[name] = route
        return name
