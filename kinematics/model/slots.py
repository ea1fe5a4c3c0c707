"""Checks that each link under [slots] is the equivalent link of a pin in a slot."""

from collections.abc import Mapping

from kinematics.errors import MechanismError, require
from kinematics.model.geometry import Geometry
from kinematics.model.joints import PinInSlot
from kinematics.reading.description import Slot


def pins_in_slots(geometry: Geometry, slots: Mapping[str, Slot]) -> dict[str, PinInSlot]:
    return {link: _pin_in_slot(geometry, link, slot) for link, slot in slots.items()}


def _pin_in_slot(geometry: Geometry, link: str, slot: Slot) -> PinInSlot:
    shapes, key = geometry.shapes, ("slots", link)
    require(link, list(shapes)[1:], "a moving link", *key)
    require(slot.guide, [name for name in shapes if name != link], "another link", *key, "guide")
    require(slot.pin, shapes[link], f"a point of link {link}", *key, "pin")
    others = [point for point in shapes[link] if point != slot.pin]
    lines = {n: line for n, line in geometry.lines.items() if link in (line.guide, line.block)}
    joined = [(line.guide, line.block) for line in lines.values()]
    if slot.pin not in shapes[slot.guide]:
        if not others and joined == [(slot.guide, link)]:
            return PinInSlot(slot.guide, slot.pin, slider=next(iter(lines)))
        if len(others) == 1 and others[0] in shapes[slot.guide] and not joined:
            return PinInSlot(slot.guide, slot.pin, centre=others[0])
    raise MechanismError(
        f"Link {link} cannot stand for a pin in a slot of link {slot.guide}. For a straight slot "
        f"it must be a block with the one point {slot.pin} that slides on link {slot.guide}. For "
        f"an arc it must have two points: {slot.pin}, and the arc's centre on link {slot.guide}.",
        key=key,
    )
