"""A chart as an SVG picture for a report: with a title and a legend, and without any tools."""

import html
import math
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from kinematics.model.plane import Numbers

from ..figures.scene import FONT, attributes
from ..shell.display import brief, round_up
from ..shell.palette import INK, PAPER
from .charts import HELD_OPACITY, HELD_WIDTH, Axis, Chart, Curve

WIDTH = 640
LEFT, RIGHT, TOP, BOTTOM = 86, WIDTH - 86, 40, 330
LEGEND_TOP, LEGEND_ROW = BOTTOM + 72, 22
FONT_SIZE = 15
GRID = "#dfe3e8"
_FAINT = {"stroke_width": HELD_WIDTH, "stroke_opacity": HELD_OPACITY}


class Scale(NamedTuple):
    axis: Axis
    start: float
    end: float

    def pixels(self, values: Numbers) -> Numbers:
        share = (values - self.axis.low) / (self.axis.high - self.axis.low or 1)
        return self.start + (self.end - self.start) * share

    def ticks(self) -> Iterator[tuple[float, str]]:
        """The pixel and label of each round value. In degrees, those are parts of a turn."""
        low, high = self.axis.low, self.axis.high
        rough = (high - low) / 8 or 1
        step = round_up(rough)
        if self.axis.label.endswith("(°)") and 10 < rough <= 360:
            step = next(part for part in (15, 30, 45, 90, 180, 360) if part >= rough * (1 - 1e-9))
        for count in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1):
            yield self.pixels(count * step), _number(count * step)


def plot_svg(chart: Chart, title: str) -> str:
    x = Scale(chart.x, LEFT, RIGHT)
    scales = [Scale(axis, BOTTOM, TOP) for axis in chart.axes]
    legend, legend_bottom = _legend(chart)
    frame = attributes(x=LEFT, y=TOP, width=RIGHT - LEFT, height=BOTTOM - TOP)
    curves = "".join(_curve(c, x.pixels(chart.inputs), scales[c.axis]) for c in chart.curves)
    parts = [
        f"<title>{html.escape(title)}</title>",
        f"<rect{attributes(width=WIDTH, height=legend_bottom, fill=PAPER)}/>",
        _text(WIDTH / 2, TOP - 14, html.escape(f"{title:.80}"), font_size=FONT_SIZE + 2),
        *_x_axis(x),
        *(part for side, scale in enumerate(scales) for part in _y_axis(scale, side)),
        f'<clipPath id="frame"><rect{frame}/></clipPath><g clip-path="url(#frame)">{curves}</g>',
        f"<rect{frame}{attributes(fill='none', stroke=INK)}/>",
        *legend,
    ]
    root = attributes(
        xmlns="http://www.w3.org/2000/svg",
        width=WIDTH,
        height=legend_bottom,
        viewBox=f"0 0 {WIDTH} {legend_bottom}",
        font_family=FONT,
        font_size=FONT_SIZE,
        text_anchor="middle",
        fill=INK,
        data_export=chart.title,  # by which the Export dialog finds it, if a tab holds it
    )
    return f"<svg{root}>{''.join(parts)}</svg>"


def _x_axis(scale: Scale) -> Iterator[str]:
    for at, label in scale.ticks():
        yield _path(f"M{at:.1f} {TOP}V{BOTTOM}", GRID)
        yield _text(at, BOTTOM + 20, label)
    yield _text(WIDTH / 2, BOTTOM + 43, html.escape(scale.axis.label))


def _y_axis(scale: Scale, is_right: int) -> Iterator[str]:
    edge, outward = (RIGHT, 1) if is_right else (LEFT, -1)
    for at, label in scale.ticks():
        if not is_right:
            yield _path(f"M{LEFT} {at:.1f}H{RIGHT}", "#9aa3ad" if label == "0" else GRID)
        yield _path(f"M{edge} {at:.1f}h{4 * outward}", INK)
        yield _text(edge + 7 * outward, at + 5, label, text_anchor="start" if is_right else "end")
    turn = f"translate({edge + 64 * outward} {(TOP + BOTTOM) / 2}) rotate({90 * outward})"
    yield _text(0, 0, html.escape(scale.axis.label), transform=turn)


def _curve(curve: Curve, xs: Numbers, scale: Scale) -> str:
    # Far outside the frame is as good as any farther, and some programs choke on huge numbers.
    ys = np.where(np.isfinite(curve.values), scale.pixels(curve.values).clip(-1e4, 1e4), np.nan)
    after_gap = np.isnan(np.r_[np.nan, ys[:-1]])
    steps = zip(np.where(after_gap, "M", "L"), xs, ys, strict=True)
    outline = "".join(f"{move}{x:.2f} {y:.2f}" for move, x, y in steps if not math.isnan(y))
    pen = _FAINT if curve.is_held else {"stroke_width": 2}
    return _path(outline, curve.colour, stroke_dasharray=curve.dash, **pen)


def _legend(chart: Chart) -> tuple[list[str], int]:
    """Its markup, and where the picture ends below it."""
    parts, x, y = [], LEFT, LEGEND_TOP
    for curve in (curve for curve in chart.curves if not curve.is_held):
        side = (" (left)", " (right)")[curve.axis] if len(chart.axes) > 1 else ""
        width = 50 + 7 * len(curve.label + side)
        if x > LEFT and x + width > WIDTH:
            x, y = LEFT, y + LEGEND_ROW
        sample = f"M{x} {y - 5}h26"
        parts.append(_path(sample, curve.colour, stroke_width=2, stroke_dasharray=curve.dash))
        parts.append(_text(x + 32, y, _typeset(curve.markup) + side, text_anchor="start"))
        x += width
    if chart.reference:
        y += LEGEND_ROW
        parts.append(_path(f"M{LEFT} {y - 5}h26", INK, **_FAINT))
        parts.append(_text(LEFT + 32, y, html.escape(chart.reference), text_anchor="start"))
    return parts, y + 14


def _typeset(markup: str) -> str:
    """A symbol's HTML as SVG."""
    markup = markup.replace("<i>", '<tspan font-style="italic">').replace("</i>", "</tspan>")
    lowered = r'<tspan dy="4" font-size="11">\1</tspan><tspan dy="-4">&#8203;</tspan>'
    return re.sub("<sub>(.*?)</sub>", lowered, markup)


def _number(value: float) -> str:
    mantissa, _, power = brief(value).partition("e")
    exponent = re.sub(r"^\+?(−?)0*", r"\1", power)
    return f'{mantissa}×10<tspan dy="-6" font-size="11">{exponent}</tspan>' if power else mantissa


def _text(x: float, y: float, markup: str, **style: object) -> str:
    return f"<text{attributes(x=round(x, 1), y=round(y, 1), **style)}>{markup}</text>"


def _path(outline: str, colour: str, **style: object) -> str:
    return f"<path{attributes(d=outline, fill='none', stroke=colour, **style)}/>"
