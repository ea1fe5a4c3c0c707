"""What can be asked about forces, and the slips that students make in finding them."""

import cmath
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache, partial
from types import SimpleNamespace
from typing import Any

from kinematics.errors import MechanismError
from kinematics.exercise.attempts import Attempt
from kinematics.exercise.measures import Measure
from kinematics.exercise.quantities import Askable, aspects
from kinematics.forces import Forces, flywheel, solve
from kinematics.forces.cycles import period_of
from kinematics.forces.free_bodies import free_bodies
from kinematics.forces.listing import Result, results
from kinematics.forces.results import analysis_of
from kinematics.mechanism import Mechanism, description_of, model_of
from kinematics.model.loops import Term
from kinematics.model.notation import QUANTITIES, WHOLE, Quantity
from kinematics.model.plane import Numbers
from kinematics.motion import Motion
from kinematics.reading.description import Cartesian, Load
from kinematics.reading.symbols import Symbol


def force_askables(mechanism: Mechanism) -> Iterator[Askable]:
    forces_of, right = cache(_forces), solve(mechanism)
    scales = _scales(right)

    def find(result: Result, attempt: Attempt) -> Numbers:
        return result.read(forces_of(attempt))

    for result in results(right):
        askable = Askable(
            *(result.key, result.owner, result.words, partial(find, result)),
            Measure(amount=result.quantity),
            scales.get(result.quantity) or abs(result.read(right)) or 1.0,
            symbol=result.symbol,
            is_force=True,
        )
        yield from aspects(askable) if result.is_vector else [askable]
    if period_of(mechanism) and model_of(mechanism).speed:
        yield from _of_the_cycle(scales["torque"] or 1.0)


def _forces(attempt: Attempt) -> Forces:
    return Forces(model_of(attempt.mechanism), _Attempted(attempt))


class _Attempted(Motion):
    """The motion as an attempt has it, with its slips."""

    def __init__(self, attempt: Attempt) -> None:
        drives = model_of(attempt.mechanism).drives
        speeds, accelerations = (
            {drive.driver: attempt.known[drive.variable, rate] for drive in drives}
            for rate in ("velocity", "acceleration")
        )
        vars(self).update(vars(attempt.mechanism.solve(None, speeds, accelerations)))
        self._attempt, self._tracks = attempt, {}

    def _track(self, name: str) -> Any:
        attempt, plan = self._attempt, self._attempt.plan
        find: Callable[[Quantity], complex] = partial(attempt.value, name)
        if name in plan.routes:
            find = partial(attempt.vector, self._route(name))
        track = SimpleNamespace(**{quantity: find(quantity) for quantity in QUANTITIES})
        is_single = len(plan.drivers) == 1
        track.partial_g = (
            dict.fromkeys(plan.drivers, track.g) if is_single else super()._track(name).partial_g
        )
        return track

    def _route(self, point: str) -> Iterable[Term]:
        """A piston stays on its line, even where a wrong answer leaves the loop open."""
        model = model_of(self._attempt.mechanism)
        assert model.geometry
        for slide, line in model.geometry.lines.items():
            if (line.point, line.guide) == (point, model.geometry.frame):
                return Term(line.origin), Term(cmath.rect(1, line.angle), None, slide)
        return model.plan.route(point)


def _scales(found: Forces) -> dict[str, float]:
    """The sizes that the known forces and couples give to forces, torques and power."""
    links = analysis_of(found).links
    size, plan = links.model.plan.size * links.metre, links.model.plan
    actions = (action for own in free_bodies(found).values() for action in own)
    sizes = (
        abs(action.force or 0) + abs(action.couple or 0) / size
        for action in actions
        if action.kind in ("weight", "load", "spring", "inertia")
    )
    force = max(filter(cmath.isfinite, sizes), default=0.0)
    # A crank is mostly much shorter than the mechanism is large.
    torque = force * size / 10
    return {
        "force": force,
        "torque": torque,
        "power": torque * abs(links.model.speed) / plan.scale(plan.driver),
    }


def _of_the_cycle(scale: float) -> Iterator[Askable]:
    wheel_of = cache(partial(flywheel, coefficient=1))

    def finder(field: str) -> Callable[[Attempt], float]:
        def find(attempt: Attempt) -> float:
            speed = attempt.known[attempt.plan.driver, "velocity"]
            try:
                return float(getattr(wheel_of(attempt.mechanism, speed=speed), field))
            except MechanismError:  # another closure may not turn fully
                return cmath.nan

        return find

    for key, words, quantity, shown in (
        ("mean_effort", "mean driving torque", "torque", Symbol("T", "mean")),
        ("fluctuation", "fluctuation of energy", "energy", Symbol("ΔE")),
    ):
        measure = Measure(amount=quantity)
        yield Askable(key, WHOLE, words, finder(key), measure, scale, symbol=shown, is_force=True)


def omissions(right: Attempt) -> Iterator[tuple[str, str, Mechanism]]:
    """A slip's name and cause, and the mechanism whose forces it gives."""
    description, loading = description_of(right.mechanism), model_of(right.mechanism).loading
    if not (loading and loading.bodies):
        return
    weights = {
        f"weight of {link}": Load(link, Cartesian(at.real, at.imag), mass * loading.gravity, 270)
        for link, (mass, at, _) in loading.bodies.items()
    }
    static = replace(description, masses={}, loads={**description.loads, **weights})
    yield "inertia", "the inertia forces are left out, as if it were at rest.", Mechanism(static)
    masses = {link: replace(mass, inertia=0) for link, mass in description.masses.items()}
    cause = "the inertia torques −Iα are left out."
    yield "inertia-torque", cause, Mechanism(replace(description, masses=masses))
    yield "weight", "the links’ weights are left out.", Mechanism(replace(description, gravity=0))
