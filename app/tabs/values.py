"""Every value at the present position, as tables."""

import cmath

from kinematics import Motion
from kinematics.model.notation import QUANTITIES, Quantity
from kinematics.motion import batch_of

from ..runtime.bridge import Page
from ..shell import markup
from ..shell.display import NOISE, Display, bearing
from ..shell.settings import NOTATION
from ..shell.store import Store

HEADINGS: dict[Quantity, str] = {
    "position": "Position",
    "velocity": "Velocity",
    "acceleration": "Acceleration",
    "g": "First-order coefficient <i>g</i>",
    "h": "Second-order coefficient <i>h</i>",
}
AT_A_LIMIT = (
    '<p class="hint">The input is at a limit of its travel. To go on at this speed, '
    "the rates marked unbounded would have to be infinite.</p>"
)


def attach(page: Page, store: Store) -> None:
    def show() -> None:
        page.send("readout", {"id": "values", "html": tables(store.display, store.present)})

    store.watch(show, "present", NOTATION, tab="values")


def tables(display: Display, motion: Motion) -> str:
    moving = display.moving
    scalars = [name for name in moving if not display.is_point(name)]
    points = [name for name in moving if display.is_point(name)]
    fixed = [name for name in motion if display.is_point(name) and name not in points]
    head = markup.columns("Link or slider" if points else "Variable", *HEADINGS.values())
    return "".join(
        [
            AT_A_LIMIT if batch_of(motion).limits else "",
            markup.table(head, (_scalar_row(display, motion, name) for name in scalars), "scalars"),
            _vectors(display, motion, points + fixed, QUANTITIES[:3]),
            _vectors(display, motion, points, QUANTITIES[3:]),
        ]
    )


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
    return markup.heading(display, name) + "".join(cells)


def _vectors(
    display: Display, motion: Motion, points: list[str], quantities: tuple[Quantity, ...]
) -> str:
    if not points:
        return ""
    groups = "".join(
        f"<th scope=colgroup colspan=4>{HEADINGS[quantity]} "
        f'<span class="unit">({display.unit(points[0], quantity)})</span></th>'
        for quantity in quantities
    )
    parts = ("<i>x</i>", "<i>y</i>", "magnitude", "direction") * len(quantities)
    head = f"<tr><th scope=col rowspan=2>Point</th>{groups}</tr>{markup.columns(*parts)}"
    rows = (
        markup.heading(display, name)
        + "".join(_vector_cells(display, motion, name, quantity) for quantity in quantities)
        for name in points
    )
    return markup.table(head, rows, f"vectors of-{len(quantities)}")


def _vector_cells(display: Display, motion: Motion, name: str, quantity: Quantity) -> str:
    vector: complex = getattr(motion[name], quantity)
    has_direction = cmath.isfinite(vector) and abs(vector) > NOISE * display.scale(name, quantity)
    cells = [display.number(name, quantity, x) for x in (vector.real, vector.imag, abs(vector))]
    cells.append(f"{bearing(cmath.phase(vector))}°" if has_direction else "–")
    return "".join(f"<td>{cell}</td>" for cell in cells)
