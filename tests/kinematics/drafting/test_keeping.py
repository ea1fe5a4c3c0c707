"""An edit keeps the gears, wheels, inputs, masses, loads and exercise, or says what it removes."""

from dataclasses import replace

import numpy as np
import pytest

import kinematics
from kinematics import forces
from kinematics.drafting import axes, building, driving, naming, removing, resizing
from kinematics.drafting.amending import amended
from kinematics.drafting.building import Spot
from kinematics.drafting.opening import open_draft
from kinematics.library import catalogue
from kinematics.mechanism import Mechanism, description_of, model_of, moved_to
from kinematics.reading.reader import read
from tests.kinematics.drafting.test_drafting import do, library, on

LIBRARY = sorted({*(entry.name for entry in catalogue()), *kinematics.library.GEARED})
LOADED = read("""
gravity = 9.81
dimensions = { a2 = 30, b3 = 40 }
[links]
1 = { A0 = [0, 0], B0 = [70, 0] }
2 = { A0 = [0, 0], A = ["a2", 0] }
3 = { A = [0, 0], B = [80, 0], P = ["b3", 30] }
4 = { B = [0, 0], B0 = [60, 0] }
5 = { B0 = [0, 0] }
[gears]
mesh = { links = ["3", "5"], centres = ["B", "B0"], teeth = [21, 34], phase = 500 }
[masses]
3 = { mass = 2, centre = "P", inertia = 0.01 }
4 = { mass = 3, centre = [20, 10] }
5 = { mass = 1, inertia = 0.02 }
[loads]
push = { link = "4", at = [30, -5], force = 50, angle = 20, axes = "link" }
pull = { link = "3", at = "P", force = 80, angle = 270, table = [[0, 1], [180, 3]] }
brake = { link = "5", torque = 2, against = "4", table = [[0, 1], [200, 3]] }
twist = { between = ["2", "4"], stiffness = 4, free_angle = 15 }
[input]
driver = "2"
position = 70
speed = 9
[sketch]
B = [80, 60]
[exercise]
ask = ["P.velocity", "4.velocity"]
vary = { b3 = [30, 50, 5], a2 = [20, 30, 1] }
""")


def numbers(description, names):
    now = Mechanism(description).solve()
    return [getattr(now[n], of) for n in names for of in ("position", "velocity", "acceleration")]


def effort(description):
    return forces.solve(Mechanism(description)).effort


@pytest.mark.parametrize("name", LIBRARY)
def test_a_library_mechanism_is_redrawn_with_the_same_numbers(name):
    start = library(name)
    draft = open_draft(start)
    removing.forget_missing(draft)
    drawn, names = draft.description(), model_of(Mechanism(start)).plan.names
    assert draft.is_closed
    assert not draft.lost
    assert numbers(drawn, names) == pytest.approx(numbers(start, names), rel=1e-7, abs=1e-7)
    for section in ("slots", "masses", "loads", "exercise"):
        assert getattr(drawn, section) == getattr(start, section)


@pytest.mark.parametrize("name", kinematics.library.GEARED)
def test_a_geared_mechanism_keeps_its_whole_turns(name):
    start = kinematics.example(name)
    far = min(
        model_of(start).position + 20, 0.9 * start.travel()[1] + 0.1 * model_of(start).position
    )
    start = description_of(moved_to(start, far))
    drawn, names = open_draft(start).description(), model_of(Mechanism(start)).plan.names
    assert numbers(drawn, names) == pytest.approx(numbers(start, names), rel=1e-7, abs=1e-7)


def test_a_phase_from_the_sketch_is_written_out_and_a_drag_keeps_the_drawn_pose():
    start = library("geared-five-bar")
    now = Mechanism(start).solve()
    sketch = {p: (now[p].position.real, now[p].position.imag) for p in start.points}
    listed = replace(
        start,
        links={name: tuple(link) for name, link in start.links.items()},
        gears={"mesh": replace(start.gears["mesh"], phase=None)},
        sketch=sketch,
    )
    turned = do(listed, resizing.set_pose, "2", 7.0)
    assert Mechanism(turned).solve()["B"].position == pytest.approx(
        Mechanism(start).solve(7.0)["B"].position
    )
    dragged = Mechanism(do(start, resizing.move_point, "C", 6 + 1.5j)).solve()
    assert [dragged[p].position for p in "ABC"] == pytest.approx(
        [now["A"].position, now["B"].position, 6 + 1.5j]
    )


@pytest.mark.parametrize(
    "edit",
    [
        (axes.set_axis, "4", "B0", "B"),
        (axes.set_axis, "3", "P", "A"),
        (axes.set_axis, "2", "A", "A0"),
        (building.add_link_point, "5", Spot(90 + 20j)),
        (removing.remove, "P"),
        (naming.rename, "4", "3"),
        (naming.rename, "mesh", "drive"),
    ],
)
def test_an_edit_that_moves_nothing_changes_no_force(edit):
    assert effort(do(LOADED, *edit)) == pytest.approx(effort(LOADED))


@pytest.mark.parametrize("name", kinematics.library.GEARED)
def test_other_axes_and_new_points_outside_draw_move_nothing(name):
    start = changed = library(name)
    for link in list(start.links)[1:4]:
        changed = amended(open_draft(changed), building.add_coupler_point, link)
        for ends in list(axes.axes(draft := open_draft(changed), link))[-1:]:
            changed = amended(draft, axes.set_axis, link, *ends)
    assert numbers(changed, start.points) == pytest.approx(numbers(start, start.points), abs=1e-6)


def test_a_table_stays_against_the_link_that_drove():
    driven = do(LOADED, driving.choose_driver, "4")
    assert [driven.loads[name].against for name in ("pull", "brake")] == ["2", "4"]


def test_unpinning_takes_a_gear_and_its_mass_along():
    draft = open_draft(LOADED)
    own = removing.unpin(draft, "B0", "5")
    assert (draft.gears["mesh"].centres, draft.lost) == (("B", own), [])
    building.pin(draft, own, on(LOADED, "B0"))
    now, before = (Mechanism(each).solve() for each in (draft.description(), LOADED))
    assert np.isclose(now["5"].velocity, before["5"].velocity)


def test_what_goes_with_a_link_is_named():
    draft = open_draft(LOADED)
    removing.remove(draft, "3")
    assert set(draft.lost) == {
        *("gear pair mesh", "the mass of link 3", "the mass of link 5", "load pull", "load brake"),
        *("P.velocity from the exercise", "b3 from the exercise"),
    }
    left = draft.description()
    assert ([*left.masses], [*left.loads]) == (["4"], ["push", "twist"])
    assert (left.exercise.ask, [*left.exercise.vary]) == (("4.velocity",), ["a2"])
