"""Masses for links that have none yet, as if they were cut from one uniform bar."""

import math
from dataclasses import replace
from itertools import combinations

from kinematics.errors import MechanismError
from kinematics.model.geometry import Geometry
from kinematics.model.model import Model
from kinematics.reading.description import Cartesian, Description, Mass
from kinematics.reading.units import MILLIMETRES

STEEL = 7850  # kg/m³
SLENDERNESS = 20  # the mechanism's size, over the side of the bar's square section
BLOCK = 1 / 4  # of the mechanism's size: as much of the bar as a block weighs


def with_uniform_bars(description: Description, density: float | None = None) -> Description:
    """`density` is in kg/m. Unless it is given, the bar is of steel and in proportion.

    A link is bars round the outline of its points, and a gear or a wheel is a disc as thick as the
    bar. A link with neither is a block. Links that have a mass keep it, and one that stands
    for a pin in a slot gets none.
    """
    model = Model(description)
    if not (geometry := model.geometry):
        raise MechanismError("Masses need [links]: typed loops do not say what is joined how.")
    metre = MILLIMETRES[description.unit] / 1000
    size = model.plan.size * metre
    if density is None:
        density = _rounded(STEEL * (size / SLENDERNESS) ** 2, 1)
    masses = dict(description.masses)
    others = {geometry.frame, *masses, *geometry.slots}
    for link in (link for link in geometry.shapes if link not in others):
        parts = [
            (density * abs(b - a) * metre, (a + b) / 2, abs(b - a) ** 2 / 12)
            for a, b in _outline(geometry, link)
        ]
        sheet = math.sqrt(density * STEEL)  # kg/m²
        for centre, radius in _discs(geometry, link):
            parts.append((sheet * math.pi * (radius * metre) ** 2, centre, radius**2 / 2))
        first = next(iter(geometry.shapes[link].values()), 0j)
        block = (density * BLOCK * size, first, (BLOCK * size / metre) ** 2 / 12)
        masses[link] = _joined(geometry, link, parts or [block], metre)
    return replace(description, masses=masses)


def _outline(geometry: Geometry, link: str) -> list[tuple[complex, complex]]:
    """The sides of its points' convex hull, or the one bar through them."""
    places = list(dict.fromkeys(geometry.shapes[link].values()))

    def is_side(a: complex, b: complex) -> bool:
        others = [(p - a) / (b - a) for p in places]
        is_longest = all(-1e-9 < z.real < 1 + 1e-9 for z in others if abs(z.imag) < 1e-9)
        return is_longest and len({z.imag > 0 for z in others if abs(z.imag) >= 1e-9}) < 2

    return [(a, b) for a, b in combinations(places[:24], 2) if is_side(a, b)]


def _discs(geometry: Geometry, link: str) -> list[tuple[complex, float]]:
    rims = [
        (centre, radius)
        for mesh in geometry.gears.values()
        for own, centre, radius in zip(mesh.links, mesh.centres, mesh.radii, strict=True)
        if own == link
    ]
    wheels = geometry.wheels.values()
    rims += [(roll.path.point, abs(roll.radius)) for roll in wheels if roll.path.block == link]
    once = {(point, _rounded(radius)): radius for point, radius in rims}
    return [(geometry.shapes[link][point], radius) for (point, _), radius in once.items()]


def _joined(
    geometry: Geometry, link: str, parts: list[tuple[float, complex, float]], metre: float
) -> Mass:
    """Each part is a mass, its centre, and the square of its radius of gyration."""
    mass = sum(m for m, _, _ in parts)
    centre = sum(m * at for m, at, _ in parts) / mass
    inertia = sum(m * (square + abs(at - centre) ** 2) for m, at, square in parts) * metre**2
    reach = max(abs(at) + math.sqrt(square) for _, at, square in parts)
    shape = geometry.shapes[link]
    point = next((point for point in shape if abs(shape[point] - centre) <= 1e-9 * reach), None)
    x, y = (_rounded(part * (abs(part) > 1e-9 * reach)) for part in (centre.real, centre.imag))
    return Mass(_rounded(mass), point or Cartesian(x, y), _rounded(inertia))


def _rounded(number: float, digits: int = 6) -> float:
    return float(f"{number:.{digits}g}") + 0.0
