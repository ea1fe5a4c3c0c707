"""Mechanisms from files and text, and back."""

import warnings
from os import PathLike
from pathlib import Path

from kinematics.errors import MechanismError
from kinematics.mechanism import Mechanism, description_of, model_of
from kinematics.reading.decoding import decode
from kinematics.reading.description import Description
from kinematics.reading.limits import MOST_BYTES
from kinematics.reading.reader import read
from kinematics.reading.tokens import LoopError
from kinematics.reading.toml import locating
from kinematics.reading.typed import Typed
from kinematics.reading.writer import write


def load(path: str | PathLike[str]) -> Mechanism:
    """The mechanism in a file, ours or another program's. A PMKS+ link may stand for the path."""
    try:
        with Path(path).open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        if isinstance(path, str) and _reader_of(path):
            return loads(path)
        reason = getattr(error, "strerror", None) or error
        raise MechanismError(f"{path!s:.200} cannot be read: {reason}.") from None
    return loads(decode(data))


def loads(text: str | bytes) -> Mechanism:
    """The mechanism in a file's text. It warns of what importing has left out or snapped."""
    description, notes = described(decode(text) if isinstance(text, bytes) else text)
    with locating(description.source):
        mechanism = Mechanism(description)
    for note in notes:
        warnings.warn(note, stacklevel=2)
    if description.loops:
        from kinematics.reading.doubts import questions, reversals

        for question in questions(description):
            warnings.warn(f"{question.sentence} {question.advice}", stacklevel=2)
        for reversal in reversals(description):
            warnings.warn(reversal, stacklevel=2)
    if description.gears and (geometry := model_of(mechanism).geometry):
        from kinematics.model.gearing import doubts

        for doubt in doubts(geometry, description, model_of(mechanism).scope):
            warnings.warn(doubt, stacklevel=2)
    return mechanism


def described(text: str) -> tuple[Description, list[str]]:
    """What a text says, with notes on what was left out, chosen or snapped to import it."""
    try:
        return _with_values_moved(read(text))
    except MechanismError:
        if not (reader := _reader_of(text)):
            raise
    from kinematics.importing.opening import imported

    return imported(text, reader)


def _with_values_moved(description: Description) -> tuple[Description, list[str]]:
    """Loops cannot be read while a line such as `r2 = 3` stands among them."""
    try:
        if description.loops:
            Typed.of(description)
    except LoopError:
        from kinematics.reading.given import with_values_moved

        return with_values_moved(description)
    except MechanismError:
        pass  # a half-built mechanism opens, and is refused later
    return description, []


def _reader_of(text: str) -> str | None:
    from kinematics.importing import reader_of

    return reader_of(text) if len(text) <= MOST_BYTES else None


def dumps(mechanism: Mechanism) -> str:
    """The text of a file that loads as the same mechanism, in the same closure."""
    return write(description_of(mechanism))
