"""Follows the curve of poses through a given one, by pseudo-arclength continuation.

A step never passes a zero of any block's det J blindly. It closes in on the zero, and then tries
to leap it. That lands where it was aimed at a limit, and at a change point, which is so crossed
straight on. It misses where another closure only passes near, and the branch then turns away.
"""

import math
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from kinematics.errors import MechanismError
from kinematics.model.plan import locked
from kinematics.model.plane import TURN, Numbers, Real, wrapped
from kinematics.solver.blocks import CLOSED
from kinematics.solver.course import CROSSING, FAR, MOST_TURNS, TOUCHING, Course, Ending, in_view
from kinematics.solver.leaps import LEAP, Leaps
from kinematics.solver.system import System

LONGEST_STEP = 0.3
SHORTEST_STEP = 1e-10
DRIFT = 0.02  # how far a step may land from where it was aimed, as a share of its length
MOST_STEPS = 50_000
_SHARES = np.linspace(0, 1, 8, endpoint=False)[:, None]  # of a step, for the table


class Node(NamedTuple):
    x: Real
    tangent: Real
    bend: Real  # the tangent's derivative along the curve
    dets: Real
    slopes: Real  # of `dets` along the curve
    doubt: float  # how far rounding may have turned the tangent
    # Where the input stands so still that det J is lost in rounding: the determinant of all the
    # equations and the tangent, and its slope. It vanishes where another branch comes near.
    fork: tuple[float, float] | None


def follow(system: System, pose: Mapping[str, float], reach: float = math.inf) -> Course:
    """The course of the branch through a regular pose, for at most `reach` of the input."""
    nodes, endings = _both_ways(system, system.coordinates(pose), reach)
    rows = [between(one, other, _SHARES) for one, other in pairwise(nodes)]
    table = system.values(np.concatenate([*rows, nodes[-1].x[None]])).T.copy()
    table[0] = np.maximum.accumulate(table[0])
    dets = np.array([node.dets for node in nodes]).T
    peaks = abs(dets[:, in_view(system.plan, table[:, :: len(_SHARES)])]).max(axis=1)
    flips = [
        np.array([_zero(system, nodes[at], nodes[at + 1], block) for at in _changes(row)])
        for block, row in enumerate(dets)
    ]
    touches = [q for block, peak in enumerate(peaks) for q in _touches(system, nodes, block, peak)]
    return Course(
        table,
        dets.repeat(len(_SHARES), axis=1)[:, : table.shape[1]],
        endings,
        [math.copysign(1, det) for det in dets[:, 0]],
        flips,
        np.concatenate([*flips, touches]),
    )


def _both_ways(
    system: System, start: Real, reach: float
) -> tuple[list[Node], tuple[Ending, Ending]]:
    leaps = Leaps()
    ahead, ending = trace(system, start, +1, reach, leaps)
    if ending == "repeats":
        return ahead, (ending, ending)
    behind, beginning = trace(system, start, -1, reach, leaps)
    nodes = [
        node._replace(tangent=-node.tangent, slopes=-node.slopes) for node in behind[:0:-1]
    ] + ahead
    binds = system.is_redundant and "stuck" in (beginning, ending)
    if binds or len(nodes) < 2:
        redundant = [block for block in system.plan.blocks if block.is_redundant]
        raise locked(system.plan, redundant[0].loops if redundant else system.plan.loops)
    return nodes, (beginning, ending)


def _changes(values: Real) -> Numbers:
    return np.flatnonzero(values[:-1] * values[1:] < 0)


def _zero(system: System, one: Node, other: Node, block: int) -> float:
    """The input between two nodes at which a determinant is zero, by a cubic in its size."""
    near, far, length = abs(one.dets[block]), abs(other.dets[block]), math.dist(one.x, other.x)
    share, rise = near / (near + far), (near + far) / length
    bows = [rise / abs(node.slopes[block]) - 1 for node in (one, other)]
    if max(map(abs, bows)) < 0.5:  # else the zero is not a simple one
        share += share * (1 - share) * ((1 - share) * bows[0] - share * bows[1])
    return float(system.values(between(one, other, share))[0])


def _touches(system: System, nodes: list[Node], block: int, peak: float) -> Iterator[float]:
    """Where a determinant comes to zero and keeps its sign, as it does in a redundant block."""
    for at in _changes(np.array([node.slopes[block] for node in nodes])):
        one, other = nodes[at : at + 2]
        falls, rises = (node.dets[block] / node.slopes[block] for node in (one, other))
        if not falls < 0 < rises or _is_whipping(one.tangent):
            continue
        if system.plan.blocks[block].is_redundant:  # its |det| has a corner there
            length = math.dist(one.x, other.x)
            if length < 5 * LEAP and rises - falls < 1.01 * length:
                yield _zero(system, one, other, block)
        elif abs(one.dets[block]) < 1e-6 * peak:  # a parabola
            yield float(system.values(one.x - 2 * falls * one.tangent)[0])


