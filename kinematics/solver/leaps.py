"""Tells a change point from a near miss, by how well a leap across it lands."""

from kinematics.model.plane import Real, wrapped
from kinematics.solver.course import TOUCHING

LEAP = 5e-4  # from about this far, a zero of a determinant is leapt
# A leap misses by some 16 times the error in a change point's dimensions, over its own length.
MISS = 32 * TOUCHING


class Leaps:
    """Keeps to its first verdict on each place. Were a borderline one crossed from one side and
    not from another, the motion could not be run backwards."""

    def __init__(self) -> None:
        self._verdicts: list[tuple[Real, bool]] = []

    def may_miss(self, x: Real, length: float) -> float:
        """By how much a leap from `x` may miss its aim. A second, shorter try gets less."""
        leniency = {None: 1, True: 10, False: 0.1}[self._verdict(x)] if length > LEAP else 0.25
        return leniency * MISS / length

    def note(self, x: Real, length: float, has_landed: bool) -> None:
        if length > LEAP and self._verdict(x) is None:
            self._verdicts.append((x, has_landed))

    def _verdict(self, x: Real) -> bool | None:
        near = (verdict for at, verdict in self._verdicts if abs(wrapped(x - at)).max() < 5 * LEAP)
        return next(near, None)
