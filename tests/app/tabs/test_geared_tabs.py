"""The tabs of results, for gears, wheels and several inputs."""

import math
import re

import numpy as np
import pytest

from app.shell.settings import BY, PLOTTED, TAB
from app.tabs.charts import chart
from app.tabs.design.settings import JOB
from app.tabs.solution.settings import PART
from app.tabs.solution.sheet import CONTENTS, FORMATS, solution_sheet
from kinematics import example, loads
from kinematics.library import GEARED
from tests.app.tabs.test_tabs import shown
from tests.kinematics.working.geared_files import FILES

OTHERS = ["typed motor", "typed crank and slider", "rack and pinion", "first input at rest"]


def mechanism_of(name):
    return loads(FILES[name]) if name in FILES else example(name)


@pytest.mark.parametrize("name", [*GEARED[::3], "cycloid", "excavator", *OTHERS])
def test_every_tab_opens_with_numbers(page, store, name):
    store.open(mechanism_of(name))
    page.receive("settle")
    for tab in ("values", "coefficients", "properties"):
        assert not re.search(r"nan|undefined|×10⁻1\d|None", shown(page, store, tab))
    for subject in ("position", "velocity", "acceleration", "g", "h"):
        drawn = chart(store, subject)
        assert 1 <= len(drawn.axes) <= 2
        assert all(np.isfinite(curve.values[1:-1]).all() for curve in drawn.curves)
    store.set(TAB, "solution")
    assert page.last("solution.part")["sections"]
    store.set(JOB, "fit")
    store.set(TAB, "design")
    page.receive("design.sample")
    page.receive("design.run")
    assert "no gears or wheels. This one has" in page.last("design.note")["note"]


@pytest.mark.parametrize("name", ["planetary", "rolling-wheel", "two-link-arm", "typed motor"])
def test_the_solution_is_written_in_every_form(name):
    for form in FORMATS:
        sheet = solution_sheet(mechanism_of(name), form, {}, contents=CONTENTS)
        assert "Relation 1" in sheet
        assert ("Newton-Raphson" in sheet) == (name in ("rolling-wheel", "typed motor"))


def test_the_excavators_output_is_its_bucket(store, choose):
    choose("excavator")
    assert [curve.label for curve in chart(store, "position").curves] == ["θ₁₈"]


def test_the_arm_has_the_jacobian_of_the_textbooks(page, store, choose):
    choose("two-link-arm")
    text = shown(page, store, "values")
    assert "Link 3 relative to 2 θ23 60.000° ω23 −3.0000 rad/s" in text
    assert "g2,B −500.00 346.41 mm/rad" in text
    assert "g3/2,B −300.00 0 mm/rad" in text
    assert "h2,3/2,B 0 −300.00 mm/rad²" in text


def test_the_partial_coefficients_add_up_to_the_rates_shown(page, store, choose):
    choose("five-bar")
    text = shown(page, store, "coefficients").replace("−", "-")
    assert "α13 = h223 ω12² + 2h253 ω12 ω15 + h553 ω15² + g23 α12 + g53 α15" in text
    sums = re.findall(r"= (\([^=]*) = (\S+) rad/s", text)
    assert len(sums) == 4
    for terms, result in sums:
        written = re.sub(r"(\([^)]*\))²", r"\1\1", terms).split(" + ")
        total = sum(math.prod(map(float, re.findall(r"-?[\d.]+", term))) for term in written)
        assert total == pytest.approx(float(result), rel=1e-3)


def test_the_plots_show_each_partial_or_the_chosen_one(store, choose):
    choose("five-bar")
    track = store.cycle["4"]
    store.set(PLOTTED, ("4",))

    def curves(subject):
        return {curve.label: curve.values for curve in chart(store, subject).curves}

    assert list(curves("h")) == ["h₂₂₄", "h₂₅₄", "h₅₅₄"]
    assert curves("g")["g₅₄"] == pytest.approx(track.partial_g["5"], abs=1e-8)
    store.set(BY, ("2", "5"))
    assert curves("h") == {"h₂₅₄": pytest.approx(track.partial_h["2", "5"], abs=1e-8)}
    store.set(BY, ("*",))
    assert curves("g") == {"g₄": pytest.approx(track.g, abs=1e-8)}
    store.set(BY, ("no such driver",))
    store.set(PLOTTED, ("B",))
    assert list(curves("g")) == ["g(2,B,x)", "g(2,B,y)"]


@pytest.mark.parametrize(
    ("name", "facts"),
    [
        ("geared-five-bar", ["3(5 − 1) − 2 × 5 − 1, and 1 by", "after 2 turns", "ω15 = −1.5 ω12"]),
        ("geared-five-bar", ["660.53° – −3.3874"]),  # six dead centres make no time ratio
        ("planetary", ["ωsun = 3.25 ωarm", "after 20 turns", "radii 72 and 20 mm, module 2 mm"]),
        ("differential", ["2 by Gruebler", "ωplanet = 1.8 ωarm − 0.8 ωsun", "−1.2500 from θsun"]),
        ("five-bar", ["after 3 turns", "ω15 = −0.666667 ω12"]),
        ("stroke-doubler", ["Slider s₁₅ 120.00 mm", "Wheel lower 60.000 mm"]),
        ("rack and pinion", ["does not repeat", "(20 mm/rad) ω12"]),
    ],
)
def test_properties(page, store, name, facts):
    store.open(mechanism_of(name))
    page.receive("settle")
    text = shown(page, store, "properties")
    assert [fact for fact in facts if fact not in text] == [], text


def test_iteration_is_offered_only_where_there_is_a_loop(page, store):
    store.set(PART, "iteration")
    store.set(TAB, "solution")
    assert page.last("solution.part")["key"] == "iteration"
    store.open(example("planetary"))
    assert page.last("solution.part")["key"] == "loops"
    assert page.last("solution.part")["keys"] == ["loops", "position", "rates", "coefficients"]


@pytest.mark.parametrize(
    ("name", "keys"),
    [
        ("planetary", ["sun.position", "sun.velocity", "planet.g"]),
        ("rolling-wheel", ["4.position", "4.velocity", "4.acceleration", "roll.velocity", "4.h"]),
        ("oscillating-fan", ["3.position", "3.velocity", "2.acceleration"]),
        ("five-bar", ["4.acceleration", "4.g", "3.h", "B.velocity"]),
        ("stroke-doubler", ["s15.position", "s15.acceleration"]),
    ],
)
def test_a_verdict_leads_to_the_step_that_gives_its_value(page, store, choose, name, keys):
    choose(name)
    for key in keys:
        store.set(TAB, "check")
        page.receive("check.lead", key)
        place, (owner, quantity) = page.last("check.step"), key.split(".")
        steps = page.last("solution.part")["sections"][place["section"]]["steps"]
        step = steps.split('<div class="step">')[place["step"] + 1 :][: 1 + (owner == "B")]
        value = abs(store.display.convert(owner, quantity, getattr(store.now[owner], quantity)))
        numbers = map(float, re.findall(r"\d+\.?\d*", "".join(step)))
        assert any(number == pytest.approx(value, rel=1e-4) for number in numbers), key
