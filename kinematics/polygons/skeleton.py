"""The loops as chains of named joints. A linkage has such names, and typed loops are given them."""

from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count
from string import ascii_uppercase
from typing import TYPE_CHECKING

from kinematics.mechanism import Mechanism, model_of
from kinematics.model.geometry import Geometry
from kinematics.model.loops import Loop, Term, collected
from kinematics.model.model import Model
from kinematics.model.plan import Plan
from kinematics.motion import Motion, Track, track_of
from kinematics.reading.expansion import Product
from kinematics.reading.typed import Typed

if TYPE_CHECKING:
    from kinematics.polygons.contacts import Contact


@dataclass(frozen=True)
class Skeleton:
    plan: Plan
    frame: str
    chains: dict[Loop, list[Term]]  # head to tail, with their ends and links named
    carried: frozenset[tuple[str, str]]  # each joint with each link that it belongs to
    shapes: dict[str, dict[str, complex]]  # of a linkage's links; typed loops have none
    joints: dict[str, tuple[Term, ...]]  # of typed loops: the terms from the origin to each
    written: dict[Term, Product]  # of typed loops: each vector, pointing as it was written
    geometry: Geometry | None = None
    contacts: "tuple[Contact, ...]" = ()

    def route(self, joint: str) -> list[Term]:
        """The terms from the origin to a joint or a contact."""
        for side in (side for contact in self.contacts for side in contact.sides):
            if side.joint == joint:
                return [*self.route(side.centre), side.arm._replace(start=side.centre, end=joint)]
        return list(self.joints[joint]) if self.joints else self.plan.route(joint)

    def track(self, motion: Motion, joint: str) -> Track:
        return motion[joint] if joint in self.plan.routes else track_of(motion, self.route(joint))


def skeleton(mechanism: Mechanism) -> Skeleton:
    model = model_of(mechanism)
    if geometry := model.geometry:
        chains = {loop: list(loop.terms) for loop in model.plan.loops}
        carried = frozenset((p, link) for p, links in geometry.holders.items() for link in links)
        bones = Skeleton(model.plan, geometry.frame, chains, carried, geometry.shapes, {}, {})
        if geometry.gears or geometry.wheels:
            from kinematics.polygons.contacts import contacts

            bones = replace(bones, contacts=tuple(contacts(geometry, model.plan)))
        return replace(bones, geometry=geometry)
    return _of_equations(model)


def _of_equations(model: Model) -> Skeleton:
    """Each side of an equation is a chain of vectors from one origin, and the two chains meet."""
    joints, chains, written = _Joints(), {}, {}
    sides = Typed.of(model.description).sides(model.scope.dimensions)
    for loop, (left, right) in zip(model.equations.loops, sides, strict=True):
        pivoted = {*joints.tails, *(drive.variable for drive in model.drives)}
        going, returning = _orders(loop.terms, _meeting(loop.terms, len(left)), pivoted)
        out = [loop.terms[k] for k in going]
        back = [loop.terms[k].reversed() for k in returning]
        origin = joints.origin_of([*out[:1], *back[:1]])
        out = joints.chain(origin, out, None if back else origin)
        back = joints.chain(origin, back, out[-1].end if out else origin)
        chains[loop] = out + [term.reversed() for term in reversed(back)]
        for place, term in zip(going + returning[::-1], chains[loop], strict=True):
            product = (left + right)[place]
            is_forward = (place < len(left)) == (product.number > 0)  # a minus sign turns it back
            written[term if is_forward else term.reversed()] = product
    carried = {(joint, "") for joint, route in joints.routes.items() if _is_fixed(route)}
    for term in (term for chain in chains.values() for term in chain):
        carried.update(zip((term.start, term.end), term.links, strict=True))
    return Skeleton(model.plan, "", chains, frozenset(carried), {}, joints.routes, written)


def _meeting(terms: Sequence[Term], left: int) -> int:
    """Where the two chains part: at the equals sign, or in "… = 0" at the first minus."""
    if left < len(terms):
        return left
    return next((k for k, term in enumerate(terms) if k and term.coefficient.real < -1e-9), left)


def _orders(terms: Sequence[Term], meeting: int, pivoted: Container[str | None]) -> list[list[int]]:
    """The places of each chain's terms, from the origin.

    Fixed vectors come first, so that the rest stand on them as links do on their frame. A slide on
    the frame is next, unless its chain starts with a crank or already ends on the frame.
    """
    chains = [range(meeting), range(meeting, len(terms))]
    both_move = not any(_is_fixed(terms[k] for k in chain) for chain in chains)
    orders = []
    for chain in chains:
        order = sorted(chain, key=lambda k: bool(terms[k].variables))
        first = next((terms[k].angle for k in order if terms[k].variables), None)
        if both_move and first and first not in pivoted:
            order.sort(key=lambda k: bool(terms[k].angle))
        orders.append(order)
    return orders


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

    def chain(self, joint: str, terms: list[Term], last: str | None) -> list[Term]:
        named: list[Term] = []
        for term in terms:
            if named and named[-1].angle == term.angle:
                link = named[-1].links[1]
            else:
                link = term.angle or ("" if _is_fixed(self.routes[joint]) else joint)
            if term.angle:
                self.tails.setdefault(term.angle, joint)
            is_last = len(named) + 1 == len(terms)
            end = self._name((*self.routes[joint], term), last if is_last else None)
            links = (link, term.slide or link)
            named.append(term._replace(link=link, start=joint, end=end, links=links))
            joint = end
        return named

    def _name(self, route: tuple[Term, ...], given: str | None) -> str:
        key = frozenset(collected(route))
        name = given or self.names.get(key) or next(self.fixed if _is_fixed(route) else self.moving)
        self.names.setdefault(key, name)
        if name not in self.routes or _is_fixed(route):
            self.routes[name] = route
        return name
