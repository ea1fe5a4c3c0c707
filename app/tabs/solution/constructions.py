"""A section's figure, as marks on the drawing of the mechanism."""

from collections.abc import Iterator

import numpy as np

from kinematics import Mechanism, Motion
from kinematics.model.plane import TURN
from kinematics.working.document import Figure

from ...figures.annotations import Angle, Arrow, Circle, Dot, Line, Mark
from ...shell.palette import INK, colours


def drawn(figure: Figure, mechanism: Mechanism, motion: Motion) -> Iterator[Mark]:
    palette = colours(mechanism)
    for shape, at, reach, label, owner in figure.marks(motion):
        colour = palette.get(owner, INK)
        match shape:
            case "arrow":
                yield Arrow(at, at + reach, colour, label)
            case "angle":
                yield Angle(at, np.angle(reach) % TURN, colour, label)
            case "circle":
                yield Circle(at, reach, colour)
            case "line":
                yield Line(at, reach, colour)
            case "point":
                yield Dot(at, shape="ring")
