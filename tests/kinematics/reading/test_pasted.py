"""Loops as students, textbooks and scripts write them. The cases' values are from SymPy."""

import contextlib
import json
import math
import random
import tomllib
from pathlib import Path

import numpy as np
import pytest

import kinematics
from kinematics import Mechanism, MechanismError
from kinematics.mechanism import description_of
from kinematics.reading.conversion import converted
from kinematics.reading.description import Description, Input
from kinematics.reading.doubts import questions
from kinematics.reading.tokens import LoopError

CASES = json.loads((Path(__file__).parents[2] / "cases/typed.json").read_text(encoding="utf-8"))
# The four-bar 9, 3, 8, 6 at 50°. Forms are parted by a blank line.
FORMS = (Path(__file__).parents[2] / "cases/pasted.txt").read_text(encoding="utf-8").split("\n\n")
COUPLER, ROCKER = CASES["real and imaginary parts"]["values"].values()
PLAIN = str.maketrans({"θ": "theta", "₃": "3", "_": "", "{": "", "}": ""})
NAMES = [
    ("theta2", "theta3", "theta4"),
    ("th2", "th3", "th4"),
    ("t2", "x(1)", "x(2)"),
    ("t2", "x[0]", "x[1]"),
    ("t2", "t3", "t4"),
]


def state(track):
    return [track.position, track.velocity, track.acceleration]


def four_bar(text, as_one_entry=False):
    names = [n for n in NAMES if "cos(" + n[1] in text or "x" not in n[1]]
    driver, coupler, rocker = next(n for n in names if n[1] in text.translate(PLAIN))
    description = Description(
        dimensions={"r1": 9, "r2": 3, "r3": 8, "r4": 6},
        loops=(text,) if as_one_entry else tuple(text.splitlines()),
        input=Input(driver, 50, 10, 3),
        guess={coupler: 28, rocker: 90},
    )
    return description, coupler, rocker


@pytest.mark.parametrize("name", CASES)
def test_the_cases(name):
    mechanism = kinematics.loads(CASES[name]["file"])
    for each in (mechanism, kinematics.loads(kinematics.dumps(mechanism))):
        for variable, wanted in CASES[name]["values"].items():
            assert state(each.solve()[variable]) == pytest.approx(wanted, rel=1e-9)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("text", FORMS, ids=range(len(FORMS)))
def test_every_form_is_the_four_bar(text):
    description, coupler, rocker = four_bar(text)
    saved = kinematics.dumps(Mechanism(converted(description, "in")))
    assert tomllib.loads(saved)["unit"] == "in"
    as_one = Mechanism(four_bar(text, as_one_entry=True)[0])
    for mechanism in (Mechanism(description), as_one, kinematics.loads(saved)):
        now = mechanism.solve()
        assert state(now[coupler]) + state(now[rocker]) == pytest.approx(COUPLER + ROCKER)


def pointer(angle, cos="cos", sin="sin", **dimensions):
    """Where an arm points whose angle is written so, with t at 10°."""
    loops = (f"x = 2*{cos}({angle})", f"y = 2*{sin}({angle})")
    mechanism = Mechanism(Description(dimensions=dimensions, loops=loops, input=Input("t", 10)))
    found = []
    for each in (mechanism, Mechanism(converted(description_of(mechanism), "cm"))):
        now = each.solve()
        found.append(math.degrees(math.atan2(now["y"].position, now["x"].position)) % 360)
    assert found[1] == pytest.approx(found[0])
    return found[0]


HALF, SLOPE = math.degrees(0.5), math.degrees(math.atan(0.75))


@pytest.mark.parametrize(
    ("angle", "added"),
    [
        ("t + 30", 30),
        ("t + 0.5", 0.5),
        ("t + pi + 0.5", 180 + HALF),
        ("0.5 + (t + np.pi/2)", 90 + HALF),
        ("t + pi + 1/2", 180 + HALF),
        ("t + pi + sqrt(0.25)", 180 + HALF),
        ("t + pi + 30°", 210),
        ("t + pi + beta", 200),
        ("t + 0.5 rad + 30", HALF + 30),
        ("t*pi/180 + 0.5", HALF),
        ("(t + 30)*pi/180", 30),
        ("t + beta*pi/180", 20),
        ("t + pi/2*180/pi", 90),
        ("deg2rad(t + 30)", 30),
        ("np.radians(t) + math.radians(beta)", 20),
        ("t + Math.toRadians(30) + 0.5", 30 + HALF),
        ("t + sp.rad(30)", 30),
        ("t + 30 Degree", 30),
        (r"t + 30^{\circ}", 30),
        ("t + atan(3/4)", SLOPE),
        ("t + np.arctan(b/a) + 0.5", SLOPE + HALF),
        (r"t + \tan^{-1}(b/a)", SLOPE),
        (r"t + \arctan\frac{3}{4}", SLOPE),
        ("t + atan2(b, -a)", 180 - SLOPE),
        ("t + np.arctan2(3, a)", SLOPE),
        ("t + ArcTan[4, 3]", SLOPE),
        ("t + acos(a/5)", SLOPE),
        ("t + asin(0.6)", SLOPE),
        ("t + deg2rad(atan2d(3, 4))", SLOPE),
    ],
)
def test_degrees_and_radians(angle, added):
    assert pointer(angle, a=4, b=3, beta=20) == pytest.approx(10 + added)


