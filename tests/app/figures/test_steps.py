import html
import re

import pytest

import kinematics
from app.figures.drawing import mechanism_scene
from app.figures.look import Look
from app.figures.steps import Walkthrough
from app.shell.display import Display
from tests.kinematics.polygon_cases import CASES, FILES, case


def walk(mechanism, quantity, position=None):
    return Walkthrough(Display(mechanism), quantity, mechanism.solve(position))


def captions(mechanism, quantity, position=None):
    steps = walk(mechanism, quantity, position).steps
    bare = (re.sub("<.*?>", "", step.caption.replace("</p><p>", " ")) for step in steps)
    return [html.unescape(text).replace("\xa0", " ") for text in bare]


def test_the_four_bar_is_built_in_the_order_of_the_paper_method():
    known, first, second, meeting, image, coupler, rocker = captions(case("four-bar"), "velocity")
    assert "vA = |ω12| A0A = 10.000 × 3.0000 = 30.000 cm/s" in known
    assert "vA + vB/A = vB" in first
    assert "right angles to AB" in first and "through A." in first
    assert "right angles to B0B" in second and "through Ov." in second
    assert "vB = 30.333 cm/s" in meeting
    assert "image gives C" in image
    assert "ω13 = 0.08344" in coupler and "counter-clockwise" in coupler
    assert "30.333 cm/s ÷ 9.0000 cm" in rocker and "ω14 = 3.370" in rocker


def test_a_clockwise_rate_is_read_back_as_such():
    said = " ".join(captions(case("slider-crank"), "velocity"))
    assert "ω13 = −1.6894 rad/s (clockwise)" in said
    assert "−20.448 cm/s" in said


def test_normal_and_coriolis_parts_come_before_the_lines():
    _, known, *_ = steps = captions(case("inverted-slider-crank"), "acceleration")
    assert "aA₃ = anA₄ + atA₄ + acA₃/A₄ + asA₃/A₄" in known
    assert "Coriolis: acA₃/A₄ = 2 × |ω14 ṡ43| = 2 × 2.2198 × 14.625 = 64.931 cm/s²" in known
    assert "along the slip velocity turned 90° counter-clockwise" in known
    assert "A3 is on the block, and A4 is the point of the guide" in known
    assert any("α14 = 13.233 rad/s² (counter-clockwise)" in step for step in steps)


def test_coupled_loops_say_so_and_show_the_finished_polygon():
    mechanism = case("coupled-quick-return")
    walked = walk(mechanism, "velocity")
    (step,) = (step for step in walked.steps if "no step-by-step construction" in step.caption)
    assert step.done == len(walked.polygon.stages)


def test_a_change_point_and_a_limit_are_not_passed_off_as_a_construction():
    assert any("singular" in step for step in captions(case("parallelogram"), "velocity", 0.0))
    rocker = case("triple-rocker")
    (only,) = captions(rocker, "velocity", rocker.travel()[1])
    assert "nothing to construct" in only


def test_each_step_highlights_its_link():
    walked = walk(case("slider-crank"), "velocity")
    lit = [set(walked.annotation(index).highlight) for index in range(len(walked.steps))]
    assert lit == [{"2"}, {"3"}, {"4"}, {"3", "4"}, {"3"}, {"4"}]


def test_a_name_stays_text():
    text = kinematics.dumps(case("crank-rocker")).replace("C =", '"<b>C" =')
    said = [step.caption for step in walk(kinematics.loads(text), "velocity").steps]
    assert any("&lt;b&gt;C" in caption for caption in said)
    assert not any("<b>" in caption for caption in said)


@pytest.mark.parametrize("name", CASES)
def test_every_unknown_is_read_back_with_the_solvers_value(name):
    mechanism = case(name)
    display, now = Display(mechanism), mechanism.solve()
    for quantity in ("velocity", "acceleration"):
        said = " ".join(captions(mechanism, quantity))
        for unknown in display.plan.variables[1:]:
            assert display.text(unknown, quantity, getattr(now[unknown], quantity)) in said


@pytest.mark.parametrize("name", ["crank-shaper", "stephenson-ii", *FILES])
def test_every_step_can_be_drawn(name):
    walked = walk(case(name), "acceleration")
    for index in range(len(walked.steps)):
        look = Look(annotations=(walked.annotation(index),))
        pictures = (
            walked.scene(index, (320, 330)).svg() + mechanism_scene(case(name), look=look).svg()
        )
        assert "Acceleration polygon" in pictures
        assert not re.search(r"\bnan|\binf", pictures)
