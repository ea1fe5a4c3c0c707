import cmath
import math
from dataclasses import replace

import numpy as np
import pytest

import kinematics
from kinematics import MechanismError
from kinematics.drafting import axes, building, driving, naming, removing, resizing
from kinematics.drafting.building import Spot
from kinematics.drafting.draft import BLANK
from kinematics.drafting.opening import open_draft
from kinematics.library import NAMES
from kinematics.mechanism import Mechanism, description_of
from kinematics.reading.description import Polar
from kinematics.reading.reader import read
from kinematics.reading.writer import write


def do(description, edit, *arguments):
    """One edit, which goes through a file as autosave would take it."""
    draft = open_draft(description)
    spots = [[spot(draft, at) for at in a] if isinstance(a, list) else a for a in arguments]
    edit(draft, *spots)
    return replace(read(write(draft.description())), source="")


def spot(draft, at):
    return Spot(draft.points[at], at) if isinstance(at, str) else Spot(complex(at))


def on(description, point):
    return Spot(open_draft(description).points[point], point)


def library(name):
    return description_of(kinematics.example(name))


def points(description):
    now = Mechanism(description).solve()
    return {point: now[point].position for point in description.points}


def chain(*corners):
    """Bars from end to end, with a pivot at either end."""
    d = do(BLANK, building.add_link, list(corners[:2]))
    for corner in corners[2:]:
        d = do(d, building.add_link, [d.points[-1], corner])
    return do(d, building.add_pivot, on(d, d.points[-1]))


@pytest.fixture(scope="module")
def four_bar():
    return chain(0, 30j, 40 + 60j, 70)


def test_a_drawn_four_bar_is_named_and_dimensioned_as_in_the_course(four_bar):
    assert four_bar.links == {
        "1": {"A0": (0, 0), "B0": ("a1", 0)},
        "2": {"A0": (0, 0), "A": ("a2", 0)},
        "3": {"A": (0, 0), "B": ("a3", 0)},
        "4": {"B0": (0, 0), "B": ("a4", 0)},
    }
    lengths = {"a1": 70, "a2": 30, "a3": 50, "a4": math.hypot(30, 60)}
    assert four_bar.dimensions == pytest.approx(lengths)
    assert list(four_bar.dimensions) == sorted(lengths)
    assert (four_bar.input.driver, four_bar.input.position) == ("2", 90)


@pytest.mark.parametrize("seed", range(12))
def test_the_closure_is_the_one_that_was_drawn(seed):
    corners = [complex(*xy) for xy in np.random.default_rng(seed).uniform(-1, 1, (4, 2))]
    corners = [corner * 10.0 ** (seed - 4) for corner in corners]
    solved = points(chain(*corners))
    assert [solved[p] for p in ("A0", "A", "B", "B0")] == pytest.approx(corners, rel=1e-8)


def test_typed_lengths_keep_the_closure_through_states_that_do_not_assemble(four_bar):
    d = do(four_bar, resizing.set_length, "1", "A0", "B0", 6)
    d = do(d, resizing.set_length, "3", "A", "B", 7)
    assert not open_draft(d).is_closed
    d = do(do(d, resizing.set_dimension, "a2", 3), resizing.set_dimension, "a4", 9)
    now = Mechanism(do(d, resizing.set_pose, "2", math.radians(110))).solve(speed=10)
    assert math.degrees(now["3"].position) == pytest.approx(54.320, abs=5e-4)
    assert now["4"].velocity == pytest.approx(3.37035, abs=5e-6)


def test_the_first_pivot_need_not_be_the_origin():
    d = chain(20 + 10j, 20 + 40j, 60 + 70j, 90 + 10j)
    assert d.dimensions["a1"] == 70
    moved = do(d, resizing.move_point, "A0", -10 + 10j)
    assert moved.dimensions["a1"] == 100
    assert points(moved) == pytest.approx(points(d) | {"A0": -10 + 10j})