def _is_whipping(tangent: Real) -> bool:
    """Whether links swing while the input all but stands, as when two pins pass close by."""
    return bool(abs(tangent[0]) < 1e-4)


def trace(
    system: System, start: Real, direction: int, reach: float, leaps: Leaps
) -> tuple[list[Node], Ending]:
    """Nodes from `start` on, for as long as the input keeps moving in `direction`."""
    heading = np.eye(len(start))[0] * direction
    first = _correct(system, start, heading, CROSSING)
    if first is None:
        return [], "stuck"
    nodes, peaks, trusted = [first], abs(first.dets), LONGEST_STEP / 2
    while trusted > SHORTEST_STEP and len(nodes) < MOST_STEPS:
        node = nodes[-1]
        if system.plan.is_geared:  # a fast gear must not come round within a step
            trusted = min(trusted, LONGEST_STEP / max(1, system.fastest_spin(node.x, node.tangent)))
        step, may_miss = _next_step(node, peaks, trusted, leaps)
        aim = node.x + step * node.tangent + step**2 / 2 * node.bend
        new = _correct(system, aim, node.tangent, step)
        drift = math.inf if new is None else _drift(node, new, aim, step, may_miss, peaks)
        if may_miss is not None:
            leaps.note(node.x, step, drift <= DRIFT)
        if new is None or drift > DRIFT:
            trusted = step / 2
            continue
        proposed = step * min(4, 0.8 * math.sqrt(DRIFT / (drift + 1e-12)))
        trusted = min(LONGEST_STEP, max(proposed, trusted if step < trusted else 0))
        if new.tangent[0] * direction <= (-new.doubt if new.fork else 0):
            return [*nodes, _turning_point(system, node, new)], "limit"
        if system.plan.turns and (repeat := _repeat(system, first, node, new)):
            return [*nodes, repeat], "repeats"
        nodes.append(new)
        if reach < math.inf and abs(system.values(new.x)[0] - system.values(start)[0]) > reach:
            return nodes, "endless"
        peaks = np.maximum(peaks, abs(new.dets))
        if _farthest(system, new) > FAR:
            break
    if len(nodes) == MOST_STEPS:
        raise MechanismError(f"The motion could not be followed in {MOST_STEPS:,} steps.")
    return nodes, "infinity" if _farthest(system, nodes[-1]) > FAR / 2 else "stuck"


def between(one: Node, other: Node, share: Numbers) -> Real:
    """The cubic through two nodes, at a share of the way."""
    chord = other.x - one.x
    length = math.sqrt(chord @ chord)
    bow = (1 - share) * (length * one.tangent - chord) - share * (length * other.tangent - chord)
    return np.asarray(one.x + share * chord + share * (1 - share) * bow)


def _farthest(system: System, node: Node) -> float:
    return float(abs(node.x * system.is_slide).max()) if system.has_slides else 0.0


def _guides(node: Node, peaks: Real, like: Node) -> list[tuple[float, float, float]]:
    """The determinants that steer a step from `like`, each with its slope and its peak."""
    guides = list(zip(node.dets.tolist(), node.slopes.tolist(), peaks.tolist(), strict=True))
    if not like.fork:
        return guides
    clear = [one for one, det in zip(guides, like.dets, strict=True) if abs(det) > 1e-4 * one[2]]
    return [*clear, (*node.fork, 1.0)] if node.fork else clear


def _next_step(node: Node, peaks: Real, trusted: float, leaps: Leaps) -> tuple[float, float | None]:
    """Its length. If it may pass a zero of a determinant, also by how much it may miss its aim."""
    ahead = [
        (-det / slope, abs(det) / peak)
        for det, slope, peak in _guides(node, peaks, node)
        if det * slope < 0
    ]
    distance, height = min(ahead, default=(math.inf, 1.0))
    # A determinant that only touches zero sinks into rounding error from much further away.
    if height < 1e-6 and distance < 1e-2 and not _is_whipping(node.tangent):
        return min(trusted, max(4 * distance, 2 * CROSSING)), math.inf
    if distance > 2 * LEAP:
        return min(trusted, distance * (0.7 if distance > 0.05 else 0.9), distance - LEAP), None
    if (leap := max(2 * distance, 1e-8)) <= trusted:
        return leap, leaps.may_miss(node.x, leap)
    return min(trusted, 0.7 * distance), None


