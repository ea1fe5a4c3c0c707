"""The search behind a fit: a rough run from each start, then a close one from the best of them."""

import math
from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np

from kinematics.design.defects import Targets
from kinematics.design.fit_problem import Problem
from kinematics.design.fit_starts import own_starts, retimed_trials, scattered_starts
from kinematics.design.fit_trial import Strictness, Trial
from kinematics.errors import MechanismError
from kinematics.mechanism import Mechanism, guessing

SCREENED = 5  # sets of dimensions that are drawn for each one that is tried
ROUNDS = 6
FINALISTS = 3
EXACT = 1e-7  # in sizes or radians: no other start could do better than this
DISORDER = 5  # a fit in the wrong order is preferred only if it is this many times nearer
# Where few targets leave a choice, a pull at first makes it fall near the given dimensions.
SETTING_OUT = Strictness(pull=0.03, tolerance=1e-2)
ROUGH = Strictness(tolerance=1e-3)
# Requirements are penalties, which are raised until the real solver finds them met.
CLOSE = (
    Strictness(),
    Strictness(weight=10, margin=1e-7),
    Strictness(weight=30, margin=3e-3),
    Strictness(weight=300, margin=3e-3),
    Strictness(weight=300, margin=3e-2),
)


class Outcome(NamedTuple):
    """A trial as the real solver finds it."""

    targets: Targets
    unmet: list[str]
    disorder: list[str]
    rank: tuple[int, float]  # requirements broken, then the root mean square of the misses


class Search:
    def __init__(self, problem: Problem, starts: int) -> None:
        self._problem, self._starts = problem, starts
        self._trials: list[Trial] = []
        self._outcomes: list[Outcome] = []

    def run(self) -> Generator[float, None, Outcome]:
        """Yields its progress, from 0 to 1, and can be abandoned at any of those moments."""
        for start in self._new_trials():
            for _ in self._descend(start) if start else [None]:
                yield 0.8 * len(self._trials) / (len(self._trials) + self._starts / 4)
            if any(outcome.rank <= (0, EXACT) for outcome in self._outcomes):
                break
        else:
            for place, trial in enumerate(self._finalists()):
                earlier = len(self._outcomes)
                yield from (0.8 + 0.2 * place / (place + 1) for _ in self._tighten(trial))
                # If the best trial needed no tightening, no other can overtake it.
                faults = [outcome.unmet + outcome.disorder for outcome in self._outcomes[earlier:]]
                if faults == [[]] or (self._outcomes and place + 1 >= FINALISTS):
                    break
            # Any change takes a linkage off its change points, so it may do best as it is.
            for trial in self._trials:
                if trial.start.flips:
                    self._judge(Trial(self._problem, trial.start))
        if not self._outcomes:
            raise MechanismError("No dimensions within the bounds give a mechanism that assembles.")
        return min(self._outcomes, key=lambda outcome: outcome.rank)

    def _new_trials(self) -> Iterator[Trial | None]:
        """None marks a moment at which the work of choosing them can pause."""
        problem, others = self._problem, self._starts - 1
        yield from (Trial(problem, start) for start in own_starts(problem))
        yield from retimed_trials(problem, self._trials[0])
        drawn = []
        for start in scattered_starts(problem, SCREENED * others):
            drawn.append(Trial(problem, start))
            if len(drawn) % SCREENED == 0:
                yield None
        yield from _best_first(drawn)[:others]
        in_order = [trial for trial in self._trials[1:] if trial.start.keeps_order]
        for best in _best_first(in_order)[:1]:
            yield from retimed_trials(problem, best)

    def _descend(self, trial: Trial) -> Iterator[None]:
        """Goes on for as long as two more rounds at the same pace would beat the best so far."""
        best = min((other.cost for other in self._trials), default=math.inf)
        yield from trial.improve(SETTING_OUT)
        for _ in range(ROUNDS):
            earlier = trial.cost
            yield from trial.improve(ROUGH)
            pace = trial.cost / earlier if 0 < earlier < math.inf else 1
            if pace > 0.95 or trial.cost * pace**2 > best:
                break
        self._trials.append(trial)
        if trial.cost < EXACT**2:
            self._judge(trial)

    def _finalists(self) -> list[Trial]:
        """Of trials that did equally well the earliest is kept, because it changes least."""
        kept: list[Trial] = []
        for trial in self._trials:
            if not any(math.isclose(trial.cost, other.cost, rel_tol=0.01) for other in kept):
                kept.append(trial)
        return _best_first(kept)

    def _tighten(self, trial: Trial) -> Iterator[None]:
        for strictness in CLOSE:
            yield from trial.improve(strictness, rounds=ROUNDS // 2)
            outcome = self._judge(trial)
            if outcome and not (outcome.unmet or (outcome.disorder and trial.start.keeps_order)):
                return

    def _judge(self, trial: Trial) -> Outcome | None:
        problem, request = self._problem, self._problem.request
        values, inputs = trial.split(trial.unknowns)
        values = np.where(problem.coefficients.matters, values, problem.parameters.given)
        description = problem.parameters.description(np.clip(values, problem.low, problem.high))
        try:
            mechanism = guessing(Mechanism(description), trial.clearest_pose())
            targets = Targets(mechanism, request.name, inputs * problem.units[0], request.targets)
            misses = np.nan_to_num(abs(targets.errors()) / request.scale, nan=1.0)
            unmet = request.unmet(targets)
        except MechanismError:
            return None
        miss = max(math.sqrt(np.mean(misses**2)), EXACT)
        if disorder := targets.out_of_order(inputs_are_given=request.inputs is not None):
            miss = DISORDER * max(miss, request.tolerance / request.scale / 2)
        self._outcomes.append(Outcome(targets, unmet, disorder, (len(unmet), miss)))
        return self._outcomes[-1]


def _best_first(trials: list[Trial]) -> list[Trial]:
    return sorted(trials, key=lambda trial: trial.cost)
