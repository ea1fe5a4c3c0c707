"""A mechanism: a description that can be solved, and changed without losing its closure.

The class is public. The functions after it are how the rest of the project looks inside one.
"""

import math
import warnings
from collections.abc import Generator, Mapping
from dataclasses import replace
from functools import cache
from itertools import chain, islice
from numbers import Integral, Real
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike

from kinematics.errors import MechanismError, require
from kinematics.model.model import Model
from kinematics.model.plan import Plan
from kinematics.model.plane import Numbers, wrapped
from kinematics.motion import Motion
from kinematics.reading.description import Description, Input, Value
from kinematics.solver import closure
from kinematics.solver.assembly import assemble, finish
from kinematics.solver.branch import Branch
from kinematics.solver.closure import Pose
from kinematics.solver.system import System

MOST_POSITIONS = 1_000_000


class TracedModel(Model):
    """A model that keeps its branch, once `branch_of` has traced it."""

    branch: Branch | None = None


class Mechanism:
    """An immutable mechanism in one closure. Angles are radians, and points complex numbers."""

    def __init__(self, description: Description) -> None:
        self._model = TracedModel(description)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Mechanism) and description_of(self) == description_of(other)

    def __hash__(self) -> int:
        return hash((self.name, description_of(self).input))

    def __repr__(self) -> str:
        return f"<Mechanism {self.name!r}>"

    @property
    def name(self) -> str:
        return description_of(self).name

    @property
    def unit(self) -> str:
        """Of every length."""
        return description_of(self).unit

    @property
    def driver(self) -> str:
        return self._model.driver

    @property
    def dimensions(self) -> Mapping[str, float]:
        """The file's named numbers. As in the file, one that is used as an angle is in degrees."""
        return MappingProxyType(self._model.scope.dimensions)

    def solve(
        self,
        position: ArrayLike | None = None,
        speed: ArrayLike | None = None,
        acceleration: ArrayLike | None = None,
    ) -> Motion:
        """The motion at one input or an array of them. What is left out is taken from the file."""
        model = self._model
        inputs = _numbers("position", model.position if position is None else position)
        speed = model.speed if speed is None else _rate("speed", speed, inputs)
        if acceleration is None:
            acceleration = model.acceleration
        else:
            acceleration = _rate("acceleration", acceleration, inputs)
        motion = Motion(branch_of(self), inputs, speed, acceleration)
        if inputs.ndim == 0 and not motion.reachable:
            asked, low, high = map(model.shown, (float(inputs), *self.travel()))
            raise MechanismError(
                f"The input {asked} is out of reach: the travel of "
                f"{model.plan.parts([self.driver])} is from {low} to {high}.",
                key=("input", "position"),
            )
        return motion

    def cycle(
        self, steps: int = 360, speed: float | None = None, acceleration: float | None = None
    ) -> Motion:
        """The motion at even steps: one period from the file's input, or limit to limit."""
        if not isinstance(steps, Integral) or not 1 <= steps <= MOST_POSITIONS:
            raise MechanismError(f"steps must be a whole number from 1 to {MOST_POSITIONS:,}.")
        branch = branch_of(self)
        if branch.period:
            inputs = self._model.position + np.arange(steps) * (branch.period / steps)
        else:
            inputs = np.linspace(*branch.extent, steps)
        return self.solve(inputs, speed, acceleration)

    def travel(self) -> tuple[float, float]:
        """The input's limits, which are infinite where it has none."""
        return branch_of(self).travel

    def assemblies(self) -> list["Mechanism"]:
        """Every closure at the file's input. It warns if the list may be incomplete."""
        found, complete = finish(search_assemblies(self))
        if not complete:
            warnings.warn(
                "This mechanism is so large that the list may be incomplete.", stacklevel=2
            )
        return found

    def replace(self, /, **dimensions: Value) -> "Mechanism":
        """The same closure with other dimensions, each a number or text such as "2 in"."""
        for name, value in dimensions.items():
            require(name, self.dimensions, "a dimension", "dimensions", name)
            if not isinstance(value, str | Real):
                raise MechanismError(f"The dimension {name} must be a number, not {value!r:.40}.")
        given = {name: v if isinstance(v, str) else float(v) for name, v in dimensions.items()}
        start = description_of(self)
        changed = Mechanism(replace(start, dimensions={**start.dimensions, **given}))

        @cache
        def plan_at(share: float) -> Plan:
            if share in (0, 1):
                return model_of(changed if share else self).plan
            old, new = self.dimensions, changed.dimensions
            partway = {name: old[name] + share * (new[name] - old[name]) for name in old}
            return Model(replace(start, dimensions=partway)).plan

        try:
            poses = closure.regular_poses(branch_of(self), self._model.position)
            first = next(poses)
            is_coupled = not all(block.has_closed_form for block in plan_at(1).blocks)
            others = islice(poses, 5, None, 6) if is_coupled else poses
            carried = (closure.carry(plan_at, pose) for pose in chain([first], others))
            return in_pose(changed, next(filter(None, carried), first))
        except (MechanismError, StopIteration):
            return changed  # one of the two does not assemble, so there is no closure to keep

    def driven_by(self, driver: str) -> "Mechanism":
        """The same pose and state of motion, with another link or slider as the input."""
        driver = self._model.spelled(driver)
        changed = Model(replace(description_of(self), input=Input(driver, 0), guess={}))
        plan, now = changed.plan, self.solve()[driver]
        keeps_motion = math.isfinite(now.acceleration) and abs(now.g) > 1e-9 * (
            plan.scale(driver) / self._model.plan.scale(self.driver)
        )
        rates = (now.velocity, now.acceleration) if keeps_motion else (1, 0)
        shift = 0 if driver in plan.slides else wrapped(now.position) - now.position
        driving = Input(driver, changed.written(driver, float(now.position + shift)), *rates)
        system = System(plan)
        for old in closure.regular_poses(branch_of(self), self._model.position):
            there = self.solve(old[self.driver])
            pose = {name: there[name].position for name in plan.variables}
            pose[driver] += float(shift)
            if system.is_regular(system.coordinates(pose)):
                return in_pose(Mechanism(replace(changed.description, input=driving)), pose)
        raise MechanismError(
            f"{driver} cannot drive: it stands still while the mechanism moves.",
            key=("input", "driver"),
        )


