"""A quick-return mechanism from a time ratio and a stroke or swing."""

import math
from functools import partial

from kinematics.design import from_time_ratio
from kinematics.design.quick_return import OUTPUTS
from kinematics.model.plane import TURN

from ...shell.display import figure, with_unit
from ...shell.forms import Choice, Group, row
from ...shell.store import Store
from .fields import Field
from .generators import length_field
from .proposal import Offer, display_of, motion_graph

KINDS = {
    "slider-crank": "Offset slider-crank",
    "crank-shaper": "Crank-shaper",
    "crank-rocker": "Crank-rocker",
}


class FromTimeRatio:
    def __init__(self, store: Store) -> None:
        self._store = store
        self.kind = "slider-crank"
        self.ratio = Field("Time ratio", "number", "1.25")
        self.stroke = length_field("Stroke", store)
        self.swing = Field("Swing", "angle", "50")
        self.rocker = length_field("Rocker a₄", store)

    def form(self) -> list[Group]:
        for field in (self.stroke, self.rocker):
            field.measure_in(self._store.description.unit)
        sizes = [self.swing, self.rocker] if self.kind == "crank-rocker" else [self.stroke]
        kind = Choice("Mechanism", self.kind, partial(setattr, self, "kind"), KINDS)
        return [row(kind), *(row(field.box()) for field in (self.ratio, *sizes))]

    def design(self) -> Offer:
        kind, ratio, unit = self.kind, self.ratio.value, self.stroke.unit
        rocks = kind == "crank-rocker"
        stroke, rocker = (self.swing.value, self.rocker.value) if rocks else (self.stroke.value, 1)
        design = from_time_ratio(kind, ratio, stroke, rocker=rocker, unit=unit)
        display, output = display_of(self._store, design), OUTPUTS[kind]
        stroke, ratio = (1 + design.errors) * [stroke, ratio]
        length = with_unit(
            figure(display.convert(output, "position", stroke)), display.unit(output)
        )
        quick = math.degrees(TURN / (1 + ratio))
        verdict = (
            f"{'Swing' if rocks else 'Stroke'} {length}, time ratio {figure(ratio)}: the crank "
            f"turns {360 - quick:.1f}° in the slow stroke and {quick:.1f}° in the quick one."
        )
        ends = design.inputs % TURN
        extremes = design.mechanism.solve(ends)[output].position
        title = "Position, with the dead centres"
        graph = motion_graph(display, output, (ends, extremes), title, (0, TURN))
        return Offer(design, verdict, graph, changed=list(design.mechanism.dimensions))
