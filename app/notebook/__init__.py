"""What `linkage_lab` offers in Jupyter. Each output stands alone, and so survives export."""

from collections.abc import Collection, Mapping
from os import PathLike
from typing import TypeAlias

import numpy as np

from kinematics import Mechanism, MechanismError
from kinematics.library import file_or_example
from kinematics.mechanism import moved_to

from .animation import animation
from .output import Output, displayed

Source: TypeAlias = Mechanism | str | PathLike[str]
Position: TypeAlias = float | Mapping[str, float] | None


def show(mechanism: Source, position: Position = None) -> Output:
    """Plays a mechanism with its polygons. A file or a library name may stand for the mechanism.

    With a `position`, given as for `solve`, it starts paused there.
    """
    posed = _posed(mechanism, position)
    forms = {"text/html": animation(posed, is_playing=position is None)}
    return displayed(Output(f"Animation of {posed.name!r}", forms))


def explain(
    mechanism: Source, position: Position = None, parts: Collection[str] | None = None
) -> Output:
    """Shows the worked solution, typeset. `parts` are named as for `linkage-lab explain --part`."""
    from .working import working

    posed = _posed(mechanism, position)
    return displayed(Output(f"Worked solution of {posed.name!r}", working(posed, parts)))


def _posed(source: Source, position: Position) -> Mechanism:
    if not isinstance(source, Mechanism | str | PathLike):
        raise MechanismError(f"Give a mechanism, a file or a library name, not {source!r:.60}.")
    if np.iterable(position) and not isinstance(position, Mapping):
        raise MechanismError("position must be one number, or one for each driver.")
    mechanism = source if isinstance(source, Mechanism) else file_or_example(source)
    return mechanism if position is None else moved_to(mechanism, position)
