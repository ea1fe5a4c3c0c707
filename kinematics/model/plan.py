"""The plan: loops split into the smallest blocks that can be solved one after another."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Protocol, TypeAlias

import numpy as np

from kinematics.errors import MechanismError, listing
from kinematics.model.geometry import Geometry
from kinematics.model.graph import Graph, routes, spans_of
from kinematics.model.loops import Equations, Loop, Product, Term
from kinematics.model.plane import phasor
from kinematics.model.poses import Poses
from kinematics.model.relations import Relation


@dataclass(frozen=True)
class Block:
    """Loops that fix these unknowns, angles first, once the earlier blocks are solved."""

    loops: tuple[Loop, ...]
    unknowns: tuple[str, ...]

    @property
    def has_closed_form(self) -> bool:
        return len(self.loops) == 1 and len(self.unknowns) == 2

    @property
    def is_redundant(self) -> bool:
        return 2 * len(self.loops) > len(self.unknowns)

    @cached_property
    def multipliers(self) -> list[dict[Product, list[Term]]]:
        """In each loop, for each product of the unknowns."""
        return [loop.split(self.unknowns) for loop in self.loops]


@dataclass(frozen=True)
class Plan:
    driver: str
    blocks: tuple[Block, ...]
    slides: frozenset[str]
    size: float  # a typical length, against which others count as small or large
    turnings: dict[str, Relation]  # for every link, or every typed angle
    names: tuple[str, ...]  # of all that has a motion: links, sliders and points, or variables
    routes: dict[str, Term] = field(default_factory=dict)  # for every point

    @cached_property
    def variables(self) -> tuple[str, ...]:
        return (self.driver, *(name for block in self.blocks for name in block.unknowns))

    @cached_property
    def loops(self) -> tuple[Loop, ...]:
        return tuple(loop for block in self.blocks for loop in block.loops)

    @property
    def turns(self) -> bool:
        """Whether the input is an angle."""
        return self.driver not in self.slides

    def scale(self, variable: str) -> float:
        return self.size if variable in self.slides else 1.0

    def usual_determinant(self, block: Block) -> float:
        """The size of its det J, in which each angle's column is a length."""
        return self.size ** sum(name not in self.slides for name in block.unknowns)

    def relation(self, name: str) -> Relation:
        """An angle or a slide in terms of the variables."""
        return self.turnings.get(name) or Relation({name: 1.0})

    def route(self, point: str) -> list[Term]:
        """The terms that add up to a point's position, from the origin on."""
        terms = [self.routes[point]]
        while terms[-1].start:
            terms.append(self.routes[terms[-1].start])
        return terms[::-1]

    def parts(self, variables: Iterable[str]) -> str:
        """The links and sliders that these variables belong to, as a phrase."""
        variables = list(variables)
        if not self.routes:
            return listing(variables)
        links = [link for link, turning in self.turnings.items() if turning.variable in variables]
        sliders = [name for name in variables if name in self.slides]
        groups = {"link": links, "slider": sliders}
        return " with ".join(listing(names, noun) for noun, names in groups.items() if names)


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


def plan_linkage(geometry: Geometry, driver: str) -> Plan:
    turnings = geometry.turnings(driver)
    if driver in turnings and turnings[driver].variable is None:
        why = "is the frame" if driver == geometry.frame else "cannot turn"
        raise MechanismError(
            f"Link {driver} {why}, so it cannot drive. Choose a link that turns, or a slider.",
            key=("input", "driver"),
        )
    spans = spans_of(geometry, turnings)
    angles = [link for link, turning in turnings.items() if turning.variable == link]
    extents = [
        abs(place - next(iter(span.places.values())))
        for span in spans
        for place in span.places.values()
        if span.slide is None
    ]
    names, size = (*turnings, *geometry.lines, *geometry.holders), max(extents, default=0) or 1.0
    outline = Plan(driver, (), frozenset(geometry.lines), size, turnings, names, routes(spans, {}))
    plan = _split(outline, Graph(spans), [*angles, *geometry.lines], lambda: _pin_hint(geometry))
    return replace(plan, routes=routes(spans, {name: i for i, name in enumerate(plan.variables)}))


