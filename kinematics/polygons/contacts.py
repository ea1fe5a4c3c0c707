"""Where gears mesh, wheels touch their lines and belts leave their pulleys."""

from collections.abc import Iterator
from itertools import count
from typing import Literal, NamedTuple

from kinematics.model.geometry import Geometry
from kinematics.model.loops import Term
from kinematics.model.plan import Plan
from kinematics.model.plane import phasor


class Side(NamedTuple):
    """The point of `link` that is at the contact `joint` just now.

    `arm` runs to it from `centre`, which is on the link unless that is a wheel's line.
    """

    link: str
    joint: str
    centre: str
    arm: Term


class Contact(NamedTuple):
    """Its sides have one velocity. A belt's are the two ends of one run."""

    name: str
    kind: Literal["gear", "belt", "wheel"]
    sides: tuple[Side, Side]
    carrier: str  # the link in which it stands still, or along which it rolls


def contacts(geometry: Geometry, plan: Plan) -> Iterator[Contact]:
    """They are lettered from P on, without the letters that the mechanism has."""
    letters = (f"{letter}{number or ''}" for number in count() for letter in "PQRSUVW")
    free = (letter for letter in letters if letter not in plan.names)

    def arm(link: str, vector: complex) -> Term:
        turning = plan.turnings[link]
        return Term(complex(vector * phasor(turning.offset)), turning.variable)

    for name, mesh in geometry.gears.items():
        centres = [geometry.shapes[mesh.carrier][centre] for centre in mesh.centres]
        places = mesh.runs(*centres)[0] if mesh.is_belt else [mesh.pitch_point(*centres)] * 2
        joints = [next(free), next(free)] if mesh.is_belt else [next(free)] * 2
        one, other = (
            Side(mesh.links[k], joints[k], mesh.centres[k], arm(mesh.carrier, at - centres[k]))
            for k, at in enumerate(places)
        )
        yield Contact(name, "belt" if mesh.is_belt else "gear", (one, other), mesh.carrier)
    for name, roll in geometry.wheels.items():
        guide, wheel, centre, *_ = roll.path
        side = Side(wheel, next(free), centre, arm(guide, roll.contact(0j, 0.0)))
        yield Contact(name, "wheel", (side._replace(link=guide), side), guide)
