"""Curves and paths that are held while the mechanism changes."""

import numpy as np
import pytest

from app.exports.contents import content
from app.sharing.links import follow, fragment_of
from app.shell.settings import PLOTTED, REFERENCE
from app.shell.store import Store
from app.tabs.charts import TITLES, chart
from kinematics import example
from kinematics.reading.conversion import converted


def held(store, subject="velocity"):
    return [curve.values for curve in chart(store, subject).curves if curve.is_held]


def test_the_curves_stay_as_they_were_in_the_plot_its_export_and_a_link(page, store):
    before = [curve.values for curve in chart(store, "velocity").curves]
    page.receive("reference.hold")
    page.enter("a₂", "2")
    page.enter("Speed", "4")
    label = "Reference: a₂ = 3 cm and ω₁₂ = 10 rad/s"
    assert page.last("reference") == label
    assert np.allclose(held(store), before)
    axis = chart(store, "velocity").axes[0]
    assert axis.low < np.min(before) < np.max(before) < axis.high
    svg = content(store, "velocity-plot", "svg")
    assert (label in svg, svg.count("stroke-opacity")) == (True, 3)
    assert np.allclose(held(Store(follow(fragment_of(store.state), store.state).state)), before)
    store.set(REFERENCE, "")
    assert held(store) == []


def test_the_path_is_drawn_and_named(page, store):
    assert "reference" not in content(store, "mechanism", "svg")
    page.receive("reference.hold")
    assert ">reference<" in content(store, "mechanism", "svg")


def test_it_follows_a_change_of_unit(page, store):
    store.set(PLOTTED, ("C",))
    page.receive("reference.hold")
    before = held(store)
    store.edit(converted(store.description, "mm"))
    assert np.allclose(held(store), 10 * np.array(before))
    assert chart(store, "velocity").reference == "Reference"


def test_a_rocking_reference_has_a_gap_where_it_cannot_go(page, store):
    rocking = example("four-bar").replace(a2=5)
    store.edit(rocking)
    page.receive("reference.hold")
    store.edit(example("four-bar"))
    (low, high), inputs = rocking.travel(), store.cycle.input
    assert list(np.isfinite(held(store)[1])) == list((low < inputs) & (inputs < high))
    assert held(store)[1][110] == pytest.approx(rocking.solve()["4"].velocity)
    for subject in TITLES:
        assert all(abs(axis.high - axis.low) < 1e4 for axis in chart(store, subject).axes)


def test_what_cannot_be_compared_says_so(page, store):
    page.receive("reference.hold")
    store.edit(store.mechanism.driven_by("4"))
    assert (held(store), "another driver" in page.last("reference")) == ([], True)
    store.set(REFERENCE, "cut-sho")
    assert (held(store), page.last("reference")) == ([], "The reference cannot be read")
