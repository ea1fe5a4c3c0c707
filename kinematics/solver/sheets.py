"""All the poses of a mechanism with two inputs, over a grid of their values."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from kinematics.model.following import FollowingPoses
from kinematics.model.plan import Plan
from kinematics.model.plane import TURN, Mask, Real
from kinematics.solver import blocks

Indices: TypeAlias = NDArray[np.intp]
_MOST_TURNS = 3  # of one input, where gears make the pose differ from turn to turn
_HALVINGS = 14


@dataclass(frozen=True)
class Sheet:
    """One closure: each block keeps the sign of its det J.

    A table of poses has a column for each pose, and rows for both inputs and then the unknowns.
    """

    plan: Plan
    signs: tuple[float, ...]

    @classmethod
    def through(cls, plan: Plan, pose: Real) -> "Sheet":
        poses = cls(plan, ()).poses(pose[:, None])
        jacobians = (poses.jacobian(block.loops, block.unknowns) for block in plan.blocks)
        return cls(plan, tuple(math.copysign(1, blocks.determinant(J)[0]) for J in jacobians))

    def poses(self, table: Real) -> FollowingPoses:
        poses = FollowingPoses(self.plan.slides, self.plan.followers, {})
        for name, row in zip(rows_of(self.plan), table, strict=True):
            poses.set_value(name, row)
        return poses

    @np.errstate(all="ignore")
    def solve(self, guesses: Real) -> tuple[Real, Mask]:
        """The poses at the inputs of these guesses, and which of them are in this closure."""
        poses, is_solved = self.poses(guesses), np.ones(guesses.shape[1], bool)
        for block, sign in zip(self.plan.blocks, self.signs, strict=True):
            if block.has_closed_form:
                blocks.close(block, poses, sign)
            else:
                blocks.newton(self.plan, block, poses)
            det = blocks.determinant(np.nan_to_num(poses.jacobian(block.loops, block.unknowns)))
            is_solved &= det * sign > 1e-7 * self.plan.usual_determinant(block)
            is_solved &= blocks.closes(self.plan, block, poses)
        unknowns = [poses.value(name) for name in self.plan.variables[1:]]
        return np.array([*guesses[:2], *unknowns]), is_solved

    def flood(self, grid: "Grid", seeds: Real) -> Real:
        """The pose at each node that can be reached from some poses, and NaN at the others."""
        table = np.full((len(seeds), grid.inputs.shape[1]), np.nan)
        nodes, guesses = grid.around(seeds[:2]), np.tile(seeds, 4)
        while len(nodes):
            nodes, first = np.unique(nodes, return_index=True)
            poses, is_solved = self.solve(np.vstack([grid.inputs[:, nodes], guesses[2:, first]]))
            table[:, nodes[is_solved]] = poses[:, is_solved]
            beside = grid.neighbours[:, nodes[is_solved]].ravel()
            is_new = np.isnan(table[0, beside])
            nodes, guesses = beside[is_new], np.tile(poses[:, is_solved], 4)[:, is_new]
        return table

    def furthest(
        self, poses: Real, steps: Real, holds: Callable[[Real], Mask] | None = None
    ) -> Real:
        """By halving, the last pose on each step of the inputs in which something still holds."""
        for _ in range(_HALVINGS):
            steps = steps / 2
            trial, is_good = self.solve(np.vstack([poses[:2] + steps, poses[2:]]))
            poses = np.where(is_good & holds(trial) if holds else is_good, trial, poses)
        return poses


def rows_of(plan: Plan) -> tuple[str, ...]:
    return (*plan.inputs, *plan.variables[1:])


@dataclass(frozen=True)
class Axis:
    """Even values of one input. If it `wraps`, the value after `high` is `low` again."""

    low: float
    high: float
    count: int
    wraps: bool = False

    @classmethod
    def about(cls, plan: Plan, name: str, pose: Mapping[str, float], count: int) -> "Axis":
        """The turns after which the pose is the same, or a fair stretch if it never is."""
        ties = {n: tie.multiples.get(name, 0.0) for n, tie in plan.followers.items()}
        value, is_angle = pose[name], name not in plan.slides
        if not is_angle:
            half = max(2 * plan.size, abs(value))
            return cls(value - half, value + half, count)
        for turns in range(1, _MOST_TURNS + 1):
            gains = {n: turns * multiple for n, multiple in ties.items()}
            if wraps := all(
                abs(gain - round(gain) * (n not in plan.slides)) < 1e-9 for n, gain in gains.items()
            ):
                break
        count = count * (turns + 1) // 2
        half = turns * TURN / 2
        return cls(value - half, value + half - 2 * half / count, count, wraps)

    @property
    def step(self) -> float:
        return (self.high - self.low) / (self.count - 1)

    def moved(self, places: Indices, by: int) -> Indices:
        """At an end that does not wrap, a place stays where it is."""
        return (places + by) % self.count if self.wraps else (places + by).clip(0, self.count - 1)


class Grid:
    """Nodes at even values of both inputs, and the triangles between them."""

    def __init__(self, axes: Sequence[Axis]) -> None:
        self.axes = one, other = axes
        self.places = np.indices((one.count, other.count)).reshape(2, -1)
        self.lows, self.steps = np.array([[[a.low] for a in axes], [[a.step] for a in axes]])
        self.inputs: Real = self.lows + self.places * self.steps
        moves = ((1, 0), (0, 1), (-1, 0), (0, -1))
        self.neighbours = np.array([self._node(self.places, *move) for move in moves])
        here, (right, up, *_) = np.arange(self.places.shape[1]), self.neighbours
        far = self._node(self.places, 1, 1)
        cells = (right != here) & (up != here)
        self.triangles: Indices = np.hstack([[here, right, far], [here, far, up]])[
            :, np.tile(cells, 2)
        ]

    def _node(self, places: Indices, right: int, up: int) -> Indices:
        one, other = self.axes
        return one.moved(places[0], right) * other.count + other.moved(places[1], up)

    def around(self, inputs: Real) -> Indices:
        """The four corners of the cell that each pair of inputs is in."""
        places = np.floor((inputs - self.lows) / self.steps).astype(np.intp)
        return np.hstack([self._node(places, right, up) for right in (0, 1) for up in (0, 1)])

    def step_between(self, start: Indices, end: Indices) -> Real:
        """Of the inputs, from nodes to their neighbours, and across the seam where they wrap."""
        gaps = self.places[:, end] - self.places[:, start]
        return np.asarray(np.where(abs(gaps) > 1, -np.sign(gaps), gaps) * self.steps)
