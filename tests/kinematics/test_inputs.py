"""Several inputs, and inputs between two moving links."""

import cmath
import math
from dataclasses import replace

import numpy as np
import pytest

from kinematics import Mechanism, MechanismError, dumps, example, forces, loads
from kinematics.mechanism import description_of, moved_to, with_input
from tests.kinematics.random_geared import random_geared
from tests.kinematics.test_gears import edited

SECOND = '[[input]]\ndriver = "5"\nposition = 40\nspeed = -4\nacceleration = 12\n'


def hand(q, w, a):
    """The two-link arm's position, velocity and acceleration."""
    upper, fore = cmath.rect(400, q[0]), cmath.rect(300, sum(q))
    return [
        upper + fore,
        1j * (w[0] * upper + sum(w) * fore),
        (1j * a[0] - w[0] ** 2) * upper + (1j * sum(a) - sum(w) ** 2) * fore,
    ]


def rates(track):
    return [track.position, track.velocity, track.acceleration]


@pytest.mark.parametrize("speeds", [(1, -3), (0, 2), (2, 0), (0, 0)])
def test_each_input_has_its_own_rates(speeds):
    arm, q = example("two-link-arm"), np.radians([30, 60])
    for index, speed in enumerate(speeds):
        arm = with_input(arm, index, speed=speed, acceleration=5 - 7 * index)
    assert rates(arm.solve()["B"]) == pytest.approx(hand(q, speeds, (5, -2)))
    swept = (2.0, q[1] + (2 - q[0]) * (speeds[1] / speeds[0] if speeds[0] else 0))
    assert rates(arm.solve(2.0)["B"]) == pytest.approx(hand(swept, speeds, (5, -2)))
    assert rates(arm.solve({"3": -9.0})["B"]) == pytest.approx(hand((q[0], -9), speeds, (5, -2)))


def test_rates_by_driver_and_in_proportion():
    arm, q = example("two-link-arm"), (1.0, 2.5)
    at = dict(zip(arm.drivers, q, strict=True))
    given = arm.solve(at, {"2": 4, "3": 7}, {"3": 2})
    assert rates(given["B"]) == pytest.approx(hand(q, (4, 7), (0, 2)))
    assert rates(arm.solve(at, 2, 5)["B"]) == pytest.approx(hand(q, (2, -6), (5, -15)))
    assert rates(example("five-bar").solve(None, 0, 0)["B"])[1:] == [0, 0]


def test_one_input_has_partials_too():
    track = example("four-bar").solve({"2": 1.0})["4"]
    assert (track.partial_g, track.partial_h) == ({"2": track.g}, {("2", "2"): track.h})


def test_the_straight_way_may_meet_a_limit():
    five_bar = example("five-bar").replace(a3=70, a4=70)
    assert five_bar.solve({"2": 1.0, "5": 2.5})["C"].position == pytest.approx(
        100 + cmath.rect(25, 2.5)
    )
    with pytest.raises(MechanismError, match="out of reach"):
        five_bar.solve({"2": math.tau - 1, "5": 0})  # it would assemble there


def test_partials_are_unbounded_at_a_limit():
    five_bar = example("five-bar").replace(a3=70, a4=70)
    motion = five_bar.solve(five_bar.travel()[1])
    assert np.isinf([*motion["3"].partial_g.values(), *motion["3"].partial_h.values()]).all()
    assert motion["5"].partial_g == pytest.approx({"2": 0, "5": 1})


def test_a_new_speed_keeps_the_pose():
    moved = moved_to(example("five-bar").assemblies()[1], 9.0)
    slower = loads(dumps(with_input(moved, 1, speed="10 rpm")))
    assert slower.solve()["B"].position == pytest.approx(moved.solve()["B"].position)
    assert slower.solve()["5"].velocity == pytest.approx(math.tau / 6)


def test_typed_loops_with_several_inputs():
    inputs = dumps(example("five-bar")).partition("[[input]]")[2].partition("[sketch]")[0]
    loop = "30 e^(i t2) + 120 e^(i t3) = 100 + 25 e^(i t5) + 110 e^(i t4)"
    inputs = inputs.replace('driver = "', 'driver = "t')
    typed = loads(f"loops = ['{loop}']\nguess = {{ t3 = 47, t4 = 113 }}\n[[input]]{inputs}")
    found, wanted = typed.solve({"t5": 2.0})["t3"], example("five-bar").solve({"5": 2.0})["3"]
    assert rates(found) == pytest.approx(rates(wanted))
    assert found.partial_h["t2", "t5"] == pytest.approx(wanted.partial_h["2", "5"])


@pytest.mark.parametrize(
    ("angle", "driver"), [("q1 + q2", "driver = 'q2'"), ("q2", "driver = 'q2', relative_to = 'q1'")]
)
def test_typed_loops_driven_by_a_relative_angle(angle, driver):
    loops = [
        f"70*cos(q1) + 18*cos({angle}) - 60*cos(q3) - 80",
        f"70*sin(q1) + 18*sin({angle}) - 60*sin(q3)",
    ]
    driving = f"{{ {driver}, position = -40, speed = 10, acceleration = 3 }}"
    fan = loads(f"loops = {loops}\ninput = {driving}\nguess = {{ q1 = 51, q3 = 107 }}")
    assert rates(fan.solve()["q1"]) == pytest.approx(
        [0.881545966259, -2.33962361473, -2.02304503972], 1e-9
    )
    assert rates(fan.solve()["q3"]) == pytest.approx(
        [1.87173134429, -1.7667140371, 21.4935870181], 1e-9
    )
    assert len({loads(dumps(each)).solve()["q3"].position for each in fan.assemblies()}) == 2


