"""Gears, wheels and slots, drawn as a new user would. The numbers come from closed forms."""

import cmath
import math

import numpy as np
import panel as pn
import pytest

from app.editor.picture import paths_of
from kinematics import example
from kinematics.drafting.opening import open_draft
from kinematics.mechanism import model_of
from tests.app.editor.test_editor import User


def enter(user, values):
    for name, value in values.items():
        user.enter(name, str(value))
        assert not user.page.texts("message")


def at(user, point):
    return next({"at": p["at"], "point": point} for p in user.sheet["points"] if p["name"] == point)


def speeds(user):
    assert user.store.fault is None, user.store.fault
    return [user.store.now[link].velocity for link in list(user.store.description.links)[1:]]


def radii(user):
    return [
        r for mesh in model_of(user.store.mechanism).geometry.gears.values() for r in mesh.radii
    ]


def five_bar(user):
    for ends in [([0, 0], [5, 9]), ([5, 9], [36, 70]), ([36, 70], [70, -12]), ([70, -12], [60, 0])]:
        user.use("bar", *ends)
    user.use("pivot", [60, 0])


def apex(left, right, near, far):
    span = abs(right - left)
    corner = math.acos((near**2 + span**2 - far**2) / (2 * near * span))
    return left + cmath.rect(near, cmath.phase(right - left) + corner)


@pytest.mark.parametrize("gears_first", [False, True])
def test_a_geared_five_bar(blank, gears_first):
    if gears_first:
        blank.use("gear", [0, 0], [60, 0])
        for ends in [([0, 0], [5, 9]), ([60, 0], [70, -12]), ([5, 9], [36, 70])]:
            blank.use("bar", *ends)
        blank.use("bar", [70, -12], [36, 70])
        crank, lengths, joint = "3", {"a2": 10, "a3": 15, "a4": 70, "a5": 90}, "C"
    else:
        five_bar(blank)
        assert "5 links and 5 pins: 2 freedoms, but only 1 input" in blank.sheet["sentence"]
        blank.use("gear", [0, 0], [60, 0])
        crank, lengths, joint = "5", {"a2": 10, "a3": 70, "a4": 90, "a5": 15}, "B"
    assert "5 links, 5 pins and 1 gear pair: 1 freedom, for 1 input" in blank.sheet["sentence"]
    assert blank.store.now[joint].position == pytest.approx(36 + 70j)
    enter(
        blank, {"Part": "mesh1", "Phase": 30, "Teeth on link 2": 30, f"Teeth on link {crank}": 20}
    )
    enter(blank, {f"Dimension {name}": length for name, length in lengths.items()})
    enter(blank, {"Position": 420, "Speed": 10})

    def closed_form(q):
        return apex(cmath.rect(10, q), 60 + cmath.rect(15, math.radians(30) - 1.5 * q), 70, 90)

    q, now = math.radians(420), blank.store.now[joint]
    assert now.position == pytest.approx(closed_form(q))
    assert now.velocity == pytest.approx((closed_form(q + 1e-6) - closed_form(q - 1e-6)) / 2e-7)
    assert any("= −1.5 " in text.value for text in blank.page.widgets(pn.widgets.StaticText))
    enter(blank, {"Angle now": -500})
    assert float(blank.boxes["Phase"]) == pytest.approx(-500 + 1.5 * 420)
    enter(blank, {"Kind": "belt"})
    assert blank.store.now[crank].position == pytest.approx(math.radians(130 + 1.5 * 420))


def test_a_simple_train_keeps_one_module_and_a_compound_one_has_two_gears_on_a_shaft(blank):
    blank.use("gear", [0, 0], [50, 0])
    blank.use("gear", [50, 0], [50, 70])
    enter(blank, {"Teeth on link 4": 45, "Teeth on link 3": 25})
    assert speeds(blank) == pytest.approx([1, -20 / 25, 20 / 45])
    assert radii(blank) == pytest.approx([teeth * 50 / 45 for teeth in (20, 25, 25, 45)])
    blank.page.enter("The same gear at B₀ as in mesh₁", False)
    enter(blank, {"Teeth on link 3": 15})
    assert speeds(blank) == pytest.approx([1, -0.8, 0.8 * 15 / 45])
    blank.use("compound", at(blank, "C0"), [120, 70])
    enter(blank, {"Sizes as": "radii", "Radius on link 4": 10, "Radius on link 5": 40})
    assert speeds(blank)[-1] == pytest.approx(-0.8 / 3 / 4)
    assert radii(blank)[-2:] == pytest.approx([10, 40])


