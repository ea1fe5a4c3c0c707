"""Forces against a separate solver, which has three coordinates for each link and no loops."""

import json
from pathlib import Path

import numpy as np
import pytest

import kinematics
from kinematics.mechanism import description_of
from kinematics.reading.conversion import converted

CASES = Path(__file__).parents[2] / "fixtures" / "forces"
EXPECTED = json.loads((CASES / "expected.json").read_text())


def case(name):
    return kinematics.load(CASES / f"{name}.toml")


def assert_matches(found, states):
    def wanted(pick):
        return np.squeeze([pick(state) for state in states])

    scale = max(np.hypot(*force) for force in states[0]["on"].values())
    for driver in states[0]["efforts"]:
        effort = wanted(lambda state, driver=driver: state["efforts"][driver])
        assert found.efforts[driver] == pytest.approx(effort, rel=1e-8)
    shaking = wanted(lambda state: complex(*state["shaking_force"]))
    assert found.shaking_force == pytest.approx(shaking, rel=1e-8)
    for key in states[0]["on"]:
        force = wanted(lambda state, key=key: complex(*state["on"][key]))
        assert found.on(*key.split(" at ")) == pytest.approx(force, rel=1e-8, abs=1e-8 * scale)


@pytest.mark.parametrize("name", EXPECTED)
def test_a_case_matches_at_one_position_and_at_many(name):
    mechanism, states = case(name), EXPECTED[name]
    assert_matches(kinematics.forces.solve(mechanism), states[:1])
    assert_matches(kinematics.forces.solve(mechanism, [s["input"] for s in states]), states)


@pytest.mark.parametrize("name", EXPECTED)
def test_another_unit_of_length_changes_no_force(name):
    text = kinematics.dumps(kinematics.Mechanism(converted(description_of(case(name)), "in")))
    assert text.startswith("format = 2")
    assert_matches(kinematics.forces.solve(kinematics.loads(text)), EXPECTED[name][:1])
