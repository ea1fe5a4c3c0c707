"""The circles of a linkage's gears, pulleys and wheels, for what must hold them or pick them."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from kinematics.model.geometry import Geometry


class Rim(NamedTuple):
    """A pitch circle or a wheel's rim. Its `part` is its pair or its wheel."""

    part: str
    link: str
    centre: str
    radius: float
    kind: Literal["gear", "ring", "wheel"]


def rims_of(geometry: Geometry) -> Iterator[Rim]:
    for name, mesh in geometry.gears.items():
        for link, centre, radius in zip(mesh.links, mesh.centres, mesh.radii, strict=True):
            is_ring = mesh.kind == "internal" and radius == max(mesh.radii)
            yield Rim(name, link, centre, radius, "ring" if is_ring else "gear")
    for name, roll in geometry.wheels.items():
        yield Rim(name, roll.path.block, roll.path.point, abs(roll.radius), "wheel")
