"""Adds pivots, links, points, pins and sliders to a draft. Each returns its part's name."""

import cmath
import math
import re
from collections.abc import Sequence
from itertools import combinations, count
from typing import NamedTuple

from kinematics.drafting import attached, naming
from kinematics.drafting.axes import set_axis
from kinematics.drafting.closing_joints import close
from kinematics.drafting.dimensioning import add_point, new_place, new_value
from kinematics.drafting.draft import Draft
from kinematics.drafting.driving import drive_by_default
from kinematics.drafting.removing import remove_link
from kinematics.drafting.sliding_ends import letter_lone_rod, release_pivot, start_at_crossing
from kinematics.errors import MechanismError, listing
from kinematics.model.plane import cross, dot
from kinematics.reading.description import Cartesian, Place, Slider


class Spot(NamedTuple):
    """Where the user pointed: at a point, on a link's body, or at empty paper."""

    at: complex
    point: str | None = None
    link: str | None = None


def add_pivot(draft: Draft, spot: Spot) -> str:
    """A new fixed pivot, or a joint that is there already, now fixed to the frame."""
    point = point_at(draft, spot)
    if point in draft.links[draft.frame]:
        return point
    if re.fullmatch("[A-Z]", point):
        neighbours = [p for link in draft.holders(point) for p in draft.links[link] if p != point]
        naming.relabel(draft, {point: (name := naming.pivot_name(draft, neighbours))}, {})
        point = name
    attach(draft, draft.frame, point)
    return point


def add_link(draft: Draft, spots: Sequence[Spot]) -> str:
    """A bar through two spots, or a plate through more. It is pinned to whatever lies there."""
    if any(one.at == other.at for one, other in combinations(spots, 2)):
        raise MechanismError("A link needs its points in different places.")
    named = [spot.point for spot in spots if spot.point]
    for link, places in draft.links.items():
        shared = [point for point in named if point in places]
        if len(shared) == len(spots) or (len(shared) > 1 and link == draft.frame):
            whose = f"the frame, link {link}" if link == draft.frame else f"link {link}"
            raise MechanismError(f"{listing(shared)} are joined already: they are on {whose}.")
        if len(shared) > 1:  # a plate drawn over a bar widens that bar
            for spot in spots:
                if spot.point not in places:
                    add_link_point(draft, link, spot)
            return link
    if gear := _cranked_gear(draft, spots):
        for spot in spots:
            if not spot.point:
                add_link_point(draft, gear, Spot(spot.at))
        return gear
    if not draft.points:
        spots = [Spot(spots[0].at, add_pivot(draft, spots[0])), *spots[1:]]
        named = [*draft.points]
    points = [point_at(draft, spot, named) for spot in spots]
    first, second, *others = sorted(points, key=lambda p: p not in draft.links[draft.frame])
    link = new_link(draft, first, cmath.phase(draft.points[second] - draft.points[first]))
    for point in (second, *others):
        attach(draft, link, point)
    return link


def add_link_point(draft: Draft, link: str, spot: Spot) -> str:
    """A coupler point. Where the spot is on something else, the link is pinned to that."""
    if spot.point in draft.links[link]:
        raise MechanismError(f"{spot.point} is on link {link} already.")
    point = point_at(draft, spot)
    if point not in draft.links[link]:
        attach(draft, link, point)
    return point


def add_coupler_point(draft: Draft, link: str) -> str:
    """At a place of our choice beside the link, to be given its dimensions afterwards."""
    shape = draft.shape(link)
    reach = max((abs(at) for at in shape.values()), default=0) or draft.size / 3
    for turn in count():
        local = cmath.rect(float(f"{0.6 * reach:.1g}"), math.radians(30 - 50 * turn))
        if turn > 6 or all(abs(local - at) > 0.3 * reach for at in shape.values()):
            break
    return add_link_point(draft, link, Spot(draft.world(link, local)))


def pin(draft: Draft, point: str, spot: Spot) -> str:
    """Bring a point to another point, or to a place on a link. Every link keeps its lengths."""
    return merge(draft, point, point_at(draft, spot))


def merge(draft: Draft, point: str, other: str) -> str:
    """Make one joint of two points. It has the name of the pivot, or else of the older one."""
    if both := [link for link in draft.holders(point) if other in draft.links[link]]:
        raise MechanismError(f"{point} and {other} are both on link {both[0]}: choose another.")
    order = [p for link in draft.links.values() for p in link]
    kept, lost = sorted((point, other), key=order.index)
    del draft.points[lost]
    naming.relabel(draft, {lost: kept}, {})
    _after_pinning(draft, kept)
    close(draft)
    return kept


