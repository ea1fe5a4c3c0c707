"""One start of a fit: its residuals and their Jacobian, which SciPy brings down."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from kinematics import analysis
from kinematics.design.fit_problem import Problem
from kinematics.design.fit_sensitivity import Linearised
from kinematics.model.plane import TURN, Complex, Numbers, Real, phasor
from kinematics.solver.closure import Pose
from kinematics.solver.sums import Window

PROBES = 72  # poses beside the targets' own, at which the loops must close too
GAP_WEIGHT = 4  # makes a gap grow about as fast as the clearance fell on the way to it
FIRST_STEP = 0.3  # in sizes or radians
STEPS_IN_A_ROUND = 20


class Strictness(NamedTuple):
    weight: float = 1.0  # of the requirements, against the targets
    margin: float = 0.0  # clearance that is kept in hand
    pull: float = 0.0  # the weight of staying near the given dimensions
    tolerance: float = 1e-7  # SciPy stops when a step gains less than this share of the cost


class Start(NamedTuple):
    values: Real
    inputs: Real  # of the targets
    keeps_order: bool = False
    flips: bool = False


class Trial:
    """Its unknowns are the parameters in their scales, then any inputs that were not given."""

    def __init__(self, problem: Problem, start: Start) -> None:
        self._problem, self.start, self.strictness = problem, start, Strictness()
        request, inputs = problem.request, start.inputs
        self._count, self._is_timed = len(inputs), request.inputs is not None
        # Every pose's input is `_fixed + _spread @ inputs`: the targets, and then the probes.
        own, shares = np.eye(len(inputs)), np.linspace(0, 1, PROBES)[:, None]
        between = (1 - shares) * own[inputs.argmin()] + shares * own[inputs.argmax()]
        self._spread = np.concatenate([own, between])
        self._fixed = np.zeros(len(self._spread))
        if request.full_rotation:
            self._spread[self._count :] = 0
            self._fixed[self._count :] = np.arange(PROBES) * TURN / PROBES
        scaled = start.values / problem.parameters.scales
        self.unknowns = scaled if self._is_timed else np.append(scaled, inputs)
        # Each row gives a step back from one target's input to the next. The last goes round.
        self._steps_back = np.zeros((1, len(self.unknowns)))
        if start.keeps_order:
            steps = math.copysign(1, inputs[-1] - inputs[0]) * (own - np.roll(own, -1, axis=0))
            self._steps_back = np.pad(steps, ((0, 0), (len(scaled), 0)))
        self._near = problem.first_poses(self._fixed + self._spread @ inputs)
        self.cost = float(np.nan_to_num(np.sum(self.residuals(self.unknowns) ** 2), nan=np.inf))

    def split(self, unknowns: Real) -> tuple[Real, Real]:
        """The parameters in their own units, and the targets' inputs in radians or sizes."""
        scales = self._problem.parameters.scales
        inputs = self.start.inputs if self._is_timed else unknowns[len(scales) :]
        return unknowns[: len(scales)] * scales, inputs

    def _solve(self, unknowns: Real) -> Linearised:
        near, (values, inputs) = self._near.copy(), self.split(unknowns)
        near[:, 0] = self._fixed + self._spread @ inputs
        return self._problem.solve(values, near, self.start.flips)

    def _floors(self) -> Iterator[tuple[Window, float]]:
        """Each block's window, and the least clearance that is wanted of it."""
        sums, margin = self._problem.sums, self.strictness.margin
        required = math.sin(self._problem.request.transmission_angle) ** 2
        for block, window in zip(sums.plan.blocks, sums.windows, strict=True):
            # A larger block has a small determinant even where it moves freely.
            floor = margin if block.has_closed_form else margin / 10
            yield window, floor + (required if analysis.arms_of(block, sums.plan.slides) else 0)

    @np.errstate(all="ignore")
    def residuals(self, unknowns: Real) -> Real:
        """The misses, each pose's lack of clearance, steps back in the order, and the changes."""
        request = self._problem.request
        self._latest = unknowns.copy(), (poses := self._solve(unknowns))
        found = poses.subject[: self._count]
        if request.kind == "angle":
            misses = np.angle(found * phasor(-request.targets))
        else:
            misses = (found - request.targets / request.scale).view(float)
        lack = np.zeros(len(poses.x))
        for window, floor in self._floors():
            lack += GAP_WEIGHT * poses.gap(window)
            if floor:
                lack += np.maximum(floor - poses.clearance(window), 0)
        (weight, _, pull, _), parameters = self.strictness, self._problem.parameters
        changes = (self.split(unknowns)[0] - parameters.given) / parameters.scales
        disorder = self._disorder(unknowns)
        return np.concatenate([misses, weight * lack, weight * disorder, pull * changes])

    @np.errstate(all="ignore")
    def jacobian(self, unknowns: Real) -> Real:
        latest, poses = self._latest
        poses = poses if np.array_equal(latest, unknowns) else self._solve(unknowns)
        self._near = poses.x  # SciPy only asks for a Jacobian at a step that it has taken
        slopes = self._problem.coefficients.slopes(self.split(unknowns)[0])
        changes = poses.derivatives(slopes)[1]
        moves = self._chained(changes.view(complex)[..., -1])[: self._count]
        if self._problem.request.kind == "angle":
            misses = (moves / poses.subject[: self._count, None]).imag
        else:
            misses = np.stack([moves.real, moves.imag], axis=1).reshape(-1, len(unknowns))
        lack = self._chained(self._lack_derivatives(poses, slopes, changes))
        disorder = self._steps_back * (self._disorder(unknowns) > 0)[:, None]
        (weight, _, pull, _), own = self.strictness, np.eye(len(slopes), len(unknowns))
        return np.nan_to_num(np.vstack([misses, weight * lack, weight * disorder, pull * own]))

    def _lack_derivatives(self, poses: Linearised, slopes: Complex, changes: Real) -> Real:
        found = np.zeros(changes.shape[:2])
        for window, floor in self._floors():
            gaps = poses.gap(window)[:, None]
            ways = np.where(gaps > 1e-12, poses.values[:, window[0]] / gaps, 0)
            found += GAP_WEIGHT * (changes[..., window[0]] * ways[:, None]).sum(axis=2)
            if floor and (is_tight := poses.clearance(window) < floor).any():
                found[is_tight] -= poses.select(is_tight).clearance_derivatives(window, slopes)
        return found

    def _chained(self, derivatives: Numbers) -> Numbers:
        """From derivatives by the parameters and each pose's input, to those by the unknowns."""
        if self._is_timed:
            return derivatives[:, :-1]
        return np.hstack([derivatives[:, :-1], derivatives[:, -1:] * self._spread])

    def _disorder(self, unknowns: Real) -> Real:
        back = self._steps_back @ unknowns
        branch = self._problem.branch
        back[-1] -= (branch.period or TURN) if branch.plan.turns else np.inf
        return np.maximum(back, 0)

    def improve(self, strictness: Strictness, rounds: int = 1) -> Iterator[None]:
        """Runs SciPy's least squares, pausing after each round so that a caller can stop it."""
        from scipy.optimize import least_squares

        self.strictness = strictness
        problem, endless = self._problem, np.full(len(self.unknowns), np.inf)
        scales = problem.parameters.scales
        low = np.append(problem.low / scales, -endless[len(scales) :])
        high = np.append(problem.high / scales, endless[len(scales) :])
        for _ in range(rounds):
            # SciPy's first trust region is as large as its start, so it is given steps from there.
            inset = np.minimum((high - low) / 2, 1e-9)
            start = np.clip(self.unknowns, low + inset, high - inset)
            if not np.isfinite(self.residuals(start)).all():
                return
            found = least_squares(
                _from(start, self.residuals),
                np.zeros(len(start)),
                _from(start, self.jacobian),
                (low - start, high - start),
                x_scale=FIRST_STEP,
                ftol=strictness.tolerance,
                xtol=1e-12,
                gtol=1e-15,
                max_nfev=STEPS_IN_A_ROUND,
            )
            self.unknowns, self.cost = start + found.x, 2 * found.cost
            yield
            if found.status or self.cost < 1e-24:
                return

    @np.errstate(all="ignore")
    def clearest_pose(self) -> Pose:
        """Of the targets' poses, the one furthest from singular, which best shows the closure."""
        poses, sums = self._solve(self.unknowns), self._problem.sums
        rooms = [np.where(poses.gap(w) < 1e-9, poses.clearance(w), -1) for w in sums.windows]
        row = np.min(rooms, axis=0)[: self._count].argmax() if rooms else 0
        values = poses.x[row] * self._problem.units
        return dict(zip(sums.plan.variables, values.tolist(), strict=True))


def _from(start: Real, function: Callable[[Real], Real]) -> Callable[[Real], Real]:
    return lambda step: function(start + step)
