"""The plots of forces against the input, as plain data."""

from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np

from kinematics.forces.listing import Result
from kinematics.model.plane import Real
from kinematics.reading.symbols import Symbol

from ...shell.display import Display
from ...shell.palette import GREY, INK
from ..charts import (
    DASHED,
    DOTTED,
    Axis,
    Chart,
    Curve,
    axis_name,
    chart_by_units,
    input_axis,
    span_of,
)
from .survey import Survey

MOST_CURVES = 8
_NEAR = 16  # an asymptote has this part of the stretch on each side to itself


def curve(symbol: Symbol, values: Real, unit: str, colour: str = INK, dash: str = "") -> Curve:
    return Curve(symbol.text, symbol.html, colour, dash, unit, values)


def chart_of(title: str, noun: str, x: Axis, inputs: Real, curves: Sequence[Curve]) -> Chart:
    """`noun` stands on an axis whose symbols would not do."""

    def axis(own: list[Curve]) -> Axis:
        is_plain = not any("(" in one.label for one in own)
        name = axis_name(own, noun) if is_plain else f"{noun} ({own[0].unit})"
        return Axis(name, *_span([one.values for one in own]))

    chart = chart_by_units(title, x, inputs, curves, axis)
    finite = (
        c._replace(values=np.where(np.isinf(c.values), np.nan, c.values)) for c in chart.curves
    )
    return chart._replace(curves=tuple(finite))


def against_input(
    display: Display, title: str, noun: str, inputs: Real, curves: Sequence[Curve]
) -> Chart:
    return chart_of(title, noun, *input_axis(display, inputs), curves)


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
