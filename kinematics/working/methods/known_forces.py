"""What is known before any joint is: the inertia forces, the weights and the loads."""

from collections.abc import Iterator

from kinematics.forces.actions import Action
from kinematics.model.loads import Applied, Spring
from kinematics.model.notation import Quantity
from kinematics.model.plane import dot
from kinematics.reading.symbols import Symbol, named
from kinematics.working.document import Sheet, Text, listed, stated
from kinematics.working.formulas.expression import ZERO, Equation, Expr, Variable
from kinematics.working.problem.bodies import FORCE, Bodies, Push, axis_of, clean, only, unit_of


def _defined(sheet: Sheet, name: Variable, form: Expr) -> Expr:
    """Its symbol, unless it comes to nothing."""
    return name if form != ZERO and sheet.define(name, form, unit=unit_of(name)) else ZERO


def masses(bodies: Bodies, sheet: Sheet) -> Iterator[Push]:
    motion, loading = bodies.problem.motion, bodies.links.loading
    gravity = bodies.given(Symbol("g"), loading.gravity, "gravity", rank=FORCE)
    weights = {one.link: one for one in bodies.analysis.applied if one.kind == "weight"}
    inputs = [motion[name] for name in bodies.problem.plan.inputs]
    if moves := any(track.velocity or track.acceleration for track in inputs):
        sheet.say(
            "With an inertia force −m a at its centre of mass and an inertia torque −I α, a moving "
            "link is in balance as if it were at rest. Lengths are in metres from here on."
        )
    else:
        sheet.say("Nothing moves, so there are no inertia forces. Lengths are in metres.")
    for action in bodies.analysis.inertial:
        link = action.link
        mass = bodies.given(Symbol("m", link), loading.bodies[link].mass, "mass")
        if moves:
            yield _inertia(bodies, sheet, action, mass)
        if link in weights:
            own = [] if moves else [stated(mass, sheet.values, "kg")]
            given = listed([*own, stated(gravity, sheet.values, "m/s²")])
            sheet.say("The weight of link {}, with {}.", link, given)
            yield Push(
                weights[link], y=-_defined(sheet, bodies.force(weights[link]), mass * gravity)
            )


def _inertia(bodies: Bodies, sheet: Sheet, action: Action, mass: Variable) -> Push:
    problem, link, values = bodies.problem, action.link, sheet.values
    given: list[Equation] = []

    def known(variable: Variable, unit: str) -> Expr:
        given.append(stated(variable, values, unit))
        return variable

    def rate(quantity: Quantity, unit: str) -> Expr:
        if not problem.plan.relation(link).multiples:
            return ZERO
        values[variable := problem.variable(link, quantity)] = getattr(
            problem.motion[link], quantity
        )
        return known(variable, unit)

    inertia = bodies.given(Symbol("I", link), bodies.links.loading.bodies[link].inertia, "inertia")
    alpha = rate("acceleration", "rad/s²")
    torque = ZERO if action.couple is None or alpha == ZERO else -known(inertia, "kg·m²") * alpha
    parts: dict[str, Expr] = {"x": ZERO, "y": ZERO}
    if action.force is not None:
        known(mass, "kg")
        name, pivot = bodies.pivot(link)
        start = only(bodies.links[link].acceleration(pivot)) * bodies.metre
        for axis, part in zip(parts, (start.real, start.imag), strict=True):
            if clean(part, abs(start) + 1e-3 * abs(only(action.force)) / values[mass]):
                parts[axis] = known(
                    bodies.given(Symbol("a", name), part, link, axis, FORCE), "m/s²"
                )
        if alpha != ZERO and (arm := bodies.arm(action)):
            omega, (x, y) = rate("velocity", "rad/s"), (known(part, "m") for part in arm)
            parts["x"] += -alpha * y - omega**2 * x
            parts["y"] += alpha * x - omega**2 * y
    sheet.say("Link {} has {}.", link, listed(given or ["no turning"]))
    for axis, form in parts.items():
        if len(form.terms) > 1:
            parts[axis] = Variable(Symbol("a", bodies.place(action)), False, link, FORCE, axis)
            sheet.define(parts[axis], form, unit="m/s²")
    x, y = (_defined(sheet, bodies.force(action, axis), -mass * parts[axis]) for axis in parts)
    return Push(action, x, y, _defined(sheet, bodies.couple(action), torque))


