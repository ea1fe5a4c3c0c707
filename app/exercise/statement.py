"""What a problem gives, as HTML: the same on a student's screen, on paper and in Moodle."""

import math
from collections.abc import Iterator
from html import escape

from kinematics import Mechanism
from kinematics.errors import listing
from kinematics.exercise.quantities import owner
from kinematics.mechanism import description_of, model_of
from kinematics.model.notation import QUANTITIES
from kinematics.polygons.gauges import meanings
from kinematics.reading.description import Value
from kinematics.reading.symbols import named
from kinematics.reading.values import evaluate, names_in

from ..figures.dimensioned import dimensioned
from ..shell.dimension_units import dimension_units
from ..shell.display import Display, with_unit
from ..shell.forms import typed

SIGNS = "Angles are measured from +x. Counter-clockwise is positive"
MOST_VALUES = 6


def question(text: str) -> str:
    lines = escape(text.strip()).replace("\n", "<br>")
    return lines and f'<p class="question">{lines}</p>'


def figure(mechanism: Mechanism) -> str:
    """Many values would be listed beside it, and the given data lists them already."""
    return dimensioned(mechanism, values=len(mechanism.dimensions) <= MOST_VALUES)


def given(display: Display) -> str:
    rows = "".join(
        f'<tr><td class="math">{symbol}</td><td>= {value}</td><td class="hint">{words}</td></tr>'
        for symbol, value, words in (*_dimensions(display), *_driving(display))
    )
    equations = "".join(f'<p class="loop">{loop}</p>' for loop in _loops(display))
    notes = "".join(f"<p>{note}.</p>" for note in (*_gearing(display), *_loading(display), SIGNS))
    return f'{equations}<table class="given"><tbody>{rows}</tbody></table>{notes}'


def _loops(display: Display) -> list[str]:
    """Typed loops, typeset. Where there are relations too, every line stays as it was typed."""
    lines = description_of(display.mechanism).loops
    if not lines or display.plan.is_geared:
        return [f"<code>{escape(line)}</code>" for line in lines]
    from kinematics.working.formulas.expression import Equation
    from kinematics.working.formulas.typeset import MathML
    from kinematics.working.problem.problem import Problem

    circuits = Problem(display.mechanism, {}, display.short).circuits
    equations = (Equation(tuple(side.complex for side in loop.sides)) for loop in circuits)
    return [f"<math>{MathML('i').inline(equation)}</math>" for equation in equations]


def driven_at(display: Display) -> str:
    return ", ".join(f"{symbol} = {value}" for symbol, value, _ in _driving(display))


def _dimensions(display: Display) -> Iterator[tuple[str, str, str]]:
    mechanism, model = display.mechanism, model_of(display.mechanism)
    given, units = model.description.dimensions, dimension_units(mechanism)
    for name, (tag, _) in meanings(mechanism).items():
        if name in model.scope.kinds:
            value = _amount(given[name], mechanism.dimensions[name], units[name])
            yield named(name).html, value, escape(tag) * bool(model.geometry)


def _driving(display: Display) -> Iterator[tuple[str, str, str]]:
    """A symbol, a value and some words, for each input's position, speed and acceleration."""
    mechanism, model = display.mechanism, model_of(display.mechanism)
    for drive, given in zip(model.drives, model.description.inputs, strict=True):
        numbers = (model.written(drive.driver, drive.position), drive.speed, drive.acceleration)
        written = (given.position, given.speed, given.acceleration)
        for quantity, number, text in zip(QUANTITIES, numbers, written, strict=False):
            is_named = quantity == "position" and model.geometry
            words = owner(mechanism, drive.variable) if is_named else ""
            value = _amount(text, number, display.unit(drive.driver, quantity))
            yield display.symbol(drive.variable, quantity).html, value, escape(words)


def _gearing(display: Display) -> Iterator[str]:
    """What the figure cannot show of gears and wheels, in words."""
    model, unit = model_of(display.mechanism), display.mechanism.unit
    description, geometry = model.description, model.geometry

    def degrees(angle: float) -> str:
        return _amount(None, math.degrees(angle), "°")

    for name, mesh in geometry.gears.items() if geometry else ():
        pair = description.gears[name]
        sizes = (
            typed(evaluate(size, None, unit, model.scope.dimensions, name), 7)
            for size in pair.teeth or pair.radii or ()
        )
        counted = f"{listing(sizes)} teeth" if pair.teeth else f"radii {listing(sizes)} {unit}"
        kind = pair.kind.replace("-", " ") + " gears" * pair.kind.endswith("ternal")
        links = listing(pair.links, "Link")
        yield escape(f"{links}: {kind}, {counted}, phase ") + degrees(mesh.phase)
    for name, roll in geometry.wheels.items() if geometry else ():
        wheel = description.wheels[name]
        radius = _amount(None, abs(model.scope.number(wheel.radius, "length", name)), unit)
        rolling = escape(f"Link {wheel.link} rolls without slip on link {wheel.on}")
        yield f"{rolling}: radius {radius}, phase {degrees(roll.phase)}"


def _loading(display: Display) -> Iterator[str]:
    if (model := model_of(display.mechanism)).loading:
        from .loading import loading

        yield from map(escape, loading(model))


def _amount(written: Value | None, number: float, unit: str) -> str:
    """One that the lecturer gave in a unit of its own, such as 300 rpm, stays in it."""
    is_own = isinstance(written, str) and names_in(written) and written.lstrip("+-")[:1].isdigit()
    text = str(written) if is_own else with_unit(typed(number, 7), unit)
    return escape(text.replace("-", "−", text.startswith("-")))
