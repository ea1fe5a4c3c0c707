"""What a lecturer asks about a mechanism. Extremes are solved for, not read off samples.

>>> import kinematics
>>> grashof(kinematics.example("four-bar"))
'crank-rocker'
>>> round(stroke(kinematics.example("slider-crank"), "s14").length, 9)
4.0
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from kinematics.errors import MechanismError
from kinematics.mechanism import Mechanism, branch_of, model_of
from kinematics.model.loops import Term
from kinematics.model.plan import Block
from kinematics.model.plane import Numbers, Real
from kinematics.motion import Motion, batch_of, track_of
from kinematics.solver.blocks import determinant
from kinematics.solver.branch import Branch
from kinematics.solver.closure import regular_poses
from kinematics.solver.zeros import NOISE, crossings

__all__ = [
    "Mobility",
    "Stroke",
    "Transmission",
    "determinants",
    "grashof",
    "limits",
    "mechanical_advantage",
    "mobility",
    "singular_positions",
    "stroke",
    "transmission_angles",
    "zeros_of_g",
]


class Mobility(NamedTuple):
    """Typed loops have no links or joints: their count is variables less equations.

    A gear pair, a belt and a rack each take one freedom. A pin, a slider and a wheel take two.
    """

    links: int | None
    joints: int | None
    gruebler: int
    rank: int  # the freedom that is really there: variables less the rank of the Jacobian


class Stroke(NamedTuple):
    """The extremes of a slide, or of an angle's swing."""

    low: float
    high: float
    dead_centres: tuple[float, ...]  # the inputs at which it stands still
    time_ratio: float | None  # slow stroke over quick, where the input turns without end

    @property
    def length(self) -> float:
        return self.high - self.low


@dataclass(frozen=True)
class Transmission:
    """The angle at `joint` between two links, or between a rod and the normal to its slide."""

    joint: str
    least: float
    greatest: float
    _mechanism: Mechanism = field(repr=False)
    _arms: "Arms" = field(repr=False)

    def at(self, inputs: ArrayLike | None = None) -> Numbers:
        return abs(self._arms.angle(self._mechanism.solve(inputs)))


def mobility(mechanism: Mechanism) -> Mobility:
    branch, model = branch_of(mechanism), model_of(mechanism)
    pose = next(regular_poses(branch, model.position))
    jacobian = branch.system.linearise(branch.system.coordinates(pose))[1]
    variables = len(pose) + len(branch.plan.sweep)
    rank = variables - int(np.count_nonzero(np.linalg.svd(jacobian, compute_uv=False) > 1e-7))
    if not model.geometry:
        return Mobility(None, None, variables - 2 * len(model.equations.loops), rank)
    links, joints = len(model.geometry.shapes), model.geometry.joints.values()
    return Mobility(links, len(joints), 3 * (links - 1) - sum(j.constraints for j in joints), rank)


def grashof(mechanism: Mechanism) -> str | None:
    """The class of the pinned four-bar that holds the frame and the driver, if there is one."""
    plan = model_of(mechanism).plan
    for block in plan.blocks:
        loop = block.loops[0]
        moving = {term.angle: abs(term.coefficient) for term in loop.sum if term.angle}
        is_four_bar = len(loop.sum) == 4 and len(moving) == 3 and not loop.variables & plan.slides
        if not (block.has_closed_form and is_four_bar and plan.driver in moving):
            continue
        lengths = {term.angle: abs(term.coefficient) for term in loop.sum}
        shortest, p, q, longest = sorted(lengths.values())
        if math.isclose(shortest + longest, p + q, rel_tol=1e-10):
            return "change-point"
        if shortest + longest > p + q:
            return "triple-rocker"
        coupler = list(moving)[1]
        if lengths[None] == shortest:
            return "double-crank"
        if lengths[coupler] == shortest:
            return "double-rocker"
        is_crank_driven = plan.driver == coupler or lengths[plan.driver] == shortest
        return "crank-rocker" if is_crank_driven else "rocker-crank"
    return None