def loads(bodies: Bodies, sheet: Sheet) -> Iterator[Push]:
    loading, actions = bodies.links.loading, bodies.analysis.applied
    for name, load in loading.loads.items():
        (action,) = (one for one in actions if (one.kind, one.name) == ("load", name))
        yield _load(bodies, sheet, action, load)
    for name, spring in loading.springs.items():
        one, other = (one for one in actions if (one.kind, one.name) == ("spring", name))
        push = (_pull if spring.points else _twist)(bodies, sheet, one, spring)
        yield from (push, Push(other, -push.x, -push.y, -push.couple))


def _load(bodies: Bodies, sheet: Sheet, action: Action, load: Applied) -> Push:
    force, torque = (0 if part is None else only(part) for part in (action.force, action.couple))
    if not (force or torque):
        why = "does not act on this stroke" if load.stroke != "both" else "is zero here"
        sheet.say("The load {} {}.", named(action.name).text, why)
        return Push(action)
    read = ", as its table gives it here" if load.table else ""
    sheet.say("The load {} on link {}{}.", named(action.name).text, action.link, read)
    push = Push(action)
    if force:
        sheet.give(bodies.force(action), abs(force), "N")
        push = _components(bodies, sheet, action, force)
    if torque:
        sheet.give(bodies.couple(action), torque, "N·m")
    return push._replace(couple=bodies.couple(action) if torque else ZERO)


def _components(bodies: Bodies, sheet: Sheet, action: Action, along: complex) -> Push:
    size = bodies.force(action)
    x, y, angles = bodies.direction(size, along)
    if not angles:
        said = sheet.steps[-1]
        sheet.steps[-1] = said._replace(
            sentence=(*said.sentence, f" It acts along {axis_of(x, y)}.")
        )
        return Push(action, size * x, size * y)
    sheet.show(stated(angles[0], sheet.values))
    x, y = (_defined(sheet, bodies.force(action, n), size * f) for n, f in (("x", x), ("y", y)))
    return Push(action, x, y)


def _pull(bodies: Bodies, sheet: Sheet, action: Action, spring: Spring) -> Push:
    assert spring.points
    one, other = (bodies.problem.motion[point] for point in spring.points)
    span, metre = other.position - one.position, bodies.metre
    rate = dot(span, other.velocity - one.velocity) / abs(span) if span else 0.0
    state = (abs(span) * metre, spring.free * metre, rate * metre)
    form, given = _law(bodies, action, spring, "l", state, ("N/m", "m", "N·s/m", "m/s"))
    ends = [named(point).text for point in spring.points]
    sentence = "The load {} pulls {} and {} together. It has {}. This is its force on {}."
    sheet.say(sentence, named(action.name).text, *ends, given, ends[0])
    if not span or _defined(sheet, bodies.force(action), form) == ZERO:
        return Push(action)
    return _components(bodies, sheet, action, span)


def _twist(bodies: Bodies, sheet: Sheet, action: Action, spring: Spring) -> Push:
    one, other = (bodies.problem.motion[link] for link in spring.links)
    state = (other.position - one.position, spring.free, other.velocity - one.velocity)
    form, given = _law(bodies, action, spring, "ψ", state, ("N·m/rad", "rad", "N·m·s/rad", "rad/s"))
    sentence = "The load {} twists between links {} and {}. It has {}. This is its torque on {}."
    sheet.say(sentence, named(action.name).text, *spring.links, given, action.link)
    return Push(action, couple=_defined(sheet, bodies.couple(action), form))


def _law(
    bodies: Bodies,
    action: Action,
    spring: Spring,
    letter: str,
    state: tuple[float, float, float],
    units: tuple[str, str, str, str],
) -> tuple[Expr, Text]:
    """k (l − l₀) + c dl/dt, and the values in it."""
    name, form, given = action.name, ZERO, []
    symbols = (Symbol(letter), Symbol(letter, "0"), Symbol(letter, dots=1))
    now, free, rate = (
        bodies.given(s, x, name, rank=2) for s, x in zip(symbols, state, strict=True)
    )
    if spring.stiffness:
        stiffness = bodies.given(Symbol("k"), spring.stiffness, name)
        form += stiffness * (now - free)
        given += [(stiffness, units[0]), (now, units[1]), (free, units[1])]
    if spring.damping or not spring.stiffness:
        damping = bodies.given(Symbol("c"), spring.damping, name)
        form += damping * rate
        given += [(damping, units[2]), (rate, units[3])]
    return form, listed(stated(variable, bodies.values, unit) for variable, unit in given)
