"""The first mechanism's cycle, drawn by the build so that it plays while Python starts."""

import json

import numpy as np

from kinematics import Mechanism

from ..runtime.bridge import plain
from .drawing import Look
from .panes import cycles

# Those of a laptop. Another screen scales them until Python has drawn its own.
SIZES = {"mechanism": (456.0, 356.0), "velocity": (314.0, 356.0), "acceleration": (314.0, 356.0)}


def files(mechanism: Mechanism) -> dict[str, bytes]:
    message = json.dumps(
        plain(cycles(mechanism, SIZES, Look())), default=_listed, separators=(",", ":")
    )
    return {"figures.json": message.encode()}


def _listed(numbers: np.ndarray) -> list[float | None]:
    """Four figures are finer than a pixel. JSON has no NaN."""
    return [float(f"{number:.4g}") if np.isfinite(number) else None for number in numbers]
