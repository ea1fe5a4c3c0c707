"""Moves one input so that the spot by which it is held follows the pointer. The others stay."""

import math
from collections.abc import Hashable
from contextlib import suppress
from functools import lru_cache

import numpy as np

from kinematics import MechanismError
from kinematics.mechanism import Mechanism, model_of, moved_to
from kinematics.model.plane import Numbers
from kinematics.motion import Motion
from kinematics.workspace import alone

from ..shell import edits
from ..shell.display import round_up
from ..shell.store import Store
from .linkage import placements
from .vector_loops import VectorLoops

# An input stops this far short of a limit, in radians or sizes, where it keeps its closure.
_CLEARANCE = 1e-3
_STEPS = 90  # that are tried to each side


class Handle:
    """One input of a mechanism, with the range in which it can move while the others are held."""

    def __init__(self, mechanism: Mechanism, driver: str) -> None:
        self.mechanism, self.driver = mechanism, driver
        model = model_of(mechanism)
        self.variable = model.plan.drivers[driver]
        self.branch = alone(mechanism, self.variable)
        scale, (low, high) = model.plan.scale(driver), self.branch.travel
        self.low, self.high = low + _CLEARANCE * scale, high - _CLEARANCE * scale
        self.is_slide = driver in model.slides
        self.step = round_up(min(high - low, 2 * scale) / 300) if self.is_slide else math.radians(1)

    def move(self, store: Store, position: float, gesture: Hashable) -> None:
        """As near to a position as it can go."""
        position = min(max(position, self.low), self.high)
        if len(store.mechanism.drivers) > 1:
            store.edit(moved_to(store.mechanism, {self.driver: position}), gesture)
        else:
            store.move(position)

    def follow(self, held: complex, pointer: complex, position: float) -> float:
        """From `position`, step by step, for as long as that brings the held spot nearer."""
        steps = round(position / self.step) + np.arange(-_STEPS, _STEPS + 1)
        inputs = (steps * self.step).clip(self.low, self.high)
        gaps = abs(self._spot(held, Motion(self.branch, inputs, 1, 0)) - pointer + 0 * inputs)
        index = _STEPS
        for side in (1, -1):
            while 0 <= index + side < len(gaps) and gaps[index + side] < gaps[index]:
                index += side
        return float(inputs[index])

    def _spot(self, held: complex, motion: Motion) -> Numbers:
        """Where what was under the pointer goes. A slide is held by its point."""
        mechanism, geometry = self.mechanism, model_of(self.mechanism).geometry
        both = (mechanism.solve(), motion)
        if geometry and not self.is_slide:
            start, moved = (placements(mechanism, each)[self.driver] for each in both)
            return moved(start.own(held))
        if geometry:
            line = geometry.tracks[self.driver]
            return held + motion[line.point].position - both[0][line.point].position
        drawings = [VectorLoops(mechanism, each, each) for each in both]
        first, last = (each.places[each.driven[self.driver].end] for each in drawings)
        return held + last - first


@lru_cache(maxsize=1)
def _handle(store: Store, driver: str, gesture: int) -> Handle:
    """It is kept through a gesture, so that it has the pose in which the drag began."""
    return Handle(store.mechanism, driver)


def drag(store: Store, driver: str, gesture: int, held: list[float], pointer: list[float]) -> None:
    if edits.is_working(store) and not store.previewed and driver in store.mechanism.drivers:
        with suppress(MechanismError):  # at a singular pose, one input may be unable to move alone
            handle = _handle(store, driver, gesture)
            now = float(store.now[handle.variable].position)
            position = handle.follow(complex(*held), complex(*pointer), now)
            if abs(position - now) > 1e-9 * handle.step:
                handle.move(store, position, ("drag", gesture))
