"""The mechanisms that come with the package. Each file opens with a comment on what it teaches."""

from difflib import get_close_matches
from importlib.resources import files
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from kinematics.errors import MechanismError, require
from kinematics.loading import load, loads
from kinematics.mechanism import Mechanism

GROUPS = {
    "One loop": (
        "four-bar",
        "slider-crank",
        "slider-crank-slider-input",
        "inverted-slider-crank",
        "inverted-slider-crank-eccentric",
        "inverted-slider-crank-guide-input",
        "inverted-slider-crank-piston-input",
        "swinging-block",
        "scotch-yoke",
        "cylinder-boom",
        "elliptic-trammel",
        "inclined-guides",
        "slider-on-turning-guide",
    ),
    "Loop after loop": (
        "crank-shaper",
        "whitworth",
        "oat-baler",
        "slider-crank-with-rocker",
        "mechanical-press",
        "toggle-press",
        "eight-link",
    ),
    "Coupled loops": ("coupled-quick-return", "coupled-slotted-crank", "coupled-crank-and-ram"),
    "Grashof classes": (
        "crank-rocker",
        "double-crank",
        "double-rocker",
        "rocker-crank",
        "triple-rocker",
        "parallelogram",
    ),
    "Six-bars": ("watt-i", "watt-ii", "stephenson-i", "stephenson-ii", "stephenson-iii"),
    "Straight lines and legs": (
        "watt-straight-line",
        "chebyshev",
        "hoeken",
        "peaucellier",
        "jansen-leg",
        "klann-leg",
    ),
    "Masses and loads": ("engine", "loaded-shaper", "loaded-boom"),
    "Special geometry": (
        "near-change-point",
        "two-turn-slider-crank",
        "three-parallel-cranks",
        "straight-ternary-link",
        "six-assemblies",
    ),
}
NAMES = tuple(name for names in GROUPS.values() for name in names)
# These need format 2.
GEARED_GROUPS = {
    "Gears": ("simple-train", "compound-train", "planetary", "differential", "geared-five-bar"),
    "Wheels and racks": ("cycloid", "rolling-wheel", "stroke-doubler"),
    "Motors and cylinders": ("oscillating-fan", "five-bar", "two-link-arm", "excavator"),
}
GEARED = tuple(name for names in GEARED_GROUPS.values() for name in names)
# These open as a student sees them.
EXERCISES = ("exercise-four-bar", "exercise-slider-crank", "exercise-coriolis", "exercise-shaper")
_ALL = (*NAMES, *GEARED, *EXERCISES)


class Entry(NamedTuple):
    name: str
    group: str
    lesson: str


def example(name: str) -> Mechanism:
    """A mechanism from the library, such as "four-bar"."""
    require(name, _ALL, "in the library", "example")
    return loads(_text(name))


def file_or_example(name: str | PathLike[str]) -> Mechanism:
    """As a user names a mechanism. A file wins over an example of the same name."""
    if name in _ALL and not Path(name).is_file():
        return example(str(name))
    try:
        return load(name)
    except MechanismError as error:
        if not isinstance(error.__context__, FileNotFoundError) or Path(name).parent != Path():
            raise
        nearest = get_close_matches(Path(name).stem.lower(), _ALL, n=1)
        hint = f'. Did you mean "{nearest[0]}"?' if nearest else ": see `linkage-lab examples`."
        raise MechanismError(f"{error} Nor is it in the library{hint}") from None


def catalogue() -> list[Entry]:
    return [
        Entry(name, group, _text(name).partition("\n")[0].removeprefix("# "))
        for group, names in (GROUPS | GEARED_GROUPS | {"Exercises": EXERCISES}).items()
        for name in names
    ]


def _text(name: str) -> str:
    return (files(__name__) / f"{name}.toml").read_text(encoding="utf-8")
