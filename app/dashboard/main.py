"""The dashboard's entry point."""

from typing import Any

import numpy as np
import panel as pn
from bokeh.models import ColumnDataSource
from bokeh.plotting import figure

from app.bridge import Page


def start(page: Page, opening: Any) -> None:
    """Build the dashboard in the page."""
    crank = pn.widgets.FloatSlider(label="Crank", start=1, end=5, value=opening["crank"])
    source = ColumnDataSource({"angle": [], "slide": []})
    plot = figure(height=300, width=360)
    plot.line("angle", "slide", source=source)

    def redraw(*_: object) -> None:
        angle = np.linspace(0, 2 * np.pi, 361)
        slide = crank.value * np.cos(angle)
        source.data = {"angle": angle, "slide": slide}
        page.send("stroke", {"slide": slide})

    crank.param.watch(redraw, "value")
    redraw()
    page.mount("controls", crank)
    page.mount("plot", plot)
