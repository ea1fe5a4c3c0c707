"""The slips that students make. Each is tried by solving again with that slip made."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from kinematics.exercise.attempts import Attempt, Known, Omission
from kinematics.exercise.measures import Measure
from kinematics.exercise.quantities import Askable, owner
from kinematics.mechanism import guessing, model_of, moved_to
from kinematics.model.loops import Loop, Term
from kinematics.model.parts import Kind
from kinematics.model.plane import TURN, wrapped
from kinematics.reading.amounts import unit_size
from kinematics.reading.units import MILLIMETRES
from kinematics.solver import closure
from kinematics.solver.assembly import finish
from kinematics.solver.branching import closures_at

MOST_CLOSURES = 16
RPM = 60 / TURN
_CORIOLIS = {
    0.0: "is left out. A block that slides on a turning guide has the part 2ωṡ",
    0.5: "is halved. It is 2ωṡ, not ωṡ",
    -1.0: "is reversed. It points along ṡ turned 90° in the sense of the guide’s ω",
}
_OTHER_UNITS = {"force": ("kN", "lbf"), "torque": ("N·mm", "N·cm", "lbf·in"), "power": ("kW",)}


class Slip(NamedTuple):
    name: str
    cause: str  # a sentence or two, which start in the middle of one
    attempt: Attempt | None = None  # for a slip in the solving, and not in the last line


class Misreport(NamedTuple):
    slip: Slip
    value: Any
    is_rescaled: bool = False  # then it is compared as a plain number, by its own digits


def misreports(askable: Askable, right: Any, unit: str) -> Iterator[Misreport]:
    """What a right value becomes through a slip in writing it down."""

    def instead(name: str, cause: str, value: Any) -> Misreport:
        return Misreport(Slip(name, cause), value)

    def rescaled(name: str, cause: str, *values: Any) -> Iterator[Misreport]:
        return (Misreport(Slip(name, cause), value, is_rescaled=True) for value in values)

    measure = askable.measure
    positive = f" {'Here clockwise' if askable.is_clockwise else 'Counter-clockwise'} is positive."
    if askable.shape == "orientation":
        cause = "the angle is measured from the link’s other end, which adds 180°."
        yield instead("other-end", cause, right + math.pi)
    if askable.shape == "direction":
        yield instead("sign", "it points the opposite way.", right + math.pi)
    if askable.wraps:
        yield instead("sign", f"it is measured the other way round.{positive}", -right)
    else:
        sense = positive * (measure.of == "angle")
        yield instead("sign", f"its size is right, but its sign is reversed.{sense}", -right)
    if askable.shape == "ratio" and right:
        yield instead("inverse", "the ratio is upside down.", 1 / right)
    if measure.factor != 1 and (askable.wraps or askable.symbol):
        cause = "it is 180° less the true angle, as asin or the wrong quadrant gives."
        yield instead("supplement", cause, math.pi - right)
    if askable.wraps:
        cause = "it is 90° less the true angle: measured from the other axis, or sin for cos."
        yield instead("complement", cause, math.pi / 2 - right)
    if measure.of == "angle":
        turns = {right % TURN, wrapped(right)} if askable.wraps else {right}
        mixed = [convert(turn) for turn in turns for convert in (math.degrees, math.radians)]
        yield from rescaled("degrees", "degrees and radians are mixed up.", *mixed)
    if measure == Measure("angle", "time", 1):
        cause = "rpm and rad/s are mixed up. One rpm is 2π/60 rad/s."
        yield from rescaled("rpm", cause, right * RPM, right / RPM)
    for other in ("mm", "cm", "m", "in") if measure.lengths else ():
        factor = (MILLIMETRES[unit] / MILLIMETRES[other]) ** measure.lengths
        cause = f"lengths in {other} and in {unit} are mixed up."
        yield from rescaled("unit", cause, right * factor, right / factor)
    for other in _OTHER_UNITS.get(measure.amount, ()):
        cause = f"it is in {other}, where {measure.unit(unit)} is asked for."
        yield from rescaled("unit", cause, right / (unit_size(other, measure.amount) or 1))


def solving_slips(right: Attempt) -> Iterator[Slip]:
    """The likelier ones come first."""
    yield from _closures(right)
    yield from _omissions(right, "coriolis")
    yield from _inputs(right)
    yield from _omissions(right, "normal")
    yield from _wrong_mode(right)
    if model_of(right.mechanism).loading:
        from kinematics.exercise.forces import omissions

        for name, cause, mechanism in omissions(right):
            yield Slip(name, cause, Attempt(mechanism, right.known, right.known))


def driving(right: Attempt) -> Known:
    """What the problem gives."""
    return {key: value for key, value in right.known.items() if key[0] in right.plan.inputs}


def _pose(right: Attempt) -> Known:
    return {key: value for key, value in right.known.items() if key[1] == "position"}


def _closures(right: Attempt) -> Iterator[Slip]:
    plan, mechanism = right.plan, right.mechanism
    here = {name: value for (name, _), value in _pose(right).items()}
    poses, _ = finish(closures_at(plan, here[plan.driver], here if plan.followers else None))
    others = [pose for pose in poses if closure.distance(plan, pose, here) > 1e-4]

    def moved(pose: closure.Pose) -> list[str]:
        return [n for n in pose if closure.distance(plan, here | {n: pose[n]}, here) > 1e-4]

    for pose in sorted(others, key=lambda pose: len(moved(pose)))[:MOST_CLOSURES]:
        known: Known = {(name, "position"): value for name, value in pose.items()}
        attempt = Attempt(guessing(mechanism, pose), {**known, **driving(right)}, right.known)
        cause = "it belongs to another closure. Take the root that the figure shows."
        yield Slip("closure", cause, attempt)


def _omissions(right: Attempt, kind: Kind) -> Iterator[Slip]:
    """Of one link's or slider's part or of all, and in one sum or in every one."""
    plan, known = right.plan, {**driving(right), **_pose(right)}
    sums: dict[Loop | None, tuple[Term, ...]] = {loop: loop.sum for loop in plan.loops}
    sums[None] = tuple(plan.routes.values())
    places: dict[str | None, list[Loop | None]] = {}
    for loop, terms in sums.items():
        for term in terms:
            if any(part.kind == kind for part in term.parts(2)):
                places.setdefault(term.slide if kind == "coriolis" else term.angle, []).append(loop)
    scopes = [(name, frozenset(sums)) for name in places]
    scopes += [(None, frozenset(sums))] * (len(places) > 1)
    scopes += [(name, frozenset([loop])) for name in places for loop in dict.fromkeys(places[name])]
    causes = _CORIOLIS if kind == "coriolis" else {0.0: "is left out. It is −ω²r"}
    for name, within in scopes:
        which = f"the {{}} of {owner(right.mechanism, name)}" if name else "every {}"
        term_words = which.replace("{}", f"{kind.replace('cor', 'Cor')} term", 1)
        for factor, cause in causes.items():
            omission = Omission(kind, factor, name, within)
            attempt = Attempt(right.mechanism, known, right.known, omission)
            yield Slip(kind, f"{term_words} {cause}.", attempt)


def _inputs(right: Attempt) -> Iterator[Slip]:
    inputs, known = right.plan.inputs, {**driving(right), **_pose(right)}

    def scaled(quantity: str, factor: float, names: tuple[str, ...]) -> Attempt:
        changed = {k: known[k] * factor for k in known if k[0] in names and k[1] == quantity}
        return Attempt(right.mechanism, {**known, **changed}, right.known)

    for names in dict.fromkeys([inputs, *((name,) for name in inputs)]):
        whose = "the input’s" if names == inputs else f"{owner(right.mechanism, names[0])}’s"
        cause = f"{whose} acceleration is left out."
        yield Slip("input-acceleration", cause, scaled("acceleration", 0, names))
        for quantity in ("velocity", "acceleration"):
            cause = f"the sense of {whose} {quantity} is reversed."
            yield Slip("sign", cause, scaled(quantity, -1, names))
        turning = tuple(name for name in names if name not in right.plan.slides)
        for name, unit, factor in (
            ("rpm", "rpm", RPM),
            ("rpm", "turns a second", 1 / TURN),
            ("degrees", "degrees a second", math.degrees(1)),
        ):
            cause = f"{whose} speed in {unit} is used as if it were in rad/s."
            yield Slip(name, cause, scaled("velocity", factor, turning))


def _wrong_mode(right: Attempt) -> Iterator[Slip]:
    model = model_of(right.mechanism)
    misread = math.degrees(model.position)
    is_one_angle = model.plan.wraps and not model.plan.sweep
    if is_one_angle and right.mechanism.solve([misread]).reachable[0]:
        moved = moved_to(right.mechanism, misread)
        known, motion = dict(driving(right)), moved.solve()
        known |= {(name, "position"): motion[name].position for name in model.plan.variables}
        cause = "the input’s degrees are taken as radians. Check the calculator’s mode."
        yield Slip("degrees", cause, Attempt(moved, known, right.known))
