"""The order in which a polygon is drawn: from the pole outwards, one block after another."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

from kinematics.model.plan import Block
from kinematics.polygons.edges import POLE, Edge, Vertex, edges, vertex
from kinematics.polygons.skeleton import Skeleton

if TYPE_CHECKING:
    from kinematics.polygons.contacts import Contact

Method: TypeAlias = Literal["known", "crossing", "coupled", "image", "rolling", "related"]


class Stage(NamedTuple):
    """Edges that are added together. Each runs from a vertex that has been found before it."""

    method: Method
    edges: tuple[Edge, ...]
    unknowns: tuple[str, ...] = ()
    # Of a crossing: its edges again, head to tail from one known vertex to another.
    chain: tuple[Edge, ...] = ()
    riders: Mapping[str, Mapping[str, float]] = {}  # that move with its block's unknowns
    contact: "Contact | None" = None  # of which a rolling stage draws the second side
    follower: str = ""  # whose rate a related stage gives, with no edge


class Progress:
    """What has been found so far, and the stages that found it."""

    def __init__(self, skeleton: Skeleton) -> None:
        self.skeleton = skeleton
        self.stages: list[Stage] = []
        self.known: set[str | None] = {None, skeleton.plan.driver}
        self.found = {POLE: 0}  # each with its place in the order
        self.on_link: dict[str, dict[Vertex, None]] = defaultdict(dict)  # the ends of edges

    def run(self) -> list[Stage]:
        self.complete_links()
        for block in self.skeleton.plan.blocks:
            self.solve(block)
            self.complete_links()
        return self.stages

    def solve(self, block: Block) -> None:
        waiting = [edge for loop in block.loops for edge in edges(self.skeleton, loop)]
        waiting = [edge for k, edge in enumerate(waiting) if not _among(edge, waiting[:k])]
        while edge := self._next([edge for edge in waiting if edge.variable in self.known]):
            waiting.remove(edge)
            self.extend(edge)
        chain, added = self._chain(waiting), []
        while waiting:
            # A loop that floats free of all that is known starts from one of its own joints.
            edge = self._next(waiting) or min(waiting, key=lambda edge: edge.tail.link is not None)
            waiting.remove(edge)
            added.append(self.reach(edge))
        # Rates are linear, so two lines cross even where the position has no closed form.
        is_stepwise = (len(block.loops), len(block.unknowns)) == (1, 2) and len(chain) > 1
        sought = (*block.unknowns, *block.riders)
        drawn = tuple(name for name in sought if any(edge.variable == name for edge in added))
        method: Method = "crossing" if is_stepwise else "coupled"
        self.stages.append(Stage(method, tuple(added), drawn, chain, block.riders))
        self.known.update(block.unknowns)

    def complete_links(self) -> None:
        """Finds the other points of each link whose turning, and one point, are known."""
        while edge := self._further_edge():
            self.extend(edge)

    def _further_edge(self) -> Edge | None:
        bones = self.skeleton
        for link, shape in bones.shapes.items():
            missing = [joint for joint in shape if vertex(bones, joint, link) not in self.found]
            is_known = bones.plan.turnings[link].variable in self.known
            if missing and is_known and (base := self.base_on(link)):
                return self.across(link, base, missing[0])
        return None

    def base_on(self, link: str) -> tuple[str, Vertex] | None:
        """A point of a link that has been found: its joint, and its vertex."""
        ends = ((joint, vertex(self.skeleton, joint, link)) for joint in self.skeleton.shapes[link])
        bases = [(joint, end) for joint, end in ends if end in self.found]
        return next(iter(bases + [(end.joint, end) for end in self.on_link[link]]), None)

    def across(self, link: str, base: tuple[str, Vertex], joint: str) -> Edge:
        """From there to the point of the same link that lies at a joint."""
        bones, (start, tail) = self.skeleton, base
        back = (term.reversed() for term in bones.route(start)[::-1])
        ends, angle = (tail, vertex(bones, joint, link)), bones.plan.turnings[link].variable
        return Edge.across(link, angle, ends, *back, *bones.route(joint))

    def _next(self, waiting: list[Edge]) -> Edge | None:
        return next((edge for edge in waiting if {edge.tail, edge.head} & self.found.keys()), None)

    def _chain(self, waiting: list[Edge]) -> tuple[Edge, ...]:
        starts = [k for k, edge in enumerate(waiting) if edge.tail in self.found]
        return (*waiting[starts[0] :], *waiting[: starts[0]]) if starts else ()

    def extend(self, edge: Edge) -> None:
        if edge.tail in self.found and edge.head in self.found:
            return
        term = edge.term
        has_image = term.angle and not term.slide and len(self.on_link[term.link]) > 1
        method: Method = "image" if has_image and self.skeleton.shapes else "known"
        added: tuple[Edge, ...] = (self.reach(edge),)
        last = self.stages[-1] if self.stages else None
        if last and method == last.method == "image" and last.edges[0].term.link == term.link:
            added = self.stages.pop().edges + added
        self.stages.append(Stage(method, added))

    def reach(self, edge: Edge) -> Edge:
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
