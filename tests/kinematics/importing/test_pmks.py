"""PMKS+ links, against closed forms."""

import cmath
import math
from urllib.parse import quote

import numpy as np
import pytest
from pytest import approx

import kinematics
from app.cli import main
from tests.kinematics.importing.written import (
    CYLINDER,
    GROUND,
    INPUT,
    PMKS,
    SLIDER,
    WELDED,
    force,
    joint,
    link,
    opened,
    pmks,
)

ADDRESS, PAYLOAD = PMKS.split("?")
CRANK = [joint("A", 0j, GROUND | INPUT), joint("B", 3j)]
FOUR_BAR = [*CRANK, joint("C", 7 + 6j), joint("D", 9, GROUND)]
BARS = [link("AB"), link("BC"), link("CD")]


def turning(now, one, other):
    span = now[other].position - now[one].position
    return ((now[other].velocity - now[one].velocity) / span).imag


@pytest.mark.parametrize(
    "text",
    [
        PMKS,
        f"\ufeff{PAYLOAD}\r\n",
        f"{ADDRESS}?{quote(PAYLOAD)}#top",
        f"{ADDRESS}?{PAYLOAD.replace(' ', '+')}=&utm_source=mail",
        f"{PMKS[:70]}\n{PMKS[70:]}",
        PMKS[:-7],
        PAYLOAD.encode("utf-16"),
    ],
)
def test_a_link_opens_however_it_is_spelled(text):
    mechanism, warned = opened(text)
    now = mechanism.solve()
    assert (mechanism.unit, mechanism.driver, warned) == ("cm", "Crank", "")
    assert (now["B"].position, now["C"].position) == approx((3j, 4))
    assert now["C"].velocity == approx(-3 * math.pi)
    assert now["Connecting rod"].velocity == approx(0)


def test_the_result_is_an_ordinary_mechanism():
    mechanism = kinematics.load(PMKS)
    assert dict(mechanism.dimensions) == {"a2": 3, "a3": 5}
    assert mechanism.replace(a2=5, a3=13).solve()["C"].position == approx(12)
    assert kinematics.loads(kinematics.dumps(mechanism)) == mechanism


def test_the_command_line_takes_a_link_and_prints_its_warnings(capsys):
    upright = pmks([*CRANK, joint("C", 8j, SLIDER, angle=math.pi / 2)], BARS[:2])
    assert main(["solve", upright]) == 0
    printed = capsys.readouterr()
    assert "snapped from 1.571 rad to 90°" in printed.err
    assert "PMKS+" in printed.out


@pytest.mark.parametrize(("flags", "own", "rpm"), [(0, 0, 30), (1, 0, -30), (1, 4.5, 4.5)])
def test_speed_and_sense(flags, own, rpm):
    joints = [joint("A", 0j, GROUND | INPUT, speed=own), *FOUR_BAR[1:]]
    now = opened(pmks(joints, BARS, flags=flags))[0].solve()
    assert turning(now, "A", "B") == approx(rpm * math.pi / 30)


def test_a_motor_at_a_moving_pin_turns_its_second_link_against_its_first():
    joints = [joint("A", 0j, GROUND), joint("B", 3j), joint("C", 7 + 6j, INPUT), FOUR_BAR[3]]
    now = opened(pmks(joints, BARS))[0].solve()
    assert turning(now, "C", "D") - turning(now, "B", "C") == approx(math.pi)
    assert now["C"].position == approx(7 + 6j)


@pytest.mark.parametrize("is_old", [False, True])
def test_a_cylinder_drives_at_its_speed(is_old):
    pivots = [joint("O", 0j, GROUND), joint("C", 4j), joint("G", 3, GROUND), joint("N", 1.5 + 2j)]
    links, at = [link("OC"), link("GN"), link("PC")], 1.8 + 1.6j
    if is_old:
        piston = [joint("P", at, WELDED | GROUND), joint("S", at, SLIDER | INPUT, slot="GN,G,N")]
        links.append(link("PS", kind="YP"))
    else:
        piston = [joint("P", at, WELDED | SLIDER | INPUT, slot="GN,G,N")]
    now = opened(pmks(pivots + piston, links))[0].solve()
    assert now["OC"].velocity == approx(2.5 * 5 / 12)  # s ṡ = 3 · 4 sin θ ω


def test_a_cylinders_slide_is_the_distance_between_its_pins():
    joints = [joint("O", 0j, GROUND), joint("C", 4j), joint("G", 3, GROUND), joint("N", 1 + 8j / 3)]
    joints.append(joint("P", 2 + 4j / 3, CYLINDER | WELDED | SLIDER | INPUT, slot="GN,G,N"))
    mechanism, warned = opened(pmks(joints, [link("OC"), link("GN"), link("PC")]))
    assert "cylinder G–C was snapped" in warned
    assert mechanism.solve(4)["C"].position == approx(1.5 + 1j * math.sqrt(16 - 1.5**2))


