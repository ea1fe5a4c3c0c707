"""The plan: the inputs, the blocks of loops in solving order, and what follows by relations."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from kinematics.errors import MechanismError, listing
from kinematics.model.inputs import RELATIVE
from kinematics.model.loops import Loop, Product, Term
from kinematics.model.plane import TURN, Numbers
from kinematics.model.poses import Poses
from kinematics.model.relations import Relation


@dataclass(frozen=True)
class Block:
    """Loops that fix these unknowns, angles first, once the earlier blocks are solved."""

    loops: tuple[Loop, ...]
    unknowns: tuple[str, ...]
    is_algebraic: bool = True  # its loops hold no more than e^{iθ} and s of the unknowns

    @property
    def has_closed_form(self) -> bool:
        return len(self.loops) == 1 and len(self.unknowns) == 2 and self.is_algebraic

    @property
    def is_redundant(self) -> bool:
        return 2 * len(self.loops) > len(self.unknowns)

    @property
    def riders(self) -> dict[str, Mapping[str, float]]:
        """The followers in its loops that move with its unknowns."""
        return {name: multiples for loop in self.loops for name, multiples in loop.riders.items()}

    @cached_property
    def multipliers(self) -> list[dict[Product, list[Term]]]:
        """In each loop, for each product of the unknowns."""
        return [loop.split(self.unknowns) for loop in self.loops]


@dataclass(frozen=True)
class Plan:
    inputs: tuple[str, ...]
    blocks: tuple[Block, ...]
    slides: frozenset[str]
    size: float  # a typical length, against which others count as small or large
    turnings: dict[str, Relation]  # for every link, or every typed angle
    names: tuple[str, ...]  # of all that has a motion: links, sliders and points, or variables
    routes: dict[str, Term] = field(default_factory=dict)  # for every point
    relations: Mapping[str, Relation] = field(default_factory=dict)  # sums that are zero, by cause
    # What those give: angles and slides that are no unknowns, in terms of inputs and unknowns.
    followers: dict[str, Relation] = field(default_factory=dict)
    sweep: dict[str, Relation] = field(default_factory=dict)  # each further input, by the driver
    unit: str = ""  # of every length

    @cached_property
    def driver(self) -> str:
        """The input that leads."""
        return self.inputs[0]

    @cached_property
    def drivers(self) -> dict[str, str]:
        """Each link or slider that is driven, with the variable of its input."""
        return {
            name.partition(RELATIVE)[0] if name not in self.names else name: name
            for name in self.inputs
        }

    @cached_property
    def is_geared(self) -> bool:
        return bool(self.followers or self.sweep)

    def swept(self, positions: Mapping[str, float], paces: Mapping[str, float]) -> "Plan":
        """With the inputs on a line through `positions`. The first of `paces` leads, and is 1."""
        driver, *others = paces
        sweep = {
            name: Relation({driver: paces[name]}, positions[name] - paces[name] * positions[driver])
            for name in others
        }
        return replace(self, inputs=tuple(paces), sweep=sweep) if others else self

    @cached_property
    def paces(self) -> dict[str, float]:
        """How far each input moves in the sweep, for each unit of the driver."""
        return {self.driver: 1.0} | {n: tie.multiples[self.driver] for n, tie in self.sweep.items()}

    @cached_property
    def tied(self) -> dict[str, Relation]:
        """The further inputs and the followers, in terms of the variables."""
        return self.sweep | {n: tie.substituted(self.sweep) for n, tie in self.followers.items()}

    def poses(self, near: Mapping[str, Numbers] | None = None) -> Poses:
        """With nothing placed yet. Where whole turns count, angles go in those `near` these."""
        if not self.is_geared:
            return Poses(self.slides)
        from kinematics.model.following import FollowingPoses

        return FollowingPoses(self.slides, self.sweep | self.followers, near or {})

    def completed(self, pose: Mapping[str, float]) -> dict[str, float]:
        """The variables' values, and those of all that is tied to them."""
        return {**pose, **{n: tie.value(pose.__getitem__) for n, tie in self.tied.items()}}

    def in_turns_of(self, near: Mapping[str, float], pose: Mapping[str, float]) -> dict[str, float]:
        """The same pose, with each angle that nothing follows in the turn nearest to `near`."""
        leaders = {name for tie in self.followers.values() for name in tie.multiples}
        free = (near.keys() & self.variables[1:]) - leaders - self.slides
        return {**pose, **{n: pose[n] + TURN * round((near[n] - pose[n]) / TURN) for n in free}}

    @cached_property
    def wraps(self) -> bool:
        """Whether a whole turn of the input alone leaves the pose as it was."""
        multiples = ((name, tie.multiples.get(self.driver, 0.0)) for name, tie in self.tied.items())
        return self.turns and all(
            n == (0 if name in self.slides else round(n)) for name, n in multiples
        )

    @cached_property
    def variables(self) -> tuple[str, ...]:
        return (self.driver, *(name for block in self.blocks for name in block.unknowns))

    @cached_property
    def in_order(self) -> list[str]:
        """The inputs and the unknowns, and each follower after the last of what it follows."""
        names = [*self.inputs, *self.variables[1:]]
        rank = {name: index for index, name in enumerate(names)}
        rank |= {name: max(rank[n] for n in tie.multiples) for name, tie in self.followers.items()}
        return sorted(rank, key=rank.__getitem__)

    @cached_property
    def down_the_train(self) -> list[str]:
        """The followers from the inputs outwards: next is one that waits for the fewest others."""
        order: list[str] = []
        sums = [relation.multiples for relation in self.relations.values()]
        while open_sums := [
            (len(waiting), len(waiting) == len(names), waiting)
            for names in sums
            if (waiting := [n for n in names if n in self.followers and n not in order])
        ]:
            order.append(min(open_sums)[-1][0])
        return order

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
        """An angle or a slide in terms of the inputs and the unknowns."""
        return (self.turnings.get(name) or Relation({name: 1.0})).substituted(self.followers)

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
        links += [name for name in variables if name not in self.names]  # a relative input
        wheels = [name for name in sliders if f"wheel {name}" in self.relations]
        groups = {"link": links, "slider": [n for n in sliders if n not in wheels], "wheel": wheels}
        return " with ".join(listing(names, noun) for noun, names in groups.items() if names)


def locked(plan: Plan, loops: Sequence[Loop]) -> MechanismError:
    """The refusal for loops that have more equations than unknowns, and are not redundant."""
    links = sorted({term.link for loop in loops for term in loop.terms if term.link})
    names = sorted({name for loop in loops for name in loop.variables})
    culprits = (
        listing(links, "link") if links else f"the loops in {listing(names or ['constants'])}"
    )
    if causes := [cause for cause, tie in plan.relations.items() if tie.multiples.keys() & names]:
        culprits += f", with {listing(causes)},"
    if len(plan.inputs) > 1:
        return MechanismError(
            f"There are too many inputs: {culprits} do not let {plan.parts(plan.inputs)} move "
            "independently. Take away an input, or a joint.",
            key=("input",),
        )
    return MechanismError(
        f"The mechanism is locked: {culprits} form a structure that leaves "
        f"{plan.parts([plan.driver])} no freedom to move. Take away a link or a joint.",
        key=("links", links[-1]) if links else ("loops",),
    )