def test_a_reverted_train_gets_a_second_link_on_its_first_pivot(blank):
    blank.use("gear", [0, 0], [50, 0])
    blank.use("compound", [50, 0], [0, 0])
    assert speeds(blank) == pytest.approx([1, -2 / 3, 4 / 9])


@pytest.mark.parametrize(
    "steps", [["planet", "ring"], ["bar", "gear", "ring"], ["bar", "ring", "gear"]]
)
def test_a_planetary_train(blank, steps):
    for tool in steps:
        blank.use(tool, [0, 0], [50, 0])
    pairs = {pair.kind: (name, pair.links) for name, pair in blank.store.description.gears.items()}
    (inner, (sun, planet)), (outer, _) = pairs["external"], pairs["internal"]
    enter(blank, {"Part": inner, f"Teeth on link {sun}": 32, f"Teeth on link {planet}": 20})
    if steps[-1] == "gear":
        assert "cannot share one module" in blank.sheet["sentence"]
        enter(blank, {"Part": outer, "Teeth on link 1": 72})
    assert blank.sheet["sentence"].endswith("2 gear pairs: 1 freedom, for 1 input.")
    assert blank.store.now[sun].velocity == pytest.approx(1 + 72 / 32)
    enter(blank, {"Part": outer, "Gear at A0": ""})
    assert "2 freedoms, but only 1 input" in blank.sheet["sentence"]
    enter(blank, {"Part": inner, "Gear at A0": "1"})
    assert speeds(blank)[-1] == pytest.approx(1 + 32 / 72)


def test_a_second_planet_is_like_the_first_and_locks_nothing(blank):
    for tool, planet in [("planet", [50, 0]), ("ring", [50, 0]), ("planet", [-30, 30])]:
        blank.use(tool, [0, 0], planet)
    blank.use("ring", at(blank, "B"), [0, 0])
    enter(blank, {"Position": 100, "Dimension N3": 36})
    assert speeds(blank) == pytest.approx([1, 1 + 96 / 36, 1 - 96 / 30, 1 - 96 / 30])
    assert abs(blank.store.now["B"].position) == pytest.approx(50)


@pytest.mark.parametrize(("tool", "sense"), [("belt", 1), ("crossed-belt", -1), ("ring", 1)])
def test_belts_and_a_ring_on_fixed_pivots(blank, tool, sense):
    blank.use(tool, [0, 0], [100, 0])
    word = "Teeth" if tool == "ring" else "Radius"
    enter(blank, {f"{word} on link 2": 36, f"{word} on link 3": 12})
    assert speeds(blank) == pytest.approx([1, 3 * sense])
    enter(blank, {"Kind": "external"})
    assert speeds(blank) == pytest.approx([1, -3])


def test_gears_with_nothing_to_hold_them_are_refused_and_deleting_says_what_else_goes(blank):
    five_bar(blank)
    before = blank.store.description
    blank.use("gear", [0, 0], [36, 70])
    assert "Draw a bar between them" in blank.page.last("editor.refused")
    assert blank.store.description == before
    blank.use("gear", [0, 0], [60, 0])
    blank.page.receive("editor.select", {"at": [0, 24], "disc": blank.sheet["discs"][0]})
    blank.page.receive("editor.delete")
    assert (blank.store.description.gears, blank.store.description.dimensions) == (
        {},
        before.dimensions,
    )
    blank.store.undo()
    enter(blank, {"Part": "5", "Delete": None})
    assert "also removed gear pair mesh1" in blank.page.last("notice")["text"]


def test_a_rolling_wheel_draws_a_cycloid(blank):
    blank.use("wheel", [0, 20], [0, 0])
    blank.use("point", [0, 20], [0, 0])
    enter(blank, {"Part": "s12", "Radius": 30, "Dimension a2": 30, "Driver": "s12"})
    enter(blank, {"Position": 60, "Speed": 90})
    assert "wheel s₁₂ rolls freely" in blank.sheet["sentence"]
    now = blank.store.now["B"]
    assert now.position == pytest.approx(30 * complex(2 - math.sin(2), 1 - math.cos(2)))
    assert now.velocity == pytest.approx(90 * complex(1 - math.cos(2), math.sin(2)))


