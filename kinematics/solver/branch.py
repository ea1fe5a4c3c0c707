"""One closure over its whole travel: learnt once, then solved exactly at any positions."""

import math
from collections.abc import Mapping
from functools import cached_property

import numpy as np

from kinematics.errors import MechanismError
from kinematics.model.plan import Plan
from kinematics.model.plane import TURN, Mask, Numbers, Real
from kinematics.model.poses import Poses
from kinematics.solver import blocks
from kinematics.solver.course import Course, Ending, in_view
from kinematics.solver.margins import has_margins
from kinematics.solver.singular import NEARLY_SINGULAR, PROBES, mend_limit, solve_mended
from kinematics.solver.survey import survey
from kinematics.solver.system import System
from kinematics.solver.tracing import follow

# An input this near a limit, in radians or sizes, is at it: outside, and inside.
SLACK = (1e-9, 1e-12)


class Branch:
    def __init__(self, plan: Plan, pose: Mapping[str, float]) -> None:
        self.plan = plan
        course = self._course(pose)
        self._table, self._closures = course.table, course.closures
        self.flips, self.change_points = course.flips, course.change_points
        self.inputs: Real = course.table[0]
        ends, endings = (float(self.inputs[0]), float(self.inputs[-1])), course.endings
        self.period = TURN * round((ends[1] - ends[0]) / TURN) if "repeats" in endings else None
        self.lap = self.period  # of the loops alone: gears outside them may take longer
        # Where the input turns back. The travel may also end because a slide runs to infinity.
        self.limits = tuple(q for q, how in zip(ends, endings, strict=True) if how == "limit")
        self.travel = (self._end(ends[0], endings[0], -1), self._end(ends[1], endings[1], +1))
        shown = in_view(plan, course.table) if "infinity" in endings else slice(None)
        # The stretch worth showing: all of it, but for where a slide is on its way to infinity.
        self.extent = (
            float(self.inputs[shown][0]) if endings[0] == "infinity" else ends[0],
            float(self.inputs[shown][-1]) if endings[1] == "infinity" else ends[1],
        )
        heights = abs(course.dets)
        self.peaks = heights[:, shown].max(axis=1)
        self.nears_singular = heights.min(axis=1) < 10 * NEARLY_SINGULAR * self.peaks

    def _course(self, pose: Mapping[str, float]) -> Course:
        return survey(self.plan, pose) if has_margins(self.plan) else follow(self.system, pose)

    @cached_property
    def system(self) -> System:
        return System(self.plan)

    def _end(self, end: float, ending: Ending, direction: int) -> float:
        runs_off = ending == "infinity" and not self.plan.turns and abs(end) > 500 * self.plan.size
        return direction * math.inf if ending in ("repeats", "endless") or runs_off else end

    @cached_property
    def samples(self) -> Real:
        """Inputs that are dense where the motion is quick. A period is overrun at both ends."""
        inputs, (low, high) = self._table[0], self.extent
        if self.period:
            return np.concatenate([[low - 0.1], inputs, [high + 0.1]])
        margin = 1e-8 * self.plan.scale(self.plan.driver)
        return np.unique(np.clip(inputs, low + margin, high - margin))

    def estimate(self, variable: str, inputs: Real) -> Numbers:
        """A variable to about three digits. An angle is counted on through whole turns."""
        values = self._table[self.plan.variables.index(variable)]
        periods, within = self._in_periods(inputs)
        return np.interp(within, self._table[0], values) + periods * (values[-1] - values[0])

    def _in_periods(self, inputs: Real) -> tuple[Numbers, Real]:
        """How many whole periods on each input is, and its place within the first."""
        if not self.lap:
            return 0.0, inputs
        periods = np.floor((inputs - self.inputs[0]) / self.lap)  # quicker than divmod
        return periods, inputs - periods * self.lap

    def admit(self, inputs: Real) -> tuple[Real, Mask]:
        """The inputs, moved into the travel by whole turns, and which of them got there."""
        if self.lap:
            reachable = np.isfinite(inputs)
            return inputs if reachable.all() else np.where(reachable, inputs, 0.0), reachable
        slack = SLACK[0] * self.plan.scale(self.plan.driver)
        low, high = self.travel[0] - slack, self.travel[1] + slack
        inputs = np.where(np.isfinite(inputs), inputs, np.nan)
        if self.plan.wraps:
            short, over = np.maximum(low - inputs, 0), np.maximum(inputs - high, 0)
            inputs = inputs + TURN * (np.ceil(short / TURN) - np.ceil(over / TURN))
        reachable = (low <= inputs) & (inputs <= high)
        return np.where(reachable, np.clip(inputs, *self.travel), sum(self.extent) / 2), reachable

    def at_limits(self, inputs: Real) -> dict[float, Mask]:
        """Each limit that some of the inputs are at, and which those are."""
        slack = SLACK[1] * self.plan.scale(self.plan.driver)
        return {q: rows for q in self.limits if (rows := abs(inputs - q) <= slack).any()}

    @cached_property
    def probes(self) -> dict[float, Poses]:
        """For each limit, the poses just inside it."""
        low, high = self.extent
        reach = PROBES * min(self.plan.scale(self.plan.driver), high - low)
        return {q: self._solve_inside(q + (reach if q == low else -reach)) for q in self.limits}

    def beside(self, inputs: Real, rows: Mask, steps: Real) -> tuple["Branch", Real]:
        """For each of some rows, inputs these steps into the travel, and the branch they are on."""
        here, (low, high) = inputs[rows, None], self.travel
        reach = steps * min(self.plan.scale(self.plan.driver), high - low)
        return self, (here + np.where(here - reach[-1] > low, -reach, reach)).ravel()

    def solve(self, inputs: Real) -> Poses:
        """Positions, g and h at inputs within the travel."""
        poses = self._solve_inside(inputs)
        for limit, rows in self.at_limits(inputs).items():
            mend_limit(self.plan, poses, rows, self.probes[limit])
        return poses

    def _solve_inside(self, inputs: Real) -> Poses:
        with np.errstate(all="ignore"):
            return solve_mended(self.plan, self.travel, self._solve_directly, inputs)

    def _start(self, inputs: Real) -> Poses:
        poses = Poses(self.plan.slides)
        poses.set_value(self.plan.driver, inputs)
        poses.rates[self.plan.driver] = {1: 1.0, 2: 0.0}
        return poses

    def _solve_directly(self, inputs: Real) -> tuple[Poses, dict[int, Real]]:
        """Also gives |det J| against its peak, for the blocks that come near to singular."""
        plan, poses, clearances = self.plan, self._start(inputs), {}
        for index, block in enumerate(plan.blocks):
            if block.has_closed_form:
                blocks.close(block, poses, self.closure(index, inputs))
            else:
                self._iterate(index, inputs, poses)
            det = blocks.differentiate(block, poses)
            if self.nears_singular[index]:
                peak = plan.usual_determinant(block) * self.peaks[index]
                clearance = np.nan_to_num(abs(det) / peak)
                clearances[index] = np.broadcast_to(clearance, inputs.shape)
            if not block.has_closed_form:
                self._check(index, inputs, poses, clearances)
        return poses, clearances

    def _iterate(self, index: int, inputs: Real, poses: Poses) -> None:
        """Newton's method from the table. At a change point it may stray, and the table stands."""
        block = self.plan.blocks[index]
        starts = {unknown: self.estimate(unknown, inputs) for unknown in block.unknowns}
        for unknown, start in starts.items():
            poses.set_value(unknown, start)
        blocks.newton(self.plan, block, poses)
        if self.nears_singular[index]:
            closed = blocks.closes(self.plan, block, poses, 100 * blocks.CLOSED)
            for unknown, start in () if closed.all() else starts.items():
                poses.set_value(unknown, np.where(closed, poses.value(unknown), start))

    def _check(self, index: int, inputs: Real, poses: Poses, clearances: dict[int, Real]) -> None:
        block = self.plan.blocks[index]
        failed = ~blocks.closes(self.plan, block, poses, 100 * blocks.CLOSED)
        for clearance in clearances.values():
            failed &= clearance > 1e-4  # these are left to `solve_mended`
        if failed.any():
            raise MechanismError(
                f"Newton's method did not converge for {self.plan.parts(block.unknowns)} at the "
                f"input {inputs[failed][0]:.6g}."
            )

    def closure(self, block: int, inputs: Real) -> Numbers:
        """The sign of a block's det J. Along the smooth branch it flips at each change point."""
        sign = self._closures[block]
        if not len(self.flips[block]):
            return sign
        passed = np.searchsorted(self.flips[block], self._in_periods(inputs)[1])
        return sign * (1 - 2 * (passed % 2))

    def value(self, variable: str, inputs: Real, poses: Poses) -> Real:
        """A solved variable. An angle runs on without jumps, whichever positions were asked for."""
        if variable == self.plan.driver:
            return inputs
        value = poses.value(variable)
        if variable not in self.plan.slides:
            value = value + TURN * np.rint((self.estimate(variable, inputs) - value) / TURN)
        return np.asarray(value)

    def pose(self, position: float) -> dict[str, float]:
        inputs = np.array([position])
        poses = self.solve(inputs)
        return {name: float(self.value(name, inputs, poses)[0]) for name in self.plan.variables}
