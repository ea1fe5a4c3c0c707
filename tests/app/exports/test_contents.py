"""Each export, read back as the program that it is meant for would read it."""

import csv
import io
import math
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

import kinematics
from app.exports.attach import attach
from app.exports.contents import content
from app.shell.settings import PLOTTED
from app.shell.state import State
from app.shell.store import Store
from app.tabs.charts import TITLES
from kinematics.mechanism import description_of
from tests.fake_page import FakePage

SVG = "{http://www.w3.org/2000/svg}"
PICTURES = ["mechanism", "velocity-polygon", "acceleration-polygon", *(f"{t}-plot" for t in TITLES)]
HOSTILE = r'''
name = "<script>\u0001 & \"\"\"\" \\ $x$ {y}"  # a backslash \ and """
[links]
"=1+1" = { A0 = [0, 0], B0 = [6, 0] }
"+x;=2" = { A0 = [0, 0], "@A,=3" = [3, 0] }
"-3\t=4" = { "@A,=3" = [0, 0], "<b>ş\n=5" = [7, 0] }
4 = { B0 = [0, 0], "<b>ş\n=5" = [9, 0] }
[input]
driver = "+x;=2"
position = 110
speed = 10
[guess]
4 = 109
'''


def store_of(mechanism):
    mechanism = kinematics.example(mechanism) if isinstance(mechanism, str) else mechanism
    return Store(State(description_of(mechanism)))


def rows_of(store, form="csv", delimiter=","):
    return list(csv.DictReader(io.StringIO(content(store, "cycle", form)), delimiter=delimiter))


def test_the_csv_holds_the_whole_cycle_with_units():
    rows = rows_of(store_of("slider-crank"))
    crank = np.radians([float(row["Input (deg)"]) for row in rows])
    assert crank == pytest.approx(np.radians(np.arange(361)))
    reach = np.sqrt(36 - 4 * np.sin(crank) ** 2)
    wanted = {
        "Slider s14 position (cm)": 2 * np.cos(crank) + reach,
        "Slider s14 velocity (cm/s)": -20 * np.sin(crank) * (1 + 2 * np.cos(crank) / reach),
        "Link 3 angle (deg)": 180 - np.degrees(np.arcsin(np.sin(crank) / 3)),
        "Point A acceleration y (cm/s^2)": -200 * np.sin(crank),
    }
    for heading, values in wanted.items():
        assert [float(row[heading]) for row in rows] == pytest.approx(values, abs=1e-11)


def test_the_csv_with_decimal_commas_has_the_same_numbers():
    store = store_of("four-bar")
    plain, other = rows_of(store)[17], rows_of(store, "semicolons", ";")[17]
    assert {key: cell.replace(",", ".") for key, cell in other.items()} == plain
    assert "," in other["Link 4 angle (deg)"]


def test_an_unbounded_rate_is_an_empty_cell():
    first, second, *_ = rows_of(store_of("triple-rocker"))
    assert first["Link 4 angular velocity (rad/s)"] == ""
    assert math.isfinite(float(second["Link 4 angular velocity (rad/s)"]))


@pytest.mark.parametrize("form", ["csv", "semicolons"])
def test_no_name_becomes_a_formula_however_the_file_is_split(form):
    text = content(store_of(kinematics.loads(HOSTILE)), "cycle", form)
    assert text.startswith("\ufeff")
    heading, *rows = text[1:].splitlines()
    assert len(rows) == 361
    assert all(cell.strip('"')[0].isalpha() for cell in re.split("[,;\t]", heading))


def test_the_script_prints_the_numbers(tmp_path):
    store = store_of(kinematics.loads(HOSTILE))
    (path := tmp_path / "script.py").write_text(content(store, "script", "python"), "utf-8")
    command = [sys.executable, "-X", "utf8", "-c", path.read_text("utf-8")]
    root = Path(kinematics.__file__).parents[1]
    printed = subprocess.check_output(command, cwd=root, encoding="utf-8")
    rocker = re.search(r"^4: (.*)", printed, re.MULTILINE)[1]
    numbers = [float(number) for number in rocker.split(",")]
    assert numbers[:3] == pytest.approx([math.radians(109.089), 3.37035, 14.993], abs=5e-4)


@pytest.mark.parametrize("subject", PICTURES)
def test_pictures_are_svg_files_in_which_names_stay_text(subject):
    loops = Path(__file__).parents[2] / "fixtures/format-1/loops.toml"
    for mechanism in (kinematics.loads(HOSTILE), kinematics.load(loops), "triple-rocker"):
        text = content(store_of(mechanism), subject, "svg")
        picture = ElementTree.fromstring(text)
        assert picture.tag == f"{SVG}svg"
        assert not {f"{SVG}script", f"{SVG}b"} & {element.tag for element in picture.iter()}
        assert not re.search(r"(nan|inf)\b", text)


def test_a_plot_reads_true_against_its_own_axis():
    store = store_of("scotch-yoke")
    crank = store.mechanism.dimensions["a2"]
    store.set(PLOTTED, ("A",))
    picture = ElementTree.fromstring(content(store, "position-plot", "svg"))
    ticks = {
        float(text.text.replace("−", "-")): float(text.get("y")) - 5
        for text in picture.iter(f"{SVG}text")
        if text.get("text-anchor") == "end"
    }
    outline = picture.find(f"{SVG}g/{SVG}path").get("d")
    heights = [float(y) for y in re.findall(r" ([\d.]+)", outline)]
    read = np.polyval(np.polyfit([*ticks.values()], [*ticks], 1), heights)
    assert read == pytest.approx(crank * np.cos(np.radians(np.arange(361))), abs=crank / 500)


def test_results_that_are_out_of_date_are_not_exported():
    page, store = FakePage(), store_of("four-bar")
    attach(page, store)
    store.edit(replace(store.description, dimensions={**store.description.dimensions, "a1": 60}))
    page.receive("export", {"subject": "cycle", "form": "csv"})
    assert "cannot be assembled" in page.last("export")["refusal"]
