"""A description's masses and loads in numbers: SI, but lengths in the file's unit.

Their names and values are checked here, once.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, NoReturn

import numpy as np

from kinematics.errors import MechanismError, require
from kinematics.model.geometry import Geometry
from kinematics.model.inputs import Drive
from kinematics.model.plane import TURN, Numbers, Real
from kinematics.reading.amounts import QUANTITIES, amount, quantity_of
from kinematics.reading.description import Description, Load, Mass, Place, Stroke, Value
from kinematics.reading.scope import Scope
from kinematics.reading.values import Kind, evaluate

# The keys that each kind of load takes.
_VARYING = ("stroke", "table", "against", "period")
_KEYS = {
    "a force": ("link", "at", "force", "angle", "axes", "torque", *_VARYING),
    "a torque": ("link", "at", "torque", *_VARYING),
    "a spring between points": ("between", "stiffness", "damping", "free_length"),
    "a spring between links": ("between", "stiffness", "damping", "free_angle"),
}


class Body(NamedTuple):
    mass: float
    centre: complex  # in the link's axes
    inertia: float


class Table(NamedTuple):
    """Factors at positions of a variable, with straight lines between them."""

    variable: str
    positions: Real
    factors: Real
    period: float | None  # without one, the first and last factors hold beyond the ends

    def at(self, position: Numbers) -> Numbers:
        positions, factors, first = self.positions, self.factors, self.positions[0]
        if self.period:
            position = first + (position - first) % self.period
            positions = np.append(positions, max(first + self.period, positions[-1]))
            factors = np.append(factors, factors[0])
        return np.interp(position, positions, factors)


class Applied(NamedTuple):
    """A force `at` a place in the link's axes, and a torque."""

    link: str
    at: complex | None
    force: complex
    turns: bool  # with the link
    torque: float
    stroke: Stroke
    table: Table | None


class Spring(NamedTuple):
    """With a damper beside it. It joins two `points`, or else it twists between its links."""

    links: tuple[str, str]
    points: tuple[str, str] | None
    stiffness: float
    free: float  # the length or the angle at which it is slack
    damping: float

    @property
    def winds(self) -> bool:
        return bool(self.stiffness and not self.points)


@dataclass(frozen=True)
class Loading:
    gravity: float
    bodies: Mapping[str, Body]
    loads: Mapping[str, Applied]
    springs: Mapping[str, Spring]

    @property
    def winds(self) -> bool:
        """Whether whole turns of a link count: for a torsion spring, or a four-stroke's table."""
        tables = (load.table for load in self.loads.values() if load.table)
        return any(spring.winds for spring in self.springs.values()) or any(
            abs(math.remainder(TURN, table.period)) > 1e-9 for table in tables if table.period
        )


def loading_of(
    description: Description, scope: Scope, geometry: Geometry, drives: Sequence[Drive]
) -> Loading:
    inputs = {drive.driver: drive.variable for drive in drives}
    reader, loads = _Reader(scope, description.dimensions, geometry, inputs), description.loads
    gravity = amount(description.gravity, "acceleration", scope.dimensions, "gravity")
    if "gravity" in description.dimensions and not description.gravity:
        _refuse("dimensions.gravity", "is out of place: it belongs above the first [section].")
    return Loading(
        gravity,
        {link: reader.body(link, mass) for link, mass in description.masses.items()},
        {name: reader.applied(name, load) for name, load in loads.items() if not load.between},
        {name: reader.spring(name, load) for name, load in loads.items() if load.between},
    )


def _refuse(where: str, problem: str) -> NoReturn:
    raise MechanismError(f"{where} {problem}", key=tuple(where.split(".")))


def _check_keys(where: str, load: Load, kind: str) -> None:
    for key, value in vars(load).items():
        if key not in _KEYS[kind] and value != getattr(Load, key):
            _refuse(f"{where}.{key}", f"has no meaning for {kind}.")


