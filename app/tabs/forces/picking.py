"""Which link, and which place on it, a click on the drawing means."""

from collections.abc import Iterator
from itertools import pairwise

from kinematics.mechanism import Mechanism, model_of
from kinematics.model.plane import cross, dot
from kinematics.reading.description import Cartesian

from ...figures.frames import frames
from ...figures.linkage import MovingLinkage
from ...figures.rims import rims_of
from ...shell.display import round_up
from ...shell.forms import typed

REACH = 12  # px, within which a click is on a point or on a bar


def picked(
    mechanism: Mechanism, position: float, click: complex, pixel: float
) -> tuple[str, str | Cartesian]:
    """A named point, or else a place in the axes of the nearest link. `pixel` is a length."""
    geometry, now = model_of(mechanism).geometry, mechanism.solve(position)
    assert geometry
    linkage = MovingLinkage(mechanism, geometry, frames(mechanism), now)
    gaps = {point: abs(now[point].position - click) for point in linkage.moving}
    if gaps and gaps[point := min(gaps, key=gaps.__getitem__)] < REACH * pixel:
        blocks = [line.block for line in geometry.tracks.values() if line.point == point]
        return [*geometry.holders[point], *blocks][-1], point
    _, link, place = min(_nearest(linkage, click, REACH * pixel), key=lambda found: found[0])
    step = round_up(pixel / 2)
    x, y = (float(typed(round(part / step) * step)) for part in (place.real, place.imag))
    return link, Cartesian(x, y)


def _nearest(
    linkage: MovingLinkage, click: complex, reach: float
) -> Iterator[tuple[float, str, complex]]:
    """How far the click is from each bar, plate and gear, and the place that it would mean."""
    geometry = linkage.geometry
    for link, body in list(linkage.bodies.items())[1:]:
        at = complex(linkage.placed[link].own(click))
        edges = list(pairwise([*body.outline, *body.outline[:1]]))
        if len(edges) > 2 and all(cross(end - start, at - start) > 0 for start, end in edges):
            yield reach / 2, link, at
        for start, end in (*edges, *body.arms, *((g.start, g.end) for g in body.guides)):
            span = end - start
            foot = start + span * min(max(dot(span, at - start) / (abs(span) ** 2 or 1), 0), 1)
            yield abs(at - foot), link, foot if span and abs(at - foot) < reach / 2 else at
    for _, link, centre, radius, _ in rims_of(geometry):
        if link != geometry.frame and (gap := abs(click - linkage.at(link, centre))) < radius:
            yield reach * (1 + gap / radius) / 2, link, complex(linkage.placed[link].own(click))
