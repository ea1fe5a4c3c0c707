"""Makes exact a linkage that is within rounding of a special one.

>>> import kinematics
>>> found = snapped(kinematics.example("near-change-point"))
>>> found.what, found.changed
('This is within rounding of a parallelogram.', 'a₄ from 20.01 to 20')
"""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from kinematics.errors import MechanismError, listing
from kinematics.mechanism import Mechanism, branch_of, model_of
from kinematics.model.adjustable import Adjusting, numbers_of
from kinematics.model.model import Model
from kinematics.model.plan import Plan
from kinematics.model.plane import Real
from kinematics.model.special import ROUNDING, Flat, flats, kind_of
from kinematics.solver.course import TOUCHING
from kinematics.solver.grazing import grazes
from kinematics.solver.misfit import beyond_moving, closest, nearly_closed
from kinematics.solver.system import System

# These are in sizes or radians.
EXACT = 2e-14
SAVED = 1e-10  # how well a redundant link can fit, given the digits that a drawing keeps
NUDGE = 1e-7
FURTHEST = 5  # times the tolerance, that any number may move


class Change(NamedTuple):
    """Of a dimension, or of a coordinate such as "B.x", in the file's units."""

    name: str
    label: str
    old: float
    new: float


class Snapped(NamedTuple):
    mechanism: Mechanism
    what: str  # a sentence on the special linkage that it was near to
    changes: tuple[Change, ...]

    @property
    def changed(self) -> str:
        """The changes as a phrase."""
        return listing(f"{c.label} from {c.old:.10g} to {c.new:.10g}" for c in self.changes)


def snapped(mechanism: Mechanism, tolerance: float = ROUNDING) -> Snapped | None:
    """The special linkage whose lengths are within `tolerance`, as a share, of this one's.

    None if there is none, or if the mechanism is exact already. Few numbers change, and the least
    round ones first. The mechanism need not move as it is.
    """
    with suppress(MechanismError):
        conditions = Conditions(mechanism, tolerance)
        return Snapping(model_of(mechanism), conditions).result() if conditions.are_unmet else None
    return None


class Conditions:
    """What the special linkage meets exactly: loops lie flat, and redundant ones agree."""

    def __init__(self, mechanism: Mechanism, tolerance: float) -> None:
        model = model_of(mechanism)
        self.plan, self.tolerance = model.plan, tolerance
        self.flats = flats(self.plan, tolerance)
        self.redundant = [block for block in self.plan.blocks if block.is_redundant]
        moves = _moves(mechanism)
        self.binds = bool(self.redundant) and not moves
        self.grazes = grazes(branch_of(mechanism), tolerance) if moves else []
        self.unmet = [
            *(f.loop for f in self.flats if abs(f.gap(self.plan)) > TOUCHING * self.plan.size),
            *(graze.block for graze in self.grazes if abs(graze.gap(self.plan)) > TOUCHING),
        ]
        self.poses = None
        if self.redundant and (self.binds or self.unmet):
            self.poses = nearly_closed(model.hints, model.position, 3 * tolerance)
        self.are_unmet = self.poses is not None if self.binds else bool(self.unmet)

    def gaps(self, plans: list[Plan]) -> Real:
        """A row for each plan, in sizes. All are near to the first."""
        self.grazes = [graze.found_again(plans[0]) for graze in self.grazes]
        rows = np.array(
            [
                [flat.gap(plan) / self.plan.size for flat in self.flats]
                + [graze.gap(plan) for graze in self.grazes]
                for plan in plans
            ]
        )
        if self.poses is None:
            return rows
        systems = [System(replace(plan, size=self.plan.size)) for plan in plans]
        self.poses = x = closest(systems[0], self.poses, 3)[0]
        misfits = [beyond_moving(systems[0], x, each.linearise(x)[0]) for each in systems]
        return np.hstack([rows, misfits])

    def what(self) -> str:
        if self.binds:
            return "A redundant link is within rounding of fitting, and locks the linkage."
        return " ".join(
            _sentence(self.plan, index, [flat for flat in self.flats if flat.loop == index])
            for index in sorted(set(self.unmet))[:3]
        )


def _moves(mechanism: Mechanism) -> bool:
    with suppress(MechanismError):
        return bool(branch_of(mechanism))
    return False


