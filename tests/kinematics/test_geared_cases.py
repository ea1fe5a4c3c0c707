"""Files of format 2 against values from a separate solver, which uses three coordinates a link."""

import json
import math
from pathlib import Path

import numpy as np
import pytest

import kinematics
from kinematics.analysis import mobility
from kinematics.mechanism import model_of
from kinematics.model.notation import QUANTITIES
from kinematics.model.plane import wrapped

FOLDER = Path(__file__).parents[1] / "fixtures" / "format-2"
EXPECTED = json.loads((FOLDER / "expected.json").read_text())


def case(name):
    return kinematics.load(FOLDER / f"{name}.toml")


@pytest.mark.parametrize("opened", [case, kinematics.example])
@pytest.mark.parametrize("name", EXPECTED)
def test_states(name, opened):
    mechanism = opened(name)
    assert mechanism.travel() == (-math.inf, math.inf)
    for state in EXPECTED[name]["states"]:
        motion = mechanism.solve(state["input"])
        assert set(motion) == {"1", *state["values"]}
        for part, values in state["values"].items():
            for quantity, value in zip(QUANTITIES, values, strict=True):
                wanted = complex(*value) if isinstance(value, list) else value
                error = getattr(motion[part], quantity) - wanted
                if quantity == "position" and part in model_of(mechanism).angles:
                    error = wrapped(error)
                assert abs(error) < 1e-9 * (1 + abs(wanted)), (part, quantity)


@pytest.mark.parametrize("name", [name for name in EXPECTED if "partial" in EXPECTED[name]])
def test_partial_coefficients(name):
    motion = case(name).solve()
    for link, wanted in EXPECTED[name]["partial"].items():
        assert motion[link].partial_g == pytest.approx(wanted["g"], abs=1e-10)
        found = {",".join(pair): value for pair, value in motion[link].partial_h.items()}
        assert found == pytest.approx(wanted["h"], abs=1e-10)


@pytest.mark.parametrize(
    ("name", "turns", "closures", "counts"),
    [
        ("geared-five-bar", 2, 2, (5, 6, 1, 1)),
        ("five-bar", 3, 2, (5, 5, 2, 2)),
        ("oscillating-fan", 1, 2, (4, 4, 1, 1)),
        ("planetary", 20, 1, (4, 5, 1, 1)),
        ("differential", 5, 1, (4, 4, 2, 2)),
        ("stroke-doubler", 1, 2, (5, 6, 1, 1)),
    ],
)
def test_period_closures_and_mobility(name, turns, closures, counts):
    mechanism = case(name)
    assert np.diff(mechanism.cycle(2).input) == pytest.approx(turns * math.pi)
    assert len(mechanism.assemblies()) == closures
    assert mobility(mechanism) == counts
    assert all(block.has_closed_form for block in model_of(mechanism).plan.blocks)


@pytest.mark.parametrize("name", EXPECTED)
def test_a_file_is_saved_as_it_was(name):
    assert kinematics.dumps(case(name)) == (FOLDER / f"{name}.toml").read_text()
