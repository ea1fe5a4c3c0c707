"""Rows of numbers, typed or pasted from a spreadsheet."""

import re
from collections.abc import Sequence

import numpy as np

from kinematics import MechanismError
from kinematics.design.arguments import MOST_TARGETS
from kinematics.model.plane import Real
from kinematics.reading.values import Kind

from ...shell.forms import read_quantity


def read_table(text: str, forms: Sequence[Sequence[Kind]], unit: str) -> Real:
    """A row for each line, in whichever of the forms has as many columns as the first."""
    lines = enumerate(map(cells, text.splitlines()), 1)
    rows = [(number, row) for number, row in lines if row]
    if rows and not any(re.match(r"[-+−(]?[\d.,]|pi", cell) for cell in rows[0][1]):
        del rows[0]  # the headings of a spreadsheet's columns
    if len(rows) > MOST_TARGETS:
        raise MechanismError(f"{len(rows):,} rows are too many: {MOST_TARGETS:,} at most.")
    found = []
    for number, row in rows:
        widths = [len(form) for form in forms]
        if len(row) not in widths:
            raise MechanismError(
                f"Line {number} needs {' or '.join(map(str, widths))} numbers, not {len(row)}."
            )
        forms = [forms[widths.index(len(row))]]
        try:
            found.append([read_quantity(*cell, unit) for cell in zip(row, forms[0], strict=True)])
        except MechanismError as error:
            raise MechanismError(f"Line {number}: {error}") from None
    return np.reshape(found, (len(found), len(forms[0])))


def cells(line: str) -> list[str]:
    """The plainest separator on a line splits it, so that a decimal comma survives.

    >>> cells("1,5\\t2 in"), cells("1,5 2,5"), cells("(1.5, 2)"), cells("1,2")
    (['1,5', '2 in'], ['1,5', '2,5'], ['1.5', '2'], ['1', '2'])
    """
    line = re.sub(r"^\((.*,.*)\)$", r"\1", line.replace("\ufeff", "").strip())
    separator = next((s for s in (r"[\t;]", r",\s", r"\s") if re.search(s, line)), ",")
    return [cell.strip(' "') for cell in re.split(separator, line) if cell.strip()]
