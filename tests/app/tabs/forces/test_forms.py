"""Masses and loads, as they are clicked and typed in."""

import math

import pytest

from app.figures.panes import FORCE_UNIT
from app.tabs.forces.picking import picked
from app.tabs.forces.settings import VIEW
from kinematics import example, forces
from kinematics.mechanism import model_of
from kinematics.reading.description import Cartesian, Load, Polar
from tests.app.tabs.forces.reading import LBF


def test_one_click_gives_masses_and_plots_and_is_one_undo_step(page, store, show):
    show("four-bar", "plots")
    assert "plot-effort" not in page.mounted
    page.receive("forces.bars")
    assert list(store.description.masses) == ["2", "3", "4"]
    assert {"plot-effort", "plot-joints", "plot-shaking"} <= page.mounted.keys()
    assert page.last("figures.stills")["scenes"]["mechanism"]["svg"].count("data-centre") == 3
    store.undo()
    assert not store.description.masses


def test_a_click_means_a_named_point_or_a_place_on_the_nearest_link():
    four_bar, shaper = example("four-bar"), example("loaded-shaper")
    now = four_bar.solve(1.0)
    a, b, c = (now[point].position for point in "ABC")
    assert picked(four_bar, 1.0, c + 0.1, pixel=0.03) == ("3", "C")
    assert picked(four_bar, 1.0, a / 2 + 0.05j * a / 3, pixel=0.03) == ("2", Cartesian(1.5, 0))
    link, (x, y) = picked(four_bar, 1.0, (a + b + c) / 3, pixel=0.03)
    assert link == "3"
    assert a + complex(x, y) * (b - a) / abs(b - a) == pytest.approx((a + b + c) / 3, abs=0.02)
    assert picked(shaper, 1.0, shaper.solve(1.0)["C"].position, pixel=2) == ("6", "C")


def test_a_picked_force_is_edited_renamed_and_removed(page, store, show):
    show("four-bar", "plots")
    at = store.now["C"].position
    page.receive(
        "forces.pick", {"point": [at.real, at.imag], "pixel": 0.03, "input": store.position}
    )
    assert store[VIEW] == "loads"
    assert store.description.loads == {"P": Load("3", "C", force=100, angle=270)}
    for label, value in {
        "Force": "80 lbf",
        "Direction": "−30,5",
        "At": "2 @ 45",
        "Turns with the link": True,
        "Acts": "resisting",
        "Varies by a table": True,
        "Position (°) and factor, a pair on each line": "angle\tp\n0\t0\n90\t2,5\n720\t0",
        "Name": "drag",
    }.items():
        page.enter(label, value)
    rows = ((0, 0), (90, 2.5), (720, 0))
    wanted = Load("3", Polar(2, 45), "80 lbf", -30.5, "link", stroke="resisting", table=rows)
    assert store.description.loads == {"drag": wanted}
    assert store.stretch == pytest.approx((0, 2 * math.tau))
    page.enter("Force", "90")
    assert store.description.loads["drag"].force == "90 lbf"
    page.enter("Remove this load")
    assert not store.description.loads
    store.undo()
    assert page.widget("Force").value == "90"


@pytest.mark.parametrize("name", ["four-bar", "engine", "loaded-boom"])
def test_every_kind_of_load_can_be_added_and_changes_the_effort(page, store, show, name):
    show(name, "loads")
    for kind in "PTSDK":
        before = forces.solve(store.mechanism, store.position + 0.1).effort
        page.enter("Add a load", kind)
        assert not store.fault
        assert not page.texts("message")
        after = forces.solve(store.mechanism, store.position + 0.1).effort
        assert after != pytest.approx(before), kind


def test_a_force_on_a_piston_starts_along_its_stroke(page, store, show):
    show("slider-crank", "loads")
    page.enter("Add a load", "P")
    assert store.description.loads == {"P": Load("4", "B", force=100, angle=180)}
    assert forces.solve(store.mechanism, math.pi / 2).effort == pytest.approx(-100 * 0.02)


def test_the_form_says_from_which_end_a_place_is_measured(page, store, show):
    show("slider-crank", "loads")
    assert "Link 3 has B at (0, 0) and A at (6, 0). Link 4" in page.texts("axes")[0]
    show(store.mechanism.replace(a3=7.5), "loads")
    assert "B at (0, 0) and A at (7.5, 0)" in page.texts("axes")[0]


def test_amounts_are_taken_as_typed_and_a_bare_number_is_in_the_unit_shown(page, store, show):
    show("four-bar", "loads")
    page.enter("Mass of link 2", "7.7 lb")
    page.enter("Inertia of link 2", "0.4 lbf·in·s²")
    page.enter("Mass of link 3", "2,5")
    store.set(FORCE_UNIT, "lbf")
    assert (page.widget("Mass of link 3").value, page.widget("Mass of link 3").suffix) == (
        "5.511557",
        "lb",
    )
    page.enter("Mass of link 4", "10")
    bodies = model_of(store.mechanism).loading.bodies
    assert [body.mass for body in bodies.values()] == pytest.approx([3.49266125, 2.5, 4.5359237])
    assert bodies["2"][1:] == pytest.approx((1.5, 0.4 * LBF * 0.0254))


def test_an_ambiguous_unit_is_asked_about_and_a_mistake_changes_nothing(page, store, show):
    show("loaded-boom", "loads")
    before = store.description
    page.enter("Force", "2 tons")
    assert "“2 tons” is ambiguous" in page.texts("note")[0]
    for label, text, words in [
        ("Mass of link 2", "-3", "That cannot be negative."),
        ("Mass of link 2", "3 m", "is not a unit of mass"),
        ("Centre of mass of link 2", "B0", "is not a point of link 2"),
        ("Centre of mass of link 2", "1 2 3", "Type one of the link’s points"),
    ]:
        page.enter(label, text)
        assert words in page.texts("message")[0]
    assert store.description == before
    page.enter("Force", "3 tons")
    page.enter("3 short ton")
    assert abs(model_of(store.mechanism).loading.loads["Q"].force) == pytest.approx(6000 * LBF)
    assert not page.texts("note")