def test_format_2_is_written_only_where_it_is_needed():
    five_bar = description_of(edited("five-bar", "format = 2", "format = 1"))
    assert "format = 2" in dumps(Mechanism(five_bar))
    plain = dumps(Mechanism(replace(five_bar, further_inputs=())))
    assert "format = 1" in plain
    assert "[[" not in plain
    assert "format = 2" in dumps(edited("oscillating-fan", "format = 2", ""))


@pytest.mark.parametrize(
    ("text", "changes", "words"),
    [
        ("five-bar", (SECOND, ""), "One input is not enough: links 3, 4 and 5 can still move"),
        ("five-bar", (SECOND, SECOND + SECOND.replace('"5"', '"3"')), "too many inputs: links 1,"),
        ("five-bar", ('driver = "5"', 'driver = "2"'), "2 is the driver of two inputs"),
        ("five-bar", ("speed = -4", 'speed = "4 mm"'), "Line 29: input 2.speed"),
        ("five-bar", ("[[input]]", "[input]"), "head each with [[input]]"),
        ("five-bar", ("speed = -4", 'relative_to = "5"'), "a motor between two links"),
        (
            "geared-five-bar",
            ("[input]", "[[input]]", "[sketch]", SECOND + "[sketch]"),
            "too many inputs: links 2 and 5 cannot move independently, because of gear pair mesh",
        ),
        (
            "excavator",
            ('[[input]]\ndriver = "curl"\nposition = 260\nspeed = 10', ""),
            "2 inputs are not enough: links 8, 9 and 10 with slider curl",
        ),
    ],
)
def test_refusals(text, changes, words):
    with pytest.raises(MechanismError) as refusal:
        edited(text, *changes).solve()
    assert words in str(refusal.value)


def test_a_second_input_is_refused_even_if_it_agrees_with_the_first():
    description = description_of(example("parallelogram"))
    twin = replace(description.input, driver="4")
    with pytest.raises(MechanismError, match="too many inputs"):
        Mechanism(replace(description, further_inputs=(twin,))).solve()


def test_a_link_that_the_first_input_hardly_moves_cannot_take_its_place():
    assert abs(random_geared(102).solve()["4"].partial_g["2"]) < 2e-5
    with pytest.raises(MechanismError, match="4 cannot drive"):
        random_geared(102).driven_by("4")


def test_angles_run_on_along_the_straight_way():
    """The hand is the input, and the elbow is bent by 90° where the forearm points past 180°."""
    arm = loads("""
        loops = ["x + i y = 3 e^(i t1) + 2 e^(i (t1 + t2))"]
        input = [{ driver = "x", position = 2.6 }, { driver = "y", position = 3.5 }]
        guess = { t1 = 30, t2 = 60 }""")
    there = arm.solve({"x": -2, "y": 3})
    assert [there[name].position for name in ("t1", "t2")] == pytest.approx([math.pi / 2] * 2)


def test_a_path_is_an_array_for_each_driver():
    shoulder, elbow = np.array([0.1, 2.0, -7.0]), np.array([[3.0], [-1.0]])
    path = example("two-link-arm").solve({"2": shoulder, "3": elbow}, {"3": 7}, {"2": 5})
    assert path["3"].position == pytest.approx(shoulder + elbow)
    wanted = [[hand((one, other), (1, 7), (5, 0)) for one in shoulder] for (other,) in elbow]
    assert np.stack(rates(path["B"]), axis=-1) == pytest.approx(np.array(wanted))
    assert path["B"].partial_h["2", "3"] == pytest.approx(-300 * np.exp(1j * (shoulder + elbow)))


def test_a_path_may_touch_a_limit_and_leave_the_reach():
    """Its links are 70 long, so they lie in line where A and C are 140 apart."""
    five_bar = loads(
        dumps(example("five-bar").replace(a3=70, a4=70))
        + '[loads]\nP = { link = "3", at = "B", force = 10, angle = 270 }'
    )
    limit = math.acos((125**2 + 30**2 - 140**2) / (2 * 125 * 30))
    path = forces.solve(five_bar, {"2": [1.0, limit, 3.0, math.nan], "5": 0})
    assert path.motion.reachable.tolist() == [True, True, False, False]
    assert np.isinf(path.motion["3"].partial_g["2"][1])
    assert np.isnan(path.effort[2:]).all()
    for row, crank in enumerate([1.0, limit]):
        alone = forces.solve(five_bar, {"2": crank, "5": 0})
        assert path.efforts["5"][row] == pytest.approx(alone.efforts["5"])
        assert path.on("3", "A")[row].real == pytest.approx(alone.on("3", "A").real)
