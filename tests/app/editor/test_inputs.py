"""Several inputs, in a drawing and in typed loops."""

import cmath
import math

import pytest

from tests.app.editor.test_editor import User
from tests.app.editor.test_gears import apex, enter, five_bar

FIVE_BAR = "a e^(iθ2) + b e^(iθ3) = f + d e^(iθ5) + c e^(iθ4)"
VALUES = {"a": 30, "b": 120, "c": 110, "d": 25, "f": 100, "theta2": 100, "theta3": 60}


def test_a_two_link_arm(blank):
    blank.use("bar", [0, 0], [40, 10])
    blank.use("bar", [40, 10], [60, 50])
    assert "or else a further input" in blank.sheet["sentence"]
    blank.page.enter("Add an input")
    assert "3 links and 2 pins: 2 freedoms, for 2 inputs" in blank.sheet["sentence"]
    assert "Add an input" not in blank.boxes
    enter(blank, {"Position 2": 60, "Position": 200, "Dimension a2": 400, "Dimension a3": 300})
    enter(blank, {"Speed": 2, "Speed 2": -3})
    upper, lower = cmath.rect(400, math.radians(200)), cmath.rect(300, math.radians(260))
    assert blank.store.now["B"].position == pytest.approx(upper + lower)
    assert blank.store.now["B"].velocity == pytest.approx(2j * upper - 1j * lower)
    enter(blank, {"Relative to 2": "1"})
    assert blank.boxes["Position 2"] == "260"
    assert blank.store.now["B"].velocity == pytest.approx(2j * upper - 3j * lower)
    blank.page.enter("Remove input 1")
    assert (blank.boxes["Driver"], blank.boxes["Speed"]) == ("3", "-3")


def test_a_five_bar_with_two_cranks_and_then_gears_as_well(blank):
    five_bar(blank)
    blank.use("input", [60, 0])
    enter(blank, {"Position 2": -40, "Position": 70})
    a2, a3, a4, a5 = (blank.store.mechanism.dimensions[f"a{n}"] for n in "2345")
    ends = cmath.rect(a2, math.radians(70)), 60 + cmath.rect(a5, math.radians(-40))
    assert blank.store.now["B"].position == pytest.approx(apex(*ends, a3, a4))
    blank.use("gear", [0, 0], [60, 0])
    assert "Take away an input" in blank.sheet["sentence"]


def test_typed_loops_take_a_further_input_when_an_unknown_is_to_spare(typist):
    assert "a further input" in typist.type("loops", FIVE_BAR)["sentence"]
    enter(typist, {"Role of theta5": "input", "Value of theta5": 40, "Speed 2": -4})
    enter(typist, {f"Value of {name}": value for name, value in VALUES.items()})
    typist.type("loops", FIVE_BAR.replace("θ5", "θ"))
    assert typist.type("loops", FIVE_BAR)["works"]
    assert typist.store.mechanism.drivers == ("theta2", "theta5")
    assert typist.store.now["theta5"].velocity == pytest.approx(-4)
    left, right = cmath.rect(30, math.radians(100)), 100 + cmath.rect(25, math.radians(40))
    coupler = cmath.phase(apex(left, right, 120, 110) - left)
    assert typist.store.now["theta3"].position == pytest.approx(coupler)
    enter(typist, {"Variable 2": "theta2"})
    assert typist.store.now["theta5"].velocity == pytest.approx(-3)
    enter(typist, {"Role of theta3": "input"})
    assert [each.driver for each in typist.store.description.inputs] == ["theta2", "theta3"]


@pytest.mark.parametrize("line", ["θ5 = -2 θ2 + 30", "θ5 = n θ2 + 30"])
def test_a_typed_relation_is_shown_as_one_and_counted(typist, line):
    typist.type("loops", f"{FIVE_BAR}\n{line}", key_by_key=True)
    values = VALUES | ({"n": -2} if "n" in line else {})
    enter(typist, {f"Value of {name}": value for name, value in values.items()})
    shown = typist.page.last("editor.loops")
    assert [each.get("kind") for each in shown["loops"]] == [None, "a relation of angles"]
    assert "2 lines give 3 equations for 3 unknowns" in shown["sentence"]
    assert typist.store.now["theta5"].position == pytest.approx(math.radians(-170))
    assert "n" not in values or typist.page.widget("Value of n").suffix is None


@pytest.mark.parametrize(
    ("name", "drivers"),
    [
        ("slider-crank", ["2", "3", "s14"]),
        ("inverted-slider-crank", ["2", "3", "4", "s43"]),
        ("scotch-yoke", ["2", "s14", "s43"]),
    ],
)
def test_a_link_that_cannot_turn_is_not_offered_as_the_driver(name, drivers):
    assert sorted(User(name).page.widget("Driver").values) == drivers
