"""Linkage's `.linkage2` files, against closed forms."""

import math

import numpy as np
import pytest
from pytest import approx

import kinematics
from kinematics.mechanism import description_of
from tests.kinematics.importing.written import LINKAGE2, bar, connector, linkage2, opened, ratio

MOTOR = connector(0, 0j, anchor=True, input=True, rpm=-30)
BOOM = [connector(0, 0j, anchor=True), connector(1, 4j), connector(2, 3, anchor=True), bar(0, 1)]


def with_more(*elements):
    return LINKAGE2.replace("</linkage2>", "".join([*elements, "</linkage2>"]))


@pytest.mark.parametrize(
    ("units", "unit", "size"), [("Inches", "in", 1), ("Millimeters", "mm", 25.4)]
)
def test_unit_speed_and_sense(units, unit, size, tmp_path):
    (path := tmp_path / "any.name").write_text(LINKAGE2.replace("Inches", units))
    mechanism = kinematics.load(path)
    now = mechanism.solve()
    assert mechanism.unit == unit
    assert (now["C"].position, now["C"].velocity) == approx((4 * size, -3 * math.pi * size))


@pytest.mark.parametrize("name", ["Rod & pin <1>", '5" rod', "Kröte"])
def test_files_that_are_not_well_formed(name):
    text = LINKAGE2.replace('<connector id="1" ', f'<connector id="1"name="{name}"')
    assert opened(text.encode("cp1252"))[0].solve()[name].position == approx(3j)


@pytest.mark.parametrize(("cpm", "offset", "sense"), [(15, 0, 1), (-15, 0, -1), (15, 100, -1)])
def test_an_actuator(cpm, offset, sense):
    ram = bar(2, 1, actuator=True, throw=96, cpm=cpm, startoffset=offset)
    mechanism, warned = opened(linkage2(*BOOM, ram))
    assert mechanism.solve()["2"].velocity == approx(sense * 0.5 * 5 / 12)
    assert "stroke of the actuator C–B, 1 in" in warned


@pytest.mark.parametrize(("limits", "radius"), [((3, 4), 480), ((4, 3), -480)])
def test_an_arc_slot_keeps_its_pin_on_the_arc(limits, radius):
    ends = [connector(3, 11 + 3j, anchor=True), connector(4, 3 + 3j, anchor=True)]
    pin = connector(2, 7 + 5j, limits, slideradius=radius)
    mechanism, _ = opened(linkage2(MOTOR, connector(1, 1j), pin, *ends, bar(0, 1), bar(1, 2)))
    assert abs(mechanism.cycle(12)["C"].position - 7) == approx(5)
    assert [slot.pin for slot in description_of(mechanism).slots.values()] == ["C"]


@pytest.mark.parametrize("are_fixed", [False, True])
def test_two_sliders_of_one_link_are_one_joint(are_fixed):
    """A piston in a fixed guide, or a bar through two fixed eyes."""
    sliders = [connector(n, n + 2, (5, 6), anchor=are_fixed) for n in (3, 4)]
    limits = [connector(n, x, anchor=not are_fixed) for n, x in ((5, 1), (6, 12))]
    piston = bar(2, 5, 6) if are_fixed else bar(2, 3, 4)
    parts = [MOTOR, connector(1, 3j), connector(2, 4), bar(0, 1), bar(1, 2), piston]
    mechanism, _ = opened(linkage2(*parts, *sliders, *limits))
    assert len(description_of(mechanism).sliders) == 1
    assert mechanism.solve(0)["C"].position == approx(8)


@pytest.mark.parametrize(("kind", "sign"), [("gears", -1), ("chain", 1)])
def test_a_gear_turns_with_its_motor_and_carries_what_is_fastened_to_it(kind, sign):
    points = [
        MOTOR,
        connector(1, 5, anchor=True),
        connector(2, 5 + 1j),
        connector(3, 7, fastenlink=2),
    ]
    links = [bar(0, id=1, gear=True), bar(1, id=2, gear=True, fastenlink=3), bar(1, 2, id=3)]
    mechanism, warned = opened(linkage2(*points, *links, ratio({1: 2, 2: 3}, kind)))
    now, speed = mechanism.solve(), sign * 2 / 3 * math.pi
    assert (now["C"].position, now["C"].velocity) == approx((5 + 1j, -speed))
    assert (now["D"].velocity, warned) == (approx(2j * speed), "")


def test_a_planet_rolls_round_a_sun_that_is_held():
    points = [MOTOR, connector(1, 3j), connector(2, 1 + 3j), connector(3, 9, anchor=True)]
    gears = [bar(0, id=1, gear=True, fastenconnector=3), bar(1, id=2, gear=True, fastenlink=3)]
    text = linkage2(*points, *gears, bar(1, 2, id=3), bar(0, 1), ratio({1: 2, 2: 1}))
    cycle = opened(text)[0].cycle(12)
    turn = np.exp(1j * (cycle.input - math.pi / 2))
    assert cycle["C"].position == approx(3j * turn + turn**3)


def test_what_is_left_out_is_named():
    second = connector(4, 20, anchor=True, input=True, rpm=9, alwaysmanual=True, limitangle=40)
    others = [second, connector(5, 21, wobble=3), bar(4, 5), connector(6, 30), bar(6)]
    decoration = [connector(7, 1, layer=1), connector(8, 2, layer=1), bar(7, 8, layer=1)]
    mechanism, warned = opened(with_more(*others, *decoration))
    assert mechanism.solve()["F"].velocity == 0
    for words in ("40° swing", "E is moved by hand", '"wobble"', "point G", "drawing layer"):
        assert words in warned


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('<!DOCTYPE a [<!ENTITY b "c">]>' + LINKAGE2, "never expanded"),
        (LINKAGE2[:-5], "cut short"),
        (with_more("<cam/>"), "<cam>"),
        (with_more(bar(0, 3, cam=True)), '"cam"'),
        (with_more(bar(0, 9)), "connector 9"),
        (with_more(connector(1, 5)), 'the id "1"'),
        (with_more(connector(4, 5, (1, 3))), "Slider E .* no link holds both"),
        (with_more(ratio({1: 1, 2: 1}, "rack")), '"rack"'),
        (with_more(ratio({1: 1, 2: 1})), "needs two gears"),
        (
            with_more(bar(0, id=1, gear=True), bar(2, id=2, gear=True), ratio({1: 1, 2: 1})),
            "gears at A and C",
        ),
        (LINKAGE2.replace("288.000000", "nan"), "y of connector 1 must be a number"),
    ],
    ids=lambda value: value[-12:],
)
def test_refusals(text, message):
    with pytest.raises(kinematics.MechanismError, match=message):
        kinematics.loads(text)
