"""Keeps a draft's gears in mesh and its wheels on their lines, as other things change."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from kinematics.drafting.closing_joints import relations
from kinematics.drafting.dimensioning import close_gap, refit_place
from kinematics.drafting.draft import Draft
from kinematics.reading.description import GearPair, Value
from kinematics.reading.sections import values_in
from kinematics.reading.values import evaluate, names_in


class Gear(NamedTuple):
    """Two pairs that have equal ones share that gear, as they do an idler."""

    link: str
    centre: str
    size: Value  # its teeth, or else its radius
    has_teeth: bool

    def number(self, draft: Draft) -> float:
        scope, where = draft.scope(), f"The gear on link {self.link}"
        kind: Any = "number" if self.has_teeth else "length"
        return evaluate(self.size, kind, scope.unit, scope.dimensions, where)


def noun_of(pair: GearPair) -> str:
    return "belt" if "belt" in pair.kind else "gear pair"


def gears_of(pair: GearPair) -> list[Gear]:
    ends = zip(pair.links, pair.centres, pair.teeth or pair.radii or (0, 0), strict=True)
    return [Gear(*end, has_teeth=bool(pair.teeth)) for end in ends]


def with_gears(pair: GearPair, one: Gear, other: Gear) -> GearPair:
    sizes = one.size, other.size
    teeth, radii = (sizes, None) if one.has_teeth else (None, sizes)
    links, centres = (one.link, other.link), (one.centre, other.centre)
    return replace(pair, links=links, centres=centres, teeth=teeth, radii=radii)


def sizes_named(draft: Draft) -> set[str]:
    """The dimensions that the gears' teeth and radii depend on."""
    gears = (gear for pair in draft.gears.values() for gear in gears_of(pair))
    return {name for gear in gears for name in names_in(gear.size)}


def phase_of(draft: Draft, name: str) -> float:
    tie = draft.gears.get(name) or draft.wheels[name]
    return draft.scope().number(tie.phase or 0, "angle", f"{name}.phase")


def set_phase(draft: Draft, name: str, angle: float) -> None:
    """Whole turns count. A dimension that is this phase and nothing else takes the value."""
    table: dict[str, Any] = draft.gears if name in draft.gears else draft.wheels
    phase, degrees = table[name].phase, draft.tidy(angle, "angle")
    uses = sum(phase in names_in(value) for value, _, _ in values_in(draft.parts()))
    if phase in draft.dimensions and uses == 1:
        draft.dimensions[phase] = degrees
    else:
        table[name] = replace(table[name], phase=degrees)


def rephase(draft: Draft, may_turn_discs: bool = True) -> None:
    """Make the pose one that the gears and wheels allow: by turning the bare ones, whose angle
    nobody drew, if that is enough, and otherwise by changing phases."""
    if not (draft.gears or draft.wheels) or not (ties := relations(draft.geometry())):
        return
    misses = np.array([tie.value(draft.pose.__getitem__) for tie in ties.values()])
    driven = {link for each in draft.inputs for link in (each.driver, each.relative_to)}
    discs = [k for k in draft.links if may_turn_discs and draft.is_disc(k) and k not in driven]
    multiples = np.array([[tie.multiples.get(k, 0.0) for k in discs] for tie in ties.values()])
    turns = np.linalg.lstsq(multiples, -misses)[0]
    if np.allclose(multiples @ turns, -misses, rtol=0, atol=1e-11):
        for link, turn in zip(discs, turns, strict=True):
            centre = draft.world(link, draft.first_place(link))
            draft.pose[link] += float(turn)
            draft.origins[link] = centre - draft.first_place(link) * draft.turn(link)
        return
    for name, miss in zip(ties, misses, strict=True):
        if abs(miss) > 1e-11:
            set_phase(draft, name, phase_of(draft, name) + float(miss))


def respace(draft: Draft) -> None:
    """Move each axle that carries only gears to where they touch: at the radii that are given,
    or with the module that a gear has in an earlier pair."""
    geometry, spaced = draft.geometry(), set[str]()
    scales: dict[Gear, float] = {}  # the radius for each tooth
    for name, mesh in geometry.gears.items():
        if mesh.is_belt:
            continue
        gears, carrier = gears_of(draft.gears[name]), mesh.carrier
        one, other = (gear.number(draft) for gear in gears)
        reach = abs(one - other) if mesh.kind == "internal" else one + other
        scale = next((scales[gear] for gear in gears if gear in scales), None if mesh.teeth else 1)
        free = [p for p in mesh.centres if p not in spaced and _is_free(draft, p, carrier)]
        if scale and free:
            (anchor,) = set(mesh.centres) - {free[-1]}
            span = geometry.shapes[carrier][free[-1]] - geometry.shapes[carrier][anchor]
            to = draft.shape(carrier)[anchor] + span * scale * reach / abs(span)
            _move_axle(draft, carrier, free[-1], to)
        first, second = (draft.shape(carrier)[centre] for centre in mesh.centres)
        scales = dict.fromkeys(gears, abs(second - first) / reach) | scales
        spaced.update(mesh.centres)


def _is_free(draft: Draft, axle: str, carrier: str) -> bool:
    others = (link for link in draft.holders(axle) if link != carrier)
    is_first = axle == next(iter(draft.links[carrier]))
    return not is_first and all(k != draft.frame and draft.joints_of(k) == [axle] for k in others)


def _move_axle(draft: Draft, carrier: str, axle: str, local: complex) -> None:
    places = draft.links[carrier]
    others = (value for point in places if point != axle for value in places[point])
    kept = draft.dimensions_used([carrier]).union(*map(names_in, others))
    places[axle] = refit_place(draft, carrier, places[axle], local, kept)
    draft.points[axle] = draft.world(carrier, local)


def fit_racks(draft: Draft) -> bool:
    """Shift the guide of each rack that its pinion no longer touches. Says if there was one."""
    touching, has_moved = draft.geometry().wheels if draft.wheels else {}, False
    for name, wheel in list(draft.wheels.items()):
        guides = [n for n, slider in draft.sliders.items() if slider.block == wheel.on]
        is_rack = guides and abs((draft.line(name)[1] / draft.line(guides[0])[1]).imag) < 1e-9
        is_apart = name not in touching or len(draft.links[wheel.on]) == 1
        if is_rack and is_apart and abs(gap := draft.gap(name)) > 1e-10 * draft.size:
            shift = 1j * draft.line(name)[1] * gap
            close_gap(draft, guides[0], (shift / 1j / draft.line(guides[0])[1]).real)
            draft.origins[wheel.on] += shift
            draft.points |= {
                p: draft.world(wheel.on, at) for p, at in draft.shape(wheel.on).items()
            }
            has_moved = True
    return has_moved
