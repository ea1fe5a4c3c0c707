"""The values of one dimension with which a mechanism would assemble."""

from dataclasses import replace

import numpy as np

from kinematics.errors import MechanismError
from kinematics.mechanism import Mechanism, description_of, model_of
from kinematics.model.model import Model
from kinematics.solver.assembly import assemble, finish


def workable_range(mechanism: Mechanism, dimension: str) -> tuple[float, float] | None:
    """The nearest stretch in which it assembles at its input. Both ends work, or are infinite."""
    model, description = model_of(mechanism), description_of(mechanism)
    value, is_angle = mechanism.dimensions[dimension], dimension in model.angle_dimensions

    def assembles(trial: float) -> bool:
        try:
            other = Model(
                replace(description, dimensions={**description.dimensions, dimension: trial})
            )
            return len(finish(assemble(other.plan, model.position)).poses) > 0
        except MechanismError:
            return False

    lengths = mechanism.dimensions.keys() - model.angle_dimensions - {dimension}
    size = max((abs(mechanism.dimensions[name]) for name in lengths), default=0) or abs(value) or 1
    if is_angle:
        trials = value + np.linspace(-180, 180, 25)
    else:
        trials = np.copysign(size * np.array([*np.arange(0.04, 2, 0.12), 2.3, 3, 4, 8]), value)
    trials = np.sort(trials)
    nearest_first = np.argsort(abs(trials - value)).tolist()
    start = next((index for index in nearest_first if assembles(float(trials[index]))), None)
    if start is None:
        return None

    def end(step: int) -> float:
        index = start
        while 0 <= index + step < len(trials) and assembles(float(trials[index + step])):
            index += step
        good = float(trials[index])
        if 0 <= index + step < len(trials):
            bad = float(trials[index + step])
        elif is_angle or good * step > 0:
            return good if is_angle else step * np.inf
        else:
            bad = 0.0
        for _ in range(9):
            middle = (good + bad) / 2
            good, bad = (middle, bad) if assembles(middle) else (good, middle)
        return good

    return end(-1), end(+1)
