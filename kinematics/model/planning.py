"""Splits loops into the smallest blocks that can be solved one after another."""

import math
from cmath import rect
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Protocol, TypeAlias

import numpy as np

from kinematics.errors import MechanismError, listing
from kinematics.model.geometry import Geometry
from kinematics.model.graph import Graph, routes, spans_of
from kinematics.model.inputs import Drive
from kinematics.model.loops import Equations, Loop, known_part
from kinematics.model.plan import Block, Plan, locked
from kinematics.model.plane import cross
from kinematics.model.poses import Poses
from kinematics.model.relations import Relation
from kinematics.model.ties import Tie, Ties


class LoopSource(Protocol):
    def closed_by(self, variables: Collection[str]) -> list[Loop]:
        """The loops that hold some of these variables, and no other unknown."""

    def learn(self, variables: Collection[str]) -> None: ...


class WrittenLoops:
    """Loops that someone else chose."""

    def __init__(self, loops: Iterable[Loop]) -> None:
        self.loops = [loop for loop in loops if loop.sum]
        self.known: set[str] = set()

    def closed_by(self, variables: Collection[str]) -> list[Loop]:
        known = self.known.union(variables)
        return [loop for loop in self.loops if loop.variables <= known]

    def learn(self, variables: Collection[str]) -> None:
        self.known.update(variables)
        self.loops = [loop for loop in self.loops if not loop.variables <= self.known]


def plan_linkage(geometry: Geometry, drives: Sequence[Drive]) -> Plan:
    turnings = geometry.turnings(*(drive.variable for drive in drives))
    _check_drivers(geometry, turnings, drives)
    spans = spans_of(geometry, turnings)
    angles = [link for link, turning in turnings.items() if turning.variable == link]
    extents = [
        abs(place - next(iter(span.places.values())))
        for span in spans
        for place in span.places.values()
        if span.slide is None
    ]
    size = max([*extents, *(abs(roll.radius) for roll in geometry.wheels.values())], default=0)
    slides = (*geometry.lines, *geometry.wheels)
    outline = Plan(
        tuple(drive.variable for drive in drives),
        (),
        frozenset(slides),
        size or 1.0,
        turnings,
        (*turnings, *slides, *geometry.holders),
        routes(spans, {}),
        {cause: sum.substituted(turnings) for cause, sum in _relations(geometry, drives).items()},
    )
    plan = _Planner(outline, Graph(spans), [*angles, *slides]).plan(lambda: _pin_hint(geometry))
    return replace(plan, routes=routes(spans, {name: i for i, name in enumerate(plan.in_order)}))


def _check_drivers(
    geometry: Geometry, turnings: dict[str, Relation], drives: Sequence[Drive]
) -> None:
    for link in (drive.driver for drive in drives if drive.variable in turnings):
        if (leader := turnings[link].variable) is None:
            why = "is the frame" if link == geometry.frame else "cannot turn"
            raise MechanismError(
                f"Link {link} {why}, so it cannot drive. Choose a link that turns, or a slider.",
                key=("input", "driver"),
            )
        if leader != link:
            problem = f"There are too many inputs: links {leader} and {link} turn as one."
            raise MechanismError(problem, key=("input",))


def _relations(geometry: Geometry, drives: Sequence[Drive]) -> dict[str, Relation]:
    """The sums that are zero, each under its cause. They are all in radians."""
    found = {f"gear pair {name}": mesh.relation for name, mesh in geometry.gears.items()}
    for name, roll in geometry.wheels.items():
        found[f"wheel {name}"] = roll.relation(name)
        if roll.held:
            slide = Relation({name: 1 / roll.radius})
            found[f"the rack of wheel {name}"] = slide.plus(roll.held, -1 / roll.radius)
    return found | {drive.motor: drive.relation for drive in drives if drive.relative_to}


def _pin_hint(geometry: Geometry) -> str:
    """A pin whose name is misspelt on one link leaves two points that join nothing."""
    sliding = {line.point for line in geometry.paths.values()}
    lone = [p for p, links in geometry.holders.items() if len(links) == 1 and p not in sliding]
    if not 1 < len(lone) <= 6:
        return ""
    return f" Each of {listing(lone)} is on one link only: should two be the same pin?"


