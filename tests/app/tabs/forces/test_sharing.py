"""Forces in links and exports, and their absence from an exercise."""

import csv
import math
import re
from xml.etree import ElementTree

import numpy as np
import pytest

from app.figures.panes import FORCE_UNIT, STATIC
from app.main import start
from app.sharing.links import follow, fragment_of
from app.shell.packing import pack
from app.shell.seal import TO_PAGE
from app.shell.settings import TAB
from app.tabs.forces.settings import BEARING, FREE_DURATION, VIEW
from kinematics import dumps, example, forces
from tests.app.tabs.forces.reading import LBF, SIZES


def exported(page, subject, form):
    page.receive("export", {"subject": subject, "form": form})
    return page.last("export").get("content") or page.last("export")["refusal"]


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
        "forces-bearing": "force at A₀",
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
