"""A mechanism file as the `m` of a link: UTF-8, raw DEFLATE, then base64url without padding."""

import base64
import re
import zlib

from kinematics import MechanismError
from kinematics.reading.decoding import decode
from kinematics.reading.limits import MOST_BYTES

_RAW_DEFLATE = -zlib.MAX_WBITS
_ADVICE = "Mail and chat programs do that to long links. Copy all of it, or ask for it again."
CUT_SHORT = f"This link has been cut short. {_ADVICE}"
DAMAGED = f"This link has been damaged or cut short. {_ADVICE}"


def pack(text: str) -> str:
    data = zlib.compress(text.encode(errors="replace"), level=9, wbits=_RAW_DEFLATE)
    return base64.urlsafe_b64encode(data).decode().rstrip("=")


def unpack(packed: str) -> str:
    """A line break within the link, or a full stop after it, does no harm.

    >>> unpack(pack("format = 1") + ".")
    'format = 1'
    """
    letters = re.sub(r"\s", "", packed).rstrip("=.,;)>")
    if not re.fullmatch(r"[A-Za-z0-9_-]*", letters):
        raise MechanismError(DAMAGED)
    if len(letters) % 4 == 1:
        raise MechanismError(CUT_SHORT)
    inflater = zlib.decompressobj(_RAW_DEFLATE)
    try:
        data = inflater.decompress(base64.urlsafe_b64decode(letters + "=="), MOST_BYTES + 1)
    except zlib.error:
        raise MechanismError(DAMAGED) from None
    if len(data) > MOST_BYTES:
        raise MechanismError(
            f"The mechanism in this link is too large: the limit is {MOST_BYTES // 1024} kB."
        )
    if not inflater.eof:
        raise MechanismError(CUT_SHORT)
    return decode(data)
