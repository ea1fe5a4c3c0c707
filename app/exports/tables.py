"""A motion's numbers as CSV, as JSON, or as a table to read. Angles are in degrees."""

import csv
import json
import math
import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple, TextIO

import numpy as np

from kinematics import Mechanism, Motion
from kinematics.mechanism import model_of
from kinematics.model.notation import QUANTITIES, Quantity
from kinematics.model.plane import Numbers, Real

from ..shell.display import Display, figure

if TYPE_CHECKING:
    from .forces import ForceTable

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
    results = _force_columns(_forces(mechanism, motion)) if results is None else results
    columns = [*_columns(Display(mechanism), motion, names, QUANTITIES), *results]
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
    whole: dict[str, Any] = {
        "name": mechanism.name,
        "unit": mechanism.unit,
        "input": driving,
        "results": results,
    }
    if forces := _forces(mechanism, motion):
        whole["forces"] = {f.key: {"value": _plain(f.values), "unit": f.unit} for f in forces}
        whole["undetermined"] = forces.undetermined
    print(json.dumps(whole, allow_nan=False), file=file)


def write_table(mechanism: Mechanism, motion: Motion, file: TextIO) -> None:
    """At one position, a row for each part. Over a cycle, a row for each position."""
    display, forces = Display(mechanism), _forces(mechanism, motion)
    print(_printable(mechanism.name), file=file)
    if np.ndim(motion.input):
        # Without the frame, g and h, which would make it too wide to read.
        columns = list(_columns(display, motion, display.moving, QUANTITIES[:3]))
        _print_rows(_cycle_rows(columns), file)
        if forces:
            _print_rows(_cycle_rows([columns[0], *_force_columns(forces)]), file)
    else:
        _print_rows([["", *QUANTITIES], *_part_rows(display, motion)], file)
        if forces:
            _print_rows([["", "value", "x", "y"], *_force_rows(forces)], file)
    if forces and forces.remark:
        print(f"\n{_printable(forces.remark)}", file=file)


def _print_rows(rows: list[list[str]], file: TextIO) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    print(file=file)
    for label, *cells in rows:
        line = "  ".join([label.ljust(widths[0]), *map(str.rjust, cells, widths[1:])])
        print(line.replace("−", "-").rstrip(), file=file)


def _forces(mechanism: Mechanism, motion: Motion) -> "ForceTable | None":
    """Their code is loaded only where there are masses or loads."""
    if not model_of(mechanism).loading:
        return None
    from .forces import ForceTable

    return ForceTable(mechanism, motion)


def _force_columns(forces: "ForceTable | None") -> Iterator[Column]:
    for _, title, unit, values, scale in forces or ():
        parts = {" x": np.real, " y": np.imag} if np.iscomplexobj(values) else {"": np.real}
        for axis, part in parts.items():
            yield Column(f"{cell_text(title)}{axis} ({unit})", part(np.atleast_1d(values)), scale)


def _force_rows(forces: "ForceTable") -> Iterator[list[str]]:
    """A vector has its size and its components."""
    for _, title, unit, value, scale in forces:
        numbers = (abs(value), value.real, value.imag) if isinstance(value, complex) else (value,)
        cells = [figure(number, scale, 6) for number in numbers]
        yield [f"{_printable(title)} ({unit})", *cells, "", ""][:4]


def _part_rows(display: Display, motion: Motion) -> Iterator[list[str]]:
    for name in motion:
        values = {quantity: getattr(motion[name], quantity) for quantity in QUANTITIES}
        for axis, part in _components(display, name).items():
            cells = [display.text(name, q, float(part(value)), 6) for q, value in values.items()]
            yield [f"{_title(display, name)}{axis}", *cells]


def _cycle_rows(columns: Iterable[Column]) -> list[list[str]]:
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
