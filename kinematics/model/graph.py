"""The link graph, in which loops are found. Its nodes are points, and the spans that join them."""

import cmath
import heapq
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from itertools import count
from typing import TypeAlias

from kinematics.errors import MechanismError, listing
from kinematics.model.geometry import Geometry
from kinematics.model.joints import Joint
from kinematics.model.loops import Loop, Term
from kinematics.model.relations import Relation


@dataclass(frozen=True, eq=False)
class Span:
    """What holds points apart: a link, or a slider's stretch along its guide."""

    link: str
    places: dict[str, complex]  # in the axes of `angle`, and per unit of `slide`
    angle: str | None
    slide: str | None = None
    joint: Joint | None = None  # the slider or the wheel

    def term(self, start: str, end: str) -> Term:
        vector = self.places[end] - self.places[start]
        links = (self.link, self.link)
        if self.joint:
            links = self.joint.links if end == self.joint.points[1] else self.joint.links[::-1]
        return Term(vector, self.angle, self.slide, self.link, start, end, links)

    @property
    def variables(self) -> set[str]:
        return {name for name in (self.angle, self.slide) if name is not None}


Node: TypeAlias = str | Span


def spans_of(geometry: Geometry, turnings: Mapping[str, Relation]) -> list[Span]:
    """The frame, the other links, and then the sliders and the wheels."""
    places = {link: dict(shape) for link, shape in geometry.shapes.items()}
    for line in geometry.paths.values():
        places[line.guide][line.start] = line.origin
    spans = []
    for link, turning in turnings.items():
        turn = cmath.rect(1, turning.offset)
        turned = {point: at * turn for point, at in places[link].items()}
        spans.append(Span(link, turned, turning.variable))
    for name, line in geometry.paths.items():
        turning = turnings[line.guide]
        ends = {line.start: 0j, line.point: cmath.rect(1, turning.offset + line.angle)}
        spans.append(Span(line.guide, ends, turning.variable, name, geometry.joints[name]))
    return spans


class Graph:
    """Grows as variables become known: a span joins it once all of its variables are."""

    def __init__(self, spans: list[Span]) -> None:
        self.frame = spans[0]
        self.waiting: dict[str | None, list[Span]] = defaultdict(list)
        for span in spans:
            for variable in span.variables or [None]:
                self.waiting[variable].append(span)
        self.order: dict[str | None, int] = {}
        self.neighbours: dict[Node, list[Node]] = defaultdict(list)
        self.groups: dict[Node, Node] = {}
        self._closed: dict[tuple[str, ...], list[Loop]] = {}  # until more is learnt

    def closed_by(self, variables: Collection[str]) -> list[Loop]:
        """The shortest new loops that these variables would close."""
        if (asked := tuple(variables)) not in self._closed:
            self._closed[asked] = self._join(variables, defaultdict(list), {})
        return self._closed[asked]

    def learn(self, variables: Collection[str]) -> None:
        self._closed.clear()
        for span in self._ready(variables):
            for point in span.places:
                self._connect(span, point, self.neighbours, self.groups)
        self.order |= dict.fromkeys([*variables, *([] if self.order else [None])], len(self.order))

    def _ready(self, variables: Collection[str]) -> Iterable[Span]:
        keys = [*([] if self.order else [None]), *variables]
        return dict.fromkeys(
            span
            for key in keys
            for span in self.waiting[key]
            if self.order.keys() >= span.variables.difference(variables)
        )

    def _join(
        self, variables: Collection[str], added: dict[Node, list[Node]], groups: dict[Node, Node]
    ) -> list[Loop]:
        loops = []
        for span in self._ready(variables):
            for point in span.places:
                if self._group(span, groups) == self._group(point, groups):
                    loops.append(self._loop(self._path(point, span, added)))
                self._connect(span, point, added, groups)
        return [loop for loop in loops if loop.sum]

    def _connect(
        self, span: Span, point: str, neighbours: dict[Node, list[Node]], groups: dict[Node, Node]
    ) -> None:
        neighbours[span].append(point)
        neighbours[point].append(span)
        one, other = self._group(span, groups), self._group(point, groups)
        if one != other:
            # A point on its own goes under the span, which keeps the chains of groups short.
            child, parent = (other, one) if other == point else (one, other)
            groups[child] = parent

    def _group(self, node: Node, groups: dict[Node, Node]) -> Node:
        while (parent := self.groups.get(node) or groups.get(node)) is not None:
            node = parent
        return node

    def _path(self, start: Node, end: Node, added: dict[Node, list[Node]]) -> list[Node]:
        trails = {start: [start]}
        for node in (queue := [start]):
            for neighbour in self.neighbours[node] + added[node]:
                if neighbour == end:
                    return [*trails[node], end]
                if neighbour not in trails:
                    trails[neighbour] = [*trails[node], neighbour]
                    queue.append(neighbour)
        raise AssertionError("nodes of one group are connected")

    def _loop(self, path: list[Node]) -> Loop:
        """Written as a teacher would: out along what is known first, and back by the frame."""
        points = [node for node in path if isinstance(node, str)]
        spans = [node for node in path if isinstance(node, Span)]

        def rank(span: Span) -> int:
            ranks = [self.order.get(name, len(self.order)) for name in span.variables]
            return -1 if span is self.frame else max(ranks, default=len(self.order))

        solved = [rank(span) for span in spans]
        first = solved.index(min(solved))
        size, on_frame = len(spans), spans[first] is self.frame
        forwards = solved[(first + 1) % size] <= solved[first - 1]
        step = 1 if forwards else -1
        terms = []
        for offset in range(on_frame, size + on_frame):
            index = (first + step * offset) % size
            ends = (points[index], points[(index + 1) % size])
            terms.append(spans[index].term(*ends[::step]))
        return Loop(tuple(terms))


def routes(spans: list[Span], rank: Mapping[str, int]) -> dict[str, Term]:
    """For each point, the last term on its way from the frame, through what is solved first."""
    frame = spans[0]
    holders = defaultdict(list)
    for span in spans[1:]:
        for point in span.places:
            holders[point].append(span)
    ticket = count()
    queue = [
        (-1, 0, next(ticket), Term(at, link=frame.link, end=point))
        for point, at in frame.places.items()
    ]
    found: dict[str, Term] = {}
    while queue:
        latest, depth, _, term = heapq.heappop(queue)
        if term.end in found:
            continue
        found[term.end] = term
        for span in holders[term.end]:
            for point in span.places:
                if point not in found:
                    needs = max([latest, *(rank.get(name, len(rank)) for name in span.variables)])
                    step = span.term(term.end, point)
                    heapq.heappush(queue, (needs, depth + 1, next(ticket), step))
    loose = [span.link for span in spans[1:] if not span.places.keys() & found.keys()]
    if loose:
        links = listing(dict.fromkeys(loose), "link")
        raise MechanismError(f"Nothing joins {links} to the frame.", key=("links", loose[0]))
    return found
