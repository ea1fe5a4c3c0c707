"""Every tab, overlay, step and export, for every mechanism. A fault in any view raises."""

import pytest

from app.exports.contents import content
from app.figures.panes import STEP, STEPS
from app.shell.settings import OVERLAYS, TAB
from app.tabs.solution.settings import PART
from kinematics import example
from kinematics.library import NAMES
from kinematics.mechanism import description_of, with_input
from kinematics.working.solution import PARTS
from tests.app.figures.test_drawing import ALL
from tests.app.figures.test_panes import SIZES
from tests.kinematics.random_linkages import random_linkage


def tour(page, store):
    """Gives all the markup that the page was sent."""
    page.receive("figures.sizes", SIZES)
    store.set(OVERLAYS, ALL)
    page.receive("settle")
    page.receive("figures.cycles")
    for tab in ("motion", "coefficients", "values", "properties", "solution"):
        store.set(TAB, tab)
    for part in PARTS:
        store.set(PART, part)
    store.set(TAB, "values")
    for quantity in ("velocity", "acceleration"):
        store.set(STEPS, quantity)
        for step in (2, 99):
            store.set(STEP, step)
    exports = [content(store, subject, "svg") for subject in ("mechanism", "h-plot")]
    shown = [sent["html"] for kind, sent in page.sent if kind == "readout"]
    shown += [str(sent) for kind, sent in page.sent if kind == "solution.part"]
    return " ".join([*shown, *exports])


@pytest.mark.parametrize("name", [*NAMES, *range(6)])
def test_every_view_can_be_shown(page, store, name):
    store.open(example(name) if name in NAMES else random_linkage(name))
    shown = tour(page, store)
    assert ">nan" not in shown
    assert "singular in this position" not in shown


def test_an_input_out_of_reach_opens_within_the_travel_and_says_so(page, store):
    rocker = example("triple-rocker")
    store.open(description_of(with_input(rocker, position=170)))
    assert page.last("status")["condition"] == "stale"
    assert "170° is out of reach" in page.last("status")["fault"]
    page.receive("type-position", "25")
    assert store.fault is None
    assert store.now["4"].position == pytest.approx(rocker.solve()["4"].position)
