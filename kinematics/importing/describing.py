"""Puts a drawing on the drawing board: named, with axes for its links and a dimension for each
length, as if it had been drawn there."""

import cmath
from collections.abc import Mapping
from typing import TypeAlias

from kinematics.drafting import naming
from kinematics.drafting.dimensioning import add_point, new_place, new_value
from kinematics.drafting.draft import Draft, tables_of
from kinematics.drafting.meshing import rephase
from kinematics.errors import MechanismError, listing
from kinematics.importing.drawing import Body, Drawing, Gears, Slide, leaders, unique
from kinematics.model.plane import cross, dot
from kinematics.reading.description import Description, GearPair, Load, Mass, Place, Slider, Slot

Names: TypeAlias = Mapping[Body | Slide, str]
SAME = 1e-10  # of a direction, or of the drawing's size


def drafted(drawing: Drawing) -> tuple[Draft, Names]:
    """The draft has no inputs yet."""
    _leave_out_loose_parts(drawing)
    axes = _axes_of_blocks(drawing)
    start = Description(f"Mechanism from {drawing.program}", drawing.unit, gravity=drawing.gravity)
    draft = Draft(start, {}, [], **tables_of(start), points=dict(drawing.places))
    names: dict[Body | Slide, str] = {}
    bodies = [drawing.frame, *drawing.bodies]
    for index, body in enumerate(bodies, 1):
        names[body] = unique(body.name or str(index), {*draft.points, *draft.links})
        draft.links[names[body]] = {}
    for body in bodies:
        _add_link(draft, names[body], drawing, body, axes.get(body))
    for slide in drawing.slides:
        names[slide] = _add_slider(draft, names[slide.guide], names[slide.block], slide)
    draft.slots = {names[arc.link]: Slot(names[arc.guide], arc.pin) for arc in drawing.arcs}
    for pair in drawing.gears:
        _add_gears(draft, [names[body] for body in pair.bodies], pair)
    rephase(draft, may_turn_discs=False)
    _add_loads(draft, drawing, names)
    return draft, names


def _leave_out_loose_parts(drawing: Drawing) -> None:
    joints = [drawing.holders(point) for point in drawing.places]
    joints += [[slide.guide, slide.block] for slide in drawing.slides]
    leader = leaders([drawing.frame, *drawing.bodies], joints)
    held = {body for body in leader if leader[body] is drawing.frame}
    loose = [body.name or "–".join(body.points[:4]) for body in leader if body not in held]
    if len(held) == 1:
        raise MechanismError(f"This {drawing.program} drawing has no link joined to the frame.")
    drawing.leave_out(loose, "link", "not joined to the frame")
    lone = [point for point in drawing.places if not drawing.holders(point)]
    drawing.leave_out(lone, "point", "on no link")
    drawing.bodies = [body for body in drawing.bodies if body in held]
    drawing.places = {point: at for point, at in drawing.places.items() if drawing.holders(point)}
    drawing.slides = [slide for slide in drawing.slides if slide.block in held]
    drawing.arcs = [arc for arc in drawing.arcs if arc.link in held]
    drawing.gears = [pair for pair in drawing.gears if held.issuperset(pair.bodies)]


def _axes_of_blocks(drawing: Drawing) -> dict[Body, complex]:
    """A block's x axis lies along its line. Where it cannot, guide and block change places."""
    frame, axes, ties = drawing.frame, dict[Body, complex](), list[list[Body]]()

    def can_slide(body: Body, along: complex) -> bool:
        return body is not frame and abs(cross(axes.get(body, along), along)) < SAME

    for slide in sorted(drawing.slides, key=lambda each: frame not in (each.guide, each.block)):
        turning = leaders([frame, *drawing.bodies], ties)
        if turning[slide.guide] is turning[slide.block]:
            slide.block = drawing.body([slide.point])  # they turn as one already, as in a wedge
        elif not can_slide(slide.block, slide.along):
            if not can_slide(slide.guide, slide.along):
                raise MechanismError(
                    f"The slider at {slide.point} cannot be represented: each of its two links "
                    "also slides in another direction."
                )
            _invert(drawing, slide)
        if dot(axis := axes.setdefault(slide.block, slide.along), slide.along) < 0:
            slide.sense = -1
        slide.along = axis
        ties.append([slide.guide, slide.block])
    return axes


