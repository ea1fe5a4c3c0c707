"""The two points of a link along which its angle is measured."""

import cmath
from dataclasses import replace
from itertools import permutations

from kinematics.drafting import attached
from kinematics.drafting.dimensioning import add_point, refit, refit_place
from kinematics.drafting.draft import Draft
from kinematics.drafting.meshing import rephase
from kinematics.errors import MechanismError
from kinematics.model.plane import wrapped
from kinematics.reading.description import Cartesian
from kinematics.reading.renaming import parts_named_in

MOST_ENDS = 6


def axes(draft: Draft, link: str) -> dict[tuple[str, str], bool]:
    """The pairs that could be its axis, and whether each is. A block's axis is its line."""
    if link == draft.frame or draft.is_block(link) or _is_asked_about(draft, link):
        return {}
    shape = draft.shape(link)
    spans = {(a, b): shape[b] - shape[a] for a, b in permutations(list(shape)[:MOST_ENDS], 2)}
    return {pair: abs(cmath.phase(span)) < 1e-12 for pair, span in spans.items() if span}


def _is_asked_about(draft: Draft, link: str) -> bool:
    """An exercise's answers and ranges are taken from the axes that the link has now."""
    return link in parts_named_in(draft.start, ["exercise"])


def set_axis(draft: Draft, link: str, start: str, end: str) -> str:
    """Measure a link's angle along another two of its points. It must not be a block."""
    places, shape, used = draft.links[link], draft.shape(link), draft.dimensions_used()
    if not (span := shape[end] - shape[start]):
        raise MechanismError(f"{start} and {end} are in one place, so they show no direction.")
    lines = {name: draft.line(name) for name, track in draft.tracks.items() if track.guide == link}
    before = replace(draft, origins=dict(draft.origins), pose=dict(draft.pose))
    draft.pose[link] = float(wrapped(draft.pose[link] + cmath.phase(span)))
    draft.origins[link] = draft.points[start]
    if list(shape) == [end, start] and shape[end] == 0 and shape[start] == abs(span):
        draft.links[link] = {start: places[end], end: places[start]}  # it keeps its dimension
    else:
        draft.links[link] = dict.fromkeys(shape, Cartesian(0, 0))
        draft.drop_dimensions(used)
        draft.links[link] = {}
        for point in dict.fromkeys([start, end, *shape]):
            add_point(draft, link, point, (shape[point] - shape[start]) * abs(span) / span)
    for name, (origin, along) in lines.items():
        _lay_line(draft, name, origin, along)
    attached.keep_in_place(draft, link, before)
    rephase(draft, may_turn_discs=False)
    return link


def _lay_line(draft: Draft, name: str, origin: complex, along: complex) -> None:
    """Put a slider's or a wheel's line back where it was, after its guide's axes have moved."""
    track, kept = draft.tracks[name], draft.dimensions_beside(name)
    guide, place = track.guide, track.origin
    if not isinstance(place, str):
        place = refit_place(draft, guide, place, draft.local(guide, origin), kept)
    slope = refit(draft, guide, track.angle, cmath.phase(along / draft.turn(guide)), "angle", kept)
    draft.set_line(name, origin=place, angle=slope)
