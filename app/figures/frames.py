"""The positions that are played, in the order in which they are played."""

from functools import lru_cache

import numpy as np

from kinematics.mechanism import Mechanism, branch_of, model_of
from kinematics.model.inputs import Drive, surplus
from kinematics.model.plane import TURN, Numbers
from kinematics.motion import Motion
from kinematics.solver.branch import Branch

FRAMES = 360  # in one turn of the input, or in one swing out and back


def frames(mechanism: Mechanism) -> Motion:
    """One cycle, whose last frame leads on to its first. A rocking input goes out and back."""
    drives = tuple(drive._replace(position=0) for drive in model_of(mechanism).drives)
    return _frames(branch_of(mechanism), drives)


# Moving the input makes another mechanism on the same branch, so the branch is the key.
@lru_cache(maxsize=4)
def _frames(branch: Branch, drives: tuple[Drive, ...]) -> Motion:
    def moving(inputs: Numbers, senses: Numbers) -> Motion:
        speeds = [drive.speed * senses for drive in drives]
        accelerations = [drive.acceleration for drive in drives]
        more = surplus(drives, speeds, accelerations)
        return Motion(branch, inputs, speeds[0], accelerations[0], more)

    sense = -1 if drives[0].speed < 0 else 1
    if branch.period:
        count = FRAMES * min(round(branch.period / TURN), 2)
        inputs = np.arange(count)[::sense] * (branch.period / count)
        return moving(inputs, 1)
    # It slows towards each limit, where the other links move fastest, and turns just short of it.
    low, high = branch.extent[::sense]
    phase = (np.arange(FRAMES) + 0.5) * (TURN / FRAMES)
    inputs = low + (high - low) * (1 - np.cos(phase)) / 2
    return moving(inputs, np.sign(np.sin(phase)))
