"""Fits any mechanism to targets: least squares from several starts, judged by the real solver."""

from collections.abc import Generator, Iterable
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from kinematics.design import arguments
from kinematics.design.defects import Design, Targets, amount, within_reach
from kinematics.design.fit_parameters import Bounds
from kinematics.design.fit_problem import Problem
from kinematics.design.fit_request import Request
from kinematics.design.fit_search import Search
from kinematics.design.free_points import freed
from kinematics.errors import listing
from kinematics.mechanism import Mechanism, branch_of, description_of, in_pose, model_of
from kinematics.solver.assembly import finish
from kinematics.solver.closure import regular_poses

STARTS = 10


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
    if isinstance(mechanism, Mechanism) and isinstance(free, Iterable):  # or they are refused below
        free = [free] if isinstance(free, str) else list(map(str, free))
        mechanism = freed(mechanism, free)
    request = Request(
        mechanism, name, inputs, targets, full_rotation, transmission_angle, tolerance
    )
    return finish(fitting(Problem(request, free, {} if bounds is None else bounds), starts))


def fitting(problem: Problem, starts: int = STARTS) -> Generator[float, None, Design]:
    """Yields its progress, from 0 to 1."""
    outcome = yield from Search(problem, arguments.count("starts", starts, 1, 1000)).run()
    request = problem.request
    mechanism = _tidied(outcome.targets, request.mechanism)
    inputs = outcome.targets.inputs if request.inputs is None else request.inputs
    targets = Targets(mechanism, request.name, inputs, request.targets)
    errors, defects = targets.errors(), [*outcome.unmet, *outcome.disorder]
    misses = np.nan_to_num(abs(errors))
    if misses.max() > request.tolerance:
        allowed = amount(mechanism, request.name, request.tolerance)
        miss = amount(mechanism, request.name, misses.max())
        held = problem.at_bounds(mechanism)
        advice = f"Widen the bounds of {listing(held)}" if held else "Free more dimensions"
        defects.append(
            f"Nothing was found that comes within {allowed} of every target: the best misses "
            f"target {misses.argmax() + 1} by {miss}. {advice}, or move that target."
        )
        defects += targets.on_other_closures(request.tolerance)
    defects += [
        f"{label} has shrunk almost to nothing, which cannot be built. Give it a lower bound."
        for label in problem.shrunk(mechanism)
    ]
    return Design(mechanism, inputs, errors, tuple(defects))


def _tidied(targets: Targets, given: Mechanism) -> Mechanism:
    """At an input that it reaches, and with a guess in its file only if it needs one."""
    found = within_reach(targets.mechanism, targets.inputs)
    pose = next(regular_poses(branch_of(found), model_of(found).position), None)
    plain = replace(description_of(found), guess=description_of(given).guess)
    return found if pose is None else in_pose(Mechanism(plain), pose)
