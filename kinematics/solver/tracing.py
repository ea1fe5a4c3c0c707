"""Follows the curve of poses through a given one, by pseudo-arclength continuation.

A step never passes a zero of any block's det J blindly. It closes in on the zero, and crosses it
only from very near. By then a closure that merely passes near another has turned away, a limit has
turned the input back, and a true change point is crossed straight on: along the smooth branch.
"""

import math
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from kinematics.errors import MechanismError
from kinematics.model.plane import TURN, Numbers, Real, wrapped
from kinematics.solver.blocks import CLOSED
from kinematics.solver.system import System

LONGEST_STEP = 0.3
SHORTEST_STEP = 1e-10
# Closures that pass nearer than this count as meeting. It goes with the square root of an error in
# the dimensions, so dimensions count as a change point's if they match to about ten digits.
CROSSING = 1e-5
DRIFT = 0.02  # how far a step may land from where it was aimed, as a share of its length
FAR = 16.0  # a slide of sinh(16), some four million sizes, has run off to infinity
MOST_STEPS = 50_000
MOST_TURNS = 200

Ending: TypeAlias = Literal["repeats", "limit", "infinity", "stuck"]


class Node(NamedTuple):
    x: Real
    tangent: Real
    bend: Real  # the tangent's derivative along the curve
    dets: Real
    slopes: Real  # of `dets` along the curve


def trace(system: System, start: Real, direction: int) -> tuple[list[Node], Ending]:
    """Nodes from `start` on, for as long as the input keeps moving in `direction`."""
    heading = np.eye(len(start))[0] * direction
    first = _correct(system, start, heading, CROSSING)
    if first is None:
        return [], "stuck"
    nodes, peaks, trusted = [first], abs(first.dets), LONGEST_STEP / 2
    while trusted > SHORTEST_STEP and len(nodes) < MOST_STEPS:
        node = nodes[-1]
        allowed, may_cross = _allowance(node, peaks)
        step = min(trusted, allowed)
        aim = node.x + step * node.tangent + step**2 / 2 * node.bend
        new = _correct(system, aim, node.tangent, step)
        drift = math.inf if new is None else _drift(node, new, aim, step, may_cross)
        if new is None or drift > DRIFT:
            trusted = step / 2
            continue
        proposed = step * min(4, 0.8 * math.sqrt(DRIFT / (drift + 1e-12)))
        trusted = min(LONGEST_STEP, max(proposed, trusted if step < trusted else 0))
        if new.tangent[0] * direction <= 0:
            return [*nodes, _turning_point(system, node, new)], "limit"
        if system.plan.turns and (repeat := _repeat(system, first, node, new)):
            return [*nodes, repeat], "repeats"
        nodes.append(new)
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


def _allowance(node: Node, peaks: Real) -> tuple[float, bool]:
    """The longest step that the nearest zero of a determinant allows, and whether it may cross."""
    ahead = [
        (-det / slope, abs(det) / peak)
        for det, slope, peak in zip(node.dets.tolist(), node.slopes.tolist(), peaks, strict=True)
        if det * slope < 0
    ]
    distance, height = min(ahead, default=(math.inf, 1.0))
    # A determinant that only touches zero sinks into rounding error from much further away.
    if distance < 2 * CROSSING or (height < 1e-6 and distance < 1e-2):
        return max(4 * distance, 2 * CROSSING), True
    return min(distance * (0.7 if distance > 0.05 else 0.9), distance - CROSSING), False


def _correct(system: System, aim: Real, heading: Real, step: float) -> Node | None:
    """The node on the curve beside `aim`, square to `heading`."""
    x, last = aim, math.inf
    for _ in range(8):
        residuals, jacobian = system.linearise(x)
        bordered = np.concatenate([jacobian, heading[None]])
        try:
            inverse = np.linalg.pinv(bordered) if system.is_redundant else np.linalg.inv(bordered)
        except np.linalg.LinAlgError:
            return None
        correction = inverse[:, :-1] @ residuals
        size = math.sqrt(correction @ correction)
        if size < 1e-5 * step + 1e-12:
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
    nudge = 1e-7
    ahead = system.linearise(x + nudge * tangent)[1]
    bend = inverse[:, :-1] @ ((jacobian - ahead) @ tangent / nudge)
    dets = system.determinants(jacobian)
    slopes = (system.determinants(ahead) - dets) / nudge
    return Node(x - correction, tangent, bend - (bend @ tangent) * tangent, dets, slopes)


def _drift(node: Node, new: Node, aim: Real, step: float, may_cross: bool) -> float:
    """How badly a step was foreseen."""
    if not may_cross:
        surprise = abs(new.dets - node.dets - step * node.slopes)
        if ((new.dets * node.dets <= 0) | (surprise > 0.4 * abs(node.dets + new.dets) / 2)).any():
            return math.inf
    swerve = abs(new.tangent - node.tangent - step * node.bend).max()
    return float(max(abs(new.x - aim).max() / step, swerve / 4))


def _turning_point(system: System, before: Node, after: Node) -> Node:
    """Where the input turns back. The cubic has it to rounding error, unless the turn is sharp."""
    share = before.tangent[0] / (before.tangent[0] - after.tangent[0])
    tangent = before.tangent + share * (after.tangent - before.tangent)
    x = between(before, after, share)
    if abs(after.tangent - before.tangent).max() > 1e-3:
        for _ in range(2):
            node = _correct(system, x, tangent, CROSSING)
            if node is not None and abs(node.tangent[0]) < CROSSING * abs(node.bend[0]):
                step = -node.tangent[0] / node.bend[0]
                x, tangent = node.x + step * node.tangent + step**2 / 2 * node.bend, node.tangent
    return before._replace(x=x, tangent=tangent)


def _repeat(system: System, first: Node, node: Node, new: Node) -> Node | None:
    """The first node again, whole turns on, if the step from `node` to `new` passes it."""
    turns = math.floor((new.x[0] - first.x[0]) / TURN)
    target = first.x[0] + turns * TURN
    if turns < 1 or node.x[0] >= target:
        return None
    if turns > MOST_TURNS:
        raise MechanismError(f"The motion does not repeat within {MOST_TURNS} turns.")
    offset = first.x - node.x
    again = node.x + np.where(system.is_slide, offset, wrapped(offset))
    chord = new.x - node.x
    share = (again - node.x) @ chord / (chord @ chord)
    if abs(again[0] - target) > 1 or not -0.01 <= share <= 1.01:
        return None
    # Another closure would lie well off this step, or have a determinant of the other sign.
    off_course = abs(between(node, new, share) - again).max() > DRIFT * abs(chord).max()
    dets = node.dets + share * (new.dets - node.dets)
    return None if off_course or (dets * first.dets < 0).any() else first._replace(x=again)
