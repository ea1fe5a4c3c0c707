"""Every box and every value of a file is read by the same rules."""

import math

import numpy as np
import pytest

from kinematics import MechanismError
from kinematics.design import formula
from kinematics.reading.values import evaluate, tree

KINDS = ("length", "angle", "number", None)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("sin(30)", 0.5),
        ("sin(pi/6 rad)", 0.5),
        ("1,5", 1.5),
        ("2 + sqrt(16)", 6),
        ("2×√(9) − 10⁻¹", 5.9),
        ("-2^2", -4),
    ],
)
def test_a_value_means_the_same_in_every_box(text, value, kind):
    assert evaluate(text, kind, "mm", {}, "box") == pytest.approx(value)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("text", "cause"),
    [("1,000", "ambiguous"), ("sin(pi/6)", 'add "rad"'), ("1 000", "missing"), ("3½", "½")],
)
def test_a_doubtful_value_is_refused_in_every_box(text, cause, kind):
    with pytest.raises(MechanismError, match=cause):
        evaluate(text, kind, "mm", {}, "box")


@pytest.mark.parametrize(
    ("text", "value"),
    [("pi/2", math.pi / 2), ("90°", math.pi / 2), ("2π", math.tau), ("ln(e)", 1), ("acos(1)", 0)],
)
def test_a_plain_number_can_end_the_range_of_a_function(text, value):
    assert evaluate(text, "number", "mm", {}, "box") == pytest.approx(value)


@pytest.mark.parametrize("text", ["100/2pi", "1 (1/2)", "asin(1)"])
def test_a_length_takes_no_implied_product_and_no_inverse_function(text):
    with pytest.raises(MechanismError, match=r"operator|cannot stand"):
        evaluate(text, "length", "mm", {}, "box")


def test_an_offset_called_e_is_never_taken_for_eulers_number():
    with pytest.raises(MechanismError, match='"e" is not a dimension'):
        evaluate("e", "length", "mm", {"a": 1}, "box")


def test_a_function_of_x_is_in_radians():
    assert formula.evaluate("sin(x) + sin(30)", np.array([2.0])) == math.sin(2) + math.sin(30)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", ["a1", "_b", "e3", "pi", "e", "sin", "mm", "θ"])
def test_a_bare_name_is_read_as_it_is_in_a_sum(name, kind):
    assert tree(name, kind) == tree(f"{name} + 1", kind).parts[0]
