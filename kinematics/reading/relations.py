"""Typed lines with no vector in them, such as `t5 = -2*t2 + 30` or `s = 45*t4`."""

import math
import re
from collections.abc import Collection, Mapping
from typing import NamedTuple

from kinematics.reading.expansion import Product, in_degrees, terms_of
from kinematics.reading.syntax import Equation, Node

# A variable that stands in no loop is an angle, unless it is named as slides are.
SLIDE = re.compile(r"[sxyd](?![a-z]).*|slide.*")


class Linear(NamedTuple):
    """Σ multiple · variable + `constant` = 0, in radians and lengths."""

    line: int
    multiples: dict[str, float]
    constant: float


def lone_names(node: Node) -> set[str]:
    """Those that are added with no factor."""
    return {term.text for _, term in node.summands() if term.kind == "name"}


def adds_angles(equation: Equation, variables: Mapping[str, bool]) -> bool:
    """`t4 = s/45 + 30` adds angles, and `s = 45*t4 + 3` adds lengths."""
    kinds = {variables[name] for name, _ in equation.whole.names() if name in variables}
    lone = {variables[name] for name in lone_names(equation.whole) if name in variables}
    return {True} in (kinds, lone)


def linear(
    equation: Equation, dimensions: Mapping[str, float], angles: Collection[str], of_angles: bool
) -> Linear:
    left, right = (terms_of(equation, side, dimensions, of_angles) for side in equation.whole.parts)
    terms = [*left, *(term.times(-1) for term in right)]
    constants = [term for term in terms if not term.variable]
    multiples: dict[str, float] = {}
    for term in terms:
        if name := term.variable:
            multiples[name] = multiples.get(name, 0) + multiple_of(term, name in angles, of_angles)
    constant = sum(term.value for term in (in_degrees(constants) if of_angles else constants))
    return Linear(equation.index, multiples, math.radians(constant) if of_angles else constant)


def multiple_of(term: Product, is_angle: bool, of_angles: bool) -> float:
    """π/180 and 180/π only say that the writer counted an angle in degrees."""
    if is_angle and term.pis > 0:
        return math.degrees(term.value)
    return math.radians(term.value) if of_angles and term.pis < 0 else term.value
