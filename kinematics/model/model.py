"""A description in numbers, in stages: geometry or typed equations, the input, then the plan."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from kinematics.errors import MechanismError, require
from kinematics.model.geometry import Geometry, measure
from kinematics.model.hints import Hints
from kinematics.model.inputs import Drive, paces
from kinematics.model.loops import Equations
from kinematics.model.plan import Plan
from kinematics.model.plane import wrapped
from kinematics.model.planning import plan_equations, plan_linkage
from kinematics.model.relations import Relation
from kinematics.model.typed import typed_loops
from kinematics.reading.description import Description, Input
from kinematics.reading.scope import Scope
from kinematics.reading.sections import input_section, tables_tied
from kinematics.reading.symbols import canonical
from kinematics.reading.typed import Typed
from kinematics.reading.values import Kind, evaluate_rate

if TYPE_CHECKING:
    from kinematics.model.loads import Loading


class Model:
    """Names and values are checked at once. Whether it all moves is left until it is solved."""

    def __init__(self, description: Description) -> None:
        self.description, self.scope = description, Scope(description)
        self.angle_dimensions = {name for name, kind in self.scope.kinds.items() if kind == "angle"}
        # A linkage has a geometry, and no loops until it is planned. Typed loops have no geometry.
        self.geometry = None if description.loops else measured(description, self.scope)
        if geometry := self.geometry:
            slides = (*geometry.lines, *geometry.wheels)
            self.equations = Equations((), (*geometry.shapes,), slides, {}, {})
        else:
            self.equations = self._typed_loops()
        self.angles, self.slides = self.equations.angles, self.equations.slides
        drivers = self._drivers((*self.angles, *self.slides))
        self.guess: dict[str, float] = {}
        for name, value in description.guess.items():
            variable = self._variable(name, (*self.angles, *self.slides), "guess", name)
            self.guess[variable] = self.scope.number(value, self.kind(variable), f"guess.{name}")
        self.drives = tuple(self._drive(index, driver) for index, driver in enumerate(drivers))
        self.driver, _, self.position, self.speed, self.acceleration = self.drives[0]
        self.loading = self._loading()

    def spelled(self, name: str) -> str:
        """A variable's name as results spell it."""
        return canonical(str(name)) if self.description.loops else str(name)

    def _loading(self) -> "Loading | None":
        """Its masses and loads, whose code is loaded only where there are some."""
        description = self.description
        if not (description.masses or description.loads or description.gravity):
            return None
        from kinematics.model.loads import loading_of

        assert self.geometry
        return loading_of(description, self.scope, self.geometry, self.drives)

    def _typed_loops(self) -> Equations:
        parts = ("links", "sliders", "slots", "gears", "wheels")
        for section in (*parts, "masses", "loads", "sketch"):
            if getattr(self.description, section):
                problem = f"A file has either loops or [{section}], but this one has both."
                raise MechanismError(problem, key=(section,))
        if self.description.gravity:
            raise MechanismError("gravity needs [links]: loops have no masses.", key=("gravity",))
        typed = Typed.of(self.description)
        drivers = self._drivers(typed.variables)
        typed.check_count(*drivers)
        has_motors = any(driving.relative_to for driving in self.description.inputs)
        return typed_loops(typed, self.scope.dimensions, drivers, has_motors)

    def _drivers(self, known: Collection[str]) -> list[str]:
        drivers: list[str] = []
        for index, driving in enumerate(self.description.inputs):
            key = (input_section(index), "driver")
            if driving.driver is None:
                raise MechanismError(f"{key[0]}.driver is missing: name what drives.", key=key[:1])
            if (driver := self._variable(driving.driver, known, *key)) in drivers:
                raise MechanismError(f"{driver} is the driver of two inputs.", key=key)
            drivers.append(driver)
        return drivers

    def _variable(self, name: str, known: Collection[str], *key: str) -> str:
        what = "a variable of the loops" if self.description.loops else "a link or a slider"
        require(self.spelled(name), known, what, *key)
        return self.spelled(name)

    def _drive(self, index: int, driver: str) -> Drive:
        driving, section = self.description.inputs[index], input_section(index)
        kind, unit, dimensions = self.kind(driver), self.scope.unit, self.scope.dimensions
        drive = Drive(driver, self._reference(driver, driving.relative_to, section))
        if driving.position is not None:
            position = self.scope.number(driving.position, kind, f"{section}.position")
        elif (
            shown := drive.value((self.geometry.sketched if self.geometry else {}) | self.guess)
        ) is None:
            raise MechanismError(
                f"{section}.position is missing, and no sketch shows where the driver stands.",
                key=(section,),
            )
        else:
            position = shown
        speed, acceleration = (
            evaluate_rate(getattr(driving, key), kind, order, unit, dimensions, f"{section}.{key}")
            for order, key in ((1, "speed"), (2, "acceleration"))
        )
        return drive._replace(position=position, speed=speed, acceleration=acceleration)

    def _reference(self, driver: str, link: str | None, section: str) -> str | None:
        """The moving link that an input's angle is measured from."""
        if link is None:
            return None
        key = (section, "relative_to")
        link = self._variable(link, (*self.angles, *self.slides), *key)
        if driver in self.slides or link in self.slides or link == driver:
            problem = (
                "is for a motor between two links, so it and the driver must be two that turn."
            )
            raise MechanismError(f"{section}.relative_to {problem}", key=key)
        return None if self.geometry and link == self.geometry.frame else link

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

    def inputs_at(self, positions: Iterable[float]) -> list[Input]:
        """The file's inputs, moved to these positions."""
        inputs = zip(self.description.inputs, self.drives, positions, strict=True)
        return [replace(old, position=self.written(drive.driver, q)) for old, drive, q in inputs]

    def with_inputs(self, inputs: Sequence[Input]) -> Description:
        """A phase that comes from the sketch is written out, if these inputs would change it."""
        moved = replace(self.description, input=inputs[0], further_inputs=(*inputs[1:],))
        if moved.loads and inputs[0].driver != self.description.input.driver:
            moved = replace(moved, loads=tables_tied(self.description))
        if not (self.geometry and (moved.gears or moved.wheels)):
            return moved
        geometry = measured(moved, self.scope)

        def pinned(section: str) -> Any:
            old, new = getattr(self.geometry, section), getattr(geometry, section)
            return {
                name: joint
                if new[name].phase == old[name].phase
                else replace(joint, phase=math.degrees(old[name].phase))
                for name, joint in getattr(moved, section).items()
            }

        return replace(moved, gears=pinned("gears"), wheels=pinned("wheels"))

    def with_guess(self, pose: Mapping[str, float]) -> Description:
        """A guess overrules the sketch, so each position that came from there is written out."""
        if (first := self.drives[0]).relative_to:  # a file gives it by the angles of its two links
            values, links = self.plan.completed(pose), (first.relative_to, first.driver)
            angles = {link: self.plan.relation(link).value(values.__getitem__) for link in links}
            pose = angles | {name: pose[name] for name in pose if name != first.variable}
        placed = self.inputs_at(drive.position for drive in self.drives)
        inputs = zip(self.description.inputs, placed, strict=True)
        moved = self.with_inputs([new if old.position is None else old for old, new in inputs])
        return replace(moved, guess={name: self.written(name, pose[name]) for name in pose})

    @cached_property
    def plan(self) -> Plan:
        positions = {drive.variable: drive.position for drive in self.drives}
        plan = replace(self._plan(self.drives), unit=self.description.unit)
        return plan.swept(positions, paces(self.drives))

    def plan_for(self, driver: str) -> Plan:
        """With another first input."""
        return self._plan([Drive(driver), *self.drives[1:]])

    def _plan(self, drives: Sequence[Drive]) -> Plan:
        if self.geometry:
            return plan_linkage(self.geometry, drives)
        motors = {drive.motor: drive.relation for drive in drives if drive.relative_to}
        equations = self.equations._replace(relations={**self.equations.relations, **motors})
        return plan_equations(equations, *(drive.variable for drive in drives))

    @cached_property
    def hints(self) -> Hints:
        sketch, values, plan = {}, self.guess, self.plan
        if self.geometry and not self.guess:
            sketch, values = self.geometry.sketch, self.geometry.sketched
        given, guess = {drive.variable: drive.position for drive in self.drives} | values, {}
        for name, multiples in self.equations.substitutes.items():
            if multiples.keys() <= given.keys():
                guess[name] = Relation(multiples).value(given.__getitem__)
        for name, value in values.items():
            relation = plan.turnings.get(name) or Relation({name: 1.0})
            variable = relation.variable if self.geometry else name
            if variable is not None and (variable == name or variable not in values):
                guess[variable] = value - relation.offset
        if (stands := self.drives[0].value(values)) is not None and plan.is_geared:
            if sketch and plan.turns:  # which does not show whole turns
                stands = self.position + wrapped(stands - self.position)
            # A sketch of several inputs need not show a pose of their sweep.
            guess[plan.driver] = self.position if sketch and plan.sweep else stands
        return Hints(plan, sketch, guess, bool(self.loading and self.loading.winds))


def measured(description: Description, scope: Scope) -> Geometry:
    """With its slots, gears and wheels, whose code is loaded only where there are some."""
    geometry = measure(description, scope)
    if description.slots:
        from kinematics.model.slots import pins_in_slots

        geometry = replace(geometry, slots=pins_in_slots(geometry, description.slots))
    if not (description.gears or description.wheels):
        return geometry
    from kinematics.model.gearing import with_gearing

    return with_gearing(geometry, description, scope)
