"""Library mechanisms against closed forms, and against the sketches that links were made from."""

import cmath
import math
import weakref

import pytest

from kinematics import example
from kinematics.library import NAMES
from kinematics.mechanism import description_of


@pytest.mark.parametrize("name", NAMES)
def test_every_one_has_dimensions(name):
    assert example(name).dimensions


@pytest.mark.parametrize(
    "name",
    [
        "six-assemblies",
        "slider-on-turning-guide",
        "stephenson-ii",
        "straight-ternary-link",
        "three-parallel-cranks",
    ],
)
def test_those_that_were_released_as_sketches_stand_exactly_there(name):
    now = example(name).solve()
    for point, place in description_of(example(name)).sketch.items():
        assert now[point].position == pytest.approx(complex(*place), abs=1e-9)


def test_the_boom_follows_the_cosine_rule():
    frame, boom, length, speed = math.hypot(0.5, 1.5), 0.55, 1.7, 0.15
    corner = math.acos((frame**2 + boom**2 - length**2) / (2 * frame * boom))
    track = example("cylinder-boom").solve()["4"]
    assert track.position == pytest.approx(corner - math.atan2(1.5, 0.5))
    assert track.velocity == pytest.approx(length * speed / (frame * boom * math.sin(corner)))


def test_the_rod_between_guides_follows_the_cosine_rule():
    cosine, b = math.cos(math.radians(100)), 300
    a = b * cosine + math.sqrt(500**2 - b**2 * (1 - cosine**2))
    track = example("inclined-guides").solve()["s12"]
    assert (track.position, track.g) == pytest.approx((a, (a * cosine - b) / (a - b * cosine)))


def test_the_toggle_press_turns_fully_and_nearly_straightens():
    motion = example("toggle-press").cycle()
    assert example("toggle-press").travel() == (-math.inf, math.inf)
    knee = [cmath.phase(1j * (at - 300 - 200j)) for at in motion["B"].position]
    assert motion["s16"].position == pytest.approx([400 * math.cos(angle) for angle in knee])
    assert -0.03 < max(knee) < 0


def test_a_motion_frees_its_arrays_without_a_garbage_collection():
    motion = example("four-bar").cycle()
    arrays = [weakref.ref(motion[name].g.base) for name in ("C", "4")]
    assert all(array() is not None for array in arrays)
    del motion
    assert all(array() is None for array in arrays)