@pytest.mark.parametrize(
    ("angle", "added"),
    [
        ("t + 0.5", 0.5),
        ("t + atand(3/4) + 5", SLOPE + 5),
        ("t*180/pi + 30", 30),
        ("rad2deg(t + 0.5)", HALF),
        ("t + rad2deg(atan(3/4)) + 5", SLOPE + 5),
        ("t + atan(3/4)*180/pi", SLOPE),
    ],
)
def test_functions_of_degrees(angle, added):
    assert pointer(angle, "cosd", "sind") == pytest.approx(10 + added)


@pytest.mark.parametrize(
    ("text", "line", "culprit", "words"),
    [
        ("x = cos(t + deg2radian(3))\ny = sin(t)", 0, "deg2radian", "deg2radian is not a function"),
        ("x = cos(t)\ny = np.sinh(t)", 1, "np.sinh", "sinh is not a function"),
        ("x + iy = hypot(3, 4)*exp(1j*t)", 0, "hypot", "not a function"),
        ("x = abs(2)*cos(t) % x\ny = sin(t)", 0, "abs", "not a function"),
        ("x = cosd(t + pi)\ny = sind(t + pi)", 0, "(t + pi)", "takes degrees"),
        ("x = cos(t) ...\n + ?\ny = sin(t)", 1, "?", "no meaning"),
        ("r = 2;\nx = r*cos(t)\ny = r*sin(t)", 0, "r = 2", r"under \[dimensions\]"),
        ("x = cos(t)*cos(u)\ny = sin(t)", 0, "cos(t)*cos(u)", "one cosine or sine"),
        ("x + iy = 2 e^(it)\nreal(x + iy) = 0", 1, "real", "not a function"),
        ("x = cos(t*3.14/180)\ny = sin(t*3.14/180)", 0, "(t*3.14/180)", "change of unit"),
        ("x = tan(t)\ny = sin(t)", 0, "(t)", "only numbers"),
        ("x = cos(t) + atan(y)\ny = sin(t)", 0, "y", "only numbers"),
        ("x = 2,5*cos(t)\ny = sin(t)", 0, ",", "decimals with a point"),
    ],
)
def test_a_mistake_is_pointed_at(text, line, culprit, words):
    loops = tuple(text.splitlines())
    with pytest.raises(LoopError, match=words) as refusal:
        Mechanism(Description(loops=loops, input=Input("t", 10)))
    assert refusal.value.index == line
    assert loops[line][refusal.value.start : refusal.value.end] == culprit


@pytest.mark.parametrize(
    ("loop", "slide"), [("f1 = {}", "f1"), ("I = {}", "I"), ("s(2) = 2({})", "s")]
)
def test_a_complete_plain_loop_is_never_read_as_code(loop, slide):
    loops = (loop.format("3*e^(i t) + 5*e^(i u)"),)
    mechanism = Mechanism(Description(loops=loops, input=Input("t", 90), guess={"u": -30}))
    assert mechanism.solve()[slide].position == pytest.approx(4)


@pytest.mark.parametrize("speed", ["5 r.p.s.", "5 R.P.S", "300 r.p.m."])
def test_turns_a_second(speed):
    mechanism = kinematics.loads(CASES["SymPy"]["file"].replace("= 10", f'= "{speed}"'))
    assert mechanism.solve().speed == pytest.approx(10 * math.pi)


def test_garbled_code_is_solved_or_refused_and_never_crashes():
    draw, solved = random.Random(0), 0
    pieces = [*"()[]{}^*/+-=_,;:%#&.09 \\\n", "cos", "atan2", "Eq(", "...", "pi", "0.3", "\\\\"]
    for _ in range(600):
        description, coupler, _ = four_bar(draw.choice(FORMS))
        text = list("\n".join(description.loops))
        for _ in range(draw.randint(1, 2)):
            at = draw.randrange(len(text))
            text[at : at + draw.randint(0, 2)] = [draw.choice(pieces)]
        garbled = Description(**vars(description) | {"loops": tuple("".join(text).split("\n"))})
        with contextlib.suppress(MechanismError):
            questions(garbled)
            assert np.isfinite(Mechanism(converted(garbled, "cm")).solve()[coupler].position)
            solved += 1
    assert solved > 20
