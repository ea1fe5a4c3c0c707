"""The form in which each link is drawn, in its own axes: bars, a plate, and guides."""

import cmath
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from kinematics.model.geometry import Geometry
from kinematics.model.joints import Line
from kinematics.model.plane import cross, dot


class Guide(NamedTuple):
    """The stretch of a slider's line that its block runs over."""

    slider: str
    start: complex
    end: complex
    along: complex  # 0 for a chord of an arc, which needs no room beyond its ends
    is_slot: bool  # or else a rod, with the block as a sleeve round it


class Body(NamedTuple):
    outline: list[complex]  # one point, the ends of a bar, or the corners of a plate
    arms: list[tuple[complex, complex]]  # that join the guides to the rest
    guides: list[Guide]

    @property
    def corners(self) -> list[complex]:
        return [*self.outline, *(end for guide in self.guides for end in (guide.start, guide.end))]


def bodies(geometry: Geometry, strokes: Mapping[str, tuple[float, float]]) -> dict[str, Body]:
    """`strokes` has the least and the greatest slide of each slider."""
    found = {}
    for link, shape in geometry.shapes.items():
        points = list(shape.values())
        lines = {name: line for name, line in geometry.lines.items() if line.guide == link}
        guides = [_guide(geometry, name, line, strokes[name]) for name, line in lines.items()]
        arms = [arm for guide in guides for arm in _arms(points, guide)]
        found[link] = Body([points[index] for index in hull(points)], arms, guides)
    return found


def hull(points: Sequence[complex]) -> list[int]:
    """The indices of the corners of the convex hull, in their order round it.

    >>> hull([0, 1, 2, 1 + 1j, 1 + 0.5j])
    [0, 2, 3]
    """
    order = sorted(range(len(points)), key=lambda k: (points[k].real, points[k].imag))

    def half(indices: Sequence[int]) -> list[int]:
        kept: list[int] = []
        for index in indices:
            while len(kept) > 1 and not _turns_left(*(points[k] for k in (*kept[-2:], index))):
                kept.pop()
            kept.append(index)
        return kept[:-1]

    return half(order) + half(order[::-1]) or order


def _turns_left(first: complex, second: complex, third: complex) -> bool:
    return bool(cross(second - first, third - first) > 1e-9 * abs(third - first) ** 2)


def _guide(geometry: Geometry, name: str, line: Line, stroke: tuple[float, float]) -> Guide:
    along = cmath.rect(1, line.angle)
    start, end = (line.origin + slide * along for slide in stroke)
    return Guide(name, start, end, along, is_slot=len(geometry.shapes[line.block]) == 1)


def _arms(points: Sequence[complex], guide: Guide) -> list[tuple[complex, complex]]:
    """Square from the link's nearest point to the line, and along the line to the guide."""
    if not points:
        return []
    nearest = min(points, key=lambda point: abs(cross(guide.along, point - guide.start)))
    foot = guide.start + guide.along * dot(guide.along, nearest - guide.start)
    return [(nearest, foot), (foot, guide.start)]
