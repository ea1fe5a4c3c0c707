"""Mechanisms from files and text, and back."""

from os import PathLike
from pathlib import Path

from kinematics.errors import MechanismError
from kinematics.files.decoding import decode
from kinematics.files.limits import MOST_BYTES
from kinematics.files.reading import read
from kinematics.files.syntax import locating
from kinematics.files.writing import write
from kinematics.mechanism import Mechanism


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
        return Mechanism(read(text))


def dumps(mechanism: Mechanism) -> str:
    """The text of a file that loads as the same mechanism, in the same closure."""
    return write(mechanism._description)
