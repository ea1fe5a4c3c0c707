"""A problem on forces gives its masses and loads, and a verdict leads to the working."""

import csv

import pytest

from app.cli import main
from app.exercise.statement import figure, given
from app.shell.display import Display
from app.shell.settings import TAB
from app.tabs.solution.settings import PART
from kinematics import example, exercise, forces, loads
from tests.kinematics.forces.loaded import loaded, with_text
from tests.kinematics.forces.test_force_cases import CASES, case


def test_the_statement_has_all_that_the_answer_needs():
    stated = given(Display(case("shaper")))
    for sentence in (
        "Link 4: mass 14 kg at 240 mm from B₀, at 0° to the link’s x axis, inertia 0.35 kg m²",
        "Gravity is 9.81 m/s² along −y",
        "drag: on link 4, 60 N at 270° to the link’s x axis, acting at B",
        "a spring of 800 N/m, slack at 150 mm, and a damper of 30 N s/m between S₀ and S",
    ):
        assert sentence in stated
    assert "2.5 kN at 0° to +x, acting at T, only while" in given(Display(example("loaded-shaper")))
    assert "−0.5 at 50° and 2 at 400°" in given(Display(loaded(example("four-bar"))))


def test_the_figure_shows_the_loads_and_the_centres_of_mass():
    drawn = figure(example("loaded-shaper"))
    assert drawn.count("data-centre") == 3
    assert ">P</text>" in drawn


def test_a_load_keeps_its_unit_and_its_name_stays_text():
    text = '[loads]\n"<b>" = { link = "4", torque = "-120 lbf in" }'
    stated = given(Display(with_text("four-bar", text)))
    assert "&lt;b&gt;: on link 4, a torque of −120 lbf in" in stated


def test_a_force_is_marked_and_leads_to_the_results(page, store, choose):
    choose("loaded-boom")
    store.set(TAB, "check")
    typed = {"s43.effort": "23.66 kN"}  # (5000 × 3.180 + 1766 × 1.454) N·m × 1.281 rad/m
    page.receive("check.mark", {"keys": [*typed], "typed": typed, "tolerance": 0.01})
    assert page.last("check.sheet")["marks"]["s43.effort"]["kind"] == "right"
    page.receive("check.lead", "s43.effort")
    shown = page.last("solution.part")
    assert shown["sections"][page.last("check.step")["section"]]["title"] == "Results"
    choose("four-bar")
    store.set(TAB, "solution")
    store.set(PART, "forces")
    assert page.last("solution.part")["key"] == "loops"
    assert "forces" not in page.last("solution.part")["keys"]


def test_a_load_can_vary_from_student_to_student(page, store, tmp_path, capsys):
    text = (CASES / "boom.toml").read_text().replace("force = 5000", 'force = "Q"')
    text += "[dimensions]\nQ = 5000\n"
    store.edit(loads(text))
    page.receive("setter.offer", ["effort"])
    offer = page.last("setter.offer")
    assert (offer["ask"], offer["variables"][0]["key"]) == (["s43.effort"], "Q")
    text += '[exercise]\nask = ["effort"]\nvary = { Q = [4000, 6000, 100] }'
    (tmp_path / "task.toml").write_text(text)
    (tmp_path / "class.txt").write_text("Ada")
    assert main(["exercise", str(tmp_path / "task.toml"), str(tmp_path / "class.txt")]) == 0
    (row,) = csv.DictReader(capsys.readouterr().out.lstrip("\ufeff").splitlines())
    answer = next(value for key, value in row.items() if "(N)" in key)
    assert float(answer) == pytest.approx(
        forces.solve(exercise.variant(loads(text), "Ada")).effort, rel=1e-5
    )
