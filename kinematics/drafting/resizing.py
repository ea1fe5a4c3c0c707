"""Exact numbers: a joint moves and its links stretch, or a length changes and they swing."""

import cmath
import math
from dataclasses import replace

from kinematics.drafting.closing_joints import Held, reassemble, settle
from kinematics.drafting.dimensioning import close_gap, move_origin, refit, refit_place, reshape
from kinematics.drafting.draft import Draft
from kinematics.drafting.meshing import fit_racks, rephase, respace, sizes_named
from kinematics.errors import MechanismError
from kinematics.model.inputs import Drive
from kinematics.model.plane import cross, wrapped
from kinematics.reading.description import Value


def move_point(draft: Draft, point: str, to: complex) -> None:
    """The other joints stay, except that a moving guide turns to follow its block."""
    draft.points[point] = to
    for link in draft.holders(point):
        _stretch(draft, link)
    for name, track in draft.tracks.items():
        is_off = track.guide == draft.frame and abs(draft.gap(name)) > 1e-10 * draft.size
        if is_off and (draft.is_closed or track.point == point):
            close_gap(draft, name, draft.gap(name))
        draft.measure_slide(name)
    fit_racks(draft)
    rephase(draft)
    draft.is_closed = settle(draft) or (draft.is_closed and settle(draft, {}))


def assemble(draft: Draft) -> None:
    """After a number was typed. A rack's guide follows its pinion."""
    reassemble(draft)
    if fit_racks(draft):
        reassemble(draft)


def set_dimension(draft: Draft, name: str, value: Value) -> None:
    draft.dimensions[name] = value
    if name in sizes_named(draft):
        respace(draft)
    assemble(draft)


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
    track = draft.tracks[name]
    draft.set_line(name, angle=refit(draft, track.guide, track.angle, angle, "angle"))
    assemble(draft)


def offset(draft: Draft, name: str) -> float:
    """How far a slider's or a wheel's line passes to the left of its guide's first point."""
    (origin, angle), guide = draft.own_line(name), draft.tracks[name].guide
    return float(cross(cmath.rect(1, angle), origin - draft.first_place(guide)))


def set_offset(draft: Draft, name: str, distance: float) -> None:
    across = cmath.rect(distance, draft.own_line(name)[1] + math.pi / 2)
    move_origin(draft, name, draft.first_place(draft.tracks[name].guide) + across)
    assemble(draft)


def set_pose(draft: Draft, name: str, value: float) -> None:
    """Turn a link to this angle, or push a slide to this length, and let the rest follow."""
    set_position(draft, Drive(name), value)


def set_position(draft: Draft, drive: Drive, value: float) -> None:
    """The same, where the angle may be relative. If the inputs cannot all stay, one gives way."""
    held = draft.held()
    if drive in held and not draft.is_closed:
        draft.pose[drive.driver] += value - held[drive]
        assemble(draft)
        return
    yielding = [] if drive in held else sorted(held, key=lambda d: d.driver != drive.driver)
    for given_up in [None, *yielding]:
        if _move(draft, drive, value, {d: at for d, at in held.items() if d != given_up}):
            return
    name = drive.driver
    kind = "Slider" if name in draft.sliders else "Wheel"
    what = f"Link {name} cannot turn" if name in draft.links else f"{kind} {name} cannot move"
    raise MechanismError(f"{what} that far: the other links do not let it.")


def slip(draft: Draft, name: str, link: str, angle: float) -> None:
    """Give a gear pair or a wheel the phase at which a link has this angle at these inputs."""
    if not _move(draft, Drive(link), angle, draft.held(), slipping=name):
        raise MechanismError(f"Link {link} cannot turn that far while the inputs stay.")
    rephase(draft, may_turn_discs=False)


def _move(draft: Draft, drive: Drive, value: float, held: Held, slipping: str = "") -> bool:
    """In small steps, which keep the closure. An angle may go either way round."""
    start, turns = draft.position(drive), drive.driver in draft.links
    ways = [value - start] if draft.counts_turns or not turns else []
    if turns and not (draft.counts_turns and drive in held):
        short = float(wrapped(value - start))
        ways += [short, short - math.copysign(math.tau, short)]
    for way in dict.fromkeys(ways):
        trial = replace(draft, pose=dict(draft.pose), points=dict(draft.points))
        steps = math.ceil(min(abs(way) / (0.2 if turns else 0.05 * draft.size), 40)) or 1
        stops = (start + way * step / steps for step in range(1, steps + 1))
        if all(settle(trial, {**held, drive: stop}, slipping) for stop in stops):
            draft.points, draft.origins, draft.pose = trial.points, trial.origins, trial.pose
            draft.pose |= {} if draft.counts_turns else {drive.driver: value}
            draft.is_closed = True
            return True
    return False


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
    assemble(draft)
