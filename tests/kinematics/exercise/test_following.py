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


WOLFROM = kinematics.loads("""
input = { driver = "sun", position = 0, speed = -30 }
[links]
1 = { O = [0, 0] }
ring = { O = [0, 0] }
arm = { O = [0, 0], P = [40, 0] }
planet = { P = [0, 0] }
sun = { O = [0, 0] }
[gears]
c = { links = ["ring", "planet"], centres = ["O", "P"], teeth = [56, 16], kind = "internal" }
b = { links = ["planet", "1"], centres = ["P", "O"], teeth = [20, 60], kind = "internal" }
a = { links = ["sun", "planet"], centres = ["O", "P"], teeth = [20, 20] }
""")


@pytest.mark.parametrize("links", [("ring", "arm"), ("ring", "planet", "arm")])
def test_an_error_is_followed_down_a_gear_train(links):
    arm = -9  # it is −7.5
    speeds = {"arm": arm, "planet": -2 * arm, "ring": arm - 3 * arm * 16 / 56}
    verdicts = check(WOLFROM, {f"{link}.velocity": round(speeds[link], 3) for link in links})
    (first,) = (key for key, verdict in verdicts.items() if not verdict.follows)
    assert first != "ring.velocity"
    assert {verdict.follows for verdict in verdicts.values()} == {None, first}
    assert not check(WOLFROM, {"arm.velocity": arm, "ring.velocity": -1.6})["ring.velocity"].slip


def test_an_error_is_followed_through_a_typed_sum_of_angles():
    arm = kinematics.loads("""
    loops = ["x = 3*cos(q1) + 2*cos(q1 + q2)", "y = 3*sin(q1) + 2*sin(q1 + q2)"]
    input = [{ driver = "x", position = 3, speed = 1 }, { driver = "y", position = 3, speed = -2 }]
    guess = { q1 = 20, q2 = 60 }
    """)
    q1, q2, tip = 0.5, 1.3, 1 - 2j
    upper = (tip * cmath.rect(1, -q1 - q2)).real / (3 * math.sin(q2))
    lower = -(tip * cmath.rect(1, -q1)).real / (2 * math.sin(q2))
    answers = {"q2.position": q2, "q1.position": q1}
    verdicts = check(arm, answers | {"q1.velocity": upper, "q2.velocity": lower - upper})
    assert [verdict.slip for verdict in verdicts.values()][2:] == ["follows", "follows"]
