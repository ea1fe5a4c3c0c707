import pytest

from kinematics import Mechanism, example, loads
from kinematics.drafting import axes, building
from kinematics.drafting.amending import amended, dimensioned
from kinematics.drafting.opening import open_draft
from kinematics.mechanism import description_of, moved_to

# A planet that rolls round a fixed sun, with a phase that only the sketch gives.
PLANET = """
links = { 1 = ["O"], arm = ["O", "P"], planet = ["P", "T"] }
gears = { mesh = { links = ["1", "planet"], centres = ["O", "P"], teeth = [30, 20] } }
input = { driver = "arm", speed = 2 }
sketch = { O = [0, 0], P = [30, 40], T = [35, 52] }
"""


def assert_same_motion(description, mechanism):
    now, before = Mechanism(description).solve(), mechanism.solve()
    for point in description_of(mechanism).points:
        assert now[point].position == pytest.approx(before[point].position, abs=1e-8)
        assert now[point].acceleration == pytest.approx(before[point].acceleration, abs=1e-6)


def test_listed_gears_keep_their_phase_when_they_get_dimensions():
    start = description_of(planet := loads(PLANET))
    assert dimensioned(start).dimensions == {"a2": 50, "a3": 13}
    assert_same_motion(dimensioned(start), planet)
    assert_same_motion(amended(open_draft(start), building.add_coupler_point, "planet"), planet)


@pytest.mark.parametrize("axis", [("arm", "P", "O"), ("planet", "T", "P")])
def test_a_phase_follows_another_axis(axis):
    draft = open_draft(description_of(planet := loads(PLANET)))
    assert axes.axes(draft, axis[0])[axis[1:]] is False
    assert_same_motion(amended(draft, axes.set_axis, *axis), planet)


@pytest.mark.parametrize("name", ["four-bar", "two-turn-slider-crank", "stephenson-ii"])
@pytest.mark.parametrize("link", ["2", "3"])
def test_another_axis_keeps_the_closure_and_the_turn(name, link):
    mechanism = moved_to(example(name).assemblies()[0], example(name).cycle(20).input[13])
    draft = open_draft(description_of(mechanism))
    *_, ends = axes.axes(draft, link)
    assert_same_motion(amended(draft, axes.set_axis, link, *ends), mechanism)