def _sentence(plan: Plan, index: int, flat: list[Flat]) -> str:
    loop = plan.loops[index]
    links = sorted({link for term in loop.terms for link in term.links if link})
    parts = listing(links, "link") if links else listing(sorted(loop.variables))
    subject = "This" if len(plan.loops) == 1 else f"The loop of {parts}"
    return f"{subject} is within rounding of {kind_of(plan, flat)}."


class Snapping(Adjusting):
    """Newton's method on the file's numbers, each in sizes or radians."""

    def __init__(self, model: Model, conditions: Conditions) -> None:
        super().__init__(model, numbers_of(model))
        self.conditions = conditions
        self.nudged = [self._nudged(step) for step in np.diag(NUDGE * self.scales)]

    def result(self) -> Snapped | None:
        for free in (self._fewest(), list(range(len(self.given)))) if self.numbers else ():
            if (values := self._solve(free)) is None:
                continue
            exact = Mechanism(self.description(values))
            changes = tuple(
                Change(name, number.label, number.value, value)
                for name, number, value in zip(
                    self.names, self.numbers, values.tolist(), strict=True
                )
                if value != number.value
            )
            if changes and _moves(exact):
                return Snapped(exact, self.conditions.what(), changes)
        return None

    def _plan(self, values: Real) -> Plan:
        return Model(self.description(values)).plan

    def _nudged(self, step: Real) -> Plan:
        """A number that cannot change without changing the plan counts as having no effect."""
        with suppress(MechanismError):
            plan, old = self._plan(self.given + step), self.model.plan
            if (plan.variables, len(plan.loops)) == (old.variables, len(old.loops)):
                return plan
        return self.model.plan

    def _linearise(self, plan: Plan) -> tuple[Real, Real]:
        gaps, start, *nudged = self.conditions.gaps([plan, self.model.plan, *self.nudged])
        return gaps, (np.array(nudged) - start).T / NUDGE

    def _fewest(self) -> list[int]:
        """Numbers that between them meet all conditions: the least round of those that do."""
        columns = self._linearise(self.model.plan)[1]
        digits = [
            len(f"{abs(value):.12e}"[:14].replace(".", "").strip("0")) for value in self.given
        ]
        floor, chosen = 1e-2 * np.linalg.norm(columns, axis=0).max(), []
        while (effects := np.linalg.norm(columns, axis=0)).max() > floor:
            useful = np.flatnonzero(effects > 0.3 * effects.max()).tolist()
            chosen.append(best := max(useful, key=lambda index: (digits[index], index)))
            along = columns[:, best] / effects[best]
            columns = columns - np.outer(along, along @ columns)
        return chosen

    def _solve(self, free: list[int]) -> Real | None:
        values, plan, before = self.given.copy(), self.model.plan, np.inf
        for _ in range(30):
            gaps, slopes = self._linearise(plan)
            if not np.isfinite(slopes + gaps[:, None]).all():
                break
            if (gap := abs(gaps).max()) < EXACT or 0.9 * before < gap < SAVED:
                return self._tidied(values)
            before = gap
            # Damped, since conditions that repeat each other differ by as much as they are unmet.
            left, strengths, right = np.linalg.svd(slopes[:, free], full_matrices=False)
            damping = 0.01 * np.linalg.norm(gaps) + 1e-12
            step = strengths / (strengths**2 + damping) * (gaps @ left) @ right
            values[free] -= step * self.scales[free]
            if (
                abs(values - self.given) > FURTHEST * self.conditions.tolerance * self.scales
            ).any():
                break
            if len((plan := self._plan(values)).loops) < len(self.model.plan.loops):
                return self._finished(values)
        return None

    def _finished(self, values: Real) -> Real:
        """A brace across one link has no loop once it fits, so the rest is a problem of its own."""
        braced = Mechanism(self.description(values))
        rest = snapped(braced, self.conditions.tolerance)
        found = dict(zip(self.names, values, strict=True))
        found |= {change.name: change.new for change in (rest.changes if rest else ())}
        return self._tidied(np.array([found[name] for name in self.names]))

    def _tidied(self, values: Real) -> Real:
        """Without the last digits, so that 19.99999999999997 is 20."""
        places = 12 - np.ceil(np.log10(self.scales)).astype(int)
        tidy = np.array(
            [round(v, p) for v, p in zip(values.tolist(), places.tolist(), strict=True)]
        )
        return np.where(abs(values - self.given) < 1e-11 * self.scales, self.given, tidy + 0.0)
