"""A motion's numbers as CSV, as JSON, or as a table to read. Angles are in degrees."""

import csv
import json
import math
import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple, TextIO

import numpy as np

from kinematics import Mechanism, Motion
from kinematics.model.notation import QUANTITIES, Quantity
from kinematics.model.plane import Numbers, Real

from ..shell.display import Display, figure

_ANGULAR = {
    "position": "angle",
    "velocity": "angular velocity",
    "acceleration": "angular acceleration",
}


class Column(NamedTuple):
    heading: str
    values: Real
    scale: float  # its natural size, far below which a value is rounding error


def write_csv(
    mechanism: Mechanism,
    motion: Motion,
    file: TextIO,
    comma: bool = False,
    results: Iterable[Column] | None = None,
) -> None:
    """One row for each position. An unbounded rate leaves its cell empty, which plots as a gap.

    With `comma`, numbers have a decimal comma and semicolons between them. `results` stand
    after the input in place of those of the links, sliders and points.
    """
    names = motion.keys() if results is None else ()
    columns = [*_columns(Display(mechanism), motion, names, QUANTITIES), *(results or ())]
    writer = csv.writer(file, delimiter=";" if comma else ",", lineterminator="\n")
    writer.writerow(column.heading for column in columns)
    for row in np.column_stack([column.values for column in columns]) + 0.0:
        cells = (f"{value:.15g}" if math.isfinite(value) else "" for value in row.tolist())
        writer.writerow(cell.replace(".", ",") if comma else cell for cell in cells)


def write_json(mechanism: Mechanism, motion: Motion, file: TextIO) -> None:
    """A point is [x, y]. JSON has no infinity, so an unbounded rate is null."""
    display, driver = Display(mechanism), mechanism.driver
    results = {
        name: {
            **{
                quantity: _plain(_values(display, motion, name, quantity))
                for quantity in QUANTITIES
            },
            "units": {quantity: _unit(display, name, quantity) for quantity in QUANTITIES},
        }
        for name in motion
    }
    driving = {
        "driver": driver,
        "position": _plain(display.convert(driver, "position", motion.input)),
        "speed": motion.speed,
        "acceleration": motion.acceleration,
    }
    whole = {"name": mechanism.name, "unit": mechanism.unit, "input": driving, "results": results}
    print(json.dumps(whole, allow_nan=False), file=file)


def write_table(mechanism: Mechanism, motion: Motion, file: TextIO) -> None:
    """At one position, a row for each part. Over a cycle, a row for each position."""
    display = Display(mechanism)
    if np.ndim(motion.input):
        rows = _cycle_rows(display, motion)
    else:
        rows = [["", *QUANTITIES], *_part_rows(display, motion)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    print(_printable(mechanism.name), end="\n\n", file=file)
    for label, *cells in rows:
        line = "  ".join([label.ljust(widths[0]), *map(str.rjust, cells, widths[1:])])
        print(line.replace("−", "-"), file=file)


def _part_rows(display: Display, motion: Motion) -> Iterator[list[str]]:
    for name in motion:
        values = {quantity: getattr(motion[name], quantity) for quantity in QUANTITIES}
        for axis, part in _components(display, name).items():
            cells = [display.text(name, q, float(part(value)), 6) for q, value in values.items()]
            yield [f"{_title(display, name)}{axis}", *cells]


def _cycle_rows(display: Display, motion: Motion) -> list[list[str]]:
    """Without the frame, g and h, which would make it too wide to read."""
    columns = _columns(display, motion, display.moving, QUANTITIES[:3])
    cells = [[c.heading, *(figure(value, c.scale, 6) for value in c.values)] for c in columns]
    return [list(row) for row in zip(*cells, strict=True)]


def _columns(
    display: Display, motion: Motion, names: Iterable[str], quantities: tuple[Quantity, ...]
) -> Iterator[Column]:
    driver = display.mechanism.driver
    inputs = np.atleast_1d(display.convert(driver, "position", motion.input))
    yield Column(f"Input ({_unit(display, driver, 'position')})", inputs, display.scale(driver))
    for name in names:
        for quantity in quantities:
            words = _ANGULAR.get(quantity, quantity) if display.is_angle(name) else quantity
            values = np.atleast_1d(_values(display, motion, name, quantity))
            for axis, part in _components(display, name).items():
                heading = (
                    f"{_title(display, name)} {words}{axis} ({_unit(display, name, quantity)})"
                )
                yield Column(heading, part(values), display.scale(name, quantity))


def _components(display: Display, name: str) -> dict[str, Any]:
    return {" x": np.real, " y": np.imag} if display.is_point(name) else {"": np.real}


def _values(display: Display, motion: Motion, name: str, quantity: Quantity) -> Numbers:
    """An angle starts between 0° and 360°, as on the page, and goes on without a jump."""
    values = display.convert(name, quantity, getattr(motion[name], quantity))
    if quantity == "position" and display.is_angle(name) and name != display.mechanism.driver:
        return values - 360 * np.floor(np.nan_to_num(np.ravel(values)[0]) / 360 + 1e-12)
    return values


def _title(display: Display, name: str) -> str:
    """It starts with a word of ours and holds no separator, so no name can begin a formula."""
    if not display.plan.routes:
        return name  # a typed variable, which starts with a letter
    noun = "Link" if display.is_angle(name) else "Point" if display.is_point(name) else "Slider"
    return f"{noun} {cell_text(name)}"


def cell_text(name: str) -> str:
    return re.sub("[,;]", " ", _printable(name))


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)


def _unit(display: Display, name: str, quantity: Quantity) -> str:
    return display.unit(name, quantity).replace("°", "deg").replace("²", "^2")


def _plain(values: Numbers) -> Any:
    if np.iscomplexobj(values):
        values = np.stack([np.real(values), np.imag(values)], axis=-1)
    return np.where(np.isfinite(values), np.asarray(values, object), np.array(None)).tolist()
