"""Writes drawn places as dimensions, and makes those that a file has fit a new shape."""

import cmath
import math
import re
from collections.abc import Collection

from kinematics.drafting.draft import Draft
from kinematics.drafting.naming import dimension_name
from kinematics.model.plane import wrapped
from kinematics.reading.description import Cartesian, Place, Polar, Value
from kinematics.reading.values import Kind, names_in

# How a pivot's coordinate is written: a dimension, measured from the first pivot.
_FROM_FIRST_PIVOT = re.compile(r"(?:-?[\d.e-]+ [+-] |-)?([^\W\d]\w*)")


def add_point(draft: Draft, link: str, point: str, local: complex) -> None:
    """Give a link one more point, with a dimension for each measure that it takes."""
    places = draft.links[link]
    if not places:
        places[point] = draft.literal(local)
    elif link == draft.frame or draft.is_block(link) or _is_zero(draft, local.imag):
        places[point] = new_place(draft, link, local)
    else:
        r = new_value(draft, link, abs(local), "length")
        places[point] = Polar(r, _dimension(draft, link, cmath.phase(local), "angle"))


def new_place(draft: Draft, link: str, local: complex) -> Cartesian:
    base = _base(draft, link)
    return Cartesian(
        new_value(draft, link, local.real, "length", base.real),
        new_value(draft, link, local.imag, "length", base.imag),
    )


def new_value(draft: Draft, link: str, number: float, kind: Kind, base: float = 0) -> Value:
    """A new dimension, unless there is nothing to measure: no offset, or a right angle."""
    if kind == "angle":
        is_square = draft.tidy(number, kind) % 90 == 0
        return draft.tidy(number, kind) if is_square else _dimension(draft, link, number, kind)
    if _is_zero(draft, number - base):
        return draft.tidy(base)
    return _offset(draft, dimension_name(draft, link, kind), number, base)


def reshape(draft: Draft, link: str, shape: dict[str, complex]) -> None:
    """Give a link this shape. A dimension that another link shares keeps its value."""
    places, kept = draft.links[link], draft.dimensions_used(leaving_out=[link])
    first, base = next(iter(places)), _base(draft, link)
    for point, local in shape.items():
        if point == first and not any(map(names_in, places[point])):
            places[point] = draft.literal(local)
            continue
        if _base(draft, link) != base:
            places[point] = _rebased(draft, places[point], local, kept)
        places[point] = refit_place(draft, link, places[point], local, kept)
        kept |= {name for value in places[point] for name in names_in(value)}


def refit_place(
    draft: Draft, link: str, place: Place, local: complex, kept: Collection[str] = ()
) -> Place:
    if isinstance(place, Polar):
        r = refit(draft, link, place.r, abs(local), "length", kept)
        return Polar(r, refit(draft, link, place.angle, cmath.phase(local), "angle", kept))
    base = _base(draft, link)
    leaves_axis = place.y == 0 and not _is_zero(draft, local.imag)
    if leaves_axis and link != draft.frame and not draft.is_block(link):
        return refit_place(draft, link, Polar(place.x, 0), local, kept)
    x = refit(draft, link, place.x, local.real, "length", kept, base.real)
    y = refit(draft, link, place.y, local.imag, "length", {*kept, *names_in(x)}, base.imag)
    return Cartesian(x, y)


def move_origin(draft: Draft, name: str, local: complex) -> None:
    """Start a slider's or a wheel's line at this place on its guide."""
    track = draft.tracks[name]
    origin = track.origin
    if isinstance(origin, str):
        origin = draft.literal(draft.shape(track.guide)[origin])
    kept = draft.dimensions_beside(name)
    draft.set_line(name, origin=refit_place(draft, track.guide, origin, local, kept))


def close_gap(draft: Draft, name: str, gap: float) -> None:
    """Move that line so far to its left."""
    origin, angle = draft.own_line(name)
    move_origin(draft, name, origin + 1j * cmath.rect(gap, angle))


def refit(
    draft: Draft,
    link: str,
    value: Value,
    wanted: float,
    kind: Kind,
    kept: Collection[str] = (),
    base: float = 0,
) -> Value:
    """A value that comes to `wanted`: the same one with a dimension changed, if that can be."""
    scope = draft.scope()

    def miss() -> float:
        gap = scope.number(value, kind, f"links.{link}") - wanted
        return float(wrapped(gap)) * draft.size if kind == "angle" else gap

    if _is_zero(draft, before := miss()):
        return value
    for name in reversed(names_in(value)):
        if name in kept or name not in draft.dimensions:
            continue
        was, step = scope.dimensions[name], 1.0 if kind == "angle" else draft.size
        scope.dimensions[name] = was + step
        change = miss() - before
        if kind == "angle":
            change = float(wrapped(change / draft.size)) * draft.size
        found = scope.dimensions[name] = was - step * before / (change or 1)
        if _is_zero(draft, miss()):
            draft.dimensions[name] = draft.tidy(
                math.radians(found) if kind == "angle" else found, kind
            )
            return value
        scope.dimensions[name] = was
    return new_value(draft, link, wanted, kind, base)


def _is_zero(draft: Draft, length: float) -> bool:
    return abs(length) < 1e-10 * draft.size


def _base(draft: Draft, link: str) -> complex:
    """What a link's places are measured from: on the frame, its first pivot."""
    return draft.first_place(link) if link == draft.frame else 0j


def _dimension(draft: Draft, link: str, number: float, kind: Kind) -> str:
    name = dimension_name(draft, link, kind)
    draft.dimensions[name] = draft.tidy(number, kind)
    return name


def _offset(draft: Draft, name: str, number: float, base: float) -> str:
    draft.dimensions[name] = draft.tidy(abs(number - base))
    sign = "+" if number >= base else "-"
    return f"{draft.tidy(base):.15g} {sign} {name}" if base else f"{sign}{name}".lstrip("+")


def _rebased(draft: Draft, place: Place, local: complex, kept: Collection[str]) -> Place:
    """A pivot's place after the first pivot has moved, so that a1 is still the frame's length."""

    def rebased(value: Value, number: float, base: float) -> Value:
        found = _FROM_FIRST_PIVOT.fullmatch(str(value))
        is_free = found and found[1] in draft.dimensions and found[1] not in kept
        return _offset(draft, found[1], number, base) if found and is_free else value

    if isinstance(place, Polar) or place.x == place.y:
        return place
    base = _base(draft, draft.frame)
    return Cartesian(
        rebased(place.x, local.real, base.real), rebased(place.y, local.imag, base.imag)
    )
