import numpy as np
import pytest

from app.figures.cylinders import Cylinders
from app.figures.linkage import MovingLinkage
from kinematics import dumps, example, loads
from kinematics.library import NAMES
from kinematics.mechanism import model_of


def cylinders_of(mechanism, cycle):
    return Cylinders(MovingLinkage(mechanism, model_of(mechanism).geometry, cycle, cycle)).by_slider


def cylinder_of(mechanism):
    return cylinders_of(mechanism, mechanism.cycle(20)).get(mechanism.driver)


def test_every_ram_of_an_excavator_is_a_cylinder():
    excavator = example("excavator")
    assert list(cylinders_of(excavator, excavator.cycle(20))) == ["lift", "reach", "curl"]


def test_only_a_slide_that_drives_between_moving_links_is_a_cylinder():
    found = {name for name in NAMES if cylinder_of(example(name))}
    assert found == {"cylinder-boom", "loaded-boom", "inverted-slider-crank-piston-input"}
    assert not cylinder_of(example("crank-shaper").driven_by("s43"))


@pytest.mark.parametrize(("boom", "is_rigid"), [(0.3, True), (0.8, False)])
def test_the_piston_stays_in_its_barrel(boom, is_rigid):
    mechanism = example("cylinder-boom").replace(a4=boom)
    lengths = np.linspace(*mechanism.travel(), 9)
    cycle = mechanism.solve(lengths)
    cylinder = cylinders_of(mechanism, cycle)[mechanism.driver]
    piston = cylinder.piston(lengths)
    assert piston.min() > 0
    assert piston.max() < cylinder.barrel
    assert (np.ptp(lengths - piston) < 1e-9) == is_rigid


def test_a_barrel_that_is_drawn_as_a_bar_has_that_length():
    text = dumps(example("cylinder-boom"))
    drawn = loads(text.replace("2 = { A0 = [0, 0] }", "2 = { A0 = [0, 0], P = [0.9, 0] }"))
    assert cylinder_of(drawn).barrel == pytest.approx(0.9)
    assert not cylinder_of(example("inverted-slider-crank").driven_by("s43"))
