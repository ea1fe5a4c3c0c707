"""What all the starts of a fit share: the request, the free numbers, and the loops."""

from collections.abc import Iterable

import numpy as np

from kinematics.design.fit_coefficients import Coefficients
from kinematics.design.fit_parameters import Bounds, Parameters, adjustable
from kinematics.design.fit_request import Request
from kinematics.design.fit_sensitivity import Linearised, settle
from kinematics.errors import MechanismError, listing
from kinematics.mechanism import Mechanism, branch_of, model_of
from kinematics.model.plane import Real
from kinematics.solver.sums import Sums


class Problem:
    """Inputs and poses are in radians and sizes here, so that a fit is the same in any unit."""

    def __init__(self, request: Request, free: Iterable[str], bounds: Bounds) -> None:
        mechanism = request.mechanism
        self.request, self.branch = request, branch_of(mechanism)
        self.parameters = Parameters(mechanism, free)
        self.coefficients = Coefficients(model_of(mechanism), request.name, self.parameters)
        if not self.coefficients.matters.any():
            labels = listing(number.label for number in self.parameters.numbers)
            raise MechanismError(
                f"The motion that is fitted does not depend on {labels}. Free another dimension.",
                key=("free",),
            )
        plan = self.branch.plan
        extent = max(plan.size, 0 if request.kind == "angle" else abs(request.targets).max())
        is_bar = self.coefficients.bar_lengths()
        self.low, self.high = self.parameters.bounds(bounds, is_bar, extent)
        self._is_unbounded_bar = is_bar & (self.low == self.parameters.given / 100)
        self.sums = Sums(plan, self.coefficients.sums)
        self.units = np.array([plan.scale(name) for name in plan.variables])
        home = np.array([model_of(mechanism).position])
        self._closures = [self.branch.closure(block, home) for block in range(len(plan.blocks))]

    def at_bounds(self, mechanism: Mechanism) -> list[str]:
        """The labels of the free numbers that a bound has stopped."""
        found = self._values(mechanism)
        rooms = np.minimum(found - self.low, self.high - found) / self.parameters.scales
        return [self.parameters.numbers[index].label for index in np.nonzero(rooms < 1e-4)[0]]

    def shrunk(self, mechanism: Mechanism) -> list[str]:
        """The labels of the bars that have all but vanished, for want of a bound."""
        is_tiny = abs(self._values(mechanism)) < abs(self.parameters.given) / 50
        rows = np.nonzero(is_tiny & self._is_unbounded_bar)[0]
        return [self.parameters.numbers[index].label for index in rows]

    def _values(self, mechanism: Mechanism) -> Real:
        numbers, names = adjustable(mechanism), self.parameters.names
        return np.array([numbers[name].value if name in numbers else 0.0 for name in names])

    def first_poses(self, inputs: Real) -> Real:
        """The given mechanism as near to these inputs as it gets. Coupled blocks start from it."""
        branch, asked = self.branch, inputs * self.units[0]
        admitted, reachable = branch.admit(asked)
        at = np.where(reachable, admitted, np.clip(asked, *branch.extent))
        others = [branch.estimate(name, at) for name in branch.plan.variables[1:]]
        return np.asarray(np.column_stack([asked, *others]) / self.units)

    def solve(self, values: Real, near: Real, flips: bool) -> Linearised:
        """At the inputs of `near`, in the given closure. With `flips`, det J changes sign at the
        given mechanism's change points, which other dimensions may or may not have."""
        closures = self._closures
        if flips:
            inputs = near[:, 0] * self.units[0]
            closures = [self.branch.closure(block, inputs) for block in range(len(closures))]
        return settle(self.sums, self.coefficients.at(values), near, closures)
