"""The paths of a reference, drawn faintly on the mechanism."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from kinematics import Mechanism
from kinematics.mechanism import model_of
from kinematics.model.plane import Complex

from ..shell.palette import GREY, PAPER, blend, colours
from .annotations import DASHED, Annotation, Curve, Mark
from .canvas import Canvas
from .drawing import subject_of
from .frames import frames
from .text import Text


@dataclass(frozen=True)
class _Name:
    path: Complex

    def draw(self, canvas: Canvas) -> None:
        spots = [(canvas.pixels(point), 1.0) for point in self.path[:: len(self.path) // 6]]
        canvas.label(Text("", after="reference"), GREY, spots)


@lru_cache(maxsize=1)
def held_paths(held: Mechanism) -> Annotation:
    cycle = frames(held)
    subject, geometry = subject_of(held, cycle, cycle), model_of(held).geometry
    # Where a point is there to be traced, the circles of the joints would only be in the way.
    traced = [p for p in subject.moving if geometry and len(geometry.holders[p]) == 1]
    paths = {point: subject.track(cycle, point).position for point in traced or subject.moving}

    def marks() -> Iterator[Mark]:
        for point, path in paths.items():
            colour = blend(colours(held).get(point, GREY), PAPER, 0.5)
            yield Curve(np.append(path[::2], path[0]), colour, 1.6, DASHED)
        roundest = sorted(paths.values(), key=lambda path: np.ptp(path.real) * np.ptp(path.imag))
        yield from map(_Name, roundest[-1:])

    drawn = list(marks())
    return Annotation(lambda _: drawn, holds=[at for path in paths.values() for at in path[::6]])
