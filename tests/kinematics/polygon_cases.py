"""Mechanisms whose polygons are checked: the library, random ones, and some that are awkward."""

from functools import cache

import kinematics
from kinematics.library import NAMES
from tests.kinematics.random_linkages import random_linkage


def typed(loops, dimensions, driver, guess):
    return f"""
        format = 1
        loops = {loops!r}
        dimensions = {{ {dimensions} }}
        input = {{ {driver}, speed = 3, acceleration = -2 }}
        guess = {{ {guess} }}
    """


FILES = {
    "typed in parts, from the vertical": typed(
        ["h + a sin t = s cos u", "a cos t = s sin u"],
        "a = 10, h = 25",
        'driver = "t", position = 30',
        "u = 16, s = 31",
    ),
    "typed in parts, on an incline": typed(
        ["a cos t + b cos u - s cos k", "0.6 s + b sin u - s sin k + a sin t + 1"],
        "a = 2, b = 7, k = 20",
        'driver = "t", position = 30',
        "u = -20, s = 8",
    ),
    "typed four-bar": typed(
        ["a2 e^(i theta12) + a3 e^(i theta13) = a1 + a4 e^(i theta14)"],
        "a1 = 6, a2 = 3, a3 = 7, a4 = 9",
        'driver = "theta12", position = 40',
        "theta13 = 80, theta14 = 110",
    ),
    "typed, equal to zero": typed(
        ["a2 e^(i theta2) - s e^(i theta4) - a1 = 0"],
        "a1 = 5, a2 = 2",
        'driver = "theta2", position = 116',
        "theta4 = 160, s = 6",
    ),
    "typed slider-crank": typed(
        ["a2 e^(i theta12) = i a1 + s14 + a3 e^(i theta13)"],
        "a1 = 1, a2 = 2, a3 = 6",
        'driver = "theta12", position = 61',
        "theta13 = 170, s14 = 7",
    ),
    "typed piston": typed(
        ["s23 e^(i theta12) - i a3 e^(i theta12) = a1 + a4 e^(i theta14)"],
        "a1 = 200, a3 = 40, a4 = 90",
        'driver = "s23", position = 220',
        "theta12 = 35, theta14 = 85",
    ),
    "typed yoke": typed(
        ["s14 + i s43 = a2 e^(i theta12)"],
        "a2 = 50",
        'driver = "theta12", position = 40',
        "s14 = 38, s43 = 32",
    ),
    "typed shaper": typed(
        [
            "i a1 + a2 e^(i theta12) = s43 e^(i theta14)",
            "a4 e^(i theta14) + a5 e^(i theta15) = s16 + i b1",
        ],
        "a1 = 250, a2 = 100, a4 = 500, a5 = 150, b1 = 520",
        'driver = "theta12", position = 30',
        "theta14 = 74, s43 = 310, theta15 = 165, s16 = 0",
    ),
    "typed, one angle twice": typed(
        ["a3 e^(i theta3) + 2 s e^(i theta2) + (b3 + 1) e^(i (theta3 + 40°)) = a1 + i b1"],
        "a1 = 9, a3 = 2, b1 = 2, b3 = 1",
        'driver = "theta2", position = 20',
        "theta3 = -20, s = 3",
    ),
    "Oldham coupling": """
        format = 1
        input = { driver = "2", position = 30, speed = 2, acceleration = 1 }
        [links]
        1 = { A0 = [0, 0], B0 = [3, 0] }
        2 = { A0 = [0, 0] }
        3 = { C = [0, 0], D = [1, 1] }
        4 = { B0 = [0, 0] }
        [sliders]
        s23 = { guide = "2", origin = "A0", block = "3", point = "C" }
        s34 = { guide = "3", origin = "C", angle = 90, block = "4", point = "B0" }
    """,
    "wedge": """
        format = 1
        input = { driver = "s12", position = 1, speed = 2, acceleration = 1 }
        [links]
        1 = { O = [0, 0] }
        2 = { A = [0, 0] }
        3 = { B = [0, 0] }
        4 = { B = [0, 0] }
        [sliders]
        s12 = { guide = "1", origin = "O", block = "2", point = "A" }
        s23 = { guide = "2", origin = "A", angle = 30, block = "3", point = "B" }
        s14 = { guide = "1", origin = [4, 0], angle = 90, block = "4", point = "B" }
    """,
    "block on a pivot": """
        format = 1
        input = { driver = "2", position = 60, speed = -4 }
        sketch = { P = [10, -1] }
        [links]
        1 = { A0 = [0, 0], B0 = [6, 0] }
        2 = { A0 = [0, 0], A = [2, 0] }
        3 = { A = [0, 0], P = [10, 0] }
        4 = { B0 = [0, 0] }
        [sliders]
        s34 = { guide = "3", origin = "A", block = "4", point = "B0" }
    """,
}
CASES = [*NAMES, *FILES, *(f"random {seed}" for seed in range(20))]


@cache
def case(name):
    if name.startswith("random"):
        return random_linkage(int(name.split()[1]))
    return kinematics.loads(FILES[name]) if name in FILES else kinematics.example(name)
