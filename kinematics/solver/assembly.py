"""Finds the poses in which a plan's loops close, at one input."""

from collections.abc import Callable, Generator, Mapping
from random import Random
from typing import NamedTuple, TypeVar

import numpy as np

from kinematics.model.plan import Block, Plan
from kinematics.model.plane import TURN, Numbers, Real
from kinematics.model.poses import Poses
from kinematics.solver import blocks, homotopy
from kinematics.solver.margins import is_singular
from kinematics.solver.system import System

MOST_ASSEMBLIES = 4096
SAME_POSE = 1e-6  # in radians or sizes: a double root is only found to half of the digits

_Result = TypeVar("_Result")


class Assemblies(NamedTuple):
    poses: Poses  # none, if some block cannot close
    complete: bool
    failed: Block | None = None
    # A closed form was at a change point or a limit, and may have failed.
    met_singular: bool = False


def finish(search: Generator[float, None, _Result]) -> _Result:
    """Runs a search to its end, with nobody watching its progress."""
    try:
        while True:
            next(search)
    except StopIteration as stop:
        result: _Result = stop.value
        return result


def assemble(
    plan: Plan,
    position: float,
    guess: Mapping[str, float] | None = None,
    misfit: Callable[[Poses], Real] | None = None,
) -> Generator[float, None, Assemblies]:
    """Yields its progress. With `misfit`, only the best poses are wanted, and a `guess` that
    already closes a coupled block saves the search for its other roots. The guess also says in
    which turn a geared angle is."""
    poses, complete, met_singular = plan.poses(guess), True, False
    poses.set_value(plan.driver, np.array([position]))
    for index, block in enumerate(plan.blocks):
        room = MOST_ASSEMBLIES // 2 if misfit is None else 128 if block.has_closed_form else 16
        if len(poses) > room:
            order = np.argsort(misfit(poses), kind="stable") if misfit else np.arange(len(poses))
            poses, complete = poses.select(order[:room]), False
        if block.has_closed_form:
            met_singular |= misfit is None and is_singular(plan, block, poses)
            found = _both_closures(plan, block, poses)
        elif not len(found := _guessed(plan, block, poses, guess if guess and misfit else {})):
            search = _all_roots(plan, block, poses, guess or {})
            found = yield from as_part(search, index, len(plan.blocks))
            complete &= _has_paths(block)
        if not len(found):
            return Assemblies(found, complete, block)
        poses = found
    return Assemblies(poses, complete, None, met_singular)


def as_part(
    search: Generator[float, None, _Result], index: int, parts: int
) -> Generator[float, None, _Result]:
    try:
        while True:
            with np.errstate(all="ignore"):
                progress = next(search)
            yield (index + progress) / parts
    except StopIteration as stop:
        result: _Result = stop.value
        return result


