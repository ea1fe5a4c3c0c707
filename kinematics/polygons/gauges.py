"""The dimensions of any mechanism, in their places. In typed loops they lie along the vectors."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from kinematics.centres import link_origin
from kinematics.errors import listing
from kinematics.mechanism import Mechanism, description_of, model_of
from kinematics.model.gauges import Gauge, Spot, gauges, summands, total
from kinematics.model.loops import Term
from kinematics.model.model import Model
from kinematics.model.plane import Numbers, phasor
from kinematics.motion import Motion, track_of
from kinematics.polygons.skeleton import skeleton
from kinematics.reading.description import Cartesian, Link, Place, Polar
from kinematics.reading.sections import SECTIONS, values_in
from kinematics.reading.symbols import named
from kinematics.reading.values import Kind, evaluate, names_in


class Placed(NamedTuple):
    """A gauge in the frame's axes. `direction` is a unit number."""

    gauge: Gauge
    start: Numbers
    end: Numbers
    direction: Numbers
    value: float  # of the gauge's formula: a length, or an angle in radians


def gauges_of(mechanism: Mechanism) -> list[Gauge]:
    """Named or not. A link that is a list of points is measured from its sketch."""
    model, description = model_of(mechanism), description_of(mechanism)
    if not model.geometry:
        return list(_of_loops(mechanism))
    shapes, frame = model.geometry.shapes, model.geometry.frame
    tables: dict[str, Link] = {
        name: {point: _place(at, name == frame) for point, at in shapes[name].items()}
        for name, link in description.links.items()
        if isinstance(link, tuple)
    }
    negative = [name for name, value in model.scope.dimensions.items() if value < 0]
    return gauges(replace(description, links={**description.links, **tables}), negative)


def uses_of(mechanism: Mechanism, dimension: str, found: list[Gauge]) -> list[Gauge]:
    """Those of the gauges that a dimension is in, with the most telling first."""
    name = model_of(mechanism).spelled(dimension)
    uses = (gauge for gauge in found if name in names_in(gauge.size.formula))
    return sorted(uses, key=lambda gauge: gauge.rank(name))


def meanings(mechanism: Mechanism) -> dict[str, tuple[str, str]]:
    """What each dimension is: in a few characters, and in words."""
    found, model = gauges_of(mechanism), model_of(mechanism)
    said = {}
    for name in model.description.dimensions:
        if gearing := _of_gears(model, name):
            said[name] = gearing
        elif uses := uses_of(mechanism, name, found):
            first, others = uses[0], dict.fromkeys(use.tag for use in uses)
            also = [tag for tag in others if tag != first.tag]
            words = first.words + f", and also {listing(also)}" if also else first.words
            is_whole = first.size.formula == model.spelled(name)
            said[name] = (
                (first.tag, words) if is_whole else (f"in {first.tag}", f"a factor of {words}")
            )
        else:
            said[name] = _elsewhere(model, name)
    return said


def _of_gears(model: Model, name: str) -> tuple[str, str] | None:
    for pair, gears in model.description.gears.items():
        for tag, sizes in (("teeth", gears.teeth), ("radius", gears.radii)):
            for link, size in zip(gears.links, sizes or (), strict=False):
                if size == name:
                    return tag, f"the {tag} of link {link} in gear pair {pair}"
        if gears.phase == name:
            return "phase", f"the phase of gear pair {pair}"
    return None


def _elsewhere(model: Model, name: str) -> tuple[str, str]:
    if model.description.loops and name in model.scope.kinds:
        return "loops", "a constant of the loops"
    for section in SECTIONS:
        if any(name in names_in(value) for value, *_ in values_in(model.description, [section])):
            return section, f"used in the {section}"
    return "unused", "not used"


def placed(mechanism: Mechanism, motion: Motion, found: list[Gauge]) -> Iterator[Placed]:
    model, bones = model_of(mechanism), skeleton(mechanism)
    dimensions = {model.spelled(name): value for name, value in model.scope.dimensions.items()}

    def number(formula: str, kind: Kind) -> float:
        value = evaluate(formula, kind, mechanism.unit, dimensions, "dimensions")
        return math.radians(value) if kind == "angle" else value

    for gauge in found:
        if model.geometry:
            origin = link_origin(mechanism, motion, gauge.link)
            turn = phasor(motion[gauge.link].position)
        else:
            origin = bones.track(motion, gauge.start.name).position
            turn = track_of(motion, [Term(1, gauge.link or None)]).position
        start, end = (origin + turn * spot.place(number) for spot in (gauge.start, gauge.end))
        direction = turn * phasor(total(gauge.direction, "angle", number))
        yield Placed(gauge, start, end, direction, number(gauge.size.formula, gauge.kind))


def _place(at: complex, is_fixed: bool) -> Place:
    x, y = (part if abs(part) > 1e-12 * abs(at) else 0 for part in (at.real, at.imag))
    if is_fixed or not (x and y):
        return Cartesian(x, y)
    return Polar(abs(at), math.degrees(math.atan2(y, x)))


def _of_loops(mechanism: Mechanism) -> Iterator[Gauge]:
    """A vector that is in several loops is measured once."""
    seen = set()
    for term, product in skeleton(mechanism).written.items():
        if (key := (term.start, term.end)) in seen:
            continue
        seen.add(key)
        vector = "".join(named(joint).text for joint in key)
        phase, tail = summands(product.phase_formula), Spot(name=term.start)
        length = (
            () if term.slide else summands(product._replace(number=abs(product.number)).formula)
        )
        for index, piece in enumerate(length):
            start = Spot(length[:index], (), phase, term.start)
            end = Spot(length[: index + 1], (), phase, term.end)
            words = f"{'a part of ' * (len(length) > 1)}the length of the vector {vector}"
            yield Gauge(piece, "length", term.angle or "", start, end, phase, vector, words)
        for index, piece in enumerate(phase):
            if not piece.is_square:
                base = named(term.angle).text if term.angle else "the horizontal"
                how = "added to" if piece.sign > 0 else "taken from"
                words = f"the angle {how} {base} in the direction of the vector {vector}"
                before = phase[:index]
                yield Gauge(
                    piece, "angle", term.angle or "", tail, tail, before, f"∠{vector}", words
                )
