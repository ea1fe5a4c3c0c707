"""Masses, forces and the like as people write them: arithmetic, and then one unit of any system.

>>> [round(amount(text, "mass", {}, "m"), 4) for text in ("120 g", "7.7 lb", "7.7 lbf")]
[0.12, 3.4927, 3.4927]
>>> round(amount("0.4 lbf·in·s²", "inertia", {}, "I"), 6)
0.045194
"""

import math
import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from kinematics.errors import MechanismError, listing
from kinematics.reading.description import Value
from kinematics.reading.dialects import VALUE
from kinematics.reading.tokens import LOOKALIKES
from kinematics.reading.units import DEGREES, MILLIMETRES, SECONDS, spelled
from kinematics.reading.values import evaluate

STANDARD_GRAVITY = 9.80665
POUND = 0.45359237
LARGEST = 1e30
LONGEST_UNIT = 40


class Unit(NamedTuple):
    """Its size in SI, and its powers of mass, length and time."""

    size: float
    powers: tuple[int, ...]

    def times(self, other: "Unit", power: int = 1) -> "Unit":
        powers = (own + power * more for own, more in zip(self.powers, other.powers, strict=True))
        return Unit(self.size * other.size**power, tuple(powers))


# What a value may measure: its powers, and units to suggest, of which the first is SI.
QUANTITIES = {
    "mass": ((1, 0, 0), ("kg", "g", "lb")),
    "inertia": ((1, 2, 0), ("kg m^2", "lbf in s^2", "lb in^2")),
    "force": ((1, 1, -2), ("N", "kN", "lbf")),
    "torque": ((1, 2, -2), ("N m", "lbf in", "lbf ft")),
    "stiffness": ((1, 0, -2), ("N/m", "N/mm", "lbf/in")),
    "damping": ((1, 0, -1), ("N s/m", "lbf s/in")),
    "torsional stiffness": ((1, 2, -2), ("N m/rad", "lbf in/deg")),
    "torsional damping": ((1, 2, -1), ("N m s/rad", "N m/rpm")),
    "acceleration": ((0, 1, -2), ("m/s^2", "in/s^2", "ft/s^2")),
    "power": ((1, 2, -3), ("W", "kW", "hp")),
    "energy": ((1, 2, -2), ("J", "kJ", "ft lbf")),
}

_LBF = POUND * STANDARD_GRAVITY
_GRAVITY, _ONE = Unit(STANDARD_GRAVITY, (0, 1, -2)), Unit(1, (0, 0, 0))
_SIZES: dict[tuple[int, ...], dict[str, float]] = {
    (1, 0, 0): {"kg": 1, "g": 1e-3, "t": 1e3, "Mg": 1e3, "mg": 1e-6, "lb": POUND, "oz": POUND / 16}
    | {"slug": _LBF / 0.3048, "blob": _LBF / 0.0254, "short_ton": 2000 * POUND}
    | {"long_ton": 2240 * POUND},
    (1, 1, -2): {"N": 1, "mN": 1e-3, "daN": 10, "kN": 1e3, "MN": 1e6, "kgf": STANDARD_GRAVITY}
    | {"lbf": _LBF, "ozf": _LBF / 16, "kip": 1e3 * _LBF},
    (1, -1, -2): {"Pa": 1, "kPa": 1e3, "MPa": 1e6, "bar": 1e5, "psi": _LBF / 0.0254**2},
    (1, 2, -2): {"J": 1, "kJ": 1e3},
    (1, 2, -3): {"W": 1, "kW": 1e3, "hp": 550 * 0.3048 * _LBF},
    (0, 1, 0): {name: size / 1000 for name, size in MILLIMETRES.items()},
    (0, 0, 1): SECONDS,
    (0, 0, 0): {name: math.radians(size) for name, size in DEGREES.items()},
    (0, 0, -1): {"rpm": math.tau / 60},
}
_UNITS = {name: Unit(size, powers) for powers, of in _SIZES.items() for name, size in of.items()}
_WORDS = {
    "kg": "kilogram kilo kgs",
    "g": "gram gm",
    "t": "tonne metric_ton",
    "lb": "pound pound_mass lbs lbm",
    "lbf": "pound_force",
    "oz": "ounce",
    "N": "newton",
    "kN": "kilonewton",
    "kgf": "kp",
    "blob": "slinch",
    **{name: name for name in ("slug", "kip", "short_ton", "long_ton")},
}
_SPELLINGS = {
    word + plural: name
    for name, words in _WORDS.items()
    for word in words.split()
    for plural in ("", "s")
}
_TWO_WORDS = re.compile(r"\b(short|long|metric|pound)s?[ -](?=ton|force|mass)", re.IGNORECASE)
_TON = re.compile(r"\btons?\b", re.IGNORECASE)
_POUND = re.compile(r"\b(?:lb|pound)s?\b", re.IGNORECASE)
_FACTOR = re.compile(r"([^\W\d]+|°)(?:(?:\^|\*\*)?(-?\d)(?!\d))?")


class AmbiguousUnitError(MechanismError):
    """A value that can be read in several ways. `choices` are those, as they would be written."""

    def __init__(self, value: str, where: str, choices: list[str]) -> None:
        quoted = listing(f'"{choice}"' for choice in choices).replace('" and "', '" or "')
        problem = f'{where} = "{value:.60}": the unit is ambiguous. Write {quoted}.'
        super().__init__(problem, key=tuple(where.split(".")))
        self.choices = tuple(choices)


def split_unit(text: str) -> tuple[str, str]:
    """The arithmetic, and the unit that follows it."""
    depth = 0
    for token in VALUE.tokens(text):
        depth += (token.kind == "opener") - (token.kind == "sign" and token.text in ")]}")
        if token.kind == "unit" and not depth:
            return text[: token.start].rstrip(), text[token.start :].strip()
    return text, ""


