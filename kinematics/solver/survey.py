"""Learns the course of a plan of closed forms from its margins, one block after another.

A block's margin is sampled wherever the earlier blocks can go. Where it falls below zero the travel
ends, and where it touches zero there is a change point. Each dip that might do either is searched.
"""

import math
from collections.abc import Mapping

import numpy as np

from kinematics.errors import MechanismError
from kinematics.model.plan import Plan
from kinematics.model.plane import TURN, Numbers, Real, wrapped
from kinematics.model.poses import Poses
from kinematics.solver import blocks
from kinematics.solver.course import CROSSING, FAR, MOST_TURNS, TOUCHING, Course, Ending
from kinematics.solver.margins import lines_apart, margin
from kinematics.solver.zeros import last_above_zero, least

# These are in radians or sizes.
SAMPLES_A_TURN = 160
LONGEST_STEP = 0.08  # of any unknown, from one sample to the next
FINEST = 1e-12  # samples come no nearer than this to each other, or to a limit
SHORT_OF_INFINITY = 1e-7
_CLOSING_IN = np.geomspace(2e-2, 2e-9, 15)
_AROUND = np.concatenate([-_CLOSING_IN, [0], _CLOSING_IN])
_NONE = np.empty(0)


@np.errstate(all="ignore")
def survey(plan: Plan, pose: Mapping[str, float], lap: int = 1, pace: float = 1) -> Course:
    """Of the branch through a regular pose. It looks further until the motion ends or repeats.

    What is geared to the input comes round in `lap` turns, and is up to `pace` times as fast.
    """
    start, turns, samples = pose[plan.driver], lap, math.ceil(SAMPLES_A_TURN * pace)
    while turns < 2 * MOST_TURNS + lap:
        if plan.turns:
            count = turns * samples + 2
            inputs = start + np.arange(-count, count + 1) * (TURN / samples)
        else:
            inputs = np.union1d(plan.size * np.sinh(np.linspace(-FAR, FAR, 801)), [start])
        found = Survey(plan, pose, inputs)
        if not plan.turns or None not in found.endings:
            return found.course(slice(None), "infinity")
        if found.endings == [None, None] and found.repeats_after(turns * TURN):
            ends = np.searchsorted(found.inputs, [start, inputs[-3]])
            return found.course(slice(ends[0], ends[1] + 1), "repeats")
        turns *= 2
    raise MechanismError(f"The motion does not repeat within {MOST_TURNS} turns.")


@np.errstate(all="ignore")
def survey_within(plan: Plan, pose: Mapping[str, float], reach: float, pace: float) -> Course:
    """Of a motion that does not repeat, for `reach` either way."""
    count = math.ceil(reach * pace / TURN * SAMPLES_A_TURN) + 2
    inputs = pose[plan.driver] + np.arange(-count, count + 1) * (TURN / SAMPLES_A_TURN / pace)
    return Survey(plan, pose, inputs).course(slice(None), "endless")


