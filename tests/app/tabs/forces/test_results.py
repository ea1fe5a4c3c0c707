"""The table, the plots, the flywheel and the free bodies."""

import math
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from app.figures.force_values import ShownForces, Units
from app.figures.free_bodies import TYPED_LOOPS, free_body_scene
from app.figures.look import Look
from app.figures.panes import FORCE_UNIT, STATIC
from app.site.tools import PROJECT
from app.tabs.forces.charts import CHARTS
from app.tabs.forces.settings import VIEW
from app.tabs.forces.survey import Survey
from kinematics import Mechanism, example, forces, load, loads
from kinematics.forces.bars import with_uniform_bars
from kinematics.library import NAMES
from kinematics.mechanism import description_of, model_of
from tests.app.tabs.forces.reading import LBF, number, readout, table

FIXTURES = Path(__file__).parents[3] / "fixtures"
GEARED = ["differential", "five-bar", "planetary", "rolling-wheel", "stroke-doubler"]
PARALLEL_CRANKS = """
gravity = 9.81
[links]
1 = { A0 = [0, 0], B0 = [100, 0], C0 = [50, -40] }
2 = { A0 = [0, 0], A = [30, 0] }
3 = { A = [0, 0], B = [100, 0], C = [50, -40] }
4 = { B0 = [0, 0], B = [30, 0] }
5 = { C0 = [0, 0], C = [30, 0] }
[masses]
3 = { mass = 2, centre = [50, 0] }
[input]
driver = "2"
position = 60
[sketch]
B = [115, 26]
C = [65, -14]
"""


def barred(mechanism):
    return Mechanism(replace(with_uniform_bars(description_of(mechanism)), gravity=9.81))


def test_the_table_has_the_present_values_and_the_peaks_of_both_turns(page, store, show):
    show("engine", "table")
    engine = store.mechanism
    fine = forces.solve(engine, np.radians(np.arange(0, 720, 0.02)))
    value, *_, peak, where, _ = table(page)["driving torque"]
    assert number(value) == pytest.approx(forces.solve(engine).effort, rel=1e-4)
    assert number(peak) == pytest.approx(fine.effort.min(), rel=2e-4)
    assert number(where) == pytest.approx(0.02 * fine.effort.argmin(), abs=0.06)
    store.move(math.radians(395))
    store.set(FORCE_UNIT, "lbf")
    store.set(STATIC, True)
    # Only the suction of 0.1 bar is left, and the guide takes its share across the stroke.
    side = 1e4 * math.pi * 0.04**2 * math.tan(math.asin(45 / 160 * math.sin(math.radians(35))))
    value, direction, x, *_ = table(page)["force at s₁₄"]
    assert (number(value), direction, x) == (pytest.approx(side / LBF, rel=1e-4), "270.00°", "0")
    assert table(page)["shaking force"][0] == "0 lbf"


def test_static_says_that_the_working_differs_only_where_it_does(page, store, show):
    show("engine", "table")
    assert not readout(page, "force-remark")
    store.set(STATIC, True)
    assert "stay dynamic" in readout(page, "force-remark")
    store.edit(replace(store.description, input=replace(store.description.input, speed=0)))
    assert not readout(page, "force-remark")


def test_undetermined_joints_are_named_and_the_effort_is_still_given(page, store, show):
    show(loads(PARALLEL_CRANKS), "table")
    assert re.match("The forces at A₀, .* are not determined", readout(page, "force-remark"))
    assert table(page)["force at B"][0] == "not determined"
    assert number(table(page)["driving torque"][0]) == pytest.approx(0.2943)
    assert "= ?" in page.last("figures.stills")["scenes"]["free-bodies"]["svg"]
    store.set(VIEW, "plots")


def test_a_limit_reads_unbounded_and_does_not_flatten_the_plot(page, store, show):
    show("loaded-boom", "table")
    store.move(store.stretch[1])
    value, *_, peak, _, _ = table(page)["driving force"]
    assert value == peak == "unbounded"
    assert "unbounded" in page.last("figures.stills")["scenes"]["free-bodies"]["svg"]
    chart = CHARTS["effort"](Survey(store))
    assert chart.axes[0].high - chart.axes[0].low < 10 * np.nanmedian(abs(chart.curves[0].values))


