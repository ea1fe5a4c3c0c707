"""A description's gear pairs and wheels in numbers. Their names and sizes are checked here."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import TypeAlias

from kinematics.errors import MechanismError, listing, require
from kinematics.model.geometry import Geometry, sketched_slide
from kinematics.model.graph import spans_of
from kinematics.model.joints import Line, Mesh, Roll
from kinematics.model.plane import wrapped
from kinematics.model.relations import Relation
from kinematics.reading.description import Description, GearPair, Wheel
from kinematics.reading.scope import LENGTH_RANGE, Scope
from kinematics.reading.values import evaluate

STEEPEST_RATIO = 1e6
SAME_AS_SKETCHED = math.radians(10)
# A vector, as what multiplies each slide in it. Its constant part is under None.
_Offset: TypeAlias = dict[str | None, complex]


def with_gearing(geometry: Geometry, description: Description, scope: Scope) -> Geometry:
    _check_names(geometry, description)
    geometry = replace(geometry, sketched=_in_the_inputs_turns(geometry, description, scope))

    def is_drawn(*links: str) -> bool:
        return any(isinstance(description.links[n], tuple) for n in links if n != geometry.frame)

    for name, wheel in description.wheels.items():
        geometry = _with_wheel(geometry, name, wheel, scope, is_drawn(wheel.link))
    gears = {
        name: _mesh(geometry, name, pair, scope, is_drawn(*pair.links))
        for name, pair in description.gears.items()
    }
    return replace(geometry, gears=gears)


def _check_names(geometry: Geometry, description: Description) -> None:
    taken, links = {*geometry.shapes, *geometry.lines, *geometry.holders}, geometry.shapes
    for section, name in [
        *(("wheels", n) for n in description.wheels),
        *(("gears", n) for n in description.gears),
    ]:
        if name in taken:
            problem = f'The name "{name}" is used twice. Gear pairs and wheels each need their own.'
            raise MechanismError(problem, key=(section, name))
        taken.add(name)
    for name, pair in description.gears.items():
        for link, centre in zip(pair.links, pair.centres, strict=True):
            require(link, links, "a link", "gears", name, "links")
            require(centre, links[link], f"a point of link {link}", "gears", name, "centres")
        if pair.links[0] == pair.links[1]:
            raise _refusal(name, f"has link {pair.links[0]} mesh with itself.")
    for name, wheel in description.wheels.items():
        key = ("wheels", name)
        require(wheel.link, links, "a link", *key, "link")
        require(wheel.on, links, "a link", *key, "on")
        require(wheel.centre, links[wheel.link], f"a point of link {wheel.link}", *key, "centre")
        if isinstance(wheel.origin, str):
            require(wheel.origin, links[wheel.on], f"a point of link {wheel.on}", *key, "origin")
        if wheel.link == wheel.on:
            raise MechanismError(f"Wheel {name} has link {wheel.on} roll on itself.", key=key)


def _refusal(pair: str, problem: str) -> MechanismError:
    return MechanismError(f"Gear pair {pair} {problem}", key=("gears", pair))


def _in_the_inputs_turns(
    geometry: Geometry, description: Description, scope: Scope
) -> dict[str, float]:
    """A crank that is sketched at −90° and has the position 270 is in the pose of the sketch."""
    sketched, turnings = dict(geometry.sketched), geometry.turnings()
    for driving in description.inputs:
        if driving.position is None or driving.driver not in turnings.keys() & sketched.keys():
            continue
        shown = sketched[driving.driver] - sketched.get(driving.relative_to or "", 0.0)
        gap = scope.number(driving.position, "angle", "input.position") - shown
        for link, turning in turnings.items() if abs(wrapped(gap)) < SAME_AS_SKETCHED else ():
            if link in sketched and turning.variable == turnings[driving.driver].variable:
                sketched[link] += math.tau * round(gap / math.tau)
    return sketched


def _mesh(geometry: Geometry, name: str, pair: GearPair, scope: Scope, is_drawn: bool) -> Mesh:
    carrier = _carrier(geometry, name, pair)
    one, other = (geometry.shapes[carrier][centre] for centre in pair.centres)
    if (distance := abs(other - one)) < LENGTH_RANGE[0]:
        raise _refusal(name, "has both of its centres in one place.")
    first, second = sizes = _sizes(name, pair, scope)
    mesh = Mesh(
        pair.links,
        pair.centres,
        carrier,
        pair.kind,
        first / second * (1 if pair.kind in ("internal", "belt") else -1),
        scope.number(pair.phase or 0, "angle", f"gears.{name}.phase"),
        _pitch_radii(name, pair, sizes, distance),
        sizes if pair.teeth else None,
        _pressure_angle(pair, scope, "gears", name),
    )
    if pair.tension:
        from kinematics.reading.amounts import amount

        tension = amount(pair.tension, "force", scope.dimensions, f"gears.{name}.tension")
        if tension < 0 or not mesh.is_belt:
            raise _refusal(name, "can have a tension only if it is a belt, and none below zero.")
        mesh = mesh._replace(tension=tension)
    if pair.phase is None and is_drawn:
        return mesh._replace(phase=_as_sketched(geometry, mesh.relation))
    return mesh


def _pressure_angle(joint: GearPair | Wheel, scope: Scope, section: str, name: str) -> float:
    angle = scope.number(joint.pressure_angle, "angle", f"{section}.{name}.pressure_angle")
    if not 0 <= angle < math.pi / 2:
        noun = "Wheel" if section == "wheels" else "Gear pair"
        problem = f"{noun} {name} needs a pressure angle of at least 0° and less than 90°."
        raise MechanismError(problem, key=(section, name))
    return angle


def _as_sketched(geometry: Geometry, relation: Relation) -> float:
    return float(relation.value(lambda name: geometry.sketched.get(name, 0.0)))


def _carrier(geometry: Geometry, name: str, pair: GearPair) -> str:
    one, other = (geometry.holders[centre] for centre in pair.centres)
    if pair.centres[0] == pair.centres[1]:
        raise _refusal(name, f"has {pair.centres[0]} as both centres. Each gear needs its own.")
    if carriers := [link for link in one if link in other and link not in pair.links]:
        return carriers[0]
    raise _refusal(
        name,
        f"has no carrier: no third link holds both {listing(pair.centres)}, so nothing keeps "
        f"{listing(pair.links, 'link')} in mesh. Add the link, or put both points on one.",
    )


def _sizes(name: str, pair: GearPair, scope: Scope) -> tuple[float, float]:
    given = pair.teeth or pair.radii
    if not given or (pair.teeth and pair.radii):
        raise _refusal(name, "needs either teeth or radii, as in teeth = [30, 20].")
    first, second = (
        evaluate(value, "number", scope.unit, scope.dimensions, f"gears.{name}.teeth")
        if pair.teeth
        else scope.number(value, "length", f"gears.{name}.radii")
        for value in given
    )
    if min(first, second) <= 0:
        raise _refusal(name, 'needs two sizes above zero. A ring gear has kind = "internal".')
    if max(first, second) > STEEPEST_RATIO * min(first, second):
        raise _refusal(name, "has a ratio of more than a million to one.")
    return first, second


def _pitch_radii(
    name: str, pair: GearPair, sizes: tuple[float, float], distance: float
) -> tuple[float, float]:
    """Gears touch. Pulleys need not, so those with only teeth fill half of the distance."""
    first, second = sizes
    reach = abs(first - second) if pair.kind in ("internal", "belt") else first + second
    if pair.kind == "internal" and reach < 1e-9 * first:
        raise _refusal(name, "is internal, so its ring must be larger than its pinion.")
    if pair.kind in ("external", "internal"):
        scale = distance / reach
    elif pair.teeth:
        scale = distance / (first + second) / 2
    elif reach >= distance:
        raise _refusal(name, "has pulleys that are too large for a belt to run between them.")
    else:
        scale = 1
    return first * scale, second * scale


def _with_wheel(
    geometry: Geometry, name: str, wheel: Wheel, scope: Scope, is_drawn: bool
) -> Geometry:
    key, shapes = f"wheels.{name}", geometry.shapes
    radius = scope.number(wheel.radius, "length", f"{key}.radius")
    if abs(radius) < LENGTH_RANGE[0]:
        raise MechanismError(f"Wheel {name} has a radius of zero.", key=("wheels", name))
    angle = scope.number(wheel.angle, "angle", f"{key}.angle")
    if isinstance(wheel.origin, str):
        origin = shapes[wheel.on][wheel.origin]
    else:
        origin = scope.place(wheel.origin, f"{key}.origin")
    start = origin + 1j * cmath.rect(radius, angle)
    path = Line(wheel.on, wheel.link, wheel.centre, f"{name} origin", start, angle)
    roll = Roll(path, radius, scope.number(wheel.phase or 0, "angle", f"{key}.phase"))
    located = geometry.sketch | shapes[geometry.frame]
    if (slide := sketched_slide(path, shapes, located, geometry.sketched)) is not None:
        geometry = replace(geometry, sketched=geometry.sketched | {name: slide})
    if wheel.phase is None and is_drawn:
        roll = roll._replace(phase=_as_sketched(geometry, roll.relation(name)))
    pressure_angle = _pressure_angle(wheel, scope, "wheels", name)
    roll = roll._replace(
        held=_held(geometry, name, roll, scope.unit), pressure_angle=pressure_angle
    )
    return replace(geometry, wheels={**geometry.wheels, name: roll})


def _held(geometry: Geometry, name: str, roll: Roll, unit: str) -> Relation | None:
    """The wheel's slide, if other joints keep its centre on a line parallel to its own."""
    if (offset := _offsets(geometry, roll.path).get(roll.path.point)) is None:
        return None
    fixed = offset.pop(None)
    if any(abs(direction.imag) > 1e-9 for direction in offset.values()):
        return None
    if abs(fixed.imag) > 1e-6 * abs(roll.radius):
        raise MechanismError(
            f"Wheel {name} does not touch its line: other joints hold {roll.path.point} so that "
            f"its radius must be {roll.radius + fixed.imag:.8g} {unit}, not {roll.radius:.8g}.",
            key=("wheels", name),
        )
    return Relation({str(slide): along.real for slide, along in offset.items()}, fixed.real)


