import asyncio
import csv
import math
import re
import subprocess
import sys
import unicodedata
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from app.figures.force_values import ShownForces, Units
from app.figures.free_bodies import TYPED_LOOPS, free_body_scene
from app.figures.look import Look
from app.figures.panes import FORCE_UNIT, STATIC
from app.main import start
from app.sharing.links import follow, fragment_of
from app.shell.packing import pack
from app.shell.seal import TO_PAGE
from app.shell.settings import PLAYING, TAB
from app.site.tools import PROJECT
from app.tabs.forces.charts import CHARTS
from app.tabs.forces.picking import picked
from app.tabs.forces.settings import BEARING, FREE_DURATION, FREE_START, VIEW
from app.tabs.forces.survey import Survey
from kinematics import Mechanism, dumps, example, forces, load, loads
from kinematics.forces.bars import with_uniform_bars
from kinematics.library import NAMES
from kinematics.mechanism import description_of, model_of
from kinematics.reading.description import Cartesian, Load, Polar

FIXTURES = Path(__file__).parents[2] / "fixtures"
LBF = 4.4482216152605
SIZES = {"mechanism": [450, 330], "free-bodies": [630, 300]}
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
PENDULUM = """
unit = "m"
gravity = 9.81
[links]
1 = { O = [0, 0] }
2 = { O = [0, 0], A = [1, 0] }
[masses]
2 = { mass = 1, centre = "A" }
[input]
driver = "2"
position = 0
"""


@pytest.fixture
def show(page, store):
    """Opens a mechanism with a view of the tab."""

    def show(mechanism, view):
        store.open(example(mechanism) if isinstance(mechanism, str) else mechanism)
        store.set(VIEW, view)
        store.set(TAB, "forces")
        page.receive("figures.sizes", SIZES)

    return show


def readout(page, element):
    sent = [payload for kind, payload in page.sent if kind == "readout"]
    return [payload["html"] for payload in sent if payload["id"] == element][-1]


def table(page):
    """The cells of each row, by its words."""
    rows = re.findall(r'class="unit">(.*?)</span></th>(.*?)</tr>', readout(page, "force-table"))
    return {
        words: re.sub("<button.*?>|</button>|<td>", "", row).split("</td>") for words, row in rows
    }


def number(cell):
    plain = unicodedata.normalize("NFKC", cell).replace("−", "-").replace("×10", "e")
    return float(re.match(r"[-\d.e]+", plain)[0])


def barred(mechanism):
    return Mechanism(replace(with_uniform_bars(description_of(mechanism)), gravity=9.81))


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
        is_across_the_stroke = (name, kind) == ("engine", "P")
        changed = forces.solve(store.mechanism, store.position + 0.1).effort != pytest.approx(
            before
        )
        assert changed != is_across_the_stroke, kind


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
    value, direction, x, *_ = table(page)["force at s14"]
    assert (number(value), direction, x) == (pytest.approx(side / LBF, rel=1e-4), "270.00°", "0")
    assert table(page)["shaking force"][0] == "0 lbf"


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


def test_free_motion_plays_in_real_time_until_it_is_paused_or_edited(page, store, show):
    show(loads(PENDULUM), "free")
    assert not page.required
    store.set(FREE_DURATION, 2.0)
    page.receive("forces.run")
    played = page.last("figures.cycles")
    assert page.required == ["scipy"]
    assert (len(played["inputs"]) - 1) / played["pace"] == pytest.approx(2)
    half_period = 2 * 1.8540746773 / math.sqrt(9.81)
    assert played["inputs"].argmin() / played["pace"] == pytest.approx(half_period, abs=0.004)
    assert "between −4.43 and 4.43 rad/s" in page.last("forces.run")["note"]
    store.set(PLAYING, True)
    store.set(PLAYING, False)
    assert page.last("figures.cycles")["pace"] is None
    page.enter("Gravity, downwards", False)
    assert "picture" not in page.last("forces.run")
    page.receive("forces.run")
    assert "Nothing moves it" in page.last("forces.run")["note"]