class Survey:
    """The branch among some inputs, which it adds to where the motion is quick."""

    def __init__(self, plan: Plan, pose: Mapping[str, float], inputs: Real) -> None:
        self.plan, self.pose, self.inputs = plan, pose, inputs
        self.start, self.unit = pose[plan.driver], plan.scale(plan.driver)
        self.endings: list[Ending | None] = [None, None]
        self.closures = _closures(plan, pose)
        self.flips = [_NONE for _ in plan.blocks]
        self.touches = [_NONE for _ in plan.blocks]
        self._bridges: list[tuple[int, float, float]] = []  # a block, and inputs about its touch
        self.poses = self._solve(inputs, 0)
        for index in range(len(plan.blocks)):
            self._find_events(index)
            self._fill_in(index)

    def repeats_after(self, period: float) -> bool:
        """Whether every block is then back in its closure."""
        end = np.array(self.start + period)
        return all(self._closure(i, end) == sign for i, sign in enumerate(self.closures))

    def course(self, rows: slice, otherwise: Ending) -> Course:
        plan, inputs, poses = self.plan, self.inputs[rows], self.poses.select(rows)
        table, home = [inputs], np.searchsorted(inputs, self.start)
        for name in plan.variables[1:]:
            values = poses.value(name)
            if name not in plan.slides:
                values[1:] = values[0] + wrapped(values[1:] - values[:-1]).cumsum()
                values += TURN * round((self.pose[name] - values[home]) / TURN)
            table.append(values)
        dets = np.empty((len(plan.blocks), len(inputs)))
        for index, block in enumerate(plan.blocks):
            dets[index] = blocks.closed_determinant(block, poses) / plan.usual_determinant(block)

        def within(events: Real) -> Real:
            return events[(inputs[0] < events) & (events < inputs[-1])] if len(events) else events

        return Course(
            np.array(table),
            dets,
            (self.endings[0] or otherwise, self.endings[1] or otherwise),
            [float(self._closure(index, inputs[0])) for index in range(len(plan.blocks))],
            [within(flips) for flips in self.flips],
            within(np.concatenate([_NONE, *self.touches])),
        )

    def _closure(self, index: int, inputs: Real) -> Numbers:
        flips = self.flips[index]
        if not len(flips):
            return self.closures[index]
        passed = np.searchsorted(flips, inputs) - np.searchsorted(flips, self.start)
        return self.closures[index] * (1 - 2 * (passed % 2))

    def _solve(self, inputs: Real, count: int) -> Poses:
        """The first `count` blocks. A closed form fails at a change point, which is bridged."""
        plan, poses, asked = self.plan, self.plan.poses(), len(inputs)
        if any(self.endings):  # where two pins meet at a limit, it fails there too
            inside = FINEST * self.unit
            inputs = inputs.clip(self.inputs[0] + inside, self.inputs[-1] - inside)
        bridges = [bridge for bridge in self._bridges if bridge[0] < count]
        if bridges:
            inputs = np.concatenate([inputs, np.ravel([ends for _, *ends in bridges])])
        poses.set_value(plan.driver, inputs)
        for index, block in enumerate(plan.blocks[:count]):
            blocks.close(block, poses, self._closure(index, inputs))
            for number, (owner, low, high) in enumerate(bridges):
                if owner == index:
                    rows, ends = (low < inputs) & (inputs < high), asked + 2 * number + np.arange(2)
                    for factor in (poses.factors[name] for name in block.unknowns):
                        factor[rows] = np.interp(inputs[rows], (low, high), factor[ends])
        return poses.select(slice(asked)) if bridges else poses

    def _margins(self, index: int, inputs: Real) -> Real:
        found = margin(self.plan, self.plan.blocks[index], self._solve(inputs.ravel(), index))
        return np.broadcast_to(found, inputs.size).reshape(inputs.shape)

    def _find_events(self, index: int) -> None:
        """Cuts the inputs down to where this block closes, and notes its change points."""
        block, inputs = self.plan.blocks[index], self.inputs
        margins = margin(self.plan, block, self.poses)
        if not np.ndim(margins):
            return  # the block is a rigid triangle

        def margin_at(inputs: Real) -> Real:
            return self._margins(index, inputs)

        dips = _doubtful_dips(inputs, margins)
        if not len(dips) and not (margins < -TOUCHING).any():
            return
        if len(dips):
            bottoms, depths = least(margin_at, inputs[dips - 1], inputs[dips + 1])
            touching, units = abs(depths) <= TOUCHING, self._units_at(index, dips)
            self._note_touches(index, bottoms[touching], units[touching])
            self._add(bottoms[:, None] + _AROUND * self.unit)
            inputs, margins = self.inputs, margin_at(self.inputs)
        home = np.searchsorted(inputs, self.start)
        for side, rows in enumerate((slice(home, None, -1), slice(home, None))):
            if (beyond := margins[rows] < -TOUCHING).any():
                last = np.flatnonzero(margins[rows][: beyond.argmax()] > 0)[-1]
                self._end(side, last_above_zero(margin_at, *inputs[rows][last : last + 2]), "limit")
        touches = self.touches[index]
        if len(touches) and block.unknowns[0] in self.plan.slides:
            apart = lines_apart(self.plan, block, self._solve(touches, index))
            for pole in touches[np.broadcast_to(apart, len(touches))]:
                if self.inputs[0] < pole < self.inputs[-1]:
                    short = math.copysign(SHORT_OF_INFINITY * self.unit, pole - self.start)
                    self._end(int(pole > self.start), pole - short, "infinity")
            self.touches[index] = touches[~np.broadcast_to(apart, len(touches))]
        self.poses = self._solve(self.inputs, index)

    def _units_at(self, index: int, rows: Numbers) -> Real:
        """How much input moves the earlier blocks by a radian or a size, where that is less."""
        plan, speeds = self.plan, np.full(len(rows), 1 / self.unit)
        widths = self.inputs[rows + 1] - self.inputs[rows - 1]
        for name in (name for block in plan.blocks[:index] for name in block.unknowns):
            factor = self.poses.factors[name] / plan.scale(name)
            speeds = np.fmax(speeds, abs(factor[rows + 1] - factor[rows - 1]) / widths)
        return np.asarray(1 / speeds, float)

    def _note_touches(self, index: int, touches: Real, units: Real) -> None:
        """Along the smooth branch the closure flips, unless det J only touches zero as well."""
        room = np.minimum(touches - self.inputs[0], self.inputs[-1] - touches)
        is_inside = room > 10 * FINEST * self.unit
        touches, units, room = touches[is_inside], units[is_inside], room[is_inside]
        if not len(touches):
            return
        # The bottom of a parabola is flat to half of the digits, but its sides show where it is.
        step = np.clip(CROSSING * units, FINEST * self.unit / 10, room / 2)
        left, middle, right = self._margins(index, touches + np.outer([-1, 0, 1], step))
        shift = np.nan_to_num((left - right) / (2 * (left + right - 2 * middle)))
        touches = touches + step * shift.clip(-1, 1)
        probes = touches + np.outer([-1, 1, -2, 2], np.minimum(3e-3 * units, room / 8))
        block, poses = self.plan.blocks[index], self._solve(probes.ravel(), index + 1)
        dets = abs(blocks.closed_determinant(block, poses)).reshape(2, 2, -1).sum(axis=1)
        order = np.rint(np.log2(dets[1] / dets[0]))
        self.touches[index], self.flips[index] = touches, touches[(order != 2) & (order != 4)]
        self._bridges += [
            (index, q - half, q + half) for q, half in zip(touches, step, strict=True)
        ]

    def _add(self, inputs: Real) -> None:
        inside = (self.inputs[0] < inputs) & (inputs < self.inputs[-1])
        self.inputs = np.union1d(self.inputs, inputs[inside])

    def _end(self, side: int, end: float, how: Ending) -> None:
        kept = self.inputs[self.inputs < end if side else self.inputs > end]
        self.inputs, self.endings[side] = np.union1d(kept, [end]), how
        self._add(end + _AROUND * self.unit)

    def _fill_in(self, index: int) -> None:
        """Solves a block, with more and more samples until it moves little between any two."""
        plan, block = self.plan, self.plan.blocks[index]
        if len(self.touches[index]):
            self.poses = self._solve(self.inputs, index + 1)
        else:
            blocks.close(block, self.poses, self.closures[index])
        for _ in range(12):
            one, other = (
                np.arcsinh(factor / plan.size) if name in plan.slides else factor
                for name in block.unknowns
                for factor in [self.poses.factors[name]]
            )
            steps = np.maximum(abs(one[1:] - one[:-1]), abs(other[1:] - other[:-1]))
            if not (steps > LONGEST_STEP).any():
                return
            widths = np.diff(self.inputs)
            (long,) = np.nonzero((steps > LONGEST_STEP) & (widths > FINEST * self.unit))
            if not len(long):
                return
            parts = np.ceil(2 * steps[long, None] / LONGEST_STEP).clip(max=32)
            shares = np.arange(1, 32) / parts
            self._add((self.inputs[long, None] + widths[long, None] * shares)[shares < 1])
            self.poses = self._solve(self.inputs, index + 1)


def _closures(plan: Plan, pose: Mapping[str, float]) -> list[float]:
    poses = plan.poses(pose).at(pose)
    return [math.copysign(1, blocks.closed_determinant(block, poses)) for block in plan.blocks]


def _doubtful_dips(inputs: Real, margins: Real) -> Numbers:
    """The samples that are lower than both neighbours, and might have a zero beside them."""
    middle = margins[1:-1]
    dips = np.flatnonzero((middle < margins[:-2]) & (middle <= margins[2:])) + 1
    doubtful: list[int] = []
    for dip in dips.tolist():
        (before, at, after), (left, low, right) = (
            each[dip - 1 : dip + 2].tolist() for each in (inputs, margins)
        )
        ratio = (after - at) / (at - before)
        # Between its neighbours, a convex curve stays above the lines of the two chords.
        fall = max((left - low) * ratio, (right - low) / ratio)
        # Rounding error makes many dips in one flat bottom.
        is_new = not doubtful or margins[doubtful[-1] : dip].max() > TOUCHING
        if -TOUCHING <= low <= 2 * fall + TOUCHING and is_new:
            doubtful.append(dip)
    return np.array(doubtful, int)
