"""Disconnecting joints until no loop is left, and the loops that reconnecting them closes."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace

from kinematics.model.geometry import Geometry
from kinematics.model.graph import spans_of
from kinematics.model.joints import Joint
from kinematics.model.loops import Equations, Loop, Term
from kinematics.model.plan import Plan
from kinematics.model.planning import plan_equations
from kinematics.reading.symbols import named


def joint_title(joint: Joint) -> str:
    kind, name = ("slider", joint.name) if joint.slides else ("pin", joint.points[0])
    kind, name = ("wheel", joint.name) if joint.contact else (kind, name)
    return f"{kind} {named(name).text} (links {joint.links[0]} and {joint.links[1]})"


class Joints:
    def __init__(self, geometry: Geometry, plan: Plan) -> None:
        self.geometry, self.plan = geometry, plan
        # A gear pair or a rack closes no loop: it gives a relation.
        self.all = {name: j for name, j in geometry.joints.items() if j.constraints == 2}
        spans = spans_of(geometry, plan.turnings)
        self._links = {span.link: span for span in spans if span.slide is None}
        self._slides = {span.slide: span for span in spans if span.slide is not None}

    def opened(self, cut: set[str]) -> tuple[Plan, dict[Loop, Joint]]:
        """The plan and where each loop is opened: at `cut`, if that leaves a tree of links."""
        suggested = self._suggested()
        if cut and cut != {joint.name for joint in suggested.values()}:
            found = {self._loop(cycle): joint for joint, cycle in (self.cycles(cut) or {}).items()}
            chosen = {loop: joint for loop, joint in found.items() if loop.sum}
            if {joint.name for joint in chosen.values()} == cut:
                return self._replanned(tuple(chosen)), chosen
        return self.plan, suggested

    def _replanned(self, loops: tuple[Loop, ...]) -> Plan:
        plan = self.plan
        names = [name for name in plan.in_order if name in plan.names]
        angles = tuple(name for name in names if name not in plan.slides)
        slides = tuple(name for name in names if name in plan.slides)
        new = plan_equations(Equations(loops, angles, slides, {}, {}, plan.relations), *plan.inputs)
        return replace(plan, blocks=new.blocks, followers=new.followers, slides=new.slides)

    def _suggested(self) -> dict[Loop, Joint]:
        """For each of the plan's loops, the joint at which it is most naturally opened."""
        passed = [self._passed_by(loop) for loop in self.plan.loops]
        found = {}
        for index, (loop, joints) in enumerate(zip(self.plan.loops, passed, strict=True)):
            earlier, later = set().union(*passed[:index]), set().union(*passed[index + 1 :])
            costs = {
                j: (j in earlier, j in later, self._ways_round(loop, j)[0], j.slides)
                for j in joints
            }
            found[loop] = min(costs, key=costs.__getitem__)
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

    def _loop(self, cycle: Sequence[Joint]) -> Loop:
        terms = []
        for before, joint in zip([cycle[-1], *cycle], cycle, strict=False):
            if before.points[1] != joint.points[0]:
                terms.append(self._links[joint.links[0]].term(before.points[1], joint.points[0]))
            if joint.name in self._slides:
                terms.append(self._slides[joint.name].term(*joint.points))
        return Loop(tuple(terms))

    def sides(self, loop: Loop, joint: Joint) -> tuple[list[Term], list[Term]]:
        """Two ways from one point to the joint. The one that is solved sooner is on the left."""
        ranks = {name: rank for rank, name in enumerate(self.plan.in_order)}

        def soonest(side: list[Term]) -> float:
            return min((ranks[name] for term in side for name in term.variables), default=math.inf)

        left, right = sorted(self._ways_round(loop, joint)[1], key=soonest)
        return left, right

    def _ways_round(self, loop: Loop, joint: Joint) -> tuple[float, list[list[Term]]]:
        """The start that has fewest terms running against their link's own direction."""
        terms = list(loop.terms)
        at = next(index for index, term in enumerate(terms) if term.start == joint.points[1])
        terms = terms[at:] + terms[:at]
        ways = [
            [terms[start:], [term.reversed() for term in reversed(terms[:start])]]
            for start in range(min(1, len(terms) - 1), len(terms))
        ]

        def cost(sides: list[list[Term]]) -> float:
            is_off_frame = sides[0][0].start not in self.geometry.shapes[self.geometry.frame]
            return 0.7 * is_off_frame + sum(self._against(t) for side in sides for t in side)

        return min(((cost(sides), sides) for sides in ways), key=lambda way: way[0])

    def _against(self, term: Term) -> float:
        points = list((self._slides[term.slide] if term.slide else self._links[term.link]).places)
        weight = 2 if term.slide else 0.5 if term.link == self.geometry.frame else 1
        is_against = points.index(term.start) > points.index(term.end) and term.coefficient != 0
        return weight * is_against

    def _passed_by(self, loop: Loop) -> list[Joint]:
        found = [self.all[term.slide] for term in loop.terms if term.slide]
        for before, term in zip([loop.terms[-1], *loop.terms], loop.terms, strict=False):
            links = {before.links[1], term.links[0]}
            found += [
                joint
                for joint in self.all.values()
                if len(links) == 2 and joint.points == (term.start,) * 2 and joint.links[1] in links
            ]
        return found
