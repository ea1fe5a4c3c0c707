"""Free motion: how the input moves under the loads and a given effort.

The equation is I q̈ + ½ I′ q̇² = Q. At a limit of the travel I and Q are unbounded, so it is
integrated in a coordinate u that moves evenly there. With J = I (dq/du)² and w = √J u̇, so that
the kinetic energy is ½ w², it reads u̇ = w / √J and ẇ = Q (dq/du) / √J.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from kinematics.errors import MechanismError
from kinematics.forces import virtual_work
from kinematics.forces.cycles import period_of
from kinematics.forces.results import analysis_of, solve
from kinematics.mechanism import Mechanism, model_of
from kinematics.model.arguments import MOST_POSITIONS, check_steps, numbers
from kinematics.model.plane import Numbers, Real

# J and Q are tabulated as the motion reaches them, with cubics between the rows.
CELLS = 1024  # on a page of the table, which covers half a turn
CELL = math.pi / CELLS
TOLERANCE = 1e-10
MOST_EVALUATIONS = 300_000
LEAST_HOP = 0.02  # in u. Hops off a limit die away without end, so one this low is the last.
NO_INERTIA = 1e-6  # of the usual equivalent inertia


@dataclass(frozen=True)
class FreeMotion:
    """The input and its rates, as `Mechanism.solve` takes them, at even steps of `time`."""

    time: Numbers = field(repr=False)
    input: Numbers = field(repr=False)
    speed: Numbers = field(repr=False)
    acceleration: Numbers = field(repr=False)
    kinetic_energy: Numbers = field(repr=False)
    rebounds: tuple[float, ...]  # the times at which it turns back at a limit of the travel
    stops: float | None  # the time from which it stays at rest, if it does


def free_motion(
    mechanism: Mechanism,
    duration: float,
    effort: float = 0,
    position: float | None = None,
    speed: float | None = None,
    steps: int = 600,
) -> FreeMotion:
    """For so many seconds, from the file's position and speed unless others are given.

    It passes through change points. At a limit it rebounds in its own closure, with no loss.
    """
    model = model_of(mechanism)
    if len(model.drives) > 1:
        raise MechanismError("Free motion is for a mechanism with one input.", key=("input",))
    given = {"duration": duration, "effort": effort, "position": position, "speed": speed}
    for name, value in given.items():
        if value is not None and numbers(name, value).ndim:
            raise MechanismError(f"The {name} must be one number.")
    if duration <= 0:
        raise MechanismError("The duration must be more than 0 s.")
    check_steps(steps, MOST_POSITIONS - 1)
    times, start = np.linspace(0, duration, steps + 1), mechanism.solve(position, speed)
    track, rates = start[model.plan.driver], _Rates(mechanism, effort)
    stretch, run = rates.stretch, _Run(rates, duration)
    u = stretch.coordinate(track.position)
    if start.speed and not stretch.slope(u):
        raise MechanismError("At a limit of its travel the input can only start from rest.")
    w = start.speed and start.speed / stretch.slope(u) * rates.root(u)
    states = np.empty((2, len(times)))
    for begin, end, piece in run.pieces(u, w):
        if (within := (times >= begin) & (times <= end)).any():
            states[:, within] = piece(times[within])
    places, roots = np.clip(states[0], *stretch.ends), states[1]
    inputs = stretch.input(places) + (start.input - track.position)
    speeds = roots * stretch.slope(places) / [rates.root(place) for place in places]
    coasting = solve(mechanism, inputs, speeds, 0)
    with np.errstate(all="ignore"):
        accelerations = (effort - coasting.effort) / coasting.equivalent_inertia / rates.step
    if run.stops is not None:
        accelerations[times >= run.stops] = 0
    return FreeMotion(
        times, inputs, speeds, accelerations, roots**2 / 2, (*run.rebounds,), run.stops
    )


class _Stretch(NamedTuple):
    """The input q as a function of u, which is a parabola at each end that the travel has."""

    low: float
    high: float
    scale: float

    @property
    def ends(self) -> tuple[float, float]:
        if math.isfinite(self.high - self.low):
            return 0, math.pi
        low, high = (0 if math.isfinite(end) else end for end in (self.low, self.high))
        return low, high

    @property
    def _end(self) -> float | None:
        return next(filter(math.isfinite, (self.low, self.high)), None)

    def input(self, u: Numbers) -> Numbers:
        if math.isfinite(span := self.high - self.low):
            return self.low + span * np.sin(u / 2) ** 2
        return self.scale * u if self._end is None else self._end + self.scale * u * abs(u)

    def slope(self, u: Numbers) -> Numbers:
        if math.isfinite(span := self.high - self.low):
            return span * np.sin(np.minimum(u, math.pi - u)) / 2
        return self.scale + 0 * u if self._end is None else 2 * self.scale * abs(u)

    def coordinate(self, q: float) -> float:
        if math.isfinite(span := self.high - self.low):
            return 2 * math.asin(math.sqrt(min(max((q - self.low) / span, 0), 1)))
        if self._end is None:
            return q / self.scale
        return math.copysign(math.sqrt(abs(q - self._end) / self.scale), q - self._end)


class _Rates:
    """u̇ and ẇ. A load on one stroke makes Q depend on the `sense` in which the input moves."""

    def __init__(self, mechanism: Mechanism, effort: float) -> None:
        self._mechanism, self._effort, model = mechanism, effort, model_of(mechanism)
        survey = solve(mechanism, mechanism.cycle(37).input[1:-1])
        self._usual = float(np.nanmedian(survey.equivalent_inertia))
        if not self._usual > 0:
            raise MechanismError(
                "Free motion needs a link that moves to have a mass or an inertia."
            )
        self.step = analysis_of(survey).links.step(model.driver)
        self.sense = -1 if model.speed < 0 else 1
        self.stretch = _Stretch(*mechanism.travel(), model.plan.scale(model.plan.driver))
        period = period_of(mechanism) if model.plan.turns else None
        self._cells = round(period / CELL) if period else 0
        low, high = (end / CELL for end in self.stretch.ends)
        self._rows = low, high - 4
        self._page = cache(self._tabulated)
        self.evaluations = 0

    def __call__(self, u: float, w: float, sense: int) -> tuple[float, float]:
        self.evaluations += 1
        square, least, forward, backward, damping = self._at(u)
        if not square > least:
            shown = model_of(self._mechanism).shown(float(self.stretch.input(u)))
            why = "has no inertia, so its speed is unbounded. Give the driver some"
            why = why if math.isfinite(square) else "cannot go on"
            raise MechanismError(f"At the input {shown} the mechanism {why}.")
        root = math.sqrt(max(square, self._floor))
        return w / root, ((forward if sense > 0 else backward) + damping * w / root) / root

    @property
    def _floor(self) -> float:
        """J falls to nothing at a limit where only the driver has mass."""
        return 1e-7 * self._usual * (self.step * self.stretch.scale) ** 2

    def root(self, u: float) -> float:
        return math.sqrt(max(self._at(u)[0], self._floor))

    def _at(self, u: float) -> list[float]:
        """By the cubic through the four nearest rows, which lie in the middles of the cells."""
        place = u / CELL - 0.5
        row = round(min(max(math.floor(place) - 1, self._rows[0]), self._rows[1]))
        page, index = divmod(row % self._cells if self._cells else row, CELLS)
        x = place - row
        a, b = (1 - x) * (2 - x) * (3 - x) / 6, x * (2 - x) * (3 - x) / 2
        c, d = x * (x - 1) * (3 - x) / 2, x * (x - 1) * (x - 2) / 6
        rows = self._page(page)[index : index + 4]
        return [a * p + b * q + c * r + d * s for p, q, r, s in zip(*rows, strict=True)]

    def _tabulated(self, page: int) -> Any:
        """Rows of J, the least J that is any inertia, Q at rest in each sense, and Q's damping."""
        self.evaluations += 100
        u = (page * CELLS + np.arange(CELLS + 3) + 0.5) * CELL
        inputs, slope = self.stretch.input(u), self.stretch.slope(u)

        def pushing(rate: float) -> tuple[Real, Real]:
            analysis = analysis_of(solve(self._mechanism, inputs, rate * slope, 0))
            links = analysis.links
            held = virtual_work.effort(links, analysis.applied, links.model.driver)
            return (self._effort - held) * slope * self.step, virtual_work.equivalent_inertia(links)

        with np.errstate(all="ignore"):
            (forward, inertia), (faster, _), (backward, _) = map(pushing, (1, 2, -1))
        damping, square = faster - forward, (slope * self.step) ** 2
        least = NO_INERTIA * self._usual * square - self._floor
        columns = (inertia * square, least, forward - damping, backward + damping, damping)
        return np.column_stack(columns).tolist()