def _pin_hint(geometry: Geometry) -> str:
    """A pin whose name is misspelt on one link leaves two points that join nothing."""
    sliding = {line.point for line in geometry.lines.values()}
    lone = [p for p, links in geometry.holders.items() if len(links) == 1 and p not in sliding]
    if not 1 < len(lone) <= 6:
        return ""
    return f" Each of {listing(lone)} is on one link only: should two be the same pin?"


def plan_equations(equations: Equations, driver: str) -> Plan:
    loops, angles, slides, _, derived = equations
    turnings = {angle: Relation(derived.get(angle, {angle: 1.0})) for angle in angles}
    names, size = (*angles, *slides), _size(loops) or 1.0
    outline = Plan(driver, (), frozenset(slides), size, turnings, names)
    variables = [name for name in outline.names if name not in derived]
    return _split(outline, WrittenLoops(loops), variables)


def _size(loops: Iterable[Loop]) -> float:
    return max((abs(t.coefficient) for loop in loops for t in loop.sum if not t.slide), default=0)


def _split(
    outline: Plan, source: LoopSource, variables: Sequence[str], hint: Callable[[], str] = str
) -> Plan:
    """`hint` adds to the refusal of a mechanism that one input cannot drive."""
    if fixed := source.closed_by([outline.driver]):
        raise locked(outline, fixed)
    source.learn([outline.driver])
    # Rank is judged at a pose with nothing special about it. The golden angle never repeats.
    generic = Poses(outline.slides)
    for index, name in enumerate(variables, 1):
        turn = np.array([2.399963 * index**1.5])
        generic.place(
            name, outline.size * (2 + np.sin(turn)) if name in outline.slides else phasor(turn)
        )
    unknowns = [name for name in variables if name != outline.driver]

    def fixed_among(names: Sequence[str]) -> list[str]:
        loops = source.closed_by(names)
        if not loops:
            return []
        jacobian = generic.jacobian(loops, names)[0] * [outline.scale(name) for name in names]
        _, strengths, motions = np.linalg.svd(jacobian)
        free = motions[np.count_nonzero(strengths > 1e-11 * outline.size) :]
        return [name for name, part in zip(names, free.T, strict=True) if (abs(part) < 1e-7).all()]

    blocks = []
    while unknowns:
        group = _small_group(unknowns, fixed_among) or _smallest_group(unknowns, fixed_among)
        if not group:
            raise MechanismError(
                f"One input is not enough: {outline.parts(unknowns)} can still move while "
                f"{outline.parts([outline.driver])} is held. A joint or a link is missing.{hint()}",
                key=("links",),
            )
        angles_first = sorted(group, key=lambda name: name in outline.slides)
        blocks.append(Block(tuple(source.closed_by(group)), tuple(angles_first)))
        source.learn(group)
        unknowns = [name for name in unknowns if name not in group]
    plan = replace(outline, blocks=tuple(blocks))
    return replace(plan, size=_size(plan.loops) or outline.size)


_Fixed: TypeAlias = Callable[[Sequence[str]], list[str]]


def _small_group(unknowns: list[str], fixed_among: _Fixed) -> list[str]:
    """Two unknowns that one loop fixes, or a single one that is redundant."""
    for index, last in enumerate(unknowns):
        for group in ([last], *([first, last] for first in unknowns[:index])):
            if fixed_among(group) == group:
                return group
    return []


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


def locked(plan: Plan, loops: Sequence[Loop]) -> MechanismError:
    """The refusal for loops that have more equations than unknowns, and are not redundant."""
    links = sorted({term.link for loop in loops for term in loop.terms if term.link})
    names = sorted({name for loop in loops for name in loop.variables})
    culprits = (
        listing(links, "link") if links else f"the loops in {listing(names or ['constants'])}"
    )
    return MechanismError(
        f"The mechanism is locked: {culprits} form a structure that leaves "
        f"{plan.parts([plan.driver])} no freedom to move. Take away a link or a joint.",
        key=("links", links[-1]) if links else ("loops",),
    )
