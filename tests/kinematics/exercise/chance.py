"""Wrong answers that no slip made."""

import numpy as np

from kinematics.exercise.marking import Marker

# Each gives an answer from the right one and its natural size.
SPREADS = {
    "within a factor of 2": lambda random, right, size: right * 2 ** random.uniform(-1, 1),
    "from −3 to 3 times": lambda random, right, size: size * random.uniform(-3, 3),
    "over four decades": lambda random, right, size: (
        size * random.choice([-1, 1]) * 10 ** random.uniform(-2, 2)
    ),
}


def falsely_named(mechanism, tolerance, count, spreads=SPREADS, together=False):
    """Whether each random wrong answer gets a cause. They are marked alone, or as a whole sheet."""
    marker, random, named = Marker(mechanism, tolerance), np.random.default_rng(14), []
    quantities = ("position", "velocity", "acceleration")
    keys = [f"{name}.{q}" for name in marker._right.plan.variables[1:] for q in quantities]
    for spread in [SPREADS[name] for name in spreads] * count:
        sheet = {}
        for askable in marker.table.boxes(keys):
            right = marker.value(askable)
            sheet[askable.key] = float(spread(random, right, askable.size(right)))
        for answers in [sheet] if together else [dict([item]) for item in sheet.items()]:
            named += [v.slip is not None for v in marker.mark(answers).values() if not v.right]
    return np.array(named)
