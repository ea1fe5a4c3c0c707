"""The positions that are played, in the order in which they are played."""

from functools import lru_cache

import numpy as np

from kinematics.mechanism import Mechanism, branch_of, model_of
from kinematics.model.inputs import Drive, surplus
from kinematics.model.plane import TURN, Numbers
from kinematics.motion import Motion
from kinematics.solver.branch import Branch

from ..shell.stretch import MOST_TURNS, Stretch, stretch_of

FRAMES = 360  # in one turn of the input, or in one swing out and back


def frames(mechanism: Mechanism) -> Motion:
    """One cycle, whose last frame leads on to its first. A rocking input goes out and back, and a
    motion that goes on starts again."""
    return _frames(branch_of(mechanism), rates_of(mechanism), stretch_of(mechanism))


def rates_of(mechanism: Mechanism) -> tuple[Drive, ...]:
    """Its inputs, without their positions."""
    return tuple(drive._replace(position=0) for drive in model_of(mechanism).drives)


def moving(branch: Branch, drives: tuple[Drive, ...], inputs: Numbers, senses: Numbers) -> Motion:
    """With every input at its own rates. Where the sense is −1, they all run backwards."""
    speeds = [drive.speed * senses for drive in drives]
    accelerations = [drive.acceleration for drive in drives]
    more = surplus(drives, speeds, accelerations)
    return Motion(branch, inputs, speeds[0], accelerations[0], more)


# Moving the input makes another mechanism on the same branch, so the branch is the key.
@lru_cache(maxsize=4)
def _frames(branch: Branch, drives: tuple[Drive, ...], stretch: Stretch) -> Motion:
    plan, sense = branch.plan, -1 if drives[0].speed < 0 else 1
    low, high, period, goes_on = stretch
    turns = max(round((high - low) / TURN), 1) if plan.turns else 1
    # Teeth would seem to stand or to run backwards, if a long cycle were played faster.
    count = FRAMES * min(turns, MOST_TURNS if plan.is_geared else 2 if period else 1)
    if period:
        return moving(branch, drives, np.arange(count)[::sense] * (period / count), 1)
    shares = (np.arange(count) + 0.5) / count
    low, high = (low, high)[::sense]
    if goes_on:
        return moving(branch, drives, low + (high - low) * shares, 1)
    # It slows towards each limit, where the other links move fastest, and turns just short of it.
    inputs = low + (high - low) * (1 - np.cos(TURN * shares)) / 2
    return moving(branch, drives, inputs, np.sign(np.sin(TURN * shares)))
