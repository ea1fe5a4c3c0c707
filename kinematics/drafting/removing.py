"""Takes parts out of a draft, with whatever has no meaning without them."""

from dataclasses import replace

from kinematics.drafting import naming
from kinematics.drafting.draft import Draft
from kinematics.errors import MechanismError


def remove(draft: Draft, name: str) -> None:
    if name in draft.sliders:
        _remove_slider(draft, name)
    elif name in draft.links:
        remove_link(draft, name)
    else:
        for link in draft.holders(name):
            _take_point(draft, link, name)
    # A link with one point is nothing, unless it slides or guides.
    for link in list(draft.links)[1:]:
        if len(set(draft.shape(link).values())) < 2 and not draft.slides_on(link):
            remove_link(draft, link)
    _forget_missing(draft)


def remove_link(draft: Draft, link: str) -> None:
    if link == draft.frame:
        raise MechanismError("The frame stays. Delete its pivots one by one.")
    for slider in draft.slides_on(link):
        _remove_slider(draft, slider)
    del draft.links[link], draft.origins[link], draft.pose[link]
    _forget_missing(draft)


def unpin(draft: Draft, point: str, link: str) -> str:
    """Take one link off a joint. It keeps a point of its own there, which is returned."""
    if link == draft.frame:
        _take_point(draft, link, point)
        return point
    own = naming.joint_name(draft)
    draft.links[link] = {own if p == point else p: at for p, at in draft.links[link].items()}
    draft.points[own] = draft.points[point]
    for name, slider in draft.sliders.items():
        if (slider.block, slider.point) == (link, point):
            draft.sliders[name] = replace(slider, point=own)
        elif (slider.guide, slider.origin) == (link, point):
            draft.sliders[name] = replace(slider, origin=own)
    return own


def _take_point(draft: Draft, link: str, point: str) -> None:
    place = draft.links[link].pop(point)
    for name, slider in list(draft.sliders.items()):
        if (slider.block, slider.point) == (link, point):
            _remove_slider(draft, name)
        elif (slider.guide, slider.origin) == (link, point):
            if draft.links[link] or link == draft.frame:
                draft.sliders[name] = replace(slider, origin=place)
            else:
                _remove_slider(draft, name)


def _remove_slider(draft: Draft, name: str) -> None:
    del draft.sliders[name], draft.pose[name]


def _forget_missing(draft: Draft) -> None:
    draft.points = {point: at for point, at in draft.points.items() if draft.holders(point)}
    if draft.driver not in draft.pose:
        draft.driver = None
