"""What a design really does: its errors and defects, found by solving it like any mechanism."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from kinematics.errors import listing
from kinematics.mechanism import Mechanism, branch_of, model_of, moved_to
from kinematics.model.plan import Plan
from kinematics.model.plane import Mask, Numbers, Real, wrapped
from kinematics.model.poses import Poses
from kinematics.solver.assembly import assemble, finish

# Inputs nearer than this, in radians or sizes, are in either order.
SAME_INPUT = 1e-3


@dataclass(frozen=True, eq=False)
class Design:
    """A mechanism, with what it does less what was wanted at each of `inputs`.

    An error is NaN where the input is out of reach. Each defect is a sentence.
    """

    mechanism: Mechanism
    inputs: Real
    errors: Numbers
    defects: tuple[str, ...]

    @property
    def error(self) -> float:
        """The size of the largest error, which is infinite if a target is out of reach."""
        return math.inf if np.isnan(self.errors).any() else float(abs(self.errors).max())


def kind_of(plan: Plan, name: str) -> Literal["point", "slide", "angle"]:
    return "point" if name in plan.routes else "slide" if name in plan.slides else "angle"


class Targets(NamedTuple):
    """Where a point, link or slider of a mechanism should be at some inputs."""

    mechanism: Mechanism
    name: str
    inputs: Real
    values: Numbers
    noun: str = "Target"

    def errors(self) -> Numbers:
        return self._less(self.mechanism.solve(self.inputs)[self.name].position, self.values)

    def past_a_limit(self) -> list[str]:
        beyond = ~branch_of(self.mechanism).admit(self.inputs)[1]
        if not beyond.any():
            return []
        return [f"{self._are(beyond)} past a limit: the input {travel_phrase(self.mechanism)}."]

    def out_of_order(self, inputs_are_given: bool) -> list[str]:
        """Running the input one way or the other must meet the targets as they are listed.

        Given inputs set the order themselves, unless a limit lies between two that follow on.
        """
        branch = branch_of(self.mechanism)
        if inputs_are_given and (branch.period or not runs_one_way(self.inputs)):
            return []
        inputs, reachable = branch.admit(self.inputs)
        (listed,) = np.nonzero(reachable)
        inputs = inputs[reachable]
        slack = SAME_INPUT * branch.plan.scale(branch.plan.driver)
        for steps in (np.diff(inputs) + slack, slack - np.diff(inputs)):
            if branch.period and (steps % branch.period - slack).sum() <= branch.period + slack:
                return []
            if not branch.period and (steps >= 0).all():
                return []
        met = listed[np.argsort((inputs - inputs[0]) % branch.period if branch.period else inputs)]
        return [f"The {self.noun.lower()}s are met in the wrong order: {_numbered(met)}."]

    def on_other_closures(self, tolerance: float) -> list[str]:
        """Of the targets that are missed, the worst are looked for in every assembly."""
        plan, misses = model_of(self.mechanism).plan, np.nan_to_num(abs(self.errors()))
        most = 50 if all(block.has_closed_form for block in plan.blocks) else 3
        elsewhere = np.zeros(len(misses), bool)
        for row in np.argsort(-misses)[: min(most, np.count_nonzero(misses > tolerance))]:
            poses = finish(assemble(plan, float(self.inputs[row]))).poses
            if len(poses):
                nearest = np.min(abs(self._less(self._value(poses), self.values[row])))
                elsewhere[row] = nearest < misses[row] / 10
        if not elsewhere.any():
            return []
        return [
            f"{self._are(elsewhere)} on another closure: the mechanism would have to be taken "
            "apart and put together again to get there."
        ]

    def _value(self, poses: Poses) -> Numbers:
        plan = model_of(self.mechanism).plan
        if self.name in plan.routes:
            return poses.total(plan.route(self.name))
        return plan.relation(self.name).value(poses.value)

    def _less(self, found: Numbers, wanted: Numbers) -> Numbers:
        is_angle = kind_of(model_of(self.mechanism).plan, self.name) == "angle"
        return wrapped(found - wanted) if is_angle else found - wanted

    def _are(self, chosen: Mask) -> str:
        (rows,) = np.nonzero(chosen)
        subject = f"{self.noun}s" if len(rows) > 1 else self.noun
        return f"{subject} {_numbered(rows)} {'are' if len(rows) > 1 else 'is'}"


def runs_one_way(inputs: Real) -> bool:
    return bool((np.diff(inputs) >= 0).all() or (np.diff(inputs) <= 0).all())


def _numbered(rows: Numbers, most: int = 12) -> str:
    rest = [f"{len(rows) - most} more"] if len(rows) > most else []
    return listing([*(str(row + 1) for row in rows[:most]), *rest])


def amount(mechanism: Mechanism, name: str, value: float) -> str:
    """A value of a point, link or slider, for a message."""
    if kind_of(model_of(mechanism).plan, name) == "angle":
        return f"{math.degrees(value):.4g}°"
    return f"{value:.4g} {mechanism.unit}"


def travel_phrase(mechanism: Mechanism) -> str:
    low, high = (amount(mechanism, mechanism.driver, limit) for limit in mechanism.travel())
    return f"only moves from {low} to {high}"


def within_reach(mechanism: Mechanism, inputs: Real) -> Mechanism:
    """The mechanism, standing at the first of `inputs` that it reaches if not at its own."""
    options = np.array([model_of(mechanism).position, *inputs])
    admitted, reachable = branch_of(mechanism).admit(options)
    return mechanism if reachable[0] else moved_to(mechanism, float(admitted[reachable.argmax()]))
