"""The unknowns of a force analysis: what one unit of each reaction or effort does to the links."""

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

from kinematics.forces.actions import Action
from kinematics.forces.links import Links
from kinematics.model.inputs import Drive
from kinematics.model.joints import Line, Mesh, Roll
from kinematics.model.plane import Numbers, phasor


class Squeeze(NamedTuple):
    """What comes with a tangential force T and does no work: `share` |T| + `least` of `actions`.

    Teeth push each other apart, and a belt's runs pull its pulleys together. Without a `share`
    the file does not say how much.
    """

    actions: list[Action]
    share: float | None
    least: float = 0.0


class Unknown(NamedTuple):
    """The first of `actions` is the one that it is named for."""

    part: Literal["x", "y", "normal", "tangential", "couple", "effort"]
    actions: list[Action]
    squeeze: Squeeze | None = None


def unknowns(links: Links) -> Iterator[Unknown]:
    """Where a pin joins several links, it is part of the first of them."""
    geometry = links.geometry
    for point, (first, *others) in geometry.holders.items():
        for link in others:
            pin = Action("pin", point, link, links.position(point), 1 + 0j, source=first)
            yield Unknown("x", pin.and_reaction())
            yield Unknown("y", pin.times(1j).and_reaction())
    for name, line in geometry.lines.items():
        along = _along(links, line, "slider", name)
        yield Unknown("normal", along.times(1j).and_reaction())
        yield Unknown("couple", along._replace(force=None, couple=1.0).and_reaction())
    for name, roll in geometry.wheels.items():
        yield from _wheel(links, name, roll)
    for name, mesh in geometry.gears.items():
        yield (_belt if mesh.is_belt else _teeth)(links, name, mesh)
    for drive in links.model.drives:
        yield Unknown("effort", _effort(links, drive))


def _along(
    links: Links, line: Line, kind: Literal["slider", "wheel", "effort"], name: str
) -> Action:
    """A unit force along a line, on its block."""
    direction = links[line.guide].turn * phasor(line.angle)
    return Action(kind, name, line.block, links.position(line.point), direction, source=line.guide)


def _effort(links: Links, drive: Drive) -> list[Action]:
    """The motor or the cylinder pushes back on what carries it."""
    geometry, name = links.geometry, drive.driver
    if name in links.model.slides:
        line = geometry.lines.get(name) or geometry.wheels[name].path
        return _along(links, line, "effort", name).and_reaction()
    source = drive.relative_to or geometry.frame
    shape = geometry.shapes[name]
    shaft = next((shape[point] for point in shape if point in geometry.shapes[source]), None)
    at = links[name].base if shaft is None else links[name].place(shaft)
    return Action("effort", name, name, at, couple=1.0, source=source).and_reaction()


def _wheel(links: Links, name: str, roll: Roll) -> Iterator[Unknown]:
    along = _along(links, roll.path, "wheel", name)
    along = along._replace(at=roll.contact(along.at, links.position(roll.path.guide)))
    inwards = along.times(math.copysign(1, roll.radius) * 1j).and_reaction()
    if not roll.held:
        yield Unknown("tangential", along.and_reaction())
        yield Unknown("normal", inwards)
        return
    yield Unknown(
        "tangential", along.and_reaction(), Squeeze(inwards, math.tan(roll.pressure_angle))
    )


def _teeth(links: Links, name: str, mesh: Mesh) -> Unknown:
    """At the pitch point. The radial part pushes the smaller gear towards its own centre."""
    (first, second), (one, other) = mesh.links, map(links.position, mesh.centres)
    pitch = mesh.pitch_point(one, other)
    inwards = _unit(other - pitch if mesh.radii[1] <= mesh.radii[0] else pitch - one)
    radial = Action("gear", name, second, pitch, inwards, source=first)
    squeeze = Squeeze(radial.and_reaction(), math.tan(mesh.pressure_angle))
    return Unknown("tangential", radial.times(1j).and_reaction(), squeeze)


def _belt(links: Links, name: str, mesh: Mesh) -> Unknown:
    """The unknown is by how much the left run is the tighter. Teeth alone give no pulley's size."""
    (first, second), centres = mesh.links, map(links.position, mesh.centres)
    left, right = (
        Action("belt", name, second, far, _unit(near - far), None, first, run).and_reaction(near)
        for run, (near, far) in enumerate(mesh.runs(*centres))
    )
    difference = [*(pull.times(0.5) for pull in left), *(pull.times(-0.5) for pull in right)]
    squeeze = Squeeze([*left, *right], None if mesh.teeth else 0.5, mesh.tension)
    return Unknown("tangential", difference, squeeze)


def _unit(vector: Numbers) -> Numbers:
    return vector / abs(vector)
