"""How often a cause is named for a random wrong number, over the whole library."""

import numpy as np

from kinematics import example
from kinematics.library import NAMES
from tests.kinematics.exercise.chance import SPREADS, falsely_named


def main():
    mechanisms = [example(name) for name in NAMES]
    for tolerance, together in ((0.01, False), (0.05, False), (0.01, True), (0.05, True)):
        for spread in SPREADS:
            count = 3 if together else 12
            named = np.concatenate(
                [falsely_named(m, tolerance, count, [spread], together) for m in mechanisms]
            )
            how = "in a sheet" if together else "alone"
            print(f"{tolerance:.0%}, {how}, {spread}: {named.mean():.1%} of {len(named):,}")


if __name__ == "__main__":
    main()
