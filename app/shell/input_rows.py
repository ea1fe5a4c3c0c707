"""The rows that the sidebar and the editor share: the input's rates, and the unit of length."""

import math
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

from kinematics import MechanismError
from kinematics.reading.description import Description, Value
from kinematics.reading.scope import Scope
from kinematics.reading.units import MILLIMETRES
from kinematics.reading.values import Kind, evaluate_rate

from .forms import Box, Choice, Group, reading, row, typed, unlabelled
from .store import Store

RPM = math.tau / 60
ORDERS = {"speed": 1, "acceleration": 2}


def rate_rows(description: Description, kind: Kind, change: Callable[..., object]) -> list[Group]:
    """They call `change(speed=...)` or `change(acceleration=...)`. The mechanism need not work."""
    per_second = f"{'rad' if kind == 'angle' else description.unit}/s"
    in_rpm = kind == "angle" and "rpm" in str(description.input.speed).lower()

    def present(rate: str, scale: float = 1) -> Value:
        """As a number, or as it is written if that cannot be read."""
        value: Value = getattr(description.input, rate)
        with suppress(MechanismError):
            known = Scope(description).dimensions if isinstance(value, str) else {}
            return evaluate_rate(value, kind, ORDERS[rate], description.unit, known, rate) / scale
        return value

    def enter(rate: str, text: str) -> None:
        with reading(text):
            value = evaluate_rate(text, kind, ORDERS[rate], description.unit, {}, "typed")
        has_unit = re.search(r"/\s*[smh]|rps|hz|r\.p\.m", text, re.IGNORECASE)
        if rate == "speed" and "rpm" in text.lower():
            change(speed=_in_rpm(value))
        elif rate == "speed" and in_rpm and not has_unit:
            change(speed=_in_rpm(value * RPM))
        else:
            change(**{rate: value})

    def write_speed_in(unit: str) -> None:
        if not isinstance(speed := present("speed"), str):
            # Without the last digits, a change of unit and back gives the number first typed.
            change(speed=_in_rpm(speed) if unit == "rpm" else float(typed(speed, 14)))

    units = [per_second, *(["rpm"] if kind == "angle" else [])]
    labels = {unit: unit for unit in units}
    unit = Choice("Unit of speed", units[in_rpm], write_speed_in, labels, style="unit")
    speed, acceleration = present("speed", RPM if in_rpm else 1), present("acceleration")
    return [
        row(Box("Speed", typed(speed), partial(enter, "speed")), unlabelled(unit)),
        row(
            Box(
                "Acceleration",
                typed(acceleration),
                partial(enter, "acceleration"),
                f"{per_second}²",
            )
        ),
    ]


def unit_row(
    name: str, store: Store, now: Callable[[], Description], relabels: bool = False
) -> Group:
    """With `relabels` it also serves whoever typed their numbers before they saw the unit.

    The description is asked for at each use, because the input may have moved since.
    """

    def convert(choice: str) -> None:
        from kinematics.reading.conversion import converted

        unit, keeps_numbers, _ = choice.partition(",")
        store.edit(replace(now(), unit=unit) if keeps_numbers else converted(now(), unit))

    others = [unit for unit in MILLIMETRES if relabels and unit != now().unit]
    choices = [*MILLIMETRES, *(f"{unit}, same numbers" for unit in others)]
    return row(Choice(name, now().unit, convert, {choice: choice for choice in choices}))


def _in_rpm(speed: float) -> str:
    return f"{speed / RPM:.15g} rpm"
