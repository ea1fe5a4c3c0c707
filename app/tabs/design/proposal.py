"""A design as the tab offers it: what it really does, in words and in a plot."""

import math
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any, NamedTuple

import numpy as np
from bokeh import models

from kinematics import Mechanism, analysis
from kinematics.design import Design
from kinematics.design.fit_parameters import adjustable
from kinematics.mechanism import branch_of, model_of
from kinematics.model.plane import TURN, Real
from kinematics.reading.symbols import named
from kinematics.working.document import Section

from ...shell.display import Display, brief, figure, with_unit
from ...shell.palette import INK
from ...shell.store import Store
from ...shell.summary import grashof_class
from ..chart_picture import plot_svg
from ..charts import Axis, Chart, Curve
from ..plots import Plot


class Graph(NamedTuple):
    """A curve, with dots for what was asked for."""

    title: str
    labels: tuple[str, str]
    colour: str
    curve: tuple[Real, Real]
    dots: tuple[Real, Real]


class Offer(NamedTuple):
    design: Design
    verdict: str  # the real error, in a sentence
    graph: Graph | None
    working: Sequence[Section] = ()
    changed: Sequence[str] = ("a1", "a2", "a3", "a4")
    start: Mechanism | None = None  # of a fit
    remarks: Sequence[str] = ()


def summary(offer: Offer) -> str:
    mechanism, defects = offer.design.mechanism, offer.design.defects
    found = "".join(f"<li>{escape(defect)}</li>" for defect in defects)
    facts = [*offer.remarks, *_facts(mechanism), *([] if defects else ["No defects."])]
    return (
        f'<p class="verdict">{escape(offer.verdict)}</p>'
        + (f'<ul class="defects">{found}</ul>' if found else "")
        + f'<ul class="dimensions">{"".join(_dimensions(offer))}</ul>'
        + f'<p class="hint">{escape(" ".join(facts))}</p>'
    )


def _dimensions(offer: Offer) -> Iterable[str]:
    mechanism = offer.design.mechanism
    now, before = adjustable(mechanism), adjustable(offer.start) if offer.start else {}
    for name in offer.changed:
        if number := now.get(name):
            unit = "°" if number.is_angle else mechanism.unit
            value = with_unit(figure(number.value, model_of(mechanism).plan.size), unit)
            was = brief(before[name].value, 5) if before else ""
            note = was and f' <span class="hint">was&nbsp;{was}</span>'
            yield f"<li>{escape(number.label)} = {value}{note}</li>"


def _facts(mechanism: Mechanism) -> Iterable[str]:
    if kind := grashof_class(mechanism):
        yield f"{kind.capitalize()}."
    low, high = mechanism.travel()
    if math.isfinite(high - low):
        display = Display(mechanism)
        yield f"The input moves from {display.input(low, 4)} to {display.input(high, 4)}."
    elif branch_of(mechanism).period:
        yield "The input turns fully."
        is_single = len(model_of(mechanism).plan.loops) == 1
        for angle in analysis.transmission_angles(mechanism)[:3]:
            least, greatest = (f"{math.degrees(v):.1f}°" for v in (angle.least, angle.greatest))
            where = "" if is_single else f" at {named(angle.joint).text}"
            yield f"Transmission angle{where} from {least} to {greatest}."


def display_of(store: Store, design: Design) -> Display:
    return Display(design.mechanism, store.short)


def motion_graph(
    display: Display,
    name: str,
    targets: tuple[Real, Real],
    title: str,
    stretch: tuple[float, float] | None = None,
) -> Graph:
    """A link's or slider's position, with dots at some inputs. By default it spans those."""
    driver, (inputs, wanted) = display.plan.driver, targets
    margin = 0.05 * np.ptp(inputs) or display.plan.scale(driver) / 10
    low, high = stretch or (inputs.min() - margin, inputs.max() + margin)
    along = np.linspace(low, high, 241)
    values = display.mechanism.solve(along)[name].position
    if display.is_angle(name):
        values = _beside(values, along, inputs, wanted)
    x, dots_x = (display.convert(driver, "position", q) for q in (along, inputs))
    y, dots_y = (display.convert(name, "position", v) for v in (values, wanted))
    labels = (display.axis_label(driver), display.axis_label(name))
    return Graph(title, labels, display.colour(name), (x, y), (dots_x, dots_y))


def _beside(angles: Real, along: Real, inputs: Real, wanted: Real) -> Real:
    """The same angles, in the turn in which the targets are written."""
    gaps = wanted - np.interp(inputs, along, angles)
    gaps = gaps[np.isfinite(gaps)]
    return angles + TURN * round(np.median(gaps) / TURN) if len(gaps) else angles


def _chart(graph: Graph) -> Chart:
    x = _axis(graph.labels[0], np.append(graph.curve[0], graph.dots[0]), margin=0.02)
    y = _axis(graph.labels[1], np.append(graph.curve[1], graph.dots[1]), margin=0.08)
    curve = Curve(y.label, "", graph.colour, "", "", graph.curve[1])
    return Chart(graph.title, x, graph.curve[0], (y,), (curve,))


def picture_of(graph: Graph) -> str:
    """The curve as SVG, which the Export menu finds in the tab."""
    return plot_svg(_chart(graph), graph.title.partition(",")[0])


def plot_of(graph: Graph) -> Any:
    plot = Plot("position", _chart(graph)).model
    dots = models.ColumnDataSource({"x": graph.dots[0], "y": graph.dots[1]})
    plot.add_glyph(dots, models.Scatter(x="x", y="y", size=7, fill_color="white", line_color=INK))
    plot.name = "plot-design"
    return plot


def _axis(label: str, values: Real, margin: float) -> Axis:
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    room = margin * (high - low) or 1.0
    return Axis(label, low - room, high + room)
