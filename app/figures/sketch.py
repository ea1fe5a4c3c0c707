"""The picture on the drawing sheet."""

from collections.abc import Collection, Iterable, Mapping, Sequence

import numpy as np

from kinematics.model.geometry import Geometry
from kinematics.model.plane import dot, phasor

from .annotations import Mark
from .canvas import Canvas
from .layout import Placement
from .linkage import Linkage
from .scene import Scene
from .view import Size, View


def sketch_scene(
    geometry: Geometry,
    size: Size,
    view: View | None = None,
    marks: Iterable[Mark] = (),
    highlight: Collection[str] = (),
    drivers: Sequence[str] = (),
    placed: Mapping[str, Placement] | None = None,
) -> Scene:
    """A linkage that need not work yet. Unless `placed`, each link's axes are the world's."""
    placed = placed or dict.fromkeys(geometry.shapes, Placement())
    slides = {
        name: dot(phasor(angle), placed[on].own(placed[block](geometry.shapes[block][point])) - at)
        for name, (on, block, point, _, at, angle) in geometry.tracks.items()
    }
    strokes = {name: (min(slide, 0), max(slide, 0)) for name, slide in slides.items()}
    linkage = Linkage(geometry, drivers, strokes, placed, placed)
    view = view or View.holding(corners if len(corners := linkage.extent) else [0], size)
    canvas = Canvas(view, frames=1)
    with np.errstate(all="ignore"):
        for mark in marks:
            mark.draw(canvas)
        linkage.draw(canvas, highlight, labelled=True)
        return canvas.scene("The linkage being drawn")
