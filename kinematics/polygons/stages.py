"""The order in which a polygon is drawn: from the pole outwards, one block after another."""

from collections import defaultdict
from collections.abc import Collection
from typing import Literal, NamedTuple, TypeAlias

from kinematics.model.plan import Block
from kinematics.polygons.edges import POLE, Edge, Vertex, edges, vertex
from kinematics.polygons.skeleton import Skeleton

Method: TypeAlias = Literal["known", "crossing", "coupled", "image"]


class Stage(NamedTuple):
    """Edges that are added together. Each runs from a vertex that has been found before it."""

    method: Method
    edges: tuple[Edge, ...]
    unknowns: tuple[str, ...] = ()
    # Of a crossing: its edges again, head to tail from one known vertex to another.
    chain: tuple[Edge, ...] = ()


def stages(skeleton: Skeleton) -> list[Stage]:
    progress = _Progress(skeleton)
    progress.complete_links()
    for block in skeleton.plan.blocks:
        progress.solve(block)
        progress.complete_links()
    return progress.stages


class _Progress:
    def __init__(self, skeleton: Skeleton) -> None:
        self.skeleton = skeleton
        self.stages: list[Stage] = []
        self.known: set[str | None] = {None, skeleton.plan.driver}
        self.found = {POLE: 0}  # each with its place in the order
        self.on_link: dict[str, dict[Vertex, None]] = defaultdict(dict)  # the ends of edges

    def solve(self, block: Block) -> None:
        waiting = [edge for loop in block.loops for edge in edges(self.skeleton, loop)]
        waiting = [edge for k, edge in enumerate(waiting) if not _among(edge, waiting[:k])]
        while edge := self._next([edge for edge in waiting if edge.variable in self.known]):
            waiting.remove(edge)
            self._extend(edge)
        chain, added = self._chain(waiting), []
        while waiting:
            # A loop that floats free of all that is known starts from one of its own joints.
            edge = self._next(waiting) or min(waiting, key=lambda edge: edge.tail.link is not None)
            waiting.remove(edge)
            added.append(self._reach(edge))
        method: Method = "crossing" if block.has_closed_form and chain else "coupled"
        self.stages.append(Stage(method, tuple(added), block.unknowns, chain))
        self.known.update(block.unknowns)

    def complete_links(self) -> None:
        """Finds the other points of each link whose turning, and one point, are known."""
        while edge := self._further_edge():
            self._extend(edge)

    def _further_edge(self) -> Edge | None:
        plan = self.skeleton.plan
        for link, shape in self.skeleton.shapes.items():
            angle = plan.turnings[link].variable
            ends = {joint: vertex(self.skeleton, joint, link) for joint in shape}
            bases = [(joint, end) for joint, end in ends.items() if end in self.found]
            bases += [(end.joint, end) for end in self.on_link[link]]
            missing = [joint for joint, end in ends.items() if end not in self.found]
            if angle in self.known and bases and missing:
                (start, tail), joint = bases[0], missing[0]
                back = (term.reversed() for term in plan.route(start)[::-1])
                return Edge.across(link, angle, (tail, ends[joint]), *back, *plan.route(joint))
        return None

    def _next(self, waiting: list[Edge]) -> Edge | None:
        return next((edge for edge in waiting if {edge.tail, edge.head} & self.found.keys()), None)

    def _chain(self, waiting: list[Edge]) -> tuple[Edge, ...]:
        starts = [k for k, edge in enumerate(waiting) if edge.tail in self.found]
        return (*waiting[starts[0] :], *waiting[: starts[0]]) if starts else ()

    def _extend(self, edge: Edge) -> None:
        if edge.tail in self.found and edge.head in self.found:
            return
        term = edge.term
        has_image = term.angle and not term.slide and len(self.on_link[term.link]) > 1
        method: Method = "image" if has_image and self.skeleton.shapes else "known"
        added: tuple[Edge, ...] = (self._reach(edge),)
        last = self.stages[-1] if self.stages else None
        if last and method == last.method == "image" and last.edges[0].term.link == term.link:
            added = self.stages.pop().edges + added
        self.stages.append(Stage(method, added))

    def _reach(self, edge: Edge) -> Edge:
        """Notes an edge's ends as found, and turns it to run from the earlier one."""
        if self.found.get(edge.head, len(self.found)) < self.found.get(edge.tail, len(self.found)):
            edge = edge.reversed()
        for end, link in zip((edge.tail, edge.head), edge.term.links, strict=True):
            self.found.setdefault(end, len(self.found))
            self.on_link[link].setdefault(end)
        return edge


def _among(edge: Edge, others: Collection[Edge]) -> bool:
    """Whether another loop of the block has the same edge, in either sense."""
    return any(
        {other.tail, other.head} == {edge.tail, edge.head} and other.variable == edge.variable
        for other in others
    )
