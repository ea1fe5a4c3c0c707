"""The controls for the driver, its speed and acceleration, and the unit of length."""

import math
import re
from functools import partial

from kinematics import MechanismError
from kinematics.mechanism import description_of, model_of
from kinematics.reading.values import MILLIMETRES, evaluate_rate

from ..runtime.bridge import Page
from ..shell import edits
from ..shell.store import Store
from ..shell.widgets import Choice, NumberBox, lines, reading

RPM = math.tau / 60
RATES = {"speed": 1, "acceleration": 2}


def attach(page: Page, store: Store) -> None:
    driving = Driving(store)
    store.watch(driving.show, "mechanism", "fault")
    page.mount("driving", lines(driving.driver.view, driving.speed.view, driving.acceleration.view))
    page.mount("length-unit", lines(driving.length_unit.view))


class Driving:
    def __init__(self, store: Store) -> None:
        self.store = store
        self.driver = Choice("Driver", self._drive_by)
        self.speed_unit = Choice("Unit of speed", self._write_speed_in, "unit")
        self.speed = NumberBox("Speed", "", partial(self._set, "speed"), self.speed_unit.input)
        self.acceleration = NumberBox("Acceleration", "", partial(self._set, "acceleration"))
        self.length_unit = Choice("Lengths in", self._convert)

    def show(self) -> None:
        display, model = self.store.display, model_of(self.store.mechanism)
        plan = display.plan
        turning = {name for name, turning in plan.turnings.items() if turning.variable}
        drivers = [name for name in plan.names if name in turning | plan.slides]
        self.driver.show({display.title(name): name for name in drivers}, plan.driver)
        units = [display.unit(plan.driver, "velocity"), *(["rpm"] if plan.turns else [])]
        in_rpm = "rpm" in str(model.description.input.speed).lower() and plan.turns
        self.speed_unit.show({unit: unit for unit in units}, units[in_rpm])
        self.speed.show(model.speed / (RPM if in_rpm else 1))
        self.acceleration.show(model.acceleration)
        self.acceleration.input.suffix = display.unit(plan.driver, "acceleration")
        self.length_unit.show({unit: unit for unit in MILLIMETRES}, self.store.mechanism.unit)
        for line in (self.driver, self.speed, self.speed_unit, self.acceleration, self.length_unit):
            line.complain("")
            # These act on the last good mechanism, which would throw newer dimensions away.
            line.input.disabled = not edits.is_working(self.store)

    def _drive_by(self, driver: str) -> None:
        try:
            self.store.edit(self.store.mechanism.driven_by(driver))
        except MechanismError:
            self.show()
            raise

    def _set(self, rate: str, text: str) -> None:
        mechanism = self.store.mechanism
        kind = model_of(mechanism).kind(mechanism.driver)
        in_rpm = rate == "speed" and self.speed_unit.input.value == "rpm"
        with reading(text):
            value = evaluate_rate(text, kind, RATES[rate], mechanism.unit, {}, "typed")
        has_unit = re.search(r"/\s*[smh]|rps|hz|r\.p\.m", text, re.IGNORECASE)
        if "rpm" in text.lower() and rate == "speed":
            edits.set_input(self.store, speed=_in_rpm(value))
        elif in_rpm and not has_unit:
            edits.set_input(self.store, speed=_in_rpm(value * RPM))
        else:
            edits.set_input(self.store, **{rate: value})
        self.show()

    def _write_speed_in(self, unit: str) -> None:
        speed = model_of(self.store.mechanism).speed
        edits.set_input(self.store, speed=_in_rpm(speed) if unit == "rpm" else _rounded(speed))

    def _convert(self, unit: str) -> None:
        from kinematics.reading.conversion import converted

        self.store.edit(converted(description_of(self.store.mechanism), unit))


def _in_rpm(speed: float) -> str:
    return f"{speed / RPM:.15g} rpm"


def _rounded(speed: float) -> float:
    """Without the last digits, so that a change of unit and back gives the number first typed."""
    return float(f"{speed:.14g}")
