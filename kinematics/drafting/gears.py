"""Adds gear pairs and belts to a draft, and changes them. A pair is drawn by its two centres."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from kinematics.drafting import naming
from kinematics.drafting.building import Spot, add_link, add_pivot, new_link, point_at
from kinematics.drafting.closing_joints import close
from kinematics.drafting.draft import Draft
from kinematics.drafting.driving import drive_by_default
from kinematics.drafting.meshing import Gear, gears_of, rephase, respace, set_phase, with_gears
from kinematics.drafting.removing import remove_bare_links
from kinematics.drafting.resizing import assemble
from kinematics.errors import MechanismError, listing
from kinematics.reading.description import GearKind, GearPair, Value

TEETH = {"external": (20, 30), "internal": (60, 20)}
PULLEYS = (0.15, 0.25)  # their radii, as shares of the centre distance
FEWEST_TEETH = 8


class Meshed(NamedTuple):
    """A gear as it stands in one of its pairs."""

    gear: Gear
    mate: Gear
    carrier: str
    radius: float
    is_ring: bool


def add_gears(
    draft: Draft, one: Spot, other: Spot, kind: GearKind = "external", is_compound: bool = False
) -> str:
    """A gear that is at a centre already is used again, unless the pair `is_compound`: it then
    has a new gear on the same shaft. A ring is the frame's, if the other centre moves."""
    centres, carrier = _centres(draft, one, other)
    meshed, spots = list(_meshed(draft)), [one, other]
    if kind == "internal" and _fitness_for_ring(draft, *centres) < _fitness_for_ring(
        draft, *centres[::-1]
    ):
        centres, spots = centres[::-1], spots[::-1]
    rings = (kind == "internal", False)
    there = [
        _gear_at(meshed, centre, spot.link, carrier, is_ring)
        for centre, spot, is_ring in zip(centres, spots, rings, strict=True)
    ]
    links = [
        old.gear.link if old else _shaft(draft, centre, carrier, is_ring)
        for centre, old, is_ring in zip(centres, there, rings, strict=True)
    ]
    if any({*pair.links} == {*links} for pair in draft.gears.values()):
        if not (is_compound or kind == "internal"):
            raise MechanismError(f"{listing(links, 'Link')} turn each other already.")
        side = 0 if kind == "internal" else 1
        links[side], there[side] = new_link(draft, centres[side], 0), None
    if "belt" in kind or is_compound:
        there = [None, None]
    name = naming.pair_name(draft, "belt" if "belt" in kind else "mesh")
    pair = GearPair((links[0], links[1]), (centres[0], centres[1]), kind=kind)
    draft.gears[name] = with_gears(pair, *_sized(draft, pair, there, meshed))
    if all(len(draft.joints_of(link)) > 1 and link != draft.frame for link in links):
        draft.dimensions[phase := naming.dimension_name(draft, links[1], "phase")] = 0
        draft.gears[name] = replace(draft.gears[name], phase=phase)
    drive_by_default(draft)
    if any(there):
        respace(draft)
    rephase(draft)
    close(draft)
    return name


def add_planet(draft: Draft, sun: Spot, planet: Spot) -> str:
    """With the arm that carries it, if there is none yet."""
    arms = draft.holders(sun.point) if sun.point else []
    arms = [link for link in arms if link != draft.frame and len(draft.links[link]) > 1]
    carriers = {each.carrier for each in _meshed(draft)}
    if not (planet.point or planet.link) and (arm := next(filter(carriers.__contains__, arms), "")):
        planet = Spot(planet.at, link=arm)
    elif not any(arm == planet.link or planet.point in draft.links[arm] for arm in arms):
        centre = sun.point or (point_at(draft, sun) if sun.link else add_pivot(draft, sun))
        sun, planet = Spot(sun.at, centre, sun.link), Spot(planet.at, point_at(draft, planet))
        add_link(draft, [sun, planet])
    return add_gears(draft, sun, planet)


def set_size(draft: Draft, name: str, side: int, number: float) -> None:
    """A gear's teeth or radius, in every pair that it is in."""
    gear = gears_of(draft.gears[name])[side]
    if number <= 0:
        raise MechanismError(
            f"A gear needs {'teeth' if gear.has_teeth else 'a radius'} above zero."
        )
    if isinstance(gear.size, str) and gear.size in draft.dimensions:
        draft.dimensions[gear.size] = number
    else:
        _exchange(draft, gear, _dimensioned(draft, gear, number))
    respace(draft)
    assemble(draft)


