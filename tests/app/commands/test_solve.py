"""`linkage-lab solve`, against the textbook's slider-crank and closed forms."""

import csv
import json
import math
from pathlib import Path

import pytest

import kinematics.library
from app.cli import main

LIBRARY = Path(kinematics.library.__file__).parent


@pytest.fixture
def solve(capsys):
    def solve(name, *options):
        assert main(["solve", str(LIBRARY / f"{name}.toml"), *options]) == 0
        return capsys.readouterr().out

    return solve


def strict_json(text):
    return json.loads(text, parse_constant=pytest.fail)


def test_the_table(solve):
    row = next(line for line in solve("slider-crank").splitlines() if line.startswith("Link 3"))
    assert row.split()[2:7] == ["163.050°", "-1.68942", "rad/s", "29.6081", "rad/s²"]


@pytest.mark.parametrize("at", ["90", "90°", "pi/2 rad", "0,25 rev", "-270"])
def test_the_input_is_in_degrees_or_has_a_unit(solve, at):
    slider = strict_json(solve("slider-crank", "--at", at, "--format", "json"))["results"]["s14"]
    assert (slider["position"], slider["velocity"]) == pytest.approx((math.sqrt(32), -20))
    assert slider["units"]["velocity"] == "cm/s"


def test_a_slider_is_driven_to_a_length(solve):
    printed = solve("inverted-slider-crank-piston-input", "--at", "21 cm", "--format", "json")
    assert strict_json(printed)["input"]["position"] == 210


def test_steps_go_round_from_the_input(solve):
    printed = solve("slider-crank", "--at", "0", "--steps", "4", "--format", "csv")
    slides = [
        float(row["Slider s14 position (cm)"]) for row in csv.DictReader(printed.splitlines())
    ]
    assert slides == pytest.approx([8, math.sqrt(32), 4, math.sqrt(32)])


def test_unbounded_rates(solve):
    results = strict_json(solve("triple-rocker", "--steps", "3", "--format", "json"))["results"]
    assert results["4"]["velocity"] == [None, pytest.approx(3 * 65 / (65 - 90)), None]
    assert results["A"]["position"][1] == pytest.approx([65, 0])
    assert "unbounded" in solve("triple-rocker", "--steps", "3")


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        (("speed", "sped"), [], "Line 23: input.sped is not a known key"),
        (("a1 = 0", "a1 = 50"), [], "Line 6: The mechanism cannot be assembled"),
        (("a3 = 6", "a3 = 1.9"), ["--at", "90"], "the travel of link 2 is from"),
        (("", ""), ["--at", "3 cm"], '--at = "3 cm"'),
        (("", ""), ["--at", "nan"], "not a finite number"),
        (("", ""), ["--steps", "0"], "from 1 to 1,000,000"),
        (("", ""), ["--steps", "2000000"], "from 1 to 1,000,000"),
    ],
)
def test_a_refusal_is_one_message_and_status_2(change, options, message, tmp_path, capsys):
    text = (LIBRARY / "slider-crank.toml").read_text(encoding="utf-8")
    (path := tmp_path / "mine.toml").write_text(text.replace(*change), encoding="utf-8")
    assert main(["solve", str(path), *options]) == 2
    printed, complaint = capsys.readouterr()
    assert (printed, complaint.count("\n")) == ("", 1)
    assert message in complaint


def test_forces_follow_the_motion_where_there_are_loads(solve):
    found = kinematics.forces.solve(kinematics.example("loaded-boom"))
    line = next(line for line in solve("loaded-boom").splitlines() if "driving force (N)" in line)
    assert float(line.split()[-1]) == pytest.approx(found.effort, rel=1e-5)
    pin = strict_json(solve("loaded-boom", "--format", "json"))["forces"]["2/A0.force"]
    assert (complex(*pin["value"]), pin["unit"]) == (pytest.approx(found.on("2", "A0")), "N")
    assert solve("loaded-boom", "--steps", "3").count("unbounded") > 10
    assert "force" not in solve("slider-crank") + solve("slider-crank", "--format", "json")


def test_a_four_stroke_is_printed_over_two_turns(solve):
    rows = list(csv.DictReader(solve("engine", "--steps", "4", "--format", "csv").splitlines()))
    assert [float(row["Input (deg)"]) for row in rows] == pytest.approx([35, 215, 395, 575])
    efforts = [float(row["Link 2 driving torque (N m)"]) for row in rows]
    assert efforts == pytest.approx(kinematics.forces.cycle(kinematics.example("engine"), 4).effort)


def test_joints_that_statics_leaves_open_are_named(tmp_path, capsys):
    text = (LIBRARY / "three-parallel-cranks.toml").read_text()
    (tmp_path / "m.toml").write_text(text + '[loads]\nT = { link = "4", torque = 2 }')
    assert main(["solve", str(tmp_path / "m.toml")]) == 0
    assert "Statics cannot give the forces at A0, B0, C0, A, B and C." in capsys.readouterr().out
