"""Seeded random linkages. Each is drawn in one pose, so it is sure to assemble there."""

import cmath
import math
from functools import cache

import numpy as np

from kinematics import Mechanism
from kinematics.reading.description import Cartesian, Description, Input, Slider


class Drawing:
    """Links whose axes are all the page's at first, but for blocks, which lie along their lines."""

    def __init__(self, seed):
        self.random = np.random.default_rng(seed)
        self.links, self.angles, self.sliders, self.places = {}, {}, {}, {}

    def link(self, *points, angle=0.0):
        name = str(len(self.links) + 1)
        self.links[name], self.angles[name] = list(points), angle
        return name

    def point(self, *links):
        name = chr(ord("A") + len(self.places))
        while True:
            place = complex(*self.random.uniform(-10, 10, 2).round(2))
            if all(abs(place - other) > 2 for other in self.places.values()):
                break
        self.places[name] = place
        for link in links:
            self.links[link].append(name)
        return name

    def block(self, guide, point, angle=None):
        angle = self.random.uniform(0, math.tau) if angle is None else angle
        block = self.link(point, angle=angle)
        self.slide(guide, block, point)
        return block

    def slide(self, guide, block, point):
        origin = self.places[point] - cmath.rect(self.random.uniform(3, 8), self.angles[block])
        slope = math.degrees(self.angles[block] - self.angles[guide])
        self.sliders[f"s{guide}{block}"] = Slider(
            guide, block, point, self.own(guide, origin), slope
        )

    def own(self, link, place):
        place *= cmath.rect(1, -self.angles[link])
        return Cartesian(place.real, place.imag)

    def leg(self, host, point, kind):
        """Joins a point to a link that is there already, by a bar or by a block."""
        return self.link(self.point(host), point) if kind == "bar" else self.block(host, point)

    def add_pair(self, one, other):
        kind = self.random.choice(["bar", "bar", "block", "slot", "two blocks"])
        if kind == "slot":
            self.block(self.link(self.point(other)), self.point(one))
        elif kind == "two blocks":
            pin, angle = self.point(), self.random.uniform(0, math.tau)
            self.block(one, pin, angle)
            self.block(other, pin, angle + self.random.uniform(0.7, 2.4))
        else:
            pin = self.point()
            self.leg(one, pin, "bar")
            self.leg(other, pin, kind)

    def add_triad(self, hosts):
        plate = self.link()
        for host, kind in zip(
            hosts, ["bar", *self.random.choice(["bar", "block"], 2)], strict=True
        ):
            self.leg(host, self.point(plate), kind)

    def mechanism(self, driver):
        links = {
            name: {point: self.own(name, self.places[point]) for point in points}
            for name, points in self.links.items()
        }
        sketch = {name: Cartesian(at.real, at.imag) for name, at in self.places.items()}
        driving = Input(driver, 0, 2.5, -1.5)
        return Mechanism(
            Description("Random", "cm", {}, links, self.sliders, input=driving, sketch=sketch)
        )


@cache
def random_linkage(seed):
    """One to three loops of pins and sliders. Every third seed has a coupled block."""
    drawing = Drawing(seed)
    frame = drawing.link()
    crank = drawing.link(drawing.point(frame))
    if seed % 3 == 2:
        drawing.add_triad([crank, frame, frame])
    else:
        drawing.add_pair(crank, frame)
    for _ in range(drawing.random.integers(2 if seed % 3 == 2 else 3)):
        last = str(len(drawing.links) - drawing.random.integers(2))
        drawing.add_pair(last, frame)
    return drawing.mechanism(crank)


def random_coupled(seed, loops, sliders=0):
    """A crank that drives one block of loops: a ring of plates, each held by a bar or a block."""
    drawing = Drawing(seed)
    frame = drawing.link()
    crank = drawing.link(drawing.point(frame))
    plates = [drawing.link() for _ in range(loops)]
    for index, plate in enumerate(plates):
        drawing.point(plate, plates[index - 1])
        kind = "block" if 0 < index <= sliders else "bar"
        drawing.leg(frame if index else crank, drawing.point(plate), kind)
    return drawing.mechanism(crank)
