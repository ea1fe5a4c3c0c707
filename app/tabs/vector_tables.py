"""The relative vectors and the instant centres, as the Values tab and the exports list them."""

import cmath

import numpy as np

from kinematics import Mechanism, Motion
from kinematics.centres import Centre, instant_centres
from kinematics.mechanism import model_of
from kinematics.model.plane import Numbers
from kinematics.reading.symbols import named

from ..figures.centres import MOST_LINKS, centre_name
from ..figures.readings import Quantity, readings
from ..figures.scene import Reading
from ..figures.text import Text
from ..shell.display import Display, figure

RATES: tuple[Quantity, ...] = ("velocity", "acceleration")


def relative_vectors(display: Display, quantity: Quantity, motion: Motion) -> list[Reading]:
    """Each arrow of a polygon, but for the totals of points that have a table of their own."""
    points = {named(name).text for name in motion if display.is_point(name)}
    found = {each.name: each for each in readings(display, quantity, motion)}
    return [r for r in found.values() if r.kind != "total" or r.name.subscript not in points]


def part_name(reading: Reading) -> str:
    return reading.kind.replace("coriolis", "Coriolis")


def named_centres(mechanism: Mechanism, motion: Motion) -> dict[Text, Centre]:
    """None for typed loops, which have no links, or where there would be hundreds."""
    model = model_of(mechanism)
    if not model.geometry or len(model.angles) > MOST_LINKS:
        return {}
    centres = instant_centres(mechanism, motion.input)
    return {centre_name(*pair): centre for pair, centre in centres.items()}


def centre_cells(centre: Centre, size: float) -> tuple[str, str]:
    """Its x and y, or else where it is in words."""
    if cmath.isfinite(centre.point):
        return figure(centre.point.real, size), figure(centre.point.imag, size)
    if cmath.isfinite(centre.direction):
        return "at infinity,", f"along {figure(line_degrees(centre.direction), 360)}°"
    return "anywhere:", "they move as one"


def line_degrees(direction: Numbers) -> Numbers:
    """From 0 up to 180, since a centre at infinity lies both ways along its line."""
    return np.degrees(np.angle(direction)).round(9) % 180
