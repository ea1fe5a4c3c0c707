"""Adds wheels and racks to a draft, and changes them. A wheel is drawn from centre to contact."""

import cmath
import math
from dataclasses import replace

from kinematics.drafting import naming
from kinematics.drafting.building import (
    Spot,
    add_pivot,
    add_slider,
    fixed_line,
    line_on,
    links_under,
    new_link,
    point_at,
)
from kinematics.drafting.closing_joints import close
from kinematics.drafting.dimensioning import new_value, refit
from kinematics.drafting.draft import Draft
from kinematics.drafting.driving import drive_by_default
from kinematics.drafting.meshing import rephase
from kinematics.drafting.removing import remove_bare_links
from kinematics.drafting.resizing import assemble
from kinematics.errors import MechanismError
from kinematics.reading.description import Cartesian, Value, Wheel


def add_wheel(draft: Draft, centre: Spot, contact: Spot) -> str:
    """It rolls on the link at `contact`, or else on a fixed line that is square to its radius.

    On a fixed pivot it could not, so there it gets a rack.
    """
    tangent = _tangent(centre, contact)
    holders = draft.holders(centre.point) if centre.point else [centre.link]
    on = next((link for link in links_under(draft, contact) if link not in holders), draft.frame)
    if on in holders:
        return add_rack(draft, centre, contact)
    point = point_at(draft, centre)
    lines = [wheel for wheel in draft.wheels.values() if wheel.on == on != draft.frame]
    if lines:
        origin, slope = lines[0].origin, lines[0].angle
    else:
        is_fixed = on == draft.frame
        origin, angle = (
            fixed_line(draft, contact.at, tangent)
            if is_fixed
            else line_on(draft, on, centre.at, contact.at)
        )
        slope = new_value(draft, on, angle, "angle")
    link = _wheel_link(draft, point, on, may_be_crank=point in draft.links[draft.frame])
    name = _roll(draft, Wheel(link, point, 0, on, origin, slope))
    return _finish(draft, name)


def add_rack(draft: Draft, centre: Spot, contact: Spot) -> str:
    """A pinion, and a new link that slides on the frame and touches it at `contact`."""
    tangent = _tangent(centre, contact)
    point = point_at(draft, centre) if centre.point or centre.link else add_pivot(draft, centre)
    pivot = draft.links[draft.frame].get(point)
    link = _wheel_link(draft, point, draft.frame, may_be_crank=pivot is not None)
    slider = add_slider(draft, Spot(contact.at), tangent)
    rack = draft.sliders[slider]
    name = _roll(draft, Wheel(link, point, 0, rack.block, rack.point))
    if isinstance(pivot, Cartesian):  # so that the two still touch at any radius
        used, radius = draft.dimensions_used(), str(draft.wheels[name].radius).lstrip("-")
        way = cmath.rect(1, cmath.phase(contact.at - centre.at))
        x, y = _plus(pivot.x, way.real, radius), _plus(pivot.y, way.imag, radius)
        draft.set_line(slider, origin=Cartesian(x, y))
        draft.measure_slide(slider)
        draft.drop_dimensions(used)
    return _finish(draft, name)


def set_radius(draft: Draft, name: str, radius: float) -> None:
    """It stays on the same side of its line."""
    if radius <= 0:
        raise MechanismError("The radius must be more than zero.")
    wheel, signed = draft.wheels[name], math.copysign(radius, draft.radius(name))
    draft.set_line(name, radius=refit(draft, wheel.link, wheel.radius, signed, "length"))
    assemble(draft)


def put_on(draft: Draft, name: str, link: str) -> None:
    """Make a wheel part of another link at its centre, or with no `link`, of a new one."""
    wheel = draft.wheels[name]
    draft.set_line(name, link=link or new_link(draft, wheel.centre, draft.pose[wheel.link]))
    remove_bare_links(draft)
    drive_by_default(draft)
    rephase(draft)


def _tangent(centre: Spot, contact: Spot) -> Spot:
    """Another spot on the line that the wheel touches."""
    if centre.at == contact.at:
        raise MechanismError("Point from the wheel’s centre to where it touches.")
    return Spot(contact.at + 1j * (centre.at - contact.at))


def _wheel_link(draft: Draft, centre: str, on: str, may_be_crank: bool) -> str:
    """A gear or wheel that is there already. A bar that ends there only holds the axle."""
    links = [k for k in draft.holders(centre) if k not in (on, draft.frame)]
    links = [k for k in links if draft.is_geared(k) or (may_be_crank and not draft.is_block(k))]
    return max(links, key=draft.is_geared, default="") or new_link(draft, centre, 0)


def _roll(draft: Draft, wheel: Wheel) -> str:
    """With the radius at which it touches. A wheel between two lines has one radius for both."""
    others = [
        n for n, w in draft.wheels.items() if (w.link, w.centre) == (wheel.link, wheel.centre)
    ]
    name = naming.slider_name(draft, wheel.on, wheel.link)
    draft.wheels[name] = wheel
    if abs(radius := draft.gap(name)) < 1e-9 * draft.size:
        raise MechanismError("The wheel’s centre must be off the line that it rolls on.")
    same = (n for n in others if math.isclose(abs(draft.radius(n)), abs(radius), rel_tol=1e-11))
    size = next((str(draft.wheels[n].radius).removeprefix("-") for n in same), "")
    if size not in draft.dimensions:
        size = naming.dimension_name(draft, wheel.link, "radii")
        draft.dimensions[size] = draft.tidy(abs(radius))
    draft.wheels[name] = replace(wheel, radius="-" * (radius < 0) + size)
    return name


def _finish(draft: Draft, name: str) -> str:
    draft.measure_slide(name)
    drive_by_default(draft)
    rephase(draft)
    close(draft)
    return name


def _plus(value: Value, times: float, name: str) -> Value:
    """value + times × name, as one would write it.

    >>> _plus(0, -1, "r2"), _plus("a1", 0.5, "r2"), _plus(40, 1e-16, "r2")
    ('-r2', 'a1 + 0.5*r2', 40)
    """
    if not (times := round(times, 14)):
        return value
    term, sign = name if abs(times) == 1 else f"{abs(times)}*{name}", "+-"[times < 0]
    number = value if isinstance(value, str) else f"{value:.15g}"
    return f"{number} {sign} {term}" if value else f"{sign}{term}".lstrip("+")
