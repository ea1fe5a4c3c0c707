"""The effort from the influence coefficients, with no joint force in sight."""

from collections.abc import Sequence

from kinematics.forces.actions import Action
from kinematics.model.plane import Numbers
from kinematics.motion import Track
from kinematics.reading.symbols import Symbol
from kinematics.working.document import Sheet, listed, stated
from kinematics.working.formulas.expression import ZERO, Expr, Variable, total
from kinematics.working.problem.bodies import Bodies, Push, clean, only, unit_of


def virtual_work(bodies: Bodies, sheet: Sheet, known: Sequence[Push], effort: Action) -> None:
    links, driver = bodies.links, effort.name
    per, step = ("rad", 1.0) if effort.force is None else ("m", bodies.size)
    given: dict[Variable, str] = {}

    def partial(track: Track) -> Numbers:
        return track.partial_g[driver] / links.step(driver)

    def work(force: Expr, shown: Symbol, axis: str, value: float, unit: str) -> Expr:
        if force == ZERO or not clean(value, (bodies.size if axis else 1) / step):
            return ZERO
        coefficient = bodies.given(shown, value, ("work", driver, f"{value:.9g}"), axis)
        given[coefficient] = f"{unit}/{per}"
        return coefficient * force

    works = []
    for action, x, y, couple in known:
        link, at = links[action.link], Symbol("g", bodies.place(action))
        moved = only(link.rate(partial, action.at)) * bodies.metre
        works += [work(x, at, "x", moved.real, "m"), work(y, at, "y", moved.imag, "m")]
        turned = bodies.problem.variable(action.link, "g").symbol
        if len(bodies.found.efforts) > 1:
            turned = Symbol("g", action.link)
        works.append(work(couple, turned, "", partial(link.angle), "rad"))
    sheet.say(
        "Let the input of {} move a little{}. The joints do no work, so that of the driver and "
        "that of all the known forces add up to nothing. Each moves by its coefficient{}{}.",
        driver,
        ", with the others held" * (len(bodies.found.efforts) > 1),
        ": " * bool(given),
        listed([stated(g, sheet.values, unit) for g, unit in given.items()] or [""]),
    )
    name = bodies.couple(effort) if effort.force is None else bodies.force(effort)
    was_found = name in sheet.values
    sheet.define(name, -total(works), unit=unit_of(name))
    if was_found:
        sheet.say("This is what the links' equations gave.")
