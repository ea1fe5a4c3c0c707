"""Moves a draft's links, as rigid bodies, until they meet at every joint.

The solver needs a mechanism with one freedom. A draft may have any number, so here each link has
three coordinates, and Newton's method takes the smallest step that closes the gaps.
"""

import cmath
from dataclasses import replace

import numpy as np

from kinematics.drafting.draft import Draft
from kinematics.errors import MechanismError
from kinematics.model.geometry import Geometry
from kinematics.model.model import Model
from kinematics.model.plan import Plan
from kinematics.model.plane import Real, wrapped
from kinematics.solver.closure import Pose, carry

ITERATIONS = 40
LONGEST_TURN = 0.3  # radians in one step: a longer one could leap to another closure
# Shifting a link costs this much less than turning it, so a loose chain keeps its directions.
EASE_OF_SHIFTING = 300.0
TOLERANCE = 1e-10  # of the drawing's size


def settle(draft: Draft, held: str | None) -> bool:
    """Close every joint while one angle or slide stays. A draft that cannot is left as it was."""
    geometry, size = draft.geometry(), draft.size
    moving = list(draft.links)[1:]
    columns = {name: 2 * len(moving) + index for index, name in enumerate(draft.pose)}
    ease = np.array(
        [EASE_OF_SHIFTING * size] * 2 * len(moving)
        + [EASE_OF_SHIFTING * size if name in draft.sliders else 1.0 for name in draft.pose]
    )
    ease[[columns[name] for name in (held, draft.frame) if name]] = 0
    trial = replace(draft, origins=dict(draft.origins), pose=dict(draft.pose))
    for iteration in range(ITERATIONS):
        gaps, jacobian = _linearise(trial, geometry, moving, columns)
        if abs(gaps).max(initial=0) < TOLERANCE * size * (1e-3 if iteration else 1):
            draft.origins, draft.pose = trial.origins, trial.pose
            for link, shape in reversed(geometry.shapes.items()):
                draft.points |= {point: draft.world(link, local) for point, local in shape.items()}
            return True
        step = np.linalg.lstsq(jacobian * ease, -gaps, rcond=1e-11)[0] * ease
        step /= max(1, *(abs(step[columns[link]]) / LONGEST_TURN for link in draft.links))
        for index, link in enumerate(moving):
            trial.origins[link] += complex(*step[2 * index : 2 * index + 2])
        for name, column in columns.items():
            trial.pose[name] += float(step[column])
    return False


def reassemble(draft: Draft) -> None:
    """After a length has changed: the same input, and the same closure."""
    draft.is_closed = _keep_signs(draft) and settle(draft, draft.driver)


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
    for count in range(len(plan.blocks), 0, -1):
        if pose := _carried(draft, replace(plan, blocks=plan.blocks[:count])):
            draft.pose |= pose
            for link, turning in plan.turnings.items():
                draft.pose[link] = turning.value(draft.pose.__getitem__)
            return count == len(plan.blocks)
    return not plan.blocks


def _carried(draft: Draft, plan: Plan) -> Pose | None:
    return carry(lambda _: plan, {name: draft.pose[name] for name in plan.variables})


def _linearise(
    draft: Draft, geometry: Geometry, moving: list[str], columns: dict[str, int]
) -> tuple[Real, Real]:
    """The gap at each joint, and its derivatives by the links' origins, angles and slides."""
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

    rows = [np.zeros(width + 1, complex)]
    for point in draft.points:
        first, *others = (locate(k, geometry.shapes[k][point]) for k in draft.holders(point))
        rows += [other - first for other in others]
    for name, line in geometry.lines.items():
        along = cmath.rect(1, line.angle)
        apart = locate(line.guide, line.origin + draft.pose[name] * along)
        apart[columns[name]] = along * draft.turn(line.guide)
        twist = np.zeros(width + 1, complex)
        twist[[columns[line.block], columns[line.guide]]] = 1, -1
        twist[-1] = wrapped(draft.pose[line.block] - draft.pose[line.guide] - line.angle)
        rows += [apart - locate(line.block, geometry.shapes[line.block][line.point]), twist * size]
    table = np.concatenate([np.real(rows), np.imag(rows)])
    return table[:, -1], table[:, :-1]
