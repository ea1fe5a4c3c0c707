"""The library against values from a separate solver, which uses three coordinates a link."""

import json
import math
from pathlib import Path

import numpy as np
import pytest

import kinematics
from kinematics.library import NAMES, catalogue
from kinematics.mechanism import description_of
from kinematics.model.notation import QUANTITIES

EXPECTED = json.loads(Path(__file__).with_name("expected.json").read_text())


@pytest.mark.parametrize("name", EXPECTED)
def test_states(name):
    mechanism = kinematics.example(name)
    states = EXPECTED[name]["states"]
    together = mechanism.solve([state["input"] for state in states])
    for index, state in enumerate(states):
        alone = mechanism.solve(state["input"])
        for part, values in state["values"].items():
            for quantity, value in zip(QUANTITIES, values, strict=True):
                wanted = complex(*value) if isinstance(value, list) else value
                for found in (
                    getattr(alone[part], quantity),
                    getattr(together[part], quantity)[index],
                ):
                    error = found - wanted
                    if quantity == "position" and part in description_of(mechanism).links:
                        error = math.remainder(error, math.tau)
                    assert abs(error) < 1e-8 * max(1, abs(wanted)), (part, quantity)


@pytest.mark.parametrize("name", EXPECTED)
def test_travel(name):
    wanted = EXPECTED[name]["travel"] or (-math.inf, math.inf)
    assert kinematics.example(name).travel() == pytest.approx(tuple(wanted), abs=1e-6)


@pytest.mark.parametrize("name", EXPECTED)
def test_number_of_assemblies(name):
    assert len(kinematics.example(name).assemblies()) == EXPECTED[name]["assemblies"]


@pytest.mark.parametrize(
    ("name", "part", "position", "velocity", "acceleration"),
    [
        ("four-bar", "3", 54.320, 0.08344, 34.586),
        ("four-bar", "4", 109.089, 3.37035, 14.993),
        ("slider-crank", "3", 163.050, -1.68942, 29.608),
        ("slider-crank", "s14", None, -20.4476, -61.551),
        ("inverted-slider-crank", "4", 162.992, 2.21983, 13.233),
        ("inverted-slider-crank", "s43", None, 14.6252, -106.137),
    ],
)
def test_worked_examples(name, part, position, velocity, acceleration):
    track = kinematics.example(name).solve()[part]
    if position is not None:
        assert round(math.degrees(track.position), 3) == position
    assert round(track.velocity, len(str(velocity).partition(".")[2])) == velocity
    assert round(track.acceleration, 3) == acceleration


@pytest.mark.parametrize("name", NAMES)
def test_every_example_runs_and_survives_saving(name):
    mechanism = kinematics.example(name)
    again = kinematics.loads(kinematics.dumps(mechanism))
    assert again == mechanism
    motion = again.cycle(90)
    assert motion.reachable.all()
    for track in motion.values():
        assert np.isfinite(track.position).all()
        assert np.isfinite(track.acceleration[1:-1]).all()
        assert not np.isnan(track.acceleration).any()


def test_every_example_says_what_it_teaches():
    assert all(entry.lesson.endswith(".") for entry in catalogue())


def test_peaucellier_draws_an_exactly_straight_line():
    x = kinematics.example("peaucellier").cycle(50)["D"].position.real
    assert x == pytest.approx((130**2 - 55**2) / 100 - 50, abs=1e-4)
