"""Loop equations: sums of terms, each a length times e^{iθ}. Every mechanism compiles to these."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeAlias

from kinematics.model.parts import SLIP, TURNING, Part, parts_of
from kinematics.model.relations import Relation

# Named angles, each a sum of multiples of other angles.
Sums: TypeAlias = dict[str, dict[str, float]]
# An angle and a slide, which stand for s e^{iθ}.
Product: TypeAlias = tuple[str | None, str | None]


class Term(NamedTuple):
    """The vector `coefficient` · `slide` · e^{i `angle`}, where both names are variables."""

    coefficient: complex
    angle: str | None = None
    slide: str | None = None
    # In a linkage it runs from point `start` to point `end`, across `link` or along its line.
    link: str = ""
    start: str = ""
    end: str = ""
    links: tuple[str, str] = ("", "")  # those that carry its two ends: they differ where it slides

    @property
    def variables(self) -> tuple[str, ...]:
        return tuple(name for name in (self.angle, self.slide) if name is not None)

    @property
    def outward(self) -> bool:
        """Whether a slide runs from its guide to its block."""
        return self.links[0] == self.link

    def reversed(self) -> "Term":
        return self._replace(
            coefficient=-self.coefficient, start=self.end, end=self.start, links=self.links[::-1]
        )

    def parts(self, order: int) -> tuple[Part, ...]:
        """Of its velocity (`order` 1) or its acceleration (2)."""
        return parts_of(order, self.angle is not None, self.slide is not None)


def collected(terms: Iterable[Term]) -> tuple[Term, ...]:
    """The same sum, with like terms added and those that cancel left out."""
    like: dict[Product, list[complex]] = {}
    for term in terms:
        like.setdefault((term.angle, term.slide), []).append(term.coefficient)
    return tuple(
        Term(sum(parts), *variables)
        for variables, parts in like.items()
        if abs(sum(parts)) > 1e-12 * max(map(abs, parts))
    )


@dataclass(frozen=True)
class Loop:
    """Terms, head to tail, whose sum is zero.

    Its `riders` are the followers in it that move with its block's unknowns, and by how much.
    """

    terms: tuple[Term, ...]
    riders: Mapping[str, Mapping[str, float]] = field(default_factory=dict, compare=False)

    @cached_property
    def sum(self) -> tuple[Term, ...]:
        return collected(self.terms)

    @cached_property
    def variables(self) -> frozenset[str]:
        own = (name for term in self.sum for name in term.variables)
        return frozenset(own).union(*self.riders.values())

    @cached_property
    def partials(self) -> dict[str, list[Term]]:
        """The derivative by each variable: the turning or the slip that a unit rate of it gives."""
        found: dict[str, list[Term]] = {name: [] for name in self.variables}
        for coefficient, angle, slide, *_ in self.sum:
            if angle is not None:
                found[angle].append(Term(TURNING.turn * coefficient, angle, slide))
            if slide is not None:
                found[slide].append(Term(SLIP.turn * coefficient, angle))
        for rider, multiples in self.riders.items():
            for name, n in multiples.items():
                found[name] += [Term(n * t.coefficient, t.angle, t.slide) for t in found[rider]]
        return found

    def split(self, unknowns: Collection[str]) -> dict[Product, list[Term]]:
        """For each product of these unknowns, the known terms that multiply it."""
        found: dict[Product, list[Term]] = {}
        for term in self.sum:
            _, angle, known_angle = self._apart(term.angle, unknowns)[0]
            if term.angle and term.angle in self.riders:  # e^{i(θ + φ)} is one product
                known_angle = known_part(term.angle)
            for multiple, slide, known_slide in self._apart(term.slide, unknowns):
                known = Term(multiple * term.coefficient, known_angle, known_slide)
                found.setdefault((angle, slide), []).append(known)
        return found

    def _apart(
        self, name: str | None, unknowns: Collection[str]
    ) -> list[tuple[float, str | None, str | None]]:
        """A variable as a sum. Each part is a multiple of an unknown, or of what is known."""
        if name is not None and name in self.riders:
            parts = ((multiple, unknown, None) for unknown, multiple in self.riders[name].items())
            return [*parts, (1, None, known_part(name))]
        return [(1, name, None) if name in unknowns else (1, None, name)]


def known_part(rider: str) -> str:
    """The name of what is left of a rider without its block's unknowns."""
    return f"known part of {rider}"


class Equations(NamedTuple):
    """Loops as someone wrote them, and which of their variables are angles and slides."""

    loops: tuple[Loop, ...]
    angles: tuple[str, ...]
    slides: tuple[str, ...]
    substitutes: Sums  # angles that were made up for exponents such as −θ or θ + φ
    derived: Sums  # the written angles that are then no unknowns, in terms of those that are
    relations: Mapping[str, Relation] = {}  # sums of the variables that are zero, by their cause