def set_kind(draft: Draft, name: str, kind: GearKind) -> None:
    """The phase stays, since it may have been typed."""
    draft.gears[name] = replace(draft.gears[name], kind=kind)
    respace(draft)
    assemble(draft)


def type_phase(draft: Draft, name: str, angle: float) -> None:
    """Of a gear pair or a wheel."""
    set_phase(draft, name, angle)
    assemble(draft)


def measure_by(draft: Draft, name: str, has_teeth: bool) -> None:
    """Give this pair by teeth or by radii, and so all that share its gears. No ratio changes."""
    train, geometry = [name], draft.geometry()
    for member in train:
        gears = set(gears_of(draft.gears[member]))
        train += [n for n, p in draft.gears.items() if n not in train and gears & {*gears_of(p)}]
    sizes = {
        n: geometry.gears[n].radii
        if n in geometry.gears and not has_teeth
        else [gear.number(draft) for gear in gears_of(draft.gears[n])]
        for n in train
    }
    scale = _whole_teeth([size for n in train for size in sizes[n]]) if has_teeth else 1
    made: dict[tuple[Gear, float], Gear] = {}
    for member in train:
        pair, both = draft.gears[member], []
        for gear, size in zip(gears_of(pair), sizes[member], strict=True):
            if (key := (gear, number := draft.tidy(size * scale))) not in made:
                made[key] = _dimensioned(draft, gear._replace(has_teeth=has_teeth), number)
            both.append(made[key])
        draft.gears[member] = with_gears(pair, *both)
    rephase(draft)


def put_on(draft: Draft, name: str, side: int, link: str) -> None:
    """Make a gear part of another link at its centre, or with no `link`, of a new one."""
    gear = gears_of(draft.gears[name])[side]
    link = link or new_link(draft, gear.centre, draft.pose[gear.link])
    _exchange(draft, gear, gear._replace(link=link))
    remove_bare_links(draft)
    drive_by_default(draft)
    rephase(draft)


def links_for(draft: Draft, name: str, side: int) -> list[str]:
    """That a gear could be part of: all at its centre, but for those that hold its mates."""
    gear = gears_of(draft.gears[name])[side]
    pairs = [pair for pair in draft.gears.values() if gear in gears_of(pair)]
    mates = {centre for pair in pairs for centre in pair.centres} - {gear.centre}
    links = draft.holders(gear.centre)
    return [link for link in links if link == gear.link or not mates & draft.links[link].keys()]


def twin(draft: Draft, name: str, side: int) -> tuple[str, Gear] | None:
    """Another pair with a gear on the same shaft, which may be this very gear."""
    pair, gear = draft.gears[name], gears_of(draft.gears[name])[side]
    found = [
        (other, each)
        for other, its in draft.gears.items()
        if other != name and ("belt" in its.kind) == ("belt" in pair.kind)
        for each in gears_of(its)
        if each._replace(size=gear.size) == gear
    ]
    return max(found, key=lambda entry: entry[1] == gear, default=None)


def set_shared(draft: Draft, name: str, side: int, is_shared: bool) -> None:
    """Whether a gear is its twin, as an idler is, or has a size of its own, as a compound has."""
    gears, other = gears_of(draft.gears[name]), twin(draft, name, side)
    own = gears[side]
    gears[side] = other[1] if is_shared and other else _dimensioned(draft, own, own.number(draft))
    draft.gears[name] = with_gears(draft.gears[name], *gears)
    respace(draft)
    assemble(draft)


def _exchange(draft: Draft, old: Gear, new: Gear) -> None:
    for name, pair in draft.gears.items():
        draft.gears[name] = with_gears(pair, *(new if g == old else g for g in gears_of(pair)))


def _dimensioned(draft: Draft, gear: Gear, number: float) -> Gear:
    name = naming.dimension_name(draft, gear.link, "teeth" if gear.has_teeth else "radii")
    draft.dimensions[name] = number
    return gear._replace(size=name)


def _whole_teeth(sizes: list[float]) -> float:
    """The least factor that makes them all whole numbers of teeth, if there is one."""
    scales = [teeth / (min(sizes) or 1) for teeth in range(12, 200)]
    whole = (k for k in scales if all(abs(k * size - round(k * size)) < 1e-9 for size in sizes))
    return next(whole, scales[0])


def _meshed(draft: Draft) -> Iterator[Meshed]:
    for name, mesh in draft.geometry().gears.items():
        gears = gears_of(draft.gears[name])
        for side in () if mesh.is_belt else (0, 1):
            is_ring = mesh.kind == "internal" and mesh.radii[side] > mesh.radii[1 - side]
            yield Meshed(gears[side], gears[1 - side], mesh.carrier, mesh.radii[side], is_ring)


