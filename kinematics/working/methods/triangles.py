"""Stepwise solution: one triangle at a time, as the construction with circles and lines does it."""

from kinematics.working.formulas.expression import (
    ZERO,
    Expr,
    Variable,
    acos,
    atan2,
    plus_first,
    sqrt,
)
from kinematics.working.formulas.vectors import (
    cross,
    dot,
    imaginary,
    negated,
    real,
    square,
    without,
)
from kinematics.working.methods.pair import Pair, unit_vector


def two_circles(pair: Pair, first: Variable) -> None:
    last, sheet, unit = pair.other(first), pair.sheet, pair.problem.unit
    pair.lead_with(first)
    pair.gather()
    (near,), (far,) = pair.holding(first), pair.holding(last)
    sheet.say("Its length and direction make it the base of a triangle.")
    base = pair.define("d", sqrt(square(pair.span)), unit)
    slope = pair.define("φ", atan2(imaginary(pair.span), real(pair.span)), angle=True)
    radii = (-side.length if side.is_negative else side.length for side in (near, far))
    sheet.say(
        "Circles of radius {} and {} about its ends meet at the apex. The cosine rule gives the "
        "angle between the base and the first side.",
        *radii,
    )
    cosine = (near.length**2 + base**2 - far.length**2) / (2 * near.length * base)
    corner = pair.define("γ", acos(cosine), angle=True)
    sheet.say("The apex lies on one side of the base or the other: {} is +1 or −1.", pair.sigma)
    pair.roots(first, slope + pair.sigma * corner - near.phase)


def circle_and_line(pair: Pair, slide: Variable) -> None:
    """The slide's direction is known, and a link swings to meet its line."""
    sheet, unit = pair.sheet, pair.problem.unit
    pair.lead_with(slide)
    pair.gather()
    (line,), (arm,) = pair.holding(slide), pair.holding(pair.other(slide))
    parts = [dot([unit_vector(line)], pair.span), cross([unit_vector(line)], pair.span)]
    sheet.say("Resolve it along the line of {} and across it.", slide)
    along, across = (
        pair.abbreviate(name, part, unit) for name, part in zip("pq", parts, strict=True)
    )
    if not sheet.steps[-1].shown:
        sheet.steps.pop()
    sheet.say(
        "A circle of radius {} cuts the line of {} twice. Each cut makes a right-angled triangle "
        "with the radius as its hypotenuse: {} is +1 or −1.",
        -arm.length if arm.is_negative else arm.length,
        slide,
        pair.sigma,
    )
    pair.roots(slide, (along + pair.sigma * sqrt(arm.length**2 - across**2)) / line.size)


def turning_line(pair: Pair, slide: Variable) -> None:
    """The slide's line turns, with perhaps an offset from its pivot."""
    sheet, unit = pair.sheet, pair.problem.unit
    pair.lead_with(slide)
    pair.gather()
    (line,), angle = pair.holding(slide), pair.other(slide)
    offset = without(angle, negated(pair.opposite(slide, [])))
    (direction,) = map(unit_vector, without(angle, [line]))
    sheet.say("Its length is the distance that the turning terms must span.")
    span = pair.define("d", sqrt(square(pair.span)), unit)
    along = pair.abbreviate("p", dot([direction], offset), unit)
    across = pair.abbreviate("q", cross([direction], offset), unit)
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
    pair.lead_with(first)
    pair.gather()
    own, gone = (without(slide, pair.moving) for slide in (first, last))
    pair.sheet.say(
        "Two lines meet in one point, so there is one closure. Resolve the loop across the line "
        "of {}, which leaves it out.",
        last,
    )
    pair.settle(first, plus_first(cross(pair.span, gone) / cross(own, gone)))
    pair.find(last, pair.sheet)


def one_unknown(pair: Pair) -> None:
    """A redundant link closes a loop that has one equation to spare."""
    pair.lead_with(pair.unknowns[0])
    pair.gather()
    pair.find(pair.unknowns[0], pair.sheet)
