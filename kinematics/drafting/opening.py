"""Opens any description as a draft: solved where it can be, and pieced together where it cannot."""

import cmath
import math
from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

from kinematics.drafting.closing_joints import settle
from kinematics.drafting.dimensioning import add_point
from kinematics.drafting.draft import Draft, tables_of
from kinematics.errors import MechanismError
from kinematics.mechanism import Mechanism
from kinematics.model.geometry import Geometry, measure
from kinematics.model.model import measured
from kinematics.motion import Motion
from kinematics.reading.description import Description, GearPair, Wheel
from kinematics.reading.scope import Scope

Tie = TypeVar("Tie", GearPair, Wheel)


def open_draft(description: Description, solved: Mechanism | None = None) -> Draft:
    """`solved` is the description's mechanism, if the caller has it already."""
    try:
        now = (solved or Mechanism(description)).solve()
    except MechanismError:
        now = None
    draft = lay_out(description, now)
    draft.is_closed = settle(draft)
    return draft


def lay_out(description: Description, now: Motion | None = None) -> Draft:
    """The links at the angles of a motion, or else at those written, whether they meet or not."""
    scope = Scope(description)
    geometry = measure(description, scope)
    tables = {n: {} if isinstance(k, tuple) else dict(k) for n, k in description.links.items()}
    start, slides = _with_phases(description, scope), (*geometry.lines, *description.wheels)
    known = {*tables, *slides}
    inputs = [
        each if each.relative_to in tables else replace(each, relative_to=None)
        for each in description.inputs
        if each.driver in known - {geometry.frame}
    ]
    draft = Draft(start, tables, inputs, **tables_of(start))
    if now is None:
        draft.pose, draft.is_closed = _written_pose(draft, geometry, scope), False
    else:
        draft.pose = {name: float(now[name].position) for name in (*tables, *slides)}
        draft.points = {point: complex(now[point].position) for point in description.points}
    _piece_together(draft, geometry)
    for name, link in description.links.items():
        if isinstance(link, tuple):
            for point, local in geometry.shapes[name].items():
                add_point(draft, name, point, local)
    draft.geometry()  # which refuses a gear or a wheel that names what is not there
    for name in slides:
        if name not in draft.pose:
            draft.measure_slide(name)
    return draft


def _with_phases(description: Description, scope: Scope) -> Description:
    """Listed links take the phases of their gears and wheels from the sketch, but tables do not."""
    is_listed = any(isinstance(link, tuple) for link in description.links.values())
    if not (is_listed and (description.gears or description.wheels)):
        return description
    geometry = measured(description, scope)
    found = {name: math.degrees(tie.phase) for name, tie in geometry.gears.items()}
    found |= {name: math.degrees(tie.phase) for name, tie in geometry.wheels.items()}

    def phased(ties: Mapping[str, Tie]) -> dict[str, Tie]:
        return {
            name: replace(tie, phase=found[name]) if tie.phase is None else tie
            for name, tie in ties.items()
        }

    return replace(description, gears=phased(description.gears), wheels=phased(description.wheels))


def _written_pose(draft: Draft, geometry: Geometry, scope: Scope) -> dict[str, float]:
    pose = geometry.sketched | {
        name: scope.number(value, draft.kind(name), f"guess.{name}")
        for name, value in draft.start.guess.items()
        if name in draft.links or name in draft.tracks
    }
    for each in sorted(draft.inputs, key=lambda each: each.relative_to is not None):
        if each.driver and each.position is not None:
            zero = pose.setdefault(each.relative_to, 0.0) if each.relative_to else 0.0
            kind = draft.kind(each.driver)
            pose[each.driver] = zero + scope.number(each.position, kind, "input.position")
    return pose


def _piece_together(draft: Draft, geometry: Geometry) -> None:
    """Hang each link on a point that is placed already, or else lay it where it was sketched."""
    frame, *waiting = geometry.shapes
    draft.pose[frame], draft.origins[frame] = 0.0, 0j
    draft.points |= geometry.shapes[frame]

    def urgency(link: str) -> tuple[bool, bool]:
        return any(p in draft.points for p in geometry.shapes[link]), link == draft.driver

    while waiting:
        waiting.remove(link := max(waiting, key=urgency))
        shape = geometry.shapes[link]
        known = [(shape[p], draft.points[p]) for p in shape if p in draft.points]
        known += [(shape[p], geometry.sketch[p]) for p in shape if p in geometry.sketch]
        (local, world), *others = known or [(0j, 0j)]
        turns = ((there - world) / (own - local) for own, there in others if own != local)
        draft.pose.setdefault(link, cmath.phase(next(turns, 1)))
        draft.origins[link] = world - local * draft.turn(link)
        for point, own in shape.items():
            draft.points.setdefault(point, draft.world(link, own))
