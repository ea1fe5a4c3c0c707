"""A mechanism: a description that can be solved, and changed without losing its closure.

The class is public. The functions after it are how the rest of the project looks inside one.
"""

import math
import warnings
from collections.abc import Generator, Mapping
from dataclasses import replace
from functools import cache
from itertools import chain, islice
from numbers import Real
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kinematics.errors import MechanismError, require
from kinematics.model.arguments import Given, check_steps, numbers, positions, rates
from kinematics.model.inputs import surplus
from kinematics.model.model import Model
from kinematics.model.plan import Plan
from kinematics.model.plane import TURN, wrapped
from kinematics.motion import Motion, batch_of
from kinematics.reading.description import Description, Input, Value
from kinematics.solver import closure
from kinematics.solver.assembly import finish
from kinematics.solver.branch import Branch
from kinematics.solver.branching import closures_at
from kinematics.solver.closure import Pose
from kinematics.solver.system import System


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
    def drivers(self) -> tuple[str, ...]:
        """Of all the inputs. The first one leads."""
        return tuple(drive.driver for drive in self._model.drives)

    @property
    def dimensions(self) -> Mapping[str, float]:
        """The file's named numbers. As in the file, one that is used as an angle is in degrees."""
        return MappingProxyType(self._model.scope.dimensions)

    def solve(
        self,
        position: Given | None = None,
        speed: Given | None = None,
        acceleration: Given | None = None,
    ) -> Motion:
        """The motion at one input or an array of them. What is left out is taken from the file.

        With several inputs a value is the first one's, and the others move in proportion to the
        file's speeds. A mapping gives drivers values of their own.
        """
        model, goals = self._model, {}
        if isinstance(position, Mapping):
            goals = positions(model, position)
            inputs = goals[model.drives[0].variable]
        else:
            inputs = numbers("position", model.position if position is None else position)
        speeds = rates(model, "speed", speed, inputs)
        accelerations = rates(model, "acceleration", acceleration, inputs)
        more = surplus(model.drives, speeds, accelerations) if len(speeds) > 1 else None
        branch = branch_of(self)
        if len(goals) > 1:
            from kinematics.solver.scatter import reaching

            branch = reaching(branch, _home(self), goals)
        motion = Motion(branch, inputs, speeds[0], accelerations[0], more)
        if inputs.ndim == 0 and not motion.reachable:
            asked, low, high = map(model.shown, (float(inputs), *self.travel()))
            raise MechanismError(
                f"The input {asked} is out of reach: the travel of "
                f"{model.plan.parts([model.plan.driver])} is from {low} to {high}.",
                key=("input", "position"),
            )
        return motion

    def cycle(
        self, steps: int = 360, speed: float | None = None, acceleration: float | None = None
    ) -> Motion:
        """The motion at even steps: one period from the file's input, or limit to limit.

        A motion that neither repeats nor ends is given for three turns of the input, or for half
        of that if a slide runs on for ever.
        """
        check_steps(steps)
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
            is_large = all(block.is_algebraic for block in self._model.plan.blocks)
            why = "is so large that" if is_large else "has gears or wheels inside a loop, so"
            warnings.warn(f"This mechanism {why} the list may be incomplete.", stacklevel=2)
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
        """The same pose and state of motion, with another link or slider as the first input."""
        model, driver = self._model, self._model.spelled(driver)
        first, *further = model.inputs_at(drive.position for drive in model.drives)
        if driver in self.drivers[1:]:
            inputs = [further.pop(self.drivers.index(driver) - 1), first, *further]
        else:
            trial = Model(replace(model.with_inputs([Input(driver, 0), *further]), guess={}))
            inputs = [self._driving(driver, trial.plan), *further]
        changed = Mechanism(replace(model.with_inputs(inputs), guess={}))
        _require_same_tables(model, model_of(changed))
        plan, (drive, *_) = model_of(changed).plan, model_of(changed).drives
        shift = TURN * round((drive.position - self.solve()[plan.driver].position) / TURN)
        system = System(plan)
        poses = closure.regular_poses(branch_of(self), model.position)
        # With further inputs, the poses beside this one are not on the new sweep.
        for old in islice(poses, 1) if further else poses:
            there = self.solve(old[model.plan.driver])
            pose = {name: there[name].position for name in plan.variables}
            pose[plan.driver] += shift
            if system.is_regular(system.coordinates(pose)):
                return in_pose(changed, pose)
        raise MechanismError(
            f"{driver} cannot drive: it stands still while the mechanism moves.",
            key=("input", "driver"),
        )

    def _driving(self, driver: str, plan: Plan) -> Input:
        """The input that moves a link or a slider as it moves now."""
        now, old = self.solve()[driver], self._model.plan
        moves = abs(now.g) > 1e-9 * plan.scale(driver) / old.scale(old.driver) or plan.sweep
        keeps_motion = math.isfinite(now.acceleration) and moves
        motion = (now.velocity, now.acceleration) if keeps_motion else (1, 0)
        wraps = plan.wraps and not (plan.sweep or self._model.hints.winds)
        position = wrapped(now.position) if wraps else now.position
        return Input(driver, self._model.written(driver, float(position)), *motion)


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
    model = model_of(mechanism)
    near = dict(model.hints.guess) if model.plan.followers else None
    poses, complete = yield from closures_at(model.plan, model.position, near)
    if not poses:  # this raises the reason, unless the pose is too singular to be found
        mechanism.solve()
        return [mechanism], complete
    return [guessing(mechanism, model.hints.in_its_turns(pose)) for pose in poses], complete


