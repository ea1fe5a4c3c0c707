"""A table of lengths and angles, read as numbers."""

from collections.abc import Sequence

import numpy as np

from kinematics import MechanismError
from kinematics.design.arguments import MOST_TARGETS
from kinematics.model.plane import Real
from kinematics.reading.values import Kind

from ..pasted import numbered_rows
from .fields import read_quantity


def read_table(text: str, forms: Sequence[Sequence[Kind]], unit: str) -> Real:
    """A row for each line, in whichever of the forms has as many columns as the first."""
    rows = numbered_rows(text)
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
