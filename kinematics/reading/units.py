"""The units that a file may use, and the ways in which people spell them."""

import math
import unicodedata

from kinematics.errors import MechanismError, suggestion

MILLIMETRES = {
    "µm": 0.001,
    "mm": 1.0,
    "cm": 10.0,
    "dm": 100.0,
    "m": 1000.0,
    "km": 1e6,
    "in": 25.4,
    "ft": 304.8,
}
DEGREES = {"deg": 1.0, "rad": 180 / math.pi, "rev": 360.0}
SECONDS = {"s": 1.0, "min": 60.0, "h": 3600.0}

_METRIC = {"µm": "micro", "mm": "milli", "cm": "centi", "dm": "deci", "m": "", "km": "kilo"}
_WORDS = {unit: f"{prefix}metre {prefix}meter" for unit, prefix in _METRIC.items()} | {
    "in": "inch inche",
    "ft": "foot feet",
    "deg": "degree deg °",
    "rad": "radian rad",
    "rev": "revolution rev turn",
    "s": "second sec",
    "min": "minute",
    "h": "hour",
}
_SPELLINGS = {"um": "µm", "μm": "µm"} | {
    word + plural: unit
    for unit, words in _WORDS.items()
    for word in words.split()
    for plural in ("", "s")
}


def spelled(word: str) -> str:
    """A unit in its short form, if the word is one: `Inches` is `in`."""
    word = unicodedata.normalize("NFKC", word).lower()
    return _SPELLINGS.get(word, word)


def length_unit(word: str) -> str:
    if (unit := spelled(word.strip())) not in MILLIMETRES:
        raise MechanismError(
            f'unit "{word:.40}" is not a unit of length. {suggestion(word, MILLIMETRES)}',
            key=("unit",),
        )
    return unit


def scaled(number: float, factor: float) -> float:
    """The product, without the noise that would turn 6 cm, by way of inches, into 5.999…"""
    short = float(f"{number * factor:.12g}")
    return short if math.isclose(short, number * factor, rel_tol=1e-15) else number * factor


def written(number: float) -> str:
    return repr(float(number)).removesuffix(".0")