def moved_to(mechanism: Mechanism, position: float | Mapping[str, ArrayLike]) -> Mechanism:
    """The same mechanism, with the file's inputs moved along the sweep, or straight to these."""
    model, branch = model_of(mechanism), branch_of(mechanism)
    plan = model.plan
    if isinstance(position, Mapping):
        goal = {name: float(q) for name, q in positions(model, position).items()}
        if not plan.sweep:
            return moved_to(mechanism, goal[plan.driver])
        pose = closure.straight_to(plan, _home(mechanism), goal, mechanism.unit)
        moved = Mechanism(model.with_inputs(model.inputs_at(goal.values())))
        return guessing(moved, {name: pose[name] for name in plan.variables})
    mechanism.solve(position)
    position = float(branch.admit(np.array([position], float))[0][0])
    further = (tie.value(lambda _: position) for tie in plan.sweep.values())
    moved = _with_same_plan(mechanism, model.with_inputs(model.inputs_at([position, *further])))
    moved = in_pose(moved, next(closure.regular_poses(branch, position)))
    model_of(moved).branch = branch
    return moved


def with_input(mechanism: Mechanism, index: int = 0, /, **changes: Any) -> Mechanism:
    """Another speed or acceleration, written as in a file. `moved_to` moves the position."""
    model = model_of(mechanism)
    inputs = list(model.description.inputs)
    inputs[index] = replace(inputs[index], **changes)
    if len(inputs) > 1 and changes.keys() != {"acceleration"}:  # that is another sweep
        return Mechanism(model.with_inputs(inputs))
    changed = _with_same_plan(mechanism, model.with_inputs(inputs))
    if "position" not in changes:
        model_of(changed).branch = model.branch
    return changed


def guessing(mechanism: Mechanism, pose: Pose) -> Mechanism:
    """The mechanism with this pose written into its file."""
    return _with_same_plan(mechanism, model_of(mechanism).with_guess(pose))


def in_pose(mechanism: Mechanism, pose: Pose) -> Mechanism:
    """The mechanism in the closure of `pose`. Its file gains a guess only if it needs one."""
    model = model_of(mechanism)
    plan, position = model.plan, model.position
    stands = model.hints.guess.get(plan.driver, position)
    is_here = max(abs(stands - position), abs(pose[plan.driver] - position)) < 1e-12
    if is_here and all(block.has_closed_form for block in plan.blocks):
        picked = closure.nearest(model.hints, position)
        unwinds = picked and model.hints.winds and plan.in_turns_of(pose, picked) != picked
        if picked and not unwinds and closure.distance(plan, picked, pose) < 1e-6:
            return mechanism
    return guessing(mechanism, pose)


def _require_same_tables(old: Model, new: Model) -> None:
    """A file can name the angle between two links only while that is an input."""
    before, after = (model.loading.loads if model.loading else {} for model in (old, new))
    for name, load in before.items():
        if load.table and (table := after[name].table) and table.variable != load.table.variable:
            raise MechanismError(
                f"The table of load {name} is against the angle of {load.table.variable}, which "
                "only this input gives. Take the table away before another link drives.",
                key=("loads", name, "table"),
            )


def _home(mechanism: Mechanism) -> Pose:
    return branch_of(mechanism).pose(float(batch_of(mechanism.solve()).inputs[0]))


def _with_same_plan(mechanism: Mechanism, description: Description) -> Mechanism:
    changed = Mechanism(description)
    model_of(changed).plan = model_of(mechanism).plan
    return changed
