"""How well a pose fits the sketch or the guess of a file."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from kinematics.model.plan import Plan
from kinematics.model.plane import Real, phasor
from kinematics.model.poses import Poses


@dataclass(frozen=True)
class Hints:
    """What a file says about its closure: where points lie, or what the variables are."""

    plan: Plan
    sketch: Mapping[str, complex]
    guess: Mapping[str, float]
    winds: bool = False  # a load tells an angle from the same one a turn further on

    def in_its_turns(self, pose: dict[str, float]) -> dict[str, float]:
        """Where whole turns count, a guess gives them. A sketch cannot show any."""
        if self.sketch or not (self.winds or self.plan.is_geared):
            return pose
        return self.plan.in_turns_of(self.guess, pose)

    def misfit(self, poses: Poses) -> Real:
        """The sum of squares, in sizes, over all that is solved so far."""
        plan, total = self.plan, np.zeros(len(poses))
        for point, place in self.sketch.items():
            route = plan.route(point)
            if all(name in poses.factors for term in route for name in term.variables):
                total += abs((poses.total(route) - place) / plan.size) ** 2
        # Beside a sketch, these only break ties: between closures whose points all coincide.
        weight = 1e-7 if self.sketch else 1.0
        for name, factor in poses.factors.items():
            if name in self.guess:
                wanted = self.guess[name] if name in plan.slides else phasor(self.guess[name])
                total += weight * abs((factor - wanted) / plan.scale(name)) ** 2
            elif name in plan.slides:
                total += 1e-9 * (factor < 0)
        return total.round(12)
