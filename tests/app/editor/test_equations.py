"""The equations editor, with real and imaginary parts and with pasted code."""

import math

import pytest

from app.sharing.links import follow, fragment_of
from tests.app.editor.test_editor import User

SCRIPT = """r1 = 9; r2 = 3; r3 = 8; r4 = 6;  % cm
t2 = deg2rad(50); t3 = 0.5; t4 = 1.5;
F(1) = r2*cos(t2) + r3*cos(t3) - r4*cos(t4) - r1;
F(2) = r2*sin(t2) + r3*sin(t3) - r4*sin(t4);"""


def test_two_parts_are_typed_key_by_key_and_shown_as_their_loop(typist):
    first = "r cos θ + l cos φ = x"
    assert "one part of a loop" in typist.type("loops", first)["sentence"]
    shown = typist.type("loops", f"{first}\nr sin θ = l sin φ", key_by_key=True)
    assert "2 lines give 2 equations for 2 unknowns (φ and x)" in shown["sentence"]
    assert "φ measured clockwise" in shown["loops"][2]["note"]
    for name, value in {"r": "3", "l": "5", "theta": "90", "x": "4"}.items():
        typist.enter(f"Value of {name}", value)
    assert typist.store.now["x"].position == pytest.approx(4)


def test_the_term_that_does_not_match_is_marked_before_any_value_is_given(typist):
    shown = typist.type("loops", "r cos θ + l cos φ = x\nr sin θ = r sin φ")
    assert shown["loops"][1]["pieces"] == ["r sin θ = ", "r sin φ", ""]
    assert "marked" in shown["sentence"]


def test_a_pasted_script_fills_its_rows_and_moves(typist):
    assert typist.type("loops", SCRIPT)["works"]
    assert typist.store.now["t3"].position == pytest.approx(0.481071150331)
    opened = follow(fragment_of(typist.store.state), User().store.state)
    assert opened.state.description == typist.store.description
    typist.enter("Value of r2", "2")
    typist.type("loops", SCRIPT + " % done")
    assert typist.store.description.dimensions["r2"] == 2


def test_a_script_typed_key_by_key_comes_to_the_same(typist):
    assert typist.type("loops", SCRIPT, key_by_key=True)["works"]
    assert typist.store.now["t3"].position == pytest.approx(0.481071150331)


@pytest.mark.parametrize(
    ("values", "angle", "radians"),
    [
        ("t = 5;", "t*pi/180", math.radians(5)),
        ("t = 5; t = deg2rad(t);", "t", math.radians(5)),
        ("t = 50;", "t", math.radians(50)),
        ("t = 1;", "t", 1),
        ("t = pi/3;", "t", math.pi / 3),
    ],
)
def test_a_pasted_angle_has_the_unit_that_its_script_gives_it(typist, values, angle, radians):
    typist.type("loops", f"{values}\nx = 2*cos({angle});\ns = 2*sin({angle});")
    assert typist.store.now["s"].position == pytest.approx(2 * math.sin(radians))


def test_one_click_changes_an_angle_to_radians(typist):
    typist.type("loops", "x = 2*cos(t - 0.37)\ns = 2*sin(t - 0.37)")
    typist.enter("Value of t", "0")
    (question,) = typist.page.last("editor.doubts")
    typist.page.receive("editor.doubts", {"text": question["text"], "unit": question["units"][0]})
    assert typist.store.now["s"].position == pytest.approx(2 * math.sin(-0.37))
    assert typist.page.last("editor.loops")["text"].count("0.37 rad") == 2
    assert not typist.page.last("editor.doubts")


@pytest.mark.parametrize(
    "text",
    [
        "x = r cos t + l cos φ\nsin φ = (r/l) sin t",
        "c = cos(t); s2 = sin(t);\ne1 = r*c + l*cos(phi) - x;\ne2 = r*s2 - l*sin(phi);",
    ],
)
def test_shorthand_and_ratios_leave_only_the_problems_own_names(typist, text):
    shown = typist.type("loops", text, key_by_key=True)
    assert "for 2 unknowns" in shown["sentence"]
    for name, value in {"r": "3", "l": "5", "t": "90", "x": "4"}.items():
        typist.enter(f"Value of {name}", value)
    assert typist.store.now["x"].position == pytest.approx(4)
    assert typist.store.description.dimensions == {"l": 5, "r": 3}
