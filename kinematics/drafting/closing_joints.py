"""Moves a draft's links, as rigid bodies, until they meet at every joint.

The solver needs an input for each freedom. A draft may have any number, so here each link has
three coordinates, and Newton's method takes the smallest step that closes the gaps.
"""

import cmath
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from kinematics.drafting.draft import Draft
from kinematics.errors import MechanismError
from kinematics.model.geometry import Geometry
from kinematics.model.inputs import Drive
from kinematics.model.joints import Line
from kinematics.model.model import Model
from kinematics.model.plan import Plan
from kinematics.model.plane import Real, wrapped
from kinematics.model.relations import Relation
from kinematics.solver.closure import Pose, carry

ITERATIONS = 40
LONGEST_TURN = 0.3  # radians in one step: a longer one could leap to another closure
# Shifting a link costs this much less than turning it, so a loose chain keeps its directions.
EASE_OF_SHIFTING = 300.0
TOLERANCE = 1e-10  # of the drawing's size

Held: TypeAlias = Mapping[Drive, float]


def settle(draft: Draft, held: Held | None = None, slipping: str = "") -> bool:
    """Close every joint, with the inputs where they are or with others `held` at these values.

    One gear pair or wheel may be `slipping`. A draft that cannot close is left as it was.
    """
    geometry, size, moving = draft.geometry(), draft.size, list(draft.links)[1:]
    held = draft.held() if held is None else held
    ties, ease = _ties(geometry, held, slipping), _ease(draft, held, EASE_OF_SHIFTING)
    columns = _columns(draft)
    # A gear on its axle has no other closure, and may have many turns to go.
    swinging = [draft.frame]
    swinging += [k for k in moving if not draft.is_geared(k) or len(draft.joints_of(k)) > 1]
    placed = {drive.driver: held[drive] for drive in held if not drive.relative_to}
    trial = replace(draft, origins=dict(draft.origins), pose=draft.pose | placed)
    for iteration in range(ITERATIONS):
        gaps, jacobian = _linearise(trial, geometry, ties)
        if abs(gaps).max(initial=0) < TOLERANCE * size * (1e-3 if iteration else 1):
            draft.origins, draft.pose = trial.origins, trial.pose
            for link, shape in reversed(geometry.shapes.items()):
                draft.points |= {point: draft.world(link, local) for point, local in shape.items()}
            return True
        step = np.linalg.lstsq(jacobian * ease, -gaps, rcond=1e-11)[0] * ease
        step /= max(1, *(abs(step[columns[link]]) / LONGEST_TURN for link in swinging))
        for index, link in enumerate(moving):
            trial.origins[link] += complex(*step[2 * index : 2 * index + 2])
        for name, column in columns.items():
            trial.pose[name] += float(step[column])
    return False


def close(draft: Draft) -> None:
    """After a new joint, to which the inputs give way if they must."""
    draft.is_closed = settle(draft) or settle(draft, {})


def freedoms(draft: Draft, held: Held) -> tuple[int, list[str]]:
    """In how many ways the drawn pose can move, and the angles and slides that then change."""
    geometry, ease = draft.geometry(), _ease(draft, held, 1)
    jacobian = _linearise(draft, geometry, _ties(geometry, held))[1] * ease / draft.size
    _, strengths, motions = np.linalg.svd(np.vstack([jacobian, np.diag(ease == 0)]))
    free = motions[np.count_nonzero(strengths > 1e-9) :]
    return len(free), [name for name, at in _columns(draft).items() if any(abs(free[:, at]) > 1e-7)]


def relations(geometry: Geometry) -> dict[str, Relation]:
    """The sum that each gear pair and wheel keeps at zero. Each has its phase taken away."""
    found = {name: mesh.relation for name, mesh in geometry.gears.items()}
    return found | {name: roll.relation(name) for name, roll in geometry.wheels.items()}


def reassemble(draft: Draft) -> None:
    """After a length has changed: the same inputs, and the same closure."""
    held = draft.held()
    draft.is_closed = _keep_signs(draft) and settle(draft, held)


def _ties(geometry: Geometry, held: Held, slipping: str = "") -> list[Relation]:
    motors = [
        Relation({drive.driver: 1.0, drive.relative_to: -1.0}, -value)
        for drive, value in held.items()
        if drive.relative_to
    ]
    return [*(tie for name, tie in relations(geometry).items() if name != slipping), *motors]