def plan_equations(equations: Equations, *inputs: str) -> Plan:
    loops, angles, slides, _, derived, relations = equations
    turnings = {angle: Relation(derived.get(angle, {angle: 1.0})) for angle in angles}
    names, size = (*angles, *slides), _size(loops) or 1.0
    outline = Plan(inputs, (), frozenset(slides), size, turnings, names, relations=relations)
    variables = [name for name in outline.names if name not in derived]
    return _Planner(outline, WrittenLoops(loops), variables).plan()


def _size(loops: Iterable[Loop]) -> float:
    return max((abs(t.coefficient) for loop in loops for t in loop.sum if not t.slide), default=0)


class _Planner:
    """Learns the variables in turn: those that follow by relations, then a block, and so on."""

    def __init__(self, outline: Plan, source: LoopSource, variables: Sequence[str]) -> None:
        self.outline, self.source, self.ties = outline, source, Ties(outline.relations)
        self.unknowns = [name for name in variables if name not in outline.inputs]
        self.followers: dict[str, Relation] = {}
        self.slides = outline.slides
        # Rank is judged at a pose with nothing special about it. The golden angle never repeats.
        self.generic = Poses(outline.slides)
        for index, name in enumerate(variables, 1):
            turn, slide = 2.399963 * index**1.5, name in outline.slides
            self.generic.place(
                name, outline.size * (2 + math.sin(turn)) if slide else rect(1, turn)
            )

    def plan(self, hint: Callable[[], str] = str) -> Plan:
        """`hint` adds to the refusal of a mechanism that its inputs cannot drive."""
        outline, blocks = self.outline, []
        if fixed := self._learn(outline.inputs)[0]:
            raise locked(outline, fixed)
        while unknowns := self.unknowns:
            group = self._small_group() or _smallest_group(unknowns, self._fixed)
            if not group:
                raise _too_few_inputs(outline, unknowns, hint())
            kept = self.ties.independent(group, unknowns, self.slides)
            blocks.append(self._block(sorted(kept, key=lambda name: name in self.slides)))
        # One that stands still is said to follow the input, which places it with all the rest.
        followers = {
            name: Relation(relation.multiples or {outline.driver: 0.0}, relation.offset)
            for name, relation in self.followers.items()
        }
        size = _size(loop for block in blocks for loop in block.loops) or outline.size
        return replace(
            outline, blocks=tuple(blocks), slides=self.slides, size=size, followers=followers
        )

    def _small_group(self) -> list[str]:
        """The first, unless it may be free to swing and another can be had."""
        doubtful: list[str] = []
        for group in _small_groups(self.unknowns, self._fixed):
            if not self._may_swing(group):
                return group
            doubtful = doubtful or group
        return doubtful

    def _may_swing(self, group: list[str]) -> bool:
        """A parallelogram does not fix two opposite sides if the other two stay parallel."""
        sides = [term for loop in self.source.closed_by(group) for term in loop.sum]
        if len(sides) != 4 or any(t.slide or t.angle in self.outline.inputs for t in sides):
            return False
        a, b, c, d = (abs(t.coefficient) for t in sorted(sides, key=lambda t: t.angle in group))
        return len(group) == 2 and math.isclose(a, b) and math.isclose(c, d)

    def _learn(self, names: Sequence[str]) -> tuple[list[Loop], dict[str, Relation]]:
        """The loops that these variables close, and the followers that come with them."""
        unknowns = [name for name in self.unknowns if name not in names]
        followers, spare = self.ties.followers(unknowns)
        for tie in spare:
            _check_spare(self.outline, tie)
        self.followers |= followers
        self.unknowns = [name for name in unknowns if name not in followers]
        loops = self.source.closed_by([*names, *followers])
        self.source.learn([*names, *followers])
        return loops, followers

    def _block(self, unknowns: list[str]) -> Block:
        loops, followers = self._learn(unknowns)
        riders = {
            name: {n: multiple for n, multiple in relation.multiples.items() if n in unknowns}
            for name, relation in followers.items()
            if any(name in loop.variables for loop in loops)
        }
        if not riders:
            return Block(tuple(loops), tuple(unknowns))
        is_algebraic = all(
            multiples.keys() <= self.slides
            if name in self.slides
            else [*multiples.values()] == [1] and self.slides.isdisjoint(multiples)
            for name, multiples in riders.items()
        )
        for name in riders if is_algebraic else ():
            self.followers[known_part(name)] = followers[name].substituted(
                dict.fromkeys(unknowns, Relation({}))
            )
            self.slides |= {known_part(name)} if name in self.slides else set()
        loops = [
            Loop(loop.terms, {name: riders[name] for name in riders if name in loop.variables})
            for loop in loops
        ]
        return Block(tuple(loops), tuple(unknowns), is_algebraic)

    def _fixed(self, names: Sequence[str]) -> list[str]:
        """Those that cannot move, if only these are unknown."""
        if not (loops := self.source.closed_by(names)):
            return []
        size, scales = self.outline.size, [self.outline.scale(name) for name in names]
        columns = [
            [scale * self.generic.total(loop.partials.get(name, ())) for loop in loops]
            for name, scale in zip(names, scales, strict=True)
        ]
        if len(names) == 2 and abs(cross(columns[0][0], columns[1][0])) > 1e-6 * size**2:
            return list(names)  # the usual pair, which needs no decomposition
        jacobian = np.array(columns, complex).view(float).T
        for tie in self.ties.among(names, self.unknowns):
            row = np.multiply([tie.sum.multiples.get(name, 0.0) for name in names], scales)
            jacobian = np.vstack([jacobian, row * size / (abs(row).max() or 1)])
        _, strengths, motions = np.linalg.svd(jacobian)
        free = motions[np.count_nonzero(strengths > 1e-11 * size) :]
        return [name for name, part in zip(names, free.T, strict=True) if (abs(part) < 1e-7).all()]


