"""Mechanisms from files and text, and back."""

from os import PathLike
from pathlib import Path

from kinematics.errors import MechanismError
from kinematics.files.reading import read
from kinematics.files.writing import write
from kinematics.mechanism import Mechanism


def load(path: str | PathLike[str]) -> Mechanism:
    """The mechanism in a file."""
    try:
        text = Path(path).read_text(encoding="utf-8-sig")
    except (OSError, UnicodeDecodeError) as error:
        raise MechanismError(f"{path} cannot be read: {error}.") from None
    return loads(text)


def loads(text: str) -> Mechanism:
    """The mechanism in a file's text."""
    return Mechanism(read(text))


def dumps(mechanism: Mechanism) -> str:
    """The text of a file that loads as the same mechanism, in the same closure."""
    return write(mechanism._description)
