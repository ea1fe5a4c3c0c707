"""The five parts of a worked solution. Each is worked out only when it is asked for.

>>> import kinematics
>>> solution = Solution(kinematics.example("four-bar"), {"method": ["freudenstein"]})
>>> solution.part("position")[0].title[-1]
"Freudenstein's equation"
"""

from functools import cached_property

from kinematics.mechanism import Mechanism
from kinematics.working.document import Section
from kinematics.working.parts.coefficients import influence_sections
from kinematics.working.parts.iteration import iteration_sections
from kinematics.working.parts.loops import loop_sections
from kinematics.working.parts.position import position_sections
from kinematics.working.parts.rates import rate_sections
from kinematics.working.problem.problem import Picks, Problem

PARTS = {
    "loops": "Loops",
    "position": "Position",
    "iteration": "Iteration",
    "rates": "Velocity and acceleration",
    "coefficients": "Coefficients and points",
}


class Solution:
    def __init__(self, mechanism: Mechanism, picks: Picks, short: bool = False) -> None:
        self.problem = Problem(mechanism, picks, short)

    def part(self, key: str) -> list[Section]:
        if key == "loops":
            return list(loop_sections(self.problem))
        if key == "iteration":
            return list(iteration_sections(self.problem))
        if key == "position":
            return self._position
        later = rate_sections if key == "rates" else influence_sections
        return list(later(self.problem, self._position[-1].values))

    @cached_property
    def _position(self) -> list[Section]:
        return list(position_sections(self.problem))
