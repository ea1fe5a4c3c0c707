"""Follows an error through: what a quantity comes to, from the student's own earlier answers."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from kinematics.exercise.attempts import CHAINS, Attempt, Known, turning
from kinematics.exercise.quantities import Askable
from kinematics.exercise.slips import driving
from kinematics.model.notation import QUANTITIES, Quantity
from kinematics.model.plan import Plan
from kinematics.model.plane import wrapped

ROUNDING = 0.01  # by this share of their errors, answers may miss a relation that they keep to


def place(plan: Plan, askable: Askable) -> tuple[int, int]:
    """Where the working finds it: its stage, and then its block. Points come after every block."""
    if not askable.source:
        return len(QUANTITIES), 0
    name, quantity = askable.source
    stage = ("position", "g", "h", "velocity", "acceleration").index(quantity)
    if not _is_scalar(plan, askable):
        return stage, len(plan.blocks)
    variables = plan.relation(name).multiples.keys()
    found = (k for k, block in enumerate(plan.blocks) if variables & set(block.unknowns))
    return stage, max(found, default=-1)


def steps(plan: Plan, askable: Askable) -> int:
    """How far down a gear train it is. That orders the answers that share a place."""
    name = askable.source[0] if askable.source and _is_scalar(plan, askable) else None
    order, variable = plan.down_the_train, turning(plan, name).variable if name else None
    return order.index(variable) if variable in order else -1


def _is_scalar(plan: Plan, askable: Askable) -> bool:
    """Whether it is a link's or a slider's own value, from which others can be found."""
    name, quantity = askable.source or ("", "")
    return askable.key == f"{name}.{quantity}" and name not in plan.routes


def followed(right: Attempt, askable: Askable, own: Mapping[Askable, Any]) -> list[Any]:
    """The values that a student can reach from these answers, with no further slip."""
    plan, pins = right.plan, _pins(right, own)
    if not (pins and (askable.source or askable.is_force)):
        return []
    name, quantity = askable.source or ("", "position")
    known = {**driving(right), **pins}
    # With one unknown of a loop given, the student may have had the other from it, or right.
    partners = {
        (unknown, stage): right.known[unknown, stage]
        for variable, stage in pins
        for block in plan.blocks
        if variable in block.unknowns
        for unknown in block.unknowns
    }
    ways = [known, partners | known]
    if askable.is_force and (speed := right.value(plan.driver, "velocity")) and not plan.sweep:
        # A balance of power takes g from the velocities.
        coefficients: Known = {(n, "g"): v / speed for (n, q), v in pins.items() if q == "velocity"}
        ways += [{**coefficients, **way} for way in ways if coefficients]
    attempts = (Attempt(right.mechanism, way, right.known) for way in ways)
    values = [askable.find(attempt) for attempt in attempts]
    if _is_scalar(plan, askable) and quantity in ("velocity", "acceleration"):
        # ẋ = g q̇, and ẍ = h q̇² + g q̈
        speed, acceleration = (right.value(plan.driver, q) for q in CHAINS["acceleration"][1:])
        g, h = (
            pins[name, q] - right.value(name, q) if (name, q) in pins else 0
            for q in CHAINS["h"][1:]
        )
        error = g * speed if quantity == "velocity" else h * speed**2 + g * acceleration
        values.append(askable.find(right) + error)
    if (last := steps(plan, askable)) > 0:
        errors = {n: v - right.value(n, q) for (n, q), v in pins.items() if q == quantity}
        values += [askable.find(right) + error for error in _passed_on(plan, errors, last)]
    return values


def _passed_on(plan: Plan, errors: Mapping[str, float], last: int) -> Iterator[float]:
    """A follower's error from those of earlier ones, if just one of the relations was misused."""
    order = plan.down_the_train
    given = {name: error for name, error in errors.items() if name not in order[last:]}
    if given.keys().isdisjoint(order):
        return
    free = [name for name in order if name not in given]
    names, ties = [*free, *given], plan.relations.values()
    rows = np.array([[tie.multiples.get(n, 0) * plan.scale(n) for n in names] for tie in ties])
    rows /= abs(rows).max(axis=1, keepdims=True).clip(1e-300)
    known = np.array([error / plan.scale(name) for name, error in given.items()])
    for misused in range(len(rows)):
        unknown, others = np.hsplit(np.delete(rows, misused, axis=0), [len(free)])
        found, _, rank, _ = np.linalg.lstsq(unknown, -others @ known)
        misses = abs(unknown @ found + others @ known)
        if rank == len(free) and misses.max() <= ROUNDING * abs(known).max():
            yield float(found[free.index(order[last])]) * plan.scale(order[last])


def _pins(right: Attempt, own: Mapping[Askable, Any]) -> dict[tuple[str, Quantity], float]:
    """The answers as values of the plan's variables."""
    plan, shifts = right.plan, dict[tuple[str, Quantity], float]()
    scalars = [(a.source, a) for a in own if a.source and _is_scalar(plan, a)]
    # A typed angle may be the difference of two variables, of which another answer gives one.
    scalars.sort(key=lambda pair: len(turning(plan, pair[0][0]).multiples))
    for (name, quantity), askable in scalars:
        multiples, error = turning(plan, name).multiples, own[askable] - askable.find(right)
        error = float(wrapped(error) if askable.wraps else error)
        free = [n for n in multiples if n not in plan.inputs and (n, quantity) not in shifts]
        for variable in multiples if len(multiples) == 1 else free * (len(free) == 1):
            rest = sum(
                m * shifts.get((n, quantity), 0) for n, m in multiples.items() if n != variable
            )
            shifts[variable, quantity] = (error - rest) / multiples[variable]
    return {key: right.value(*key) + shift for key, shift in shifts.items()}
