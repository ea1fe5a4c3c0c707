"""Reads a PMKS+ link, or the `.pmks` file that holds its payload."""

import cmath
import math
from collections import defaultdict
from collections.abc import Mapping
from typing import TypeVar

from kinematics.errors import MechanismError
from kinematics.importing.drawing import Body, Drawing, Force, Motor, Slide, Weight
from kinematics.importing.pmks_records import Payload, Record, damaged, decoded
from kinematics.model.plane import cross, dot
from kinematics.reading.amounts import STANDARD_GRAVITY
from kinematics.reading.description import Value

Part = TypeVar("Part")

SLIDER, INPUT, GROUND, WELDED, CYLINDER = 0, 1, 2, 3, 5  # a joint's flags
X, ANGLE, CARRIER, SLOT, SPEED, BLOCK_MASS = 2, 4, 5, 6, 8, 9  # and its fields
MASS, INERTIA, CENTRE, JOINTS = 2, 3, 4, 7  # a link's fields
CLOCKWISE, NO_GRAVITY = 0, 8  # the flags of the settings
BODIES, PARTS = "YAMG0123", "Namg4567"  # a part is welded into a body, which has its joints too
ROUNDING = 0.001
USUAL_SLIDING_SPEED = 5
# By the unit of length: those of mass, inertia and force, and the inertia of mass × length².
UNITS = {
    "m": ("", "", "", 1),
    "cm": ("g", "kg cm^2", "", 0.001),
    "in": ("lb", "lb in^2", "lbf", 1),
}


def read(text: str) -> Drawing:
    return _Reader(decoded(text)).drawing


