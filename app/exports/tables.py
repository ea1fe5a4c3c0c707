"""A motion's numbers as CSV, as JSON, or as a table to read. Angles are in degrees."""

import json
import math
import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, TextIO

import numpy as np

from kinematics import Mechanism, Motion, Track
from kinematics.mechanism import model_of
from kinematics.model.notation import QUANTITIES
from kinematics.model.plane import Numbers
from kinematics.table import Column, Table, in_ascii, partial_words

from ..shell.display import Display, figure, with_unit
from ..shell.files import csv_text
from ..shell.partials import partials

if TYPE_CHECKING:
    from .forces import ForceTable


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
    columns = [*Table(model_of(mechanism).plan, motion).columns(names), *results]
    rows = [[cell_text(column.heading) for column in columns]]
    for row in np.column_stack([column.values for column in columns]) + 0.0:
        cells = (f"{value:.15g}" if math.isfinite(value) else "" for value in row.tolist())
        rows.append([cell.replace(".", ",") if comma else cell for cell in cells])
    file.write(csv_text(rows, comma))


def write_json(mechanism: Mechanism, motion: Motion, file: TextIO) -> None:
    """A point is [x, y]. JSON has no infinity, so an unbounded rate is null."""
    table = Table(model_of(mechanism).plan, motion)
    results = {
        name: {
            **{quantity: _plain(table.values(name, quantity)) for quantity in QUANTITIES},
            "units": {quantity: in_ascii(table.unit(name, quantity)) for quantity in QUANTITIES},
            **(_partial_entries(motion[name]) if table.plan.sweep else {}),
        }
        for name in motion
    }
    inputs = [
        {
            "driver": drive.driver,
            **({"relative_to": drive.relative_to} if drive.relative_to else {}),
            "position": _plain(table.input(drive.variable)),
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


def _partial_entries(track: Track) -> dict[str, Any]:
    """By driver, and by one driver and then another."""
    first, second = track.partial_g, track.partial_h
    return {
        "partial_g": {driver: _plain(first[driver]) for driver in first},
        "partial_h": {a: {b: _plain(second[a, b]) for b in first} for a in first},
    }


def write_table(mechanism: Mechanism, motion: Motion, file: TextIO) -> None:
    """At one position, a row for each part. Over a cycle, a row for each position."""
    display, forces = Display(mechanism), _forces(mechanism, motion)
    table = Table(display.plan, motion)
    print(_printable(mechanism.name), file=file)
    if np.ndim(motion.input):
        # Without the frame, g and h, which would make it too wide to read.
        columns = list(table.columns(display.moving, QUANTITIES[:3]))
        _print_rows(_cycle_rows(columns), file)
        if forces:
            _print_rows(_cycle_rows([columns[0], *_force_columns(forces)]), file)
    else:
        _print_rows([["", *QUANTITIES], *_part_rows(display, table, motion)], file)
        for order in (1, 2) if display.plan.sweep else ():
            _print_rows(list(_partial_rows(display, table, motion, order)), file)
        if forces:
            _print_rows([["", "value", "x", "y"], *_force_rows(forces)], file)
    if forces and forces.remark:
        print(f"\n{_printable(forces.remark)}", file=file)


def _print_rows(rows: list[list[str]], file: TextIO) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    print(file=file)
    for label, *cells in rows:
        line = "  ".join([label.ljust(widths[0]), *map(str.rjust, cells, widths[1:])])
        print(_printable(line).replace("−", "-").rstrip(), file=file)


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
            yield Column(f"{title}{axis} ({unit})", part(np.atleast_1d(values)), scale)


def _force_rows(forces: "ForceTable") -> Iterator[list[str]]:
    """A vector has its size and its components."""
    for _, title, unit, value, scale in forces:
        numbers = (abs(value), value.real, value.imag) if isinstance(value, complex) else (value,)
        cells = [figure(number, scale, 6) for number in numbers]
        yield [f"{title} ({unit})", *cells, "", ""][:4]


def _part_rows(display: Display, table: Table, motion: Motion) -> Iterator[list[str]]:
    for name in dict.fromkeys([*motion, *display.plan.inputs]):
        values = {quantity: getattr(motion[name], quantity) for quantity in QUANTITIES}
        for axis, part in table.axes(name).items():
            cells = [display.text(name, q, float(part(value)), 6) for q, value in values.items()]
            yield [f"{table.title(name)}{axis}", *cells]


def _partial_rows(
    display: Display, table: Table, motion: Motion, order: int
) -> Iterator[list[str]]:
    found = partials(display, order)
    yield ["", *(partial_words(partial.drivers) for partial in found)]
    for name in display.moving:
        for index, axis in enumerate(table.axes(name)):
            cells = (with_unit(p.numbers(motion, name, 6)[index], p.unit(name)) for p in found)
            yield [f"{table.title(name)}{axis}", *cells]


def _cycle_rows(columns: Iterable[Column]) -> list[list[str]]:
    cells = [[c.heading, *(figure(value, c.scale, 6) for value in c.values)] for c in columns]
    return [list(row) for row in zip(*cells, strict=True)]


def cell_text(name: str) -> str:
    """Without separators, after which a spreadsheet might read a formula."""
    return re.sub("[,;]", " ", _printable(name))


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)


def _plain(values: Numbers) -> Any:
    if np.iscomplexobj(values):
        values = np.stack([np.real(values), np.imag(values)], axis=-1)
    return np.where(np.isfinite(values), np.asarray(values, object), np.array(None)).tolist()
