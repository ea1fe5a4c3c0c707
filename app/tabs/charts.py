"""What each plot shows, as plain data in the units on screen."""

import html
import math
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from kinematics import Mechanism, Motion, analysis
from kinematics.mechanism import branch_of
from kinematics.model.notation import Quantity
from kinematics.model.plane import Numbers, Real

from ..shell.display import Display, cleaned, power, round_up
from ..shell.landmarks import plotted
from ..shell.palette import INK
from ..shell.partials import Partial
from ..shell.reference import over, reference
from ..shell.store import Store
from .partial_plots import plotted_partials

Subject: TypeAlias = Quantity | Literal["det"]

TITLES: dict[Subject, str] = {
    "position": "Position",
    "velocity": "Velocity",
    "acceleration": "Acceleration",
    "g": "First-order coefficient",
    "h": "Second-order coefficient",
    "det": "Jacobian",
}
DASHED, DOTTED = "7 4", "2 3"
DASHES = "", DASHED, DOTTED
HELD_WIDTH, HELD_OPACITY = 3.5, 0.28
LONGEST_LABEL = 14  # characters that fit along an axis, beside its unit


class Axis(NamedTuple):
    label: str
    low: float
    high: float


class Curve(NamedTuple):
    label: str
    markup: str  # the label, typeset
    colour: str
    dash: str
    unit: str
    values: Real  # NaN leaves a gap
    axis: int = 0
    is_held: bool = False  # of the reference, and so drawn faintly


class Chart(NamedTuple):
    title: str
    x: Axis
    inputs: Real
    axes: tuple[Axis, ...]  # on the left, and on the right where a second unit needs it
    curves: tuple[Curve, ...]
    reference: str = ""  # its label


def chart(store: Store, subject: Subject) -> Chart:
    display, cycle = store.display, store.cycle
    # Angles come first, so that theirs is always the left axis.
    names = (
        [] if subject == "det" else sorted(plotted(store), key=lambda n: not display.is_angle(n))
    )
    curves = _all_curves(display, cycle, names, subject, _by(store, subject))
    held, held_label = reference(store)
    earlier = _held_curves(store, held, names, subject, curves) if held else []

    def axis(own: list[Curve]) -> Axis:
        present = [curve for curve in own if not curve.is_held]
        rows = [curve.values for curve in present]
        low, high = span_of(rows, _has_asymptotes(store.mechanism, subject))
        if held and (rows := _reached(own)):
            least, most = span_of(rows, _has_asymptotes(held, subject))
            low, high = min(low, least), max(high, most)
        return Axis(axis_name(present, subject.replace("det", "det J")), low, high)

    x, inputs = input_axis(display, cycle.input)
    drawn = chart_by_units(
        TITLES[subject], x, inputs, curves + earlier, axis, subject != "position"
    )
    return drawn._replace(reference=held_label if earlier else "")


def chart_by_units(
    title: str,
    x: Axis,
    inputs: Real,
    curves: Sequence[Curve],
    axis: Callable[[list[Curve]], Axis],
    shares_zero: bool = True,
) -> Chart:
    """With an `axis` for the curves of each unit."""
    units = list(dict.fromkeys(curve.unit for curve in curves))
    axes = [axis([curve for curve in curves if curve.unit == unit]) for unit in units]
    if len(axes) > 1 and shares_zero:
        axes = [Axis(label, -max(-low, high), max(-low, high)) for label, low, high in axes]
    placed = (curve._replace(axis=units.index(curve.unit)) for curve in curves)
    return Chart(title, x, inputs, tuple(axes), tuple(placed))


def input_axis(display: Display, inputs: Real) -> tuple[Axis, Real]:
    """With the inputs in its unit."""
    shown = display.convert(display.plan.driver, "position", inputs)
    return Axis(display.axis_label(display.plan.driver), float(shown[0]), float(shown[-1])), shown


def axis_name(curves: Sequence[Curve], noun: str) -> str:
    """Their symbols if those fit, or else the noun."""
    labels, unit = ", ".join(curve.label for curve in curves), curves[0].unit
    name = labels if len(labels) <= LONGEST_LABEL else noun
    return f"{name} ({unit})" if unit else name


def _by(store: Store, subject: Subject) -> list[Partial]:
    has_partials = store.display.plan.sweep and subject in ("g", "h")
    return plotted_partials(store, 1 if subject == "g" else 2) if has_partials else []


def _all_curves(
    display: Display, cycle: Motion, names: list[str], subject: Subject, by: Sequence[Partial]
) -> list[Curve]:
    if subject == "det":
        return _determinants(display, cycle)
    if by:
        styles = [(name, *style) for name in names for style in zip(by, DASHES, strict=False)]
        return [curve for style in styles for curve in _partial_curves(cycle, *style)]
    return [curve for name in names for curve in _curves(display, cycle, name, subject)]


