"""Loops as homework has them: divided through, with shorthand, labels and values among them."""

import json
import math
import warnings

import pytest

import kinematics
from kinematics import Mechanism, MechanismError
from kinematics.mechanism import description_of
from kinematics.reading.conversion import converted
from kinematics.reading.doubts import questions
from kinematics.reading.typed import Typed

X, Y = "r*cos(t) + l*cos(u) - x", "r*sin(t) - l*sin(u)"
# The slider-crank 50, 200 at 40°, with the rod's angle u measured clockwise.
T = math.radians(40)
U = math.asin(math.sin(T) / 4)
SLIDE = 50 * math.cos(T) + 200 * math.cos(U), -50 * math.sin(T + U) / math.cos(U)


def load(text, dimensions="r = 50, l = 200", driver="t"):
    return kinematics.loads(
        f"loops = {json.dumps(text.splitlines(), ensure_ascii=False)}\n"
        f"dimensions = {{ {dimensions} }}\n"
        f"input = {{ driver = '{driver}', position = 40 }}\nguess = {{ x = 230 }}"
    )


def slide(mechanism):
    return mechanism.solve()["x"].position, mechanism.solve()["x"].g


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "text",
    [
        f"{X}\nsin u = (r/l) sin t",
        f"{X}\nsin u / r = sin t / l",
        f"{X}\n4 sin u = sin t",
        f"cos u = (x - r cos t)/l\n{Y}",
        f"{X}\nj r sin t - j l sin u = 0",
        "r(cos t i + sin t j) + l(cos u i - sin u j) = x i",
        "r cis t + l cis(-u) = x",
        f"e1 = {X};\ne2 = {Y};",
        f"R1 = {X}\nR2 = {Y}\nreturn [R1, R2]",
        f"horizontal = {X}\nvertical = {Y}",
        "c = cos(t); s3 = sin(u);\nF(1) = r*c + l*cos(u) - x;\nF(2) = r*sin(t) - l*s3;",
        "A = r*exp(1j*t)\nB = 200*exp(-1j*u)\nC = A + B\nC - x = 0",
        "F(1) = r*cos(t(i)) + l*cos(u) - x;\nF(2) = r*sin(t(i)) - l*sin(u);",
        "r cos\u2061〖t 〗+l cos\u2061〖u 〗=x ..... (i)\nr sin\\funcapply t = l sin u ..... (ii)",
    ],
)
def test_a_slider_crank_in_any_form_and_unit(text):
    mechanism = load(text)
    assert slide(kinematics.loads(kinematics.dumps(mechanism))) == pytest.approx(SLIDE)
    in_cm = Mechanism(converted(description_of(mechanism), "cm"))
    assert slide(in_cm) == pytest.approx([value / 10 for value in SLIDE])


def test_a_line_that_is_divided_through_gets_its_lengths_back():
    typed = Typed.of(description_of(load(f"cos u = (x - r cos t)/l\n{Y}")))
    (loop,) = typed.sides({"r": 50, "l": 200})
    assert {term.formula.lstrip("-") for side in loop for term in side} == {"r", "l", "1"}


def test_a_length_whose_value_is_missing_is_not_taken_for_a_label():
    with pytest.raises(MechanismError, match="R1"):
        load(f"R1 = {X}\n0 = {Y}")


def test_values_among_the_loops_yield_to_the_sections():
    with pytest.warns(UserWarning, match="only what is given for r is used"):
        mechanism = load(f"r = 50; l = 7; w = 10;\n{X}\n{Y}", "l = 200")
    assert slide(mechanism) == pytest.approx(SLIDE)
    saved = kinematics.loads(kinematics.dumps(mechanism.replace(r=60)))
    assert saved.dimensions == {"r": 60, "l": 200}


def test_a_dimension_that_looks_like_radians_is_asked_about():
    text = f"{X}\n{Y}".replace("(t)", "(t + b)")
    with pytest.warns(UserWarning, match="b = 0.37 is read as degrees"):
        mechanism = load(text, "r = 50, l = 200, b = 0.37")
    (question,) = questions(description_of(mechanism))
    for unit, degrees in (("rad", math.degrees(0.37)), ("deg", 0.37)):
        assert Mechanism(question.answered(unit)).dimensions["b"] == pytest.approx(degrees)
        assert not questions(question.answered(unit))


def test_a_numbered_angle_that_turns_the_other_way_may_be_a_slip():
    text = f"{X}\n{Y}".replace("(t)", "(t2)").replace("(u)", "(t3)")
    with pytest.warns(UserWarning, match="t3 is measured the other way round from t2"):
        load(text, driver="t2")
    with warnings.catch_warnings(action="error"):
        assert slide(load(text.replace("cos(t3)", "cos(-t3)"), driver="t2")) == pytest.approx(SLIDE)


@pytest.mark.parametrize("angle", ["2t", "2 t", "2.0t", "ωt", "ω t"])
def test_a_multiple_of_an_angle_needs_no_brackets(angle):
    mechanism = load(f"x = r cos {angle}\ny = r sin {angle}", "r = 50, omega = 2")
    assert slide(mechanism) == pytest.approx((50 * math.cos(2 * T), -100 * math.sin(2 * T)))


def test_values_among_the_loops_may_have_units():
    with pytest.warns(UserWarning, match="r and l"):
        assert slide(load(f"r = 5 cm, l = 0.2 m\n{X}\n{Y}", "")) == pytest.approx(SLIDE)


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        (r"r\begin{bmatrix}\cos t\\ \sin t\end{bmatrix} + l = x", "rows as two lines"),
        ("r*np.array([np.cos(t), np.sin(t)]) - x", "rows as two lines"),
        (f"r, l = 50, 200\n{X}\n{Y}", "on its own"),
        (f"u = asin(r*sin(t)/l)\n{X}", "solved already"),
    ],
)
def test_what_is_not_read_gets_advice_that_works(text, advice):
    with pytest.raises(MechanismError, match=advice):
        load(text)
