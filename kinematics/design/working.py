"""The working of a function generator, as a student would set it out."""

import numpy as np

from kinematics.design.defects import Targets
from kinematics.design.freudenstein import freudenstein
from kinematics.design.function_generator import Scales
from kinematics.mechanism import Mechanism, model_of
from kinematics.model.notation import symbol
from kinematics.model.plane import Real
from kinematics.reading.symbols import Symbol
from kinematics.working.document import Section, Sheet, text
from kinematics.working.formulas.expression import DEGREE, Expr, Variable, amount, matrix
from kinematics.working.formulas.functions import column, cos, sqrt

MOST_ROWS = 50


def _angles(mechanism: Mechanism, short: bool) -> list[Variable]:
    plan = model_of(mechanism).plan
    return [Variable(symbol(plan, link, short=short), angle=True) for link in "24"]


def spacing_section(scales: Scales, count: int, mechanism: Mechanism, short: bool) -> Section:
    sheet, (turn_in, turn_out) = Sheet(), _angles(mechanism, short)
    x, y, j = (Variable(Symbol(name)) for name in "xyj")
    points, (first, last) = scales.precision_points(count), scales.x
    share = cos((2 * j - 1) * (180 / (2 * count)) * DEGREE)
    sheet.say("Chebyshev's spacing crowds the points towards the ends of the range.")
    sheet.state(x, amount((first + last) / 2) - amount((last - first) / 2) * share)
    sheet.say("Each angle follows its variable along a straight-line scale.")
    for angle, number, (start, end), (low, high) in (
        (turn_in, x, scales.inputs, scales.x),
        (turn_out, y, scales.outputs, scales.y),
    ):
        slope = amount((end - start) / (high - low), angle=True)
        sheet.state(angle, amount(start, angle=True) + slope * (number - amount(low)))
    sheet.say("That gives the pairs of angles.")
    rows = list(zip(points, scales.f(points), *scales.angles(points), strict=True))
    cells = (
        (str(index), amount(at), amount(value), *map(_angle, pair))
        for index, (at, value, *pair) in enumerate(rows, 1)
    )
    sheet.table((j, x, y, turn_in, turn_out), cells)
    sheet.values |= {j: 1} | dict(zip((x, y, turn_in, turn_out), rows[0], strict=True))
    return sheet.section("Precision points")


def freudenstein_section(inputs: Real, outputs: Real, mechanism: Mechanism, short: bool) -> Section:
    sheet, (turn_in, turn_out) = Sheet(), _angles(mechanism, short)
    k1, k2, k3 = ratios = [Variable(Symbol("K", index)) for index in "123"]
    a1, a2, a3, a4 = (Variable(Symbol("a", index)) for index in "1234")
    rows, sides, solved = freudenstein(inputs, outputs)
    equation = (k1 * cos(turn_out) - k2 * cos(turn_in) + k3, cos(turn_out - turn_in))
    sheet.say("Freudenstein's equation is linear in three ratios of the lengths.")
    sheet.state(*equation)
    sheet.state(k1, a1 / a2)
    sheet.state(k2, a1 / a4)
    sheet.state(k3, (a1**2 + a2**2 - a3**2 + a4**2) / (2 * a2 * a4))
    if len(inputs) == 3:
        sheet.say("Each pair of angles gives one equation.")
        for pair in zip(inputs, outputs, strict=True):
            known = dict(zip((turn_in, turn_out), pair, strict=True))
            sheet.state(*(side.with_numbers(known) for side in equation))
        sheet.say("Solve the three together.")
    else:
        sheet.say(
            "Each of the {} pairs gives one equation. Least squares multiplies them by the "
            "transpose of their matrix, which leaves three.",
            str(len(inputs)),
        )
        rows, sides = rows.T @ rows, rows.T @ sides
    sheet.state(matrix(map(_amounts, rows)) * column(ratios), column(_amounts(sides)))
    for ratio, value in zip(ratios, solved, strict=True):
        sheet.give(ratio, float(value))
    sheet.say("The frame sets the size, and the ratios give the other lengths.")
    sheet.give(a1, mechanism.dimensions["a1"], mechanism.unit)
    sheet.define(a2, a1 / k1, unit=mechanism.unit)
    sheet.define(a4, a1 / k2, unit=mechanism.unit)
    sheet.define(a3, sqrt(a1**2 + a2**2 + a4**2 - 2 * a2 * a4 * k3), unit=mechanism.unit)
    for length, pin, angle in ((a2, "A", turn_in), (a4, "B", turn_out)):
        if sheet.values[length] < 0:
            sheet.say(
                "{} is negative, so the pin {} lies behind its pivot, half a turn from {}. The "
                "mechanism is built that way, with a positive length.",
                *(length, pin, angle),
            )
    sheet.say("The equation holds in either closure, so solve the four-bar to see what it does.")
    misses = Targets(mechanism, "4", inputs, outputs).errors()
    misses[abs(misses) < 1e-9] = 0
    sheet.table(
        ("Pair", turn_in, text("{} wanted", turn_out), text("{} found", turn_out), "Error"),
        (
            (str(index + 1), *map(_angle, (inputs[index], wanted, wanted + miss, miss)))
            for index, (wanted, miss) in enumerate(zip(outputs[:MOST_ROWS], misses, strict=False))
        ),
    )
    return sheet.section("Freudenstein's equation")


def _amounts(values: Real) -> list[Expr]:
    return [amount(round(value, 12)) for value in values.tolist()]


def _angle(value: float) -> Expr | str:
    return "out of reach" if np.isnan(value) else amount(value, angle=True)