def test_a_change_point_between_the_samples_is_no_finite_peak(page, show):
    tilted = PARALLEL_CRANKS.replace("B0 = [100, 0], C0 = [50, -40]", "B0 = [96, 28]")
    tilted = re.sub(r"(?m), C = \[50, -40\]|^(5|C) = .*$", "", tilted).replace("115, 26", "111, 54")
    show(loads(tilted), "table")
    *_, peak, where, _ = table(page)["force at B"]
    assert (peak, where) == ("unbounded", "16.26°")
    assert number(table(page)["driving torque"][4]) == pytest.approx(2 * 9.81 * 0.03)


def test_the_flywheel_follows_its_coefficient_or_says_why_there_is_none(page, show):
    show("engine", "flywheel")
    page.enter("Fluctuation of speed, C", "1%")
    wheel = forces.flywheel(example("engine"), 0.01)
    facts = [
        number(fact) for fact in re.findall(r"<dd>(?:<b>)?(.*?)<", readout(page, "force-facts"))
    ]
    wanted = [-wheel.mean_effort, -wheel.mean_effort * 60 * math.pi, wheel.fluctuation]
    wanted += [wheel.inertia, wheel.own_inertia, wheel.inertia - wheel.own_inertia]
    assert facts == pytest.approx(wanted, rel=5e-4)
    show("loaded-boom", "flywheel")
    assert "needs an input that turns without end" in readout(page, "force-facts")


def test_each_free_body_is_in_balance_as_it_is_drawn():
    shaper = example("loaded-shaper")
    scene = free_body_scene(shaper, shaper.cycle(24), (630, 300), Look(pointable=True))
    names = {reading.name.plain for reading in scene.readings}
    assert {"F₁₂", "F₂₁", "F₃₂", "F₅₆", "P", "W₆", "F(i₆)"} <= names
    for link in "23456":
        vectors = [np.nan_to_num(r.vector) for r in scene.readings if r.link == link]
        assert sum(vectors) == pytest.approx(0, abs=1e-6)
    (shown,) = (r.vector for r in scene.readings if r.name.plain == "F₁₄")
    assert shown == pytest.approx(forces.solve(shaper, shaper.cycle(24).input).on("4", "B0"))


def test_static_forces_hold_every_input_still():
    five_bar = barred(load(FIXTURES / "format-2/five-bar.toml"))
    static = ShownForces(five_bar, five_bar.solve(), True, Units()).found
    assert static.shaking_force == 0
    assert static.efforts == pytest.approx(forces.solve(five_bar, speed=0, acceleration=0).efforts)


@pytest.mark.parametrize("name", [*GEARED, *NAMES[::8]])
def test_every_view_works_on_any_linkage(page, store, show, name):
    mechanism = load(FIXTURES / f"format-2/{name}.toml") if name in GEARED else example(name)
    show(barred(mechanism) if model_of(mechanism).geometry else mechanism, "plots")
    for view in ("flywheel", "free", "table"):
        store.set(VIEW, view)
    drawn = page.last("figures.stills")["scenes"]["free-bodies"]["svg"]
    assert drawn.count(">Link ") == len(store.description.links) - 1 or TYPED_LOOPS in drawn
    if store.description.links:
        cells = re.findall(r"driving \w+</span></th><td>(.*?)<", readout(page, "force-table"))
        efforts = list(map(number, cells))
        wanted = [*forces.solve(store.mechanism).efforts.values()]
        assert efforts == pytest.approx(wanted, rel=1e-4, abs=1e-12)


def test_a_mechanism_without_masses_or_loads_imports_nothing_for_them():
    script = """
import sys
from app.main import start
from app.shell import edits
from tests.fake_page import FakePage
store = start(page := FakePage(), None)
page.receive("figures.sizes", {"mechanism": [400, 300], "free-bodies": [0, 0]})
edits.set_dimension(store, "a2", 2.5)
page.receive("settle")
assert "plot-position" in page.mounted and page.last("figures.cycles")["scenes"]
print(*sys.modules)
"""
    modules = subprocess.check_output(
        [sys.executable, "-c", script], cwd=PROJECT, text=True
    ).split()
    ours = [name for name in modules if name.startswith(("app.", "kinematics."))]
    theirs = [
        name for name in ours if re.search(r"force|\.loads|free_bodies|exploded|amounts", name)
    ]
    assert sorted(theirs) == ["app.tabs.forces", "app.tabs.forces.settings"]