class Arms(NamedTuple):
    """Two vectors, head to tail, that meet at a joint."""

    near: tuple[Term, ...]
    far: tuple[Term, ...]

    def angle(self, motion: Motion) -> Numbers:
        return np.angle(-track_of(motion, self.near).position / track_of(motion, self.far).position)

    def slope(self, motion: Motion) -> Numbers:
        """Of the angle's cosine, which is smooth where the angle folds back at 0° or 180°."""
        near, far = track_of(motion, self.near), track_of(motion, self.far)
        spin = (near.g / near.position - far.g / far.position).imag
        plan = batch_of(motion).plan
        return np.sin(self.angle(motion)) * spin * plan.scale(plan.driver)


def arms_of(block: Block, slides: frozenset[str]) -> Arms | None:
    if not block.has_closed_form or block.riders or block.unknowns[0] in slides:
        return None
    near, far = (
        tuple(term for term in block.loops[0].sum if unknown in term.variables)
        for unknown in block.unknowns
    )
    if set(near) & set(far):
        return None  # a block in a slot that it turns always pushes square to it
    if block.unknowns[1] in slides:
        far = tuple(Term(-1j * term.coefficient, term.angle) for term in far)
    return Arms(near, far)


def transmission_angles(mechanism: Mechanism) -> list[Transmission]:
    """One for each pinned pair of links, and each rod that drives a slider, in solving order."""
    branch, found = branch_of(mechanism), []
    for block in branch.plan.blocks:
        if arms := arms_of(block, branch.plan.slides):
            turning_points = _zeros(branch, arms.slope)
            angles = abs(arms.angle(_at(branch, np.append(turning_points, branch.extent))))
            terms = block.loops[0].terms
            one, other = (
                [end for term in terms if name in term.variables for end in (term.start, term.end)]
                for name in block.unknowns
            )
            joint = next((point for point in one if point in other), one[-1])
            extremes = float(np.nanmin(angles)), float(np.nanmax(angles))
            found.append(Transmission(joint, *extremes, mechanism, arms))
    return found


def stroke(mechanism: Mechanism, name: str) -> Stroke | None:
    """Of a link or slider. None if it turns fully, stands still or runs off without bound."""
    branch = branch_of(mechanism)
    dead_centres = zeros_of_g(mechanism, name)
    if not branch.lap and len(branch.limits) < 2:
        return None
    inputs = np.array([*branch.extent, *dead_centres])
    positions = _at(branch, inputs)[name].position
    low, high = float(positions.min()), float(positions.max())
    scale, period = branch.plan.scale(name), branch.lap
    turns_fully = (
        period and np.ptp(_at(branch, np.array([0, period]))[name].position) > 1e-6 * scale
    )
    if turns_fully or high - low < NOISE * scale:
        return None
    time_ratio = None
    if period:
        gaps = np.diff(inputs[2:][positions[2:] > high - NOISE * scale])
        if branch.plan.is_geared and len(gaps) and np.ptp(gaps) < 1e-6:
            period = gaps[0]  # geared up, it makes several strokes before the whole repeats
        outward = (inputs[positions.argmax()] - inputs[positions.argmin()]) % period
        quick, slow = sorted([outward, period - outward])
        reverses_often = len(dead_centres) * period > 3.2 * np.ptp(branch.extent)  # 2, or 4 and up
        time_ratio = None if branch.plan.is_geared and reverses_often else float(slow / quick)
    return Stroke(low, high, dead_centres, time_ratio)


def mechanical_advantage(
    mechanism: Mechanism, name: str, inputs: ArrayLike | None = None
) -> Numbers:
    """Torque or force at a link or slider, for each unit at the input: 1/g, by virtual work."""
    g = mechanism.solve(inputs)[name].g / _unit_of_g(mechanism, name)
    with np.errstate(divide="ignore"):
        return (np.where(abs(g) < 1e-12, np.inf, np.divide(1, g)) / _unit_of_g(mechanism, name))[()]


