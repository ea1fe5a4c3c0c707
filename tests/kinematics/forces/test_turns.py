"""A torsion spring and a four-stroke's table count whole turns, so no change may lose one."""

import math

import numpy as np
import pytest

from kinematics import MechanismError, dumps, example, forces, loads
from kinematics.mechanism import moved_to

# Both cranks turn fully, and link 4 winds the spring up.
DRAG_LINK = """
dimensions = { a3 = 70 }
loads = { coil = { between = ["1", "4"], stiffness = 2, free_angle = 190 } }
input = { driver = "2", position = 280 }
guess = { 3 = 140, 4 = 205 }

[links]
1 = { A0 = [0, 0], B0 = [20, 0] }
2 = { A0 = [0, 0], A = [60, 0] }
3 = { A = [0, 0], B = ["a3", 0] }
4 = { B0 = [0, 0], B = [65, 0] }
"""


def follower(crank, coupler=70):
    """Link 4's angle in degrees, by the cosine rule. It lags the crank by less than a turn."""
    diagonal = 60 - 20 * np.exp(-1j * math.radians(crank))
    lag = math.acos((abs(diagonal) ** 2 + 65**2 - coupler**2) / (2 * 65 * abs(diagonal)))
    return crank + math.degrees(np.angle(diagonal) - lag)


def wound_to(mechanism):
    """The angle that the spring's torque shows, in degrees, once the file is saved and opened."""
    found = forces.solve(loads(dumps(mechanism)))
    return 190 + math.degrees(found.effort / found.motion["4"].g / 2)


@pytest.mark.parametrize("crank", [280, 400, 1000, -500])
def test_a_spring_stays_wound(crank):
    moved = moved_to(loads(DRAG_LINK), math.radians(crank))
    assert wound_to(moved) == pytest.approx(follower(crank))
    assert wound_to(moved.replace(a3=72)) == pytest.approx(follower(crank, 72))
    for driver in "34":
        assert wound_to(moved.driven_by(driver)) == pytest.approx(follower(crank))


def test_a_guess_gives_the_turn_only_where_it_counts():
    assert wound_to(loads(DRAG_LINK)) == pytest.approx(follower(280))
    plain = loads(DRAG_LINK.replace("loads =", "# "))
    assert math.degrees(plain.solve()["4"].position) == pytest.approx(follower(280) - 360)


@pytest.mark.parametrize("crank", [30, 390])
def test_an_engine_keeps_its_stroke_under_another_driver(crank):
    engine = moved_to(example("engine"), math.radians(crank))
    by_piston = loads(dumps(engine.driven_by("s14")))
    assert forces.solve(by_piston).power == pytest.approx(forces.solve(engine).power)


def test_a_spring_that_winds_on_leaves_no_cycle_for_a_flywheel():
    with pytest.raises(MechanismError, match="cycle that repeats"):
        forces.flywheel(loads(DRAG_LINK), 0.02)
    between_cranks = loads(DRAG_LINK.replace('["1", "4"]', '["2", "4"]'))
    assert forces.flywheel(between_cranks, 0.02).mean_effort == pytest.approx(0, abs=1e-9)


def test_a_table_against_a_motor_is_not_read_against_another_angle():
    table = '[loads]\nT = { link = "4", torque = 1, table = [[0, 0], [180, 1]] }'
    with pytest.raises(MechanismError, match="against the angle of 3 relative to 2"):
        loads(dumps(example("oscillating-fan")) + table).driven_by("4")
