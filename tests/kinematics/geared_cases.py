"""Mechanisms with gears, wheels, slots or two inputs, of kinds that the library lacks."""

from functools import cache

from kinematics import dumps, example, loads
from kinematics.library import GEARED
from tests.kinematics.random_geared import random_geared

BELTS = """
[links]
1 = { A0 = [0, 0], B0 = [120, 10], C0 = [230, -20] }
2 = { A0 = [0, 0] }
3 = { B0 = [0, 0] }
4 = { C0 = [0, 0], D = [15, 0] }
[gears]
open = { links = ["2", "3"], centres = ["A0", "B0"], radii = [20, 42], kind = "belt" }
crossed = { links = ["3", "4"], centres = ["B0", "C0"], radii = [18, 30], kind = "crossed-belt" }
[input]
driver = "2"
position = 30
"""
# No small whole numbers are in the ratio of these radii.
FIXED_SUN = """
[links]
1 = { O = [0, 0] }
arm = { O = [0, 0], P = [59.2, 0] }
planet = { P = [0, 0] }
ring = { O = [0, 0] }
[gears]
a = { links = ["1", "planet"], centres = ["O", "P"], radii = [37.3, 21.9], phase = 7 }
b = { links = ["planet", "ring"], centres = ["P", "O"], radii = [21.9, 81.1], kind = "internal" }
[input]
driver = "ring"
position = 30
"""
RACK = """
[links]
1 = { A0 = [0, 0] }
2 = { A0 = [0, 0] }
3 = { R = [0, 0] }
[sliders]
s13 = { guide = "1", origin = [0, -45], block = "3", point = "R" }
[wheels]
w = { link = "2", centre = "A0", radius = 30, on = "3", origin = [0, 15], phase = 4 }
[input]
driver = "2"
position = 60
"""
WHEEL_ON_AN_ARM = """
[links]
1 = { A0 = [0, 0], B0 = [100, 40] }
2 = { A0 = [0, 0], D = [150, 0] }
3 = { C = [0, 0], B = [12, 0] }
4 = { E = [0, 0], B = [30, 0] }
5 = { B0 = [0, 0], E = [8, 0] }
[wheels]
w = { link = "3", centre = "C", radius = 25, on = "2", origin = [70, 0] }
[[input]]
driver = "2"
position = 10
[[input]]
driver = "5"
position = 90
speed = 2
acceleration = -3
[sketch]
C = [62, 37]
B = [71, 45]
"""
POLAR_ARM = """
[links]
1 = { A0 = [0, 0] }
2 = { A0 = [0, 0] }
3 = { A = [0, 0], B = [20, 10] }
[sliders]
s23 = { guide = "2", origin = "A0", block = "3", point = "A" }
[[input]]
driver = "2"
position = 30
speed = 2
[[input]]
driver = "s23"
position = 60
speed = 10
acceleration = 3
"""
TYPED = """
loops = ["a*exp(i*t2) + b*exp(i*t3) = 10 + 2.5*exp(i*t5) + 11*exp(i*t4)"]
[dimensions]
a = 3
b = 12
[[input]]
driver = "t2"
position = 100
[[input]]
driver = "t5"
relative_to = "t4"
position = -70
speed = -2
"""
FILES = {
    "belts": BELTS,
    "fixed sun": FIXED_SUN,
    "rack": RACK,
    "wheel on an arm": WHEEL_ON_AN_ARM,
    "polar arm": POLAR_ARM,
    "typed": TYPED,
    "driven by the sun": dumps(example("planetary")).replace('driver = "arm"', 'driver = "sun"'),
}
CASES = [*GEARED, *FILES, *range(12)]


@cache
def case(name):
    if name in FILES:
        return loads(FILES[name])
    return example(name) if name in GEARED else random_geared(name)