def determinants(mechanism: Mechanism, inputs: ArrayLike | None = None) -> list[Numbers]:
    """det J of each block of loops, in solving order. Their product is that of the whole."""
    batch, found = batch_of(mechanism.solve(inputs)), []
    for block in batch.plan.blocks:
        with np.errstate(invalid="ignore"):
            det = determinant(batch.poses.jacobian(block.loops, block.unknowns))
        for rows in batch.limits.values():  # a root there is only good to half of the digits
            det[rows & (abs(det) < 1e-5 * batch.plan.usual_determinant(block))] = 0
        found.append(batch.shaped(np.where(batch.reachable, det, np.nan)))
    return found


def limits(mechanism: Mechanism) -> tuple[float, ...]:
    """The inputs at which the driver must turn back."""
    return branch_of(mechanism).limits


def singular_positions(mechanism: Mechanism) -> tuple[float, ...]:
    """The change points: inputs inside the travel at which det J is zero."""
    return _in_cycle(mechanism, branch_of(mechanism).change_points)


def zeros_of_g(mechanism: Mechanism, name: str) -> tuple[float, ...]:
    """The inputs at which a link or slider stands still for an instant."""
    branch, unit = branch_of(mechanism), _unit_of_g(mechanism, name)
    zeros = _zeros(branch, lambda motion: motion[name].g / unit)
    sizes = abs(_samples(branch)[name].g / unit)
    dips = (sizes[1:-1] <= np.minimum(sizes[:-2], sizes[2:])) & (sizes[1:-1] < 1e-2)
    if (dips & (abs(_samples(branch).input[1:-1, None] - zeros) > 0.05).all(axis=1)).any():
        # g may touch zero without changing sign, as it does in a dwell.
        unit_of_h = unit / branch.plan.scale(branch.plan.driver)
        flats = _zeros(branch, lambda motion: motion[name].h / unit_of_h)
        zeros = np.append(zeros, flats[abs(_at(branch, flats)[name].g) < NOISE * unit])
    return _in_cycle(mechanism, zeros)


def output(mechanism: Mechanism) -> str:
    """The last link or slider to be solved among those that the frame carries."""
    plan, geometry = model_of(mechanism).plan, model_of(mechanism).geometry
    on_frame = (
        [j for j in geometry.joints.values() if geometry.frame in j.links] if geometry else []
    )
    carried = {joint.name if joint.slides else joint.links[1] for joint in on_frame}
    if geometry and plan.sweep:  # the links by the frame are driven, so it is one with a free tip
        carried = {links[0] for links in geometry.holders.values() if len(links) == 1}
        carried -= {link for line in geometry.lines.values() for link in (line.guide, line.block)}
    solved = [name for name in plan.in_order if name in plan.names and name not in plan.inputs]
    last = (solved or list(plan.drivers))[-1]
    return [last, *(name for name in solved if name in carried)][-1]


def _unit_of_g(mechanism: Mechanism, name: str) -> float:
    plan = model_of(mechanism).plan
    if name in plan.routes:
        raise MechanismError(f"{name} is a point. Name a link or a slider.")
    return plan.scale(name) / plan.scale(plan.driver)


def _at(branch: Branch, inputs: Real) -> Motion:
    return Motion(branch, inputs, 1.0, 0.0)


@lru_cache(maxsize=2)
def _samples(branch: Branch) -> Motion:
    return _at(branch, branch.samples)


def _zeros(branch: Branch, quantity: Callable[[Motion], Numbers]) -> Real:
    samples = _samples(branch)
    with np.errstate(all="ignore"):
        return crossings(lambda q: quantity(_at(branch, q)), samples.input, quantity(samples))


def _in_cycle(mechanism: Mechanism, inputs: Real) -> tuple[float, ...]:
    """Once each and in order, within the stretch that `cycle` covers."""
    branch, start = branch_of(mechanism), model_of(mechanism).position
    near = 1e-6 * branch.plan.scale(branch.plan.driver)
    if branch.period:
        inputs = (inputs - start + near) % branch.period + start - near
    inputs = np.sort(inputs)
    return tuple(inputs[np.diff(inputs, prepend=-np.inf) > near].tolist())
