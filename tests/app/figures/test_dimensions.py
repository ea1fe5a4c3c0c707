"""Dimensions say what they are, and are drawn where they are."""

import cmath
import math
from xml.etree import ElementTree

import pytest

from app.figures.dimensioned import dimensioned
from app.shell.settings import OVERLAYS
from kinematics import example, loads
from kinematics.library import NAMES
from kinematics.polygons.gauges import gauges_of, meanings, placed, uses_of

TYPED = """
loops = [
  "a2 e^(i t2) = a1 - i b1 + (s + i a3) e^(i t4)",
  "b2 e^(i(t2 - gamma)) + (a5 + c5) e^(i t5) = x",
]
dimensions = { a1 = 10, b1 = 15, a2 = 3, a3 = 15, b2 = 4, gamma = 40, a5 = 6, c5 = 4 }
input = { driver = "t2", position = 45 }
"""
HOMEWORK = """
dimensions = { d = 6, r = 3, l = 7, e = 2, k = 4.5, h = 1.5, beta = 35, q = 110, spare = 1 }
input = { driver = "2", position = "q" }
[links]
1 = { A0 = [0, 0], B0 = ["d", 0] }
2 = { A0 = [0, 0], A = ["r", 0] }
3 = { A = [0, 0], B = ["l", 0], C = ["e + l", 0], D = ["l", "-h"], E = { r = 4, angle = "beta" } }
4 = { B0 = [0, 0], B = ["2*k", 0] }
"""


def texts(svg):
    return [text.text for text in ElementTree.fromstring(svg).findall(".//{*}text")]


@pytest.mark.parametrize(
    ("name", "dimension", "tag", "words"),
    [
        ("four-bar", "beta", "∠BAC", "the angle from AB to AC, counter-clockwise"),
        ("slider-crank", "a1", "offset", "the offset of the line of s₁₄ from A₀"),
        ("eight-link", "b1", "A₀B₀ ↕", "the distance from A₀ to B₀, vertically"),
        ("eight-link", "c1", "offset", "the offset of the line of s₁₈ from B₀"),
        ("eight-link", "beta5", "∠BB₀E", "the angle from B₀B to B₀E, clockwise"),
        ("oat-baler", "b3", "BC", "the length BC, on link 3"),
        ("oat-baler", "gamma6", "∠A₁DE", "the angle from DA₁ to DE, counter-clockwise"),
    ],
)
def test_what_a_dimension_is_said_to_be(name, dimension, tag, words):
    assert meanings(example(name))[dimension] == (tag, words)


def test_sums_factors_and_other_uses():
    tags = {name: tag for name, (tag, _) in meanings(loads(HOMEWORK)).items()}
    assert tags == {
        **{"d": "A₀B₀", "r": "A₀A", "l": "AB", "e": "BC", "k": "in B₀B", "h": "BD"},
        **{"beta": "∠BAE", "q": "input", "spare": "unused"},
    }


def test_a_negative_length_turns_its_side_of_an_angle_round():
    assert meanings(example("four-bar").replace(a3=-7))["beta"][0] == "∠AC"


@pytest.mark.parametrize("name", [*NAMES, TYPED, HOMEWORK], ids=lambda name: name[:20])
def test_each_line_and_arc_measures_its_value_on_the_solved_mechanism(name):
    mechanism = example(name) if name in NAMES else loads(name)
    motion, gauges = mechanism.solve(), gauges_of(mechanism)
    for dimension in mechanism.dimensions if name in (*NAMES, TYPED) else ():
        assert meanings(mechanism)[dimension][0] != "unused"
    for gauge, start, end, direction, value in placed(mechanism, motion, gauges):
        size = gauge.size.sign * value
        if gauge.kind == "length":
            assert ((end - start) / direction).real == pytest.approx(size, abs=1e-9)
        elif gauge.words.startswith("the angle from") and gauge.end.x:
            assert cmath.phase((end - start) / direction / cmath.rect(1, size)) == pytest.approx(0)
        for spot, place in ((gauge.start, start), (gauge.end, end)):
            if spot.name in motion and isinstance(motion[spot.name].position, complex):
                assert place == pytest.approx(motion[spot.name].position, abs=1e-8)


def test_typed_dimensions_lie_along_their_vectors():
    mechanism = loads(TYPED)
    motion, gauges = mechanism.solve(), gauges_of(mechanism)
    [arc], [b2], [c5] = (
        list(placed(mechanism, motion, uses_of(mechanism, name, gauges)))
        for name in ("gamma", "b2", "c5")
    )
    assert arc.direction == pytest.approx(cmath.rect(1, math.radians(45)))
    assert (arc.gauge.size.sign, arc.value) == (-1, pytest.approx(math.radians(40)))
    assert b2.end == pytest.approx(cmath.rect(4, math.radians(5)))
    assert c5.end == pytest.approx(motion["x"].position)


def test_the_figure_of_a_problem_gives_every_number_and_no_answer():
    assert {t for t in texts(dimensioned(example("four-bar"))) if t.startswith("=")} == {
        *("= 6 cm", "= 3 cm", "= 7 cm", "= 9 cm", "= 5 cm", "= 35°", "= 110°")
    }
    assert {"= 86.2683°", "= 7.8 mm"} <= set(texts(dimensioned(example("jansen-leg"))))
    assert "4 mm" in texts(dimensioned(loads(HOMEWORK)))


def test_the_dimension_in_focus_is_drawn_and_follows_its_value(page, store):
    def drawn():
        svg = page.last("figures.stills")["scenes"]["mechanism"]["svg"]
        return svg.count("data-dimension="), texts(svg)

    page.receive("figures.sizes", {"mechanism": [500, 400]})
    assert drawn()[0] == 0
    page.receive("dimension.focus", "a3")
    page.enter("a₃", "7.5")
    assert drawn()[0] == 1
    assert "= 7.5 cm" in drawn()[1]
    page.receive("dimension.focus", None)
    assert drawn()[0] == 0
    store.set(OVERLAYS, ("dimensions",))
    assert drawn()[0] == 5
    assert page.widget("β").prefix == "∠BAC"