def _correct(system: System, aim: Real, heading: Real, step: float) -> Node | None:
    """The node on the curve beside `aim`, square to `heading`."""
    x, last = aim, math.inf
    enough = 1e-5 * step if step > 20 * LEAP else min(1e-5 * step, TOUCHING)  # beside a zero
    for _ in range(8):
        residuals, jacobian = system.linearise(x)
        bordered = np.concatenate([jacobian, heading[None]])
        try:
            inverse = np.linalg.pinv(bordered) if system.is_redundant else np.linalg.inv(bordered)
        except np.linalg.LinAlgError:
            return None
        correction = inverse[:, :-1] @ residuals
        size = math.sqrt(correction @ correction)
        # The input's part of the tangent, whose sign tells a limit, errs by about this size.
        if size < min(enough, 1e-2 * abs(inverse[0, -1]) * step):
            break
        if size < 1e-9 and size < _noise(x, inverse):
            break
        if not size < min(last / 2, 1):
            return None
        x, last = x - correction, size
    else:
        return None
    if system.is_redundant and abs(residuals - jacobian @ correction).max() > 10 * CLOSED:
        return None
    tangent = inverse[:, -1] / math.sqrt(inverse[:, -1] @ inverse[:, -1])
    # These differences only steer the next step. No result is taken from them.
    dets, fork, doubt = system.determinants(jacobian), None, 0.0
    if _is_whipping(tangent):  # det J is then smaller than the error of a one-sided difference
        span = 2e-5
        behind, ahead = (system.linearise(x + side * span * tangent)[1] for side in (-0.5, 0.5))
        slopes = (system.determinants(ahead) - system.determinants(behind)) / span
        if abs(tangent[0]) < 1e-6 and not system.is_redundant:
            before, after = (np.linalg.det([*each, tangent]) for each in (behind, ahead))
            fork = (before + after) / 2, (after - before) / span
            doubt = 4 * max(size, _noise(x, inverse)) * abs(inverse).max()
    else:
        span = 1e-7
        behind, ahead = jacobian, system.linearise(x + span * tangent)[1]
        slopes = (system.determinants(ahead) - dets) / span
    bend = inverse[:, :-1] @ ((behind - ahead) @ tangent / span)
    return Node(
        x - correction, tangent, bend - (bend @ tangent) * tangent, dets, slopes, doubt, fork
    )


def _noise(x: Real, inverse: Real) -> float:
    """The correction that rounding alone may ask for."""
    return float(1e-15 * (1 + abs(x).max()) * abs(inverse).max())


def _drift(
    node: Node, new: Node, aim: Real, step: float, may_miss: float | None, peaks: Real
) -> float:
    """How badly a step was foreseen."""
    miss = abs(new.x - aim).max()
    if may_miss is None:
        before, after = _guides(node, peaks, node), _guides(new, peaks, node)
        for (old, slope, _), (det, _, _) in zip(before, after, strict=False):
            if old * det <= 0 or abs(det - old - step * slope) > 0.2 * abs(old + det):
                return math.inf
    elif miss > may_miss:
        return math.inf
    swerve = abs(new.tangent - node.tangent - step * node.bend).max()
    return float(max(miss / step, swerve / 4))


def _turning_point(system: System, before: Node, after: Node) -> Node:
    """Where the input turns back. The cubic has it to rounding error, unless the turn is sharp."""
    share = max(before.tangent[0] / (before.tangent[0] - after.tangent[0]), 0)
    tangent = before.tangent + share * (after.tangent - before.tangent)
    x = between(before, after, share)
    if abs(after.tangent - before.tangent).max() > 1e-3:
        for _ in range(2):
            node = _correct(system, x, tangent, CROSSING)
            if node is not None and abs(node.tangent[0]) < LEAP * abs(node.bend[0]):
                step = -node.tangent[0] / node.bend[0]
                x, tangent = node.x + step * node.tangent + step**2 / 2 * node.bend, node.tangent
    return before._replace(x=x, tangent=tangent)


def _repeat(system: System, first: Node, node: Node, new: Node) -> Node | None:
    """The first node again, whole turns on, if the step from `node` to `new` passes it."""
    turns = math.floor((new.x[0] - first.x[0]) / TURN)
    target = first.x[0] + turns * TURN
    if turns < 1 or node.x[0] >= target:
        return None
    if turns > MOST_TURNS and not system.plan.is_geared:
        raise MechanismError(f"The motion does not repeat within {MOST_TURNS} turns.")
    offset = first.x - node.x
    again = node.x + np.where(system.is_slide, offset, wrapped(offset))
    chord = new.x - node.x
    share = (again - node.x) @ chord / (chord @ chord)
    if abs(again[0] - target) > 1 or not -0.01 <= share <= 1.01:
        return None
    if system.plan.is_geared and not system.repeats(first.x, again):
        return None
    # Another closure would lie well off this step, or have a determinant of the other sign.
    off_course = abs(between(node, new, share) - again).max() > DRIFT * abs(chord).max()
    dets = node.dets + share * (new.dets - node.dets)
    return None if off_course or (dets * first.dets < 0).any() else first._replace(x=again)
