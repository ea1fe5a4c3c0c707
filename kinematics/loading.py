"""Mechanisms from files and text, and back."""

import warnings
from os import PathLike
from pathlib import Path

from kinematics.errors import MechanismError
from kinematics.mechanism import Mechanism, description_of, model_of
from kinematics.reading.decoding import decode
from kinematics.reading.limits import MOST_BYTES
from kinematics.reading.reader import read
from kinematics.reading.toml import locating
from kinematics.reading.writer import write


def load(path: str | PathLike[str]) -> Mechanism:
    """The mechanism in a file."""
    try:
        with Path(path).open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise MechanismError(f"{path!s:.200} cannot be read: {reason}.") from None
    return loads(decode(data))


def loads(text: str | bytes) -> Mechanism:
    """The mechanism in a file's text."""
    text = decode(text) if isinstance(text, bytes) else text
    with locating(text):
        mechanism = Mechanism(description := read(text))
    if description.loops:
        from kinematics.reading.doubts import questions

        for question in questions(description):
            warnings.warn(f"{question.sentence} {question.advice}", stacklevel=2)
    if description.gears and (geometry := model_of(mechanism).geometry):
        from kinematics.model.gearing import doubts

        for doubt in doubts(geometry, description, model_of(mechanism).scope):
            warnings.warn(doubt, stacklevel=2)
    return mechanism


def dumps(mechanism: Mechanism) -> str:
    """The text of a file that loads as the same mechanism, in the same closure."""
    return write(description_of(mechanism))
