"""A polygon in numbers: its vertices and its vectors."""

from typing import NamedTuple

import numpy as np

from kinematics.model.loops import Loop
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

    def _add(self, edge: Edge) -> None:
        if edge.tail not in self.vertices:
            self.vertices[edge.tail] = self.solved(edge.tail)
        reached, self.vectors[edge] = self.vertices[edge.tail], []
        for part in components(edge, self.motion, self.order):
            self.vectors[edge].append(laid(edge, part, reached))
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


def laid(edge: Edge, part: Component, start: Numbers) -> Vector:
    ends = (start, start + part.vector)
    return Vector(edge.drawn, part.kind, *(ends if edge.term.outward else ends[::-1]))
