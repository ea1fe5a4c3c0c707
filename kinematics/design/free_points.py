"""Lets a fit move a point of the present pose, as "B.x", where the links are tables."""

from collections.abc import Collection
from dataclasses import replace

from kinematics.design.fit_parameters import adjustable
from kinematics.mechanism import Mechanism, description_of, model_of
from kinematics.reading.description import Cartesian
from kinematics.reading.sections import values_in
from kinematics.reading.values import names_in


def freed(mechanism: Mechanism, free: Collection[str]) -> Mechanism:
    """With its links as lists if `free` has such a name, and else as it is."""
    start, geometry = description_of(mechanism), model_of(mechanism).geometry
    places = {f"{point}.{axis}" for point in start.points for axis in "xy"}
    wanted = places - adjustable(mechanism).keys()
    if not geometry or wanted.isdisjoint(free) or start.gears or start.wheels:
        return mechanism
    now, links = mechanism.solve(), {name: tuple(link) for name, link in start.links.items()}
    sketch = {point: complex(now[point].position) for point in start.points}
    for name, shape in geometry.shapes.items():
        first, second, *_ = (*shape.values(), 0j, 0j)
        if name != geometry.frame and not (first == second.imag == 0 <= second.real):
            return mechanism  # as a list it would have other axes
    drawn = {point: Cartesian(at.real, at.imag) for point, at in sketch.items()}
    listed = replace(start, links=links, sketch=drawn, guess={})
    used = {name for value, _, _ in values_in(listed) for name in names_in(value)}
    dimensions = {name: value for name, value in start.dimensions.items() if name in used}
    return Mechanism(replace(listed, dimensions=dimensions))
