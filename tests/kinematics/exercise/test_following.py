"""A slider-crank worked by closed forms, with a slip that is carried on into its forces."""

import cmath
import math

import pytest

import kinematics
from kinematics.exercise import check

ENGINE = kinematics.loads("""
unit = "m"
gravity = 9.81
sliders.s = { guide = "1", origin = [0, 0.02], block = "4", point = "B" }
masses = { 3 = { mass = 2, centre = [0.1, 0], inertia = 0.015 }, 4 = { mass = 3 } }
loads.P = { link = "4", at = "B", force = 400, angle = 180 }
input = { driver = "2", position = 55, speed = 40, acceleration = 200 }
sketch.B = [0.3, 0.02]
[links]
1 = { O = [0, 0] }
2 = { O = [0, 0], A = [0.07, 0] }
3 = { A = [0, 0], B = [0.26, 0] }
4 = { B = [0, 0] }
""")
CRANK = cmath.rect(0.07, math.radians(55))


def forces(position=None, velocity=None, acceleration=None, by_power=False):
    """From the rod's motion, as far as that is given."""
    rod = cmath.rect(0.26, position or math.asin((0.02 - CRANK.imag) / 0.26))
    omega, pin = velocity or -40 * CRANK.real / rod.real, (200j - 40**2) * CRANK
    g = omega / 40 if by_power else -CRANK.real / rod.real
    alpha = acceleration or -(pin - omega**2 * rod).imag / rod.real
    across = (1j * alpha - omega**2) * rod
    piston, centre = (pin + across).real, pin + across / 2.6
    of_rod = (2 * (centre + 9.81j) * (1j * (CRANK + g * rod / 2.6)).conjugate()).real
    of_piston = (3 * piston + 400) * (1j * (CRANK + g * rod)).real
    effort = of_rod + 0.015 * alpha * g + of_piston
    return {"effort": effort, "shaking_force": abs(2 * centre + 3 * piston)}


def test_right_forces():
    assert all(verdict.right for verdict in check(ENGINE, forces(), 1e-9).values())


@pytest.mark.parametrize(
    ("quantity", "wrong", "by_power"),
    [
        ("position", -0.6, False),
        ("velocity", -14, False),
        ("velocity", -14, True),
        ("acceleration", 811, False),
    ],
)
def test_an_error_is_followed_into_forces(quantity, wrong, by_power):
    own = forces(**{quantity: wrong}, by_power=by_power)
    verdicts = check(ENGINE, {f"3.{quantity}": wrong, **own})
    assert [verdicts[key].follows for key in own] == [f"3.{quantity}"] * 2


def test_an_angle_that_is_measured_clockwise():
    typed = kinematics.loads("""
        loops = ["x = 60 cos θ + 210 cos φ", "60 sin θ = 210 sin φ"]
        input = { driver = "θ", position = 0, speed = 21 }
        guess = { x = 250 }
    """)
    assert check(typed, {"φ.velocity": "6 rad/s cw"})["φ.velocity"].right
    for wrong in ("6 rad/s ccw", -6):
        assert "Here clockwise" in check(typed, {"φ.velocity": wrong})["φ.velocity"].message


def test_an_angle_from_the_other_axis():
    from_vertical = math.pi / 2 - math.asin((0.02 - CRANK.imag) / 0.26)
    assert check(ENGINE, {"3.position": from_vertical})["3.position"].slip == "complement"