def amount(value: Value, quantity: str, dimensions: Mapping[str, float], where: str) -> float:
    """In SI. A weight stands for its mass, and a mass for its weight, at standard gravity."""
    number, unit = split_unit(value) if isinstance(value, str) else (value, "")
    found = evaluate(number, "number", "m", dimensions, where)
    key = tuple(where.split("."))
    if unit:
        if choices := _readings(unit, quantity):
            raise AmbiguousUnitError(str(value), where, [f"{number} {one}" for one in choices])
        if (size := unit_size(unit, quantity)) is None:
            usual = ", ".join(QUANTITIES[quantity][1])
            problem = f'"{unit:.40}" is not a unit of {quantity}, such as {usual}.'
            if unit in dimensions or "+" in unit:
                problem += " Put * between factors, and one unit at the end."
            raise MechanismError(f'{where} = "{value:.60}": {problem}', key=key)
        found *= size
    if abs(found) > LARGEST:
        raise MechanismError(f"{where} is too large.", key=key)
    return found


def quantity_of(value: Value) -> str | None:
    """What a value's own unit measures, if that is a mass, a force or the like."""
    unit = split_unit(value)[1] if isinstance(value, str) else ""
    meanings = _meanings(_TON.sub("t", unit)) if 0 < len(unit) <= LONGEST_UNIT else ()
    own = next((meaning.powers for meaning in meanings), None)
    return next((name for name, (powers, _) in QUANTITIES.items() if powers == own), None)


def dimension_amounts(
    dimensions: Mapping[str, Value], shaping: Collection[str]
) -> dict[str, float]:
    """Those with such a unit, in SI. Nothing there tells a pound of mass from one of force."""
    found = {}
    for name, value in dimensions.items():
        if name in shaping or not isinstance(value, str):
            continue
        where, text = f"dimensions.{name}", _TWO_WORDS.sub(r"\1_", value)
        readings = dict.fromkeys(_POUND.sub(pound, text) for pound in ("lbm", "lbf"))
        meant = {reading: quantity for reading in readings if (quantity := quantity_of(reading))}
        if len(meant) > 1:
            raise AmbiguousUnitError(value, where, list(meant))
        for reading, quantity in meant.items():
            found[name] = amount(reading, quantity, {}, where)
    return found


@lru_cache(maxsize=256)
def unit_size(unit: str, quantity: str) -> float | None:
    """How much of SI one such unit is, if it measures that quantity."""
    wanted = QUANTITIES[quantity][0]
    meanings = list(_meanings(unit)) if len(unit) <= LONGEST_UNIT else []
    for weighed in (0, 1, -1) if wanted[0] else (0,):
        for meaning in meanings:
            if (found := meaning.times(_GRAVITY, weighed)).powers == wanted:
                return found.size
    return None


def _readings(unit: str, quantity: str) -> list[str]:
    """The units that an ambiguous one may stand for."""
    choices = []
    if _TON.search(_TWO_WORDS.sub(r"\1_", unit)):
        choices = [_TON.sub(ton, unit) for ton in ("tonne", "short ton", "long ton")]
    elif found := re.search(r"\b(?:mn|Mn|MG)\b", unit):
        choices = [unit.replace(found[0], m + found[0][1].swapcase()) for m in "mM"]
    elif quantity == "inertia" and not unit_size(unit, quantity) and unit_size(unit, "torque"):
        choices = [f"{unit} s^2", f"{unit}^2"]
    choices = [choice for choice in choices if unit_size(choice, quantity)]
    sizes = {unit_size(choice, quantity) for choice in choices}
    return choices if len(sizes) > 1 else []


def _meanings(text: str) -> Iterator[Unit]:
    """All that follows a slash divides. After a second slash it may not, as in N/(m/s)."""
    text = unicodedata.normalize("NFKC", text).translate(str.maketrans(LOOKALIKES))
    text = re.sub(r"[()\[\]{}]", "", _TWO_WORDS.sub(r"\1_", text).replace(" per ", "/"))
    if re.search(r"[^\s*./-]", _FACTOR.sub("", text)):
        return
    above, *below = (list(_products(_FACTOR.findall(part))) for part in text.split("/"))
    for units in product(above, *below) if len(below) < 3 else ():
        for signs in ((1, -1, -1), (1, -1, 1)):
            whole = _ONE
            for unit, sign in zip(units, signs, strict=False):
                whole = whole.times(unit, sign)
            yield whole


def _products(factors: list[tuple[str, str]]) -> Iterator[Unit]:
    for words in product(*(_split(word) for word, _ in factors)) if 0 < len(factors) < 5 else ():
        whole = _ONE
        for (*first, last), (_, power) in zip(words, factors, strict=True):
            for unit in first:
                whole = whole.times(unit)
            whole = whole.times(last, int(power or 1))
        yield whole


def _split(word: str, most: int = 3) -> Iterator[list[Unit]]:
    """Units may run together, as in Nm or kgm2, but two of one kind do not."""
    if unit := _named(word):
        yield [unit]
    for cut in range(len(word) - 1, 0, -1) if most > 1 else ():
        if first := _named(word[:cut]):
            others = _split(word[cut:], most - 1)
            yield from ([first, *rest] for rest in others if rest[0].powers != first.powers)


def _named(word: str) -> Unit | None:
    lower = spelled(word)
    names = (word, lower, _SPELLINGS.get(lower), *(n for n in _UNITS if n.lower() == lower))
    return next((_UNITS[name] for name in names if name in _UNITS), None)
