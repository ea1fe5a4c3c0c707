"""Disconnecting joints until no loop is left, and the loops that reconnecting them closes."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from kinematics.model.geometry import Geometry
from kinematics.model.graph import spans_of
from kinematics.model.loops import Loop, Term
from kinematics.model.plan import Plan
from kinematics.reading.symbols import named


class Joint(NamedTuple):
    """A pin, or a slider whose first link is the guide. `points` are where it meets each link."""

    name: str
    links: tuple[str, str]
    points: tuple[str, str]
    slides: bool = False

    @property
    def title(self) -> str:
        what = (
            f"slider {named(self.name).text}"
            if self.slides
            else f"pin {named(self.points[0]).text}"
        )
        return f"{what} (links {self.links[0]} and {self.links[1]})"

    def reversed(self) -> "Joint":
        return self._replace(links=self.links[::-1], points=self.points[::-1])


class Joints:
    def __init__(self, geometry: Geometry, plan: Plan) -> None:
        self.geometry, self.plan = geometry, plan
        spans = spans_of(geometry, plan.turnings)
        self._links = {span.link: span for span in spans if span.slide is None}
        self._slides = {span.slide: span for span in spans if span.slide is not None}
        holders = defaultdict(list)
        for link, shape in geometry.shapes.items():
            for point in shape:
                holders[point].append(link)
        # A pin through three links is two joints, each of which frees one link from the first.
        pins = [
            Joint(point if len(others) == 1 else f"{point}/{link}", (first, link), (point, point))
            for point, (first, *others) in holders.items()
            for link in others
        ]
        sliders = [
            Joint(name, (line.guide, line.block), (line.start, line.point), slides=True)
            for name, line in geometry.lines.items()
        ]
        self.all = {joint.name: joint for joint in (*pins, *sliders)}

    def suggested(self) -> dict[Joint, Loop]:
        """For each of the plan's loops, the joint at which it is most naturally opened."""
        passed = [self._passed_by(loop) for loop in self.plan.loops]
        found = {}
        for index, (loop, joints) in enumerate(zip(self.plan.loops, passed, strict=True)):
            earlier, later = set().union(*passed[:index]), set().union(*passed[index + 1 :])
            costs = {
                j: (j in earlier, j in later, self._opened(loop, j)[0], j.slides) for j in joints
            }
            found[min(costs, key=costs.__getitem__)] = loop
        return found

    def cycles(self, cut: Collection[str]) -> dict[Joint, list[Joint]] | None:
        """The joints round the loop that each cut joint closes. None if the linkage falls apart."""
        paths: dict[str, list[Joint]] = {self.geometry.frame: []}
        crossings = [j for joint in self.all.values() for j in (joint, joint.reversed())]
        for link in (queue := [self.geometry.frame]):
            for joint in crossings:
                if joint.name not in cut and joint.links[0] == link and joint.links[1] not in paths:
                    paths[joint.links[1]] = [*paths[link], joint]
                    queue.append(joint.links[1])
        if len(paths) < len(self._links):
            return None
        kept = {path[-1].name for path in paths.values() if path}
        found = {}
        for joint in (joint for joint in self.all.values() if joint.name not in kept):
            out, back = (paths[link] for link in joint.links)
            returning = [step.reversed() for step in reversed(back) if step not in out]
            found[joint] = [*(step for step in out if step not in back), joint, *returning]
        return found

    def loop(self, cycle: Sequence[Joint]) -> Loop:
        terms = []
        for before, joint in zip([cycle[-1], *cycle], cycle, strict=False):
            if before.points[1] != joint.points[0]:
                terms.append(self._links[joint.links[0]].term(before.points[1], joint.points[0]))
            if joint.slides:
                terms.append(self._slides[joint.name].term(*joint.points))
        return Loop(tuple(terms))

    def sides(self, loop: Loop, joint: Joint) -> tuple[list[Term], list[Term]]:
        """Two ways from one point to the joint. The one that is solved sooner is on the left."""
        order = {name: index for index, name in enumerate(self.plan.variables)}

        def soonest(side: list[Term]) -> int:
            return min(
                (order[name] for term in side for name in term.variables), default=len(order)
            )

        left, right = sorted(self._opened(loop, joint)[1], key=soonest)
        return left, right

    def _opened(self, loop: Loop, joint: Joint) -> tuple[float, list[list[Term]]]:
        """The start that has fewest terms running against their link's own direction."""
        terms = list(loop.terms)
        at = next(index for index, term in enumerate(terms) if term.start == joint.points[1])
        terms = terms[at:] + terms[:at]
        ways = [
            [terms[start:], [_backwards(term) for term in reversed(terms[:start])]]
            for start in range(min(1, len(terms) - 1), len(terms))
        ]

        def cost(sides: list[list[Term]]) -> float:
            is_off_frame = sides[0][0].start not in self.geometry.shapes[self.geometry.frame]
            return 0.7 * is_off_frame + sum(self._against(t) for side in sides for t in side)

        return min(((cost(sides), sides) for sides in ways), key=lambda way: way[0])

    def _against(self, term: Term) -> float:
        points = list((self._slides[term.slide] if term.slide else self._links[term.link]).places)
        weight = 2 if term.slide else 0.5 if term.link == self.geometry.frame else 1
        return weight * (
            points.index(term.start) > points.index(term.end) and term.coefficient != 0
        )

    def _passed_by(self, loop: Loop) -> list[Joint]:
        def link_at(term: Term, point: str) -> str:
            line = self.geometry.lines.get(term.slide or "")
            return line.block if line and point == line.point else term.link

        found = [self.all[term.slide] for term in loop.terms if term.slide]
        for before, term in zip([loop.terms[-1], *loop.terms], loop.terms, strict=False):
            links = {link_at(before, term.start), link_at(term, term.start)}
            found += [
                joint
                for joint in self.all.values()
                if len(links) == 2 and joint.points == (term.start,) * 2 and joint.links[1] in links
            ]
        return found


def _backwards(term: Term) -> Term:
    return term._replace(coefficient=-term.coefficient, start=term.end, end=term.start)
