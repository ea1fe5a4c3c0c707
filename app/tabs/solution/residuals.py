"""The plot of residuals against iterations, as SVG that needs no script and so also prints."""

import math
from html import escape

from kinematics.working.document import Residuals

WIDTH, HEIGHT = 400, 230
LEFT, RIGHT, TOP, BOTTOM = 62, 388, 28, 190
STYLES = (("#0072b2", "none"), ("#d55e00", "5 3"))


def residual_plot(plot: Residuals) -> str:
    """On a logarithmic scale, whose floor stands for everything far below the tolerance."""
    low = math.floor(math.log10(plot.tolerance)) - 4
    highest = max(plot.tolerance, *(max(series) for series in plot.series.values()))
    high = math.floor(math.log10(highest)) + 1
    last = max(2, *map(len, plot.series.values())) - 1

    def x(iteration: int) -> float:
        return round(LEFT + (RIGHT - LEFT) * iteration / last, 1)

    def y(residual: float) -> float:
        power = math.log10(max(residual, 10.0**low))
        return round(BOTTOM - (BOTTOM - TOP) * (power - low) / (high - low), 1)

    parts = []
    for power in range(low, high + 1, math.ceil((high - low) / 6)):
        level, raised = y(10.0**power), str(power).replace("-", "−")
        label = f'{"≤ " * (power == low)}10<tspan dy="-5" font-size="9">{raised}</tspan>'
        parts.append(f'<path d="M{LEFT} {level}H{RIGHT}" stroke="#ddd"/>')
        parts.append(_label(LEFT - 6, level + 4, label, "end"))
    parts += [_label(x(k), BOTTOM + 16, str(k)) for k in range(0, last + 1, math.ceil(last / 10))]
    level = y(plot.tolerance)
    parts.append(f'<path d="M{LEFT} {level}H{RIGHT}" stroke="#555" stroke-dasharray="2 3"/>')
    parts.append(_label(LEFT + 4, level - 4, "tolerance", "start"))
    for index, (name, series) in enumerate(plot.series.items()):
        colour, dash = STYLES[index]
        points = [(x(k), y(residual)) for k, residual in enumerate(series)]
        key = LEFT + 160 * index
        path = f"M{key} 10h24M" + " ".join(f"{across},{up}" for across, up in points)
        stroke = f'stroke="{colour}" stroke-dasharray="{dash}" stroke-width="2"'
        parts.append(f'<path d="{path}" fill="none" {stroke}/>')
        parts += [f'<circle cx="{a}" cy="{b}" r="3" fill="{colour}"/>' for a, b in points]
        parts.append(_label(key + 30, 14, escape(name), "start"))
    parts.append(_label((LEFT + RIGHT) / 2, HEIGHT - 6, "Iteration"))
    upright = _label(-(TOP + BOTTOM) / 2, 12, f"Largest residual ({escape(plot.unit)})")
    parts.append(f'<g transform="rotate(-90)">{upright}</g>')
    return (
        f'<svg class="residuals" viewBox="0 0 {WIDTH} {HEIGHT}" role="img" font-size="12" '
        f'data-export="Residuals" '
        f'aria-label="The largest residual at each iteration">{"".join(parts)}</svg>'
    )


def _label(x: float, y: float, markup: str, anchor: str = "middle") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{markup}</text>'