def test_a_slot_on_a_part_of_a_welded_body_belongs_to_that_body():
    joints = [*CRANK[:1], joint("B", 1, SLIDER, slot="CD,C,D"), joint("C", 1 - 2j)]
    joints += [joint("D", 1 + 2j), joint("E", 5 + 2j, SLIDER | WELDED)]
    links = [link("AB"), link("CDE", parts="CD,DE"), link("CD", kind="NR"), link("DE", kind="NR")]
    cycle = opened(pmks(joints, links))[0].cycle(12)
    assert cycle["E"].position == approx(4 + 2j + np.cos(cycle.input))


@pytest.mark.parametrize(
    ("unit", "metres", "kilograms", "inertia", "newtons"),
    [
        (2, 1, 1, 1, 1),
        (1, 0.01, 0.001, 1e-4, 1),
        (0, 0.0254, 0.45359237, 0.45359237 * 0.0254**2, 4.4482216152605),
    ],
)
@pytest.mark.parametrize("has_gravity", [True, False])
def test_masses_and_forces(unit, metres, kilograms, inertia, newtons, has_gravity):
    forces = [force("F", "AB", 3 + 4j, 3 + 3j, 10), force("T", "AB", 3 + 4j, -1 + 7j, 2, True)]
    joints, links = [CRANK[0], joint("B", 3 + 4j)], [link("AB", 7, 11, 1.5 + 2j)]
    mechanism, _ = opened(pmks(joints, links, forces, unit, flags=0 if has_gravity else 256))
    found = kinematics.forces.solve(mechanism, 0, speed=0, acceleration=2)
    weight = 7 * kilograms * 9.80665 * 2.5 * has_gravity
    inertial = 2 * (11 * inertia + 7 * kilograms * (2.5 * metres) ** 2)
    assert found.effort == approx(((10 - 2) * newtons * 5 + weight) * metres + inertial)


def test_a_welded_blocks_mass_joins_that_of_its_body():
    joints = [joint("A", 0j, SLIDER | WELDED | INPUT, mass=3), joint("B", 4j)]
    mechanism, _ = opened(pmks(joints, [link("AB", 1, 5, 4j)], unit=2))
    assert "mass = 4, centre = [0, 1], inertia = 17" in kinematics.dumps(mechanism)


@pytest.mark.parametrize("size", [0.2, 1, 30])
@pytest.mark.parametrize("cranks", [2, 3])
def test_a_rounded_parallelogram_stays_one(size, cranks):
    crank, pivots = cmath.rect(size, 1.1), [0.3337j, 2.3459 + 0.7774j, 1.1114 - 0.6666j][:cranks]
    pivots = [size * pivot for pivot in pivots]
    joints = [
        joint(p, at, GROUND | INPUT * (p == "A")) for p, at in zip("ABC", pivots, strict=False)
    ]
    joints += [
        joint(p, at + crank + 0.001 * (p == "E")) for p, at in zip("DEF", pivots, strict=False)
    ]
    links = [link("DEF"[:cranks]), *map(link, ("AD", "BE", "CF")[:cranks])]
    mechanism, warned = opened(pmks(joints, links))
    cycle = mechanism.cycle(50)
    assert "within rounding" in warned
    assert cycle["BE"].g == approx(1)
    assert np.ptp(cycle.input) > 6
    assert mechanism.solve()["E"].position == approx(pivots[1] + crank, abs=0.005)


@pytest.mark.parametrize("more", [["BE"], ["BC", "CE"], ["BF", "CF", "EF"]])
def test_a_braced_parallelogram_is_snapped_too(more):
    joints = [
        CRANK[0],
        joint("B", 1.234 + 2.718j),
        joint("C", 8.235 + 2.718j),
        joint("D", 7, GROUND),
    ]
    joints += [joint("E", 3.3 + 5.1j), joint("F", 6.1 + 6.7j)]
    mechanism, _ = opened(pmks(joints, [*map(link, ["AB", "BCE", "CD", *more])]))
    assert mechanism.cycle(50)["CD"].g == approx(1)


def test_three_cranks_that_are_drawn_nearly_flat_are_snapped():
    crank, pivots = -0.5634 - 1.0848j, {"A": 0j, "B": 2.1147 + 5.1166j, "C": 1.05735 + 2.5583j}
    joints = [joint(p, at, GROUND | INPUT * (p == "A")) for p, at in pivots.items()]
    joints += [joint(p, at + crank) for p, at in zip("DEF", pivots.values(), strict=True)]
    mechanism, _ = opened(pmks(joints, [*map(link, ("AD", "DEF", "BE", "CF"))]))
    assert mechanism.cycle(50)["CF"].g == approx(1)


def test_a_difference_that_rounding_cannot_explain_is_kept():
    joints = [*CRANK[:1], joint("B", 30j), joint("C", 90 + 30.02j), joint("D", 90, GROUND)]
    mechanism, warned = opened(pmks(joints, BARS))
    assert (mechanism.dimensions["a4"], warned) == (30.02, "")