def _centres(draft: Draft, one: Spot, other: Spot) -> tuple[list[str], str]:
    """And the link that holds both. One on bare paper goes on whatever holds the other."""
    if one.at == other.at:
        raise MechanismError("Two gears need two centres. Pick one, and then the other.")
    known = {spot: point_at(draft, spot) for spot in (one, other) if spot.point or spot.link}
    holders = [link for point in known.values() for link in draft.holders(point)] or [draft.frame]
    carrier = min(holders, key=lambda link: (link != draft.frame, draft.is_geared(link)))
    for spot in (spot for spot in (one, other) if spot not in known):
        is_fixed = carrier == draft.frame
        on_carrier = Spot(spot.at, link=carrier)
        known[spot] = add_pivot(draft, spot) if is_fixed else point_at(draft, on_carrier)
    centres = [known[one], known[other]]
    carriers = [link for link in draft.holders(centres[0]) if centres[1] in draft.links[link]]
    if not carriers:
        raise MechanismError(
            f"No link holds both {listing(centres)}, so nothing would keep the gears in mesh. "
            "Draw a bar between them first."
        )
    return centres, carriers[0]


def _fitness_for_ring(draft: Draft, centre: str, other: str) -> tuple[bool, bool]:
    """A ring is round the fixed centre, and round a gear that is there already."""
    is_round_gear = any(other in pair.centres for pair in draft.gears.values())
    return centre in draft.links[draft.frame], is_round_gear


def _gear_at(
    meshed: list[Meshed], centre: str, picked: str | None, carrier: str, is_ring: bool
) -> Meshed | None:
    """The one that was picked, or else the newest."""
    found = [m for m in meshed if m.gear.centre == centre and m.gear.link != carrier]
    found = [each for each in reversed(found) if each.is_ring == is_ring]
    return max(found, key=lambda each: each.gear.link == picked, default=None)


def _shaft(draft: Draft, centre: str, carrier: str, is_ring: bool) -> str:
    """The link for a new gear: one that turns on its centre already, or else a new one."""
    if is_ring and carrier != draft.frame and centre in draft.links[draft.frame]:
        return draft.frame
    links = [k for k in draft.holders(centre) if k not in (carrier, draft.frame, *draft.slots)]
    links = [k for k in links if not draft.is_block(k) and not (is_ring and draft.is_geared(k))]
    return max(links, key=draft.is_geared, default="") or new_link(draft, centre, 0)


def _sized(
    draft: Draft, pair: GearPair, there: list[Meshed | None], meshed: list[Meshed]
) -> Iterator[Gear]:
    """The pair's two gears. A new one has the module of an old one, and fills the gap to it."""
    old = next(filter(None, there), None)
    has_teeth = old.gear.has_teeth if old else pair.kind in TEETH
    distance = abs(draft.points[pair.centres[1]] - draft.points[pair.centres[0]])
    for side, own in enumerate(there):
        gear = Gear(pair.links[side], pair.centres[side], 0, has_teeth)
        if own and own.gear.has_teeth == has_teeth:
            yield own.gear
        elif old is None:
            pulley = float(f"{PULLEYS[side] * distance:.2g}")
            yield _dimensioned(draft, gear, TEETH[pair.kind][side] if has_teeth else pulley)
        elif size := _planetary_size(draft, pair, gear, old, meshed):
            yield gear._replace(size=size)
        else:
            room = (
                distance + old.radius
                if pair.kind == "internal" and not side
                else distance - old.radius
            )
            number = abs(room) * old.gear.number(draft) / old.radius
            number = max(round(number), FEWEST_TEETH) if has_teeth else draft.tidy(number)
            yield _dimensioned(draft, gear, number)


def _planetary_size(
    draft: Draft, pair: GearPair, new: Gear, old: Meshed, meshed: list[Meshed]
) -> Value | None:
    """A ring is its sun and two planets across, and a further planet is like the first."""
    for each in (each for each in meshed if each.gear == old.gear):
        sizes = each.mate.size, old.gear.size
        if pair.kind == "internal" and each.mate.centre == new.centre and not old.is_ring:
            return "{} + 2*{}".format(*sizes) if {*sizes} <= draft.dimensions.keys() else None
        is_planet = each.carrier != draft.frame and new.centre in draft.links[each.carrier]
        is_central = old.gear.centre in draft.links[draft.frame]
        if pair.kind == "external" and is_planet and is_central:
            return each.mate.size
    return None
