"""Gears, belts, wheels, several inputs and singular positions, against the formulas for them."""

import cmath
import math

import numpy as np
import pytest

from kinematics import MechanismError, example, forces, loads
from kinematics.forces.free_bodies import free_bodies
from tests.kinematics.forces.loaded import with_bars, with_text

TAN = math.tan(math.radians(20))
PAIR = """
[links]
1 = {{ A0 = [0, 0], B0 = [{distance}, 0] }}
2 = {{ A0 = [0, 0] }}
3 = {{ B0 = [0, 0] }}
[gears]
mesh = {{ links = ["2", "3"], centres = ["A0", "B0"], {keys} }}
[masses]
2 = {{ inertia = 0.01 }}
3 = {{ inertia = 0.09 }}
[loads]
T = {{ link = "3", torque = {torque} }}
[input]
driver = "2"
position = 10
acceleration = 30
"""


def pair(keys, distance=200, torque=-60):
    return forces.solve(loads(PAIR.format(keys=keys, distance=distance, torque=torque)))


@pytest.mark.parametrize("torque", [60, -60])
def test_external_teeth_push_apart_whichever_way_they_drive(torque):
    found = pair("teeth = [20, 60]", torque=torque)
    tangential = (torque + 0.09 * 10) / 0.15
    assert found.equivalent_inertia == pytest.approx(0.01 + 0.09 / 9)
    assert found.effort == pytest.approx(0.02 * 30 + torque / 3)
    assert found.on("3", "mesh") == pytest.approx(abs(tangential) * TAN + 1j * tangential)
    assert found.on("2", "A0") == pytest.approx(found.on("3", "mesh"))


@pytest.mark.parametrize(("teeth", "pinion", "inwards"), [([20, 60], "2", 1), ([60, 20], "3", -1)])
def test_a_ring_pushes_its_pinion_inwards(teeth, pinion, inwards):
    force = pair(f'teeth = {teeth}, kind = "internal", pressure_angle = 25').on(pinion, "mesh")
    assert force.real == pytest.approx(inwards * abs(force.imag) * math.tan(math.radians(25)))


@pytest.mark.parametrize(
    ("kind", "reach", "ratio"), [("belt", 60, 0.4), ("crossed-belt", 140, -0.4)]
)
def test_a_belt_pulls_along_its_tight_run(kind, reach, ratio):
    found = pair(f'radii = [40, 100], kind = "{kind}", tension = 150', distance=500)
    pull = (60 + 0.09 * 30 * ratio) / 0.1
    runs = [abs(a.force) for a in free_bodies(found)["3"] if a.kind == "belt"]
    assert sorted(runs) == pytest.approx([150, 150 + pull])
    along = math.sqrt(1 - (reach / 500) ** 2)
    assert found.on("3", "B0").real == pytest.approx((300 + pull) * along)
    assert abs(found.on("3", "B0").imag) == pytest.approx(pull * reach / 500)


def test_a_belt_with_only_teeth_has_no_known_pull():
    found = pair('teeth = [20, 50], kind = "belt"')
    assert found.effort == pytest.approx(0.3 + 0.4 * (60 + 0.09 * 12))
    assert found.undetermined == ("A0", "B0", "mesh")


def test_a_planetary_train_multiplies_the_torque():
    found = forces.solve(with_text("planetary", '[loads]\nT = { link = "sun", torque = -8 }'))
    tangential = 8 / 0.032
    assert found.effort == pytest.approx(8 * (1 + 72 / 32))
    assert abs(found.on("sun", "inner")) == pytest.approx(tangential * math.hypot(1, TAN))
    assert abs(found.on("arm", "P")) == pytest.approx(2 * tangential)
    at_the_pin = [found.on(link, "O") for link in found.joints["O"]]
    assert (len(at_the_pin), sum(at_the_pin)) == (3, pytest.approx(0, abs=1e-9))


DISC = """
gravity = 9.81
[links]
1 = { O = [0, 0] }
2 = { C = [0, 0], P = [100, 0] }
[wheels]
roll = { link = "2", centre = "C", radius = 100, on = "1", origin = "O", angle = -30 }
[masses]
2 = { mass = 4, centre = "C", inertia = 0.02 }
[input]
driver = "roll"
position = 0
speed = 0
"""


def test_a_disc_rolls_down_a_slope_at_two_thirds_of_the_sliding_rate():
    rate = 2 / 3 * 9.81 * 0.5
    found = forces.solve(loads(DISC), 250, 700, 1000 * rate)
    assert (found.effort, found.equivalent_inertia) == pytest.approx((0, 6), abs=1e-9)
    contact = 4 * 9.81 * complex(-0.5 / 3, math.sqrt(0.75))
    assert found.on("2", "roll") == pytest.approx(contact * cmath.rect(1, math.radians(-30)))
    run = forces.free_motion(loads(DISC), 1)
    assert run.input == pytest.approx(500 * rate * run.time**2, abs=1e-5)


def test_a_pinion_between_racks_doubles_the_force():
    text = '[loads]\nP = { link = "5", force = 100, angle = 0 }'
    found = forces.solve(with_text("stroke-doubler", text))
    assert found.on("5", "upper") == pytest.approx(complex(-100, 100 * TAN))
    assert found.on("4", "B").real == pytest.approx(-200)
    assert found.effort == pytest.approx(-0.2 * found.motion["B"].g.real)


