"""One closure over its whole travel: traced once, then solved exactly at any positions."""

import math
from collections.abc import Mapping
from functools import cached_property
from itertools import pairwise

import numpy as np

from kinematics.errors import MechanismError
from kinematics.model.plan import Plan, locked
from kinematics.model.plane import TURN, Mask, Numbers, Real
from kinematics.model.poses import Poses
from kinematics.solver import blocks
from kinematics.solver.singular import NEARLY_SINGULAR, PROBES, mend_limit, solve_mended
from kinematics.solver.system import System
from kinematics.solver.tracing import Ending, Node, between, trace

# An input this near a limit, in radians or sizes, is at it: outside, and inside.
SLACK = (1e-9, 1e-12)


class Branch:
    def __init__(self, plan: Plan, pose: Mapping[str, float]) -> None:
        self.plan, self.system = plan, System(plan)
        self.nodes, endings = self._trace(self.system.coordinates(pose))
        values = self.system.values(np.array([node.x for node in self.nodes]))
        self.inputs: Real = np.maximum.accumulate(values[:, 0])
        ends = (float(self.inputs[0]), float(self.inputs[-1]))
        self.period = TURN * round((ends[1] - ends[0]) / TURN) if "repeats" in endings else None
        # Where the input turns back. The travel may also end because a slide runs to infinity.
        self.limits = tuple(q for q, how in zip(ends, endings, strict=True) if how == "limit")
        self.travel = (self._end(0, endings[0]), self._end(-1, endings[1]))
        self.dets = np.array([node.dets for node in self.nodes])
        slides = np.array([node.x for node in self.nodes]) * self.system.is_slide
        reach = abs(slides).max(axis=1)
        in_view = reach <= max(2.0, reach.min() + 0.5)
        # The stretch worth showing: all of it, but for where a slide is on its way to infinity.
        self.extent = (
            float(self.inputs[in_view][0]) if endings[0] == "infinity" else ends[0],
            float(self.inputs[in_view][-1]) if endings[1] == "infinity" else ends[1],
        )
        self.peaks = abs(self.dets[in_view]).max(axis=0)
        self.nears_singular = (abs(self.dets) < 10 * NEARLY_SINGULAR * self.peaks).any(axis=0)
        self.flips = [self._zeros(dets) for dets in self.dets.T]

    def _trace(self, start: Real) -> tuple[list[Node], tuple[Ending, Ending]]:
        ahead, ending = trace(self.system, start, +1)
        if ending == "repeats":
            return ahead, (ending, ending)
        behind, beginning = trace(self.system, start, -1)
        nodes = [node._replace(tangent=-node.tangent) for node in behind[:0:-1]] + ahead
        binds = self.system.is_redundant and "stuck" in (beginning, ending)
        if binds or len(nodes) < 2:
            redundant = [block for block in self.plan.blocks if block.is_redundant]
            raise locked(self.plan, redundant[0].loops if redundant else self.plan.loops)
        return nodes, (beginning, ending)

    def _end(self, index: int, ending: Ending) -> float:
        runs_off = ending == "infinity" and not self.plan.turns and abs(self.nodes[index].x[0]) > 7
        if ending == "repeats" or runs_off:
            return math.inf if index else -math.inf
        return float(self.inputs[index])

    def _zeros(self, dets: Real) -> Real:
        (at,) = np.nonzero(dets[:-1] * dets[1:] < 0)
        share = dets[at] / (dets[at] - dets[at + 1])
        return np.asarray(self.inputs[at] + share * (self.inputs[at + 1] - self.inputs[at]))

    @cached_property
    def _table(self) -> Real:
        """Every variable along the branch, densely enough to interpolate along straight lines."""
        shares = np.linspace(0, 1, 8, endpoint=False)[:, None]
        rows = [between(one, other, shares) for one, other in pairwise(self.nodes)]
        table = self.system.values(np.concatenate([*rows, self.nodes[-1].x[None]])).T.copy()
        table[0] = np.maximum.accumulate(table[0])
        return table

    @cached_property
    def samples(self) -> Real:
        """Inputs that are dense where the motion is quick. A period is overrun at both ends."""
        inputs, (low, high) = self._table[0], self.extent
        if self.period:
            return np.concatenate([[low - 0.1], inputs, [high + 0.1]])
        margin = 1e-8 * self.plan.scale(self.plan.driver)
        return np.unique(np.clip(inputs, low + margin, high - margin))

    @cached_property
    def change_points(self) -> Real:
        """Where a determinant changes sign, or touches zero as it does in a redundant block."""
        heights = abs(self.dets) / self.peaks
        dips = (heights[1:-1] <= np.minimum(heights[:-2], heights[2:])) & (heights[1:-1] < 1e-4)
        touches = [
            self._touch(node + 1, block)
            for node, block in np.argwhere(dips & (self.dets[:-2] * self.dets[2:] > 0))
            if self.plan.blocks[block].is_redundant or heights[node + 1, block] < 1e-6
        ]
        return np.concatenate([*self.flips, touches])

    def _touch(self, index: int, block: int) -> float:
        node = self.nodes[index]
        # |det| has a corner at its zero, where a det that keeps its sign has a parabola.
        order = 1 if self.plan.blocks[block].is_redundant else 2
        step = order * node.dets[block] / node.slopes[block]
        return float(self.system.values(node.x - step * node.tangent)[0])

    def estimate(self, variable: str, inputs: Real) -> Numbers:
        """A variable to about three digits. An angle is counted on through whole turns."""
        values = self._table[self.plan.variables.index(variable)]
        periods, within = self._in_periods(inputs)
        return np.interp(within, self._table[0], values) + periods * (values[-1] - values[0])

    def _in_periods(self, inputs: Real) -> tuple[Numbers, Real]:
        """How many whole periods on each input is, and its place within the first."""
        if not self.period:
            return 0.0, inputs
        periods = np.floor((inputs - self.inputs[0]) / self.period)  # quicker than divmod
        return periods, inputs - periods * self.period

    def admit(self, inputs: Real) -> tuple[Real, Mask]:
        """The inputs, moved into the travel by whole turns, and which of them got there."""
        if self.period:
            reachable = np.isfinite(inputs)
            return inputs if reachable.all() else np.where(reachable, inputs, 0.0), reachable
        slack = SLACK[0] * self.plan.scale(self.plan.driver)
        low, high = self.travel[0] - slack, self.travel[1] + slack
        inputs = np.where(np.isfinite(inputs), inputs, np.nan)
        if self.plan.turns:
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

    def solve(self, inputs: Real) -> Poses:
        """Positions, g and h at inputs within the travel."""
        poses = self._solve_inside(inputs)
        for limit, rows in self.at_limits(inputs).items():
            mend_limit(self.plan, poses, rows, self.probes[limit])
        return poses

    def _solve_inside(self, inputs: Real) -> Poses:
        with np.errstate(all="ignore"):
            return solve_mended(self.plan, self.travel, self._solve_directly, inputs)

    def _solve_directly(self, inputs: Real) -> tuple[Poses, dict[int, Real]]:
        """Also gives |det J| against its peak, for the blocks that come near to singular."""
        plan, poses, clearances = self.plan, Poses(self.plan.slides), {}
        poses.set_value(plan.driver, inputs)
        poses.rates[plan.driver] = {1: 1.0, 2: 0.0}
        for index, block in enumerate(plan.blocks):
            if block.has_closed_form:
                blocks.close(block, poses, self.closure(index, inputs))
            else:
                for unknown in block.unknowns:
                    poses.set_value(unknown, self.estimate(unknown, inputs))
                blocks.newton(plan, block, poses)
            det = blocks.differentiate(block, poses)
            if self.nears_singular[index]:
                peak = plan.usual_determinant(block) * self.peaks[index]
                clearance = np.nan_to_num(abs(det) / peak)
                clearances[index] = np.broadcast_to(clearance, inputs.shape)
            if not block.has_closed_form:
                self._check(index, inputs, poses, clearances)
        return poses, clearances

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
        sign = math.copysign(1, self.dets[0, block])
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
