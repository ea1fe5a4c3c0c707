"""Instant centres and centrodes. They depend on position alone, so they are found from g."""

from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from kinematics.errors import MechanismError, require
from kinematics.mechanism import Mechanism, model_of
from kinematics.model.geometry import Geometry
from kinematics.model.loops import Term
from kinematics.model.plane import NOWHERE, Complex, Numbers, Real, only_where, phasor
from kinematics.motion import Motion, batch_of, track_of

__all__ = ["Centre", "centrodes", "instant_centres"]

_STILL = 1e-8  # a relative rate, in radians or sizes, that is only rounding error


class Centre(NamedTuple):
    """Where two links have one velocity. At infinity, `point` is NaN and `direction` is not."""

    point: Numbers
    direction: Numbers


def instant_centres(
    mechanism: Mechanism, inputs: ArrayLike | None = None
) -> dict[tuple[str, str], Centre]:
    """For every pair of links, in the file's order, at one input or an array of them."""
    fields = _Fields(mechanism, inputs)
    return {pair: fields.centre(*pair) for pair in combinations(fields.geometry.shapes, 2)}


def centrodes(
    mechanism: Mechanism, link: str, inputs: ArrayLike | None = None
) -> tuple[Numbers, Numbers]:
    """The path of a link's centre with the frame: in the frame's axes, and in the link's own."""
    fields = _Fields(mechanism, inputs)
    frame, *moving = fields.geometry.shapes
    require(link, moving, "a moving link", "link")
    fixed, motion = fields.centre(frame, link).point, fields.motion
    return fixed, (fixed - link_origin(mechanism, motion, link)) * phasor(-motion[link].position)


def link_origin(mechanism: Mechanism, motion: Motion, link: str) -> Numbers:
    """Where the origin of a link's own axes is."""
    return track_of(motion, _to_origin(mechanism, link)).position


def _geometry(mechanism: Mechanism) -> Geometry:
    if geometry := model_of(mechanism).geometry:
        return geometry
    raise MechanismError("Typed loops have no links, so they have no instant centres.")


def _to_origin(mechanism: Mechanism, link: str) -> list[Term]:
    geometry, plan = _geometry(mechanism), model_of(mechanism).plan
    if link == geometry.frame:
        return []
    origins = {line.start: line.origin for line in geometry.paths.values() if line.guide == link}
    point, place = next(iter((geometry.shapes[link] | origins).items()))
    turning = plan.turnings[link]
    return [*plan.route(point), Term(-place * complex(phasor(turning.offset)), turning.variable)]


class _Fields:
    """Each link's field of velocity: at p, in sizes from a fixed point, it is drift + i spin p."""

    def __init__(self, mechanism: Mechanism, inputs: ArrayLike | None) -> None:
        self.mechanism, self.geometry = mechanism, _geometry(mechanism)
        self.motion, self.plan = mechanism.solve(inputs), model_of(mechanism).plan
        self.batch = batch_of(self.motion)
        self.middle = next(iter(self.geometry.shapes[self.geometry.frame].values()), 0j)
        self.unit = self.plan.scale(self.plan.driver)
        inward = np.zeros(len(self.batch.inputs))
        for limit, rows in self.batch.limits.items():
            inward[rows] = 1e-9 * self.unit * (1 if limit == self.batch.branch.extent[0] else -1)
        self.at_limit = inward != 0
        self.probes = [
            mechanism.solve(self.batch.inputs + steps * inward)
            for steps in ((1, 4) if self.at_limit.any() else (0,))
        ]
        self.found: dict[tuple[str, int, int], Complex] = {}

    def field(self, link: str, order: int, probe: int = 0) -> Complex:
        """Drift and spin, or their derivatives by the input."""
        if (link, order, probe) not in self.found:
            motion = self.probes[probe]
            origin, turn = track_of(motion, _to_origin(self.mechanism, link)), motion[link]
            arm = origin.position - self.middle
            if order == 1:
                drift, spin = origin.g - 1j * turn.g * arm, turn.g
            else:
                drift, spin = origin.h - 1j * (turn.h * arm + turn.g * origin.g), turn.h
            field = np.array([drift / self.plan.size, spin]) * self.unit**order
            self.found[link, order, probe] = field
        return self.found[link, order, probe]

    def relative(self, one: str, other: str) -> Complex:
        field = self.field(one, 1) - self.field(other, 1)
        if self.at_limit.any():
            # Near a limit it is A/√ε + B. The difference of two probes keeps A alone.
            growth = field - (self.field(one, 1, 1) - self.field(other, 1, 1))
            field = np.where(self.at_limit & (_size(growth) > _size(field) / 4), growth, field)
        if (at_rest := _size(field) < _STILL).any():  # l'Hôpital's rule
            field = np.where(at_rest, self.field(one, 2) - self.field(other, 2), field)
        return field

    def contact(self, one: str, other: str) -> Numbers:
        """Where two links roll on each other, if they do."""
        for mesh in self.geometry.gears.values():
            if set(mesh.links) == {one, other} and mesh.ratio != 1:
                return mesh.pitch_point(*(self.motion[point].position for point in mesh.centres))
        for roll in self.geometry.wheels.values():
            if {roll.path.guide, roll.path.block} == {one, other}:
                centre, guide = self.motion[roll.path.point], self.motion[roll.path.guide]
                return roll.contact(centre.position, guide.position)
        return None

    @np.errstate(all="ignore")
    def centre(self, one: str, other: str) -> Centre:
        motion, batch, shapes = self.motion, self.batch, self.geometry.shapes
        nowhere = batch.shaped(np.full(len(batch.inputs), NOWHERE))
        for pin in shapes[one]:
            if pin in shapes[other]:
                return Centre(motion[pin].position, nowhere)
        for joint in self.geometry.joints.values():
            if joint.slides and set(joint.links) == {one, other}:
                return Centre(nowhere, 1j * np.exp(1j * motion[joint.links[1]].position))
        if (contact := self.contact(one, other)) is not None:
            return Centre(contact, nowhere)
        drift, spin = field = self.relative(one, other)
        moves = (_size(field) >= _STILL) & batch.reachable
        is_far = abs(spin) < _STILL * abs(drift)
        point = only_where(moves & ~is_far, self.middle + 1j * self.plan.size * drift / spin)
        direction = only_where(moves & is_far, 1j * drift / abs(drift))
        return Centre(batch.shaped(point), batch.shaped(direction))


def _size(field: Complex) -> Real:
    return np.asarray(abs(field).max(axis=0))
