"""A quick-return mechanism from a time ratio and a stroke or swing."""

import math
from collections.abc import Callable

from kinematics.design import from_time_ratio
from kinematics.design.quick_return import OUTPUTS
from kinematics.model.plane import TURN

from ...shell.display import figure, with_unit
from ...shell.store import Store
from ...shell.widgets import Choice
from .fields import Field, group
from .generators import length_field
from .proposal import Offer, display_of, motion_graph

KINDS = {
    "Offset slider-crank": "slider-crank",
    "Crank-shaper": "crank-shaper",
    "Crank-rocker": "crank-rocker",
}


class FromTimeRatio:
    def __init__(self, store: Store, on_change: Callable[[], object]) -> None:
        self._store, self._on_change = store, on_change
        self.kind = Choice("Mechanism", self._choose)
        self.kind.show(KINDS, "slider-crank")
        self.ratio = Field("Time ratio", None, "1.25", on_change)
        self.stroke = length_field("Stroke", store, on_change)
        self.swing = Field("Swing", "angle", "50", on_change)
        self.rocker = length_field("Rocker a₄", store, on_change)
        parts = (self.kind, self.ratio, self.stroke, self.swing, self.rocker)
        self.view = group("form", *(part.view for part in parts))
        self.swing.view.visible = self.rocker.view.visible = False

    def _choose(self, kind: str) -> None:
        self.swing.view.visible = self.rocker.view.visible = kind == "crank-rocker"
        self.stroke.view.visible = kind != "crank-rocker"
        self._on_change()

    def follow(self) -> None:
        for field in (self.stroke, self.rocker):
            field.measure_in(self._store.description.unit)

    def design(self) -> Offer:
        kind, ratio, unit = self.kind.input.value, self.ratio.value, self.stroke.unit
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