@pytest.mark.parametrize("name", NAMES)
def test_opening_a_library_mechanism_changes_no_motion(name):
    before = kinematics.example(name)
    after = Mechanism(open_draft(description_of(before)).description())
    one, other = before.solve(), after.solve()
    for part in one:
        assert other[part].velocity == pytest.approx(one[part].velocity, rel=1e-6, abs=1e-6)
    assert points(description_of(after)) == pytest.approx(points(description_of(before)), abs=1e-6)


@pytest.mark.parametrize(
    "name", ["four-bar", "oat-baler", "stephenson-ii", "eight-link", "slider-crank", "jansen-leg"]
)
def test_moving_a_joint_leaves_the_others_where_they_are(name):
    d = library(name)
    before = points(d)
    for point, at in before.items():
        to = at + (0.011 + 0.007j) * max(map(abs, before.values()))
        moved = do(d, resizing.move_point, point, to)
        assert points(moved) == pytest.approx(before | {point: to}, abs=1e-7)


def test_moving_a_joint_changes_dimensions_and_adds_none_without_need():
    d = do(library("four-bar"), resizing.move_point, "B", 7 + 8j)
    assert d.links == library("four-bar").links
    assert d.dimensions["a4"] == pytest.approx(math.hypot(1, 8))


def test_a_quick_return_from_blank():
    d = do(BLANK, building.add_link, [250j, 80 + 310j])
    d = do(d, building.add_pivot, Spot(0j))
    d = do(d, building.add_link, ["B0", 140 + 480j])
    d = do(d, building.add_slider, on(d, "A"), Spot(70 + 240j, link="3"))
    assert d.sliders["s34"].origin == "B0"
    tip = cmath.rect(500, cmath.phase(80 + 310j))
    assert open_draft(d).points["B"] == pytest.approx(tip)
    d = do(d, building.add_link, ["B", -20 + 520j])
    d = do(d, building.add_slider, on(d, "C"), Spot(-90 + 520j))
    d = do(do(d, naming.rename, "3", "4"), resizing.set_length, "5", "B", "C", 150)
    d = do(d, resizing.set_pose, "2", math.radians(30))
    assert (d.dimensions["a4"], set(d.sliders)) == (500, {"s43", "s16"})
    drawn, shaper = Mechanism(d).solve(speed=6), kinematics.example("crank-shaper").solve()
    for name in ("4", "s43", "s16", "C"):
        assert drawn[name].position == pytest.approx(shaper[name].position)
        assert drawn[name].acceleration == pytest.approx(shaper[name].acceleration)


def test_a_scotch_yoke_from_a_lone_block():
    d = do(BLANK, building.add_link, [0, 30 + 40j])
    d = do(d, building.add_slider, Spot(30 + 0j), Spot(60 + 0j))
    d = do(d, building.add_slider, on(d, "A"), on(d, "B"))
    assert Mechanism(d).solve(1.0)["s13"].position == pytest.approx(50 * math.cos(1))


def test_a_block_on_a_pivot_swings():
    d = do(do(BLANK, building.add_link, [0, 30j]), building.add_link, ["A", 160 + 30j])
    d = do(d, building.add_pivot, Spot(100 + 0j))
    d = do(d, building.add_slider, on(d, "B0"), Spot(80 + 30j, link="3"))
    assert Mechanism(d).solve()["s34"].position == pytest.approx(math.hypot(100, 30))
    d = do(d, resizing.set_offset, "s34", 20)
    assert Mechanism(d).solve()["s34"].position == pytest.approx(math.sqrt(100**2 + 30**2 - 400))


def test_a_fixed_guide_takes_an_offset_a_slope_and_a_slide():
    d = do(library("slider-crank-slider-input"), resizing.set_offset, "s14", 0.5)
    assert points(d)["B"].imag == pytest.approx(0.5)
    d = do(do(library("slider-crank"), resizing.set_slope, "s14", 0.5), resizing.set_pose, "s14", 5)
    assert points(d)["B"] == pytest.approx(cmath.rect(5, 0.5))


