import cmath

import pytest

from kinematics import Mechanism
from kinematics.drafting import axes, building, naming
from kinematics.drafting.lettering import SCHEMES, in_order
from kinematics.drafting.opening import open_draft
from kinematics.library import NAMES
from kinematics.reading.renaming import new_names, parts_of, renamed
from tests.kinematics.drafting.test_drafting import do, library, points

COURSE, BY_LINK, CHAIN = SCHEMES


def lettered(description, scheme):
    return renamed(description, *naming.with_followers(description, SCHEMES[scheme](description)))


@pytest.mark.parametrize(
    ("name", "scheme", "letters"),
    [
        ("four-bar", CHAIN, "A B C D E"),
        ("four-bar", BY_LINK, "O2 A B O4 C"),
        ("slider-crank", CHAIN, "A B C"),
        ("crank-shaper", BY_LINK, "O2 A O4 B C"),
        ("inverted-slider-crank", CHAIN, "A B C P"),
        ("elliptic-trammel", CHAIN, "A B C O"),
    ],
)
def test_a_scheme_and_the_way_back(name, scheme, letters):
    other = lettered(library(name), scheme)
    assert in_order(other) == letters.split()
    assert lettered(other, COURSE) == library(name)


@pytest.mark.parametrize("name", NAMES)
def test_no_lettering_changes_any_motion(name):
    d = start = library(name)
    for scheme in (CHAIN, BY_LINK, CHAIN, COURSE, BY_LINK):
        d = lettered(d, scheme)
    d = renamed(d, *naming.swapping(d, "2", "3"))
    names, one, other = new_names(start, d), Mechanism(start).solve(), Mechanism(d).solve()
    for part in parts_of(start):
        assert other[names[part]].acceleration == pytest.approx(one[part].acceleration, abs=1e-6)


@pytest.mark.parametrize(
    "name", ["crank-shaper", "inverted-slider-crank-eccentric", "oat-baler", "slider-crank"]
)
def test_an_angle_can_be_measured_along_any_two_points(name):
    start = library(name)
    before, at = Mechanism(start).solve(), points(start)
    for link in start.links:
        for one, other in axes.axes(open_draft(start), link):
            d = do(start, axes.set_axis, link, one, other)
            now = Mechanism(d).solve()
            span = at[other] - at[one]
            assert cmath.rect(abs(span), now[link].position) == pytest.approx(span)
            assert axes.axes(open_draft(d), link)[one, other]
            for part in (*start.points, *start.sliders):
                assert now[part].position == pytest.approx(before[part].position, abs=1e-7)
                assert now[part].velocity == pytest.approx(before[part].velocity, abs=1e-6)


def test_coupler_points_get_round_dimensions_and_places_of_their_own():
    d = library("slider-crank")
    for link in ("3", "3", "4"):
        d = do(d, building.add_coupler_point, link)
    assert (d.dimensions["b3"], d.dimensions["beta3"]) == (4, 30)
    at = points(d)
    assert min(abs(at[p] - at[q]) for p in at for q in at if p != q) > 0.5