def description_of(mechanism: Mechanism) -> Description:
    return model_of(mechanism).description


def model_of(mechanism: Mechanism) -> TracedModel:
    """The one way in. It is no method, so that the public class promises nothing more."""
    return mechanism._model  # noqa: SLF001


def branch_of(mechanism: Mechanism) -> Branch:
    """The closure over its whole travel, which is traced when it is first wanted."""
    model = model_of(mechanism)
    if model.branch is None:
        model.branch = closure.choose(model.hints, model.position, mechanism.unit)
    return model.branch


def search_assemblies(mechanism: Mechanism) -> Generator[float, None, tuple[list[Mechanism], bool]]:
    """Yields its progress, and returns the closures and whether they are all there are."""
    plan, position = model_of(mechanism).plan, model_of(mechanism).position
    found = yield from assemble(plan, position)
    poses = [closure.pose_in(found.poses, row, plan, position) for row in range(len(found.poses))]
    if not poses:  # this raises the reason, unless the pose is too singular to be found
        mechanism.solve()
        return [mechanism], found.complete
    return [guessing(mechanism, pose) for pose in poses], found.complete


def moved_to(mechanism: Mechanism, position: float) -> Mechanism:
    """The same mechanism, with the file's input moved along the branch."""
    mechanism.solve(position)
    branch = branch_of(mechanism)
    position = float(branch.admit(np.array([position], float))[0][0])
    moved = with_input(mechanism, position=model_of(mechanism).written(mechanism.driver, position))
    moved = in_pose(moved, next(closure.regular_poses(branch, position)))
    model_of(moved).branch = branch
    return moved


def with_input(mechanism: Mechanism, **changes: Value) -> Mechanism:
    """Another speed or acceleration, written as in a file. `moved_to` moves the position."""
    description = description_of(mechanism)
    driving = replace(description.input, **changes)  # type: ignore[arg-type]
    changed = _with_same_plan(mechanism, replace(description, input=driving))
    if "position" not in changes:
        model_of(changed).branch = model_of(mechanism).branch
    return changed


def guessing(mechanism: Mechanism, pose: Pose) -> Mechanism:
    """The mechanism with this pose written into its file."""
    model = model_of(mechanism)
    guess = {name: model.written(name, value) for name, value in pose.items()}
    driving = model.description.input
    if driving.position is None:
        driving = replace(driving, position=model.written(model.driver, model.position))
    return _with_same_plan(mechanism, replace(model.description, input=driving, guess=guess))


def in_pose(mechanism: Mechanism, pose: Pose) -> Mechanism:
    """The mechanism in the closure of `pose`. Its file gains a guess only if it needs one."""
    model = model_of(mechanism)
    plan, position = model.plan, model.position
    stands = model.hints.guess.get(model.driver, position)
    is_here = max(abs(stands - position), abs(pose[model.driver] - position)) < 1e-12
    if is_here and all(block.has_closed_form for block in plan.blocks):
        picked = closure.nearest(model.hints, position)
        if picked is not None and closure.distance(plan, picked, pose) < 1e-6:
            return mechanism
    return guessing(mechanism, pose)


def _with_same_plan(mechanism: Mechanism, description: Description) -> Mechanism:
    changed = Mechanism(description)
    model_of(changed).plan = model_of(mechanism).plan
    return changed


def _numbers(name: str, given: ArrayLike) -> Numbers:
    try:
        numbers = np.asarray(given)
        if numbers.dtype.kind not in "iuf":
            raise ValueError
    except ValueError:
        raise MechanismError(f"The {name} must be a real number, or an array of them.") from None
    if numbers.size > MOST_POSITIONS:
        raise MechanismError(
            f"{numbers.size:,} positions are too many: {MOST_POSITIONS:,} at most."
        )
    if numbers.ndim == 0 and not np.isfinite(numbers):
        raise MechanismError(f"The {name} must be a finite number, not {numbers}.")
    return numbers.astype(float)


def _rate(name: str, given: ArrayLike, inputs: Numbers) -> Numbers:
    rate = _numbers(name, given)
    if rate.ndim and rate.shape != inputs.shape:
        raise MechanismError(f"The {name} must be one number, or one for each position.")
    return rate if rate.ndim else float(rate)
