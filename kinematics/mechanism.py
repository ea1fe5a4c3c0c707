"""A mechanism: a description that can be solved, and changed without losing its closure."""

import math
import warnings
from collections.abc import Generator, Mapping
from dataclasses import replace
from functools import cache, cached_property
from itertools import chain, islice
from numbers import Integral, Real
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike

from kinematics.arrays import Numbers, wrapped
from kinematics.compiled import Compiled
from kinematics.description import Description, Input, Value
from kinematics.errors import MechanismError, require
from kinematics.motion import Motion
from kinematics.plan import Plan
from kinematics.solver import closure
from kinematics.solver.assembly import assemble, finish
from kinematics.solver.branch import Branch
from kinematics.solver.closure import Pose
from kinematics.solver.system import System

MOST_POSITIONS = 1_000_000


class Mechanism:
    """An immutable mechanism in one closure. Angles are radians, and points complex numbers."""

    def __init__(self, description: Description) -> None:
        self._description = description
        self._compiled = Compiled(description)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Mechanism) and self._description == other._description

    def __hash__(self) -> int:
        return hash((self.name, self._description.input))

    def __repr__(self) -> str:
        return f"<Mechanism {self.name!r}>"

    @property
    def name(self) -> str:
        return self._description.name

    @property
    def unit(self) -> str:
        """Of every length."""
        return self._description.unit

    @property
    def driver(self) -> str:
        return self._compiled.driver

    @property
    def dimensions(self) -> Mapping[str, float]:
        """The file's named numbers. As in the file, one that is used as an angle is in degrees."""
        return MappingProxyType(self._compiled.scope.dimensions)

    @cached_property
    def _branch(self) -> Branch:
        return closure.choose(self._compiled.hints, self._compiled.position, self.unit)

    def solve(
        self,
        position: ArrayLike | None = None,
        speed: ArrayLike | None = None,
        acceleration: ArrayLike | None = None,
    ) -> Motion:
        """The motion at one input or an array of them. What is left out is taken from the file."""
        compiled = self._compiled
        inputs = _numbers("position", compiled.position if position is None else position)
        speed = compiled.speed if speed is None else _rate("speed", speed, inputs)
        if acceleration is None:
            acceleration = compiled.acceleration
        else:
            acceleration = _rate("acceleration", acceleration, inputs)
        motion = Motion(self._branch, inputs, speed, acceleration)
        if inputs.ndim == 0 and not motion.reachable:
            asked, low, high = map(compiled.shown, (float(inputs), *self.travel()))
            raise MechanismError(
                f"The input {asked} is out of reach: the travel of "
                f"{compiled.plan.parts([self.driver])} is from {low} to {high}.",
                key=("input", "position"),
            )
        return motion

    def cycle(
        self, steps: int = 360, speed: float | None = None, acceleration: float | None = None
    ) -> Motion:
        """The motion at even steps: one period from the file's input, or limit to limit."""
        if not isinstance(steps, Integral) or not 1 <= steps <= MOST_POSITIONS:
            raise MechanismError(f"steps must be a whole number from 1 to {MOST_POSITIONS:,}.")
        branch = self._branch
        if branch.period:
            inputs = self._compiled.position + np.arange(steps) * (branch.period / steps)
        else:
            inputs = np.linspace(*branch.extent, steps)
        return self.solve(inputs, speed, acceleration)

    def travel(self) -> tuple[float, float]:
        """The input's limits, which are infinite where it has none."""
        return self._branch.travel

    def assemblies(self) -> list["Mechanism"]:
        """Every closure at the file's input. It warns if the list may be incomplete."""
        found, complete = finish(self._search_assemblies())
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
        start = self._description
        changed = Mechanism(replace(start, dimensions={**start.dimensions, **given}))

        @cache
        def plan_at(share: float) -> Plan:
            if share in (0, 1):
                return (changed if share else self)._compiled.plan
            old, new = self.dimensions, changed.dimensions
            partway = {name: old[name] + share * (new[name] - old[name]) for name in old}
            return Compiled(replace(start, dimensions=partway)).plan

        try:
            poses = closure.regular_poses(self._branch, self._compiled.position)
            first = next(poses)
            is_coupled = not all(block.has_closed_form for block in plan_at(1).blocks)
            others = islice(poses, 5, None, 6) if is_coupled else poses
            carried = (closure.carry(plan_at, pose) for pose in chain([first], others))
            return changed._in_pose(next(filter(None, carried), first))
        except (MechanismError, StopIteration):
            return changed  # one of the two does not assemble, so there is no closure to keep

    def driven_by(self, driver: str) -> "Mechanism":
        """The same pose and state of motion, with another link or slider as the input."""
        driver = self._compiled.spelled(driver)
        changed = Compiled(replace(self._description, input=Input(driver, 0), guess={}))
        plan, now = changed.plan, self.solve()[driver]
        keeps_motion = math.isfinite(now.acceleration) and abs(now.g) > 1e-9 * (
            plan.scale(driver) / self._compiled.plan.scale(self.driver)
        )
        rates = (now.velocity, now.acceleration) if keeps_motion else (1, 0)
        shift = 0 if driver in plan.slides else wrapped(now.position) - now.position
        driving = Input(driver, changed.written(driver, float(now.position + shift)), *rates)
        system = System(plan)
        for old in closure.regular_poses(self._branch, self._compiled.position):
            there = self.solve(old[self.driver])
            pose = {name: there[name].position for name in plan.variables}
            pose[driver] += float(shift)
            if system.is_regular(system.coordinates(pose)):
                return Mechanism(replace(changed.description, input=driving))._in_pose(pose)
        raise MechanismError(
            f"{driver} cannot drive: it stands still while the mechanism moves.",
            key=("input", "driver"),
        )

    def _search_assemblies(self) -> Generator[float, None, tuple[list["Mechanism"], bool]]:
        """Yields its progress, and returns the closures and whether they are all there are."""
        plan, position = self._compiled.plan, self._compiled.position
        found = yield from assemble(plan, position)
        poses = [
            closure.pose_in(found.poses, row, plan, position) for row in range(len(found.poses))
        ]
        if not poses:  # this raises the reason, unless the pose is too singular to be found
            self.solve()
            return [self], found.complete
        return [self._guessing(pose) for pose in poses], found.complete

    def _at(self, position: float) -> "Mechanism":
        """The same mechanism, with the file's input moved along the branch."""
        self.solve(position)
        position = float(self._branch.admit(np.array([position], float))[0][0])
        moved = self._with_input(position=self._compiled.written(self.driver, position))
        moved = moved._in_pose(next(closure.regular_poses(self._branch, position)))
        moved.__dict__["_branch"] = self._branch
        return moved

    def _with_input(self, **changes: Value) -> "Mechanism":
        """Another speed or acceleration, written as in a file. `_at` moves the position."""
        driving = replace(self._description.input, **changes)  # type: ignore[arg-type]
        changed = Mechanism(replace(self._description, input=driving))
        changed._compiled.__dict__["plan"] = self._compiled.plan
        if "position" not in changes and "_branch" in self.__dict__:
            changed.__dict__["_branch"] = self._branch
        return changed

    def _guessing(self, pose: Pose) -> "Mechanism":
        compiled = self._compiled
        guess = {name: compiled.written(name, value) for name, value in pose.items()}
        driving = self._description.input
        if driving.position is None:
            driving = replace(driving, position=compiled.written(self.driver, compiled.position))
        changed = Mechanism(replace(self._description, input=driving, guess=guess))
        changed._compiled.__dict__["plan"] = compiled.plan
        return changed

    def _in_pose(self, pose: Pose) -> "Mechanism":
        """This mechanism in the closure of `pose`. Its file gains a guess only if it needs one."""
        compiled = self._compiled
        plan, position = compiled.plan, compiled.position
        stands = compiled.hints.guess.get(self.driver, position)
        is_here = max(abs(stands - position), abs(pose[self.driver] - position)) < 1e-12
        if is_here and all(block.has_closed_form for block in plan.blocks):
            picked = closure.nearest(compiled.hints, position)
            if picked is not None and closure.distance(plan, picked, pose) < 1e-6:
                return self
        return self._guessing(pose)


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
