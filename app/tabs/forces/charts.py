"""The plots of forces against the input, as plain data."""

from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np

from kinematics.forces.listing import Result
from kinematics.model.plane import Real
from kinematics.reading.symbols import Symbol

from ...shell.display import Display
from ...shell.palette import GREY, INK
from ..charts import DASHED, DOTTED, LONGEST_LABEL, Axis, Chart, Curve, span_of
from .survey import Survey

MOST_CURVES = 8
_NEAR = 16  # an asymptote has this part of the stretch on each side to itself


def curve(symbol: Symbol, values: Real, unit: str, colour: str = INK, dash: str = "") -> Curve:
    return Curve(symbol.text, symbol.html, colour, dash, unit, values)


def chart_of(title: str, noun: str, x: Axis, inputs: Real, curves: Sequence[Curve]) -> Chart:
    """With an axis for each unit. `noun` stands on one whose symbols would not do."""
    units, axes = list(dict.fromkeys(one.unit for one in curves)), []
    for unit in units:
        own = [one for one in curves if one.unit == unit]
        low, high = _span([one.values for one in own])
        if len(units) > 1:  # so that the two axes share their zero
            low, high = -max(-low, high), max(-low, high)
        labels = ", ".join(one.label for one in own)
        is_plain = len(labels) <= LONGEST_LABEL and "(" not in labels
        axes.append(Axis(f"{labels if is_plain else noun} ({unit})", low, high))
    drawn = (
        one._replace(
            axis=units.index(one.unit), values=np.where(np.isinf(one.values), np.nan, one.values)
        )
        for one in curves
    )
    return Chart(title, x, inputs, tuple(axes), tuple(drawn))


def against_input(
    display: Display, title: str, noun: str, inputs: Real, curves: Sequence[Curve]
) -> Chart:
    driver = display.plan.driver
    shown = display.convert(driver, "position", inputs)
    label = f"{display.symbol(driver).text} ({display.unit(driver)})"
    return chart_of(title, noun, Axis(label, float(shown[0]), float(shown[-1])), shown, curves)


def effort_chart(survey: Survey) -> Chart:
    nouns = {result.quantity for result in survey.efforts}
    title = f"Driving {nouns.pop()}" if len(nouns) == 1 else "Driving efforts"
    curves = [_whole(survey, result) for result in survey.efforts]
    return against_input(survey.display, title, "Effort", survey.inputs, curves)


def joints_chart(survey: Survey) -> Chart:
    """Forces on one link share its colour, and differ in their dashes."""
    known = [joint for joint in survey.joints if not np.isnan(survey.values(joint)).all()]
    largest = sorted(known, key=lambda joint: -np.nanmean(abs(survey.values(joint))))[:MOST_CURVES]
    curves, seen = [], Counter[str]()
    for joint in [joint for joint in known if joint in largest] or survey.joints[:1]:
        dash = ("", DASHED, DOTTED)[seen[joint.owner] % 3]
        curves.append(_whole(survey, joint)._replace(dash=dash))
        seen[joint.owner] += 1
    title = "Joint forces" if len(known) <= MOST_CURVES else "Largest joint forces"
    return against_input(survey.display, title, "Force", survey.inputs, curves)


def shaking_chart(survey: Survey) -> Chart:
    result = survey["shaking_force"]
    values, (base, low, _), unit = survey.values(result), result.symbol, survey.units.force
    curves = [
        _whole(survey, result),
        curve(Symbol(base, f"{low},x"), values.real, unit, GREY, DASHED),
        curve(Symbol(base, f"{low},y"), values.imag, unit, GREY, DOTTED),
    ]
    return against_input(survey.display, "Shaking force", "Force", survey.inputs, curves)


def inertia_chart(survey: Survey) -> Chart:
    result = survey["equivalent_inertia"]
    title, curves = f"Equivalent {result.quantity}", [_whole(survey, result)]
    return against_input(survey.display, title, result.quantity.capitalize(), survey.inputs, curves)


CHARTS: dict[str, Callable[[Survey], Chart]] = {
    "effort": effort_chart,
    "joints": joints_chart,
    "shaking": shaking_chart,
}


def _whole(survey: Survey, result: Result) -> Curve:
    """For a vector, its size."""
    values, unit = survey.values(result), survey.units.of(result.quantity)
    return curve(
        result.symbol, abs(values) if result.is_vector else values, unit, survey.colour(result)
    )


def _span(rows: list[Real]) -> tuple[float, float]:
    """It holds zero, and leaves out the curves' run towards an asymptote."""
    reach = len(rows[0]) // _NEAR
    poles = np.isinf(rows).any(axis=0)
    is_near = np.convolve(poles, np.ones(2 * reach + 1), "same") > 0
    return span_of([row[~is_near] * room for row in rows for room in (0, 1 + poles.any())], False)