class _Reader(NamedTuple):
    scope: Scope
    written: Mapping[str, Value]  # the dimensions
    geometry: Geometry
    inputs: Mapping[str, str]  # the variable of each driver

    def amount(self, value: Value | None, quantity: str, where: str) -> float:
        """A dimension counts in SI, so one that stands alone must measure the same thing."""
        own = quantity_of(self.written.get(str(value).strip(), 0))
        if own and QUANTITIES[own][0] != QUANTITIES[quantity][0]:
            _refuse(where, f"needs a unit of {quantity}, but {value} has one of {own}.")
        return amount(value or 0, quantity, self.scope.dimensions, where)

    def positive(self, value: Value | None, quantity: str, where: str) -> float:
        found = self.amount(value, quantity, where)
        return found if found >= 0 else _refuse(where, "cannot be negative.")

    def place(self, link: str, place: str | Place | None, where: str) -> complex | None:
        """A link with only one point, such as a block, need not name it."""
        shape = self.geometry.shapes[link]
        if place is None:
            return next(iter(shape.values())) if len(shape) == 1 else None
        if not isinstance(place, str):
            return self.scope.place(place, where)
        require(place, shape, f"a point of link {link}", *where.split("."))
        return shape[place]

    def body(self, link: str, given: Mass) -> Body:
        require(link, self.geometry.shapes, "a link", "masses", link)
        where = f"masses.{link}"
        mass = self.positive(given.mass, "mass", f"{where}.mass")
        inertia = self.positive(given.inertia, "inertia", f"{where}.inertia")
        if (centre := self.place(link, given.centre, f"{where}.centre")) is None and mass:
            _refuse(where, 'needs the key "centre": a point, or coordinates in the link\'s axes.')
        first = next(iter(self.geometry.shapes[link].values()), 0j)
        return Body(mass, first if centre is None else centre, inertia)

    def applied(self, name: str, load: Load) -> Applied:
        where, force = f"loads.{name}", 0j
        if load.force is None and load.torque is None:
            _refuse(where, 'needs "force", "torque" or, for a spring, "between".')
        _check_keys(where, load, "a torque" if load.force is None else "a force")
        if load.link is None:
            _refuse(where, 'needs the key "link".')
        require(load.link, self.geometry.shapes, "a link", "loads", name, "link")
        at = self.place(load.link, load.at, f"{where}.at")
        if load.force is not None:
            if at is None:
                _refuse(where, 'needs the key "at": a point, or coordinates in the link\'s axes.')
            if load.angle is None:
                _refuse(where, 'needs the key "angle": its direction, as 270 for straight down.')
            angle = self.scope.number(load.angle, "angle", f"{where}.angle")
            # So that a force straight down has no x part at all.
            along = (part * (abs(part) > 1e-15) for part in (math.cos(angle), math.sin(angle)))
            force = self.amount(load.force, "force", f"{where}.force") * complex(*along)
        torque = self.amount(load.torque, "torque", f"{where}.torque")
        table = self.table(name, load)
        return Applied(load.link, at, force, load.axes == "link", torque, load.stroke, table)

    def table(self, name: str, load: Load) -> Table | None:
        where, scope, geometry = f"loads.{name}", self.scope, self.geometry
        if not load.table:
            if load.against is not None or load.period is not None:
                _refuse(where, 'needs the key "table", to go with "against" or "period".')
            return None
        slides = (*geometry.lines, *geometry.wheels)
        if load.against is not None:
            known = (*geometry.shapes, *slides)
            require(load.against, known, "a link or a slider", "loads", name, "against")
        against, key = load.against or next(iter(self.inputs)), f"{where}.table"
        variable = self.inputs.get(against, against)
        kind: Kind = "length" if variable in slides else "angle"
        positions = np.array([scope.number(row.position, kind, key) for row in load.table])
        factors = [evaluate(row.factor, "number", "m", scope.dimensions, key) for row in load.table]
        if (falls := np.flatnonzero(np.diff(positions) < 0)).size:
            _refuse(key, f"must have rising positions, but row {falls[0] + 2} goes back.")
        period = self.period(load.period, kind, float(np.ptp(positions)), f"{where}.period")
        return Table(variable, positions, np.array(factors), period)

    def period(self, given: Value | None, kind: Kind, span: float, where: str) -> float | None:
        """Unless it is given, a table of angles repeats after the whole turns that cover it."""
        if kind == "length":
            return None if given is None else _refuse(where, "is only for a table of angles.")
        if given is None:
            return TURN * max(1, math.ceil(span / TURN - 1e-9))
        period = self.scope.number(given, "angle", where)
        if period < max(span * (1 - 1e-9), math.radians(1)):
            _refuse(where, "must be at least as long as the table, and at least 1°.")
        return period

    def spring(self, name: str, load: Load) -> Spring:
        assert load.between
        where, holders, (one, other) = f"loads.{name}", self.geometry.holders, load.between
        twists = one in self.geometry.shapes
        known, what = (self.geometry.shapes, "a link") if twists else (holders, "a point")
        for end in load.between:
            require(end, known, what, "loads", name, "between")
        _check_keys(where, load, f"a spring between {'links' if twists else 'points'}")
        if one == other:
            _refuse(f"{where}.between", "needs two different ends.")
        if load.stiffness is None and load.damping is None:
            _refuse(where, 'needs "stiffness" or "damping".')
        sort = "torsional " * twists
        stiffness = self.positive(load.stiffness, f"{sort}stiffness", f"{where}.stiffness")
        damping = self.positive(load.damping, f"{sort}damping", f"{where}.damping")
        key = "free_angle" if twists else "free_length"
        if (given := getattr(load, key)) is None and stiffness:
            _refuse(where, f'needs the key "{key}", at which the spring is slack.')
        free = self.scope.number(given or 0, "angle" if twists else "length", f"{where}.{key}")
        if twists:
            return Spring(load.between, None, stiffness, free, damping)
        if free < 0:
            _refuse(f"{where}.{key}", "cannot be negative.")
        return Spring((holders[one][0], holders[other][0]), load.between, stiffness, free, damping)