def _held_curves(
    store: Store, held: Mechanism, names: list[str], subject: Subject, present: list[Curve]
) -> list[Curve]:
    """The reference's twin of each curve, at the same inputs."""
    cycle, twins = over(held, store.stretch, len(store.cycle.input)), []
    display, names = Display(held, store.short), [name for name in names if name in cycle]
    if not cycle.reachable.any():
        return []
    by = [partial._replace(display=display) for partial in _by(store, subject)]
    found = {(c.label, c.unit): c.values for c in _all_curves(display, cycle, names, subject, by)}
    for curve in present:
        if (values := found.get((curve.label, curve.unit))) is not None:
            if curve.unit == "°":  # in the same turn
                values = values + 360 * np.round(np.nanmean(curve.values - values) / 360)
            markup = f"{curve.markup} (reference)"
            twins.append(curve._replace(markup=markup, values=values, is_held=True))
    return twins


def _reached(curves: list[Curve]) -> list[Real]:
    """The stretches between a reference's limits of travel."""
    rows = (curve.values for curve in curves if curve.is_held)
    pieces = (piece for row in rows for piece in np.split(row, np.flatnonzero(np.isnan(row))))
    return [piece for piece in pieces if len(piece) >= 12]


def _has_asymptotes(mechanism: Mechanism, subject: Subject) -> bool:
    return subject not in ("position", "det") and not branch_of(mechanism).period


def _curves(display: Display, cycle: Motion, name: str, quantity: Quantity) -> list[Curve]:
    """One for a link or slider. For a point, its components and the size of its rates."""
    symbol, values = display.symbol(name, quantity), getattr(cycle[name], quantity)

    def curve(label: str, markup: str, dash: str, values: Real) -> Curve:
        shown = display.cleaned(name, quantity, values)
        return Curve(label, markup, display.colour(name), dash, display.unit(name, quantity), shown)

    if not display.is_point(name):
        if quantity == "position" and display.is_angle(name) and name not in display.plan.inputs:
            # The angle runs on without a jump, in the turn where it spends most of its time.
            is_spinning = display.plan.is_geared and abs(values[-1] - values[0]) > 1.5 * math.tau
            usual = values[0] if is_spinning else np.nanmean(values)  # or else, from its first
            values = values - math.tau * math.floor(usual / math.tau + 1 / 8)
        return [curve(symbol.text, symbol.html, "", values)]
    low = html.escape(name)
    if quantity == "position":
        return [
            curve(f"x({name})", f"<i>x</i><sub>{low}</sub>", DASHED, values.real),
            curve(f"y({name})", f"<i>y</i><sub>{low}</sub>", DOTTED, values.imag),
        ]
    base = f"<i>{symbol.base}</i>"
    return [
        curve(f"|{symbol.text}|", f"|{symbol.html}|", "", abs(values)),
        curve(f"{symbol.base}({name}, x)", f"{base}<sub>{low},x</sub>", DASHED, values.real),
        curve(f"{symbol.base}({name}, y)", f"{base}<sub>{low},y</sub>", DOTTED, values.imag),
    ]


def _partial_curves(cycle: Motion, name: str, partial: Partial, dash: str) -> list[Curve]:
    display, symbol, values = partial.display, partial.symbol(name), partial.values(cycle, name)

    def curve(axis: str, dash: str, values: Numbers) -> Curve:
        own = symbol._replace(subscript=symbol.subscript + axis)
        values = cleaned(values, partial.scale(name))
        label = own.text if own.subscript.isdecimal() else f"{own.base}({own.subscript})"
        return Curve(label, own.html, display.colour(name), dash, partial.unit(name), values)

    if display.is_point(name):
        return [curve(",x", DASHED, values.real), curve(",y", DOTTED, values.imag)]
    return [curve("", dash, values)]


def _determinants(display: Display, cycle: Motion) -> list[Curve]:
    """One for each block, or their product where two axes could not hold all of their units."""
    plan = display.plan
    found = analysis.determinants(display.mechanism, cycle.input)
    orders = [sum(map(display.is_angle, block.unknowns)) for block in plan.blocks]
    if not 1 < len(found) <= 6 or len(set(orders)) > 2:
        whole = np.prod([np.ones(len(cycle.input)), *found], axis=0)
        unit = power(display.mechanism.unit, sum(orders))
        return [Curve("det J", "det <i>J</i>", INK, "", unit, whole)]
    return [
        Curve(
            f"det J({', '.join(display.symbol(name).text for name in block.unknowns)})",
            f"det <i>J</i>({', '.join(display.symbol(name).html for name in block.unknowns)})",
            display.colour(block.unknowns[-1]),
            "",
            power(display.mechanism.unit, order),
            values,
        )
        for block, order, values in zip(plan.blocks, orders, found, strict=True)
    ]


def span_of(curves: list[Real], has_asymptotes: bool) -> tuple[float, float]:
    """Round ends that hold the curves, but for where they run off towards a limit of travel."""
    values = np.concatenate(curves)
    values = np.sort(values[np.isfinite(values)])
    if not len(values):
        return -1.0, 1.0
    low, high = float(values[0]), float(values[-1])
    if has_asymptotes:
        inner = np.concatenate([row[len(row) // 12 : -(len(row) // 12)] for row in curves])
        least, most = float(np.nanmin(inner)), float(np.nanmax(inner))
        room = 0.6 * max(most - least, abs(least), abs(most))
        low, high = max(low, least - room), min(high, most + room)
    if high - low <= 1e-6 * max(abs(low), abs(high)):
        room = abs(high) / 2 or 1
        low, high = low - room, high + room
    step = round_up((high - low) / 20)
    return step * math.floor(low / step - 0.2), step * math.ceil(high / step + 0.2)
