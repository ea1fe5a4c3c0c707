"""Typed lines with no vector in them, such as `t5 = -2*t2 + 30` or `s = 45*t4`."""

import math
import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from kinematics.reading.dialects import CONVERSIONS
from kinematics.reading.expansion import DEGREE, LENGTH, Product, Sides, in_degrees, terms_of
from kinematics.reading.syntax import Equation, Node

# A variable that stands in no loop is an angle, unless it is named as slides are.
SLIDE = re.compile(r"[sxyd](?![a-z]).*|slide.*")
_IN_DEGREES = re.compile(r"(180|360)(\.0*)?|57\.(30*|29\d*)")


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


def inner_sums(equation: Equation, variables: Mapping[str, bool]) -> dict[Node, bool]:
    """The brackets in a line with both angles and slides, each with whether it adds angles.

    Such are those of `s = r*(t4 - 30)` and of `t4 = (s - 5)/r`. One that does not tell is left out.
    """
    found: dict[Node, bool] = {}
    is_mixed = {True, False} <= _kinds([equation.whole], variables)
    for product in (node for node in equation.whole.walk() if is_mixed and node.kind == "*"):
        has_radius = any(p.kind != "/" and _kinds([p], variables) == {None} for p in product.parts)
        for part in (part for part in product.parts if len([*part.summands()]) > 1):
            moving = [term for _, term in part.summands() if _kinds([term], variables) - {None}]
            lone = {variables[name] for name in lone_names(part) if name in variables}
            is_geared = _kinds(moving, variables) == {True} and not any(t.has("pi") for t in moving)
            if len(lone) == 1 or (has_radius and is_geared):
                found[part] = lone != {False}
    return found


def _kinds(nodes: Iterable[Node], variables: Mapping[str, bool]) -> set[bool | None]:
    """True for an angle, False for a slide and None for a dimension."""
    return {variables.get(name) for node in nodes for name, _ in node.names()}


def relation_sides(
    equation: Equation, dimensions: Mapping[str, float], variables: Mapping[str, bool]
) -> Sides:
    """The constants are in degrees if the line adds angles, and otherwise lengths."""
    of_angles, sums = adds_angles(equation, variables), inner_sums(equation, variables)
    left, right = (terms_of(equation, s, dimensions, of_angles, sums) for s in equation.whole.parts)
    slides = [t for t in left + right if of_angles and variables.get(t.variable or "") is False]
    terms = [t._replace(variable=LENGTH) if _is_arc(t, slides) else t for t in left + right]
    constants = [term for term in terms if not term.variable]
    plain = iter(in_degrees(constants) if of_angles else constants)

    def converted(term: Product) -> Product:
        if term.variable not in (DEGREE, LENGTH):
            return term if term.variable else next(plain)
        is_angle = term.variable == DEGREE
        number = multiple_of(term._replace(factors=()), is_angle, of_angles)
        return Product(number * math.degrees(1) ** (of_angles - is_angle), term.factors)

    terms = list(map(converted, terms))
    return terms[: len(left)], terms[len(left) :]


def _is_arc(term: Product, slides: Iterable[Product]) -> bool:
    """Whether it is a constant length over a slide's radius, as in `t4 = s/r - b/r`."""
    return not (term.variable or term.unit) and any(
        factor.formula.startswith("1/") and factor in term.factors
        for slide in slides
        if term.pis == slide.pis and len(term.factors) <= len(slide.factors) + 1
        for factor in slide.factors
    )


def linear(
    equation: Equation, dimensions: Mapping[str, float], variables: Mapping[str, bool]
) -> Linear:
    _check_turns(equation, variables)
    of_angles = adds_angles(equation, variables)
    left, right = relation_sides(equation, dimensions, variables)
    terms = [*left, *(term.times(-1) for term in right)]
    multiples: dict[str, float] = {}
    for term in terms:
        if name := term.variable:
            multiples[name] = multiples.get(name, 0) + multiple_of(term, variables[name], of_angles)
    constant = sum(term.value for term in terms if not term.variable)
    return Linear(equation.index, multiples, math.radians(constant) if of_angles else constant)


def _check_turns(equation: Equation, variables: Mapping[str, bool]) -> None:
    """`s = p*t4/360` and `t4 = 360*s/p` count in degrees, and have no π to say so."""
    of_angles = adds_angles(equation, variables)
    for _, term in equation.whole.summands():
        kinds = _kinds([term], variables)
        if term.kind != "*" or (not of_angles) not in kinds or term.has("pi", *CONVERSIONS):
            continue
        nodes = list(term.walk())
        below = [inside for node in nodes if node.kind == "/" for inside in node.walk()]
        factors = [part for node in nodes if node.kind == "*" for part in node.parts]
        for node in [part for part in factors if part not in below] if of_angles else below:
            if node.kind == "number" and _IN_DEGREES.fullmatch(node.text):
                equation.refuse(
                    "this looks like a count of degrees, but beside a slide angles count in "
                    "radians. Write a turn as 2*pi, or a change of unit as pi/180.",
                    node,
                )


def multiple_of(term: Product, is_angle: bool, of_angles: bool) -> float:
    """π/180 and 180/π only say that the writer counted an angle in degrees."""
    if is_angle and term.pis > 0:
        return math.degrees(term.value)
    return math.radians(term.value) if of_angles and term.pis < 0 else term.value
