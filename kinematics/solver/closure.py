"""Picks the closure that a file means, and keeps hold of it when the dimensions change."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from kinematics.errors import MechanismError
from kinematics.model.hints import Hints
from kinematics.model.plan import Plan, locked
from kinematics.model.plane import TURN, Real, wrapped
from kinematics.model.poses import Poses
from kinematics.solver import blocks
from kinematics.solver.assembly import Assemblies, assemble, finish, inputs_that_assemble
from kinematics.solver.branch import SLACK, Branch
from kinematics.solver.margins import has_margins, is_clear
from kinematics.solver.system import System

Pose: TypeAlias = dict[str, float]
# Sidesteps from a singular pose, in radians or sizes, at which its branches have come apart.
SIDESTEPS = (1e-3, 3e-2)


def pose_in(poses: Poses, row: int, plan: Plan, position: float) -> Pose:
    pose = {name: float(poses.value(name)[row]) for name in plan.variables}
    return pose | {plan.driver: position}


def nearest(hints: Hints, position: float) -> Pose | None:
    """The assembly at this input that fits the hints best."""
    poses = finish(assemble(hints.plan, position, hints.guess, hints.misfit)).poses
    if not len(poses):
        return None
    best = int(hints.misfit(poses).argmin())
    return hints.in_its_turns(pose_in(poses, best, hints.plan, position))


def choose(hints: Hints, position: float, unit: str, reach: float | None = None) -> Branch:
    """The branch through the pose that the hints show, in turns that hold `position`.

    A `reach` spares a geared branch from being followed further than that, until it is asked to.
    """
    plan = hints.plan
    stands = _beside(plan, hints.guess.get(plan.driver, position), position)
    pose = next(
        filter(None, (_regular(hints, q) for q in _tries(hints, stands, position))),
        None,
    )
    if pose is None:
        raise _refusal(
            plan, finish(assemble(plan, position, hints.guess, hints.misfit)), position, unit
        )
    branch = through(plan, pose, position, reach)
    if branch.period:
        return branch
    (moved,), (reachable,) = branch.admit(np.array([position]))
    if reachable and abs(moved - position) > 1 and plan.wraps:
        turns = round((position - moved) / TURN)
        return through(
            plan, pose | {plan.driver: pose[plan.driver] + turns * TURN}, position, reach
        )
    return branch


def through(plan: Plan, pose: Pose, position: float, reach: float | None = None) -> Branch:
    """The branch through a regular pose."""
    if not plan.is_geared:
        return Branch(plan, pose)
    from kinematics.solver.geared import GearedBranch

    return GearedBranch(plan, pose, position, reach)


def straight_to(plan: Plan, pose: Pose, goal: Mapping[str, float], unit: str) -> Pose:
    """The pose that is reached when all of several inputs move in a straight line to `goal`."""
    pose = plan.completed(pose)
    moves = {name: goal[name] - pose[name] for name in plan.inputs}
    lead = max(moves, key=lambda name: abs(moves[name]) / plan.scale(name))
    if not moves[lead]:
        return pose
    line = plan.swept(pose, {lead: 1.0} | {name: moves[name] / moves[lead] for name in moves})
    reach = abs(moves[lead]) + 0.1 * plan.scale(lead)
    branch = choose(Hints(line, {}, pose), pose[lead], unit, reach)
    end = float(np.clip(goal[lead], *branch.travel))
    if abs(end - goal[lead]) > SLACK[0] * plan.scale(lead):
        raise MechanismError(
            "These inputs are out of reach: on the straight way from the file's inputs, the "
            f"mechanism comes to a limit after {(end - pose[lead]) / moves[lead]:.1%} of it.",
            key=("input", "position"),
        )
    return line.completed(branch.pose(end))


def _beside(plan: Plan, value: float, position: float) -> float:
    """The input `value`, in the turn nearest to `position`."""
    return value - TURN * round((value - position) / TURN) if plan.wraps else value


def _tries(hints: Hints, stands: float, position: float) -> Iterator[float]:
    yield from dict.fromkeys((stands, position))
    found = inputs_that_assemble(System(hints.plan), {hints.plan.driver: stands, **hints.guess})
    found = [_beside(hints.plan, q, stands) for q in found]
    yield from sorted(found, key=lambda q: abs(q - stands))[:3]


@np.errstate(all="ignore")
def is_regular(plan: Plan, pose: Pose) -> bool:
    """Whether just one branch leaves this pose, and does so both ways."""
    if has_margins(plan):
        return is_clear(plan, pose)
    system = System(plan)
    return system.is_regular(system.coordinates(pose))


def _regular(hints: Hints, position: float) -> Pose | None:
    """The best pose here. If that is singular, the best one a little to either side."""
    plan = hints.plan
    pose = nearest(hints, position)
    if pose is not None and is_regular(plan, pose):
        return pose
    if pose is None and not any(block.has_closed_form for block in plan.blocks):
        return None  # only a closed form can miss a pose for being singular
    for sidestep in SIDESTEPS:
        options = []
        for q in position + np.array([sidestep, -sidestep]) * plan.scale(plan.driver):
            poses = finish(assemble(plan, float(q), hints.guess, hints.misfit)).poses
            if not len(poses):
                continue
            misfits, bends = hints.misfit(poses), bends_of(plan, poses)
            for row in np.argsort(misfits, kind="stable")[:8]:
                option = hints.in_its_turns(pose_in(poses, row, plan, float(q)))
                if is_regular(plan, option):
                    options.append((misfits[row], bends[row], option))
        if options:
            # Where the hints cannot tell, the branch that bends least: a parallelogram stays one.
            enough = min(misfit for misfit, _, _ in options) + 20 * sidestep**2
            return min((o for o in options if o[0] <= enough), key=lambda o: o[1])[2]
    return None


@np.errstate(all="ignore")
def bends_of(plan: Plan, poses: Poses) -> Real:
    """How far from uniform the motion is in each pose."""
    poses = poses.select(slice(None))
    poses.rates[plan.driver] = {1: plan.scale(plan.driver), 2: 0.0}
    for block in plan.blocks:
        blocks.differentiate(block, poses)
    bends = sum(abs(poses.rates[name][2]) / plan.scale(name) for name in plan.variables)
    return np.asarray(np.round(bends + np.zeros(len(poses)), 5))


def _refusal(plan: Plan, found: Assemblies, position: float, unit: str) -> MechanismError:
    block = found.failed
    if block is None:
        return locked(plan, plan.loops)
    if block.is_redundant:
        return locked(plan, block.loops)
    why = "cannot close their loop" if block.has_closed_form else "cannot close their loops"
    arms = [t for t in block.loops[0].sum if t.angle in block.unknowns and t.slide is None]
    index = plan.blocks.index(block)
    is_dyad = block.has_closed_form and len(arms) == 2 and not block.riders
    if is_dyad and not plan.slides & block.loops[0].variables:
        earlier = finish(assemble(replace(plan, blocks=plan.blocks[:index]), position)).poses
        gap = np.ravel(abs(earlier.total(t for t in block.loops[0].sum if t not in arms)))[0]
        one, other = (abs(term.coefficient) for term in arms)
        why = (
            f"span from {abs(one - other):.4g} to {one + other:.4g} {unit}, but the gap that they "
            f"must close is {gap:.4g} {unit} at this input, and no other input helps"
        )
    return MechanismError(
        f"The mechanism cannot be assembled: {plan.parts(block.unknowns)} {why}.",
        key=("dimensions",),
    )


def regular_poses(branch: Branch, position: float) -> Iterator[Pose]:
    """Poses that are not singular: at `position`, beside it, then further and further."""
    plan, system = branch.plan, branch.system
    (start,), (reachable,) = branch.admit(np.array([position]))
    start = start if reachable else np.clip(position, *branch.extent)
    steps = np.array([0, *(sign * step for step in SIDESTEPS for sign in (1, -1))])
    span = branch.extent[1] - branch.extent[0]
    centre = start if branch.period else sum(branch.extent) / 2
    further = centre + np.linspace(-0.49, 0.49, 24) * span
    for q in (
        *(start + steps * plan.scale(plan.driver)),
        *sorted(further, key=lambda q: abs(q - start)),
    ):
        if branch.travel[0] <= q <= branch.travel[1]:
            pose = branch.pose(float(q))
            if system.is_regular(system.coordinates(pose)):
                yield pose


@np.errstate(all="ignore")
def carry(plan_at: Callable[[float], Plan], pose: Pose) -> Pose | None:
    """The pose at the same input after the plan has changed from `plan_at(0)` to `plan_at(1)`.

    A block with a closed form keeps its sign. A coupled one is followed in small steps.
    """
    plan = plan_at(0)
    system = System(plan)
    signs = np.sign(system.determinants(system.linearise(system.coordinates(pose))[1]))
    is_coupled = not all(block.has_closed_form for block in plan.blocks)
    share, step = 0.0, 1.0
    while share < 1 and step > 2e-3:
        target = min(share + step, 1.0)
        moved = _settle(plan_at(target), pose, signs)
        if moved is not None and (not is_coupled or distance(plan, moved, pose) < 0.1):
            share, step, pose = target, 1.5 * step, moved
        else:
            step = step / 3 if is_coupled else 0
    return pose if share == 1 else None


def _settle(plan: Plan, pose: Pose, signs: Real) -> Pose | None:
    if set(plan.variables) != pose.keys() or len(plan.blocks) != len(signs):
        return None
    poses = plan.poses()
    for name, value in pose.items():
        poses.set_value(name, np.array([value]))
    for block, sign in zip(plan.blocks, signs, strict=True):
        if block.has_closed_form:
            blocks.close(block, poses, sign)
        else:
            blocks.newton(plan, block, poses, iterations=6)
        det = blocks.determinant(poses.jacobian(block.loops, block.unknowns))[0]
        least = 1e-7 * plan.usual_determinant(block) if block.has_closed_form else 0
        if not (blocks.closes(plan, block, poses)[0] and det * sign > least):
            return None
    return plan.in_turns_of(pose, pose_in(poses, 0, plan, pose[plan.driver]))


def distance(plan: Plan, one: Pose, other: Pose) -> float:
    """The largest difference between two poses, in radians or sizes."""
    one, other = plan.completed(one), plan.completed(other)
    gaps = {name: one[name] - other[name] for name in (*plan.variables, *plan.tied)}
    return float(
        max(
            abs(gap / plan.size if name in plan.slides else wrapped(gap))
            for name, gap in gaps.items()
        )
    )
