"""Geometry on which a solver can jump to another closure, against closed forms."""

import math

import numpy as np
import pytest

import kinematics
from kinematics import MechanismError, example
from kinematics.library import NAMES
from kinematics.mechanism import description_of, moved_to

DEGREES = np.radians(np.arange(721))


def four_bar(a1, a2, a3, a4, position=60, sketch=(3, 2), extra=""):
    return kinematics.loads(f"""
        [links]
        1 = {{ A0 = [0, 0], B0 = [{a1}, 0] }}
        2 = {{ A0 = [0, 0], A = [{a2}, 0] }}
        3 = {{ A = [0, 0], B = [{a3}, 0] }}
        4 = {{ B0 = [0, 0], B = [{a4}, 0] }}
        {extra}
        [input]
        driver = "2"
        position = {position}
        [sketch]
        B = {list(sketch)}
    """)


def assert_uniform(track, start, g):
    assert track.position - track.position[0] == pytest.approx(g * DEGREES, abs=1e-8)
    assert math.remainder(track.position[0] - start, math.tau) == pytest.approx(0, abs=1e-8)
    assert track.g == pytest.approx(g, abs=1e-8)
    assert track.h == pytest.approx(0, abs=1e-7)


@pytest.mark.parametrize(("a1", "position"), [(5, 60), (5, 0), (5, 180), (2, 60), (2, 0)])
def test_a_parallelogram_stays_one_even_if_it_starts_flat(a1, position):
    b = a1 + 2 * np.exp(1j * math.radians(position))
    motion = four_bar(a1, 2, a1, 2, position, (float(b.real), float(b.imag))).solve(DEGREES)
    assert_uniform(motion["4"], 0, 1)
    assert_uniform(motion["3"], 0, 0)


def test_a_crossed_parallelogram_stays_crossed():
    rocker = four_bar(5, 2, 5, 2, sketch=(5, -2)).solve([0, math.pi])["4"]
    assert rocker.g == pytest.approx([-7 / 3, -3 / 7], abs=1e-8)


def test_a_kite_takes_two_turns_and_passes_its_pivot_smoothly():
    kite = four_bar(2, 2, 5, 5, sketch=(6, 3))
    wanted = DEGREES / 2 + np.arcsin(0.4 * np.sin(DEGREES / 2))
    assert kite.solve(DEGREES)["4"].position == pytest.approx(wanted, abs=1e-8)
    assert kite.solve([0, math.tau])["4"].g == pytest.approx([0.7, 0.3], abs=1e-8)
    assert np.ptp(kite.cycle(720).input) == pytest.approx(DEGREES[-2])


def test_an_isosceles_slider_crank_has_a_stroke_of_four_cranks():
    slide = example("slider-crank").replace(a3=2).solve(DEGREES)["s14"]
    assert slide.position == pytest.approx(4 * np.cos(DEGREES), abs=1e-8)
    assert slide.h == pytest.approx(-4 * np.cos(DEGREES), abs=1e-6)


def test_a_block_that_passes_through_its_guides_pivot():
    motion = example("inverted-slider-crank").replace(a1=2).solve(DEGREES)
    assert_uniform(motion["4"], math.pi / 2, 0.5)


def test_a_gap_far_narrower_than_a_step_is_found():
    limit = math.acos((4.0000001**2 + 1 - 25) / (2 * 4.0000001))
    assert four_bar(4.0000001, 1, 3, 2).travel() == pytest.approx((-limit, limit), abs=1e-9)


def test_closures_that_nearly_meet_are_not_swapped():
    motion = four_bar(3.9999999, 1, 3, 2).solve(DEGREES)
    assert (np.sin(motion["4"].position - motion["3"].position) > 0).all()


def test_links_of_very_different_lengths():
    motion = four_bar(1e5, 1, 1e5, 2, sketch=(1e5, 2)).cycle()
    assert abs(motion["B"].position - 1e5) == pytest.approx(2, abs=1e-9)


def test_at_a_limit_rates_are_unbounded_or_exact():
    motion = four_bar(4, 3, 2, 2.5, position=30).cycle(3)
    limit = math.acos((25 - 4.5**2) / 24)
    assert motion.input == pytest.approx([-limit, 0, limit], abs=1e-11)
    assert np.isinf(motion["4"].velocity).tolist() == [True, False, True]
    assert motion["A"].g == pytest.approx(3j * np.exp(1j * motion.input), abs=1e-10)


def test_out_of_reach():
    rocker = four_bar(4, 3, 2, 2.5, position=30)
    motion = rocker.solve([0.5, math.pi, 0.5 - math.tau, math.nan])
    assert motion.reachable.tolist() == [True, False, True, False]
    assert np.isnan(motion["B"].velocity[1])
    assert motion["B"].position[2] == pytest.approx(motion["B"].position[0])
    with pytest.raises(MechanismError, match=r"travel of link 2 is from -78\.58"):
        rocker.solve(math.pi)


@pytest.mark.parametrize(
    ("sizes", "extra", "words"),
    [
        ((40, 1, 3, 2), "", "links 3 and 4 span from 1 to 5 mm"),
        ((6, 3, 7, 9), "5 = { A0 = [0, 0], B = [9, 0] }", "locked: links .*5"),
        ((6, 3, 7, 9), "5 = { B = [0, 0], C = [1, 0] }", "link 5 can still move"),
        ((6, 3, 7, 9), "5 = { C = [0, 0], D = [1, 0] }", "Nothing joins link 5"),
        ((6, 3, 0, 9), "", "Link 3 has zero length"),
    ],
)
def test_what_cannot_move_is_refused_by_name(sizes, extra, words):
    with pytest.raises(MechanismError, match=words):
        four_bar(*sizes, extra=extra).solve()


def test_a_length_cannot_be_given_as_an_angle():
    with pytest.raises(MechanismError, match="not a unit of length"):
        example("four-bar").replace(a2="3 rad")


@pytest.mark.parametrize("name", [n for n in NAMES if math.isfinite(example(n).travel()[0])])
def test_a_file_saved_at_a_limit_keeps_its_closure(name):
    mechanism = example(name)
    for limit in mechanism.travel():
        again = kinematics.loads(kinematics.dumps(moved_to(mechanism, limit))).cycle(5)
        for point in description_of(mechanism).points:
            assert again[point].position == pytest.approx(
                mechanism.cycle(5)[point].position, abs=1e-4
            )
