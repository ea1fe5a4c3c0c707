"""Holds a reference when the page asks, and draws its paths on the mechanism."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from kinematics import Mechanism
from kinematics.mechanism import model_of
from kinematics.model.plane import Complex

from ..runtime.bridge import Page
from ..shell.palette import GREY, PAPER, blend, colours
from ..shell.reference import hold, reference
from ..shell.settings import REFERENCE
from ..shell.store import Store
from .annotations import Annotation, Curve, Mark
from .canvas import Canvas
from .drawing import subject_of
from .frames import frames
from .panes import panes
from .text import Text


def attach(page: Page, store: Store) -> None:
    labels = [""]

    def show() -> None:
        held, label = reference(store)
        panes(store).annotate("reference", _paths(held) if held else None)
        if label != labels[0]:
            labels[0] = label
            page.send("reference", label)

    page.on("reference.hold", lambda _: hold(store) if store.shown else None)
    store.watch(show, "mechanism", REFERENCE)


@dataclass(frozen=True)
class _Name:
    path: Complex

    def draw(self, canvas: Canvas) -> None:
        spots = [(canvas.pixels(point), 1.0) for point in self.path[:: len(self.path) // 6]]
        canvas.label(Text("", after="reference"), GREY, spots)


@lru_cache(maxsize=1)
def _paths(held: Mechanism) -> Annotation:
    cycle = frames(held)
    subject, geometry = subject_of(held, cycle, cycle), model_of(held).geometry
    # Where a point is there to be traced, the circles of the joints would only be in the way.
    traced = [p for p in subject.moving if geometry and len(geometry.holders[p]) == 1]
    paths = {point: subject.track(cycle, point).position for point in traced or subject.moving}

    def marks() -> Iterator[Mark]:
        for point, path in paths.items():
            colour = blend(colours(held).get(point, GREY), PAPER, 0.6)
            yield Curve(np.append(path[::2], path[0]), colour, 2.6)
        yield from (_Name(path) for path in list(paths.values())[-1:])

    drawn = list(marks())
    return Annotation(lambda _: drawn, holds=[at for path in paths.values() for at in path[::6]])
