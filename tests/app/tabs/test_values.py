"""The relative vectors and the instant centres, in the Values tab and in the exports."""

import cmath
import csv
import math
import re

import numpy as np
import pytest

from app.exports.contents import content
from app.figures.drawing import mechanism_scene
from app.figures.look import Look
from app.tabs.values import tables
from kinematics import example, loads
from kinematics.centres import instant_centres


def rows(store):
    """The cells of each row, by the text of its heading."""
    found = re.findall('<th scope="row">(.*?)</th>(.*?)</tr>', tables(store.display, store.now))
    return {re.sub("<.*?>", "", name): re.findall("<td>(.*?)</td>", cells) for name, cells in found}


def number(text):
    return float(text.replace("−", "-").removesuffix("°"))


def vector(cells):
    return cmath.rect(number(cells[-2]), math.radians(number(cells[-1])))


def test_the_four_bar_has_the_parts_of_the_textbook(store):
    shown, along = rows(store), cmath.rect(7, math.radians(54.320))
    assert vector(shown["vB/A"]) == pytest.approx(0.08344j * along, rel=2e-4)
    assert vector(shown["anB/A"]) == pytest.approx(-(0.08344**2) * along, rel=2e-4)
    assert vector(shown["atB/A"]) == pytest.approx(34.586j * along, rel=2e-4)
    assert shown["atA"] == ["tangential", "0", "–"]


def test_slip_and_coriolis_parts(store, choose):
    choose("inverted-slider-crank")
    along, shown = cmath.rect(1, math.radians(162.992)), rows(store)
    assert vector(shown["vA₃/A₄"]) == pytest.approx(14.6252 * along, rel=2e-4)
    assert vector(shown["asA₃/A₄"]) == pytest.approx(-106.137 * along, rel=2e-4)
    assert vector(shown["acA₃/A₄"]) == pytest.approx(2j * 2.21983 * 14.6252 * along, rel=2e-4)
    assert shown["acA₃/A₄"][0] == "Coriolis"


def test_the_centres_of_a_slider_crank(store, choose):
    choose("slider-crank")
    shown, x = rows(store), store.now["s14"].position
    assert list(map(number, shown["I13"])) == pytest.approx(
        [x, x * math.tan(math.radians(61))], 1e-4
    )
    assert shown["I14"] == ["at infinity,", "along 90.000°"]


def asides(store):
    found = re.findall('<p class="aside">(.*?)</p>', tables(store.display, store.now))
    return [re.sub("<.*?>", "", line) for line in found]


def test_a_speed_given_in_rpm_gives_the_others_in_rpm(page, store):
    assert not asides(store)
    page.enter("Speed", "100 rpm cw")
    assert asides(store) == ["In rpm: ω12 = −100.00, ω13 = −0.83440, ω14 = −33.704"]


def test_an_angle_that_nobody_typed_is_explained(store):
    text = """
        unit = "mm"
        loops = ["40 e^(i θ2) + 120 e^(-i θ3) = s"]
        input = { driver = "theta2", position = 60 }
        guess = { theta3 = 20, s = 130 }
    """
    store.open(loads(text))
    assert "ψ₁" in rows(store)
    assert asides(store) == ["Angles of vectors in the loops: ψ1 = −θ3"]


def test_the_exports_have_them_over_the_cycle(store, choose):
    choose("slider-crank")

    def columns(subject):
        head, *lines = csv.reader(content(store, subject, "csv").splitlines())
        return dict(zip(head, zip(*lines, strict=True), strict=True))

    vectors, centres = columns("vectors"), columns("centres")
    assert float(vectors["a(A) normal magnitude (cm/s^2)"][61]) == pytest.approx(200)
    assert float(vectors["a(A) normal direction (deg)"][61]) == pytest.approx(241)
    assert float(centres["I(24) y (cm)"][61]) == pytest.approx(2.04476, rel=1e-5)
    assert set(centres["I(14) at infinity along (deg)"]) == {"90"}


def test_the_view_holds_all_the_centres_of_watt_ii():
    watt = example("watt-ii")
    view = mechanism_scene(watt, size=(440, 320), look=Look(("centres",))).view
    pixels = view.pixels(np.array([centre.point for centre in instant_centres(watt).values()]))
    assert ((pixels.real > 0) & (pixels.real < 440) & (pixels.imag > 0) & (pixels.imag < 320)).all()


def test_far_centres_do_not_crowd_the_many_near_ones_of_eight_links():
    plain, wide = (
        mechanism_scene(example("jansen-leg"), size=(440, 320), look=Look(shown)).view.scale
        for shown in ((), ("centres",))
    )
    assert wide > 0.75 * plain
