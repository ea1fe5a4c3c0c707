"""Where a fit starts from: sets of dimensions, and for each the inputs of the targets."""

from collections.abc import Iterator

import numpy as np

from kinematics.design.defects import runs_one_way
from kinematics.design.fit_problem import Problem
from kinematics.design.fit_trial import PROBES, Start, Trial
from kinematics.model.plane import TURN, Numbers, Real
from kinematics.solver.branch import Branch


def own_starts(problem: Problem) -> Iterator[Start]:
    """From the dimensions as they are, with the targets in their order and then in any."""
    values = np.clip(problem.parameters.given, problem.low, problem.high)
    has_flips = any(len(flips) for flips in problem.branch.flips)
    for flips in (True, False) if has_flips else (False,):
        yield from _timed(problem, values, flips)


def scattered_starts(problem: Problem, count: int) -> Iterator[Start]:
    """Seeded dimensions within the bounds, further and further from the given ones."""
    low, high, random = problem.low, problem.high, np.random.default_rng(0)
    centre = np.clip(problem.parameters.given, low, high)
    for spread in np.geomspace(0.15, 2, count):
        reach = spread * problem.parameters.scales * problem.coefficients.matters
        values = random.uniform(np.maximum(centre - reach, low), np.minimum(centre + reach, high))
        yield next(_timed(problem, values, False))


def retimed_trials(problem: Problem, trial: Trial) -> Iterator[Trial]:
    """A target can get caught on the wrong part of a path: share the inputs out afresh."""
    if problem.request.inputs is None:
        values, inputs = trial.split(trial.unknowns)
        yield Trial(problem, next(_timed(problem, values, trial.start.flips)))
        evenly = np.linspace(inputs[0], inputs[-1], len(inputs))
        yield Trial(problem, trial.start._replace(values=values, inputs=evenly))


def _timed(problem: Problem, values: Real, flips: bool) -> Iterator[Start]:
    """With the targets' inputs as they are given, or else where the path passes nearest."""
    request, branch, unit = problem.request, problem.branch, problem.units[0]
    if request.inputs is not None:
        yield Start(values, _in_one_stretch(branch, request.inputs) / unit, flips=flips)
        return
    low, high = np.array(branch.extent) / unit
    span = (branch.period or max(TURN, high - low)) if branch.plan.turns else 1.5 * (high - low)
    first, step = (low + high - span) / 2, span / PROBES
    with np.errstate(all="ignore"):
        poses = problem.solve(values, problem.first_poses(first + step * np.arange(PROBES)), flips)
        gaps = sum(poses.gap(window) for window in problem.sums.windows)
        costs = abs(poses.subject - request.targets[:, None] / request.scale) ** 2 + 10 * gaps
    costs = np.nan_to_num(costs, nan=1e6)
    ordered, nearest = _in_order(costs, branch.plan.turns), costs.argmin(axis=1)
    ordered -= ordered.min() // PROBES * PROBES
    yield Start(values, first + step * ordered, keeps_order=True, flips=flips)
    if (nearest != ordered % PROBES).any():
        yield Start(values, first + step * nearest, flips=flips)


def _in_one_stretch(branch: Branch, inputs: Real) -> Real:
    """Angles in the turns in which the input passes from one to another, as 350° and 370° are."""
    admitted, reachable = branch.admit(inputs)
    if not branch.plan.turns or (branch.period or 0) > 1.5 * TURN:
        return inputs
    if not branch.period and reachable.all():
        return admitted
    if not runs_one_way(inputs):
        around = np.sort(inputs % TURN)
        first = around[np.diff(around, prepend=around[-1] - TURN).argmax()]
        inputs = first + (inputs % TURN - first) % TURN
    return np.asarray(inputs - TURN * np.round((inputs.mean() - np.mean(branch.extent)) / TURN))


def _in_order(costs: Real, is_cyclic: bool) -> Numbers:
    """A column for each row, at the least total cost among those that only ever move one way."""
    columns = np.arange(costs.shape[1])
    forwards = columns[:: 2 if is_cyclic else len(columns), None] + columns
    routes = np.concatenate([forwards, forwards[:, ::-1]])
    totals = costs[:, routes % len(columns)]
    for row in range(1, len(costs)):
        totals[row] += np.minimum.accumulate(totals[row - 1], axis=1)
    best = totals[-1].min(axis=1).argmin()
    stops = [len(columns) - 1]
    for total in totals[::-1, best]:
        stops.append(total[: stops[-1] + 1].argmin())
    return routes[best, stops[:0:-1]]
