"""What several inputs can do apart from their sweep: one of them alone, or two over all values."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from kinematics.errors import MechanismError
from kinematics.mechanism import Mechanism, branch_of, model_of
from kinematics.model.hints import Hints
from kinematics.model.loops import Term
from kinematics.model.plane import TURN, Complex, Mask, Real, cross
from kinematics.solver import blocks, closure
from kinematics.solver.branch import Branch
from kinematics.solver.sheets import Axis, Grid, Indices, Sheet, rows_of

_NODES = 72  # along each input. Where there are limits, the point hurries, and they are doubled.
_MOST_SHEETS = 4


class Region(NamedTuple):
    """Where a point can be in one closure. Its singular poses are short lines, 2 × many."""

    outline: list[Complex]  # closed curves, which wind round each place that it reaches
    folds: Complex  # where the point can move in one direction only
    limits: Complex  # where det J = 0, and the inputs no longer hold the mechanism


class Workspace(NamedTuple):
    regions: list[Region]  # of this closure, and then of those that it meets at its limits
    spans: dict[str, tuple[float, float]]  # of each input that could go further than was tried


def pose_of(mechanism: Mechanism) -> dict[str, float]:
    """With every input and follower."""
    model = model_of(mechanism)
    return model.plan.completed(branch_of(mechanism).pose(model.position))


def alone(mechanism: Mechanism, variable: str) -> Branch:
    """The motion from the present pose, if one input moves and the others are held."""
    plan, pose = model_of(mechanism).plan, pose_of(mechanism)
    if not plan.sweep:
        return branch_of(mechanism)
    line = plan.swept(pose, dict.fromkeys((variable, *plan.inputs), 0.0) | {variable: 1.0})
    reach = 2 * max(plan.size, abs(pose[variable])) if variable in plan.slides else TURN
    return closure.choose(Hints(line, {}, pose), pose[variable], mechanism.unit, reach)


def closure_of(mechanism: Mechanism) -> Sheet:
    plan, pose = model_of(mechanism).plan, pose_of(mechanism)
    return Sheet.through(plan, np.array([pose[name] for name in rows_of(plan)]))


def workspace(mechanism: Mechanism, route: tuple[Term, ...]) -> Workspace:
    """Of the point at the end of a route, as two inputs take all the values that they can."""
    plan, pose = model_of(mechanism).plan, pose_of(mechanism)
    if len(plan.inputs) != 2:
        raise MechanismError("A point reaches a region only if there are exactly two inputs.")
    home, seed = closure_of(mechanism), np.array([[pose[name]] for name in rows_of(plan)])
    grid = Grid([Axis.about(plan, name, pose, _NODES) for name in plan.inputs])
    table = home.flood(grid, seed)
    if np.isnan(table[0]).any():
        table = home.flood(grid := Grid(_finer(grid, table, seed)), seed)
    regions, tables = [], {home.signs: table}
    for signs in (waiting := [home.signs]):
        region, edge = _region(replace(home, signs=signs), grid, tables[signs], route)
        regions.append(region)
        for other, seeds in _met(replace(home, signs=signs), edge):
            if other.signs not in tables and len(tables) < _MOST_SHEETS:
                tables[other.signs] = other.flood(grid, seeds)
                waiting.append(other.signs)
    places = grid.places[:, np.isfinite(table[0])]
    spans = {
        name: (axis.low, axis.high)
        for name, axis, reached in zip(plan.inputs, grid.axes, places, strict=True)
        if not axis.wraps and np.isin([0, axis.count - 1], reached).any()
    }
    return Workspace(regions, spans)


def _finer(grid: Grid, table: Real, seed: Real) -> list[Axis]:
    """With twice the nodes, over only the part of each axis that its input can reach."""
    axes = []
    for axis, values, start in zip(grid.axes, table, seed, strict=False):
        reached = np.append(values[np.isfinite(values)], start)
        low, high = reached.min() - 1.5 * axis.step, reached.max() + 1.5 * axis.step
        if axis.low < low and high < axis.high:
            axes.append(Axis(low, high, 2 * _NODES))
        else:
            axes.append(replace(axis, high=axis.high + axis.step / 2, count=2 * axis.count))
    return axes


def _met(sheet: Sheet, edge: Real) -> Iterator[tuple[Sheet, Real]]:
    """The closures that differ in one closed form, and the poses at which they join this one."""
    poses = sheet.poses(edge)
    for index, block in enumerate(sheet.plan.blocks):
        if block.has_closed_form and edge.size:
            det = abs(blocks.closed_determinant(block, poses))
            if (is_flat := det < 0.01 * sheet.plan.usual_determinant(block)).any():
                signs = tuple(-sign if k == index else sign for k, sign in enumerate(sheet.signs))
                yield replace(sheet, signs=signs), edge[:, is_flat]


@np.errstate(all="ignore")
def _region(sheet: Sheet, grid: Grid, table: Real, route: tuple[Term, ...]) -> tuple[Region, Real]:
    """And the poses at its limits."""

    def place(poses: Real) -> Complex:
        return np.asarray(sheet.poses(poses).total(route) + 0j * poses[0])

    is_reached = np.isfinite(table[0])
    whole = grid.triangles[:, is_reached[grid.triangles].all(axis=0)]
    cut, edge = _crossings(sheet, grid, table, grid.triangles, is_reached)
    # What is left of a cut triangle has its two crossings, and one or two of its corners.
    low, high = np.sort([cut[[0, 0]], cut[1:]], axis=0).reshape(2, -1)
    _, sides, ends = np.unique(low * len(is_reached) + high, return_index=True, return_inverse=True)
    one, other = len(is_reached) + ends.reshape(2, -1)
    is_tip = is_reached[cut[0]]
    tips, bases = [cut[0], one, other], [[cut[1], cut[2], other], [cut[1], other, one]]
    pieces = [np.array(tips)[:, is_tip], *(np.array(base)[:, ~is_tip] for base in bases)]
    outline = _outline(np.append(place(table), place(edge)[sides]), np.hstack([whole, *pieces]))
    is_left = partial(_is_right_handed, sheet, route)
    hands = np.zeros_like(is_reached)
    hands[is_reached] = is_left(table[:, is_reached])
    folds = _crossings(sheet, grid, table, whole, hands, is_left)[1]
    return Region(outline, place(folds).reshape(2, -1), place(edge).reshape(2, -1)), edge


def _crossings(
    sheet: Sheet,
    grid: Grid,
    table: Real,
    triangles: Indices,
    is_inside: Mask,
    holds: Callable[[Real], Mask] | None = None,
) -> tuple[Indices, Real]:
    """The triangles that a border cuts, with the lone corner first, and the poses at which it
    crosses their first sides and then their last."""
    count = is_inside[triangles].sum(axis=0)
    cut, count = triangles[:, count % 3 > 0], count[count % 3 > 0]
    lone = (is_inside[cut] == (count == 1)).argmax(axis=0)
    cut = np.take_along_axis(cut, (lone + np.arange(3)[:, None]) % 3, axis=0)
    ends = np.array([np.tile(cut[0], 2), cut[1:].ravel()])
    inner, outer = np.where(is_inside[ends[0]], ends, ends[::-1])
    if not len(inner):
        return cut, table[:, inner]
    return cut, sheet.furthest(table[:, inner], grid.step_between(inner, outer), holds)


def _is_right_handed(sheet: Sheet, route: tuple[Term, ...], table: Real) -> Mask:
    """Whether ∂P/∂q₂ lies counter-clockwise of ∂P/∂q₁. At a fold they are parallel."""
    plan, partials = sheet.plan, []
    for moving in plan.inputs if table.size else ():
        poses = sheet.poses(table)
        poses.drive({name: plan.scale(name) * (name == moving) for name in plan.inputs})
        for block in plan.blocks:
            blocks.differentiate(block, poses)
        partials.append(poses.total(route, 1) + 0 * table[0])
    return np.asarray(cross(*partials) > 1e-10 * plan.size**2 if partials else table[0] > 0)


def _outline(points: Complex, triangles: Indices) -> list[Complex]:
    """With all triangles turned one way round, the sides that two of them share cancel."""
    first, second, third = points[triangles]
    areas = cross(second - first, third - first)
    has_area = abs(areas) > 1e-9 * abs(second - first) * abs(third - first)
    triangles = np.where(areas > 0, triangles, triangles[::-1])[:, has_area]
    starts, ends = triangles.ravel(), np.roll(triangles, -1, axis=0).ravel()
    is_left_over = ~np.isin(starts * len(points) + ends, ends * len(points) + starts)
    following = defaultdict(list)
    for start, end in zip(starts[is_left_over].tolist(), ends[is_left_over].tolist(), strict=True):
        following[start].append(end)
    curves = []
    for start in list(following):
        while following[start]:
            curve = [start]
            while following[curve[-1]]:
                curve.append(following[curve[-1]].pop())
            curves.append(points[curve])
    return curves
