"""Charts as Bokeh plots. An edit changes only their data and ranges; the page adds the cursor."""

import html
from typing import Any

import numpy as np
from bokeh import models
from bokeh.core.enums import PlaceType
from bokeh.models.annotations.geometry import Span

from ..runtime.bridge import Page
from ..shell.display import with_unit
from ..shell.landmarks import plotted
from ..shell.palette import INK, MUTED
from ..shell.settings import BY, NOTATION, PLOTTED, REFERENCE
from ..shell.store import Store
from .charts import HELD_OPACITY, HELD_WIDTH, Axis, Chart, Subject, chart

TICKS_IN_DEGREES = (0.01, 0.1, 0.5, 1, 2, 5, 10, 15, 30, 45, 90, 180, 360, 720, 1800, 3600)
SIDES: tuple[PlaceType, ...] = ("below", "left", "right")
AXIS_STYLE: dict[str, Any] = {
    "axis_label_text_font_style": "normal",
    "axis_label_text_font_size": "13px",
    "axis_label_text_color": INK,
    "axis_label_standoff": 2,
    "major_label_text_font_size": "12px",
    "major_label_text_color": MUTED,
    "axis_line_color": "#b4bdc8",
    "major_tick_line_color": "#b4bdc8",
    "major_tick_in": 0,
    "minor_tick_line_color": None,
}


class Plots:
    """Each is shown in the card of its subject, and is built anew only when it must be."""

    def __init__(self, page: Page) -> None:
        self._page = page
        self._plots: dict[str, Plot] = {}

    def show(self, subject: str, drawn: Chart) -> None:
        if subject in self._plots and self._plots[subject].outline == _outline(drawn):
            self._plots[subject].update(drawn)
            return
        self._plots[subject] = Plot(subject, drawn)
        self._page.mount(f"plot-{subject}", self._plots[subject].model)
        legend = [c._replace(values=np.empty(0))._asdict() for c in drawn.curves if not c.is_held]
        self._page.send("plot", {"subject": subject, "title": drawn.title, "legend": legend})


def show_plots(page: Page, store: Store, tab: str, *subjects: Subject) -> None:
    """Keep a tab's plots, and its list of what can be plotted, up to date while it is open."""
    plots = Plots(page)

    def draw() -> None:
        for subject in subjects:
            plots.show(subject, chart(store, subject))

    def offer() -> None:
        display, chosen = store.display, plotted(store)
        choices = [
            {
                "name": name,
                "title": display.title(name),
                "colour": display.colour(name),
                "isChosen": name in chosen,
            }
            for name in display.moving
        ]
        page.send("plottable", choices)

    store.watch(draw, "mechanism", PLOTTED, NOTATION, REFERENCE, BY, tab=tab)
    if "det" not in subjects:
        store.watch(offer, "mechanism", PLOTTED, tab=tab)


def _outline(drawn: Chart) -> object:
    """All that a plot is built around."""
    labels = [axis.label for axis in (drawn.x, *drawn.axes)]
    return drawn.title, labels, [(curve.label, curve.colour, curve.unit) for curve in drawn.curves]


class Plot:
    def __init__(self, subject: str, drawn: Chart) -> None:
        self.outline = _outline(drawn)
        self.source = models.ColumnDataSource()
        self.ranges = [models.Range1d() for _ in (drawn.x, *drawn.axes)]
        self.degrees = models.FixedTicker() if drawn.x.label.endswith("(°)") else None
        self.update(drawn)
        self.model = models.Plot(
            name=f"plot-{subject}",
            x_range=self.ranges[0],
            y_range=self.ranges[1],
            sizing_mode="stretch_both",
            toolbar_location=None,
            context_menu=None,
            title=None,
            outline_line_color="#dde2e8",
            min_border_top=7,
            min_border_right=14,
        )
        self._add_axes(drawn)
        self._add_curves(drawn)

    def update(self, drawn: Chart) -> None:
        columns = {f"y{index}": curve.values for index, curve in enumerate(drawn.curves)}
        self.source.data = {"x": drawn.inputs, **columns}
        for span, axis in zip(self.ranges, (drawn.x, *drawn.axes), strict=True):
            if (span.start, span.end) != (axis.low, axis.high):
                span.update(start=axis.low, end=axis.high)
        if self.degrees and (ticks := _round_angles(drawn.x)) != self.degrees.ticks:
            self.degrees.ticks = ticks

    def _add_axes(self, drawn: Chart) -> None:
        for axis, side in zip((drawn.x, *drawn.axes), SIDES, strict=False):
            is_in_degrees = side == "below" and self.degrees
            ticker: Any = self.degrees if is_in_degrees else models.BasicTicker(desired_num_ticks=5)
            label = models.PlainText(text=axis.label)
            scale = models.LinearAxis(ticker=ticker, axis_label=label, **AXIS_STYLE)
            if side == "right":
                self.model.extra_y_ranges = {"right": self.ranges[2]}
                scale.y_range_name = "right"
            else:
                dimension: Any = int(side == "left")
                grid = models.Grid(dimension=dimension, ticker=ticker, grid_line_color="#edf0f3")
                self.model.add_layout(grid)
            self.model.add_layout(scale, side)
        zero = Span(location=0, dimension="width", line_color="#8a94a1", level="underlay")
        self.model.add_layout(zero)

    def _add_curves(self, drawn: Chart) -> None:
        renderers: list[Any] = []
        for index, curve in enumerate(drawn.curves):
            line = models.Line(
                x="x", y=f"y{index}", line_color=curve.colour, line_width=2, line_dash=curve.dash
            )
            if curve.is_held:
                line.update(line_width=HELD_WIDTH, line_alpha=HELD_OPACITY)
            side = ("default", "right")[curve.axis]
            renderers.append(self.model.add_glyph(self.source, line, y_range_name=side))
        hover = models.HoverTool(
            tooltips=_tooltip(drawn),
            formatters={f"@{column}": "printf" for column in self.source.data},
            renderers=renderers[:1],  # one tooltip reads all of the curves
            mode="vline",
        )
        self.model.add_tools(hover)


def _tooltip(drawn: Chart) -> str:
    def literal(markup: str) -> str:
        return markup.replace("@", "&#64;").replace("$", "&#36;")  # Bokeh would fill these in

    rows = [f"<b>{literal(html.escape(drawn.x.label))}: @x{{%.5g}}</b>"]
    for index, curve in enumerate(drawn.curves):
        swatch = f'<span style="color: {curve.colour}">●</span>'
        value = with_unit(f"@y{index}{{%.5g}}", curve.unit)
        rows.append(f"{swatch} {literal(curve.markup)} = {value}")
    return "".join(f'<div style="font-size: 13px">{row}</div>' for row in rows)


def _round_angles(axis: Axis) -> list[float]:
    span = axis.high - axis.low
    step = next((step for step in TICKS_IN_DEGREES if span / step < 6.5), span / 4)
    first, last = np.ceil(axis.low / step - 1e-9), np.floor(axis.high / step + 1e-9)
    return [round(step * count, 9) for count in range(int(first), int(last) + 1)]
