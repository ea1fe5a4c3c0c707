"""The words of MATLAB, Python, SymPy, Mathematica and JavaScript, on top of those of a loop."""

import re
from collections.abc import Collection

from kinematics.reading.dialects import (
    CONVERSIONS,
    FUNCTIONS,
    IN_DEGREES,
    INVERSES,
    LOOP,
    TRIGONOMETRY,
    loop_word,
)
from kinematics.reading.symbols import GREEK, canonical
from kinematics.reading.tokens import Word

_FUNCTIONS = {
    **{name: name for name in (*TRIGONOMETRY, *IN_DEGREES, *INVERSES, *CONVERSIONS, "exp", "sqrt")},
    **{f"arc{name[1:]}": name for name in INVERSES},
    **dict.fromkeys(("radians", "toradians", "degtorad"), "deg2rad"),
    **dict.fromkeys(("degrees", "todegrees", "radtodeg"), "rad2deg"),
}
_CONSTANTS = {
    **dict.fromkeys(("I", "ⅈ"), ("i", "i")),
    **dict.fromkeys(("Pi", "PI", "M_PI"), ("pi", "pi")),
    "cis": ("sign", "∠"),
    "Degree": ("unit", "°"),
}
_LIBRARY = re.compile(
    r"(?:(?:np|numpy|jnp|c?math|Math|mpmath|mp|sp|sy|sym|sympy|smp|sm|scipy|torch|self|this|params?)"
    r"\.|std::)+(?=[^\W\d])"
)
_IDENTIFIER = re.compile(r"\\?([^\W\d]\w*)")
_CALL = re.compile(r"\s*[(\[{]")
_INDEX = re.compile(r"\(\d+\)|\[\d+\]|\[\[\d+\]\]")
_OF_TIME = re.compile(r"[(\[](t|[ijkn]|ii|idx)[)\]]")
_INVERSE = re.compile(r"\\?(sin|cos|tan)\s*\^\s*[({]\s*-\s*1\s*[)}]|\\arc(sin|cos|tan)")
# Letters that run together on paper: the length in r cos θ, and the start of the angle.
_RUN_TOGETHER = re.compile(r"([^\W\d]\w*?)??(cos|sin)(?=[^\W\d]|\s*[(\[\\]|\s+\w|\d)")
_ANGLE = re.compile(
    rf"\s*\(?\s*\\?(?:{'|'.join([*GREEK, *GREEK.values()])}|th|[tq]\d*\b)[^/)]*(?:\)|$)"
)


def _word(plain: str, at: int, known: Collection[str]) -> Word:
    if plain[at] == ",":
        return "sign", ",", at + 1
    if library := _LIBRARY.match(plain, at):
        at = library.end()
    if inverse := _INVERSE.match(plain, at):
        return "function", f"a{inverse[1] or inverse[2]}", inverse.end()
    if not (match := _IDENTIFIER.match(plain, at)) or plain[at] == "\\":
        return _with_argument(plain, loop_word(plain, at, known), known)
    word, end = match[1], match.end()
    if canonical(word) in known:
        return _with_argument(plain, loop_word(plain, at, known), known)
    if word in _CONSTANTS:
        return *_CONSTANTS[word], end
    if word == "E" and re.match(r"\s*(?:\^|\*\*)", plain[end:]):
        return "e", "e", end
    is_call = bool(_CALL.match(plain, end))
    is_product = word in ("acos", "asin") and _ANGLE.match(plain, end)  # a cos θ
    function = "deg2rad" if library and word == "rad" else _FUNCTIONS.get(word.lower())
    if function and (is_call or function in TRIGONOMETRY) and not is_product:
        return "function", function, end
    if apart := _taken_apart(plain, at, known):
        return apart
    read = _with_argument(plain, loop_word(plain, at, known), known)
    if plain[end : end + 1] in ("(", "[") and _is_function(word, read, read[2] - at, known):
        problem = f"{word} is not a function that is known here. If it is a length, put * after it."
        return "fault", problem, end
    return read


def _is_function(word: str, read: Word, length: int, known: Collection[str]) -> bool:
    """Of a word before a bracket, of which `length` characters were `read` as a name."""
    kind, name, _ = read
    if kind != "name" or name in known or re.sub(r"[\d_].*", "", name) in GREEK:
        return False
    if word in (*FUNCTIONS, "sec", "csc", "cot"):
        return True
    is_long = re.match(r"[^\W\d_]{3}", word)
    return bool(is_long) and length <= len(word) and not word[length:].endswith("exp")


def _taken_apart(plain: str, at: int, known: Collection[str]) -> Word | None:
    """The first word of `rcosθ`, `r_ABcos(t)` or `sinphi`."""
    if not (match := _RUN_TOGETHER.match(plain, at)):
        return None
    length, rest = match[1], re.match(r"[^\W\d_]*", plain[match.end() :])[0]  # type: ignore[index]
    is_angle = (
        _ANGLE.match(rest) or canonical(rest) in known or (len(rest) < 2 and rest not in ("h", "c"))
    )
    if not is_angle:
        return None
    if not length:
        return "function", match[2], match.end()
    is_length = canonical(length) in known or re.fullmatch(r"[^\W\d]\d*(?:_\w+)?", length)
    return loop_word(plain[: match.end(1)], at, known) if is_length else None


def _with_argument(plain: str, word: Word, known: Collection[str]) -> Word:
    """x(1) and x[0] are names, and θ(t) is θ, as is θ(k) in a sweep."""
    kind, name, end = word
    if kind != "name":
        return word
    if index := _INDEX.match(plain, end):
        indexed = canonical(name + index[0])
        return (kind, indexed, index.end()) if indexed in known or name not in known else word
    of_time = _OF_TIME.match(plain, end)
    return (kind, name, of_time.end()) if of_time and of_time[1] not in known else word


CODE = LOOP._replace(word=_word)
