"""A bare angle that looks like the other unit is read as documented, and asked about."""

import cmath
import math
import warnings

import pytest

import kinematics
from kinematics import Mechanism
from kinematics.mechanism import description_of
from kinematics.reading.doubts import questions


def arm(*lines):
    loops = ", ".join(f"'{line}'" for line in lines)
    return kinematics.loads(f"loops = [{loops}]\ninput = {{ driver = 't', position = 0 }}")


def direction(mechanism):
    now = mechanism.solve()
    return cmath.phase(complex(now["x"].position, now["y"].position))


@pytest.mark.parametrize(
    ("lines", "size"),
    [
        (["x + iy = 2*exp(1j*(t - 0.37))"], -0.37),
        (["x + iy = 2*np.exp(1j*t + 0.37j)"], 0.37),
        (["x + iy = 2*np.exp(1j*(t + 1))"], 1),
        (["x + iy = 2e^(it) e^0.37i"], 0.37),
        (["x + iy = 2∠0.37 e^(it)"], 0.37),
        (["x + iy = 2∠(t + 20/57.3)"], 20 / 57.3),
        (["x + iy = 2(cos(t + 0.37) + i sin(t + 0.37))"], 0.37),
        (["x + iy = 2(cos 0.37 + i sin 0.37) e^(it)"], 0.37),
        ([r"x + iy = 2 e^{i(t + \frac{1}{2})}"], 0.5),
        (["x = 2*cos(t + 3.14); y = 2*sin(3.14 + t)"], 3.14),
        (["x = 2*cos(t + ...", "0.37)", "y = 2*sin(t + 0.37)"], 0.37),
    ],
)
def test_what_looks_like_radians_stays_degrees_until_it_is_changed(lines, size):
    with pytest.warns(UserWarning, match="read as degrees, but looks like radians"):
        mechanism = arm(*lines)
    assert direction(mechanism) == pytest.approx(math.radians(size))
    (question,) = questions(description_of(mechanism))
    for unit, wanted in (("rad", size), ("deg", math.radians(size))):
        assert direction(Mechanism(question.answered(unit))) == pytest.approx(wanted)
        assert not questions(question.answered(unit))


def test_a_large_number_beside_pi_is_radians_and_is_asked_about():
    with pytest.warns(UserWarning, match="30 is read as radians, being in a sum with π"):
        mechanism = arm("x + iy = 2 e^(i(t + π/2 + 30))")
    assert direction(mechanism) == pytest.approx(math.remainder(math.pi / 2 + 30, math.tau))
    (question,) = questions(description_of(mechanism))
    assert direction(Mechanism(question.answered("deg"))) == pytest.approx(math.radians(120))


@pytest.mark.parametrize(
    "angle", ["t - 25", "t + 5", "t + 0.37°", "t + 0.37 rad", "t + pi + 0.5", "(t + 2.5)*pi/180"]
)
def test_what_is_clear_is_not_asked_about(angle):
    with warnings.catch_warnings(record=True) as doubts:
        warnings.simplefilter("always")
        arm(f"x + iy = 2 e^(i({angle}))")
    assert not doubts
