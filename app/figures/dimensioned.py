"""The figure that goes with a problem on paper."""

from dataclasses import replace

import numpy as np

from kinematics.mechanism import Mechanism, model_of

from ..shell.dimension_units import dimension_units
from ..shell.display import Display, brief, with_unit
from ..shell.palette import INK
from .canvas import Canvas
from .dimensions import DimensionLines, amount
from .drawing import subject_of
from .labels import LABEL_WEIGHT
from .text import Text, text_of
from .view import Margins, Size, View

_MARGINS = Margins(52, 64, 60)


@np.errstate(all="ignore")  # what is not finite is not drawn
def dimensioned(
    mechanism: Mechanism, size: Size = (640, 460), values: bool = True, short: bool = False
) -> str:
    """The SVG of a textbook's problem: this pose alone, with every dimension and the input.

    Values that do not fit beside their lines are listed at the right.
    """
    motion, model = mechanism.solve(), model_of(mechanism)
    subject = subject_of(mechanism, motion, motion)
    lines = DimensionLines(mechanism, motion)
    given = _gear_sizes(mechanism) if values else []
    room = (size[0] - _width(given), size[1])
    is_roomy = lines.fit_values(View.holding(subject.extent, room, _MARGINS))
    given = given if is_roomy or not values else _given(mechanism) + given
    lines = replace(lines, values=values and is_roomy)
    column = _width(given)
    view = View.holding(subject.extent, (size[0] - column, size[1]), _MARGINS)
    canvas = Canvas(view._replace(centre=view.centre + column / 2 / view.scale, size=size), 1)
    pitch = min(20, (size[1] - 20) / (len(given) or 1))
    for row, text in enumerate(given):
        left = complex(size[0] - column, size[1] / 2 + pitch * (row + 0.5 - len(given) / 2))
        canvas.stamp(text.svg(INK), left + text.extent.real / 2)
        canvas.avoid(left, left + column, pitch / 2, weight=LABEL_WEIGHT)
    subject.draw(canvas, highlight=(), labelled=True)
    for index, drive in enumerate(model.drives):
        position = amount(mechanism, drive.position, model.kind(drive.driver))
        symbol = text_of(Display(mechanism, short).symbol(drive.variable))
        subject.draw_input(canvas, symbol._replace(after=f"= {position}" * values), index)
    lines.draw(canvas)
    return canvas.scene(mechanism.name).svg()


def _width(column: list[Text]) -> float:
    return max((text.extent.real + 16 for text in column), default=0)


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
