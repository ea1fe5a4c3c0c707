"""Exercises that ask for forces."""

from dataclasses import replace

import pytest

from kinematics import Mechanism, exercise, forces, loads
from kinematics.exercise.table import Table
from kinematics.mechanism import description_of, with_input
from kinematics.reading.description import Exercise
from kinematics.reading.renaming import renamed
from tests.kinematics.forces.test_force_cases import CASES, case

EFFORT, AT_B = 28.6837636185, complex(-8.77800358572, 409.495645154)


def test_right_answers_in_any_unit():
    answers = {"effort": "253.9 lbf in", "3/B.force": AT_B, "4/B.force.magnitude": "0.41 kN"}
    answers |= {"4/B.force.direction": "271 deg", "power": 25 * EFFORT, "shaking_force.x": 317}
    verdicts = exercise.check(case("four-bar"), answers)
    assert [key for key in answers if not verdicts[key].right] == []
    assert verdicts["3/B.force"].message == "F₄₃ is right."


def test_slips_are_named():
    mechanism = case("four-bar")
    start = description_of(mechanism)
    no_torques = {link: replace(mass, inertia=0) for link, mass in start.masses.items()}
    slips = {
        "sign": -EFFORT,
        "unit": 1000 * EFFORT,
        "inertia": forces.solve(mechanism, None, 0, 0).effort,
        "weight": forces.solve(Mechanism(replace(start, gravity=0))).effort,
        "inertia-torque": forces.solve(Mechanism(replace(start, masses=no_torques))).effort,
        "input-acceleration": forces.solve(with_input(mechanism, acceleration=0)).effort,
        None: 77.7,
    }
    for slip, answer in slips.items():
        verdict = exercise.check(mechanism, {"2.effort": answer})["2.effort"]
        assert (verdict.right, verdict.slip) == (False, slip)


def test_a_sliding_input_asks_for_a_force_and_a_crank_for_its_cycle():
    boom, engine = Table(case("boom")), case("engine")
    assert [boom[k].measure.unit("m") for k in ("effort", "equivalent_inertia")] == ["N", "kg"]
    assert "fluctuation" not in boom
    wheel = forces.flywheel(engine, 0.02)
    verdicts = exercise.check(engine, {"fluctuation": wheel.fluctuation, "mean_effort": 0})
    assert all(verdict.right for verdict in verdicts.values())


def test_a_variant_varies_a_load_and_keys_follow_new_names():
    text = (CASES / "engine.toml").read_text().replace("force = 6000", 'force = "P"')
    text += '[dimensions]\nP = 6000\n[exercise]\nask = ["effort"]\nvary = { P = [1000, 5000, 10] }'
    own = exercise.variant(loads(text), "Ada")
    assert forces.solve(own, None, 0, 0).on("4", "B").real == pytest.approx(own.dimensions["P"])
    asking = replace(description_of(own), exercise=Exercise(ask=("3/B.force.x", "2.effort")))
    assert renamed(asking, {"B": "C", "2": "crank"}, {}).exercise.ask == (
        "3/C.force.x",
        "crank.effort",
    )
