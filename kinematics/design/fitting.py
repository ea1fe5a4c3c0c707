"""Fits any mechanism to targets: least squares from several starts, judged by the real solver."""

import math
from collections.abc import Generator, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from kinematics.design import arguments
from kinematics.design.parameters import Bounds
from kinematics.design.problem import Problem
from kinematics.design.request import Request
from kinematics.design.result import Design, Targets, amount, within_reach
from kinematics.design.starts import own_starts, retimed_starts, scattered_starts
from kinematics.design.trial import Strictness, Trial
from kinematics.errors import MechanismError, listing
from kinematics.mechanism import Mechanism
from kinematics.solver.assembly import finish
from kinematics.solver.closure import regular_poses

STARTS = 10
SCREENED = 5  # sets of dimensions that are drawn for each one that is tried
ROUNDS = 6
FINALISTS = 3
ROUGHLY, CLOSELY = 1e-3, 1e-7  # SciPy stops when a step gains less than this share of the cost
EXACT = 1e-7  # in sizes or radians: no other start could do better than this
DISORDER = 5  # a fit in the wrong order is preferred only if it is this many times nearer
# Where few targets leave a choice, a pull at first makes it fall near the given dimensions.
SETTING_OUT = Strictness(pull=0.03)
# Requirements are penalties, which are raised until the real solver finds them met.
TIGHTENING = (
    Strictness(10, 1e-7),
    Strictness(30, 3e-3),
    Strictness(300, 3e-3),
    Strictness(300, 3e-2),
)


class Outcome(NamedTuple):
    targets: Targets
    unmet: list[str]
    disorder: list[str]
    rank: tuple[int, float]  # requirements broken, then the root mean square of the misses


def fit(
    mechanism: Mechanism,
    name: str,
    inputs: ArrayLike | None,
    targets: ArrayLike,
    free: Iterable[str],
    *,
    bounds: Bounds | None = None,
    full_rotation: bool = False,
    transmission_angle: float = 0,
    tolerance: float | None = None,
    starts: int = STARTS,
) -> Design:
    """Changes the `free` dimensions so that a point, link or slider is at `targets` at `inputs`.

    With `inputs` None, a point passes its targets in order, at whichever inputs suit. `bounds` are
    in the units of `mechanism.dimensions`. The closure is kept. A result that misses a target by
    more than `tolerance` has that among its defects.
    """
    request = Request(
        mechanism, name, inputs, targets, full_rotation, transmission_angle, tolerance
    )
    return finish(search(Problem(request, free, {} if bounds is None else bounds), starts))


