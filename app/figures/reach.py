"""The region that a point can reach with two inputs, and its singular poses."""

from dataclasses import replace

import numpy as np

from kinematics.mechanism import Mechanism, description_of, model_of
from kinematics.model.plane import Complex
from kinematics.polygons.skeleton import skeleton
from kinematics.reading.description import Input
from kinematics.reading.symbols import named
from kinematics.workspace import Workspace, closure_of, workspace

from ..shell.display import Display
from ..shell.palette import INK, PAPER, blend
from .canvas import Canvas, polyline
from .legend import ROW, Pen, draw_keys, rows_of
from .overlays import RED
from .scene import attributes, filled

_SHADE = "#c9d8ea"
_OWN, _OTHERS = _SHADE, blend(_SHADE, PAPER, 0.55)
_FOLD = Pen("singular: it moves one way only", 1.6, colour="#3b5f8a", is_arrow=False)
_LIMIT = Pen("singular: the inputs lose control", 1.6, colour=RED, is_arrow=False)
_last: list[tuple[object, Workspace]] = []


def points_of(mechanism: Mechanism) -> list[str]:
    """Those that have a region to show."""
    bones, plan = skeleton(mechanism), model_of(mechanism).plan
    points = bones.joints or plan.routes if len(plan.inputs) == 2 else ()
    return [point for point in points if (point, bones.frame) not in bones.carried]


class Reach:
    def __init__(self, mechanism: Mechanism, point: str) -> None:
        self.mechanism, self.point = mechanism, point
        self.regions, self.spans = _workspace(mechanism, point)
        own = Pen(f"reach of {named(point).text}", 9, colour=_OWN, is_arrow=False)
        self.pens = [own] * bool(self.regions[0].outline)
        self.pens += [own._replace(name="in other closures", colour=_OTHERS)] * any(
            region.outline for region in self.regions[1:]
        )
        self.pens += [_FOLD] * any(region.folds.size for region in self.regions)
        self.pens += [_LIMIT] * any(region.limits.size for region in self.regions)

    @property
    def extent(self) -> Complex:
        return np.hstack([np.empty(0, complex), *(c for r in self.regions for c in r.outline)])

    def room(self, width: float) -> float:
        """The height of its keys and remarks."""
        return ROW * (len(list(filter(None, rows_of(self.pens, width)))) + len(self._remarks()))

    def draw(self, canvas: Canvas) -> None:
        def stamp(form: str, points: Complex, **style: object) -> None:
            outline = filled(form, (canvas.pixels(points.ravel())).round(1).tolist())
            canvas.stamp(f'<path d="{outline}"{attributes(**style)}/>', 0j, data_reach=self.point)

        for index, (curves, *_) in reversed(list(enumerate(self.regions))):
            if curves:
                form = "".join(polyline(len(curve), closed=True) for curve in curves)
                stamp(form, np.hstack(curves), fill=_OTHERS if index else _OWN)
        for region in self.regions:
            for lines, pen in ((region.folds, _FOLD), (region.limits, _LIMIT)):
                if lines.size:
                    form = "M#L#" * lines.shape[1]
                    stamp(form, lines.T, stroke=pen.colour, stroke_width=pen.width)
        rows = list(filter(None, rows_of(self.pens, canvas.view.size[0])))
        draw_keys(canvas, rows)
        with canvas.fixed():
            for row, words in enumerate(self._remarks(), len(rows)):
                at = complex(8, canvas.view.size[1] - 6 - ROW * row)
                canvas.note(words, at, text_anchor="start", font_size=11, fill=INK)

    def _remarks(self) -> list[str]:
        if not self.regions[0].outline:
            return [f"{named(self.point).text} keeps to a curve, so it reaches no region."]
        display = Display(self.mechanism)
        return [
            f"For {display.symbol(name).text} from "
            + " to ".join(display.text(name, "position", end, 3) for end in ends)
            for name, ends in self.spans.items()
        ]


def _workspace(mechanism: Mechanism, point: str) -> Workspace:
    """Moving the inputs changes nothing, where signs alone tell the closure."""
    description, plan = description_of(mechanism), model_of(mechanism).plan
    if all(block.has_closed_form for block in plan.blocks) and plan.slides.isdisjoint(plan.inputs):
        first, second = (Input(d.driver, relative_to=d.relative_to) for d in description.inputs)
        description = replace(description, input=first, further_inputs=(second,), guess={})
    source = description, closure_of(mechanism).signs, point
    if not _last or _last[0][0] != source:
        route = skeleton(mechanism).joints.get(point) or tuple(plan.route(point))
        _last[:] = [(source, workspace(mechanism, route))]
    return _last[0][1]
