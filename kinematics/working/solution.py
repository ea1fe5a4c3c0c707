"""The parts of a worked solution. Each is worked out only when it is asked for.

>>> import kinematics
>>> solution = Solution(kinematics.example("four-bar"), {"method": ["freudenstein"]})
>>> solution.part("position")[0].title[-1]
"Freudenstein's equation"
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from kinematics.mechanism import Mechanism, description_of, model_of
from kinematics.working.document import Section
from kinematics.working.formulas.expression import Values
from kinematics.working.parts import coefficients, iteration, loops, position, rates
from kinematics.working.problem.problem import Picks, Problem


class Part(NamedTuple):
    """It starts from the values with which the part that it `follows` ends, or from the given."""

    title: str
    sections: Callable[[Problem, Values], Iterable[Section]]
    follows: str = ""


def parts_of(mechanism: Mechanism) -> list[str]:
    """The keys of those that have something to show."""
    description, loops = description_of(mechanism), model_of(mechanism).plan.loops
    needs = {"iteration": loops, "forces": description.masses or description.loads}
    return [key for key in PARTS if needs.get(key, True)]


def _forces(problem: Problem, _: Values) -> Iterable[Section]:
    """Nothing where there are no masses or loads, and then its code is not even imported."""
    if "forces" not in parts_of(problem.mechanism):
        return ()
    from kinematics.working.parts import forces

    return forces.sections(problem)


# The app lists the keys too, in its `part` setting and its buttons, without importing the working.
PARTS = {
    "loops": Part("Loops", loops.sections),
    "position": Part("Position", position.sections),
    "iteration": Part("Iteration", iteration.sections),
    "rates": Part("Velocity and acceleration", rates.sections, follows="position"),
    "coefficients": Part("Coefficients and points", coefficients.sections, follows="position"),
    "forces": Part("Forces", _forces),
}


class Chapter(NamedTuple):
    """A part, worked out and numbered for a sheet."""

    key: str
    number: int
    title: str
    sections: list[Section]


class Solution:
    def __init__(self, mechanism: Mechanism, picks: Picks, short: bool = False) -> None:
        self.problem = Problem(mechanism, picks, short)
        self._worked: dict[str, list[Section]] = {}

    def part(self, key: str) -> list[Section]:
        if key not in self._worked:
            _, sections, follows = PARTS[key]
            known = self.part(follows)[-1].values if follows else self.problem.given
            self._worked[key] = list(sections(self.problem, known))
        return self._worked[key]
