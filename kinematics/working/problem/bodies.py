"""The links as free bodies, in symbols. Their values are in SI, with lengths in metres."""

import cmath
from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from kinematics.forces.actions import Action
from kinematics.forces.naming import symbol
from kinematics.forces.results import Forces, analysis_of
from kinematics.model.plane import Numbers
from kinematics.reading.symbols import Symbol, named
from kinematics.working.document import Sheet, one_turn
from kinematics.working.formulas.expression import ZERO, Expr, Variable, formula
from kinematics.working.formulas.functions import cos, sin
from kinematics.working.problem.problem import Problem

# In a product, lengths and coefficients stand before forces.
ARM, FORCE = 1, 4
ROUNDING = 1e-11


class Push(NamedTuple):
    """An action, as formulas for its force's components and its couple."""

    action: Action
    x: Expr = ZERO
    y: Expr = ZERO
    couple: Expr = ZERO

    @property
    def is_there(self) -> bool:
        return any(part != ZERO for part in self[1:])


def only(values: Numbers) -> Numbers:
    """The value at the one position."""
    return np.ravel(values)[0].item()


def clean(value: float, scale: float) -> float:
    return value if abs(value) > ROUNDING * scale else 0.0


class Bodies:
    """`values` grows as the sections are written."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.found = problem, Forces(problem.model, problem.motion)
        self.analysis = analysis_of(self.found)
        self.links = self.analysis.links
        self.geometry, self.metre = self.links.geometry, self.links.metre
        self.size = problem.plan.size * self.metre
        self.values: dict[Variable, Numbers] = {}

    def sheet(self) -> Sheet:
        return Sheet(self.values)

    def given(
        self, shown: Symbol, value: float, key: Hashable, axis: str = "", rank: int = ARM
    ) -> Variable:
        variable = Variable(shown, shown.base == "φ", key, rank, axis)
        self.values[variable] = value
        return variable

    def force(self, action: Action, part: str = "") -> Variable:
        """Its symbol, with the component above."""
        shown = symbol(self.geometry, action)
        return Variable(shown, key=(action.kind, action.name), rank=FORCE, superscript=part)

    def couple(self, action: Action) -> Variable:
        shown = symbol(self.geometry, action, couple=True)
        return Variable(shown, key=(action.kind, action.name, "couple"), rank=FORCE)

    def direction(self, of: Variable, vector: complex) -> tuple[Expr, Expr, list[Variable]]:
        """A unit vector's components, and the angle in them, unless it lies along an axis."""
        unit = vector / abs(vector) if vector else 1
        if min(abs(unit.real), abs(unit.imag)) < ROUNDING:
            return formula(round(unit.real)), formula(round(unit.imag)), []
        subscript = of.symbol.subscript + "′" * of.symbol.base.count("′") or of.symbol.base
        angle = self.given(Symbol("φ", subscript), one_turn(cmath.phase(unit)), of, of.superscript)
        return cos(angle), sin(angle), [angle]

    def pivot(self, link: str) -> tuple[str, complex]:
        """The point about which its moments are taken: a pin, if it has one."""
        points = sorted(self.geometry.shapes[link], key=lambda p: len(self.geometry.holders[p]) < 2)
        if not points:
            return "O", only(self.links[link].base)
        return named(points[0]).text, only(self.links.position(points[0]))

    def place(self, action: Action) -> str:
        """A name for where it acts."""
        for point in self.geometry.shapes[action.link]:
            if (
                abs(only(self.links.position(point) - action.at)) * self.metre
                < ROUNDING * self.size
            ):
                return named(point).text
        if line := action.kind in ("slider", "effort") and self.geometry.paths.get(action.name):
            return named(line.point).text
        if action.kind in ("weight", "inertia"):
            return Symbol("G", action.link).text
        return action.name + "′" * (action.run + 1) * (action.kind == "belt")

    def arm(self, action: Action) -> list[Variable]:
        """From its link's pivot to where it acts: x and y, unless it acts there."""
        name, pivot = self.pivot(action.link)
        span = (only(action.at) - pivot) * self.metre
        if abs(span) < ROUNDING * self.size:
            return []
        subscript = f"{self.place(action)}/{name}"
        key = (action.link, complex(np.round(span / self.size, 9)))
        parts = {"x": span.real, "y": span.imag}.items()
        return [self.given(Symbol(axis, subscript), clean(x, self.size), key) for axis, x in parts]

    def moment(self, push: Push) -> Expr:
        """About its link's pivot: x Fy − y Fx + C."""
        if push.action.force is None or not (arm := self.arm(push.action)):
            return push.couple
        return arm[0] * push.y - arm[1] * push.x + push.couple


def axis_of(x: Expr, y: Expr) -> str:
    """The direction of a unit vector that lies along one."""
    return "+−"[(x + y).value({}) < 0] + ("x" if y == ZERO else "y")


def unit_of(variable: Variable) -> str:
    is_couple = isinstance(variable.key, tuple) and variable.key[-1] == "couple"
    return "N·m" if is_couple else "N"
