"""Every value at the present position, as tables."""

import cmath
import math
from collections.abc import Iterable
from html import escape

import numpy as np

from kinematics import Motion
from kinematics.mechanism import description_of, model_of
from kinematics.model.notation import QUANTITIES, Quantity
from kinematics.motion import batch_of
from kinematics.reading.symbols import named

from ..figures.readings import Quantity as Rate
from ..runtime.bridge import Page
from ..shell import markup
from ..shell.display import NOISE, RPM, Display, bearing, brief, figure, is_in_rpm
from ..shell.settings import NOTATION
from ..shell.store import Store
from .vector_tables import RATES, centre_cells, named_centres, part_name, relative_vectors

HEADINGS: dict[Quantity, str] = {
    "position": "Position",
    "velocity": "Velocity",
    "acceleration": "Acceleration",
    "g": "First-order coefficient <i>g</i>",
    "h": "Second-order coefficient <i>h</i>",
}
MOST_ROWS = 10
AT_A_LIMIT = (
    '<p class="hint">The input is at a limit of its travel. To go on at this speed, '
    "the rates marked unbounded would have to be infinite.</p>"
)


def attach(page: Page, store: Store) -> None:
    def show() -> None:
        page.send("readout", {"id": "values", "html": tables(store.display, store.present)})

    store.watch(show, "present", NOTATION, tab="values")


@np.errstate(invalid="ignore")  # rates are infinite at a limit of the travel
def tables(display: Display, motion: Motion) -> str:
    moving = display.moving
    scalars = [name for name in moving if not display.is_point(name)]
    scalars += [name for name in display.plan.inputs if name not in scalars]
    points = [name for name in moving if display.is_point(name)]
    fixed = [name for name in motion if display.is_point(name) and name not in points]
    titles = [_heading(display, quantity) for quantity in QUANTITIES]
    head = markup.columns("Link or slider" if display.plan.routes else "Variable", *titles)
    groups = [
        [_points(display, motion, points + fixed, quantity) for quantity in QUANTITIES[:3]],
        [*(_relative(display, motion, quantity) for quantity in RATES), _centres(display, motion)],
        [_points(display, motion, points, quantity) for quantity in QUANTITIES[3:]],
    ]
    return "".join(
        [
            AT_A_LIMIT if batch_of(motion).limits else "",
            markup.table(head, (_scalar_row(display, motion, name) for name in scalars), "scalars"),
            _substitutes(display),
            _in_rpm(display, motion, scalars),
            _partials(display, motion) if display.plan.sweep else "",
            *(f'<div class="tables">{"".join(group)}</div>' for group in groups),
        ]
    )


def _heading(display: Display, quantity: Quantity) -> str:
    is_swept = display.plan.sweep and quantity in ("g", "h")
    return f"<i>{quantity}</i> along the sweep" if is_swept else HEADINGS[quantity]


def _partials(display: Display, motion: Motion) -> str:
    from .partial_tables import partial_tables

    return partial_tables(display, motion)


def _scalar_row(display: Display, motion: Motion, name: str) -> str:
    cells = []
    for quantity in QUANTITIES:
        number = display.number(name, quantity, getattr(motion[name], quantity))
        unit = "" if number.isalpha() else display.unit(name, quantity)
        gap = "" if unit == "°" else " "
        cells.append(
            f'<td><div>{markup.symbol(display, name, quantity)} <span class="number">{number}'
            f'</span><span class="unit">{gap}{unit}</span></div></td>'
        )
    return markup.heading(display.colour(name), escape(display.title(name))) + "".join(cells)


def _substitutes(display: Display) -> str:
    """An exponent such as −θ₃ has a row under a name that nobody typed."""

    def term(angle: str, multiple: float) -> tuple[float, str]:
        factor = f"{brief(abs(multiple))} " * (abs(multiple) != 1)
        return multiple, factor + markup.symbol(display, angle)

    said = (
        f"{markup.symbol(display, name)} = {markup.signed_sum(map(term, sums, sums.values()))}"
        for name, sums in model_of(display.mechanism).equations.substitutes.items()
    )
    return _line("Angles of vectors in the loops", said)


def _in_rpm(display: Display, motion: Motion, names: list[str]) -> str:
    """A problem that gives a speed in rpm asks for the others in rpm."""
    if not any(is_in_rpm(each.speed) for each in description_of(display.mechanism).inputs):
        return ""
    said = (
        f"{markup.symbol(display, name, 'velocity')} = "
        + display.number(name, "velocity", motion[name].velocity / RPM)
        for name in filter(display.is_angle, names)
    )
    return _line("In rpm", said)


def _line(title: str, equations: Iterable[str]) -> str:
    joined = ", ".join(f'<span class="whole">{equation}</span>' for equation in equations)
    return joined and f'<p class="aside">{title}: {joined}</p>'


def _points(display: Display, motion: Motion, points: list[str], quantity: Quantity) -> str:
    """One table for each quantity, so that they can stand side by side or one under another."""
    rows = []
    for name in points:
        vector: complex = getattr(motion[name], quantity)
        parts = (display.number(name, quantity, part) for part in (vector.real, vector.imag))
        cells = [*parts, *_polar(vector, display.scale(name, quantity))]
        rows.append(markup.row(display.colour(name), escape(named(name).text), cells))
    head = markup.columns("Point", "<i>x</i>", "<i>y</i>", "magnitude", "direction")
    unit = display.unit(points[0], quantity) if points else ""
    return markup.table(head, rows, "points", _caption(_heading(display, quantity), unit))


def _relative(display: Display, motion: Motion, quantity: Rate) -> str:
    found, scale = relative_vectors(display, quantity, motion), display.vector_scale(quantity)
    rows = [
        markup.row(
            display.colour(r.link),
            markup.math(r.name.html),
            [part_name(r), *_polar(r.vector, scale)],
        )
        for r in found
    ]
    head = markup.columns("Vector", "part", "magnitude", "direction")
    caption = _caption(f"{quantity.capitalize()} polygon", found[0].unit if found else "")
    return _in_pieces(head, rows, "relative", caption)


def _centres(display: Display, motion: Motion) -> str:
    rows = [
        markup.row("", markup.math(name.html), centre_cells(centre, display.plan.size))
        for name, centre in named_centres(display.mechanism, motion).items()
    ]
    head = markup.columns("Centre", "<i>x</i>", "<i>y</i>")
    return _in_pieces(head, rows, "centres", _caption("Instant centres", display.mechanism.unit))


def _polar(vector: complex, scale: float) -> list[str]:
    if not cmath.isfinite(vector):
        return ["unbounded", "–"]
    has_direction = abs(vector) > NOISE * scale
    return [
        figure(abs(vector), scale),
        f"{bearing(cmath.phase(vector))}°" if has_direction else "–",
    ]


def _caption(title: str, unit: str) -> str:
    return f'{title} <span class="unit">({unit})</span>'


def _in_pieces(head: str, rows: list[str], kind: str, caption: str) -> str:
    """A long table is cut up, to fill the width of a low panel."""
    length = math.ceil(len(rows) / math.ceil(len(rows) / MOST_ROWS)) if rows else 1
    pieces = (rows[start : start + length] for start in range(0, len(rows), length))
    return "".join(markup.table(head, piece, kind, caption) for piece in pieces)