def test_a_run_that_waits_for_scipy_is_dropped_by_an_edit(page, store, show):
    show(loads(PENDULUM), "free")

    async def slowly(*_):
        store.set(FREE_START, "speed")
        await asyncio.sleep(0)

    page.require = slowly
    page.receive("forces.run")
    assert page.last("forces.run") == {"note": "", "isFault": False}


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


GEARED = ["differential", "five-bar", "planetary", "rolling-wheel", "stroke-doubler"]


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


def test_a_link_carries_the_loads_and_the_tabs_settings(page, store, show):
    show("loaded-shaper", "table")
    page.enter("Bearing", "2/A0.force")
    store.set(FORCE_UNIT, "lbf")
    store.set(STATIC, True)
    opened, complaints = follow(fragment_of(store.state), store.state)
    assert not complaints
    assert opened.description.loads == store.description.loads
    assert [opened[key] for key in (TAB, VIEW, BEARING, STATIC)] == [
        "forces",
        "table",
        "2/A0.force",
        True,
    ]


def exported(page, subject, form):
    page.receive("export", {"subject": subject, "form": form})
    return page.last("export").get("content") or page.last("export")["refusal"]


def test_the_csv_and_the_script_have_the_tabs_units_and_analysis(page, store, show, capsys):
    show("engine", "free")
    store.set(FORCE_UNIT, "lbf")
    store.set(STATIC, True)
    store.set(FREE_DURATION, 0.01)
    rows = list(csv.DictReader(exported(page, "forces", "csv").splitlines()))
    inputs = np.radians([float(row["Input (deg)"]) for row in rows])
    torques = [float(row["Link 2 driving torque static (lbf in)"]) for row in rows]
    assert inputs[-1] == pytest.approx(2 * math.tau)
    wanted = forces.solve(store.mechanism, inputs, 0, 0).effort / (LBF * 0.0254)
    assert torques == pytest.approx(wanted, abs=1e-6)
    exec(exported(page, "script", "python"), {})
    printed = capsys.readouterr().out
    effort = forces.solve(store.mechanism, speed=0).effort / (LBF * 0.0254)
    assert float(re.search("effort of 2: (.*)", printed)[1]) == pytest.approx(effort)
    assert "fluctuation=452.65" in printed
    assert "speed after 0.01 s" in printed


def test_figures_and_plots_are_exported_or_refused_with_a_reason(page, show):
    show("engine", "plots")
    for subject, words in {
        "free-bodies": "Link 3",
        "forces-effort": "Driving torque at 188.5 rad/s",
        "forces-joints": "Joint forces",
        "forces-shaking": "Shaking force",
        "forces-bearing": "force at A0",
        "forces-moment": "Turning moment given",
        "forces-inertia": "Equivalent inertia",
    }.items():
        assert words in "".join(ElementTree.fromstring(exported(page, subject, "svg")).itertext())
    show("loaded-boom", "plots")
    assert exported(page, "forces-moment", "svg").startswith("A flywheel needs")


def test_a_student_gets_no_forces_whatever_the_link_says(page):
    text = dumps(example("loaded-shaper")) + '[exercise]\nask = ["2.effort"]\nreveal = "right"'
    start(page, {"link": f"v=1&m={pack(text)}&tab=forces&force-view=table&focus=free-bodies"})
    page.receive("figures.sizes", SIZES)
    page.receive("set", {"key": "tab", "text": "forces"})
    page.receive("export", {"subject": "forces", "form": "csv"})
    assert {kind for kind, _ in page.sent} <= TO_PAGE
    assert not [element for element in page.mounted if "force" in element or "plot" in element]
    assert "311.7" not in str(page.last("student.sheet") | {"figures": None})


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


def test_a_change_point_between_the_samples_is_no_finite_peak(page, show):
    tilted = PARALLEL_CRANKS.replace("B0 = [100, 0], C0 = [50, -40]", "B0 = [96, 28]")
    tilted = re.sub(r"(?m), C = \[50, -40\]|^(5|C) = .*$", "", tilted).replace("115, 26", "111, 54")
    show(loads(tilted), "table")
    *_, peak, where, _ = table(page)["force at B"]
    assert (peak, where) == ("unbounded", "16.26°")
    assert number(table(page)["driving torque"][4]) == pytest.approx(2 * 9.81 * 0.03)