def add_slider(draft: Draft, spot: Spot, towards: Spot) -> str:
    """A block at `spot`. It slides on the link at `towards`, or else on the frame, that way.

    A pivot that is to slide on the frame is a pivot no longer.
    """
    point = point_at(draft, spot)
    holders = draft.holders(point)
    guide = next((link for link in links_under(draft, towards) if link not in holders), draft.frame)
    is_first_pivot = guide in holders and point == "A0"
    if guide in holders:
        point = release_pivot(draft, point)
    if guide == draft.frame:
        origin, angle = fixed_line(draft, draft.points[point], towards)
    else:
        origin, angle = line_on(draft, guide, draft.points[point], towards.at)
    block = new_link(draft, point, draft.pose[guide] + angle)
    name = naming.slider_name(draft, guide, block)
    slope = new_value(draft, guide, angle, "angle")
    draft.sliders[name] = Slider(guide, block, point, origin, slope)
    draft.measure_slide(name)
    if guide == draft.frame:
        start_at_crossing(draft, name)
    if is_first_pivot:
        name = letter_lone_rod(draft, name)
    close(draft)
    return name


def point_at(draft: Draft, spot: Spot, neighbours: Sequence[str] = ()) -> str:
    """The point at a spot, made if there is none yet."""
    if spot.point:
        return spot.point
    point = naming.joint_name(draft, neighbours)
    draft.points[point] = spot.at
    if spot.link:
        attach(draft, spot.link, point)
    return point


def links_under(draft: Draft, spot: Spot) -> list[str]:
    """Empty paper is the frame."""
    return draft.holders(spot.point) if spot.point else [spot.link or draft.frame]


def new_link(draft: Draft, point: str, angle: float) -> str:
    link = naming.link_name(draft)
    draft.links[link] = {point: Cartesian(0, 0)}
    draft.origins[link], draft.pose[link] = draft.points[point], angle
    return link


def attach(draft: Draft, link: str, point: str) -> None:
    is_disc, first = draft.is_disc(link), next(iter(draft.links[link]), point)
    attached.name_the_only_point(draft, link)
    add_point(draft, link, point, draft.local(link, draft.points[point]))
    if is_disc:
        set_axis(draft, link, first, point)
    _after_pinning(draft, point)


def _cranked_gear(draft: Draft, spots: Sequence[Spot]) -> str | None:
    """A bar from a gear's centre is its crank: if it ends on the gear, or the gear has none yet."""
    points = [spot.point for spot in spots if spot.point]
    ends = {spot.link for spot in spots if not spot.point}
    for link in draft.holders(points[0]) if len(points) == 1 else []:
        is_bare = draft.is_disc(link) and any(link in pair.links for pair in draft.gears.values())
        if draft.is_geared(link) and (ends == {link} or (is_bare and ends <= {link, None})):
            return link
    return None


def _after_pinning(draft: Draft, point: str) -> None:
    """A link's angle is measured at its pivot, a bar between two pivots is the frame itself, and
    the first link with a pivot drives."""
    fixed = draft.links[draft.frame]
    for link in draft.holders(point)[1:] if point in fixed else []:
        places = draft.links[link]
        if draft.slides_on(link) or draft.is_disc(link):
            continue
        if places.keys() <= fixed.keys():
            remove_link(draft, link)
        elif (first := next(iter(places))) not in fixed:
            set_axis(draft, link, point, first)
    drive_by_default(draft)


def fixed_line(draft: Draft, at: complex, towards: Spot) -> tuple[str | Place, float]:
    """It starts at a pivot that lies on it, or else where it passes the first pivot."""
    if towards.at == at:
        raise MechanismError("Point a little way from the block, to show which way it slides.")
    # Slides count to the right, or upwards.
    angle = math.pi / 2 - round(math.pi / 2 - cmath.phase(towards.at - at), 13) % math.pi
    along = cmath.rect(1, angle)
    pivots = draft.shape(draft.frame)
    for name, pivot in pivots.items():
        if abs(cross(along, pivot - at)) < 1e-9 * draft.size:
            return name, angle
    if not pivots:
        return draft.literal(at), angle
    foot = at + along * dot(along, next(iter(pivots.values())) - at)
    return new_place(draft, draft.frame, foot), angle


def line_on(draft: Draft, guide: str, at: complex, near: complex) -> tuple[str, float]:
    """Along the guide's edge nearest to `near`. On a lone block, towards the new block."""
    shape, near = draft.shape(guide), draft.local(guide, near)
    edges = [(p, q) for p, q in combinations(shape, 2) if shape[p] != shape[q]]
    if not edges:
        start, step = next(iter(shape)), math.radians(15)
        slope = cmath.phase(draft.local(guide, at) - shape[start])
        return start, (step * round(slope / step)) % math.pi or math.pi / 2

    def distance(edge: tuple[str, str]) -> float:
        one, other = (shape[point] for point in edge)
        return abs(((near - one) / (other - one)).imag * (other - one))

    start, end = min(edges, key=distance)
    return start, cmath.phase(shape[end] - shape[start])
