"""A description in numbers, in stages: geometry or typed equations, the input, then the plan."""

import math
from collections.abc import Collection
from functools import cached_property

from kinematics.errors import MechanismError, require
from kinematics.model.geometry import measure
from kinematics.model.hints import Hints
from kinematics.model.loops import Equations
from kinematics.model.plan import Plan, plan_equations, plan_linkage
from kinematics.model.relations import Relation
from kinematics.model.typed import typed_loops
from kinematics.reading.description import Description
from kinematics.reading.scope import Scope
from kinematics.reading.symbols import canonical
from kinematics.reading.typed import Typed
from kinematics.reading.values import Kind, evaluate_rate


class Model:
    """Names and values are checked at once. Whether it all moves is left until it is solved."""

    def __init__(self, description: Description) -> None:
        self.description, self.scope = description, Scope(description)
        self.angle_dimensions = {name for name, kind in self.scope.kinds.items() if kind == "angle"}
        driving = description.input
        # A linkage has a geometry, and no loops until it is planned. Typed loops have no geometry.
        self.geometry = None if description.loops else measure(description, self.scope)
        if self.geometry:
            self.equations = Equations(
                (), (*self.geometry.shapes,), (*self.geometry.lines,), {}, {}
            )
        else:
            self.equations = self._typed_loops()
        self.angles, self.slides = self.equations.angles, self.equations.slides
        self.driver = self._driver((*self.angles, *self.slides))
        self.guess: dict[str, float] = {}
        for name, value in description.guess.items():
            variable = self._variable(name, (*self.angles, *self.slides), "guess", name)
            self.guess[variable] = self.scope.number(value, self.kind(variable), f"guess.{name}")
        self.position = self._position()
        self.speed, self.acceleration = (
            evaluate_rate(
                value, self.kind(self.driver), order, description.unit, self.scope.dimensions, where
            )
            for order, value, where in (
                (1, driving.speed, "input.speed"),
                (2, driving.acceleration, "input.acceleration"),
            )
        )

    def spelled(self, name: str) -> str:
        """A variable's name as results spell it."""
        return canonical(str(name)) if self.description.loops else str(name)

    def _typed_loops(self) -> Equations:
        for section in ("links", "sliders", "sketch"):
            if getattr(self.description, section):
                problem = f"A file has either loops or [{section}], but this one has both."
                raise MechanismError(problem, key=(section,))
        typed = Typed.of(self.description)
        driver = self._driver(typed.variables)
        typed.check_count(driver)
        return typed_loops(typed, self.scope.dimensions, driver)

    def _driver(self, known: Collection[str]) -> str:
        if self.description.input.driver is None:
            raise MechanismError("input.driver is missing: name what drives.", key=("input",))
        return self._variable(self.description.input.driver, known, "input", "driver")

    def _variable(self, name: str, known: Collection[str], *key: str) -> str:
        what = "a variable of the loops" if self.description.loops else "a link or a slider"
        require(self.spelled(name), known, what, *key)
        return self.spelled(name)

    def _position(self) -> float:
        given = self.description.input.position
        if given is not None:
            return self.scope.number(given, self.kind(self.driver), "input.position")
        shown = (self.geometry.sketched if self.geometry else {}) | self.guess
        if self.driver not in shown:
            raise MechanismError(
                "input.position is missing, and no sketch shows where the driver stands.",
                key=("input",),
            )
        return shown[self.driver]

    def kind(self, variable: str) -> Kind:
        return "length" if variable in self.slides else "angle"

    def written(self, variable: str, value: float) -> float:
        """A value as a file holds it, in the fewest digits that read back the same."""
        if variable in self.slides:
            return value
        degrees = math.degrees(value)
        return round(degrees, 9) if math.radians(round(degrees, 9)) == value else degrees

    def shown(self, position: float) -> str:
        """An input, for a message."""
        if self.driver in self.slides:
            return f"{position:.6g} {self.description.unit}"
        return f"{math.degrees(position):.6g}° ({position:.6g} rad)"

    @cached_property
    def plan(self) -> Plan:
        return self.plan_for(self.driver)

    def plan_for(self, driver: str) -> Plan:
        if self.geometry:
            return plan_linkage(self.geometry, driver)
        return plan_equations(self.equations, driver)

    @cached_property
    def hints(self) -> Hints:
        sketch, values = {}, self.guess
        if self.geometry and not self.guess:
            sketch, values = self.geometry.sketch, self.geometry.sketched
        given, guess = {self.driver: self.position} | values, {}
        for name, multiples in self.equations.substitutes.items():
            if multiples.keys() <= given.keys():
                guess[name] = Relation(multiples).value(given.__getitem__)
        for name, value in values.items():
            relation = self.plan.relation(name)
            variable = relation.variable if self.geometry else name
            if variable is not None and (variable == name or variable not in values):
                guess[variable] = value - relation.offset
        return Hints(self.plan, sketch, guess)
