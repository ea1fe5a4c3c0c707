"""Follows an error through: what a quantity comes to, from the student's own earlier answers."""

from collections.abc import Mapping
from typing import Any

from kinematics.exercise.attempts import CHAINS, Attempt, Known, turning
from kinematics.exercise.quantities import Askable
from kinematics.exercise.slips import driving
from kinematics.model.notation import QUANTITIES, Quantity
from kinematics.model.plan import Plan
from kinematics.model.plane import wrapped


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
    return values


def _pins(right: Attempt, own: Mapping[Askable, Any]) -> dict[tuple[str, Quantity], float]:
    """The answers as values of the plan's variables."""
    pins = {}
    for askable, answer in own.items():
        if askable.source and _is_scalar(right.plan, askable):
            name, quantity = askable.source
            error = answer - askable.find(right)
            multiples = turning(right.plan, name).multiples
            for variable, multiple in multiples.items() if len(multiples) == 1 else ():
                shift = float(wrapped(error) if askable.wraps else error) / multiple
                pins[variable, quantity] = right.value(variable, quantity) + shift
    return pins