def search(problem: Problem, starts: int = STARTS) -> Generator[float, None, Design]:
    """Yields its progress, from 0 to 1, and can be abandoned at any of those moments."""
    starts = arguments.count("starts", starts, 1, 1000)
    trials: list[Trial] = []
    for trial in _trials(problem, starts, trials):
        progress = 0.8 * min(len(trials) / (starts + 4), 1)
        if trial is None:
            yield progress
            continue
        trial.strictness = SETTING_OUT
        yield from (progress for _ in trial.improve(1, 10 * ROUGHLY))
        trial.strictness = Strictness()
        for _ in range(ROUNDS):
            earlier = trial.cost
            yield from (progress for _ in trial.improve(1, ROUGHLY))
            # At the pace of that round, would two more bring it near the best so far?
            best = min((other.cost for other in trials), default=math.inf)
            pace = trial.cost / earlier if 0 < earlier < math.inf else 1
            if pace > 0.95 or trial.cost * pace**2 > best:
                break
        trials.append(trial)
        outcome = _judged(problem, trial) if trial.cost < EXACT**2 else None
        if outcome and outcome.rank <= (0, EXACT):
            return _design(problem, outcome)
    outcomes: list[Outcome] = []
    for place, trial in enumerate(_distinct(trials)):
        progress = 0.8 + 0.2 * min(place / FINALISTS, 0.95)
        for strictness in (Strictness(), *TIGHTENING):
            trial.strictness = strictness
            yield from (progress for _ in trial.improve(ROUNDS // 2, CLOSELY))
            outcomes += [outcome] if (outcome := _judged(problem, trial)) else []
            if outcome and not (outcome.unmet or (outcome.disorder and trial.start.keeps_order)):
                break
        is_sound = outcome and not outcome.disorder and trial.strictness == Strictness()
        if is_sound or (outcomes and place + 1 >= FINALISTS):
            break
    if not outcomes:
        raise MechanismError("No dimensions within the bounds give a mechanism that assembles.")
    return _design(problem, min(outcomes, key=lambda outcome: outcome.rank))


def _trials(problem: Problem, starts: int, done: list[Trial]) -> Iterator[Trial | None]:
    """The starts, and None at moments when the work of choosing among them can pause."""
    yield from (Trial(problem, start) for start in own_starts(problem))
    yield from (Trial(problem, start) for start in retimed_starts(problem, done[0]))
    drawn = []
    for start in scattered_starts(problem, SCREENED * (starts - 1)):
        drawn.append(Trial(problem, start))
        if len(drawn) % SCREENED == 0:
            yield None
    yield from sorted(drawn, key=lambda trial: trial.cost)[: starts - 1]
    in_order = [trial for trial in done[1:] if trial.start.keeps_order]
    for best in sorted(in_order, key=lambda trial: trial.cost)[:1]:
        yield from (Trial(problem, start) for start in retimed_starts(problem, best))


def _distinct(trials: list[Trial]) -> list[Trial]:
    """The best first. Of starts that did equally well the earliest is kept: it changes least."""
    kept: list[Trial] = []
    for trial in trials:
        if not any(math.isclose(trial.cost, other.cost, rel_tol=0.01) for other in kept):
            kept.append(trial)
    return sorted(kept, key=lambda trial: trial.cost)


def _judged(problem: Problem, trial: Trial) -> Outcome | None:
    request, parameters = problem.request, problem.parameters
    values, inputs = trial.split(trial.unknowns)
    values = np.where(problem.coefficients.matters, values, parameters.given)
    values = np.clip(values, problem.low, problem.high)
    try:
        mechanism = Mechanism(parameters.description(values))._guessing(trial.clearest_pose())
        targets = Targets(mechanism, request.name, inputs * problem.units[0], request.targets)
        misses = np.nan_to_num(abs(targets.errors()) / request.scale, nan=1.0)
        unmet, disorder = request.unmet(targets), []
    except MechanismError:
        return None
    if request.inputs is None:
        disorder = targets.out_of_order()
    miss = max(math.sqrt(np.mean(misses**2)), EXACT)
    if disorder:
        miss = DISORDER * max(miss, request.tolerance / request.scale / 2)
    return Outcome(targets, unmet, disorder, (len(unmet), miss))


def _design(problem: Problem, outcome: Outcome) -> Design:
    request = problem.request
    mechanism = _tidied(outcome.targets, request.mechanism)
    inputs = outcome.targets.inputs if request.inputs is None else request.inputs
    targets = Targets(mechanism, request.name, inputs, request.targets)
    errors, defects = targets.errors(), [*outcome.unmet, *outcome.disorder]
    misses = np.nan_to_num(abs(errors))
    if misses.max() > request.tolerance:
        allowed, miss = (
            amount(mechanism, request.name, v) for v in (request.tolerance, misses.max())
        )
        held = problem.at_bounds(mechanism)
        advice = f"Widen the bounds of {listing(held)}" if held else "Free more dimensions"
        defects.append(
            f"Nothing was found that comes within {allowed} of every target: the best misses "
            f"target {misses.argmax() + 1} by {miss}. {advice}, or move that target."
        )
        defects += targets.on_other_closures(request.tolerance)
    return Design(mechanism, inputs, errors, tuple(defects))


def _tidied(targets: Targets, given: Mechanism) -> Mechanism:
    """At an input that it reaches, and with a guess in its file only if it needs one."""
    found = within_reach(targets.mechanism, targets.inputs)
    pose = next(regular_poses(found._branch, found._compiled.position), None)
    if pose is None:
        return found
    return Mechanism(replace(found._description, guess=given._description.guess))._in_pose(pose)