class _Reader:
    def __init__(self, payload: Payload) -> None:
        self.payload, self.joints = payload, payload.joints
        is_exact = any(X in joint.exact for joint in self.joints.values())
        rounding = ROUNDING / 1000 if is_exact else ROUNDING
        self.drawing = drawing = Drawing("PMKS+", payload.unit, rounding, Body([], "ground"))
        self.bodies: dict[str, Body] = {}
        self.masses: dict[Body, list[tuple[float, complex, float]]] = defaultdict(list)
        # By the id of its pin: the joint that gives a slider's line, and an old-style block.
        self.sliders: dict[str, tuple[Record, Record | None]] = {}
        self._find_sliders()
        merged = {slider[0] for id, (slider, _) in self.sliders.items() if slider[0] != id}
        self.points = {
            id: drawing.point(joint.name, joint.place(X))
            for id, joint in self.joints.items()
            if id not in merged
        }
        self.points |= {slider[0]: self.points[id] for id, (slider, _) in self.sliders.items()}
        fixed = (id for id, joint in self.joints.items() if joint.has(GROUND))
        drawing.fix(self.points[id] for id in fixed if id not in merged and id not in self.sliders)
        self._add_bodies()
        slides = {id: self._slide(id, slider) for id, (slider, _) in self.sliders.items()}
        for id in self.joints:
            if id not in merged:
                self._add_motor(id, slides.get(id))
        drawing.merge_parallel_slides()
        for id, slide in slides.items():
            self._weigh_block(slide, *self.sliders[id])
        self._add_loads()
        drawing.leave_out(payload.unknown, "the setting", "from a later version of PMKS+")

    def _find_sliders(self) -> None:
        sliders = {id: joint for id, joint in self.joints.items() if joint.has(SLIDER)}
        for link in self.payload.links.values():
            if link.marks[0] not in BODIES + PARTS or link.marks[1:] not in ("R", "P"):
                raise MechanismError(f"Link {link.name:.40} is of a kind that cannot be read.")
            if link.marks[1] == "P":
                ends = [_find(self.joints, id) for id in _lists(link)[0]]
                if sorted(joint.has(SLIDER) for joint in ends) != [False, True]:
                    raise damaged(f"block {link.name} needs one pin and one slider")
                pin, slider = sorted(ends, key=lambda joint: joint.has(SLIDER))
                self.sliders[pin[0]] = slider, link
                sliders.pop(slider[0], None)
        self.sliders |= {id: (joint, None) for id, joint in sliders.items()}

    def _add_bodies(self) -> None:
        for id, link in self.payload.links.items():
            if link.marks[0] in BODIES and link.marks[1] == "R":
                joints, parts = _lists(link)
                body = self.drawing.body([_find(self.points, each) for each in joints], link.name)
                self.bodies |= dict.fromkeys([id, *parts], body)
                mass, inertia = link.number(MASS), link.number(INERTIA)
                self.masses[body].append((mass, link.place(CENTRE), inertia))

    def _slide(self, id: str, slider: Record) -> Slide:
        drawing, point = self.drawing, self.points[id]
        if slider[CARRIER]:
            guide = _find(self.bodies, slider[CARRIER])
            start, end = (_find(self.joints, slider[at]).place(X) for at in (SLOT, SLOT + 1))
            along = end - start
        else:
            guide, along = drawing.frame, cmath.rect(1, self._guide_angle(point, slider))
        welded = drawing.holders(point) if self.joints[id].has(WELDED) else []
        slide = drawing.slide(guide, next(iter(welded), None), point, along)
        if slider.has(CYLINDER):
            self._align(slide)
        return slide

    def _weigh_block(self, slide: Slide, slider: Record, old_block: Record | None) -> None:
        mass = old_block.number(MASS) if old_block else slider.number(BLOCK_MASS)
        self.masses[slide.block].append((mass, slider.place(X), 0))
        if old_block:
            self.bodies[old_block[0]] = slide.block

    def _align(self, cylinder: Slide) -> None:
        """A cylinder's slide is the distance between its pins, which belong on its line."""
        drawing = self.drawing
        ends = [
            [point for point in body.points if len(drawing.holders(point)) > 1]
            for body in (cylinder.guide, cylinder.block)
        ]
        if [*map(len, ends)] != [1, 1]:
            return
        (foot,), (head,) = ends
        span = drawing.places[head] - drawing.places[foot]
        miss = abs(cross(cylinder.along, span))
        if miss < min(10 * drawing.rounding, 0.01 * abs(span)):
            along = math.copysign(1, dot(cylinder.along, span)) * span / abs(span)
            cylinder.point, cylinder.along = head, along
            if miss > 1e-9 * abs(span):
                drawing.notes.append(
                    f"The line of cylinder {foot}–{head} was snapped to its pins, which it missed "
                    f"by {miss:.1g} {drawing.unit}."
                )

    def _guide_angle(self, point: str, slider: Record) -> float:
        """A right angle arrives as 1.571 rad."""
        angle = slider.number(ANGLE)
        whole = math.radians(degrees := round(math.degrees(angle)))
        if ANGLE in slider.exact or not 0 < abs(angle - whole) <= ROUNDING / 2:
            return angle
        self.drawing.notes.append(
            f"The guide of {point} was snapped from {angle} rad to {degrees}°."
        )
        return whole

    def _add_motor(self, id: str, slide: Slide | None) -> None:
        """At a pin, the second of its links turns against the first."""
        joints = [self.joints[id], *(self.sliders[id][:1] if slide else ())]
        if not any(joint.has(INPUT) for joint in joints):
            return
        drawing, point, (decimals, integers, *_) = self.drawing, self.points[id], self.payload
        usual = (decimals.number(1) or USUAL_SLIDING_SPEED) if slide else integers.number(0, per=1)
        speed = next(filter(None, (joint.number(SPEED) for joint in joints)), None)
        speed = speed or (-usual if decimals.has(CLOCKWISE) else usual)
        base, driver, *_ = *drawing.holders(point), drawing.frame, drawing.frame
        carrier = None if slide or base is drawing.frame else base
        drawing.motors.append(Motor(slide or driver, point, speed, carrier))

    def _add_loads(self) -> None:
        drawing = self.drawing
        of_mass, of_inertia, of_force, factor = UNITS[drawing.unit]
        for body, parts in self.masses.items():
            mass, centre = sum(part[0] for part in parts), parts[0][1]
            centre += sum(m * (at - centre) for m, at, _ in parts) / (mass or 1)
            inertia = sum(own + factor * m * abs(at - centre) ** 2 for m, at, own in parts)
            if mass or inertia:
                amounts = _amount(mass, of_mass), _amount(inertia, of_inertia)
                drawing.weights.append(Weight(body, centre, *amounts))
        if drawing.weights and not self.payload.decimals.has(NO_GRAVITY):
            drawing.gravity = STANDARD_GRAVITY
        for id, force in self.payload.forces.items():
            name, start, end = force[2].strip() or id, force.place(3), force.place(5)
            if start == end:
                drawing.leave_out([name[:40]], "force", "it has no direction")
                continue
            body, size = _find(self.bodies, force[1]), _amount(force.number(7), of_force)
            drawing.forces.append(Force(name, body, start, end - start, size, force.has(0)))


def _lists(link: Record) -> tuple[list[str], list[str]]:
    """The ids of its joints and of its parts, between which is an empty field."""
    ids = [*link.fields[JOINTS:], ""]
    return ids[: ids.index("")], [id for id in ids[ids.index("") :] if id]


def _find(parts: Mapping[str, Part], id: str) -> Part:
    if id not in parts:
        raise damaged(f'it refers to "{id:.40}", which is not in it')
    return parts[id]


def _amount(size: float, unit: str) -> Value:
    return f"{size:.12g} {unit}" if size and unit else float(f"{size:.12g}")
