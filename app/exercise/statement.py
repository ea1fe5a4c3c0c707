"""What a problem gives, as HTML: the same on a student's screen, on paper and in Moodle."""

import math
from collections.abc import Iterator
from html import escape
from itertools import permutations

import numpy as np

from kinematics import Mechanism
from kinematics.errors import listing
from kinematics.exercise.quantities import owner
from kinematics.mechanism import description_of, model_of
from kinematics.model.joints import Line
from kinematics.model.notation import QUANTITIES
from kinematics.model.plane import phasor
from kinematics.polygons.gauges import meanings
from kinematics.reading.description import Value
from kinematics.reading.symbols import named
from kinematics.reading.values import evaluate, names_in

from ..figures.dimensioned import dimensioned
from ..figures.view import Size
from ..shell.dimension_units import dimension_units
from ..shell.display import Display, with_unit
from ..shell.forms import typed

SIGNS = "Angles are measured from +x. Counter-clockwise is positive"
WAYS: dict[float, str] = {0: "to the right", 90: "upwards", 180: "to the left", 270: "downwards"}


def question(text: str) -> str:
    lines = escape(text.strip()).replace("\n", "<br>")
    return lines and f'<p class="question">{lines}</p>'


def figure(mechanism: Mechanism, size: Size = (640, 460), short: bool = False) -> str:
    """With symbols alone. Values are in the given data, where no link can cross them."""
    return dimensioned(mechanism, size, values=False, short=short)


def given(display: Display) -> str:
    rows = "".join(
        f'<tr><td class="math">{symbol}</td><td>= {value}</td><td class="hint">{words}</td></tr>'
        for symbol, value, words in (*_dimensions(display), *_driving(display))
    )
    equations = "".join(f'<p class="loop">{loop}</p>' for loop in _loops(display))
    said = (*_gearing(display), *_loading(display), SIGNS, *_sliding(display))
    notes = "".join(f"<p>{note}.</p>" for note in said)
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


def _sliding(display: Display) -> Iterator[str]:
    """Where each slide is zero and which way it grows, which the figure does not show."""
    if not (geometry := model_of(display.mechanism).geometry):
        return
    for name, line in geometry.lines.items():
        # In the line's own axes, where it runs along x from the origin.
        points = {
            named(point).text: np.round((at - line.origin) / phasor(line.angle), 9)
            for point, at in geometry.shapes[line.guide].items()
        }
        start = _start(points, display.mechanism.unit)
        way = _way(line, points, line.guide == geometry.frame)
        words = f" runs along its line from {start} to {named(line.point).text}, positive {way}"
        yield display.symbol(name).html + escape(words)


def _start(points: dict[str, complex], unit: str) -> str:
    if not points:
        return "its origin"
    point = min(points, key=lambda point: (abs(points[point].real), abs(points[point].imag)))
    along, across = points[point].real, points[point].imag
    foot = f"its point nearest {point}" if across else point
    gap = f"{typed(abs(along), 7)} {unit} {'before' if along > 0 else 'beyond'} "
    return gap * bool(along) + foot


def _way(line: Line, points: dict[str, complex], is_fixed: bool) -> str:
    degrees = round(math.degrees(line.angle), 7) % 360
    if is_fixed:
        return WAYS.get(degrees, f"at {typed(degrees, 7)}° to +x")
    for (one, tail), (other, head) in permutations(points.items(), 2):
        if head.imag == tail.imag and head.real > tail.real:
            return f"in the direction {one}{other}"
    return f"at {typed(degrees, 7)}° to the x axis of link {line.guide}"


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
