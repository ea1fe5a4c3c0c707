"""The order in which a polygon is drawn: from the pole outwards, one block after another."""

from collections import defaultdict
from collections.abc import Collection
from typing import Literal, NamedTuple, TypeAlias

from kinematics.model.plan import Block
from kinematics.polygons.legs import POLE, Leg, Vertex, legs, vertex
from kinematics.polygons.skeleton import Skeleton, backwards

Method: TypeAlias = Literal["known", "crossing", "coupled", "image"]


class Stage(NamedTuple):
    """Legs that are added together. Each runs from a vertex that has been found before it."""

    method: Method
    legs: tuple[Leg, ...]
    unknowns: tuple[str, ...] = ()
    # Of a crossing: its legs again, head to tail from one known vertex to another.
    chain: tuple[Leg, ...] = ()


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
        self.on_link: dict[str, dict[Vertex, None]] = defaultdict(dict)  # the ends of legs

    def solve(self, block: Block) -> None:
        waiting = [leg for loop in block.loops for leg in legs(self.skeleton, loop)]
        waiting = [leg for k, leg in enumerate(waiting) if not _among(leg, waiting[:k])]
        while leg := self._next([leg for leg in waiting if leg.variable in self.known]):
            waiting.remove(leg)
            self._extend(leg)
        chain, added = self._chain(waiting), []
        while waiting:
            # A loop that floats free of all that is known starts from one of its own joints.
            leg = self._next(waiting) or min(waiting, key=lambda leg: leg.tail.link is not None)
            waiting.remove(leg)
            added.append(self._reach(leg))
        method: Method = "crossing" if block.has_closed_form and chain else "coupled"
        self.stages.append(Stage(method, tuple(added), block.unknowns, chain))
        self.known.update(block.unknowns)

    def complete_links(self) -> None:
        """Finds the other points of each link whose turning, and one point, are known."""
        while leg := self._further_leg():
            self._extend(leg)

    def _further_leg(self) -> Leg | None:
        plan = self.skeleton.plan
        for link, shape in self.skeleton.shapes.items():
            angle = plan.turnings[link].variable
            ends = {joint: vertex(self.skeleton, joint, link) for joint in shape}
            bases = [(joint, end) for joint, end in ends.items() if end in self.found]
            bases += [(end.joint, end) for end in self.on_link[link]]
            missing = [joint for joint, end in ends.items() if end not in self.found]
            if angle in self.known and bases and missing:
                (start, tail), joint = bases[0], missing[0]
                terms = (*map(backwards, plan.route(start)[::-1]), *plan.route(joint))
                return Leg(tail, ends[joint], terms, (link, link), angle)
        return None

    def _next(self, waiting: list[Leg]) -> Leg | None:
        return next((leg for leg in waiting if {leg.tail, leg.head} & self.found.keys()), None)

    def _chain(self, waiting: list[Leg]) -> tuple[Leg, ...]:
        starts = [k for k, leg in enumerate(waiting) if leg.tail in self.found]
        return (*waiting[starts[0] :], *waiting[: starts[0]]) if starts else ()

    def _extend(self, leg: Leg) -> None:
        if leg.tail in self.found and leg.head in self.found:
            return
        has_image = leg.angle and not leg.slide and len(self.on_link[leg.links[0]]) > 1
        method: Method = "image" if has_image and self.skeleton.shapes else "known"
        added: tuple[Leg, ...] = (self._reach(leg),)
        last = self.stages[-1] if self.stages else None
        if last and method == last.method == "image" and last.legs[0].links == leg.links:
            added = self.stages.pop().legs + added
        self.stages.append(Stage(method, added))

    def _reach(self, leg: Leg) -> Leg:
        """Notes a leg's ends as found, and turns it to run from the earlier one."""
        if self.found.get(leg.head, len(self.found)) < self.found.get(leg.tail, len(self.found)):
            leg = leg.reversed()
        for end, link in zip((leg.tail, leg.head), leg.links, strict=True):
            self.found.setdefault(end, len(self.found))
            self.on_link[link].setdefault(end)
        return leg


def _among(leg: Leg, others: Collection[Leg]) -> bool:
    """Whether another loop of the block has the same leg, in either sense."""
    return any(
        {other.tail, other.head} == {leg.tail, leg.head} and other.variable == leg.variable
        for other in others
    )
