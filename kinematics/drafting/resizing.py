"""Exact numbers: a joint moves and its links stretch, or a length changes and they swing."""

import cmath
import math
from dataclasses import replace

from kinematics.drafting.closing_joints import reassemble, settle
from kinematics.drafting.dimensioning import refit, refit_place, reshape
from kinematics.drafting.draft import Draft
from kinematics.errors import MechanismError
from kinematics.model.plane import cross, wrapped
from kinematics.reading.description import Value


def move_point(draft: Draft, point: str, to: complex) -> None:
    """The other joints stay, except that a moving guide turns to follow its block."""
    draft.points[point] = to
    for link in draft.holders(point):
        _stretch(draft, link)
    for name, slider in draft.sliders.items():
        if slider.guide == draft.frame:
            origin, along = draft.line(name)
            gap = cross(along, draft.points[slider.point] - origin)
            if abs(gap) > 1e-10 * draft.size and (draft.is_closed or slider.point == point):
                _move_origin(draft, name, origin + 1j * along * gap)
        draft.measure_slide(name)
    draft.is_closed = settle(draft, draft.driver) or (draft.is_closed and settle(draft, None))


def set_dimension(draft: Draft, name: str, value: Value) -> None:
    draft.dimensions[name] = value
    reassemble(draft)


def set_length(draft: Draft, link: str, start: str, end: str, length: float) -> None:
    """Move `end`. On a plate's far side, it keeps its distance from the plate's first point."""
    if length <= 0:
        raise MechanismError(f"The length {start}{end} must be more than zero.")
    shape, first = draft.shape(link), draft.first_place(link)
    near, far = shape[start] - first, shape[end] - first
    if not near:
        moved = cmath.rect(length, cmath.phase(far))
    else:
        low, high = abs(abs(near) - abs(far)), abs(near) + abs(far)
        if not far or not low * (1 - 1e-12) <= length <= high * (1 + 1e-12):
            raise MechanismError(
                f"With the other two sides as they are, {start}{end} must be from {low:.6g} to "
                f"{high:.6g} {draft.start.unit}."
            )
        cosine = (abs(near) ** 2 + abs(far) ** 2 - length**2) / (2 * abs(near) * abs(far))
        corner = math.copysign(math.acos(min(1, max(-1, cosine))), cross(near, far))
        moved = cmath.rect(abs(far), cmath.phase(near) + corner)
    _move_on_link(draft, link, end, first + moved)


def set_bearing(draft: Draft, link: str, point: str, angle: float) -> None:
    """The direction of a point from its link's first point, in the link's own axes."""
    shape, first = draft.shape(link), draft.first_place(link)
    _move_on_link(draft, link, point, first + cmath.rect(abs(shape[point] - first), angle))


def set_slope(draft: Draft, name: str, angle: float) -> None:
    slider = draft.sliders[name]
    draft.sliders[name] = replace(
        slider, angle=refit(draft, slider.guide, slider.angle, angle, "angle")
    )
    reassemble(draft)


def offset(draft: Draft, name: str) -> float:
    """How far a slider's line passes to the left of its guide's first point."""
    line = draft.geometry().lines[name]
    return float(cross(cmath.rect(1, line.angle), line.origin - draft.first_place(line.guide)))


def set_offset(draft: Draft, name: str, distance: float) -> None:
    line = draft.geometry().lines[name]
    across = cmath.rect(distance, line.angle + math.pi / 2)
    _move_origin(draft, name, draft.first_place(line.guide) + across)
    reassemble(draft)


def set_pose(draft: Draft, name: str, value: float) -> None:
    """Turn a link to this angle, or push a slider to this slide, and let the rest follow."""
    if not draft.is_closed and name == draft.driver:
        draft.pose[name] = value
        reassemble(draft)
        return
    start, turns = draft.pose[name], name in draft.links
    short = float(wrapped(value - start)) if turns else value - start
    ways = [short, short - math.copysign(math.tau, short)] if turns else [short]
    for way in ways:
        trial = replace(draft, pose=dict(draft.pose), points=dict(draft.points))
        steps = math.ceil(min(abs(way) / (0.2 if turns else 0.05 * draft.size), 40)) or 1
        for step in range(1, steps + 1):
            trial.pose[name] = start + way * step / steps
            if not settle(trial, name):
                break
        else:
            draft.points, draft.origins = trial.points, trial.origins
            draft.pose, draft.is_closed = trial.pose | {name: value}, True
            return
    what = f"Link {name} cannot turn" if turns else f"Slider {name} cannot slide"
    raise MechanismError(f"{what} that far: the other links do not let it.")


def _stretch(draft: Draft, link: str) -> None:
    """Reshape a link to fit its points where they now are. Its axis follows its first two."""
    shape = draft.shape(link)
    first, *others = shape
    if link != draft.frame:
        axis = next((point for point in others if shape[point] != shape[first]), None)
        if axis and not draft.is_block(link):
            span = draft.points[axis] - draft.points[first]
            if not span:
                raise MechanismError(f"{first} and {axis} cannot be in one place.")
            draft.pose[link] += cmath.phase(span / (shape[axis] - shape[first]) / draft.turn(link))
        draft.origins[link] = draft.points[first] - shape[first] * draft.turn(link)
    reshape(draft, link, {point: draft.local(link, draft.points[point]) for point in shape})


def _move_on_link(draft: Draft, link: str, point: str, local: complex) -> None:
    draft.links[link][point] = refit_place(draft, link, draft.links[link][point], local)
    reassemble(draft)


def _move_origin(draft: Draft, name: str, local: complex) -> None:
    slider = draft.sliders[name]
    origin = slider.origin
    if isinstance(origin, str):
        origin = draft.literal(draft.shape(slider.guide)[origin])
    others = replace(draft, sliders={n: s for n, s in draft.sliders.items() if n != name})
    place = refit_place(draft, slider.guide, origin, local, others.dimensions_used())
    draft.sliders[name] = replace(slider, origin=place)
