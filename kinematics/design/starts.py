"""Where a fit starts from: sets of dimensions, and for each the inputs of the targets."""

from collections.abc import Iterator

import numpy as np

from kinematics.arrays import TURN, Numbers, Real
from kinematics.design.trial import PROBES, Problem, Trial

SCREENED = 6  # sets of dimensions that are drawn for each one that is tried


def own_starts(problem: Problem) -> Iterator[Trial]:
    """From the dimensions as they are, with the targets in their order and then in any."""
    parameters = problem.parameters
    values = np.clip(parameters.given, parameters.low, parameters.high)
    has_flips = any(len(flips) for flips in problem.request.mechanism._branch.flips)
    for flips in (True, False) if has_flips else (False,):
        for inputs in _timings(problem, values, flips):
            yield Trial(problem, values, inputs, flips)


def scattered_starts(problem: Problem, count: int) -> Iterator[Trial]:
    """Seeded dimensions within the bounds, further and further from the given ones."""
    parameters, random = problem.parameters, np.random.default_rng(0)
    low, high = parameters.low, parameters.high
    centre = np.clip(parameters.given, low, high)
    for spread in np.geomspace(0.15, 2, SCREENED * count):
        reach = spread * parameters.scales * parameters.matters
        values = random.uniform(np.maximum(centre - reach, low), np.minimum(centre + reach, high))
        yield Trial(problem, values, next(_timings(problem, values, False)), False)


def _timings(problem: Problem, values: Real, flips: bool) -> Iterator[Real]:
    """The targets' inputs, in radians or sizes: as given, or where the path passes nearest."""
    request, unit = problem.request, problem.units[0]
    branch = request.mechanism._branch
    if request.inputs is not None:
        yield _in_one_stretch(problem, request.inputs) / unit
        return
    low, high = np.array(branch.extent) / unit
    turns = branch.plan.turns
    span = max(TURN, branch.period or 0) if turns else 1.5 * (high - low)
    first, step = (low + high - span) / 2, span / PROBES
    scan = first + step * np.arange(PROBES)
    with np.errstate(all="ignore"):
        coefficients = problem.parameters.coefficients(values)
        poses = problem.sums.settle(
            coefficients, problem.first_poses(scan), problem.closures(scan, flips)
        )
        gaps = sum(poses.gap(window) for window in problem.sums.windows)
        costs = abs(poses.subject - request.targets[:, None] / request.scale) ** 2 + 10 * gaps
    costs = np.nan_to_num(costs, nan=1e6)
    ordered = _in_order(costs, turns)
    ordered -= ordered.min() // PROBES * PROBES
    yield first + step * ordered
    nearest = costs.argmin(axis=1)
    if (nearest != ordered % PROBES).any():
        yield first + step * nearest


def _in_one_stretch(problem: Problem, inputs: Real) -> Real:
    """Angles in the turns in which the input passes from one to another, as 350° and 370° are."""
    branch = problem.request.mechanism._branch
    admitted, reachable = branch.admit(inputs)
    if not branch.plan.turns or (branch.period or 0) > 1.5 * TURN:
        return inputs
    if not branch.period and reachable.all():
        return admitted
    if abs(np.sign(np.diff(inputs)).sum()) < len(inputs) - 1:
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
