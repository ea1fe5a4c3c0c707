"""Seeded random mechanisms with gears, wheels and second inputs, each drawn in one pose."""

import cmath
import math
from dataclasses import replace
from functools import cache

from kinematics import Mechanism
from kinematics.mechanism import description_of
from kinematics.reading.description import GearPair, Input, Wheel
from tests.kinematics.random_linkages import Drawing


class GearedDrawing(Drawing):
    """A frame and a crank. Every gear is drawn at the angle 0, so its phase is 0."""

    def __init__(self, seed):
        super().__init__(seed)
        self.gears, self.wheels, self.inputs = {}, {}, [Input("2", 0, 2.5, -1.5)]
        self.link()
        self.link(self.point("1"))

    def mesh(self, links, centres):
        teeth = tuple(int(n) for n in self.random.choice([12, 18, 24, 36], 2, replace=False))
        kind = str(self.random.choice(["external", "internal", "belt", "crossed-belt"]))
        self.gears[f"mesh{len(self.gears)}"] = GearPair(links, centres, teeth, kind=kind)

    def wheel(self, on):
        wheel, angle = self.link(centre := self.point()), self.random.uniform(-3, 3)
        radius, slide = self.random.choice([-1, 1]) * self.random.uniform(2, 6), 3.0
        origin = self.places[centre] - complex(slide, radius) * cmath.rect(1, angle)
        slope, phase = math.degrees(angle), math.degrees(slide / radius - angle)
        self.wheels["roll"] = Wheel(wheel, centre, radius, on, self.own(on, origin), slope, phase)
        return wheel

    def geared_cranks(self):
        other = self.link(centre := self.point("1"))
        self.mesh(("2", other), ("A", centre))
        self.add_pair("2", other)

    def gear_on_a_coupler(self):
        coupler = self.link(pin := self.point("2"))
        self.leg("1", self.point(coupler), "bar")
        planet = self.link(centre := self.point("2"))
        self.mesh((coupler, planet), (pin, centre))
        self.add_pair(planet, "1")

    def gears_inside_a_loop(self):
        coupler = self.link(self.point("2"))
        carrier = self.link(one := self.point(coupler))
        last = self.link(other := self.point(carrier), self.point("1"))
        self.mesh((coupler, last), (one, other))

    def wheel_on_the_frame(self):
        self.leg("2", self.point(self.wheel("1")), "bar")

    def wheel_on_the_crank(self):
        self.leg("1", self.point(self.wheel("2")), "bar")

    def motor_on_a_link(self):
        self.leg("1", self.point(coupler := self.link(self.point("2"))), "bar")
        self.add_pair(coupler, "1")
        self.inputs = [Input(coupler, 0, 2.5, -1.5, relative_to="2")]

    def second_crank(self):
        other = self.link(self.point("1"))
        self.add_triad(["2", other, "1"])
        self.inputs.append(Input(other, 0, -1.25, 4))

    def second_slider(self):
        self.add_pair("2", self.block("1", self.point()))
        self.inputs.append(Input("s13", None, 1.5, 3))

    def mechanism(self):
        first, *further = self.inputs
        drawn = description_of(super().mechanism("2"))
        more = {"gears": self.gears, "wheels": self.wheels, "further_inputs": tuple(further)}
        return Mechanism(replace(drawn, input=first, **more))


KINDS = [
    GearedDrawing.geared_cranks,
    GearedDrawing.gear_on_a_coupler,
    GearedDrawing.gears_inside_a_loop,
    GearedDrawing.wheel_on_the_frame,
    GearedDrawing.wheel_on_the_crank,
    GearedDrawing.motor_on_a_link,
    GearedDrawing.second_crank,
    GearedDrawing.second_slider,
]


@cache
def random_geared(seed):
    drawing = GearedDrawing(seed)
    KINDS[seed % len(KINDS)](drawing)
    return drawing.mechanism()
