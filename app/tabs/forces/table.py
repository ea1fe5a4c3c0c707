"""The table of the forces at the present position, with their peaks."""

import cmath
import math
from html import escape

from kinematics import Motion
from kinematics.errors import listing
from kinematics.forces.listing import Result
from kinematics.reading.symbols import named

from ...figures.force_values import ShownForces
from ...figures.panes import STATIC
from ...shell import markup
from ...shell.display import bearing, figure, with_unit
from .survey import Survey, read, words

UNKNOWN = "not determined"


def table(survey: Survey, motion: Motion, now: ShownForces) -> str:
    standing = markup.standing(survey.display, motion)
    head = markup.columns(
        f"At {standing}", "Value", "Direction", "<i>x</i>", "<i>y</i>", "Peak", "at"
    )
    # A slider with nothing to turn its block has no couple to speak of.
    results = (r for r in survey.results if survey.peaks[r.key].value or "couple" not in r.words)
    return markup.table(head, (_row(survey, result, now) for result in results))


def remarks(survey: Survey) -> str:
    return " ".join(filter(None, [_on_undetermined(survey), _on_static(survey)]))


def _on_static(survey: Survey) -> str:
    """The working and the marks know nothing of this tab's choice."""
    loading = survey.over.links.loading
    has_dynamics = loading.bodies or any(spring.damping for spring in loading.springs.values())
    if not (survey.store[STATIC] and has_dynamics and any(survey.display.input_rates)):
        return ""
    return "Solution and Check my answer stay dynamic until the speed and acceleration are 0."


def _on_undetermined(survey: Survey) -> str:
    if not (undetermined := survey.over.found.undetermined):
        return ""
    joints = listing(named(joint).text for joint in undetermined)
    why = "Statics alone cannot give them: the linkage is redundant, or a pulley has no size."
    return f"The forces at {joints} are not determined. {why}"


def _row(survey: Survey, result: Result, now: ShownForces) -> str:
    (value,), unit = read(result, now).tolist(), survey.units.of(result.quantity)
    peak, size = survey.peaks[result.key], abs(value) if result.is_vector else value
    parts = ["", "", ""]
    if result.is_vector and math.isfinite(size) and size:
        parts = [f"{bearing(cmath.phase(value))}°", figure(value.real), figure(value.imag)]
    where = ""
    if peak.value and not math.isnan(peak.value):
        label = survey.display.input(peak.input, 4)
        where = f'<button type="button" data-go="{peak.input!r}" title="Go there">{label}</button>'
    cells = [_amount(size, unit, 5), *parts, _amount(peak.value, unit, 4), where]
    symbol = "" if result.key == "power" else result.symbol.html  # P is a load's usual name
    name = f'{markup.math(symbol)} <span class="unit">{escape(words(result))}</span>'
    return markup.row(survey.colour(result), name, cells)


def _amount(value: float, unit: str, digits: int) -> str:
    return UNKNOWN if math.isnan(value) else with_unit(figure(value, digits=digits), unit)
