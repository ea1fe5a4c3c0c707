"""Files with relations of every kind that the library lacks."""

from kinematics import dumps, example

_FIVE_BAR = """
input = { driver = "t2", position = 60, speed = 10, acceleration = 3 }
guess = { t3 = 64, t4 = 106 }
dimensions = { a2 = 1, a5 = 1.5, lam = -1.5, phi = 30 }
"""

FILES = {
    "ratio in an exponent": _FIVE_BAR
    + "loops = ['a2 e^(i t2) + 7 e^(i t3) = 6 + a5 e^(i(lam t2 + phi)) + 9 e^(i t4)']",
    "ratio in a line": _FIVE_BAR
    + "loops = ['a2 e^(i t2) + 7 e^(i t3) = 6 + a5 e^(i t5) + 9 e^(i t4)', 't5 = lam*t2 + phi']",
    "typed relative angle": """
        loops = ['70 e^(i q1) + 18 e^(i(q1 + q2)) = 80 + 60 e^(i q3)', 't6 = q1/3 - 2*q3']
        input = { driver = "q2", position = -40, speed = 10, acceleration = 3 }
        guess = { q1 = 51, q3 = 467 }
    """,
    "typed motor": """
        loops = ['70 e^(i t2) + 18 e^(i t3) = 80 + 60 e^(i t4)']
        input = { driver = "t3", relative_to = "t2", position = -40, speed = 2 }
        guess = { t2 = 51, t3 = 11, t4 = 107 }
    """,
    "typed wheel": """
        loops = ['25 e^(i t2) + 140 e^(i t3) = 130 + s - 15 i + 20 i e^(i t4)', 's = -r*t4']
        dimensions = { r = 45 }
        input = { driver = "t2", position = 70, speed = 5, acceleration = -3 }
        guess = { t3 = -8, t4 = -15, s = 12 }
    """,
    "typed slides in step": """
        loops = ['3 e^(i t2) + 9 e^(i t3) = s4 + i s5', 's5 = k*s4 - 2']
        dimensions = { k = 0.5 }
        input = { driver = "t2", position = 70, speed = 5, acceleration = -3 }
        guess = { t3 = 0, s4 = 10 }
    """,
    "typed crank and slider": """
        loops = ['3 e^(i t2) + 9 e^(i t3) = s + i 2 + 7 e^(i t4)']
        guess = { t3 = 40, t4 = 100 }
        input = [
            { driver = "t2", position = 70, speed = 5, acceleration = -3 },
            { driver = "s", position = 9, speed = 0.4, acceleration = 2 },
        ]
    """,
    "sun drives": dumps(example("planetary").driven_by("sun")),
    "first input at rest": dumps(example("five-bar")).replace("speed = 6", "speed = 0"),
    "belt on an arm, two planets": """
        input = { driver = "2", position = 400, speed = 2, acceleration = 1 }
        [links]
        1 = { O = [0, 0] }
        2 = { O = [0, 0], P = [60, 0], Q = [-60, 0], R = [0, 150] }
        3 = { P = [0, 0] }
        4 = { Q = [0, 0] }
        5 = { O = [0, 0] }
        6 = { R = [0, 0], T = [20, 0] }
        [gears]
        a = { links = ["1", "3"], centres = ["O", "P"], teeth = [80, 20], kind = "internal" }
        b = { links = ["1", "4"], centres = ["O", "Q"], teeth = [80, 20], kind = "internal" }
        c = { links = ["5", "3"], centres = ["O", "P"], teeth = [40, 20] }
        d = { links = ["5", "4"], centres = ["O", "Q"], teeth = [40, 20] }
        e = { links = ["5", "6"], centres = ["O", "R"], radii = [15, 15], kind = "belt", phase = 9 }
    """,
    "two coupled stages": """
        input = { driver = "2", position = 50, speed = 20, acceleration = 1 }
        [links]
        1 = { O = [0, 0] }
        2 = { O = [0, 0] }
        3 = { O = [0, 0], P = [51, 0] }
        4 = { P = [0, 0] }
        5 = { O = [0, 0], Q = [49, 0] }
        6 = { Q = [0, 0] }
        [gears]
        a = { links = ["2", "4"], centres = ["O", "P"], teeth = [31, 20] }
        b = { links = ["4", "5"], centres = ["P", "O"], teeth = [20, 71], kind = "internal" }
        c = { links = ["3", "6"], centres = ["O", "Q"], teeth = [31, 18] }
        d = { links = ["6", "1"], centres = ["Q", "O"], teeth = [18, 67], kind = "internal" }
    """,
    "rack and pinion": """
        input = { driver = "2", position = 500, speed = 2, acceleration = 1 }
        dimensions = { r = 20, beta = 30 }
        [links]
        1 = { O = [0, 0] }
        2 = { O = [0, 0] }
        3 = { R = [0, 0] }
        [sliders.s13]
        guide = "1"
        block = "3"
        point = "R"
        origin = { r = "r", angle = "beta - 90" }
        angle = "beta"
        [wheels]
        pinion = { link = "2", centre = "O", radius = "r", on = "3", origin = "R" }
    """,
    "wheel on a driven arm": """
        input = [
            { driver = "2", position = 25, speed = 2, acceleration = 1 },
            { driver = "3", relative_to = "2", position = -100, speed = -1, acceleration = 3 },
        ]
        dimensions = { r = 20, b = 12 }
        [links]
        1 = { O = [0, 0] }
        2 = { O = [0, 0] }
        3 = { C = [0, 0], P = ["b", 0] }
        [wheels]
        roll = { link = "3", centre = "C", radius = "r", on = "2", origin = "O", angle = 10 }
    """,
}
