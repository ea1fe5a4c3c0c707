"""The key by which a link shows that its numbers are still those that it was made with."""

import re
import zlib
from collections.abc import Mapping

from kinematics import MechanismError

from ..shell.settings import REFERENCE
from ..shell.state import SETTINGS

CHECKSUM = "checksum"
ALTERED = (
    "This link has been damaged or cut short, so its numbers may be wrong. Copy all of it, or ask "
    f"for it again. If you changed it yourself, delete “{CHECKSUM}=…” from it."
)


def checksum(keys: Mapping[str, str]) -> str:
    """That of the keys that give numbers. The view is left out, so that it can be changed.

    >>> checksum({"example": "four-bar", "a2": "3.5", "tab": "motion"})
    '002af41d'
    """
    return _crc(_numbers(keys))


def require_intact(keys: Mapping[str, str]) -> None:
    """A link need not have a checksum, and people may add keys to the end of one that has."""
    if CHECKSUM not in keys:
        return
    stated, pairs = re.sub(r"\W", "", keys[CHECKSUM]).lower(), _numbers(keys)
    if not any(_crc(pairs[: last + 1]) == stated for last in range(len(pairs))):
        raise MechanismError(ALTERED)


def _numbers(keys: Mapping[str, str]) -> list[str]:
    free = {"v", CHECKSUM, *SETTINGS} - {REFERENCE.key}
    return [f"{key}={text}" for key, text in keys.items() if key not in free]


def _crc(pairs: list[str]) -> str:
    text = re.sub(r"\s", "", "&".join(pairs))  # mail programs break long lines
    return f"{zlib.crc32(text.encode(errors='replace')):08x}"
