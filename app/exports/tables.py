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

from ..shell.display import Display, figure, with_unit
from ..shell.partials import Partial, partials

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
    display = Display(mechanism)
    results = {
        name: {
            **{
                quantity: _plain(_values(display, motion, name, quantity))
                for quantity in QUANTITIES
            },
            "units": {quantity: _unit(display, name, quantity) for quantity in QUANTITIES},
            **_partial_entries(display, motion, name),
        }
        for name in motion
    }
    inputs = [
        {
            "driver": drive.driver,
            **({"relative_to": drive.relative_to} if drive.relative_to else {}),
            "position": _plain(_input(display, motion, drive.variable)),
            "speed": drive.speed if index else motion.speed,
            "acceleration": drive.acceleration if index else motion.acceleration,
        }
        for index, drive in enumerate(model_of(mechanism).drives)
    ]
    whole: dict[str, Any] = {
        "name": mechanism.name,
        "unit": mechanism.unit,
        "input": inputs[0],
        **({"inputs": inputs} if inputs[1:] else {}),
        "results": results,
    }
    if forces := _forces(mechanism, motion):
        whole["forces"] = {f.key: {"value": _plain(f.values), "unit": f.unit} for f in forces}
        whole["undetermined"] = forces.undetermined
    print(json.dumps(whole, allow_nan=False), file=file)


def _partial_entries(display: Display, motion: Motion, name: str) -> dict[str, Any]:
    """By driver, and by one driver and then another."""
    if not display.plan.sweep:
        return {}
    track, drivers = motion[name], display.plan.drivers
    first, second = track.partial_g, track.partial_h
    return {
        "partial_g": {driver: _plain(first[driver]) for driver in drivers},
        "partial_h": {a: {b: _plain(second[a, b]) for b in drivers} for a in drivers},
    }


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
        for order in (1, 2) if display.plan.sweep else ():
            _print_rows(list(_partial_rows(display, motion, partials(display, order))), file)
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
    for name in dict.fromkeys([*motion, *display.plan.inputs]):
        values = {quantity: getattr(motion[name], quantity) for quantity in QUANTITIES}
        for axis, part in _components(display, name).items():
            cells = [display.text(name, q, float(part(value)), 6) for q, value in values.items()]
            yield [f"{_title(display, name)}{axis}", *cells]


def _partial_rows(display: Display, motion: Motion, found: list[Partial]) -> Iterator[list[str]]:
    yield ["", *map(_partial_words, found)]
    for name in display.moving:
        for index, axis in enumerate(_components(display, name)):
            cells = (with_unit(p.numbers(motion, name, 6)[index], p.unit(name)) for p in found)
            yield [f"{_title(display, name)}{axis}", *cells]


def _partial_words(partial: Partial) -> str:
    return f"{'gh'[len(partial.drivers) - 1]} by {' and '.join(map(cell_text, partial.drivers))}"


def _cycle_rows(columns: Iterable[Column]) -> list[list[str]]:
    cells = [[c.heading, *(figure(value, c.scale, 6) for value in c.values)] for c in columns]
    return [list(row) for row in zip(*cells, strict=True)]


def _columns(
    display: Display, motion: Motion, names: Iterable[str], quantities: tuple[Quantity, ...]
) -> Iterator[Column]:
    for number, name in enumerate(display.plan.inputs, 1):
        heading = f"Input{f' {number}' * (number > 1)} ({_unit(display, name, 'position')})"
        yield Column(heading, np.atleast_1d(_input(display, motion, name)), display.scale(name))
    for name in names:
        for quantity in quantities:
            words = _ANGULAR.get(quantity, quantity) if display.is_angle(name) else quantity
            values = np.atleast_1d(_values(display, motion, name, quantity))
            for axis, part in _components(display, name).items():
                heading = (
                    f"{_title(display, name)} {words}{axis} ({_unit(display, name, quantity)})"
                )
                yield Column(heading, part(values), display.scale(name, quantity))
        for partial in partials(display, 1, 2) if "g" in quantities else ():
            values, unit = np.atleast_1d(partial.values(motion, name)), partial.unit(name)
            for axis, part in _components(display, name).items():
                words = f"{_partial_words(partial)}{axis} ({unit.replace('²', '^2')})"
                yield Column(f"{_title(display, name)} {words}", part(values), partial.scale(name))


def _input(display: Display, motion: Motion, name: str) -> Numbers:
    position = motion.input if name == display.plan.driver else motion[name].position
    return display.convert(name, "position", position)


def _components(display: Display, name: str) -> dict[str, Any]:
    return {" x": np.real, " y": np.imag} if display.is_point(name) else {"": np.real}


def _values(display: Display, motion: Motion, name: str, quantity: Quantity) -> Numbers:
    """An angle starts between 0° and 360°, as on the page, and goes on without a jump."""
    values = display.convert(name, quantity, getattr(motion[name], quantity))
    if quantity == "position" and display.is_angle(name) and name not in display.plan.inputs:
        return values - 360 * np.floor(np.nan_to_num(np.ravel(values)[0]) / 360 + 1e-12)
    return values


def _title(display: Display, name: str) -> str:
    """It starts with a word of ours and holds no separator, so no name can begin a formula."""
    if not display.plan.routes:
        return name  # a typed variable, which starts with a letter
    return f"{display.noun(name)} {cell_text(name)}"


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
