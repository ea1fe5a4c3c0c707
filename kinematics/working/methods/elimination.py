"""Algebraic solution: eliminate one unknown, which leaves one equation in the other."""

from kinematics.working.formulas.expression import ONE, ZERO, Expr, Variable, plus_first
from kinematics.working.formulas.functions import cos, sin
from kinematics.working.formulas.vectors import RIGHT_ANGLE, Vector, Vectors, cross, dot
from kinematics.working.methods.closed_form import Pair
from kinematics.working.methods.roots import Harmonic, Solver, half_tangent, quadratic

# With more known terms than this, squaring them one by one is no help to the reader.
MOST_SPELLED_OUT = 3


def eliminate(pair: Pair, gone: Variable, solve: Solver, conjugate: bool = False) -> None:
    """`solve` is for the equation in an angle. One in a slide is a quadratic."""
    kept = pair.other(gone)
    pair.gather(gone)
    own = pair.moving.holding(gone)
    spelled = pair.opposite(gone, pair.known if len(pair.known) <= MOST_SPELLED_OUT else pair.span)
    spelled = Vectors(sorted(spelled, key=lambda vector: vector.is_negative))
    rest = pair.opposite(gone, pair.span)
    if not gone.angle:
        line = own.coefficient(gone)
        step = _subtract_conjugate if conjugate and len(line) == 1 else _cross_multiply
        step(pair, gone, spelled)
        solve(pair, kept, _across(kept, line, rest))
        return
    (_multiply_conjugate if conjugate else _square_and_add)(pair, gone, spelled)
    if kept.angle:
        arm = rest.coefficient(kept)
        a, b = 2 * dot(arm, pair.span), 2 * cross(arm, pair.span)
        solve(pair, kept, Harmonic(a, b, own.square - arm.square - pair.span.square, pair.area))
    else:
        # Each side is fixed + s · sliding, and the two have the same length.
        near, near_line = own.free_of(kept), own.coefficient(kept)
        far, far_line = rest.free_of(kept), rest.coefficient(kept)
        a, c = near_line.square - far_line.square, near.square - far.square
        quadratic(pair, kept, a, 2 * (dot(near, near_line) - dot(far, far_line)), c)


def _state_parts(pair: Pair, gone: Variable, rest: Vectors) -> None:
    pair.sheet.say("Take the real and imaginary parts, with {} alone on the left.", gone)
    for left, right in zip(pair.moving.holding(gone).components, rest.components, strict=True):
        if left != ZERO or right != ZERO:
            pair.sheet.substitute(left, plus_first(right))


def _square_and_add(pair: Pair, gone: Variable, rest: Vectors) -> None:
    _state_parts(pair, gone, rest)
    pair.sheet.say(
        "Square and add. Since {} + {} = 1, this eliminates {}.",
        cos(gone) ** 2,
        sin(gone) ** 2,
        gone,
    )
    pair.sheet.substitute(pair.moving.holding(gone).square, rest.square)


def _multiply_conjugate(pair: Pair, gone: Variable, rest: Vectors) -> None:
    sheet, own = pair.sheet, pair.moving.holding(gone)
    sheet.say("Put {} alone on the left, and write the complex conjugate below.", gone)
    one, other = rest.complex, rest.conjugate().complex
    sheet.state(own.complex, one)
    sheet.state(own.conjugate().complex, other)
    sheet.say("Multiply the two. An exponential times its conjugate is 1, so {} is gone.", gone)
    sheet.state(own.square, one * other)
    sheet.say("Multiply out. An exponential plus its conjugate is twice the cosine.")
    sheet.substitute(own.square, rest.square)


def _cross_multiply(pair: Pair, gone: Variable, rest: Vectors) -> None:
    _state_parts(pair, gone, rest)
    line = pair.moving.coefficient(gone)
    if ZERO in line.components:
        part = "real" if line.real == ZERO else "imaginary"
        pair.sheet.say("The slide runs along an axis, so the {} part is free of {}.", part, gone)
        return
    pair.sheet.say(
        "Multiply the second by {} and the first by {}, and subtract. This eliminates {}.",
        line.real,
        line.imag,
        gone,
    )
    pair.sheet.substitute(plus_first(cross(line, rest)), 0)


