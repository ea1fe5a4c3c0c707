"""Stepwise solution: one triangle at a time, as the construction with circles and lines does it."""

from kinematics.working.formulas.expression import ONE, ZERO, Expr, Variable, plus_first, unsigned
from kinematics.working.formulas.functions import acos, sqrt
from kinematics.working.formulas.vectors import Vector, cross, dot
from kinematics.working.methods.closed_form import Pair


def two_circles(pair: Pair, first: Variable) -> None:
    sheet, unit = pair.sheet, pair.problem.unit
    pair.gather(first)
    near, far = pair.moving
    sheet.say("Its length and direction make it the base of a triangle.")
    base = pair.define("d", sqrt(pair.span.square), unit)
    slope = pair.define("φ", pair.span.direction, angle=True)
    sheet.say(
        "Circles of radius {} and {} about its ends meet at the apex. The cosine rule gives the "
        "angle between the base and the first side.",
        unsigned(near.length),
        unsigned(far.length),
    )
    cosine = (near.length**2 + base**2 - far.length**2) / (2 * near.length * base)
    corner = pair.define("γ", acos(cosine), angle=True)
    sheet.say("The apex lies on one side of the base or the other: {} is +1 or −1.", pair.sigma)
    pair.roots(first, slope + pair.sigma * corner - near.phase)


def circle_and_line(pair: Pair, slide: Variable) -> None:
    """The slide's direction is known, and a link swings to meet its line."""
    sheet, unit = pair.sheet, pair.problem.unit
    pair.gather(slide)
    line, arm = pair.moving
    direction = [Vector(ONE, line.angle)]
    sheet.say("Resolve it along the line of {} and across it.", slide)
    along = pair.abbreviate("p", dot(direction, pair.span), unit)
    across = pair.abbreviate("q", cross(direction, pair.span), unit)
    if not sheet.steps[-1].shown:
        sheet.steps.pop()
    sheet.say(
        "A circle of radius {} cuts the line of {} twice. Each cut makes a right-angled triangle "
        "with the radius as its hypotenuse: {} is +1 or −1.",
        unsigned(arm.length),
        slide,
        pair.sigma,
    )
    pair.roots(slide, (along + pair.sigma * sqrt(arm.length**2 - across**2)) / line.size)


def turning_line(pair: Pair, slide: Variable) -> None:
    """The slide's line turns, with perhaps an offset from its pivot."""
    sheet, unit = pair.sheet, pair.problem.unit
    pair.gather(slide)
    (line,) = pair.moving.holding(slide)
    offset = pair.moving.free_of(slide).coefficient(pair.other(slide))
    direction = [Vector(ONE, line.phase)]
    sheet.say("Its length is the distance that the turning terms must span.")
    span = pair.define("d", sqrt(pair.span.square), unit)
    along = pair.abbreviate("p", dot(direction, offset), unit)
    across = pair.abbreviate("q", cross(direction, offset), unit)
    if across == ZERO:
        sheet.say(
            "The line of {} runs through both ends, one way or the other: {} is +1 or −1.",
            slide,
            pair.sigma,
        )
    else:
        sheet.say(
            "The line of {} touches a circle whose radius is its offset. Offset and line make a "
            "right-angled triangle on {}, to either side: {} is +1 or −1.",
            slide,
            span,
            pair.sigma,
        )
    reach: Expr = span if across == ZERO else sqrt(span**2 - across**2)
    pair.roots(slide, (pair.sigma * reach - along) / line.size)


def two_lines(pair: Pair, first: Variable) -> None:
    last = pair.other(first)
    pair.gather(first)
    own, gone = map(pair.moving.coefficient, (first, last))
    pair.sheet.say(
        "Two lines meet in one point, so there is one closure. Resolve the loop across the line "
        "of {}, which leaves it out.",
        last,
    )
    pair.settle(first, plus_first(cross(pair.span, gone) / cross(own, gone)))
    pair.find(last)
