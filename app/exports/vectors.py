"""The polygons' vectors and the instant centres over a cycle, as columns of a CSV file."""

import unicodedata
from collections.abc import Iterator

import numpy as np

from kinematics import Motion
from kinematics.table import Column, in_ascii

from ..figures.text import Text
from ..shell.display import NOISE, Display
from ..tabs.vector_tables import RATES, line_degrees, named_centres, part_name, relative_vectors


def vector_columns(display: Display, motion: Motion) -> Iterator[Column]:
    """A vector of no size has no direction."""
    for quantity in RATES:
        scale = display.vector_scale(quantity)
        for reading in relative_vectors(display, quantity, motion):
            name, vector = f"{_plain(reading.name)} {part_name(reading)}", reading.vector
            vector = vector + np.zeros(np.shape(motion.input))
            has_direction = np.isfinite(vector) & (abs(vector) > NOISE * scale)
            degrees = np.where(has_direction, np.degrees(np.angle(vector)).round(9) % 360, np.nan)
            unit = in_ascii(reading.unit)
            yield Column(f"{name} magnitude ({unit})", abs(vector), scale)
            yield Column(f"{name} direction (deg)", degrees, 360)


def centre_columns(display: Display, motion: Motion) -> Iterator[Column]:
    """At infinity a centre has the angle of its line, in place of coordinates."""
    unit, size = display.mechanism.unit, display.plan.size
    for name, (point, direction) in named_centres(display.mechanism, motion).items():
        if np.isfinite(point).any():
            yield Column(f"{_plain(name)} x ({unit})", point.real, size)
            yield Column(f"{_plain(name)} y ({unit})", point.imag, size)
        if np.isfinite(direction).any():
            yield Column(f"{_plain(name)} at infinity along (deg)", line_degrees(direction), 360)


def _plain(name: Text) -> str:
    """It starts with a letter of ours, so no name can begin a formula."""
    return f"{name.base}({unicodedata.normalize('NFKC', name.subscript)})"