def _columns(draft: Draft) -> dict[str, int]:
    """Of the angles and slides, which come after the moving links' origins."""
    return {name: index for index, name in enumerate(draft.pose, 2 * len(draft.links) - 2)}


def _ease(draft: Draft, held: Held, of_shifting: float) -> Real:
    shifting, slides = of_shifting * draft.size, draft.tracks
    still = {draft.frame, *(drive.driver for drive in held if not drive.relative_to)}
    eases = ((shifting if name in slides else 1.0) * (name not in still) for name in draft.pose)
    return np.array([*[shifting] * 2 * (len(draft.links) - 1), *eases])


def _keep_signs(draft: Draft) -> bool:
    """Close loop after loop on the side that it was on, however large the change.

    False if one of them cannot. A draft that is no stepwise mechanism is left as it is.
    """
    try:
        plan = Model(draft.description()).plan
    except MechanismError:
        return True
    if not all(block.has_closed_form for block in plan.blocks):
        return True
    old = draft.pose | {drive.variable: value for drive, value in draft.held().items()}
    for count in range(len(plan.blocks), -1, -1):
        if pose := _carried(old, replace(plan, blocks=plan.blocks[:count])):
            values = plan.completed(old | pose)
            draft.pose |= {n: float(plan.relation(n).value(values.__getitem__)) for n in draft.pose}
            return count == len(plan.blocks)
    return False


def _carried(old: Pose, plan: Plan) -> Pose | None:
    """Each angle is in the turn that it was in."""
    start = {name: old[name] for name in plan.variables}
    pose = carry(lambda _: plan, start) if plan.blocks else start
    if pose is None or not plan.is_geared:
        return pose
    return pose | {n: old[n] + wrapped(pose[n] - old[n]) for n in pose.keys() - plan.slides}


def _linearise(draft: Draft, geometry: Geometry, ties: Iterable[Relation]) -> tuple[Real, Real]:
    """The gap at each joint, and its derivatives by the links' origins, angles and slides."""
    moving, columns = list(draft.links)[1:], _columns(draft)
    width, size = 2 * len(moving) + len(columns), draft.size

    def locate(link: str, local: complex) -> np.ndarray:
        """A point's derivatives, followed by the point itself."""
        row = np.zeros(width + 1, complex)
        if link in moving:
            first = 2 * moving.index(link)
            row[first : first + 2] = 1, 1j
        row[columns[link]] = 1j * local * draft.turn(link)
        row[-1] = draft.world(link, local)
        return row

    def sliding(name: str, line: Line) -> np.ndarray:
        """From the point to its place on the line, along the line and across it."""
        along = cmath.rect(1, line.angle)
        apart = locate(line.guide, line.origin + draft.pose[name] * along)
        apart[columns[name]] = heading = along * draft.turn(line.guide)
        apart -= locate(line.block, geometry.shapes[line.block][line.point])
        return np.asarray(apart / heading)

    def tied(tie: Relation, gap: float) -> np.ndarray:
        """Scaled so that the rounding error of many turns is no gap."""
        row = np.zeros(width + 1)
        row[[*map(columns.__getitem__, tie.multiples), -1]] = *tie.multiples.values(), gap
        return row * size / max(1, *(abs(n * draft.pose[k]) for k, n in tie.multiples.items()))

    rows = [np.zeros(width + 1, complex)]
    for point in draft.points:
        first, *others = (locate(k, geometry.shapes[k][point]) for k in draft.holders(point))
        rows += [other - first for other in others]
    for name, line in geometry.lines.items():
        twist = Relation({line.block: 1.0, line.guide: -1.0}, -line.angle)
        rows += [sliding(name, line), tied(twist, wrapped(twist.value(draft.pose.__getitem__)))]
    for name, roll in geometry.wheels.items():
        row = sliding(name, roll.path)
        rows.append(row.real if roll.held else row)
    rows += [tied(tie, tie.value(draft.pose.__getitem__)) for tie in ties]
    table = np.concatenate([np.real(rows), np.imag(rows)])
    return table[:, -1], table[:, :-1]
