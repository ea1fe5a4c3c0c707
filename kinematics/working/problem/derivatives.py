"""What a loop is differentiated by: time, the input, or one or two of several inputs."""

from itertools import combinations_with_replacement
from typing import NamedTuple

from kinematics.model.notation import ORDERS, QUANTITIES, Quantity
from kinematics.working.formulas.expression import Expr, Variable
from kinematics.working.formulas.vectors import Vectors
from kinematics.working.problem.problem import Problem
from kinematics.working.problem.relations import Lookup


class Derivative(NamedTuple):
    problem: Problem
    quantity: Quantity
    inputs: tuple[Variable, ...] = ()  # of a partial derivative

    @property
    def order(self) -> int:
        return ORDERS[self.quantity]

    @property
    def is_by_time(self) -> bool:
        return self.quantity in ("velocity", "acceleration")

    @property
    def per(self) -> str:
        """What it does to a unit."""
        problem = self.problem
        units = ["rad" if q.angle else problem.unit for q in self.inputs or [problem.driver]]
        if len(set(units)) > 1:
            return f"/({' '.join(units)})"
        return f"/{'s' if self.is_by_time else units[0]}{'²' * (self.order - 1)}"

    def unit(self, variable: Variable) -> str:
        return ("rad" if variable.angle else self.problem.unit) + self.per

    def of(self, variable: Variable) -> Expr:
        return self._of(variable, self.order)

    def _of(self, variable: Variable, order: int) -> Expr:
        problem = self.problem
        if self.inputs:
            return problem.partial(variable, *self.inputs[:order])
        return (problem.rate if self.is_by_time else problem.coefficient)(variable, order)

    def applied(self, vectors: Vectors, highest: Lookup | None = None) -> Vectors:
        """`highest` gives what stands for the variables' derivatives of this order."""
        of, order = highest or self.of, self.order
        if len(set(self.inputs)) < 2:
            return vectors.derivative(order, lambda v, n: of(v) if n == order else self._of(v, n))
        one, other = (Derivative(self.problem, "g", (q,)) for q in self.inputs)
        products = other.applied(one.applied(vectors))
        return Vectors([*products, *vectors.derivative(1, lambda variable, _: of(variable))])

    def exact(self, variable: Variable) -> float:
        """The solver's."""
        track = self.problem.motion[str(variable.key)]
        if not self.inputs:
            return float(getattr(track, self.quantity))
        first, *other = map(self.problem.drivers.__getitem__, self.inputs)
        return float(track.partial_h[first, other[0]] if other else track.partial_g[first])


def by_inputs(problem: Problem, order: int) -> list[Derivative]:
    """All influence coefficients of an order: one, or one for each input or pair of inputs."""
    quantity = QUANTITIES[2 + order]
    if len(problem.inputs) == 1:
        return [Derivative(problem, quantity)]
    chosen = combinations_with_replacement(problem.inputs, order)
    return [Derivative(problem, quantity, inputs) for inputs in chosen]
