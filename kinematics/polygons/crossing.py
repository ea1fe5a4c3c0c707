"""The two direction lines that solve one loop of a polygon, as they are drawn on paper."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from kinematics.model.notation import QUANTITIES
from kinematics.model.parts import Kind
from kinematics.model.plane import Numbers
from kinematics.polygons.edges import Component, Edge, components
from kinematics.polygons.polygon import Polygon, Share, Vector, laid
from kinematics.polygons.stages import Stage


class Locus(NamedTuple):
    """The line on which an unknown part must lie."""

    edge: Edge
    kind: Kind
    point: Numbers
    direction: Numbers
    parts: tuple[tuple[Edge, Kind], ...]  # all that its unknown moves, of which `edge` is the last


class Crossing(NamedTuple):
    """The paper method for one loop: known parts from both ends, then two lines that meet."""

    known: list[Vector]
    loci: tuple[Locus, Locus]
    meeting: Numbers


def crossing_of(polygon: Polygon, stage: Stage) -> Crossing:
    """Vectors add in any order, so all that is known is drawn before the two that are not."""
    *ahead, behind = stage.chain
    known: list[Vector] = []
    # For each unknown, the parts that it moves, and by how much for each unit of its rate.
    sought: dict[str, list[tuple[Edge, Component, float]]] = {}

    def lay_known(start: Numbers, chain: Iterable[Edge]) -> Numbers:
        for edge in chain:
            name = edge.variable or ""
            for part in components(edge, polygon.motion, polygon.order):
                if part.direction is None or name not in stage.unknowns:
                    known.append(laid(edge, part, start))
                    start = start + part.vector
                    continue
                multiples = stage.riders.get(name, {name: 1.0})
                for unknown, multiple in multiples.items():
                    sought.setdefault(unknown, []).append((edge, part, multiple))
                if (rate := _known_rate(polygon, name, multiples)) is not None:
                    share = part._replace(vector=rate * part.direction)
                    known.append(Share(*laid(edge, share, start)))
                    start = start + share.vector
        return start

    near = lay_known(polygon.vertices[ahead[0].tail], ahead)
    far = lay_known(polygon.vertices[behind.head], [behind.reversed()])
    # One unknown may turn several edges. The last edge was laid backwards, against the others.
    first, second = sorted(sought, key=lambda name: sought[name][-1][0] not in ahead)

    def locus(unknown: str, point: Numbers) -> Locus:
        moved = sought[unknown]
        signed = (p.direction * (n if edge in ahead else -n) for edge, p, n in moved)
        parts = tuple((edge, part.kind) for edge, part, _ in moved)
        return Locus(*parts[-1], point, sum(signed), parts)

    loci = locus(first, near), locus(second, far)
    return Crossing(known, loci, near + loci[0].direction * _rate(polygon, first))


def _rate(polygon: Polygon, name: str) -> Numbers:
    return getattr(polygon.motion[name], QUANTITIES[polygon.order])


def _known_rate(polygon: Polygon, name: str, unknowns: Collection[str]) -> Numbers | None:
    """What a rider's rate would be without these, if it follows others too."""
    tie = polygon.skeleton.plan.followers.get(name)
    others = {n: m for n, m in tie.multiples.items() if n not in unknowns} if tie else {}
    return sum(m * _rate(polygon, n) for n, m in others.items()) if others else None
