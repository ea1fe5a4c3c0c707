"""A polygon in numbers: its vertices, its vectors, and the lines that cross at each solution."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from kinematics.model.plane import Numbers
from kinematics.motion import Motion
from kinematics.polygons.legs import POLE, Kind, Leg, Part, Vertex, parts
from kinematics.polygons.skeleton import Skeleton
from kinematics.polygons.stages import Stage, stages


class Vector(NamedTuple):
    """One part of a leg, in its place in the polygon."""

    leg: Leg
    kind: Kind
    tail: Numbers
    head: Numbers


class Locus(NamedTuple):
    """The line on which an unknown part must lie."""

    leg: Leg
    kind: Kind
    point: Numbers
    direction: Numbers


class Crossing(NamedTuple):
    """The paper method for one loop: known parts from both ends, then two lines that meet."""

    known: list[Vector]
    loci: tuple[Locus, Locus]
    meeting: Numbers


class Polygon:
    """Of velocities (order 1) or accelerations (order 2), at one position or at many."""

    def __init__(self, skeleton: Skeleton, motion: Motion, order: int) -> None:
        self.skeleton, self.motion, self.order = skeleton, motion, order
        self.stages = stages(skeleton)
        self.vertices: dict[Vertex, Numbers] = {POLE: 0j * motion.input}
        self.vectors: dict[Leg, list[Vector]] = {}
        with np.errstate(invalid="ignore"):  # rates are infinite at a limit of the travel
            for stage in self.stages:
                for leg in stage.legs:
                    self._add(leg)

    @property
    def scale(self) -> Numbers:
        """An ordinary size for this polygon, against which it counts as only a point."""
        plan, motion = self.skeleton.plan, self.motion
        unit = plan.scale(plan.driver)
        rate = abs(motion.speed) / unit
        return plan.size * (rate if self.order == 1 else rate**2 + abs(motion.acceleration) / unit)

    def crossing(self, stage: Stage) -> Crossing:
        """Vectors add in any order, so all that is known is drawn before the two that are not."""
        *ahead, behind = stage.chain
        known: list[Vector] = []
        sought: dict[str | None, list[tuple[Leg, Part]]] = {}

        def lay_known(start: Numbers, chain: Iterable[Leg]) -> Numbers:
            for leg in chain:
                for part in parts(leg, self.motion, self.order):
                    if part.direction is not None and leg.variable in stage.unknowns:
                        sought.setdefault(leg.variable, []).append((leg, part))
                    else:
                        known.append(_laid(leg, part, start))
                        start = start + part.vector
            return start

        near = lay_known(self.vertices[ahead[0].tail], ahead)
        far = lay_known(self.vertices[behind.head], [behind.reversed()])
        # One unknown may turn several legs. The last leg was laid backwards, against the others.
        first = next(name for name in sought if name != behind.variable)

        def locus(variable: str | None, point: Numbers) -> Locus:
            leg, part = sought[variable][-1]
            signed = (p.direction * (1 if one in ahead else -1) for one, p in sought[variable])
            return Locus(leg, part.kind, point, sum(signed))

        meeting = near + sum(part.vector for _, part in sought[first])
        return Crossing(known, (locus(first, near), locus(behind.variable, far)), meeting)

    def _add(self, leg: Leg) -> None:
        if leg.tail not in self.vertices:
            self.vertices[leg.tail] = self._solved(leg.tail)
        reached, self.vectors[leg] = self.vertices[leg.tail], []
        for part in parts(leg, self.motion, self.order):
            self.vectors[leg].append(_laid(leg, part, reached))
            reached = reached + part.vector
        self.vertices.setdefault(leg.head, reached)

    def _solved(self, vertex: Vertex) -> Numbers:
        track = self.skeleton.track(self.motion, vertex.joint)
        return track.velocity if self.order == 1 else track.acceleration


def _laid(leg: Leg, part: Part, start: Numbers) -> Vector:
    ends = (start, start + part.vector)
    return (
        Vector(leg, part.kind, *ends)
        if leg.drawn is leg
        else Vector(leg.drawn, part.kind, *ends[::-1])
    )
