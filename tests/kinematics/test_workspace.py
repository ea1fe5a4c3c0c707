import numpy as np
import pytest

from kinematics import MechanismError, example
from kinematics.mechanism import model_of, moved_to
from kinematics.workspace import alone, workspace
from tests.kinematics.geared_cases import case

PLACES = np.random.default_rng(5).uniform(-1, 1, (1500, 2)).view(complex).ravel()


def regions_of(mechanism, point):
    return workspace(mechanism, tuple(model_of(mechanism).plan.route(point)))


def inside(regions, places):
    curves = [curve[:, None] - places for region in regions for curve in region.outline]
    return sum(np.angle(curve[1:] / curve[:-1]).sum(axis=0) for curve in curves) > np.pi


def depth_in_ring(places, centre, one, other):
    return np.minimum(abs(places - centre) - abs(one - other), one + other - abs(places - centre))


def test_an_arm_reaches_a_ring_and_is_singular_when_straight_or_folded():
    (region,), spans = regions_of(example("two-link-arm"), "B")
    depth = depth_in_ring(places := 800 * PLACES, 0, 400, 300)
    assert (inside([region], places) == (depth > 0))[abs(depth) > 3].all()
    assert set(abs(region.folds).round(3).ravel()) == {100, 700}
    assert not region.limits.size
    assert not spans


def test_a_five_bar_reaches_the_overlap_of_two_rings_on_its_own_side():
    (region,), _ = regions_of(example("five-bar"), "B")
    places = 50 + 100j + 90 * PLACES
    depth = np.minimum(depth_in_ring(places, 0, 30, 120), depth_in_ring(places, 100, 25, 110))
    assert (inside([region], places) == (depth > 0))[abs(depth) > 0.5].all()
    assert not inside([region], places.conj()).any()


def test_closures_that_meet_at_limits_reach_all_of_the_overlap():
    five_bar = example("five-bar").replace(a3=75, a4=60)
    regions, _ = regions_of(five_bar, "B")
    places = 50 + 100 * PLACES
    depth = np.minimum(depth_in_ring(places, 0, 30, 75), depth_in_ring(places, 100, 25, 60))
    assert len(regions) == 2
    assert (inside(regions, places) == (depth > 0))[abs(depth) > 0.5].all()
    # At a limit A, B and C are in line. So from B, some direction finds A and C on their circles.
    b = regions[0].limits[0, :, None]
    along = np.exp(1j * np.linspace(0, 2 * np.pi, 5000))
    misses = abs(abs(b - 75 * along) - 30) + abs(abs(b + 60 * along - 100) - 25)
    assert len(b) > 20
    assert misses.min(axis=1).max() < 0.5


def test_a_loop_without_a_closed_form_reaches_every_place_of_its_sweeps():
    mechanism = case("wheel on an arm")
    regions, _ = regions_of(mechanism, "C")
    for angle in (0.5, 1.5, 2.5):
        path = moved_to(mechanism, {"5": angle}).cycle(12)["C"].position[1:-1]
        assert inside(regions, path).all()


def test_a_slide_without_end_is_tried_over_a_stated_span():
    (region,), spans = regions_of(case("polar arm"), "A")
    assert spans == {"s23": (0, 120)}
    assert abs(np.hstack(region.outline)).max() == pytest.approx(120)


def test_a_point_that_one_input_moves_has_no_region():
    assert not regions_of(example("five-bar"), "A").regions[0].outline
    with pytest.raises(MechanismError, match="exactly two inputs"):
        regions_of(example("excavator"), "T")


def test_one_ram_alone_runs_until_its_triangle_is_flat():
    pivots, arm = abs(110 - 70j), 260
    assert alone(example("excavator"), "lift").travel == pytest.approx((arm - pivots, arm + pivots))