def _check_spare(plan: Plan, tie: Tie) -> None:
    """A relation with no unknown in it must say nothing new, as a second planet's does."""
    tied, causes = list(tie.sum.multiples), listing(tie.causes)
    key = ("gears",) if plan.routes else ("loops",)
    if len(tied) > 1:
        raise MechanismError(
            f"There are too many inputs: {plan.parts(tied)} cannot move independently, because of "
            f"{causes}. Take away an input.",
            key=("input",),
        )
    if tied:
        raise MechanismError(
            f"The mechanism is locked: {plan.parts(tied)} cannot move, because of {causes}. "
            "Take away a gear pair or a joint, or change a ratio.",
            key=key,
        )
    if abs(tie.sum.offset) > 1e-8:
        raise MechanismError(
            f"The phases of {causes} disagree by {np.degrees(abs(tie.sum.offset)):.6g}°. One of "
            "them only repeats what the others say, so its phase must fit theirs.",
            key=key,
        )


def _too_few_inputs(plan: Plan, unknowns: list[str], hint: str) -> MechanismError:
    count = len(plan.inputs)
    inputs, are = ("One input is", "is") if count == 1 else (f"{count} inputs are", "are")
    return MechanismError(
        f"{inputs} not enough: {plan.parts(unknowns)} can still move while "
        f"{plan.parts(plan.inputs)} {are} held. A joint or a link is missing.{hint} "
        "If they are meant to move, give them an [[input]] of their own.",
        key=("links",),
    )


_Fixed: TypeAlias = Callable[[Sequence[str]], list[str]]


def _small_groups(unknowns: list[str], fixed_among: _Fixed) -> Iterator[list[str]]:
    """Two unknowns that one loop fixes, or a single one that is redundant."""
    for index, last in enumerate(unknowns):
        for group in ([last], *([first, last] for first in unknowns[:index])):
            if fixed_among(group) == group:
                yield group


def _smallest_group(unknowns: list[str], fixed_among: _Fixed) -> list[str]:
    """Coupled unknowns: drop one after another, for as long as some of the rest stay fixed."""

    def core(names: list[str]) -> list[str]:
        while names and (fixed := fixed_among(names)) != names:
            names = fixed
        return names

    group = core(unknowns)
    for dropped in reversed(unknowns):
        if dropped in group:
            group = core([name for name in group if name != dropped]) or group
    return group
