import html
import math
import re
from dataclasses import replace

import numpy as np
import pytest

from app.shell.display import Display
from app.shell.landmarks import marks
from app.shell.settings import NOTATION, PLOTTED, TAB
from app.shell.state import State
from app.shell.store import Store
from app.shell.summary import summary
from app.tabs.charts import TITLES, chart
from app.tabs.properties import Survey
from app.tabs.values import tables
from kinematics import dumps, example, loads
from kinematics.library import NAMES
from kinematics.mechanism import description_of


def words(markup):
    return " ".join(html.unescape(re.sub("<.*?>", "", re.sub("</(t.|d.|p)>", " ", markup))).split())


def shown(page, store, tab):
    store.set(TAB, tab)
    return words(page.last("readout")["html"])


def test_values_of_the_worked_example(page, store):
    text = shown(page, store, "values")
    assert re.search(r"Link 3 θ13 54.320° ω13 0.0834\d\d rad/s α13 34.586 rad/s²", text)
    assert text.index("A −1.0261 2.8191 3.0000 110.00°") < text.index("Velocity (cm/s)")
    assert text.index("A −28.191 −10.261 30.000 200.00°") > text.index("Velocity (cm/s)")
    store.set(NOTATION, "short")
    assert "θ4 109.09° ω4 3.3704 rad/s α4 14.993 rad/s²" in words(page.last("readout")["html"])


def test_values_follow_the_playback_without_changing_the_state(page, store):
    store.set(TAB, "values")
    state = store.state
    page.receive("pass-by", math.pi)
    assert "θ12 180.00°" in words(page.last("readout")["html"])
    assert store.state is state


def test_at_a_limit_rates_are_unbounded_and_there_is_no_noise(page, store, choose):
    choose("slider-crank-slider-input")
    store.move(store.mechanism.travel()[1])
    text = shown(page, store, "values")
    assert "ω12 unbounded" in text
    assert "×10" not in text
    assert "undefined" not in text


def test_g_and_h_give_the_rates(page, store):
    text = shown(page, store, "coefficients")
    assert "ω14 = g24 ω12 = (0.33704)(10.000) = 3.3704 rad/s" in text
    assert "(0.14993)(10.000)² + (0.33704)(0) = 14.993 rad/s²" in text


def test_properties_of_a_slider_crank(page, store, choose):
    choose("slider-crank")
    text = shown(page, store, "properties")
    assert "1 by Gruebler’s count, 3(4 − 1) − 2 × 4" in text
    assert "Slider s₁₄ 4.0000 cm 0° 180.00° 1.0000 −0.4890" in text
    assert f"from {math.degrees(math.acos(1 / 3)):.3f}°" in text


def test_summary_of_a_quick_return():
    half = math.acos(100 / 250)
    assert f"time ratio {(math.pi - half) / half:.2f}" in summary(Display(example("crank-shaper")))


def test_marks(store, choose):
    choose("slider-crank")
    assert sorted(math.degrees(mark.input) for mark in marks(store)) == pytest.approx(
        [0, 90, 180, 270], abs=1e-6
    )
    choose("parallelogram")
    singular = [mark.input for mark in marks(store) if mark.kind == "singular"]
    assert singular == pytest.approx([0, math.pi], abs=1e-6)


def test_angles_and_lengths_never_share_an_axis(store, choose):
    choose("slider-crank")
    store.set(PLOTTED, ("s14", "3", "A"))
    drawn = chart(store, "velocity")
    assert {(curve.axis, curve.unit) for curve in drawn.curves} == {(0, "rad/s"), (1, "cm/s")}
    assert [axis.low + axis.high for axis in drawn.axes] == [0, 0]


def test_an_asymptote_does_not_flatten_its_plot(store, choose):
    choose("triple-rocker")
    drawn = chart(store, "acceleration")
    middle = np.concatenate([curve.values[60:-60] for curve in drawn.curves])
    (axis,) = drawn.axes
    assert axis.low < middle.min() < middle.max() < axis.high
    assert np.ptp(middle) > (axis.high - axis.low) / 10


def test_an_edit_keeps_the_plots(page, store):
    before = dict(page.mounted)
    store.edit(store.mechanism.replace(a2=2))
    assert page.mounted == before
    source = page.mounted["plot-velocity"].renderers[0].data_source
    assert source.data["y1"][110] == pytest.approx(store.now["4"].velocity)


@pytest.mark.parametrize("name", NAMES)
def test_every_tab_of_every_example(name):
    store = Store(State(description_of(example(name))))
    store.set(PLOTTED, tuple(store.display.moving))
    for subject in TITLES:
        drawn = chart(store, subject)
        assert all(-np.inf < axis.low < axis.high < np.inf for axis in drawn.axes)
    for curve in chart(store, "position").curves:
        assert curve.unit != "°" or abs(np.diff(curve.values)).max() < 150
    for position in (store.position, *store.stretch):
        store.move(position)
        text = words(tables(store.display, store.now) + Survey(store).html())
        assert not re.search(r"undefined|\bnan\b|\binf\b", text)


def test_a_name_stays_text(page, store):
    name = "<img src=x>"
    store.open(loads(dumps(store.mechanism).replace("C = {", f'"{name}" = {{')))
    store.edit(replace(store.description, name=name))
    store.set(PLOTTED, (name,))
    for tab in ("values", "coefficients", "properties"):
        store.set(TAB, tab)
    markup = [payload["html"] for kind, payload in page.sent if kind == "readout"]
    markup += [c["markup"] for kind, plot in page.sent if kind == "plot" for c in plot["legend"]]
    assert "&lt;img" in "".join(markup)
    assert "<img" not in "".join(markup)