def test_separate_machines_all_run_and_a_second_input_on_one_is_reported():
    joints = [*FOUR_BAR[:3], joint("D", 9, GROUND | INPUT)]
    joints += [joint("E", 20, GROUND | INPUT, speed=-60), joint("F", 21)]
    mechanism, warned = opened(pmks(joints, [*BARS, link("EF")]))
    assert mechanism.drivers == ("AB", "EF")
    assert mechanism.solve()["F"].velocity == approx(-2j * math.pi)
    assert "Left out the input at D" in warned


def test_a_machine_that_rocks_is_said_to_turn_the_others_back():
    rocker = [joint("A", 0j, GROUND), *FOUR_BAR[1:3], joint("D", 9, GROUND | INPUT)]
    crank = [joint("E", 20, GROUND | INPUT), joint("F", 21)]
    assert "all of them turn back" in opened(pmks([*rocker, *crank], [*BARS, link("EF")]))[1]


@pytest.mark.parametrize("driven", ["C", "D"])
def test_two_pins_on_parallel_rails_are_one_joint_with_both_masses(driven):
    """They stand square to the rails, which run opposite ways."""
    joints = [
        joint("C", 0j, SLIDER | INPUT * (driven == "C"), speed=2, mass=3),
        joint("D", 4j, SLIDER | INPUT * (driven == "D"), math.pi, speed=-2, mass=1),
    ]
    mechanism, _ = opened(pmks(joints, [link("CD")], unit=2))
    assert [mechanism.solve()[pin].velocity for pin in "CD"] == approx([2, 2])
    assert kinematics.forces.solve(mechanism).equivalent_inertia == approx(4)


@pytest.mark.parametrize("swings", [False, True])
def test_a_gripper_whose_jaws_hang_on_parallelograms(swings):
    """Its second jaw is redundant. On a cylinder that swings, it also has a freedom too many."""
    pins = dict(zip("BCDE", (1 + 1j, 3 + 1j, 1 - 1j, 3 - 1j), strict=True))
    rails = dict(zip("FGHI", (-2 + 5j, 5j, -2 - 5j, -5j), strict=True))
    joints = [joint(p, at) for p, at in pins.items()]
    joints += [joint(p, at, SLIDER, math.pi / 2) for p, at in rails.items()]
    links = ["ABCDE", "BF", "CG", "DH", "EI", "FG", "HI"]
    if swings:
        joints += [joint("A", 0j), joint("O", -9, GROUND), joint("N", -4)]
        joints += [joint("R", -5, SLIDER | WELDED | INPUT, slot="ON,O,N", speed=1)]
        links += ["ON", "RA"]
    else:
        joints += [joint("A", 0j, SLIDER | INPUT, speed=1)]
    mechanism, warned = opened(pmks(joints, [*map(link, links)]))
    now = mechanism.solve()
    assert [now[pin].velocity for pin in "GI"] == approx([-0.75j, 0.75j])
    assert ("No input moves link ON" in warned) == swings


def test_names_are_kept_as_far_as_they_differ():
    joints = [CRANK[0], joint("B", 3j, name="pin"), joint("C", 7 + 6j, name="pin"), FOUR_BAR[3]]
    now = opened(pmks(joints, [link("AB", name="pin"), link("BC", name="Biyel ü"), BARS[2]]))[
        0
    ].solve()
    assert (now["pin"].position, now["pin_2"].position) == approx((3j, 7 + 6j))
    assert now["pin_3"].g == 1
    assert now["Biyel ü"].position == approx(math.atan2(3, 7))


def test_exact_values_overrule_rounded_ones_and_other_extras_are_named():
    mechanism, warned = opened(pmks(FOUR_BAR, BARS, extras="HlAB,PJB~0~0.00012345,PI~0~1.5,Zx"))
    now = mechanism.solve()
    assert now["B"].position == approx(0.00012345 + 3j, abs=1e-11)
    assert now["AB"].velocity == approx(math.pi / 20)
    assert warned == 'Left out the setting "Zx": from a later version of PMKS+.'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PMKS[:-20], "cut short"),
        (PMKS.replace("Crank", "Krank"), "damaged"),
        (f"{ADDRESS}?library", "holds no mechanism"),
        (f"{ADDRESS}?pmks2:0123abcd.e30", "pmks2"),
        (pmks(FOUR_BAR, BARS, extras="G1~e30"), "gears"),
        (pmks([*FOUR_BAR[:3], FOUR_BAR[3] + "~3"], BARS), "Joint D .* friction"),
        (pmks(["6A,0,0,0"], []), "2023"),
        (pmks(FOUR_BAR, [link("AZ")]), '"Z"'),
        (pmks(FOUR_BAR, [link("AB", kind="QR")]), "Link AB is of a kind"),
        (pmks(FOUR_BAR, BARS, extras="PJB~0~nan"), "must be a number"),
        (pmks([], []), "no link joined to the frame"),
        (pmks([joint(f"J{n}", n) for n in range(1001)], []), "too many points"),
    ],
    ids=lambda value: value[-12:],
)
def test_refusals(text, message):
    with pytest.raises(kinematics.MechanismError, match=message):
        kinematics.loads(text)