def test_a_crank_and_rod_on_a_wheel_match_the_library(blank):
    blank.use("bar", [0, 0], [10, 20])
    blank.use("wheel", [140, -20], [140, -60])
    enter(blank, {"Offset": -60, "Radius": 45})
    blank.use("bar", [10, 20], {"at": [145, 5], "link": "3"})
    known = example("rolling-wheel").solve()
    enter(blank, {"Dimension a2": 25, "Dimension a3": 20, "Dimension a4": 140, "Position": 70})
    enter(blank, {"Part": "s13", "Angle now": math.degrees(known["4"].position) + 90})
    enter(blank, {"Speed": 5, "Acceleration": -3})
    assert blank.store.now["3"].acceleration == pytest.approx(known["4"].acceleration)


def test_a_circle_is_traced_once_and_finely_in_a_cycle_of_many_turns():
    user = User("planetary")
    paths = paths_of(open_draft(user.store.description), user.store.mechanism)
    steps = np.angle(paths["P"][1:] / paths["P"][:-1])
    assert steps.max() < 0.15
    assert steps.sum() == pytest.approx(math.tau, abs=0.15)


def test_a_pinion_between_a_fixed_line_and_a_rack_doubles_the_stroke(blank):
    blank.use("bar", [0, 0], [0, 30])
    blank.use("bar", [0, 30], [120, 0])
    blank.use("wheel", [120, 0], [120, -20])
    blank.use("rack", [120, 0], [120, 20])
    for radius in (20, 25):
        enter(blank, {"Radius": radius})
        axle, wheel, rack = (blank.store.now[name].velocity for name in ("B", "4", "s15"))
        assert (rack, wheel) == pytest.approx((2 * axle.real, -axle.real / radius))
    assert "1 wheel and 1 rack: 1 freedom" in blank.sheet["sentence"]


@pytest.mark.parametrize("degrees", [-90, 0, 105])
def test_a_rack_stays_on_its_pinion(blank, degrees):
    way = cmath.rect(1, math.radians(degrees))
    blank.use("wheel", [0, 0], [0, 0.0])
    blank.use("rack", [10, 5], [10 + 20 * way.real, 5 + 20 * way.imag])
    enter(blank, {"Position": 30})
    assert blank.store.mechanism.replace(r2=7).solve()["A"].velocity == pytest.approx(7j * way)
    blank.page.receive("editor.drop", {"point": "A0", "to": {"at": [30, 40]}})
    enter(blank, {"Part": "s32", "Radius": 35})
    assert blank.store.now["A"].velocity == pytest.approx(35j * way)


def test_a_wheel_rolls_on_a_turning_bar(blank):
    blank.use("bar", [0, 0], [100, 0])
    blank.use("wheel", [60, 15], {"at": [58, 0], "link": "2"})
    blank.use("input", [60, 15])
    enter(blank, {"Driver 2": "s23", "Speed 2": 30})
    assert speeds(blank) == pytest.approx([1, 1 - 30 / 15])


def test_pins_in_a_straight_and_a_curved_slot(blank):
    blank.use("bar", [0, 0], [0, 30])
    blank.use("bar", [0, 30], [40, 60])
    blank.use("arc", [0, 30], [90, 90], [0, 0])
    assert "Pick another centre" in blank.page.last("editor.refused")
    blank.use("arc", [40, 60], [90, 90], [70, 0])
    assert blank.store.description.slots["4"].pin == "B"
    assert "data-slot" in blank.sheet["scene"]["svg"]
    enter(blank, {"Dimension a4": 65})
    assert blank.store.now["B"].position == pytest.approx(apex(30j, 70, 50, 65))
    blank.page.receive("editor.delete")
    blank.use("slot", at(blank, "B"), [200, at(blank, "B")["at"][1]])
    assert blank.store.now["B"].velocity == pytest.approx(-30)
    assert blank.boxes["Drawn as"] == "B in a slot of 1"
    blank.use("bar", at(blank, "B"), [0, 90])
    assert blank.store.description.slots
    enter(blank, {"Part": "s14", "Drawn as": "A block"})
    assert not blank.store.description.slots