def test_a_plate_takes_three_sides_or_an_angle(four_bar):
    d = do(four_bar, building.add_link, ["A", "B", 80j])
    assert d.links["3"]["C"] == Polar("b3", "beta3")
    at = points(do(d, resizing.set_length, "3", "B", "C", 60))
    assert [abs(at["C"] - at[p]) for p in "AB"] == pytest.approx([50, 60])
    assert do(d, resizing.set_bearing, "3", "C", math.radians(-20)).dimensions["beta3"] == -20
    with pytest.raises(MechanismError, match="from 0 to 100 mm"):
        do(d, resizing.set_length, "3", "B", "C", 101)


def test_pinning_keeps_lengths():
    d = do(do(BLANK, building.add_link, [0, 30j]), building.add_link, ["A", 50 + 30j])
    d = do(do(d, building.add_pivot, Spot(70 + 0j)), building.add_link, ["B0", 70 + 60j])
    pinned = do(d, building.pin, "B", on(d, "C"))
    at = points(pinned)
    assert pinned.dimensions == d.dimensions
    assert (at["A"], abs(at["B"] - 70), at["B"].imag > 30) == (
        pytest.approx(30j),
        pytest.approx(60),
        True,
    )


def test_a_loose_chain_keeps_its_directions_when_a_length_is_typed():
    d = do(do(BLANK, building.add_link, [0, 30j]), building.add_link, ["A", 50 + 30j])
    draft = open_draft(do(d, resizing.set_dimension, "a2", 45))
    assert draft.points["B"] == pytest.approx(50 + 45j, abs=1e-2)


def test_a_bar_drawn_between_the_pivots_is_the_frame(four_bar):
    with pytest.raises(MechanismError, match="on the frame"):
        do(four_bar, building.add_link, ["A0", "B0"])
    d = do(BLANK, building.add_link, [0, 30j])
    for ends in (["A", 40 + 60j], ["B", 70], ["C", "A0"]):
        d = do(d, building.add_link, ends)
    assert do(d, building.add_pivot, on(d, "C")).links == four_bar.links


def test_another_driver_keeps_the_pose(four_bar):
    d = do(four_bar, driving.choose_driver, "4")
    assert Mechanism(d).solve()["4"].g == 1
    assert points(d) == pytest.approx(points(four_bar))


def test_an_angle_out_of_reach_is_refused(four_bar):
    with pytest.raises(MechanismError, match="Link 4 cannot turn"):
        do(four_bar, resizing.set_pose, "4", 0)


@pytest.mark.parametrize("name", ["crank-shaper", "scotch-yoke", "swinging-block", "watt-i"])
def test_any_part_can_be_deleted_down_to_a_blank_sheet(name):
    start = library(name)
    for part in [*start.points, *list(start.links)[1:], *start.sliders]:
        d = do(start, removing.remove, part)
        assert part not in [*d.points, *d.links, *d.sliders]
        while d.points:
            d = do(d, removing.remove, d.points[0])
        assert (d.links, d.sliders, d.dimensions) == ({"1": {}}, {}, {})


def test_unpinning_leaves_the_link_in_place(four_bar):
    draft = open_draft(do(four_bar, removing.unpin, "B", "4"))
    assert list(draft.links["4"]) == ["B0", "C"]
    assert draft.points["C"] == pytest.approx(40 + 60j)


def test_renaming_changes_no_motion():
    d = library("oat-baler")
    for old, new in [("A", "<pin>"), ("2", "crank"), ("3", "6")]:
        d = do(d, naming.rename, old, new)
    d = do(d, naming.rename_dimension, "b6", "r2")
    assert (d.input.driver, d.dimensions["r2"]) == ("crank", 130)
    assert points(d)["E"] == pytest.approx(points(library("oat-baler"))["E"])
    with pytest.raises(MechanismError, match="taken"):
        do(d, naming.rename, "B", "4")
    with pytest.raises(MechanismError, match="cannot name"):
        do(d, naming.rename_dimension, "r2", "mm")


def test_a_plate_can_be_measured_along_another_side():
    before = library("four-bar")
    after = do(before, axes.set_axis, "3", "C", "B")
    at = points(after)
    assert at == pytest.approx(points(before))
    angle = Mechanism(after).solve()["3"].position
    assert cmath.rect(after.dimensions["a3"], angle) == pytest.approx(at["B"] - at["C"])
