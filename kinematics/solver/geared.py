"""A branch with followers or further inputs, which need not come round when the input does."""

import copy
import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from kinematics.errors import MechanismError
from kinematics.model.following import FollowingPoses
from kinematics.model.plan import Plan, locked
from kinematics.model.plane import TURN, Mask, Real
from kinematics.model.poses import Poses
from kinematics.solver.branch import Branch
from kinematics.solver.course import MOST_TURNS, Course
from kinematics.solver.margins import has_margins
from kinematics.solver.survey import survey, survey_within
from kinematics.solver.tracing import follow

STRETCH = 3  # the turns of the input that are shown of a motion that never repeats, at least
# How far such a motion is searched for limits, and at most followed, in turns of its fastest link.
SURVEYED, TRACED, FURTHEST = 200, 25, 2000
LONGEST_LAP = 600


class GearedBranch(Branch):
    """Its loops may repeat with each `lap`, while a gear outside them takes many, or never does.

    If the loops never repeat, they are followed for `reach` either way, and further when asked.
    """

    def __init__(
        self, plan: Plan, pose: Mapping[str, float], home: float, reach: float | None = None
    ) -> None:
        self._pose, self._home, self._reach = pose, home, reach
        self._direction: Mapping[str, float] = {}
        self._pace = _pace(plan, _in_loops(plan))
        self._learn(plan)
        self._check_inputs()

    def _learn(self, plan: Plan) -> None:
        super().__init__(plan, self._pose)
        for cached in ("samples", "probes"):
            vars(self).pop(cached, None)
        self.period = self.lap and self._true_period(self.lap)
        if self.period:
            self.extent = (self.extent[0], self.extent[0] + self.period)
        elif not all(map(math.isfinite, self.travel)):
            self.extent = self._stretch()
        if self.lap:
            self.change_points = self._in_every_lap(self.change_points)

    def _course(self, pose: Mapping[str, float]) -> Course:
        plan, in_loops = self.plan, _in_loops(self.plan)
        lap = None if self._reach else _lap(plan, in_loops, self._pace)
        if not has_margins(plan):
            reach = max(TRACED * TURN / (self._pace or 1), (2 * (lap or 0) + 1) * TURN * bool(lap))
            return follow(self.system, pose, self._reach or (reach if self._pace else math.inf))
        plan = replace(
            plan, followers={n: tie for n, tie in plan.followers.items() if n in in_loops}
        )
        if lap or not self._pace:
            return survey(plan, pose, lap or 1, self._pace)
        if not self._reach:  # most limits are near
            course = survey_within(plan, pose, 4 * TURN / self._pace, self._pace)
            if "endless" not in course.endings:
                return course
        return survey_within(plan, pose, self._reach or SURVEYED * TURN / self._pace, self._pace)

    def _true_period(self, lap: float) -> float | None:
        plan = self.plan
        moves = {
            name: 0.0 if name in plan.slides else TURN * round((row[-1] - row[0]) / TURN)
            for name, row in zip(plan.variables, self._table, strict=True)
        }
        gains = {name: tie.value(moves.__getitem__, order=1) for name, tie in plan.tied.items()}
        if any(abs(gains[name]) > 1e-9 * plan.size for name in gains.keys() & plan.slides):
            return None
        laps = _times_to_whole(
            gain / TURN for name, gain in gains.items() if name not in plan.slides
        )
        return (
            laps * lap if laps and (laps == 1 or laps * round(lap / TURN) <= MOST_TURNS) else None
        )

    def _stretch(self) -> tuple[float, float]:
        """What is shown of a travel without end: from the file's input on, or from a limit."""
        pace = 1.0 if self.plan.turns else _pace(self.plan, self.plan.tied)
        if not pace:
            return self.extent
        # What slides on for ever would leave the mechanism a speck in a long stretch.
        slides = (self.plan.tied[name] for name in self.plan.tied.keys() & self.plan.slides)
        runs_off = not self.plan.turns or any(s.multiples.get(self.plan.driver) for s in slides)
        turns = STRETCH / 2 if runs_off else STRETCH
        (low, high), length = self.travel, max(turns * TURN / pace, self.lap or 0)
        home = min(max(self._home, low), high)
        if math.isfinite(high):
            low = home - length
        else:
            low, high = low if math.isfinite(low) else home, home + length
        return (low, high) if self.lap else (max(low, self.inputs[0]), min(high, self.inputs[-1]))

    def _in_every_lap(self, inputs: Real) -> Real:
        (low, high), lap = self.extent, self.lap or math.inf
        first, last = (math.floor((end - self.inputs[0]) / lap) for end in self.extent)
        every = (inputs + lap * np.arange(first, last + 1)[:, None]).ravel()
        return np.asarray(every[(low <= every) & (every <= high)])

    @cached_property
    def samples(self) -> Real:
        if not self.lap:
            return super().samples
        (low, high), margin = self.extent, 0.1 * bool(self.period)
        return np.union1d(self._in_every_lap(self.inputs[:-1]), [low - margin, high + margin])

    def admit(self, inputs: Real) -> tuple[Real, Mask]:
        if not self.lap and self._pace:
            self._follow_to(inputs[np.isfinite(inputs)].clip(*self.travel))
        return super().admit(inputs)

    def _follow_to(self, inputs: Real) -> None:
        if not ((inputs < self.inputs[0]) | (inputs > self.inputs[-1])).any():
            return
        turn = TURN / self._pace
        self._reach = min(2 * abs(inputs - self._pose[self.plan.driver]).max(), FURTHEST * turn)
        self._learn(self.plan)
        inputs = inputs.clip(*self.travel)
        if inputs.min() < self.inputs[0] or inputs.max() > self.inputs[-1]:
            raise MechanismError(
                "This motion never repeats, so it is followed only from the input "
                f"{self.inputs[0]:.6g} to {self.inputs[-1]:.6g}."
            )

    def along(self, direction: Mapping[str, float]) -> "GearedBranch":
        """The same poses, in which g and h are derivatives for these rates of the inputs."""
        other = copy.copy(self)
        vars(other).pop("probes", None)
        vars(other)["_direction"] = dict.fromkeys(self.plan.inputs, 0.0) | dict(direction)
        return other

    @cached_property
    def _wound(self) -> list[str]:
        """The unknown angles whose whole turns count."""
        leaders = {name for tie in self.plan.followers.values() for name in tie.multiples}
        return [name for name in self.plan.variables[1:] if name in leaders - self.plan.slides]

    def _start(self, inputs: Real) -> Poses:
        poses = self.plan.poses({name: self.estimate(name, inputs) for name in self._wound})
        assert isinstance(poses, FollowingPoses)
        poses.set_value(self.plan.driver, inputs)
        poses.drive(self._direction or self.plan.paces)
        return poses

    def value(self, variable: str, inputs: Real, poses: Poses) -> Real:
        if further := self.plan.sweep.get(variable):
            return np.asarray(further.value(lambda _: inputs))
        return super().value(variable, inputs, poses)

    def _check_inputs(self) -> None:
        """Loops with an equation to spare may allow the sweep, and yet no other motion."""
        plan = self.plan
        spare = [loop for block in plan.blocks if block.is_redundant for loop in block.loops]
        for name in plan.sweep if spare else ():
            poses = self.along({name: plan.scale(name)}).solve(np.array([self._pose[plan.driver]]))
            if abs(poses.residuals(spare, 1)).max() > 1e-6 * plan.size:
                raise locked(plan, spare)