class _Run:
    """The motion in pieces, each in one sense, which end where it stands still or meets a limit."""

    def __init__(self, rates: _Rates, duration: float) -> None:
        self._rates, self._duration = rates, duration
        self.rebounds: list[float] = []
        self.stops: float | None = None

    def pieces(self, u: float, w: float) -> Iterator[tuple[float, float, Callable[[Real], Real]]]:
        """When each begins and ends, and u and w at the times between."""
        time, limit = 0.0, math.inf  # the limit that it has just left
        while sense := self._sense(u, w):
            found = self._piece(time, u, w, sense)
            if found.t[-1] == time:
                break
            yield time, found.t[-1], found.sol
            if found.status == 0:
                return
            time, (u, w) = float(found.t[-1]), found.y[:, -1].tolist()
            if len(found.t_events[1]):
                limit = self._rates.stretch.ends[sense > 0]
                u, w = limit, -w
                self.rebounds.append(time)
            elif abs(u - limit) < LEAST_HOP:
                u = limit
                break
            else:
                w, limit = 0.0, math.inf
        self.stops = time
        yield time, self._duration, lambda _: np.array([[u], [0.0]])

    def _sense(self, u: float, w: float) -> int:
        """The way in which it moves on, or 0 if nothing moves it."""
        rates = self._rates
        if w:
            return 1 if w > 0 else -1
        senses = (s for s in (rates.sense, -rates.sense) if u != rates.stretch.ends[s > 0])
        # A push that would not move it by a thousand-millionth is rounding.
        least = 1e-9 * rates.root(u) / self._duration**2
        return next((sense for sense in senses if sense * rates(u, 0, sense)[1] > least), 0)

    def _piece(self, time: float, u: float, w: float, sense: int) -> Any:
        from scipy.integrate import solve_ivp

        rates, end = self._rates, self._rates.stretch.ends[sense > 0]

        def derivative(now: float, state: Real) -> tuple[float, float]:
            if rates.evaluations > MOST_EVALUATIONS:
                raise MechanismError(
                    f"The motion is too quick to follow for {self._duration:g} s. "
                    f"Ask for {0.9 * now:.2g} s or less."
                )
            return rates(float(state[0]), float(state[1]), sense)

        events: list[Any] = [
            lambda _, state: sense * state[1],
            lambda _, state: sense * (end - state[0]),
        ]
        for event in events:
            event.terminal, event.direction = True, -1
        found = solve_ivp(
            derivative,
            (time, self._duration),
            np.array([u, w]),
            method="DOP853",
            events=events,
            dense_output=True,
            rtol=TOLERANCE,
            atol=[TOLERANCE, TOLERANCE * rates.root(u) / self._duration],
        )
        if found.status < 0:
            raise MechanismError(f"The motion cannot be followed past {found.t[-1]:.4g} s.")
        return found
