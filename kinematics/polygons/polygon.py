"""A polygon in numbers: its vertices, its vectors, and the lines that cross at each solution."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

import numpy as np

from kinematics.model.loops import Loop
from kinematics.model.notation import QUANTITIES
from kinematics.model.parts import Kind
from kinematics.model.plane import Numbers
from kinematics.motion import Motion
from kinematics.polygons.edges import POLE, Component, Edge, Vertex, components, edges
from kinematics.polygons.skeleton import Skeleton
from kinematics.polygons.stages import Progress, Stage


class Vector(NamedTuple):
    """One part of an edge, in its place in the polygon."""

    edge: Edge
    kind: Kind
    tail: Numbers
    head: Numbers


class Share(Vector):
    """What the known rates give of a part that moves with an unknown as well."""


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


class Polygon:
    """Of velocities (order 1) or accelerations (order 2), at one position or at many."""

    def __init__(self, skeleton: Skeleton, motion: Motion, order: int) -> None:
        self.skeleton, self.motion, self.order = skeleton, motion, order
        self.stages = _progress(skeleton).run()
        self.vertices: dict[Vertex, Numbers] = {POLE: 0j * motion.input}
        self.vectors: dict[Edge, list[Vector]] = {}
        with np.errstate(invalid="ignore"):  # rates are infinite at a limit of the travel
            for stage in self.stages:
                for edge in stage.edges:
                    self._add(edge)

    @property
    def scale(self) -> Numbers:
        """An ordinary size for this polygon, against which it counts as only a point."""
        plan, motion = self.skeleton.plan, self.motion
        unit = plan.scale(plan.driver)
        rate = abs(motion.speed) / unit
        return plan.size * (rate if self.order == 1 else rate**2 + abs(motion.acceleration) / unit)

    def loop(self, loop: Loop) -> Stage:
        """One loop's edges, each from the vertex that is found first, as in the whole polygon."""
        order, turned = list(self.vertices), []
        for edge in edges(self.skeleton, loop):
            is_backward = edge not in self.vectors and (
                edge.reversed() in self.vectors or order.index(edge.head) < order.index(edge.tail)
            )
            turned.append(edge.reversed() if is_backward else edge)
            self._add(turned[-1])
        return Stage("known", tuple(turned))

    def crossing(self, stage: Stage) -> Crossing:
        """Vectors add in any order, so all that is known is drawn before the two that are not."""
        *ahead, behind = stage.chain
        known: list[Vector] = []
        # For each unknown, the parts that it moves, and by how much for each unit of its rate.
        sought: dict[str, list[tuple[Edge, Component, float]]] = {}

        def lay_known(start: Numbers, chain: Iterable[Edge]) -> Numbers:
            for edge in chain:
                name = edge.variable or ""
                for part in components(edge, self.motion, self.order):
                    if part.direction is None or name not in stage.unknowns:
                        known.append(_laid(edge, part, start))
                        start = start + part.vector
                        continue
                    multiples = stage.riders.get(name, {name: 1.0})
                    for unknown, multiple in multiples.items():
                        sought.setdefault(unknown, []).append((edge, part, multiple))
                    if (rate := self._known_rate(name, multiples)) is not None:
                        share = part._replace(vector=rate * part.direction)
                        known.append(Share(*_laid(edge, share, start)))
                        start = start + share.vector
            return start

        near = lay_known(self.vertices[ahead[0].tail], ahead)
        far = lay_known(self.vertices[behind.head], [behind.reversed()])
        # One unknown may turn several edges. The last edge was laid backwards, against the others.
        first, second = sorted(sought, key=lambda name: sought[name][-1][0] not in ahead)

        def locus(unknown: str, point: Numbers) -> Locus:
            moved = sought[unknown]
            signed = (p.direction * (n if edge in ahead else -n) for edge, p, n in moved)
            parts = tuple((edge, part.kind) for edge, part, _ in moved)
            return Locus(*parts[-1], point, sum(signed), parts)

        loci = locus(first, near), locus(second, far)
        return Crossing(known, loci, near + loci[0].direction * self._rate(first))

    def _rate(self, name: str) -> Numbers:
        return getattr(self.motion[name], QUANTITIES[self.order])

    def _known_rate(self, name: str, unknowns: Collection[str]) -> Numbers | None:
        """What a rider's rate would be without these, if it follows others too."""
        tie = self.skeleton.plan.followers.get(name)
        others = {n: m for n, m in tie.multiples.items() if n not in unknowns} if tie else {}
        return sum(m * self._rate(n) for n, m in others.items()) if others else None

    def _add(self, edge: Edge) -> None:
        if edge.tail not in self.vertices:
            self.vertices[edge.tail] = self.solved(edge.tail)
        reached, self.vectors[edge] = self.vertices[edge.tail], []
        for part in components(edge, self.motion, self.order):
            self.vectors[edge].append(_laid(edge, part, reached))
            reached = reached + part.vector
        self.vertices.setdefault(edge.head, reached)

    def solved(self, vertex: Vertex) -> Numbers:
        track = self.skeleton.track(self.motion, vertex.joint)
        return track.velocity if self.order == 1 else track.acceleration


def _progress(skeleton: Skeleton) -> Progress:
    if not skeleton.plan.is_geared:
        return Progress(skeleton)
    from kinematics.polygons.rolling import GearedProgress

    return GearedProgress(skeleton)


def _laid(edge: Edge, part: Component, start: Numbers) -> Vector:
    ends = (start, start + part.vector)
    return Vector(edge.drawn, part.kind, *(ends if edge.term.outward else ends[::-1]))
