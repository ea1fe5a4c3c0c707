"""A linkage that stands on guides alone, such as a rod whose two ends slide, as a book has it."""

import cmath
import math
import re
from dataclasses import replace

from kinematics.drafting import naming
from kinematics.drafting.dimensioning import add_point, refit
from kinematics.drafting.draft import Draft
from kinematics.drafting.removing import unpin
from kinematics.model.plane import cross, wrapped


def release_pivot(draft: Draft, pivot: str) -> str:
    """Take a point off the frame, with its dimensions and its pivot's name. Gives its new name."""
    used, places = draft.dimensions_used(), draft.links[draft.frame]
    others = draft.shape(draft.frame) if pivot == next(iter(places)) else {}
    where = draft.points[pivot]
    unpin(draft, pivot, draft.frame)
    draft.points[pivot] = where  # though no link may hold it yet
    if others.pop(pivot, None) is not None:  # they were measured from this one
        places.clear()
    draft.drop_dimensions(used)
    for point, at in others.items():
        add_point(draft, draft.frame, point, at)
    if not re.fullmatch(r"[A-Z]0|O\d*", pivot):
        return pivot
    naming.relabel(draft, {pivot: (name := naming.joint_name(draft, [pivot]))}, {})
    return name


def start_at_crossing(draft: Draft, slider: str) -> None:
    """With no pivot to measure from, two fixed guides both start where they cross, at O."""
    if draft.links[draft.frame]:
        return
    start, along = draft.line(slider)
    fixed = (name for name, other in draft.sliders.items() if other.guide == draft.frame)
    other = next((name for name in fixed if abs(cross(along, draft.line(name)[1])) > 1e-6), None)
    if other is None:
        return
    (through, across), used = draft.line(other), draft.dimensions_used()
    origin = naming.origin_name(draft)
    draft.points[origin] = start + along * cross(across, through - start) / cross(across, along)
    add_point(draft, draft.frame, origin, draft.points[origin])
    for name in (other, slider):
        draft.sliders[name] = replace(draft.sliders[name], origin=origin)
        draft.measure_slide(name)
        _face_the_block(draft, name)
    draft.drop_dimensions(used)


def letter_lone_rod(draft: Draft, slider: str) -> str:
    """The first bar was taken for a crank. As a rod it is AB, link 3, between blocks 2 and 4."""
    first = draft.sliders[slider]
    moving = list(draft.links)[1:]
    rods = [link for link in moving if len(draft.links[link]) > 1]
    if len(rods) != 1 or not all(map(str.isdecimal, moving)):
        return slider
    points = dict.fromkeys([first.point, *draft.links[rods[0]]])
    if draft.points.keys() - points.keys() - {"O"}:
        return slider
    links = dict.fromkeys([first.block, *rods, *moving])
    numbers = dict(zip(links, sorted(moving, key=int), strict=True))
    letters = dict(zip(points, naming.JOINTS, strict=False))
    parts, dimensions = naming.with_followers(draft.parts(), numbers | letters)
    naming.relabel(draft, parts, dimensions)
    order = [draft.frame, *numbers.values()]
    draft.links = {link: draft.links[link] for link in order}
    draft.sliders = dict(sorted(draft.sliders.items()))
    return parts.get(slider, slider)


def _face_the_block(draft: Draft, name: str) -> None:
    """Along an axis a slide is a coordinate, but on a slope it is a distance."""
    slider, (_, along) = draft.sliders[name], draft.line(name)
    is_sloping = abs(along.real * along.imag) > 1e-9
    is_bare = len(draft.links[slider.block]) == len(draft.slides_on(slider.block)) == 1
    if is_sloping and is_bare and draft.pose[name] < 0:
        slope = refit(draft, slider.guide, slider.angle, cmath.phase(-along), "angle")
        draft.sliders[name] = replace(slider, angle=slope)
        draft.pose[name] *= -1
        draft.pose[slider.block] = float(wrapped(draft.pose[slider.block] + math.pi))
