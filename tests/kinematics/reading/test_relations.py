"""Typed ratios, and relations that have both an angle and a slide in them."""

import cmath
import json
import math

import pytest

import kinematics
from kinematics.mechanism import Mechanism, description_of
from kinematics.reading.conversion import converted
from kinematics.reading.scope import angle_dimensions
from tests.kinematics.working.checks import check

TURNED, START = math.radians(70), math.radians(30)


def typed(*lines: str, dimensions: str = "r = 2, p = 30, b = 5") -> Mechanism:
    return kinematics.loads(
        f"unit = 'cm'\nloops = {json.dumps(lines)}\ndimensions = {{ {dimensions} }}\n"
        "input = { driver = 't', position = 70 }"
    )


def in_millimetres(mechanism: Mechanism) -> Mechanism:
    return Mechanism(converted(description_of(mechanism), "mm"))


@pytest.mark.parametrize(
    ("line", "slide"),
    [
        ("s = r*(t - 30)", 2 * (TURNED - START)),
        ("s = 2*(t - 30°) + 5", 2 * (TURNED - START) + 5),
        ("s - b = -(p - t)*r", 2 * (TURNED - START) + 5),
        ("s = r*(t - pi/6)", 2 * (TURNED - START)),
        ("s = r*(t - p)*pi/180", 2 * (TURNED - START)),
        ("s = r*deg2rad(t - p)", 2 * (TURNED - START)),
        ("s = r*(3*t - 30)", 2 * (3 * TURNED - START)),
        ("s = (r + b)*(3*t - 30)", 7 * (3 * TURNED - START)),
        ("s = r*t - r*deg2rad(p)", 2 * (TURNED - START)),
        ("s = (3*t - 30)/2", (3 * TURNED - 30) / 2),
        ("t = (s - b)/r", 2 * TURNED + 5),
        ("t = (s - 0.5)/2 + 30", 2 * (TURNED - START) + 0.5),
        (r"t = p + \frac{s - 5}{r}", 2 * (TURNED - START) + 5),
        ("t = (s - 5)/2*180/pi", 2 * TURNED + 5),
        ("t = s/r - b/r + p", 2 * (TURNED - START) + 5),
        ("t = 2*(s/4 + 15)", 2 * (TURNED - START)),
        ("t = s/r - b/r*(t - 30)", 2 * TURNED + 5 * (TURNED - START)),
        ("t = (s - b + 3*t)/r", 5 - TURNED),
        ("t = s/360", 360 * TURNED),
        ("s = 360*t", 360 * TURNED),
        ("s = 2*pi*r*t/360", 2 * TURNED),
    ],
)
def test_a_constant_has_the_kind_of_what_it_is_added_to(line: str, slide: float) -> None:
    mechanism = typed(line)
    assert mechanism.solve()["s"].position == pytest.approx(slide)
    assert in_millimetres(mechanism).solve()["s"].position == pytest.approx(10 * slide)
    assert ("s", "position") in check(mechanism, parts=("position",))


def test_a_dimension_that_is_added_to_an_angle_is_one() -> None:
    assert angle_dimensions(description_of(typed("s - b = r*(t - p)"))) == {"p"}


def test_a_small_constant_beside_an_angle_may_be_meant_as_radians() -> None:
    with pytest.warns(UserWarning, match="0.5 is read as degrees"):
        typed("s = r*(t - 0.5)")


@pytest.mark.parametrize(
    "line", ["s = b*t/360", "t = 360*s/b", "s = r*t*3.14/180", "t = 57.3*s/r + 30"]
)
def test_degrees_beside_a_slide_are_not_taken_for_radians(line: str) -> None:
    with pytest.raises(kinematics.MechanismError, match="looks like a count of degrees"):
        typed(line).solve()


@pytest.mark.parametrize(
    "lines",
    [
        ["x + i*y = (R + r)*exp(i*t) - r*exp(i*(R + r)/r*t)"],
        ["x = -r*cos((1 + R/r)*t) + (R+r)*cos(t)", "y = -r*sin((1 + R/r)*t) + (R+r)*sin(t)"],
    ],
)
def test_lengths_may_give_the_ratio_of_an_angle(lines: list[str]) -> None:
    epicycloid = typed(*lines, dimensions="R = 5, r = 2")
    point = cmath.rect(7, TURNED) - cmath.rect(2, 3.5 * TURNED)
    for mechanism, scale in ((epicycloid, 1), (in_millimetres(epicycloid), 10)):
        now = mechanism.solve()
        assert complex(now["x"].position, now["y"].position) == pytest.approx(scale * point)
        assert mechanism.dimensions == {"R": 5 * scale, "r": 2 * scale}


@pytest.mark.parametrize(
    ("lines", "advice"),
    [
        (["(u - 30)/(t - 10) = -2"], "Multiply both sides by it"),
        (["x = r*t - r*sin(t)", "y = r - r*cos(t)"], "a line of its own"),
    ],
)
def test_a_refusal_says_how_to_write_the_relation(lines: list[str], advice: str) -> None:
    with pytest.raises(kinematics.MechanismError, match=advice):
        typed(*lines).solve()
