"""The round numbers that an exercise may give, and the draw of one for a student.

Students keep their numbers for a term, so nothing here may ever change what a name draws.
"""

import hashlib
import re
import unicodedata
from decimal import Decimal
from typing import NamedTuple

from kinematics.errors import MechanismError, require
from kinematics.exercise.measures import Measure
from kinematics.model.model import Model
from kinematics.reading.description import Value
from kinematics.reading.values import Kind, evaluate, evaluate_rate

INPUT_FIELDS = ("position", "speed", "acceleration")
_AMOUNT = re.compile(r"\s*([-+]?\d+(?:\.\d+)?)\s*(.*?)\s*")


class Target(NamedTuple):
    """What a key of `vary` changes: a dimension, or a field of the input with this index."""

    name: str
    input: int | None = None

    def kind(self, model: Model) -> Kind | None:
        if self.input is None:
            return model.scope.kinds.get(self.name)
        return model.kind(model.drives[self.input].driver)

    @property
    def order(self) -> int:
        return 0 if self.input is None else INPUT_FIELDS.index(self.name)

    def unit(self, model: Model) -> str:
        """Of a bare number."""
        measure = Measure(self.kind(model), "time" if self.order else None, self.order)
        return measure.unit(model.description.unit)


class Range(NamedTuple):
    start: Decimal
    step: Decimal
    length: int
    unit: str  # kept as text, so that 300 rpm stays a round number

    def drawn(self, student: str, key: str, turn: int) -> Value:
        """By the SHA-256 of three lines in UTF-8: the folded name, the key and the turn."""
        digest = hashlib.sha256(f"{student}\n{key}\n{turn}".encode()).digest()
        number = self.start + self.step * (int.from_bytes(digest, "big") % self.length)
        return f"{number.normalize():f} {self.unit}" if self.unit else float(number)


def folded(student: str) -> str:
    """A name without its case and spaces. The Turkish ı and İ count as i.

    >>> {folded(name) for name in ("Işık İnce", " IŞIK  INCE", "ışıkince")}
    {'işikince'}
    """
    letters = unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", student).casefold())
    kept = (c for c in letters if not c.isspace() and unicodedata.category(c) not in _UNSEEN)
    return "".join(kept).replace("ı", "i").replace("i\u0307", "i")


_UNSEEN = ("Cc", "Cf", "Cs")


def targets(model: Model) -> dict[str, Target]:
    """All that can vary, by its key. As in a link, the input's keys win over a dimension's name."""
    found = {
        f"dimensions.{name}" if name in INPUT_FIELDS else name: Target(name)
        for name in model.description.dimensions
    }
    for index, drive in enumerate(model.drives):
        prefix = f"{drive.driver}." if index else ""
        found |= {prefix + field: Target(field, index) for field in INPUT_FIELDS}
    return found


def range_of(model: Model, key: str, written: tuple[Value, Value, Value]) -> Range:
    """From a file's [from, to, step]."""
    require(key, known := targets(model), "a dimension or a value of the input", "exercise", "vary")
    numbers = [_number(model, known[key], value, f"exercise.vary.{key}") for value in written]
    amounts = [found for value in written if (found := _AMOUNT.fullmatch(str(value)))]
    units = {amount[2] for amount in amounts}
    unit = units.pop() if len(amounts) == 3 and len(units) == 1 else ""
    if re.match(r"(?![eE][-+]?\d)[^\W\d]|°", unit):
        start, stop, step = (Decimal(amount[1]) for amount in amounts)
    else:
        (start, stop, step), unit = (Decimal(f"{number:.12g}") for number in numbers), ""
    if step <= 0 or stop < start:
        raise MechanismError(
            f"The range of {key} must rise from its first number to its second, by a step over 0.",
            key=("exercise", "vary"),
        )
    return Range(start, step, int((stop - start) / step) + 1, unit)


def _number(model: Model, target: Target, value: Value, where: str) -> float:
    unit, dimensions = model.description.unit, model.scope.dimensions
    if (kind := target.kind(model)) and target.order:
        return evaluate_rate(value, kind, target.order, unit, dimensions, where)
    return evaluate(value, kind, unit, dimensions, where)
