import math

import panel as pn
import pytest

from app.shell.settings import PLOTTED
from app.tabs.solution.settings import PICKS


@pytest.fixture(autouse=True)
def names(page, store):
    page.receive("names.open", True)


def test_a_books_abcd_reads_its_own_velocities(page, store):
    before = store.now
    page.enter("A B C D")
    assert store.now["C"].velocity == pytest.approx(before["B"].velocity)
    page.enter("Remove E")
    assert set(store.description.points) == set("ABCD")
    assert set(store.description.dimensions) == {"a1", "a2", "a3", "a4"}
    page.enter("Add a coupler point", "4")
    assert abs(store.now["E"].velocity) == pytest.approx(5 * before["4"].velocity)


def test_the_view_follows_a_new_name_and_its_undoing(page, store, choose):
    choose("crank-shaper")
    store.set(PLOTTED, ("4", "s43", "C"))
    store.set(PICKS["guess"], ("4:4",))
    store.set(PICKS["eliminate"], ("4:s43",))
    view = store.state.view
    page.enter("Name of link 4", "7")
    page.enter("Name of point 5", "R,1")
    assert store[PLOTTED] == ("7", "s73", "R,1")
    assert (store[PICKS["guess"]], store[PICKS["eliminate"]]) == (("7:4",), ("4:s73",))
    assert store.description.dimensions["a7"] == 500
    store.undo()
    store.undo()
    assert store.state.view == view


@pytest.mark.parametrize(("text", "why"), [("3", "is taken"), ("", "from 1 to")])
def test_a_bad_name_is_refused(page, store, text, why):
    page.enter("Name of point 2", text)
    assert why in page.texts("message")[0]
    assert not store.history.past


def test_an_angle_from_the_other_end(page, store, choose):
    choose("slider-crank")
    assert page.widget("Angle of link 3").value == "from B to A"
    page.enter("Angle of link 3", "from A to B")
    assert math.degrees(store.now["3"].position) % 360 == pytest.approx(343.050, abs=1e-3)


def test_only_points_that_nothing_needs_can_be_removed(page, choose):
    choose("jansen-leg")
    labels = [button.label for button in page.widgets(pn.widgets.Button)]
    assert [label for label in labels if label.startswith("Remove")] == ["Remove F"]
