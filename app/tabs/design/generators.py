"""Function generators: a four-bar from pairs of angles, or from a typed function."""

import math
from collections.abc import Callable

import numpy as np

from kinematics.design import Design, from_angles, from_function
from kinematics.design.angles import MET
from kinematics.design.function import Scales
from kinematics.design.working import freudenstein_section, spacing_section
from kinematics.mechanism import model_of
from kinematics.reading.values import MILLIMETRES

from ...shell.display import figure, round_up
from ...shell.store import Store
from ...shell.widgets import NumberBox
from .fields import Field, Span, Table, group
from .proposal import Graph, Offer, axis_label, display_of, motion_graph


def length_field(label: str, store: Store, on_change: Callable[[], object]) -> Field:
    """It starts at a round length near 100 mm, in the unit that is in use."""
    unit = store.description.unit
    return Field(label, "length", f"{round_up(100 / MILLIMETRES[unit]):g}", on_change, unit)


class FromAngles:
    def __init__(self, store: Store, on_change: Callable[[], object]) -> None:
        self._store = store
        label = "Rows of input angle, output angle (°)"
        self.pairs = Table(label, "40\t70\n100\t93\n160\t119", on_change)
        self.frame = length_field("Frame a₁", store, on_change)
        self.view = group("form", self.pairs.view, self.frame.view)

    def follow(self) -> None:
        self.frame.measure_in(self._store.description.unit)

    def design(self) -> Offer:
        inputs, outputs = self.pairs.numbers([("angle", "angle")], self.frame.unit).T
        design = from_angles(inputs, outputs, self.frame.value, unit=self.frame.unit)
        display, count = display_of(self._store, design), len(inputs)
        graph = motion_graph(display, "4", (inputs, outputs), "Output angle, with the pairs")
        met = np.count_nonzero(abs(design.errors) < MET)
        if met == count:
            verdict = f"All {count} pairs are met exactly."
        elif count == 3 or math.isinf(design.error):
            verdict = f"No four-bar meets all {count} pairs in one motion."
        else:
            verdict = f"The largest structural error is {_degrees(design.error)}, by least squares."
            order = inputs.argsort()
            errors = np.degrees(inputs[order]), np.degrees(design.errors[order])
            labels = (graph.labels[0], f"Error in {axis_label(display, '4')}")
            graph = Graph("Structural error at the pairs", labels, graph.colour, errors, errors)
        working = [freudenstein_section(inputs, outputs, design.mechanism, display.short)]
        return Offer(design, verdict, graph, working, remarks=_reversed_links(design))


class FromFunction:
    def __init__(self, store: Store, on_change: Callable[[], object]) -> None:
        self._store = store
        self.function = NumberBox("Function y =", "", lambda _: on_change())
        self.function.show("log(x)")
        self.x = Span("x", None, ("1", "2"), on_change)
        self.inputs = Span("Input", "angle", ("90", "180"), on_change)
        self.outputs = Span("Output", "angle", ("90", "135"), on_change)
        self.points = Field("Precision points", None, "3", on_change)
        self.frame = length_field("Frame a₁", store, on_change)
        parts = (self.function, self.x, self.inputs, self.outputs, self.points, self.frame)
        self.view = group("form", *(part.view for part in parts))

    def follow(self) -> None:
        self.frame.measure_in(self._store.description.unit)

    def design(self) -> Offer:
        asked = (self.function.input.value, self.x.value, self.inputs.value, self.outputs.value)
        count = int(self.points.value) if self.points.value.is_integer() else 0
        design = from_function(*asked, count, self.frame.value, unit=self.frame.unit)
        scales, display = Scales(*asked), display_of(self._store, design)
        points = scales.precision_points(count)
        errors = np.degrees(design.errors)
        graph = Graph(
            "Structural error, with the precision points",
            ("x", f"Error in {axis_label(display, '4')}"),
            display.colour("4"),
            (scales.samples, errors),
            (points, np.zeros(count)),
        )
        verdict = "The four-bar cannot cover the whole range. Try other ranges of angles."
        if math.isfinite(design.error):
            in_y = figure(abs(design.error * scales.y_per_radian), 1, 3)
            verdict = f"The largest structural error is {_degrees(design.error)}, or {in_y} in y."
        working = [
            spacing_section(scales, count, design.mechanism, display.short),
            freudenstein_section(*scales.angles(points), design.mechanism, display.short),
        ]
        return Offer(design, verdict, graph, working, remarks=_reversed_links(design))


def _reversed_links(design: Design) -> list[str]:
    shapes = model_of(design.mechanism).parts.shapes  # type: ignore[union-attr]
    return [
        f"Link {link} has a negative ratio, so it points half a turn from its angle."
        for link, pin in (("2", "A"), ("4", "B"))
        if shapes[link][pin].real < 0
    ]


def _degrees(error: float) -> str:
    return f"{figure(math.degrees(error), 360, 3)}°"
