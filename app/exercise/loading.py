"""The masses and loads that a problem gives, in plain sentences."""

import cmath
import math
from collections.abc import Iterator

from kinematics.errors import listing
from kinematics.model.loads import Applied, Spring, Table
from kinematics.model.model import Model
from kinematics.reading.amounts import QUANTITIES, split_unit, unit_size
from kinematics.reading.description import Load, Value
from kinematics.reading.symbols import named

from ..shell.forms import typed

_STROKES = {
    "both": "",
    "resisting": ", only while it resists the motion",
    "driving": ", only while it helps the motion",
}


def loading(model: Model) -> Iterator[str]:
    assert model.loading
    description, found = model.description, model.loading
    for link, (mass, centre, inertia) in found.bodies.items():
        given = description.masses[link]
        parts = [f"mass {_amount(given.mass, mass, 'mass')} at {_place(model, link, centre)}"]
        parts = parts * bool(mass) + [f"inertia {_amount(given.inertia, inertia, 'inertia')}"]
        about = " about its centre of mass" if inertia else ""
        yield f"Link {link}: {', '.join(parts[:-1] if mass and not inertia else parts)}{about}"
    if found.bodies:
        gravity = (
            f"Gravity is {_amount(description.gravity, found.gravity, 'acceleration')} along −y"
        )
        yield (
            gravity if found.gravity else "Weights are neglected"
        ) + ". Other links have no mass" * (len(found.bodies) < len(description.links) - 1)
    for name, load in found.loads.items():
        yield f"{named(name).text}: {_applied(model, description.loads[name], load)}"
    for name, spring in found.springs.items():
        yield f"{named(name).text}: {_spring(model, description.loads[name], spring)}"


def _number(number: float) -> str:
    return typed(number, 7).replace("-", "−", number < 0)


def _amount(written: Value | None, number: float, quantity: str) -> str:
    """In the unit that the lecturer wrote, or else in SI."""
    unit = (split_unit(written)[1] if isinstance(written, str) else "") or QUANTITIES[quantity][1][
        0
    ]
    return f"{_number(number / (unit_size(unit, quantity) or 1))} {unit.replace('^2', '²')}"


def _place(model: Model, link: str, at: complex) -> str:
    """A point, or how far it is from the link's first point."""
    assert model.geometry
    shape, unit = model.geometry.shapes[link], model.description.unit
    if point := next((point for point in shape if shape[point] == at), None):
        return named(point).text
    first, start = next(iter(shape.items()), ("its origin", 0j))
    distance, angle = cmath.polar(at - start)
    where = f"{_number(distance)} {unit} from {named(first).text}"
    return f"{where}, at {_number(math.degrees(angle))}° to the link’s x axis"


def _applied(model: Model, given: Load, load: Applied) -> str:
    parts = []
    if load.force and load.at is not None:
        angle = _number(math.degrees(cmath.phase(load.force)) % 360)
        axis = "the link’s x axis" if load.turns else "+x"
        force = _amount(given.force, abs(load.force), "force")
        parts.append(
            f"{force} at {angle}° to {axis}, acting at {_place(model, load.link, load.at)}"
        )
    if load.torque or not parts:
        parts.append(f"a torque of {_amount(given.torque, load.torque, 'torque')}")
    table = _table(model, load.table) if load.table else ""
    return f"on link {load.link}, {listing(parts)}{_STROKES[load.stroke]}{table}"


def _table(model: Model, table: Table) -> str:
    unit = "°" if table.period else f" {model.description.unit}"
    rows = (
        f"{_number(factor)} at {_number(model.written(table.variable, position))}{unit}"
        for position, factor in zip(table.positions.tolist(), table.factors.tolist(), strict=True)
    )
    against = f"the {'angle' if table.period else 'slide'} of {table.variable}"
    return f". Multiply it by a factor that goes in straight lines with {against}: {listing(rows)}"


def _spring(model: Model, given: Load, spring: Spring) -> str:
    sort, parts = "" if spring.points else "torsional ", []
    if spring.stiffness:
        stiffness = _amount(given.stiffness, spring.stiffness, f"{sort}stiffness")
        length = f"{_number(spring.free)} {model.description.unit}"
        free = length if spring.points else f"{_number(math.degrees(spring.free))}°"
        parts.append(f"a {sort}spring of {stiffness}, slack at {free},")
    if spring.damping or not parts:
        parts.append(f"a damper of {_amount(given.damping, spring.damping, f'{sort}damping')}")
    ends = [named(point).text for point in spring.points or ()]
    return f"{listing(parts)} between {listing(ends) if ends else listing(spring.links, 'link')}"
