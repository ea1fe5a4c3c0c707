"""Where a quantity passes through zero along a branch: found among samples, then solved for."""

from collections.abc import Callable

import numpy as np

from kinematics.model.plane import Real

NOISE = 1e-9  # of a quantity whose natural size is 1
_GRID = np.linspace(0, 1, 33)
_FINE_GRID = np.linspace(0, 1, 129)


def crossings(function: Callable[[Real], Real], inputs: Real, values: Real) -> Real:
    """The inputs at which `function` changes sign, given its `values` at rising `inputs`."""
    clear = np.isfinite(values) & (abs(values) > NOISE)
    inputs, values = inputs[clear], values[clear]
    (at,) = np.nonzero(values[:-1] * values[1:] < 0)
    if not len(at):
        return np.empty(0)
    low, high, rows = inputs[at], inputs[at + 1], np.arange(len(at))
    # A batch costs little more than one position, so each round cuts a bracket into many parts.
    for _ in range(4):
        grid = low[:, None] + (high - low)[:, None] * _GRID
        found = function(grid)
        first = np.maximum((found * values[at, None] <= 0).argmax(axis=1), 1)
        low, high = grid[rows, first - 1], grid[rows, first]
    before, after = found[rows, first - 1], found[rows, first]
    share = np.divide(before, before - after, out=np.zeros(len(at)), where=before != after)
    return np.asarray(low + np.clip(share, 0, 1) * (high - low))


def last_above_zero(function: Callable[[Real], Real], inside: float, outside: float) -> float:
    """The input, to the last digit, up to which `function` stays positive on the way out."""
    for _ in range(7):
        grid = inside + (outside - inside) * _FINE_GRID
        is_out = function(grid) <= 0
        first = max(int(is_out.argmax()), 1) if is_out.any() else -1
        inside, outside = grid[first - 1], grid[first]
    return float(inside)


def least(function: Callable[[Real], Real], low: Real, high: Real) -> tuple[Real, Real]:
    """Where `function` is least in each bracket, and its value there. It may have a corner."""
    rows = np.arange(len(low))
    for _ in range(7):
        grid = low[:, None] + (high - low)[:, None] * _FINE_GRID
        found = function(grid)
        best = np.where(np.isnan(found), np.inf, found).argmin(axis=1).clip(1, len(_FINE_GRID) - 2)
        low, high = grid[rows, best - 1], grid[rows, best + 1]
    return grid[rows, best], found[rows, best]
