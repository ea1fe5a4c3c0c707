"""Typed loops are drawn as the linkage that they were written for."""

import cmath
import math

import pytest

from kinematics import loads
from kinematics.polygons.skeleton import skeleton

CRANK_PIN = cmath.rect(40, math.radians(60))
PISTON = complex(20 + math.sqrt(120**2 - (CRANK_PIN.imag + 20) ** 2), -20)


def moving_joints(loops, dimensions, driver, position, guess):
    mechanism = loads(f"""
        loops = {loops}
        dimensions = {{ {dimensions} }}
        input = {{ driver = "{driver}", position = {position} }}
        guess = {{ {guess} }}
    """)
    bones, motion = skeleton(mechanism), mechanism.solve()
    places = [bones.track(motion, joint).position for joint in bones.joints if joint[0] != "O"]
    return sorted(places, key=lambda place: place.real)


@pytest.mark.parametrize(
    "loops",
    [
        ["a cos t2 - b cos t3 - d = 0", "a sin t2 - b sin t3 - c = 0"],
        ["a cos t2 - d - b cos t3 = 0", "a sin t2 - c - b sin t3 = 0"],
        ["a*exp(i*t2) = b*exp(i*t3) + i*c + d"],
        ["b*exp(i*t3) + d + i*c = a*exp(i*t2)"],
        ["a*exp(i*t2) - b*exp(i*t3) = d + i*c"],
    ],
)
@pytest.mark.parametrize("given", [("t2", 60, "d = 130"), ("d", PISTON.real, "t2 = 60")])
def test_a_slider_cranks_joints_are_its_crank_pin_and_its_piston(loops, given):
    driver, position, guess = given
    found = moving_joints(loops, "a = 40, b = 120, c = -20", driver, position, f"t3 = 150, {guess}")
    assert found == pytest.approx([CRANK_PIN, PISTON])


def test_a_ladder_stands_on_both_its_guides():
    found = moving_joints(["L*exp(i*t) + i*y = x"], "L = 5", "x", 3, "t = -50, y = 4")
    assert found == pytest.approx([4j, 3])


def test_a_scotch_yokes_slot_stays_at_the_crank_pin():
    found = moving_joints(["a*exp(i*t2) + i*y = x + i*c"], "a = 40, c = -20", "t2", 30, "x = 30")
    assert sorted(place.imag for place in found) == pytest.approx([-20, 20])
