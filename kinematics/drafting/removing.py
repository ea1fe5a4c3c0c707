"""Takes parts out of a draft, with whatever has no meaning without them."""

from dataclasses import replace

from kinematics.drafting import attached, naming
from kinematics.drafting.draft import Draft
from kinematics.drafting.driving import set_inputs
from kinematics.drafting.meshing import noun_of
from kinematics.errors import MechanismError
from kinematics.reading.description import Place, Slot


def remove(draft: Draft, name: str) -> None:
    if name in draft.tracks:
        _remove_track(draft, name)
    elif name in draft.gears:
        del draft.gears[name]
    elif name in draft.links:
        remove_link(draft, name)
    else:
        for link in draft.holders(name):
            _take_point(draft, link, name)
    remove_bare_links(draft)


def remove_bare_links(draft: Draft) -> None:
    """A link with one point is nothing, unless it slides, guides, meshes or rolls."""
    forget_missing(draft)
    for link in list(draft.links)[1:]:
        is_needed = draft.slides_on(link) or draft.is_geared(link)
        if len(set(draft.shape(link).values())) < 2 and not is_needed:
            remove_link(draft, link)
            remove_bare_links(draft)
            return


def remove_link(draft: Draft, link: str) -> None:
    if link == draft.frame:
        raise MechanismError("The frame stays. Delete its pivots one by one.")
    for gone in [link, *(name for name, slot in draft.slots.items() if slot.guide == link)]:
        for slider in draft.slides_on(gone):
            _remove_track(draft, slider)
        del draft.links[gone], draft.origins[gone], draft.pose[gone]
    forget_missing(draft)


def unpin(draft: Draft, point: str, link: str) -> str:
    """Take one link off a joint. It keeps a point of its own there, which is returned."""
    if link == draft.frame:
        _take_point(draft, link, point)
        forget_missing(draft)
        return point
    own = naming.joint_name(draft)
    draft.links[link] = {own if p == point else p: at for p, at in draft.links[link].items()}
    draft.points[own] = draft.points[point]
    for name, track in draft.tracks.items():
        if (track.block, track.point) == (link, point):
            draft.set_line(name, **{"centre" if name in draft.wheels else "point": own})
    for name, pair in draft.gears.items():
        ends = zip(pair.links, pair.centres, strict=True)
        one, other = (own if end == (link, point) else end[1] for end in ends)
        draft.gears[name] = replace(pair, centres=(one, other))
    if draft.slots.get(link) and draft.slots[link].pin == point:
        draft.slots[link] = replace(draft.slots[link], pin=own)
    _refer_to(draft, link, point, own)
    forget_missing(draft)
    return own


def forget_missing(draft: Draft) -> None:
    """Take away all that refers to a part that is gone, and note it as lost."""
    draft.points = {point: at for point, at in draft.points.items() if draft.holders(point)}
    for name, pair in list(draft.gears.items()):
        ends = zip(pair.links, pair.centres, strict=True)
        if any(centre not in draft.links.get(link, ()) for link, centre in ends):
            del draft.gears[name]
            draft.lost.append(f"{noun_of(pair)} {name}")
    for name, wheel in list(draft.wheels.items()):
        if wheel.on not in draft.links or wheel.centre not in draft.links.get(wheel.link, ()):
            _remove_track(draft, name)
            draft.lost.append(f"wheel {name}")
    for link, slot in list(draft.slots.items()):
        if link not in draft.links or slot not in possible_slots(draft, link):
            del draft.slots[link]
            draft.lost += [f"the slot that link {link} stood for"] * (link in draft.links)
    kept = [e for e in draft.inputs if {e.driver, e.relative_to or e.driver} <= draft.pose.keys()]
    if len(draft.inputs) > 1:  # that nothing drives is plain enough
        draft.lost += [f"input {n}" for n, each in enumerate(draft.inputs, 1) if each not in kept]
    set_inputs(draft, kept)
    attached.forget_missing(draft)


def possible_slots(draft: Draft, link: str) -> list[Slot]:
    """What a link could stand for: a lone block for a straight slot, and a bar for an arc."""
    points, sliders = list(draft.links[link]), [draft.sliders[n] for n in draft.slides_on(link)]
    found = []
    if len(points) == len(sliders) == 1:
        found = [Slot(sliders[0].guide, points[0])]
    elif len(points) == 2 and not sliders and link != draft.frame:
        found = [Slot(k, pin) for end, pin in (points, points[::-1]) for k in draft.holders(end)]
    return [slot for slot in found if slot.pin not in draft.links[slot.guide]]


def _take_point(draft: Draft, link: str, point: str) -> None:
    attached.name_the_only_point(draft, link)
    _refer_to(draft, link, point, draft.links[link].pop(point))
    is_gone = not draft.links[link] and link != draft.frame
    for name, slider in list(draft.sliders.items()):
        if (slider.block, slider.point) == (link, point) or (is_gone and slider.guide == link):
            _remove_track(draft, name)


def _refer_to(draft: Draft, link: str, point: str, place: str | Place) -> None:
    """The lines, masses and loads that a link has at a point stay there, by another name."""
    for name, track in draft.tracks.items():
        if (track.guide, track.origin) == (link, point):
            draft.set_line(name, origin=place)
    attached.refer_to(draft, link, point, place)


def _remove_track(draft: Draft, name: str) -> None:
    del (draft.wheels if name in draft.wheels else draft.sliders)[name], draft.pose[name]
