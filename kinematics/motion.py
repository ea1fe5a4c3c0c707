"""Results: how every link, slider and point moves, at one position or at many."""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from kinematics.errors import MechanismError, suggestion
from kinematics.model.inputs import Surplus
from kinematics.model.loops import Term
from kinematics.model.plane import Numbers, Real
from kinematics.model.poses import Poses
from kinematics.reading.symbols import canonical
from kinematics.solver.batch import Batch, Derivative
from kinematics.solver.branch import Branch


class UnknownNameError(MechanismError, KeyError):
    """A refusal like any other, and also what a mapping raises."""

    __str__ = Exception.__str__


class Track:
    """The motion of one thing: an angle in radians, a slide, or a point as a complex number.

    Out of reach its values are NaN. At a limit of the travel, a rate that is unbounded is infinite.
    """

    __slots__ = ("_batch", "_derivative", "_found", "_rates", "_scale", "_surplus")

    def __init__(self, motion: "Motion", derivative: Derivative, scale: float) -> None:
        self._derivative, self._scale = derivative, scale
        # Not the motion itself: that circle would keep the arrays until a garbage collection.
        self._rates = motion.speed, motion.acceleration
        self._batch, self._surplus = batch_of(motion), surplus_of(motion)
        self._found: dict[object, Numbers] = {}

    @property
    def position(self) -> Numbers:
        return self._result(0)

    @property
    def g(self) -> Numbers:
        """The first derivative by the input. With several, it is along their sweep."""
        return self._result(1)

    @property
    def h(self) -> Numbers:
        """The second derivative by the input."""
        return self._result(2)

    @property
    def partial_g(self) -> dict[str, Numbers]:
        """For each driver, the derivative by its input while the others are held."""
        drivers = self._batch.plan.drivers
        return {driver: self._partial(name) for driver, name in drivers.items()}

    @property
    def partial_h(self) -> dict[tuple[str, str], Numbers]:
        """For each pair of drivers, the second derivative by their inputs."""
        drivers = self._batch.plan.drivers
        return {(a, b): self._partial(drivers[b], drivers[a]) for a in drivers for b in drivers}

    @property
    def velocity(self) -> Numbers:
        parts = [(self.g, self._rates[0])]
        if self._surplus:
            parts += [(self._partial(name), rate) for name, rate in self._surplus.speeds.items()]
        return self._scaled(*parts)

    @property
    def acceleration(self) -> Numbers:
        speed, acceleration = self._rates
        if not self._surplus:
            return self._scaled((self.h, speed**2), (self.g, acceleration))
        (speeds, accelerations), parts = self._surplus, [(self.h, speed**2)]
        for name, rate in speeds.items():
            parts.append((self._partial(name, None), 2 * rate * speed))
            parts += [(self._partial(name, other), rate * speeds[other]) for other in speeds]
        more = ((self._partial(name), rate) for name, rate in accelerations.items())
        return self._scaled(*parts, (self.g, acceleration), *more)

    def __repr__(self) -> str:
        names = ("position", "velocity", "acceleration", "g", "h")
        return f"Track({', '.join(f'{name}={getattr(self, name)}' for name in names)})"

    def _result(self, order: int) -> Numbers:
        if order not in self._found:
            self._found[order] = self._batch.evaluate(self._derivative, order, self._scale)
        return self._found[order]

    def _partial(self, *inputs: str | None) -> Numbers:
        if not self._batch.plan.sweep:
            return self._result(len(inputs))
        if inputs not in self._found:
            from kinematics.solver.partials import partial

            self._found[inputs] = partial(self._batch, self._derivative, self._scale, *inputs)
        return self._found[inputs]

    def _scaled(self, *parts: tuple[Numbers, Numbers]) -> Numbers:
        (rate, factor), *others = parts
        if not self._batch.limits:
            total = rate * factor
            for rate, factor in others:
                if isinstance(factor, np.ndarray) or factor:
                    total = total + rate * factor
            return total
        axes = (np.real, np.imag) if np.iscomplexobj(rate) else (np.real,)
        totals = [_sum_with_infinities([(axis(r), f) for r, f in parts]) for axis in axes]
        total = np.stack(totals, axis=-1).view(np.result_type(rate))[..., 0]
        return total if total.ndim else total.item()


def _sum_with_infinities(parts: list[tuple[Numbers, Numbers]]) -> Numbers:
    """A factor of zero silences an unbounded rate, and h grows faster than g does."""
    total: Numbers = 0.0
    with np.errstate(invalid="ignore"):
        for rate, factor in parts:
            part = np.where(np.isinf(rate) & (factor == 0), 0.0, rate * factor)
            total = np.where(np.isinf(total), total, total + part)
    return total


class Motion(Mapping[str, Track]):
    """A `Track` for the name of each link, slider, point or typed variable."""

    def __init__(
        self,
        branch: Branch,
        inputs: Numbers,
        speed: Numbers,
        acceleration: Numbers,
        surplus: Surplus | None = None,
    ) -> None:
        self._surplus = surplus
        self._batch, self._plan = Batch(branch, inputs), branch.plan
        self._tracks: dict[str, Track] = {}
        self.input: Numbers = self._batch.shaped(inputs)
        self.reachable: Numbers = self._batch.shaped(self._batch.reachable)
        self.speed: Numbers = speed
        self.acceleration: Numbers = acceleration

    def __getitem__(self, name: str) -> Track:
        if name not in self._tracks:
            self._tracks[name] = self._track(name)
        return self._tracks[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._plan.names)

    def __len__(self) -> int:
        return len(self._plan.names)

    def __repr__(self) -> str:
        return f"<Motion of {', '.join(self)} at {len(self._batch.inputs)} position(s)>"

    def table(self) -> dict[str, Real]:
        """Columns for `pandas.DataFrame`, as in the CSV export. Each heading gives its unit."""
        from kinematics.table import Table

        return {heading: values for heading, values, _ in Table(self._plan, self).columns(self)}

    def _repr_html_(self) -> str:
        from kinematics.table import Table

        return Table(self._plan, self).html()

    def _track(self, name: str) -> Track:
        plan = self._plan
        if name in plan.routes:
            return Track(self, self._batch.point(name), plan.size)
        if name not in plan.names and name not in plan.inputs:
            if not plan.routes and canonical(str(name)) in plan.names:
                return self[canonical(name)]
            raise UnknownNameError(f'Nothing is named "{name}". {suggestion(str(name), self)}')
        relation, branch, inputs = plan.relation(name), self._batch.branch, self._batch.inputs

        def derivative(poses: Poses, order: int) -> Numbers:
            if order:
                return relation.value(lambda variable: poses.rates[variable][order], order)
            return relation.value(lambda variable: branch.value(variable, inputs, poses))

        return Track(self, derivative, plan.scale(name))


def batch_of(motion: Motion) -> Batch:
    """The poses behind a motion, and which of them are at limits."""
    return motion._batch  # noqa: SLF001


def surplus_of(motion: Motion) -> Surplus | None:
    """Of further inputs' rates, if there are any."""
    return motion._surplus  # noqa: SLF001


def track_of(motion: Motion, terms: Iterable[Term]) -> Track:
    """The motion of any sum of terms."""
    kept = tuple(terms)
    return Track(motion, lambda poses, order: poses.total(kept, order), batch_of(motion).plan.size)
