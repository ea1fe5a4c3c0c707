"""How many teeth each gear shows, their outline, and how they must stand to mesh."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from kinematics.model.geometry import Geometry
from kinematics.model.joints import Mesh, Roll
from kinematics.model.plane import TURN, Complex, Numbers, phasor

ADDENDUM, DEDENDUM = 0.9, 1.15  # in modules. They are a little short, as a ring's must be.
_ON_THE_SMALLEST = (*range(16, 33), 15, 14, 12, 10)  # teeth, where a file gives only radii


class Disc(NamedTuple):
    """A gear, a pulley or a wheel. A gear that is in two pairs is one disc."""

    link: str
    centre: str
    radius: float  # of its pitch circle
    is_ring: bool = False


def discs_of(mesh: Mesh) -> tuple[Disc, Disc]:
    ring = max(mesh.radii) if mesh.kind == "internal" else None
    one, other = (
        Disc(link, centre, _rounded(radius), radius == ring)
        for link, centre, radius in zip(mesh.links, mesh.centres, mesh.radii, strict=True)
    )
    return one, other


def wheel_of(roll: Roll) -> Disc:
    return Disc(roll.path.block, roll.path.point, _rounded(abs(roll.radius)))


def _rounded(radius: float) -> float:
    return float(f"{radius:.6g}")


class Train:
    """All the discs that have teeth: those of gear pairs, and pinions on racks."""

    def __init__(self, geometry: Geometry) -> None:
        self.frame = geometry.frame
        self.mates: dict[Disc, list[Disc]] = {}
        self.pressure_angles: dict[Disc, float] = {}
        given: dict[Disc, float] = {}
        for mesh in (mesh for mesh in geometry.gears.values() if not mesh.is_belt):
            one, other = pair = discs_of(mesh)
            self.mates.setdefault(one, []).append(other)
            self.mates.setdefault(other, []).append(one)
            self.pressure_angles |= dict.fromkeys(pair, mesh.pressure_angle)
            given |= zip(pair, mesh.teeth or (), strict=False)
        for roll in (roll for roll in geometry.wheels.values() if roll.held):
            self.mates.setdefault(wheel_of(roll), [])
            self.pressure_angles.setdefault(wheel_of(roll), math.radians(20))
        self.counts: dict[Disc, int] = {}
        for group in self._groups():
            known = [given[disc] / disc.radius for disc in group if disc in given]
            density = known[0] if known else _density([disc.radius for disc in group])
            self.counts |= {d: max(round(given.get(d, density * d.radius)), 1) for d in group}

    def module(self, disc: Disc) -> float:
        return 2 * disc.radius / self.counts[disc] if disc in self.counts else 0.0

    def _groups(self) -> Iterator[dict[Disc, Disc | None]]:
        """Gears that mesh, each with the mate by which it is reached. A fixed one comes first."""
        seen: set[Disc] = set()
        for first in sorted(self.mates, key=lambda disc: disc.link != self.frame):
            if first not in seen:
                group: dict[Disc, Disc | None] = {first: None}
                for disc in (queue := [first]):
                    found = dict.fromkeys((m for m in self.mates[disc] if m not in group), disc)
                    group |= found
                    queue += found
                seen.update(group)
                yield group

    def turns(
        self, links: Mapping[str, Numbers], centre: Callable[[Disc], Numbers]
    ) -> dict[Disc, Numbers]:
        """The direction of one lobe of each outline, from the turns of the links.

        Each gear is set by its mate in every pose. So teeth mesh even where radii have no ratio
        of whole numbers, and there they creep a little on their link.
        """
        found: dict[Disc, Numbers] = {}
        for disc, mate in (pair for group in self._groups() for pair in group.items()):
            if mate is None:
                found[disc] = links[disc.link]
                continue
            towards = centre(disc) - centre(mate)
            # A ring's lobes are the gaps between its teeth, so they meet its pinion's lobes.
            if disc.is_ring or mate.is_ring:
                contact = towards if mate.is_ring else -towards
                phase = self.phase(mate, found[mate], contact)
            else:
                contact, phase = -towards, math.pi - self.phase(mate, found[mate], towards)
            found[disc] = phasor(np.angle(contact) - phase / self.counts[disc])
        return found

    def phase(self, disc: Disc, turn: Numbers, direction: Numbers) -> Numbers:
        """How far a direction lies past the middle of a lobe, where one pitch is a whole turn."""
        return self.counts[disc] * np.angle(direction / turn) % TURN

    def outline(self, disc: Disc) -> Complex:
        """Involute teeth about the origin, of which one lies along x. Of a ring, its hole."""
        count, module, pressure = self.counts[disc], self.module(disc), self.pressure_angles[disc]
        inner, outer = (ADDENDUM, DEDENDUM) if disc.is_ring else (DEDENDUM, ADDENDUM)
        radii = np.maximum(disc.radius + module * np.array([-inner, 0, outer / 2, outer]), 0)
        slopes = np.arccos(1 / np.maximum(radii / (disc.radius * math.cos(pressure)), 1))
        halves = math.pi / 2 / count + _involute(pressure) - _involute(slopes)
        flank = radii * phasor(-halves.clip(0, math.pi / count))
        tooth = np.append(flank, flank[::-1].conj())
        return np.outer(phasor(np.arange(count) * TURN / count), tooth).ravel()


def _involute(angle: Numbers) -> Numbers:
    return np.tan(angle) - angle


def _density(radii: list[float]) -> float:
    """The teeth for each unit of radius that come nearest to a whole number on every gear.

    >>> _density([30, 45, 70])
    0.6
    """

    def misfit(density: float) -> float:
        return round(max(abs(density * r - round(density * r)) for r in radii), 3)

    return min((count / min(radii) for count in _ON_THE_SMALLEST), key=misfit)


def rack_outline(start: float, end: float, gap: float, module: float, pressure: float) -> Complex:
    """Teeth that point towards +y from the x axis, with the middle of a gap at x = `gap`."""
    pitch, slope = math.pi * module, min(math.tan(pressure), 0.65)
    first, last = math.floor((start - gap) / pitch), math.ceil((end - gap) / pitch)
    heights = module * np.array([-DEDENDUM, ADDENDUM])
    flank = pitch / 4 + heights * (slope + 1j)
    tooth = np.append(flank, pitch - flank[::-1].conj())
    return np.ravel(gap + pitch * np.arange(first, last)[:, None] + tooth)
