"""What acts on the links and is known beforehand: weights, loads, springs and inertia."""

from collections.abc import Iterator
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from kinematics.forces.links import Links, Rate
from kinematics.model.loads import Applied, Spring
from kinematics.model.plane import Numbers, dot

Kind: TypeAlias = Literal[
    "weight", "load", "spring", "inertia", "effort", "pin", "slider", "gear", "belt", "wheel"
]


class Action(NamedTuple):
    """A force `at` a place and a couple, on `link`. Either is None where there is no such thing.

    `name` is that of the joint, the load or the driver, or for a weight or inertia of the link.
    The place is in the file's unit, and the rest is in SI.
    """

    kind: Kind
    name: str
    link: str
    at: Numbers
    force: Numbers = None
    couple: Numbers = None
    source: str | None = None  # the link that exerts it
    run: int = 0  # which of a belt's two

    def times(self, factor: Numbers) -> "Action":
        force, couple = (None if x is None else x * factor for x in (self.force, self.couple))
        return self._replace(force=force, couple=couple)

    def and_reaction(self, at: Numbers = None) -> list["Action"]:
        """Itself, and what the link does to the source in return."""
        back = self.times(-1)._replace(link=str(self.source), source=self.link)
        return [self, back if at is None else back._replace(at=at)]

    def work(self, links: Links, rate: Rate) -> Numbers:
        """F · v + C ω, for velocities or for influence coefficients."""
        link, work = links[self.link], 0.0
        if self.force is not None:
            work = work + dot(self.force, link.rate(rate, self.at)) * links.metre
        return work if self.couple is None else work + self.couple * np.ravel(rate(link.angle))


def applied(links: Links) -> Iterator[Action]:
    loading = links.loading
    for link, centre in links.centres.items():
        if weight := loading.bodies[link].mass * loading.gravity:
            yield Action("weight", link, link, centre, -1j * weight)
    for name, load in loading.loads.items():
        yield _load(links, name, load)
    for name, spring in loading.springs.items():
        yield from (_pull if spring.points else _twist)(links, name, spring)


def inertial(links: Links) -> Iterator[Action]:
    """After d'Alembert: −m a at the centre of mass, and −I α."""
    for name, centre in links.centres.items():
        link, (mass, _, inertia) = links[name], links.loading.bodies[name]
        force = -mass * links.metre * link.acceleration(centre)
        couple = -inertia * np.ravel(link.angle.acceleration)
        if mass or inertia:
            yield Action(
                "inertia", name, name, centre, force if mass else None, couple if inertia else None
            )


def _load(links: Links, name: str, load: Applied) -> Action:
    link = links[load.link]
    at = link.base if load.at is None else link.place(load.at)
    force = load.force * (link.turn if load.turns else 1) if load.force else None
    action = Action("load", name, load.link, at, force, load.torque or None)
    if load.table:
        action = action.times(load.table.at(links.position(load.table.variable)))
    if load.stroke == "both":
        return action
    power = action.work(links, links.heading)
    return action.times(power < 0 if load.stroke == "resisting" else power > 0)


def _pull(links: Links, name: str, spring: Spring) -> list[Action]:
    """T = k (l − l₀) + c dl/dt."""
    assert spring.points
    one, other = (links.position(point) for point in spring.points)
    length = abs(other - one)
    along = (other - one) / np.where(length > 0, length, 1)
    tension = spring.stiffness * (length - spring.free)
    if spring.damping:
        near, far = (np.ravel(links.motion[point].velocity) for point in spring.points)
        tension = tension + spring.damping * dot(along, far - near)
    first, second = spring.links
    pull = Action("spring", name, first, one, tension * links.metre * along, source=second)
    return pull.and_reaction(other)


def _twist(links: Links, name: str, spring: Spring) -> list[Action]:
    """T = k (θb − θa − θ₀) + c (ωb − ωa)."""
    first, second = spring.links
    one, other = links[first], links[second]
    torque = spring.stiffness * (links.position(second) - links.position(first) - spring.free)
    if spring.damping:
        torque = torque + spring.damping * np.ravel(other.angle.velocity - one.angle.velocity)
    twist = Action("spring", name, first, one.base, couple=torque, source=second)
    return twist.and_reaction(other.base)
