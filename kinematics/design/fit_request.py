"""What a fit is asked for, checked once, and how a mechanism falls short of it."""

import math

import numpy as np
from numpy.typing import ArrayLike

from kinematics import analysis
from kinematics.design import arguments
from kinematics.design.defects import Targets, kind_of, travel_phrase
from kinematics.errors import MechanismError, listing, require
from kinematics.mechanism import Mechanism, branch_of, model_of
from kinematics.model.plane import TURN, Real

USUAL_TOLERANCE = 0.01  # in sizes of the mechanism, or radians


def why_unfit(mechanism: Mechanism) -> str:
    """The reason that no fit can start from it, if there is one."""
    plan = model_of(mechanism).plan
    if not plan.is_geared:
        return ""
    has = [f"{len(plan.inputs)} inputs"] if plan.sweep else []
    has += [cause if plan.routes else f"a relation in {cause}" for cause in plan.relations]
    return (
        "A fit needs a linkage with one input, and no gears or wheels. "
        f"This one has {listing(has)}."
    )


class Request:
    def __init__(
        self,
        mechanism: Mechanism,
        name: str,
        inputs: ArrayLike | None,
        targets: ArrayLike,
        full_rotation: bool = False,
        transmission_angle: float = 0,
        tolerance: float | None = None,
    ) -> None:
        if not isinstance(mechanism, Mechanism):
            raise MechanismError(f"A fit starts from a mechanism, not from {mechanism!r:.40}.")
        plan = model_of(mechanism).plan
        if refusal := why_unfit(mechanism):
            raise MechanismError(refusal)
        self.mechanism, self.name = mechanism, model_of(mechanism).spelled(name)
        require(self.name, plan.names, "a point, a link or a slider", "name")
        self.kind = kind_of(plan, self.name)
        self.scale = 1.0 if self.kind == "angle" else plan.size
        read = arguments.points if self.kind == "point" else arguments.numbers
        self.targets = read("targets", targets)
        self.inputs: Real | None = None
        if inputs is not None:
            self.inputs = arguments.numbers("inputs", inputs)
            arguments.same_length(self.inputs, self.targets, "targets")
        elif self.kind != "point":
            raise MechanismError("Targets for a link or a slider need their input positions.")
        if self.name == plan.driver:
            raise MechanismError(f"{plan.parts([self.name])} is the input, so no fit can move it.")
        if full_rotation and not plan.turns:
            raise MechanismError("The input is a slider, so it cannot be made to turn fully.")
        self.full_rotation = bool(full_rotation)
        self.transmission_angle = self._checked_angle(transmission_angle)
        usual = USUAL_TOLERANCE * self.scale
        self.tolerance = usual if tolerance is None else arguments.positive("tolerance", tolerance)

    def _checked_angle(self, given: object) -> float:
        if isinstance(given, int | float) and given == 0:
            return 0.0
        angle = arguments.positive("least transmission angle", given)
        if angle >= math.pi / 2:
            raise MechanismError(
                f"The least transmission angle must be below 90°, not {math.degrees(angle):.4g}°."
            )
        if not analysis.transmission_angles(self.mechanism):
            raise MechanismError(
                "This mechanism has no transmission angle: only a pair of links that closes a "
                "loop by itself has one."
            )
        return angle

    def unmet(self, found: Targets) -> list[str]:
        """The requirements that a mechanism breaks. They hold from the first target to the last,
        or all the way round if it must turn fully."""
        mechanism = found.mechanism
        defects, period = found.past_a_limit(), branch_of(mechanism).period
        if self.full_rotation and not period:
            defects.append(f"The input does not turn fully: it {travel_phrase(mechanism)}.")
        if self.transmission_angle and not defects:
            used = (0, period or TURN) if self.full_rotation else np.sort(found.inputs)[[0, -1]]
            inputs = np.linspace(used[0], used[1], 1441)
            angles = [angle.at(inputs) for angle in analysis.transmission_angles(mechanism)]
            least = np.arcsin(np.nan_to_num(abs(np.sin(angles))).min())
            if least < self.transmission_angle:
                defects.append(
                    f"The transmission angle falls to {math.degrees(least):.4g}°, below the "
                    f"{math.degrees(self.transmission_angle):.4g}° that is required."
                )
        return defects