@np.errstate(all="ignore")
def _both_closures(plan: Plan, block: Block, poses: Poses) -> Poses:
    rows = np.arange(2 * len(poses))
    both = poses.select(rows // 2)
    # Where nothing else decides, the first is taken. In this order a four-bar is open, not crossed.
    blocks.close(block, both, rows % 2 * 2.0 - 1)
    keep = blocks.closes(plan, block, both)
    for name in block.unknowns:
        factor = both.factors[name]
        keep &= (
            abs(factor) < 1e7 * plan.size if name in plan.slides else abs(abs(factor) - 1) < 1e-9
        )
    places = _places(plan, block, both)
    keep[1::2] &= ~(keep[::2] & (abs(places[::2] - places[1::2]).max(axis=1) < SAME_POSE))
    return both.select(keep)


def _places(plan: Plan, block: Block, poses: Poses) -> Numbers:
    names = (*block.unknowns, *block.riders)
    return np.array([poses.factors[name] / plan.scale(name) for name in names]).T


@np.errstate(all="ignore")
def _guessed(plan: Plan, block: Block, poses: Poses, guess: Mapping[str, float]) -> Poses:
    if not all(name in guess for name in block.unknowns):
        return poses.select(slice(0))
    guessed = poses.select(slice(None))
    for name in block.unknowns:
        guessed.set_value(name, np.full(len(poses), guess[name]))
    guessed = guessed.select(blocks.closes(plan, block, guessed, 1e-7))
    if len(guessed):
        blocks.newton(plan, block, guessed)
        guessed = guessed.select(blocks.closes(plan, block, guessed))
    return guessed


def _has_paths(block: Block) -> bool:
    """Whether a homotopy leads to every root."""
    return block.is_algebraic and len(block.unknowns) <= 2 * homotopy.MOST_LOOPS


def _all_roots(
    plan: Plan, block: Block, poses: Poses, guess: Mapping[str, float]
) -> Generator[float, None, Poses]:
    parents: list[int] = []
    rows: list[Numbers] = []
    aim = [guess.get(name, 0.0) for name in block.unknowns]
    for parent in range(len(poses)):
        if _has_paths(block):
            search = homotopy.roots(plan, block, poses.select([parent]))
            starts = yield from as_part(search, parent, len(poses))
        else:
            starts = scattered(plan, block.unknowns, guess, 400)
        found = poses.select([parent] * len(starts[block.unknowns[0]]))
        for name in block.unknowns:
            found.set_value(name, starts[name])
        blocks.newton(plan, block, found, iterations=30)
        tolerance = 10 * blocks.CLOSED if block.is_redundant else 1e-12
        places = _places(plan, block, found)
        is_root = blocks.closes(plan, block, found, tolerance) & (abs(places).max(axis=1) < 1e5)
        values = np.stack([found.value(name) for name in block.unknowns], axis=1)
        # In a fixed order, so that a file with no sketch always gives the same closure.
        order = np.lexsort(np.round([*places.real.T, *places.imag.T], 5))
        order = order[is_root[order]]
        while len(order):
            is_same = abs(places[order] - places[order[0]]).max(axis=1) <= 5 * SAME_POSE
            parents.append(parent)
            # Of one pose in several turns, the one that is nearest to the guess.
            turns = np.rint(abs(values[order[is_same]] - aim).sum(axis=1))
            rows.append(values[order[is_same][turns.argmin()]])
            order = order[~is_same]
    every = poses.select(np.array(parents, int))
    columns = np.reshape(rows, (len(rows), len(block.unknowns))).T
    for name, column in zip(block.unknowns, columns, strict=True):
        every.set_value(name, column)
    return every


def scattered(
    plan: Plan, names: tuple[str, ...], guess: Mapping[str, float], count: int
) -> dict[str, Numbers]:
    """Seeded starts for Newton's method: the guess first, then further and further from it."""
    random, spread = Random(0), np.linspace(0, 1, count)
    turns = {name: np.array([random.uniform(-TURN, TURN) for _ in spread]) for name in names}
    return {
        name: guess.get(name, 0.0)
        + turns[name] * plan.scale(name) * (spread if name in guess else 0.5)
        for name in names
    }


@np.errstate(all="ignore")
def inputs_that_assemble(system: System, guess: Mapping[str, float]) -> list[float]:
    """Some inputs at which the loops close, found by letting the input move too."""
    plan = system.plan
    starts = scattered(plan, plan.variables, guess, max(4, min(48, 400 // len(plan.variables))))
    x = np.array(
        [
            system.coordinates(dict(zip(starts, row, strict=True)))
            for row in zip(*starts.values(), strict=True)
        ]
    )
    for _ in range(40):
        residuals, jacobian = system.linearise(x)
        gaps = abs(residuals).max(axis=1)
        if (gaps < blocks.CLOSED / 10).mean() > 0.7:
            break
        damping = (0.1 * gaps**2 + 1e-14)[:, None, None] * np.eye(residuals.shape[1])
        weights = blocks.solve_linear(jacobian @ jacobian.swapaxes(1, 2) + damping, residuals)
        x = x - np.clip(np.nan_to_num((weights[:, None] @ jacobian)[:, 0]), -0.4, 0.4)
    return [float(q) for q in system.values(x[gaps < blocks.CLOSED / 10])[:, 0]]
