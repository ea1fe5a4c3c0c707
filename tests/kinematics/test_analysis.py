"""The lecturer's questions, against the closed forms of the textbook."""

import math
from itertools import combinations

import numpy as np
import pytest

from kinematics import MechanismError, analysis, dumps, example, loads
from kinematics.centres import centrodes, instant_centres
from kinematics.design.assembling_range import workable_range
from kinematics.library import NAMES
from kinematics.mechanism import model_of, moved_to


def opposite(side, one, other):
    return math.acos((one**2 + other**2 - side**2) / (2 * one * other))


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("four-bar", (4, 4, 1, 1)),
        ("crank-shaper", (6, 7, 1, 1)),
        ("jansen-leg", (8, 10, 1, 1)),
        ("three-parallel-cranks", (5, 6, 0, 1)),
    ],
)
def test_mobility(name, counts):
    assert analysis.mobility(example(name)) == counts


@pytest.mark.parametrize(
    "name", ["crank-rocker", "double-crank", "double-rocker", "rocker-crank", "triple-rocker"]
)
def test_grashof(name):
    assert analysis.grashof(example(name)) == name


def test_grashof_of_a_parallelogram_and_of_no_four_bar():
    assert analysis.grashof(example("parallelogram")) == "change-point"
    assert analysis.grashof(example("slider-crank")) is None


def test_four_bar_transmission_angle_swing_and_time_ratio():
    four_bar = example("four-bar")
    (mu,) = analysis.transmission_angles(four_bar)
    assert mu.joint == "B"
    assert (mu.least, mu.greatest) == pytest.approx(
        (opposite(3, 7, 9), opposite(9, 7, 9)), abs=1e-12
    )
    assert mu.at(math.pi / 2) == pytest.approx(opposite(math.hypot(6, 3), 7, 9))
    swing = analysis.stroke(four_bar, analysis.output(four_bar))
    assert swing.length == pytest.approx(opposite(10, 6, 9) - opposite(4, 6, 9), abs=1e-12)
    extended, folded = opposite(9, 6, 10), math.pi + opposite(9, 6, 4)
    assert swing.dead_centres == pytest.approx((folded, extended + math.tau), abs=1e-10)
    assert swing.time_ratio == pytest.approx((folded - extended) / (math.tau - folded + extended))
    assert analysis.stroke(four_bar, "2") is None
    assert analysis.mechanical_advantage(four_bar, "4") == pytest.approx(10 / 3.37035, rel=1e-5)
    assert analysis.mechanical_advantage(four_bar, "4", folded) == math.inf


def test_offset_slider_crank():
    mechanism = example("slider-crank").replace(a1=1)
    (mu,) = analysis.transmission_angles(mechanism)
    assert (mu.least, mu.greatest) == pytest.approx((math.acos(1 / 6), math.acos(-3 / 6)))
    stroke = analysis.stroke(mechanism, analysis.output(mechanism))
    assert (stroke.low, stroke.high) == pytest.approx((math.sqrt(15), math.sqrt(63)), abs=1e-12)
    lag = math.asin(1 / 4) - math.asin(1 / 8)
    assert stroke.time_ratio == pytest.approx((math.pi + lag) / (math.pi - lag))


def test_a_dead_centre_at_the_start_is_listed_once():
    mechanism = moved_to(example("slider-crank"), 0)
    assert analysis.zeros_of_g(mechanism, "s14") == pytest.approx((0, math.pi), abs=1e-10)


def test_determinant_of_the_four_bar():
    inputs = np.linspace(0, 6, 7)
    motion = example("four-bar").solve(inputs)
    (det,) = analysis.determinants(example("four-bar"), inputs)
    assert det == pytest.approx(7 * 9 * np.sin(motion["3"].position - motion["4"].position))


@pytest.mark.parametrize("name", ["parallelogram", "three-parallel-cranks"])
def test_change_points(name):
    found = analysis.singular_positions(example(name))
    assert found == pytest.approx((math.pi, math.tau), abs=1e-7)


def test_closures_that_only_pass_near_have_no_change_point():
    assert analysis.singular_positions(example("near-change-point")) == ()


def test_a_limit_has_a_flat_transmission_angle_and_no_determinant():
    mechanism = example("triple-rocker")
    assert analysis.limits(mechanism) == mechanism.travel()
    assert analysis.determinants(mechanism, mechanism.travel())[0].tolist() == [0, 0]
    (mu,) = analysis.transmission_angles(mechanism)
    assert min(mu.least, math.pi - mu.greatest) < 1e-6


@pytest.mark.parametrize("name", NAMES)
def test_extremes_bound_a_dense_sweep_closely(name):
    mechanism = example(name)
    motion, output = mechanism.cycle(20_001), analysis.output(mechanism)
    found = [
        (mu.least, mu.greatest, mu.at(motion.input))
        for mu in analysis.transmission_angles(mechanism)
    ]
    if stroke := analysis.stroke(mechanism, output):
        found.append((stroke.low, stroke.high, motion[output].position))
    for low, high, swept in found:
        assert low - 1e-7 <= swept.min() < low + 1e-3
        assert high - 1e-3 < swept.max() <= high + 1e-7
    assert analysis.mobility(mechanism).rank == 1


def test_a_point_has_no_stroke():
    with pytest.raises(MechanismError, match="C is a point"):
        analysis.stroke(example("four-bar"), "C")


def test_workable_range_of_a_coupler():
    gap = abs(6 - 3 * np.exp(1j * math.radians(110)))
    low, high = workable_range(example("four-bar").replace(a3=30), "a3")
    assert 9 - gap <= low < 9 - gap + 0.01
    assert 9 + gap - 0.01 < high <= 9 + gap


def test_centres_of_the_slider_crank():
    mechanism = example("slider-crank")
    now, centres = mechanism.solve(), instant_centres(mechanism)
    assert list(centres) == list(combinations("1234", 2))
    slide = now["s14"].position
    assert centres["1", "3"].point == pytest.approx(slide * (1 + 1j * math.tan(now.input)))
    assert centres["2", "4"].point == pytest.approx(-1j * now["s14"].g)
    assert np.isnan(centres["1", "4"].point)
    assert centres["1", "4"].direction == pytest.approx(1j)
    upright = instant_centres(mechanism, math.pi / 2)["1", "3"]
    assert np.isnan(upright.point)
    assert abs(upright.direction.imag) == pytest.approx(1)


def test_at_a_limit_the_coupler_turns_about_the_crank_pin():
    mechanism = example("triple-rocker")
    pins = mechanism.solve(mechanism.travel())["A"].position
    assert instant_centres(mechanism, mechanism.travel())["1", "3"].point == pytest.approx(pins)


def test_the_trammels_centrodes_are_cardans_circles():
    mechanism = example("elliptic-trammel")
    fixed, moving = centrodes(mechanism, "3", mechanism.cycle(40).input)
    a, b = (model_of(mechanism).geometry.shapes["3"][point] for point in "AB")
    assert abs(fixed) == pytest.approx(abs(a - b))
    assert abs(moving - (a + b) / 2) == pytest.approx(abs(a - b) / 2)


def test_a_misspelt_pin_is_pointed_out():
    text = dumps(example("triple-rocker")).replace("4 = { B0", "4 = { Bo")
    with pytest.raises(MechanismError, match="B0 and Bo is on one link only"):
        loads(text).solve()
