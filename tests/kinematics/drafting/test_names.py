import cmath

import pytest

from kinematics import Mechanism
from kinematics.drafting import axes, building, naming
from kinematics.drafting.lettering import SCHEMES, in_order
from kinematics.drafting.opening import open_draft
from kinematics.library import NAMES
from kinematics.reading.reader import read
from kinematics.reading.renaming import new_names, parts_of, renamed
from kinematics.reading.writer import write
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


GEARED = """
dimensions = { a2 = 50, r4 = 20, speed = 1 }
input = [{ driver = "2", position = 0 }, { driver = "4", relative_to = "2", position = "speed" }]
[links]
1 = { A0 = [0, 0] }
2 = { A0 = [0, 0], A = ["a2", 0] }
4 = { A = [0, 0], external = ["r4", 0] }
[gears]
mesh = { links = ["1", "4"], centres = ["A0", "A"], radii = ["a2 - r4", "r4"], kind = "external" }
[wheels]
roll = { link = "4", centre = "A", radius = "r4", on = "1", origin = "A0" }
[exercise]
text = "A"
ask = ["4.velocity", "A/A0.normal.x", "roll.g", "limit.1"]
vary = { a2 = [1, 2, 1], "4.speed" = [1, 2, 1], "dimensions.speed" = [1, 2, 1] }
"""


def test_a_new_name_reaches_every_section_but_no_keyword_or_prose():
    names = {"4": "7", "2": "3", "1": "8", "A": "B", "A0": "O", "roll": "x", "external": "P"}
    d = read(GEARED)
    parts, dimensions = naming.with_followers(d, names)
    d = renamed(d, parts, {**dimensions, "speed": "position"})
    mesh, wheel, second = d.gears["mesh"], d.wheels["x"], d.inputs[1]
    assert (mesh.links, mesh.centres, mesh.radii) == (("8", "7"), ("O", "B"), ("a3 - r7", "r7"))
    assert (wheel.link, wheel.centre, wheel.radius, wheel.origin) == ("7", "B", "r7", "O")
    assert (second.driver, second.relative_to, second.position) == ("7", "3", "position")
    assert d.exercise.ask == ("7.velocity", "B/O.normal.x", "x.g", "limit.1")
    assert list(d.exercise.vary) == ["a3", "7.speed", "dimensions.position"]
    assert (mesh.kind, d.exercise.text) == ("external", "A")
    assert read(write(d)) == d
