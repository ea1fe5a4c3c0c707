"""Fits any mechanism to targets: least squares from several starts, judged by the real solver."""

from collections.abc import Generator, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from kinematics.design import arguments
from kinematics.design.parameters import Bounds, Parameters
from kinematics.design.request import Request
from kinematics.design.result import Design, Targets, amount, within_reach
from kinematics.design.sensitivity import Sums
from kinematics.design.starts import SCREENED, own_starts, scattered_starts
from kinematics.design.trial import Problem, Strictness, Trial
from kinematics.errors import MechanismError, listing
from kinematics.mechanism import Mechanism
from kinematics.notation import named
from kinematics.solver.assembly import finish
from kinematics.solver.closure import regular_poses

STARTS = 10
FINALISTS = 3
EXACT = 1e-7  # in sizes or radians: no other start could do better than this
DISORDER = 5  # a fit in the wrong order is preferred only if it is this many times nearer
# Requirements are penalties, which are raised until the real solver finds them met.
TIGHTENING = (
    Strictness(10, 1e-7),
    Strictness(30, 3e-3),
    Strictness(300, 3e-3),
    Strictness(300, 3e-2),
)


class Outcome(NamedTuple):
    targets: Targets
    values: ArrayLike
    unmet: list[str]
    disorder: list[str]
    miss: float  # the root mean square, in sizes or radians

    @property
    def rank(self) -> tuple[int, float]:
        return len(self.unmet), max(self.miss, EXACT) * (DISORDER if self.disorder else 1)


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
    return finish(search(problem_of(request, free, {} if bounds is None else bounds), starts))


def problem_of(request: Request, free: Iterable[str], bounds: Bounds) -> Problem:
    parameters = Parameters(request.mechanism, request.name, free, bounds)
    return Problem(request, parameters, Sums(request.mechanism._branch.plan, parameters.sums))


def search(problem: Problem, starts: int = STARTS) -> Generator[float, None, Design]:
    """Yields its progress, from 0 to 1, and can be abandoned at any of those moments."""
    starts = arguments.count("starts", starts, 1, 1000)
    trials: list[Trial] = []
    for trial in _trials(problem, starts):
        progress = 0.8 * min(len(trials) / starts, 1)
        if trial is None:
            yield progress
            continue
        yield from (progress for _ in trial.improve(rounds=2))
        if trial.cost < 1e-4 * len(problem.request.targets):
            yield from (progress for _ in trial.improve(rounds=4))
        trials.append(trial)
        outcome = _judged(problem, trial) if trial.cost < EXACT**2 else None
        if outcome and outcome.rank <= (0, EXACT):
            return _design(problem, outcome)
    outcomes: list[Outcome] = []
    for place, trial in enumerate(_distinct(trials)):
        progress = 0.8 + 0.2 * min(place / FINALISTS, 0.95)
        for strictness in (trial.strictness, *TIGHTENING):
            trial.strictness = strictness
            yield from (progress for _ in trial.improve(rounds=3))
            outcomes += [outcome] if (outcome := _judged(problem, trial)) else []
            if outcome and not (outcome.unmet or outcome.disorder):
                break
        is_settled = outcome is not None and trial.strictness == Strictness()
        if is_settled or (outcomes and place + 1 >= FINALISTS):
            break
    if not outcomes:
        raise MechanismError("No dimensions within the bounds give a mechanism that assembles.")
    return _design(problem, min(outcomes, key=lambda outcome: outcome.rank))


def _trials(problem: Problem, starts: int) -> Iterator[Trial | None]:
    """The starts, and None at moments when the work of choosing them can pause."""
    yield from own_starts(problem)
    drawn = []
    for trial in scattered_starts(problem, starts - 1):
        drawn.append(trial)
        if len(drawn) % SCREENED == 0:
            yield None
    yield from sorted(drawn, key=lambda trial: trial.cost)[: starts - 1]


def _distinct(trials: list[Trial]) -> list[Trial]:
    """The best first. Of starts that did equally well the earliest is kept: it changes least."""
    levels = {f"{max(trial.cost, EXACT**2):.2e}": trial for trial in reversed(trials)}
    return sorted(levels.values(), key=lambda trial: trial.cost)


def _judged(problem: Problem, trial: Trial) -> Outcome | None:
    request, parameters = problem.request, problem.parameters
    values, inputs = trial.split(trial.unknowns)
    values = np.clip(np.where(parameters.matters, values, parameters.given), parameters.low, parameters.high)
    inputs = inputs * problem.units[0]
    try:
        mechanism = Mechanism(parameters.description(values))._guessing(trial.clearest_pose())
        targets = Targets(mechanism, request.name, inputs, request.targets)
        misses = np.nan_to_num(abs(targets.errors()) / request.scale, nan=1.0)
        disorder = targets.out_of_order() if request.inputs is None else []
        return Outcome(targets, values, request.unmet(targets), disorder, np.mean(misses**2) ** 0.5)
    except MechanismError:
        return None


def _design(problem: Problem, outcome: Outcome) -> Design:
    request, parameters = problem.request, problem.parameters
    mechanism = _tidied(outcome.targets, request.mechanism)
    inputs = outcome.targets.inputs if request.inputs is None else request.inputs
    targets = Targets(mechanism, request.name, inputs, request.targets)
    errors, defects = targets.errors(), [*outcome.unmet, *outcome.disorder]
    misses = np.nan_to_num(abs(errors))
    if misses.max() > request.tolerance:
        miss, allowed = (amount(mechanism, request.name, v) for v in (misses.max(), request.tolerance))
        room = np.minimum(outcome.values - parameters.low, parameters.high - outcome.values)
        held = [named(parameters.names[k]).text for k in np.nonzero(room < 1e-4 * parameters.scales)[0]]
        advice = f"Widen the bounds of {listing(held)}" if held else "Free more dimensions"
        defects += [
            f"Nothing was found that comes within {allowed} of every target: the best misses "
            f"target {misses.argmax() + 1} by {miss}. {advice}, or move that target.",
            *targets.on_other_closures(request.tolerance),
        ]
    return Design(mechanism, inputs, errors, tuple(defects))


def _tidied(targets: Targets, given: Mechanism) -> Mechanism:
    """At an input that it reaches, and with a guess in its file only if it needs one."""
    found = within_reach(targets.mechanism, targets.inputs)
    pose = next(regular_poses(found._branch, found._compiled.position), None)
    if pose is None:
        return found
    return Mechanism(replace(found._description, guess=given._description.guess))._in_pose(pose)
