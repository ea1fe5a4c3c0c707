"""The polar plot of a bearing's load: the path of the force's tip over the cycle."""

import math
from typing import Any

import numpy as np
from bokeh import models

from kinematics.model.plane import TURN, Complex, only_where, phasor

from ...shell.display import figure, round_up
from ...shell.palette import INK, MUTED, PAPER
from ..charts import Axis, Chart, Curve
from .survey import Survey, words

_GRID = "#cfd5dc"
_CIRCLE = np.append(phasor(np.linspace(0, TURN, 73)), np.nan)
_PAPER_SHAPE = 468 / 290  # of the frame of an exported plot


class Polar:
    """Both have a gap at each NaN."""

    def __init__(self, survey: Survey) -> None:
        self.result, self.unit = survey.bearing, survey.units.force
        self.colour, values = survey.colour(self.result), survey.values(self.result)
        sizes = np.sort(abs(values)[np.isfinite(values)])
        # Near an asymptote the path leaves the plot.
        most = sizes[len(sizes) * 4 // 5] * 1.5 if np.isinf(values).any() else sizes.max(initial=0)
        step = round_up((most or 1) / 5)
        self.rings = step * np.arange(1, math.ceil((most or 1) / step - 1e-9) + 1)
        self.path = self.within(values)

    def within(self, values: Complex) -> Complex:
        kept: Complex = only_where(abs(values) <= self.rings[-1] * (1 + 1e-6), values)
        return kept

    @property
    def grid(self) -> Complex:
        spokes = np.outer(phasor(np.arange(6) * TURN / 12), [-1, 1, np.nan]) * self.rings[-1]
        return np.append(np.outer(self.rings, _CIRCLE), spokes)

    def chart(self) -> Chart:
        """For a file, with the components on axes of equal scales."""
        name, reach, grid = self.result.symbol, 1.05 * float(self.rings[-1]), self.grid
        points, is_grid = (
            np.append(grid, self.path),
            np.arange(len(grid) + len(self.path)) < len(grid),
        )
        path, rings = np.where(is_grid, np.nan, points.imag), np.where(is_grid, points.imag, np.nan)
        curves = (
            Curve("", "", INK, "", self.unit, rings, is_held=True),
            Curve(name.text, name.html, self.colour, "", self.unit, path),
        )
        wide = reach * _PAPER_SHAPE
        x, y = (f"{name.text} along {axis} ({self.unit})" for axis in "xy")
        title = f"Polar plot of the {words(self.result)}"
        return Chart(title, Axis(x, -wide, wide), points.real, (Axis(y, -reach, reach),), curves)


class PolarPlot:
    """An edit changes only its data."""

    def __init__(self) -> None:
        self._polar: Polar | None = None
        self._grid, self._path, self._now, self._words = (
            models.ColumnDataSource({column: [] for column in columns.split()})
            for columns in ("x y", "x y", "x y size", "x y text")
        )
        self._line = models.Line(x="x", y="y", line_width=2)
        self.model = models.Plot(
            x_range=models.DataRange1d(range_padding=0.12),
            y_range=models.DataRange1d(range_padding=0.12),
            match_aspect=True,
            sizing_mode="stretch_both",
            toolbar_location=None,
            context_menu=None,
            title=None,
            outline_line_color=None,
        )
        font: dict[str, Any] = {"text_font_size": "11px", "text_color": MUTED}
        font |= {"text_align": "center", "text_baseline": "middle", "background_fill_color": PAPER}
        self.model.add_glyph(self._grid, models.Line(x="x", y="y", line_color=_GRID))
        self.model.add_glyph(self._words, models.Text(x="x", y="y", text="text", **font))
        self.model.add_glyph(self._path, self._line)
        self.model.add_glyph(self._now, models.Line(x="x", y="y", line_color=INK, line_width=1.5))
        self.model.add_glyph(self._now, models.Scatter(x="x", y="y", size="size", fill_color=INK))

    def show(self, polar: Polar) -> None:
        self._polar, self._line.line_color = polar, polar.colour
        self._grid.data, self._path.data = _columns(polar.grid), _columns(polar.path)
        # The rings are numbered on the side that the path keeps away from.
        side = 1j if np.nansum(polar.path.imag) < 0 else -1j
        labels = {
            ring * side: figure(float(ring), digits=2).removesuffix(".0") for ring in polar.rings
        }
        labels[polar.rings[-1] * side] += f" {polar.unit}"
        labels |= {1.2 * polar.rings[-1]: "0°", -1.25 * polar.rings[-1]: "180°"}
        self._words.data = {**_columns(np.array([*labels])), "text": [*labels.values()]}

    def point_at(self, force: complex) -> None:
        if self._polar:
            self._now.data = {**_columns(self._polar.within(np.array([0, force]))), "size": [0, 7]}


def _columns(points: Complex) -> dict[str, Any]:
    return {"x": points.real.copy(), "y": points.imag.copy()}
