"""Adds a pin in a slot to a draft, as the link that it is solved as and a note that says so."""

from kinematics.drafting.axes import set_axis
from kinematics.drafting.building import (
    Spot,
    add_link_point,
    add_pivot,
    add_slider,
    attach,
    links_under,
    new_link,
    point_at,
)
from kinematics.drafting.draft import Draft
from kinematics.errors import MechanismError
from kinematics.reading.description import Slot


def add_slot(draft: Draft, pin: Spot, towards: Spot) -> str:
    """A straight one, in the link at `towards`, or else in the frame and in that direction."""
    name = add_slider(draft, pin, towards)
    slider = draft.sliders[name]
    draft.slots[slider.block] = Slot(slider.guide, slider.point)
    return name


def add_arc(draft: Draft, pin: Spot, guide: Spot, centre: Spot) -> str:
    """A circular one about `centre`, in the link at `guide` or else in the frame."""
    if pin.at == centre.at:
        raise MechanismError("The arc’s centre must be away from the pin.")
    point = point_at(draft, pin)
    under = links_under(draft, guide)
    cut = next((link for link in under if point not in draft.links[link]), None)
    if cut is None:
        raise MechanismError(f"{point} is on link {under[0]}. Its slot must be in another link.")
    if any(centre.point in draft.links[link] for link in draft.holders(point)):
        raise MechanismError(
            f"One link holds both {point} and {centre.point}. Pick another centre."
        )
    link = new_link(draft, point, 0)
    if centre.point and centre.point in draft.links[cut]:
        middle = centre.point
    elif cut == draft.frame:
        middle = add_pivot(draft, Spot(centre.at))
    else:
        middle = add_link_point(draft, cut, Spot(centre.at))
    draft.slots[link] = Slot(cut, point)
    attach(draft, link, middle)
    return set_axis(draft, link, middle, point)


def set_slot(draft: Draft, link: str, slot: Slot | None) -> None:
    """Show a link as this pin in a slot, or as itself. No number changes."""
    draft.slots.pop(link, None)
    draft.slots |= {link: slot} if slot else {}
