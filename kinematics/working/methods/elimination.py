"""Algebraic solution: eliminate one unknown, which leaves one equation in the other."""

from kinematics.working.formulas.expression import ONE, ZERO, Expr, Variable, cos, plus_first, sin
from kinematics.working.formulas.vectors import (
    RIGHT_ANGLE,
    Vector,
    Vectors,
    complex_form,
    cross,
    dot,
    imaginary,
    joined,
    real,
    square,
    without,
)
from kinematics.working.methods.pair import Pair
from kinematics.working.methods.roots import Harmonic, Solver, half_tangent, quadratic

# With more known terms than this, squaring them one by one is no help to the reader.
MOST_SPELLED_OUT = 3


def eliminate(pair: Pair, gone: Variable, solve: Solver, conjugate: bool = False) -> None:
    """`solve` is for the equation in an angle. One in a slide is a quadratic."""
    kept = pair.other(gone)
    pair.lead_with(gone)
    pair.gather()
    own = pair.holding(gone)
    spelled = pair.opposite(gone, pair.known if len(pair.known) <= MOST_SPELLED_OUT else pair.span)
    spelled.sort(key=lambda vector: vector.is_negative)
    rest = pair.opposite(gone, pair.span)
    if not gone.angle:
        line = without(gone, own)
        (_subtract_conjugate if conjugate and len(line) == 1 else _cross_multiply)(
            pair, gone, spelled
        )
        solve(pair, kept, _across(kept, line, rest))
        return
    (_multiply_conjugate if conjugate else _square_and_add)(pair, gone, spelled)
    if kept.angle:
        arm = without(kept, rest)
        a, b = 2 * dot(arm, pair.span), 2 * cross(arm, pair.span)
        solve(pair, kept, Harmonic(a, b, square(own) - square(arm) - square(pair.span), pair.area))
    else:
        # Each side is fixed + s · sliding, and the two have the same length.
        (near, near_line), (far, far_line) = (
            ([vector for vector in side if not vector.slide], without(kept, side))
            for side in (own, rest)
        )
        a, c = square(near_line) - square(far_line), square(near) - square(far)
        quadratic(pair, kept, a, 2 * (dot(near, near_line) - dot(far, far_line)), c)


def _state_parts(pair: Pair, gone: Variable, rest: Vectors) -> None:
    pair.sheet.say("Take the real and imaginary parts, with {} alone on the left.", gone)
    for part in (real, imaginary):
        if part(pair.holding(gone)) != ZERO or part(rest) != ZERO:
            pair.sheet.state(part(pair.holding(gone)), plus_first(part(rest)))


def _square_and_add(pair: Pair, gone: Variable, rest: Vectors) -> None:
    _state_parts(pair, gone, rest)
    pair.sheet.say(
        "Square and add. Since {} + {} = 1, this eliminates {}.",
        cos(gone) ** 2,
        sin(gone) ** 2,
        gone,
    )
    pair.sheet.state(square(pair.holding(gone)), square(rest))


def _conjugates(vectors: Vectors) -> list[Vector]:
    return [vector.conjugate() for vector in vectors]


def _multiply_conjugate(pair: Pair, gone: Variable, rest: Vectors) -> None:
    sheet, own = pair.sheet, pair.holding(gone)
    sheet.say("Put {} alone on the left, and write the complex conjugate below.", gone)
    one, other = complex_form(rest), complex_form(_conjugates(rest))
    sheet.state(complex_form(own), one, numbers=False)
    sheet.state(complex_form(_conjugates(own)), other, numbers=False)
    sheet.say("Multiply the two. An exponential times its conjugate is 1, so {} is gone.", gone)
    sheet.state(square(own), one * other, numbers=False)
    sheet.say("Multiply out. An exponential plus its conjugate is twice the cosine.")
    sheet.state(square(own), square(rest))


def _cross_multiply(pair: Pair, gone: Variable, rest: Vectors) -> None:
    _state_parts(pair, gone, rest)
    line = without(gone, pair.holding(gone))
    if ZERO in (real(line), imaginary(line)):
        part = "real" if real(line) == ZERO else "imaginary"
        pair.sheet.say("The slide runs along an axis, so the {} part is free of {}.", part, gone)
        return
    pair.sheet.say(
        "Multiply the second by {} and the first by {}, and subtract. This eliminates {}.",
        real(line),
        imaginary(line),
        gone,
    )
    pair.sheet.state(plus_first(cross(line, rest)), 0)