def _offsets(geometry: Geometry, line: Line) -> dict[str, _Offset]:
    """In a line's own axes, where each point is that is held to it without turning."""
    turnings = geometry.turnings()
    turning = turnings[line.guide]
    back = cmath.rect(1, -turning.offset - line.angle)
    spans = [span for span in spans_of(geometry, turnings) if span.angle == turning.variable]
    guide = next(span for span in spans if span.link == line.guide)
    origin = line.origin * cmath.rect(1, turning.offset)
    found: dict[str, _Offset] = {p: {None: (at - origin) * back} for p, at in guide.places.items()}
    for known in (queue := list(found)):
        for span in (span for span in spans if known in span.places):
            for point in (point for point in span.places if point not in found):
                step = span.term(known, point).coefficient * back
                found[point] = found[known] | {span.slide: found[known].get(span.slide, 0) + step}
                queue.append(point)
    return found


def doubts(geometry: Geometry, description: Description, scope: Scope) -> Iterator[str]:
    """What can be solved, but could not be made as it is described."""
    meshes = defaultdict(list)
    for name, mesh in geometry.gears.items():
        if mesh.is_belt:
            continue
        if mesh.teeth:
            for gear in zip(mesh.links, mesh.centres, mesh.teeth, strict=True):
                meshes[gear].append((name, 2 * mesh.radii[0] / mesh.teeth[0]))
            continue
        given = _sizes(name, description.gears[name], scope)
        if not math.isclose(given[0], mesh.radii[0], rel_tol=1e-3):
            yield (
                f"The circles of gear pair {name} do not touch. At its centre distance the pitch "
                f"radii are {listing(f'{r:.5g}' for r in mesh.radii)} {scope.unit}."
            )
    for (link, _, teeth), uses in meshes.items():
        pairs, modules = zip(*uses, strict=True)
        if max(modules) > 1.001 * min(modules):
            yield (
                f"The {teeth:g}-tooth gear on link {link} is in {listing(pairs, 'gear pair')}, "
                f"which cannot share one module: they need {listing(f'{m:.4g}' for m in modules)} "
                f"{scope.unit}. Check the teeth and the centre distances."
            )
