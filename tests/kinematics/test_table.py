"""A motion in pandas and as HTML, against the slider-crank's closed form."""

import io
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

import kinematics
from app.exports.tables import write_csv


def rows(motion):
    table = ElementTree.fromstring(motion._repr_html_())
    return [[cell.text or "" for cell in row] for row in table.iter("tr")]


@pytest.mark.parametrize("inputs", [0.7, [], [0.7], np.arange(7.0), np.arange(6.0).reshape(2, 3)])
def test_a_row_for_each_position(inputs):
    frame = pd.DataFrame(kinematics.example("slider-crank").solve(inputs, speed=3).table())
    angle = np.ravel(inputs)
    assert set(frame.dtypes) == {np.dtype(float)}
    slide = 2 * np.cos(angle) + np.sqrt(36 - 4 * np.sin(angle) ** 2)
    assert frame["Input (deg)"].to_numpy() == pytest.approx(np.degrees(angle))
    assert frame["Slider s14 position (cm)"].to_numpy() == pytest.approx(slide)
    assert frame["Point A velocity y (cm/s)"].to_numpy() == pytest.approx(6 * np.cos(angle))


@pytest.mark.parametrize("name", ["crank-shaper", "rolling-wheel", "excavator"])
def test_it_is_the_csv(name):
    mechanism, file = kinematics.example(name), io.StringIO()
    write_csv(mechanism, motion := mechanism.solve(), file)
    exported = pd.read_csv(io.StringIO(file.getvalue()), dtype=float)
    pd.testing.assert_frame_equal(pd.DataFrame(motion.table()), exported)


def test_limits_and_positions_out_of_reach():
    by_rocker = kinematics.example("four-bar").driven_by("4")
    table = by_rocker.solve([3.0, 2.0, by_rocker.travel()[1]]).table()
    missing, usual, unbounded = table["Link 2 g (rad/rad)"]
    assert (np.isnan(missing), np.isfinite(usual), np.isinf(unbounded)) == (True, True, True)
    assert table["Input (deg)"][0] == pytest.approx(np.degrees(3))
    assert 0 <= table["Link 2 angle (deg)"][1] < 360


def test_changing_a_column_leaves_the_motion_as_it_was():
    motion = kinematics.example("four-bar").cycle(4)
    motion.table()["Link 2 g (rad/rad)"][:] = 0
    assert list(motion["2"].g) == [1, 1, 1, 1]


def test_one_position_shows_each_part_with_units_and_without_rounding_error():
    shown = {row[0]: row[1:] for row in rows(kinematics.example("slider-crank").solve(np.pi))}
    assert shown[""] == ["position", "velocity", "acceleration", "g", "h"]
    assert shown["Slider s14"] == ["4 cm", "0 cm/s", "133.333 cm/s²", "0 cm/rad", "1.33333 cm/rad²"]


def test_a_cycle_shows_its_ends():
    head, *body = rows(kinematics.example("slider-crank").cycle(360))
    assert head[:2] == ["Input (deg)", "Link 2 angle (deg)"]
    assert [row[0] for row in body[3:8]] == ["64", "65", "…", "416", "417"]
    assert len(rows(kinematics.example("slider-crank").cycle(12))) == 13


def test_names_stay_text_and_apart():
    text = kinematics.dumps(kinematics.example("four-bar"))
    motion = kinematics.loads(text.replace("C = {", '"<b> c" = [1, 1], "<b>,c" = {')).solve()
    assert {"Point <b> c x", "Point <b>,c x"} <= {row[0] for row in rows(motion)}
    assert motion.table()["Point <b>,c position x (cm)"] == motion["<b>,c"].position.real