def _subtract_conjugate(pair: Pair, gone: Variable, rest: Vectors) -> None:
    sheet, (own,) = pair.sheet, pair.holding(gone)
    level = [Vector(vector.length, vector.angle - own.angle) for vector in rest]
    sheet.say("Solve for {}. It is real, so it also equals the complex conjugate.", own.length)
    for side in (level, _conjugates(level)):
        sheet.state(own.length, complex_form(side), numbers=False)
    sheet.say("Subtract the two. What is left is the imaginary part, free of {}.", gone)
    sheet.state(plus_first(imaginary(level)), 0)


def _across(angle: Variable, line: Vectors, rest: Vectors) -> Harmonic:
    """line × rest = 0, sorted by what multiplies the cosine and the sine of `angle`."""
    (line_fixed, line_turning), (fixed, turning) = (
        ([vector for vector in side if not vector.turn], without(angle, side))
        for side in (line, rest)
    )

    def turned_by(quarter: Expr) -> Expr:
        one, other = ([v.turned(quarter) for v in side] for side in (line_turning, turning))
        return cross(one, fixed) + cross(line_fixed, other)

    constant = cross(line_fixed, fixed) + cross(line_turning, turning)
    return Harmonic(turned_by(ZERO), turned_by(RIGHT_ANGLE), -constant)


def crank_and_frame(pair: Pair) -> tuple[Vector, list[Vector]] | None:
    """The known terms of a four-bar's loop, whose sum with the unknown ones is zero."""
    known = [v for v in pair.circuit.vectors if not any(map(v.holds, pair.unknowns))]
    frame, cranks = [v for v in known if not v.turn], [v for v in known if v.turn]
    is_pinned = all(u.angle for u in pair.unknowns) and not any(vector.slide for vector in known)
    if is_pinned and len(cranks) == 1 and complex_form(frame).value(pair.sheet.values):
        return (cranks[0], joined(frame)) if cranks[0].size.value(pair.sheet.values) else None
    return None


def freudenstein(pair: Pair, gone: Variable, crank: Vector, ground: list[Vector]) -> None:
    sheet, kept = pair.sheet, pair.other(gone)
    is_turned = pair.holding(gone)[0].is_negative
    pair.lead_with(gone)
    # The loop is taken as crank + coupler = frame + rocker, whichever way it was written.
    sign = ONE * (-1 if crank.is_negative else 1)
    crank, ground = crank.scaled(sign), [vector.scaled(-sign) for vector in ground]
    if len(ground) > 1:
        sheet.say("The fixed terms make one vector, the frame.")
        ground = [pair.merge(ground, "dη")]
    (frame,), (coupler,), (rocker,) = ground, pair.holding(gone), pair.holding(kept)
    coupler, rocker = (v.scaled(-sign if is_turned else sign) for v in (coupler, -rocker))
    rest = [frame, rocker, -crank]
    sheet.say("Put {} alone on the left. Then square and add the two parts to eliminate it.", gone)
    sheet.state(complex_form([coupler]), complex_form(rest), numbers=False)
    sheet.state(coupler.length**2, square(rest))
    divisor = 2 * crank.length * rocker.length
    sheet.say("Divide by {}. This is Freudenstein's equation.", divisor)
    lengths = frame.length**2 + crank.length**2 - coupler.length**2 + rocker.length**2
    k1 = pair.define("K1", frame.length / crank.length)
    k2 = pair.define("K2", frame.length / rocker.length)
    k3 = pair.define("K3", lengths / divisor)
    driving = k2 * cos(crank.angle - frame.angle)
    left = k1 * cos(rocker.angle - frame.angle) - driving + k3
    sheet.state(left, cos(rocker.angle - crank.angle))
    factors, direction = (
        [Vector(k1, frame.angle), Vector(-ONE, crank.angle)],
        [Vector(ONE, rocker.phase)],
    )
    pair.span = pair.known
    half_tangent(
        pair, kept, Harmonic(dot(direction, factors), cross(direction, factors), driving - k3, "")
    )