def test_a_two_link_arm_has_the_textbook_torques():
    text = '[masses]\n2 = { mass = 3, centre = "A" }\n3 = { mass = 2, centre = "B" }'
    (q1, q2), (w1, w2), (a1, a2) = (0.4, 1.1), (1.5, -2.5), (0.7, 4)
    given = ({"2": one, "3": other} for one, other in ((q1, q2), (w1, w2), (a1, a2)))
    found = forces.solve(with_text("two-link-arm", text, 9.81), *given)
    mixed, cos, sin = 2 * 0.4 * 0.3, math.cos(q2), math.sin(q2)
    outer = 2 * 0.09 * (a1 + a2) + 2 * 0.3 * 9.81 * math.cos(q1 + q2)
    elbow = outer + mixed * (cos * a1 + sin * w1**2)
    shoulder = outer + mixed * (cos * (2 * a1 + a2) - sin * (w2**2 + 2 * w1 * w2))
    shoulder += 5 * 0.16 * a1 + 5 * 0.4 * 9.81 * math.cos(q1)
    assert found.efforts == pytest.approx({"2": shoulder, "3": elbow})
    assert found.power == pytest.approx(shoulder * w1 + elbow * w2)


def test_a_guide_holds_a_load_off_its_line_with_a_couple():
    text = '[loads]\nP = { link = "4", at = [0, 3], force = 50, angle = 180 }'
    found = forces.solve(with_text("slider-crank", text))
    assert (found.couple("4", "s14"), found.couple("1", "s14")) == pytest.approx((-1.5, 1.5))


CRANKS_AND_ROD = """
[links]
1 = { A0 = [0, 0], B0 = [30, 0], C0 = [70, 10] }
2 = { A0 = [0, 0], A = [10, 0] }
3 = { A = [0, 0], B = [30, 0], C = [70, 10], D = [80, 0] }
4 = { B0 = [0, 0], B = [10, 0] }
5 = { C0 = [0, 0], C = [10, 0] }
6 = { D = [0, 0], E = [40, 0] }
7 = { E = [0, 0] }
[sliders]
s = { guide = "1", origin = "A0", block = "7", point = "E" }
[loads]
P = { link = "7", force = 40, angle = 0 }
[input]
driver = "2"
position = 53
[sketch]
A = [6, 8]
B = [36, 8]
C = [76, 18]
E = [125, 0]
"""


def test_a_redundant_linkage_names_what_is_open_and_gives_the_rest():
    found = forces.cycle(loads(CRANKS_AND_ROD), 7)
    assert found.undetermined == ("A0", "B0", "C0", "A", "B", "C")
    assert np.isnan(found.on("3", "A")).all()
    assert found.on("6", "E").real == pytest.approx(np.full(7, 40))
    assert found.effort == pytest.approx(-0.04 * found.motion["E"].g.real)


@pytest.mark.parametrize("speed", [0, 2])
def test_at_a_limit_the_effort_is_unbounded(speed):
    mechanism = with_text("triple-rocker", '[loads]\nT = { link = "4", torque = 5 }')
    low, high = mechanism.travel()
    found = forces.solve(mechanism, [low, low + 1e-3, high - 1e-3, high, np.nan], speed)
    assert np.isinf(found.effort[[0, 3]]).all()
    assert np.sign(found.effort[[0, 3]]).tolist() == np.sign(found.effort[1:3]).tolist()
    assert np.isinf(abs(found.on("3", "B"))).tolist() == [True, False, False, True, False]
    assert np.isnan(found.effort[4])
    assert found.undetermined == ()


def test_at_a_limit_what_stays_bounded_has_its_value():
    mechanism = with_text("triple-rocker", '[loads]\nT = { link = "2", torque = 5 }')
    found = forces.solve(mechanism, mechanism.travel()[1])
    assert (found.effort, found.on("3", "B")) == pytest.approx((-5, 0), abs=1e-6)
    assert np.isinf(forces.solve(with_bars("triple-rocker"), mechanism.travel()[1]).effort)


@pytest.mark.parametrize("position", [0, math.pi])
def test_a_flat_parallelogram_has_a_finite_effort_and_unbounded_pin_forces(position):
    text = '[loads]\nT = { link = "4", torque = 5 }'
    found = forces.solve(with_text("parallelogram", text), position)
    assert found.effort == pytest.approx(-5)
    assert math.isinf(found.on("3", "B").real)
    assert found.on("3", "B").imag == pytest.approx(0, abs=1e-3)


def test_a_wrong_name_or_typed_loops_are_refused():
    found = forces.solve(example("four-bar"))
    assert (found.effort, found.on("3", "B"), found.shaking_force) == (0, 0, 0)
    with pytest.raises(MechanismError, match="not a link of joint B"):
        found.on("2", "B")
    with pytest.raises(MechanismError, match="not a joint"):
        found.on("3", "nowhere")
    text = 'loops = ["2*exp(i*t2) + 6*exp(i*t3) = s"]\n[input]\ndriver = "t2"\nposition = 30\n'
    with pytest.raises(MechanismError, match=r"need \[links\]"):
        forces.solve(loads(text + "[guess]\ns = 7"))