def _subtract_conjugate(pair: Pair, gone: Variable, rest: Vectors) -> None:
    sheet, (own,) = pair.sheet, pair.moving.holding(gone)
    level = Vectors(Vector(vector.length, vector.angle - own.angle) for vector in rest)
    sheet.say("Solve for {}. It is real, so it also equals the complex conjugate.", own.length)
    for side in (level, level.conjugate()):
        sheet.state(own.length, side.complex)
    sheet.say("Subtract the two. What is left is the imaginary part, free of {}.", gone)
    sheet.substitute(plus_first(level.imag), 0)


def _across(angle: Variable, line: Vectors, rest: Vectors) -> Harmonic:
    """line × rest = 0, sorted by what multiplies the cosine and the sine of `angle`."""
    line_fixed, line_turning = line.free_of(angle), line.coefficient(angle)
    fixed, turning = rest.free_of(angle), rest.coefficient(angle)

    def turned_by(quarter: Expr) -> Expr:
        one, other = line_turning.turned(quarter), turning.turned(quarter)
        return cross(one, fixed) + cross(line_fixed, other)

    constant = cross(line_fixed, fixed) + cross(line_turning, turning)
    return Harmonic(turned_by(ZERO), turned_by(RIGHT_ANGLE), -constant)


def crank_and_frame(pair: Pair) -> tuple[Vector, Vectors] | None:
    """The known terms of a four-bar's loop, whose sum with the unknown ones is zero."""
    known = pair.circuit.vectors.free_of(*pair.unknowns)
    frame, cranks = Vectors(v for v in known if not v.turn), [v for v in known if v.turn]
    has_slides = pair.slides or any(vector.slide for vector in known)
    if has_slides or len(cranks) != 1 or pair.circuit.loop.riders:
        return None
    has_lengths = all(size.value(pair.sheet.values) for size in (frame.complex, cranks[0].size))
    return (cranks[0], frame.joined()) if has_lengths else None


def freudenstein(pair: Pair, gone: Variable, crank: Vector, ground: Vectors) -> None:
    sheet, kept = pair.sheet, pair.other(gone)
    is_turned = pair.moving.holding(gone)[0].is_negative
    pair.lead_with(gone)
    # The loop is taken as crank + coupler = frame + rocker, whichever way it was written.
    sign = ONE * (-1 if crank.is_negative else 1)
    crank, ground = crank.scaled(sign), Vectors(vector.scaled(-sign) for vector in ground)
    if len(ground) > 1:
        sheet.say("The fixed terms make one vector, the frame.")
        ground = Vectors([pair.merge(ground, "dη")])
    (frame,), (coupler, rocker) = ground, pair.moving
    coupler, rocker = (v.scaled(-sign if is_turned else sign) for v in (coupler, -rocker))
    rest = Vectors([frame, rocker, -crank])
    sheet.say("Put {} alone on the left. Then square and add the two parts to eliminate it.", gone)
    sheet.state(Vectors([coupler]).complex, rest.complex)
    sheet.substitute(coupler.length**2, rest.square)
    divisor = 2 * crank.length * rocker.length
    sheet.say("Divide by {}. This is Freudenstein's equation.", divisor)
    lengths = frame.length**2 + crank.length**2 - coupler.length**2 + rocker.length**2
    k1 = pair.define("K1", frame.length / crank.length)
    k2 = pair.define("K2", frame.length / rocker.length)
    k3 = pair.define("K3", lengths / divisor)
    driving = k2 * cos(crank.angle - frame.angle)
    left = k1 * cos(rocker.angle - frame.angle) - driving + k3
    sheet.substitute(left, cos(rocker.angle - crank.angle))
    factors = [Vector(k1, frame.angle), Vector(-ONE, crank.angle)]
    direction = [Vector(ONE, rocker.phase)]
    pair.span = pair.known
    a, b = dot(direction, factors), cross(direction, factors)
    half_tangent(pair, kept, Harmonic(a, b, driving - k3, ""))
