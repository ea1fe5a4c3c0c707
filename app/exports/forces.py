"""A motion's forces for tables and files, in SI."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from kinematics import Mechanism, Motion
from kinematics.errors import listing
from kinematics.forces import Forces
from kinematics.forces.listing import Result, results
from kinematics.mechanism import model_of
from kinematics.model.notation import WHOLE
from kinematics.model.plane import Numbers
from kinematics.reading.amounts import QUANTITIES

from ..shell.display import capitalised


class Listed(NamedTuple):
    """A title starts with a word of ours, so that no name can begin a formula."""

    key: str
    title: str
    unit: str
    values: Numbers
    scale: float  # its natural size, far below which a value is rounding error


class ForceTable:
    def __init__(self, mechanism: Mechanism, motion: Motion) -> None:
        self._found = Forces(model_of(mechanism), motion)
        self.undetermined = self._found.undetermined

    def __iter__(self) -> Iterator[Listed]:
        """A joint of two links is given once, on its second."""
        found = {one: one.read(self._found) for one in results(self._found) if not one.is_return}
        largest: dict[str, float] = {}
        for result, values in found.items():
            usual = float(np.median(np.nan_to_num(np.abs(values), posinf=0)))
            largest[result.quantity] = max(usual, largest.get(result.quantity, 0))
        for result, values in found.items():
            unit = QUANTITIES[result.quantity][1][0]
            yield Listed(result.key, title_of(result), unit, values, largest[result.quantity])

    @property
    def remark(self) -> str:
        if not self.undetermined:
            return ""
        return f"Statics cannot give the forces at {listing(self.undetermined)}."


def title_of(result: Result) -> str:
    return capitalised(result.words if result.owner == WHOLE else f"{result.owner} {result.words}")
