"""Kinematic analysis of planar linkages. Angles are radians, and points are complex numbers.

>>> four_bar = example("four-bar")
>>> round(four_bar.solve()["4"].velocity, 5)
3.37035
"""

from importlib import import_module
from types import ModuleType

from kinematics import analysis, centres
from kinematics.errors import MechanismError
from kinematics.library import example
from kinematics.loading import dumps, load, loads
from kinematics.mechanism import Mechanism
from kinematics.motion import Motion, Track

__all__ = [
    "Mechanism",
    "MechanismError",
    "Motion",
    "Track",
    "analysis",
    "centres",
    "design",
    "dumps",
    "example",
    "exercise",
    "forces",
    "load",
    "loads",
]


def __getattr__(name: str) -> ModuleType:
    """These packages load when they are first used, so that other uses start sooner."""
    if name not in ("design", "exercise", "forces"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return import_module(f"kinematics.{name}")
