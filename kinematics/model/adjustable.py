"""The numbers of a file that shape its links: their names, and their places in it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from kinematics.model.model import Model
from kinematics.model.plane import Real
from kinematics.reading.description import Cartesian, Description, Place, Polar, Value
from kinematics.reading.symbols import named


class Adjustable(NamedTuple):
    """A dimension, or one `axis` of a `point` that a `link`, or else the sketch, gives."""

    value: float
    label: str
    is_angle: bool
    link: str = ""
    point: str = ""
    axis: str = ""


def numbers_of(model: Model) -> dict[str, Adjustable]:
    """The dimensions, then coordinates written as plain numbers: "3.C.x", or "C.x" in a sketch."""
    angles = model.angle_dimensions
    found = {
        name: Adjustable(value, named(name).text, name in angles)
        for name, value in model.scope.dimensions.items()
    }
    for number in _coordinates(model.description):
        found.setdefault(".".join(filter(None, number[3:])), number)
    return found


class Adjusting:
    """Some of those numbers as one vector, in the file's units. A scale is a size or a radian."""

    def __init__(self, model: Model, numbers: Mapping[str, Adjustable]) -> None:
        self.model, self.names, self.numbers = model, list(numbers), list(numbers.values())
        self.given = np.array([number.value for number in self.numbers])
        self.is_angle = np.array([number.is_angle for number in self.numbers], bool)
        self.scales = np.where(self.is_angle, math.degrees(1), model.plan.size)

    def description(self, values: Real) -> Description:
        start = self.model.description
        dimensions, links, sketch = dict(start.dimensions), dict(start.links), dict(start.sketch)
        for name, number, value in zip(self.names, self.numbers, values.tolist(), strict=True):
            if value == number.value:
                continue
            point, link = number.point, links.get(number.link)
            if not point:
                dimensions[name] = value
            elif isinstance(link, Mapping):
                links[number.link] = {**link, point: _moved(link[point], number.axis, value)}
            else:
                sketch[point] = _moved(sketch[point], number.axis, value)
        return replace(start, dimensions=dimensions, links=links, sketch=sketch)


def _coordinates(description: Description) -> Iterator[Adjustable]:
    for index, (name, link) in enumerate(description.links.items()):
        for point in link:
            owner, place = (
                ("", description.sketch[point]) if isinstance(link, tuple) else (name, link[point])
            )
            is_in_own_axes = bool(owner and index)
            where = named(point).text + (f" on link {name}" if is_in_own_axes else "")
            for axis, value in _axes(place).items():
                # On a moving link, zeros only say where its axes are.
                if not isinstance(value, str) and (value or not is_in_own_axes):
                    label = f"{axis} of {where}"
                    yield Adjustable(float(value), label, axis == "angle", owner, point, axis)


def _axes(place: Place) -> dict[str, Value]:
    return vars(place) if isinstance(place, Polar) else place._asdict()


def _moved(place: Place, axis: str, value: float) -> Place:
    return (Polar if isinstance(place, Polar) else Cartesian)(**_axes(place) | {axis: value})
