"""Rods whose ends slide, drawn in the ways that people try."""

import cmath
import math

import pytest

from kinematics import Mechanism
from kinematics.drafting import building, driving
from kinematics.drafting.building import Spot
from kinematics.drafting.draft import BLANK
from tests.kinematics.drafting.test_drafting import chain, do, library, on, points


def slide(description, point, degrees):
    spot = on(description, point)
    towards = Spot(spot.at + cmath.rect(20, math.radians(degrees)))
    return do(description, building.add_slider, spot, towards)


@pytest.mark.parametrize("corner", [0, 25 - 10j])
@pytest.mark.parametrize("steps", [[("A0", 90), ("B", 0)], [("A", 180), ("A0", -90)]])
def test_a_ladder_is_the_textbooks_whichever_end_comes_first(corner, steps):
    d = do(BLANK, building.add_link, [corner + 80j, corner + 60])
    for step in steps:
        d = slide(d, *step)
    assert {name: list(link) for name, link in d.links.items()} == {
        "1": ["O"],
        "2": ["A"],
        "3": ["A", "B"],
        "4": ["B"],
    }
    assert list(d.links) == ["1", "2", "3", "4"]
    assert d.dimensions == {"a3": 100}
    assert {name: slider.origin for name, slider in d.sliders.items()} == {"s12": "O", "s14": "O"}
    assert points(d)["O"] == pytest.approx(corner)
    now = Mechanism(do(d, driving.choose_driver, "s14")).solve(speed=2)
    assert (now["s12"].position, now["s14"].position) == pytest.approx((80, 60))
    assert now["s12"].velocity == pytest.approx(-2 * 60 / 80)


def test_on_slopes_the_slides_are_distances_from_the_crossing():
    ends = [cmath.rect(50, math.radians(120)), cmath.rect(70, math.radians(45))]
    d = slide(slide(do(BLANK, building.add_link, ends), "A0", 120), "B", 45)
    now = Mechanism(d).solve()
    assert (now["s12"].position, now["s14"].position) == pytest.approx((50, 70))
    assert d.dimensions == pytest.approx({"beta1": 120, "gamma1": 45, "a3": abs(ends[0] - ends[1])})


def test_a_four_bars_pivot_can_slide_and_leaves_no_length_behind():
    d = slide(chain(0, 30j, 40 + 60j, 70), "B0", 0)
    assert list(d.links["1"]) == ["A0"]
    assert (d.sliders["s15"].point, d.sliders["s15"].origin) == ("C", "A0")
    assert set(d.dimensions) == {"a2", "a3", "a4"}


def test_the_pivots_that_remain_stay_where_they_are():
    d = slide(library("watt-ii"), "A0", 0)
    assert d.links["1"] == {"B0": (100, 0), "D0": ("100 + a1", 0)}
    assert d.dimensions["a1"] == 100