def _in_loops(plan: Plan) -> set[str]:
    return {name for loop in plan.loops for name in loop.variables}


def _pace(plan: Plan, names: Iterable[str]) -> float:
    """How fast the fastest of the input and these angles turns, for each unit of the input."""
    angles = (plan.tied[name] for name in names if name in plan.tied and name not in plan.slides)
    return max([float(plan.turns), *(abs(tie.multiples.get(plan.driver, 0)) for tie in angles)])


def _lap(plan: Plan, names: Iterable[str], pace: float) -> int | None:
    """The turns of the input after which these can all be back where they were."""
    ties = {name: plan.tied[name] for name in names if name in plan.tied}
    if not plan.turns or any(ties[s].multiples.get(plan.driver) for s in ties.keys() & plan.slides):
        return None
    turns = _times_to_whole(
        multiple
        for name, tie in ties.items()
        for leader, multiple in tie.multiples.items()
        if plan.slides.isdisjoint((name, leader))
    )
    return turns if turns and turns * pace <= LONGEST_LAP else None


def _times_to_whole(numbers: Iterable[float]) -> int | None:
    """The least multiplier that makes them all whole.

    >>> _times_to_whole([-2.6, 3.25]), _times_to_whole([math.pi])
    (20, None)
    """
    products = np.outer(np.arange(1, MOST_TURNS + 1), list(numbers))
    is_whole = (abs(products - np.rint(products)) <= 1e-11 * abs(products)).all(axis=1)
    return int(is_whole.argmax()) + 1 if is_whole.any() else None
