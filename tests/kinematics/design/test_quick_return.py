import math

import numpy as np
import pytest

from kinematics import MechanismError
from kinematics.design import from_time_ratio

STEPS = 36_000


def sampled(design, output):
    """The stroke and the time ratio, by counting steps."""
    assert design.mechanism.travel() == (-math.inf, math.inf)
    track = design.mechanism.cycle(STEPS)[output]
    forwards = np.count_nonzero(track.g > 0)
    quick, slow = sorted([forwards, STEPS - forwards])
    return np.ptp(track.position), slow / quick


@pytest.mark.parametrize(
    ("kind", "output", "highest"),
    [("slider-crank", "s14", 2.5), ("crank-shaper", "s16", 8), ("crank-rocker", "4", 2)],
)
def test_the_stroke_and_the_time_ratio_are_those_asked_for(kind, output, highest):
    random = np.random.default_rng(3)
    for ratio in random.uniform(1.01, highest, 8):
        stroke = random.uniform(0.2, 2) * (1 if output == "4" else 10.0 ** random.integers(-2, 5))
        design = from_time_ratio(kind, ratio, stroke)
        assert sampled(design, output) == pytest.approx((stroke, ratio), rel=1e-3)
        assert design.error < 1e-8


def test_equal_times_give_an_in_line_slider_crank_and_a_centric_crank_rocker():
    slider = from_time_ratio("slider-crank", 1, 80, unit="in").mechanism
    assert (slider.unit, dict(slider.dimensions)) == ("in", {"a1": 0, "a2": 40, "a3": 200})
    a1, a2, a3, a4 = from_time_ratio("crank-rocker", 1, 1, rocker=5).mechanism.dimensions.values()
    assert (a1**2 + a2**2, a4) == pytest.approx((a3**2 + a4**2, 5))


def test_a_poor_transmission_angle_is_a_defect():
    assert from_time_ratio("slider-crank", 1.2, 100).defects == ()
    design = from_time_ratio("slider-crank", 2, 100)
    offset, crank, rod = design.mechanism.dimensions.values()
    least = math.degrees(math.acos((crank + offset) / rod))
    assert design.defects[0].startswith(f"The transmission angle falls to {least:.3g}°")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("slider-crank", 3, 100), "below 3"),
        (("slider-crank", 0.8, 100), "Did you mean 1.25"),
        (("slider-crank", 1.2, 0), "stroke must be"),
        (("slider-crank", math.nan, 1), "time ratio must be"),
        (("crank-shaper", 1, 100), "above 1"),
        (("crank-rocker", 1.2, 4), "less than 180°"),
        (("crank-rocker", 9, 0.5), "No crank-rocker"),
        (("shaper", 2, 100), 'Did you mean "crank-shaper"'),
    ],
)
def test_what_cannot_be_had_is_refused(arguments, cause):
    with pytest.raises(MechanismError, match=cause):
        from_time_ratio(*arguments)
