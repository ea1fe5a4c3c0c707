"""Loops whose lengths all but let them lie flat, which is what makes a change point.

A loop of four joints can lie flat where its lengths, each with one sign or the other, add up to
zero. In that sum a slide counts with its line's offset, which then lies along the rest.
"""

from itertools import product
from typing import NamedTuple

from kinematics.model.loops import Loop, Term
from kinematics.model.plan import Plan
from kinematics.model.plane import cross

ROUNDING = 1e-3  # of a loop's longest length: as much as four digits in each number can add up to
OF_THE_SHORTEST = 20  # times that, for a sum in which a short crank must not go unnoticed


class Side(NamedTuple):
    """All of a loop that turns with one angle."""

    length: float  # or, with its sign, the offset of its line
    slides: bool


class Flat(NamedTuple):
    """One way for one of a plan's loops to lie flat."""

    loop: int
    signs: dict[str | None, int]  # by angle

    def gap(self, plan: Plan) -> float:
        sides = sides_of(plan.loops[self.loop])
        return sum(self.signs.get(angle, 0) * side.length for angle, side in sides.items())


def sides_of(loop: Loop) -> dict[str | None, Side]:
    """By angle. There are none unless the loop has four joints, and at most one slide a side."""
    groups: dict[str | None, list[Term]] = {}
    for term in loop.sum:
        groups.setdefault(term.angle, []).append(term)
    sides = {}
    for angle, terms in groups.items():
        rigid = sum(term.coefficient for term in terms if not term.slide)
        lines = [term.coefficient for term in terms if term.slide]
        if len(lines) > 1:
            return {}
        length = cross(lines[0], rigid) / abs(lines[0]) if lines else abs(rigid)
        sides[angle] = Side(length, bool(lines))
    return sides if len(sides) + sum(side.slides for side in sides.values()) == 4 else {}


def flats(plan: Plan, tolerance: float = ROUNDING) -> list[Flat]:
    """Those that are exact, and those that are within `tolerance` of it."""
    found = []
    for index, loop in enumerate(plan.loops):
        if not (sides := sides_of(loop)):
            continue
        bars = [side.length for side in sides.values() if not side.slides] or [plan.size]
        allowed = tolerance * min(max(bars), OF_THE_SHORTEST * min(bars))
        for others in product((1, -1), repeat=len(sides) - 1):
            signs = dict(zip(sides, (1, *others), strict=True))
            gap = sum(signs[angle] * side.length for angle, side in sides.items())
            if abs(gap) <= allowed and _can_move(sides, signs):
                found.append(Flat(index, signs))
    return found


def _can_move(sides: dict[str | None, Side], signs: dict[str | None, int]) -> bool:
    """A loop has no room to move if most of its bars must be stretched out in one line."""
    return sum(signs[angle] for angle, side in sides.items() if not side.slides) == 0


def kind_of(plan: Plan, flat: list[Flat]) -> str:
    """What a loop is that lies flat in all of these ways."""
    if len(flat) < 2 or (loop := plan.loops[flat[0].loop]).variables & plan.slides:
        return "a change-point linkage"
    if len(flat) == 3:
        return "a rhombus"
    # Two sides are equal if they have opposite signs both times.
    first, *others = (term.angle for term in in_order(plan, loop))
    twin = next(a for a in others if all(each.signs[a] != each.signs[first] for each in flat))
    return "a parallelogram" if twin == others[1] else "a kite"


def in_order(plan: Plan, loop: Loop) -> list[Term]:
    """A four-bar's terms, head to tail. A typed one has its coupler on the crank's side."""
    if plan.routes:
        return list(loop.sum)
    crank = min(loop.sum, key=lambda term: (term.angle != plan.driver, term.angle is None))
    sign = 1 if crank.coefficient.real > 0 else -1
    terms = [term._replace(coefficient=sign * term.coefficient) for term in loop.sum]
    return sorted(
        terms, key=lambda t: (t.angle != crank.angle, t.angle is None, t.coefficient.real < 0)
    )
