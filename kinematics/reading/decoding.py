"""The bytes of a file as text, in whichever encoding an editor saved it."""

import codecs
import re
import warnings

from kinematics.errors import MechanismError
from kinematics.reading.limits import check_size

# UTF-32 comes first, because its little-endian mark starts like that of UTF-16.
_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
    "utf-8-sig": (codecs.BOM_UTF8,),
}
# Where the Turkish and Western code pages differ. The Western letters there are Icelandic.
_TURKISH = re.compile(rb"[\xd0\xdd\xde\xf0\xfd\xfe]")
_STRAY = re.compile(r"[\udc80-\udcff]")  # a byte that "surrogateescape" has left undecoded
_LETTER = re.compile(r"[À-ÖØ-öø-ž\ufffd]")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_PICKLE = re.compile(rb"\x80[\x02-\x05]")


def decode(data: bytes) -> str:
    """It warns if some letters depend on a code page that the file does not name."""
    check_size(len(data))
    if _PICKLE.match(data):
        raise MechanismError(
            "This is a Python pickle, which is never opened, because one can run code. If it is a "
            "Pyslvs project, save it there as YAML."
        )
    encoding = _unicode_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise MechanismError(
                f"The file starts as {encoding.removesuffix('-sig').upper()} text, but is damaged "
                "or cut short."
            ) from None
        return _from_code_page(data)
    return _without_padding(text)


def _unicode_encoding(data: bytes) -> str | None:
    for encoding, marks in _MARKS.items():
        if data.startswith(marks):
            return encoding
    # With no mark, UTF-16 shows by the zero in every other byte of plain letters.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) / 4 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _without_padding(text: str) -> str:
    text = text.rstrip("\x00\x1a")
    if _CONTROL.search(text):
        raise MechanismError("This is not a mechanism file: it is not plain text.")
    return text


def _from_code_page(data: bytes) -> str:
    """Degree signs, quotes and dashes are the same in all Windows code pages. Letters are not."""
    page, language = (1254, "Turkish") if _TURKISH.search(data) else (1252, "Western")
    # A UTF-8 file that an old editor has touched is in a code page only where it was touched.
    partly = data.decode(errors="surrogateescape")
    is_mostly_utf8 = 2 * len(_STRAY.findall(partly)) <= len(re.findall(r"[^\x00-\x7f]", partly))
    doubtful = partly if is_mostly_utf8 else data.decode("ascii", errors="surrogateescape")
    characters = bytes(range(256)).decode(f"cp{page}", errors="replace")
    text = _without_padding(_STRAY.sub(lambda byte: characters[ord(byte[0]) % 256], doubtful))
    strays = (byte.start() for byte in _STRAY.finditer(doubtful))
    if (at := next((at for at in strays if _LETTER.match(text, at)), None)) is not None:
        line = len(text[: at + 1].splitlines())
        warnings.warn(
            f"The file is not UTF-8, so it was read as Windows-{page} ({language}). If "
            f'"{text[at]}" in line {line} is the wrong letter, save the file as UTF-8.',
            UnicodeWarning,
            stacklevel=4,
        )
    return text
