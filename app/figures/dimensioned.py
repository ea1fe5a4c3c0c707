"""The figure that goes with a problem on paper."""

import math
from dataclasses import replace

import numpy as np

from kinematics.mechanism import Mechanism, model_of
from kinematics.model.plane import Complex

from ..shell.dimension_units import dimension_units
from ..shell.display import Display, brief, with_unit
from ..shell.palette import INK
from .canvas import Canvas
from .dimensions import DimensionLines, amount
from .drawing import subject_of
from .labels import LABEL_WEIGHT
from .look import Look
from .text import Text, text_of
from .view import Margins, Size, View

_MARGINS = Margins(52, 64, 60)
_PITCH = 20  # px, from one listed value to the next


@np.errstate(all="ignore")  # what is not finite is not drawn
def dimensioned(
    mechanism: Mechanism, size: Size = (640, 460), values: bool = True, short: bool = False
) -> str:
    """The SVG of a textbook's problem: this pose alone, with every dimension and the input.

    Values that do not fit beside their lines are listed at the right, or beneath.
    """
    motion, model = mechanism.solve(), model_of(mechanism)
    subject = subject_of(mechanism, motion, motion)
    lines = DimensionLines(mechanism, motion)
    given = _gear_sizes(mechanism) if values else []
    is_roomy = lines.fit_values(_arranged(subject.extent, given, size)[0])
    given = given if is_roomy or not values else _given(mechanism) + given
    lines = replace(lines, values=values and is_roomy)
    view, places = _arranged(subject.extent, given, size)
    canvas = Canvas(view, 1)
    for text, left in zip(given, places, strict=True):
        canvas.stamp(text.svg(INK), left + text.extent.real / 2)
        canvas.avoid(left, left + text.extent.real, _PITCH / 2, weight=LABEL_WEIGHT)
    subject.draw(canvas, highlight=(), labelled=True)
    for index, drive in enumerate(model.drives):
        position = amount(mechanism, drive.position, model.kind(drive.driver))
        symbol = text_of(Display(mechanism, short).symbol(drive.variable))
        subject.draw_input(canvas, symbol._replace(after=f"= {position}" * values), index)
    if model.loading:
        from .loads import draw_loads

        draw_loads(canvas, mechanism, motion, Look(short=short))
    lines.draw(canvas)
    return canvas.scene(mechanism.name).svg()


def _arranged(extent: Complex, given: list[Text], size: Size) -> tuple[View, list[complex]]:
    """The view, and where each listed value starts: beneath, if that leaves the drawing larger."""
    (width, height), count = size, len(given)
    column = max((text.extent.real + 16 for text in given), default=0)
    across = max(int(width // (column or width)), 1)
    rows = math.ceil(count / across)
    beside = View.holding(extent, (width - column, height), _MARGINS)
    above = View.holding(extent, size, _MARGINS._replace(bottom=_MARGINS.bottom + _PITCH * rows))
    if above.scale > beside.scale:
        left = (width - column * math.ceil(count / rows) + 16) / 2
        first = complex(left, height - _PITCH * (rows - 0.5))
        return above, [first + complex(k // rows * column, k % rows * _PITCH) for k in range(count)]
    pitch = min(_PITCH, (height - 20) / (count or 1))
    first = complex(width - column, (height - pitch * (count - 1)) / 2)
    view = beside._replace(centre=beside.centre + column / 2 / beside.scale, size=size)
    return view, [first + 1j * pitch * k for k in range(count)]


def _given(mechanism: Mechanism) -> list[Text]:
    return [
        text_of(name)._replace(after=f"= {with_unit(brief(mechanism.dimensions[name]), unit)}")
        for name, unit in dimension_units(mechanism).items()
    ]


def _gear_sizes(mechanism: Mechanism) -> list[Text]:
    """No dimension line shows a gear's teeth or a pulley's radius."""
    geometry, said = model_of(mechanism).geometry, []
    for mesh in geometry.gears.values() if geometry else ():
        for side, link in enumerate(mesh.links):
            radius = f"r = {amount(mechanism, mesh.radii[side], 'length')}"
            size = f"{mesh.teeth[side]:g} teeth" if mesh.teeth else radius
            said.append(f"Link {link}: {size}")
    return [Text("", after=words) for words in dict.fromkeys(said)]
