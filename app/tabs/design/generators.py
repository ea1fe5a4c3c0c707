"""Function generators: a four-bar from pairs of angles, or from a typed function."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from kinematics.design import Design, from_angles, from_function
from kinematics.design.freudenstein import MET
from kinematics.design.function_generator import Scales
from kinematics.design.working import freudenstein_section, spacing_section
from kinematics.mechanism import model_of
from kinematics.reading.units import MILLIMETRES
from kinematics.reading.values import Wanted

from ...shell.display import figure, round_up
from ...shell.forms import Box, Group, Lines, row
from ...shell.store import Store
from .fields import Field
from .proposal import Graph, Offer, display_of, motion_graph
from .table import read_table


def length_field(label: str, store: Store) -> Field:
    """It starts at a round length near 100 mm, in the unit that is in use."""
    unit = store.description.unit
    return Field(label, "length", f"{round_up(100 / MILLIMETRES[unit]):g}", unit)


class Range:
    """Two boxes on one line, for a start and an end."""

    def __init__(self, name: str, kind: Wanted, start: str, end: str) -> None:
        self.start, self.end = Field(f"{name} from", kind, start), Field(f"{name} to", kind, end)

    @property
    def value(self) -> tuple[float, float]:
        return self.start.value, self.end.value

    def row(self) -> Group:
        return row(self.start.box(), replace(self.end.box(), name="to", style="end"), style="span")


class FromAngles:
    def __init__(self, store: Store) -> None:
        self._store = store
        self.pairs = "40\t70\n100\t93\n160\t119"
        self.frame = length_field("Frame a₁", store)

    def form(self) -> list[Group]:
        self.frame.measure_in(self._store.description.unit)
        label = "Rows of input angle, output angle (°)"
        return [
            row(Lines(label, self.pairs, partial(setattr, self, "pairs"))),
            row(self.frame.box()),
        ]

    def design(self) -> Offer:
        inputs, outputs = read_table(self.pairs, [("angle", "angle")], self.frame.unit).T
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
            labels = (graph.labels[0], f"Error in {display.axis_label('4')}")
            graph = Graph("Structural error at the pairs", labels, graph.colour, errors, errors)
        working = [freudenstein_section(inputs, outputs, design.mechanism, display.short)]
        return Offer(design, verdict, graph, working, remarks=_reversed_links(design))


class FromFunction:
    def __init__(self, store: Store) -> None:
        self._store = store
        self.function = "log(x)"
        self.x = Range("x", "number", "1", "2")
        self.inputs = Range("Input", "angle", "90", "180")
        self.outputs = Range("Output", "angle", "90", "135")
        self.points = Field("Precision points", "number", "3")
        self.frame = length_field("Frame a₁", store)

    def form(self) -> list[Group]:
        self.frame.measure_in(self._store.description.unit)
        return [
            row(Box("Function y =", self.function, partial(setattr, self, "function"))),
            *(each.row() for each in (self.x, self.inputs, self.outputs)),
            *(row(field.box()) for field in (self.points, self.frame)),
        ]

    def design(self) -> Offer:
        asked = (self.function, self.x.value, self.inputs.value, self.outputs.value)
        count = int(self.points.value) if self.points.value.is_integer() else 0
        design = from_function(*asked, count, self.frame.value, unit=self.frame.unit)
        scales, display = Scales(*asked), display_of(self._store, design)
        points = scales.precision_points(count)
        errors = np.degrees(design.errors)
        graph = Graph(
            "Structural error, with the precision points",
            ("x", f"Error in {display.axis_label('4')}"),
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
    geometry = model_of(design.mechanism).geometry
    assert geometry
    return [
        f"Link {link} has a negative ratio, so it points half a turn from its angle."
        for link, pin in (("2", "A"), ("4", "B"))
        if geometry.shapes[link][pin].real < 0
    ]


def _degrees(error: float) -> str:
    return f"{figure(math.degrees(error), 360, 3)}°"