def _invert(drawing: Drawing, slide: Slide) -> None:
    at = drawing.places[slide.point]
    slide.guide, slide.block, slide.along = slide.block, slide.guide, -slide.along
    points = slide.block.points
    if not points:
        points.append(drawing.point("O", at))
    gaps = {p: round(abs(cross(slide.along, drawing.places[p] - at)), 6) for p in points}
    slide.point = min(gaps, key=gaps.__getitem__)


def _add_link(draft: Draft, name: str, drawing: Drawing, body: Body, axis: complex | None) -> None:
    """Its axes start at a pivot if it has one, and run to another joint."""
    sliding = {slide.point for slide in drawing.slides if slide.block is body}

    def rank(point: str) -> tuple[bool, bool]:
        is_joint = len(drawing.holders(point)) > 1 or point in sliding
        return point not in drawing.frame.points, not is_joint

    points = sorted(body.points, key=rank)
    lines = [slide for slide in drawing.slides if slide.guide is body]
    origin = 0j if body is drawing.frame else draft.points[points[0] if points else lines[0].point]
    directions = [*(draft.points[p] - origin for p in points), *(line.along for line in lines), 1]
    axis = 1 if body is drawing.frame else axis or next(filter(None, directions))
    draft.origins[name], draft.pose[name] = origin, cmath.phase(axis)
    for point in points:
        add_point(draft, name, point, draft.local(name, draft.points[point]))


def _add_slider(draft: Draft, guide: str, block: str, slide: Slide) -> str:
    """Its line starts at a point of the guide, or else abreast of the first one."""
    along, at = slide.along, draft.points[slide.point]
    gaps = {point: cross(along, at - draft.points[point]) for point in draft.links[guide]}
    on_line = (p for p, gap in gaps.items() if abs(gap) < SAME * draft.size and p != slide.point)
    origin: str | Place | None = next(on_line, None)
    if origin is None:
        first = draft.world(guide, draft.first_place(guide))
        origin = new_place(draft, guide, draft.local(guide, at + along * dot(along, first - at)))
    angle = new_value(draft, guide, cmath.phase(along / draft.turn(guide)), "angle")
    is_numbered = (guide + block).isdecimal()
    name = naming.slider_name(draft, guide, block) if is_numbered else naming.pair_name(draft, "s")
    draft.sliders[name] = Slider(guide, block, slide.point, origin, angle)
    draft.measure_slide(name)
    return name


def _add_gears(draft: Draft, links: list[str], pair: Gears) -> None:
    one, other = (draft.holders(centre) for centre in pair.centres)
    if links[0] == links[1] or not {*one} & {*other} - {*links}:
        raise MechanismError(
            f"The gears at {listing(pair.centres)} cannot turn each other: they need two links of "
            "their own, and a third that holds both centres."
        )
    radii = []
    for link, radius in zip(links, pair.radii, strict=True):
        radii.append(name := naming.dimension_name(draft, link, "radii"))
        draft.dimensions[name] = float(f"{radius:.14g}")
    draft.gears[naming.pair_name(draft, "chain" if pair.kind == "belt" else "mesh")] = GearPair(
        (links[0], links[1]),
        (pair.centres[0], pair.centres[1]),
        radii=(radii[0], radii[1]),
        kind=pair.kind,
    )


def _add_loads(draft: Draft, drawing: Drawing, names: Names) -> None:
    def place(link: str, at: complex) -> str | Place:
        there = (point for point in draft.links[link] if draft.points[point] == at)
        return next(there, None) or draft.literal(draft.local(link, at))

    for body, centre, mass, inertia in drawing.weights:
        if body in drawing.bodies:
            draft.masses[names[body]] = Mass(mass, place(names[body], centre), inertia)
    idle = [force.name for force in drawing.forces if force.body not in drawing.bodies]
    drawing.leave_out(idle, "force", "on no moving link")
    for name, body, at, along, size, turns in drawing.forces:
        if body in drawing.bodies:
            link = names[body]
            angle = draft.tidy(cmath.phase(along / draft.turn(link) if turns else along), "angle")
            load = Load(link, place(link, at), size, angle, "link" if turns else "frame")
            draft.loads[unique(name, {*draft.loads, *draft.points, *names.values()})] = load
