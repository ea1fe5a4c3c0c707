"""What a problem gives, as HTML: the same on a student's screen, on paper and in Moodle."""

from collections.abc import Iterator
from html import escape

from kinematics.exercise.quantities import owner
from kinematics.mechanism import description_of, model_of
from kinematics.model.notation import QUANTITIES
from kinematics.polygons.gauges import meanings
from kinematics.reading.description import Value
from kinematics.reading.symbols import named
from kinematics.reading.values import names_in

from ..shell.display import Display, with_unit
from ..shell.forms import typed

SIGNS = "Angles are measured from +x. Counter-clockwise is positive."


def question(text: str) -> str:
    lines = escape(text.strip()).replace("\n", "<br>")
    return lines and f'<p class="question">{lines}</p>'


def given(display: Display) -> str:
    rows = "".join(
        f'<tr><td class="math">{symbol}</td><td>= {value}</td><td class="hint">{words}</td></tr>'
        for symbol, value, words in (*_dimensions(display), *driving(display))
    )
    loops = description_of(display.mechanism).loops
    equations = "".join(f"<p><code>{escape(loop)}</code></p>" for loop in loops)
    return f'{equations}<table class="given"><tbody>{rows}</tbody></table><p>{SIGNS}</p>'


def _dimensions(display: Display) -> Iterator[tuple[str, str, str]]:
    mechanism, model = display.mechanism, model_of(display.mechanism)
    for name, (tag, _) in meanings(mechanism).items():
        if kind := model.scope.kinds.get(name):
            unit = "°" if kind == "angle" else mechanism.unit
            value = _amount(model.description.dimensions[name], mechanism.dimensions[name], unit)
            yield named(name).html, value, escape(tag) * bool(model.geometry)


def driving(display: Display) -> Iterator[tuple[str, str, str]]:
    """A symbol, a value and some words, for the input's position, speed and acceleration."""
    mechanism, model = display.mechanism, model_of(display.mechanism)
    name, given = model.driver, model.description.input
    numbers = (model.written(name, model.position), model.speed, model.acceleration)
    written = (given.position, given.speed, given.acceleration)
    for quantity, number, text in zip(QUANTITIES, numbers, written, strict=False):
        words = f"the input, {owner(mechanism, name)}" if quantity == "position" else ""
        value = _amount(text, number, display.unit(name, quantity))
        yield display.symbol(name, quantity).html, value, escape(words)


def _amount(written: Value | None, number: float, unit: str) -> str:
    """One that the lecturer gave in a unit of its own, such as 300 rpm, stays in it."""
    is_own = isinstance(written, str) and names_in(written) and written.lstrip("+-")[:1].isdigit()
    text = str(written) if is_own else with_unit(typed(number, 7), unit)
    return escape(text.replace("-", "−", text.startswith("-")))
