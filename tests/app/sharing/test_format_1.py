"""Files, links and autosaves of format 1, which every later release must still open.

Never write these fixtures again. The expected values are from textbooks and closed forms.
"""

import json
from pathlib import Path

import pytest

import kinematics
from app.sharing.links import follow
from app.shell.state import State
from kinematics.reading.description import Description

FIXTURES = Path(__file__).parents[2] / "fixtures/format-1"
CASES = json.loads((FIXTURES / "expected.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["what"])
def test_it_still_opens(case):
    if "file" in case:
        mechanism = kinematics.load(FIXTURES / case["file"])
    else:
        state, complaints = follow(case["link"], State(Description()))
        assert not complaints
        assert state.view == case["view"]
        mechanism = kinematics.Mechanism(state.description)
    assert mechanism.solve()[case["part"]].velocity == pytest.approx(case["velocity"], abs=5e-5)
