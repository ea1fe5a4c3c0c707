"""What each tool does with the spots that the user picked. The result is the part to select."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from kinematics import MechanismError
from kinematics.drafting import building, driving, gears, slots, wheels
from kinematics.drafting.building import Spot
from kinematics.drafting.draft import Draft


def use(draft: Draft, tool: str, picked: Sequence[dict[str, Any]]) -> str:
    spots = [spot_of(draft, pick) for pick in picked]
    if tool in ("bar", "plate"):
        return building.add_link(draft, spots)
    return _TOOLS[tool](draft, *spots)


def spot_of(draft: Draft, pick: dict[str, Any]) -> Spot:
    """A quick hand can pick a point before the page has heard of it, so its place counts too."""
    at, link = complex(*pick["at"]), pick.get("link")
    here = (name for name, there in draft.points.items() if abs(there - at) < 1e-9 * draft.size)
    point = pick["point"] if pick.get("point") in draft.points else next(here, None)
    link = link if link in draft.links else None
    if point:  # with a link, it is the centre of a gear that was picked by its rim
        return Spot(draft.points[point], point, link if link in draft.holders(point) else None)
    return Spot(at, link=link)


def part_at(draft: Draft, spot: Spot) -> str | None:
    return spot.point or (spot.link and _slider_or(draft, spot.link))


def _slider_or(draft: Draft, link: str) -> str:
    """A lone block stands for its slider."""
    sliders = (name for name, slider in draft.sliders.items() if slider.block == link)
    return next(sliders, link) if len(draft.links[link]) == 1 else link


def _point(draft: Draft, on: Spot, spot: Spot) -> str:
    return building.add_link_point(draft, _link_at(draft, on), Spot(spot.at, spot.point))


def _pin(draft: Draft, one: Spot, other: Spot) -> str:
    if not (one.point and (other.point or other.link)):
        raise MechanismError("Choose a point first, then what to pin it to.")
    return building.pin(draft, one.point, other)


def _driven(edit: Callable[[Draft, str], str], draft: Draft, spot: Spot) -> str:
    return edit(draft, _slider_or(draft, _link_at(draft, spot)))


def _link_at(draft: Draft, spot: Spot) -> str:
    """At a joint: its block if it has one, or else its first moving link."""
    links = draft.holders(spot.point) if spot.point else [spot.link] if spot.link else []
    if not links:
        raise MechanismError("There is no link there.")
    return max(links, key=lambda link: (draft.is_block(link), link != draft.frame))


_TOOLS: dict[str, Callable[..., str]] = {
    "pivot": building.add_pivot,
    "slider": building.add_slider,
    "point": _point,
    "pin": _pin,
    "slot": slots.add_slot,
    "arc": slots.add_arc,
    "gear": gears.add_gears,
    "compound": partial(gears.add_gears, is_compound=True),
    "planet": gears.add_planet,
    "ring": partial(gears.add_gears, kind="internal"),
    "belt": partial(gears.add_gears, kind="belt"),
    "crossed-belt": partial(gears.add_gears, kind="crossed-belt"),
    "wheel": wheels.add_wheel,
    "rack": wheels.add_rack,
    "driver": partial(_driven, driving.choose_driver),
    "input": partial(_driven, driving.add_input),
}
