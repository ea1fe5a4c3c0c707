"""The two roots of what elimination leaves: a cos θ + b sin θ = c, or a quadratic in a slide."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from kinematics.working.formulas.expression import (
    DEGREE,
    ONE,
    ZERO,
    Expr,
    Variable,
    is_negative,
    plus_first,
)
from kinematics.working.formulas.functions import acos, atan, atan2, cos, sin, sqrt, tan
from kinematics.working.methods.closed_form import Pair, signed
from kinematics.working.problem.problem import RATE

# A leading coefficient this small, against the others, costs the usual formula its digits.
NEARLY_LINEAR = 1e-4


class Harmonic(NamedTuple):
    """a cos θ + b sin θ = c. With no `unit`, each is a length."""

    a: Expr
    b: Expr
    c: Expr
    unit: str | None = None


Solver: TypeAlias = Callable[[Pair, Variable, Harmonic], None]


def _collect(pair: Pair, angle: Variable, form: Harmonic) -> Harmonic:
    unit = pair.problem.unit if form.unit is None else form.unit
    sign = -1 if is_negative(plus_first(form.b if form.a == ZERO else form.a)) else 1
    pair.sheet.say("Collect the terms in {} and {}.", cos(angle), sin(angle))
    a, b, c = (
        ZERO if part == ZERO else pair.define(letter, sign * part, unit)
        for letter, part in zip("abc", form[:3], strict=True)
    )
    pair.sheet.substitute(a * cos(angle) + b * sin(angle), c)
    if not (a**2 + b**2).value(pair.sheet.values):
        raise ZeroDivisionError("the equation holds for every angle")
    return Harmonic(a, b, c, unit)


def phase_angle(pair: Pair, angle: Variable, form: Harmonic) -> None:
    a, b, c, unit = _collect(pair, angle, form)
    pair.sheet.say("Take the two coefficients as a vector, with a length and a phase angle.")
    length = pair.define("r", sqrt(a**2 + b**2), unit or "")
    phase = pair.define("φ", atan2(b, a), angle=True)
    pair.sheet.substitute(length * cos(angle - phase), c)
    pair.sheet.say(
        "Two angles have this cosine: {} is +1 or −1. The loop could not close if the cosine "
        "were beyond ±1.",
        pair.sigma,
    )
    pair.roots(angle, phase + pair.sigma * acos(c / length))


def half_tangent(pair: Pair, angle: Variable, form: Harmonic) -> None:
    a, b, c, _ = _collect(pair, angle, form)
    sheet, t = pair.sheet, replace(pair.problem.helper("t"), rank=RATE)
    lead, middle = (a + c).value(sheet.values), b.value(sheet.values)
    size = math.hypot(a.value(sheet.values), middle)
    is_linear = abs(lead) < 1e-12 * size
    sheet.say(
        "With {} = {}, the cosine is {} and the sine is {}. That makes a quadratic.",
        t,
        tan(angle / 2),
        (1 - t**2) / (1 + t**2),
        2 * t / (1 + t**2),
    )
    if is_linear and abs(middle) < 1e-6 * size:
        sheet.say("Its first two coefficients vanish, so both roots lie where {} is infinite.", t)
        for sign in (1, -1):
            pair.settle(signed(angle, sign), 180 * DEGREE)
        pair.take_root(angle)
        return
    sheet.substitute((a + c) * t**2 - 2 * b * t + (c - a), 0)
    radical = sqrt(a**2 + b**2 - c**2)
    if abs(lead) > NEARLY_LINEAR * size:
        sheet.say(
            "It has two roots: {} is +1 or −1. Under the root a negative number would mean that "
            "the loop cannot close.",
            pair.sigma,
        )
        sheet.state(t, (b + pair.sigma * radical) / (a + c))
        roots = {sign: (b + sign * radical) / (a + c) for sign in (1, -1)}
    else:
        large = 1 if middle > 0 else -1
        roots = {large: (b + large * radical) / (a + c), -large: (c - a) / (b + large * radical)}
        if is_linear:
            sheet.say(
                "Its leading coefficient is zero. So one root has gone to infinity, which is an "
                "angle of 180°, and the other solves a linear equation."
            )
            roots = {-large: (c - a) / (2 * b)}
        else:
            sheet.say(
                "Its leading coefficient is nearly zero, so one angle is near 180°. The other "
                "root is taken from the product of the two, which loses no digits."
            )
    for sign, root in roots.items():
        sheet.define(signed(t, sign), root)
    sheet.say("Each root gives an angle.")
    for sign in (1, -1):
        pair.settle(
            signed(angle, sign), 2 * atan(signed(t, sign)) if sign in roots else 180 * DEGREE
        )
    pair.take_root(angle)
    taken = sheet.values[pair.sigma]
    sheet.values[t] = sheet.values[signed(t, taken if taken in roots else -taken)]


def quadratic(pair: Pair, slide: Variable, a: Expr, b: Expr, c: Expr) -> None:
    """a s² + b s + c = 0."""
    sheet = pair.sheet
    if is_negative(a):
        a, b, c = -a, -b, -c
    sheet.say("This is a quadratic in {}.", slide)
    a = a if a in (ZERO, ONE) else pair.define("a", a)
    b = b if b == ZERO else pair.define("b", b, pair.problem.unit)
    c = c if c == ZERO else pair.define("c", c, pair.area)
    sheet.substitute(a * slide**2 + b * slide + c, 0)
    if not a.value(sheet.values):
        sheet.say("Its leading coefficient is zero, so there is only one root.")
        pair.settle(slide, -c / b)
        pair.find(pair.other(slide))
        return
    sheet.say("A negative discriminant would mean that the loop cannot close.")
    discriminant = pair.define("D", b**2 - 4 * a * c, pair.area)
    sheet.say("There are two roots: {} is +1 or −1.", pair.sigma)
    pair.roots(slide, (-b + pair.sigma * sqrt(discriminant)) / (2 * a))
