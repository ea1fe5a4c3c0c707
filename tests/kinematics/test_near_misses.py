"""Linkages a hair away from a change point. Each may move as that one does or as itself, but has
no limit that is none, and keeps every real one."""

import math

import numpy as np
import pytest

import kinematics
from kinematics import analysis

GAPS = [sign * 10.0**-power for power in range(4, 16) for sign in (1, -1)] + [3e-11, -4e-10]
TEN_DIGITS = 3e-9  # of a linkage about ten long
INPUTS = np.radians([-400, -30, -1, 2, 100, 359, 390, 700])


def typed(*loops, position, driver="t2"):
    return kinematics.loads(f"""
        loops = {[loop.replace("+ -", "- ") for loop in loops]}
        [input]
        driver = "{driver}"
        position = {position}
    """)


def bar(length, angle):
    return f"{length!r}*exp(i*{angle})"


def four_bar(a1, a2, a3, a4, crank="t2"):
    return f"{bar(a2, crank)} + {bar(a3, 't3')} - {a1!r} - {bar(a4, 't4')}"


def slotted(a1):
    return f"{bar(3, 't2')} - {a1!r} - s*exp(i*t4)"


# Loops with no trouble of their own, which hang from the crank and from the rocker.
AHEAD = f"{bar(1, 't2')} + {bar(8, 't5')} - 9 - {bar(5, 't6')}"
BEHIND = AHEAD.replace("t2", "t4")


def coupled(loop):
    """The sum and the difference of two loops hold all of their unknowns."""
    return f"{loop} + ({AHEAD}) = 0", f"{loop} - ({AHEAD}) = 0"


def kite_angles(gap, inputs):
    """Both ways in which the rocker of the kite 3 + gap, 3, 7, 7 can stand."""
    span = 3 * np.exp(1j * inputs) - (3 + gap)
    return np.angle(span) + np.outer([1, -1], np.arccos(abs(span) / 14))


def slot_angles(gap, inputs):
    return np.angle(3 * np.exp(1j * inputs) - (3 + gap)) + np.array([[0], [math.pi]])


def driven_kite(gap):
    """Its crank is that of a parallelogram, which lies flat just as the pins pass."""
    first = f"{bar(1, 't2')} + {bar(4, 't7')} - 4 - {bar(1, 't8')} = 0"
    return first, four_bar(3 + gap, 3, 7, 7, "t8") + " = 0"


PASSING = {
    "kite": (lambda gap: [four_bar(3 + gap, 3, 7, 7) + " = 0"], kite_angles),
    "slot": (lambda gap: [slotted(3 + gap) + " = 0"], slot_angles),
    "kite that drives": (
        lambda gap: [four_bar(3 + gap, 3, 7, 7) + " = 0", BEHIND + " = 0"],
        kite_angles,
    ),
    "slot that drives": (lambda gap: [slotted(3 + gap) + " = 0", BEHIND + " = 0"], slot_angles),
    "driven kite": (driven_kite, kite_angles),
    "coupled kite": (lambda gap: coupled(four_bar(3 + gap, 3, 7, 7)), kite_angles),
    "coupled slot": (lambda gap: coupled(slotted(3 + gap)), slot_angles),
}


def check_turns_fully(mechanism, gap, wanted):
    assert mechanism.travel() == (-math.inf, math.inf)
    motion = mechanism.solve(INPUTS)
    crank = motion["t8" if "t8" in motion else "t2"].position
    errors = abs(np.exp(1j * motion["t4"].position) - np.exp(1j * wanted(gap, crank)))
    assert errors.min(axis=0).max() < 1e-8
    closures = errors.argmin(axis=0)
    # The regular neighbour keeps its closure. The change point swaps it on each turn.
    swapped = (closures + np.floor(INPUTS / math.tau)) % 2
    assert np.ptp(closures) == 0 or (abs(gap) < TEN_DIGITS and np.ptp(swapped) == 0)
    assert np.ptp(swapped) == 0 or abs(gap) > 1e-13


@pytest.mark.parametrize("kind", PASSING)
def test_pins_that_pass_close_by_make_no_limit(kind):
    loops, wanted = PASSING[kind]
    for number, gap in enumerate(GAPS[::3] if "coupled" in kind else GAPS):
        closures = typed(*loops(gap), position=(60, 200, 0, -0.01, 180)[number % 5]).assemblies()
        for mechanism in (closures[0], closures[-1]):
            check_turns_fully(mechanism, gap, wanted)


def triad(gap, position=60):
    """Two bars keep a plate from turning, so that the third and the crank make a kite."""
    pin = 3 + gap + 7 * np.exp(1j * kite_angles(gap, np.radians([position]))[0, 0])
    return kinematics.loads(f"""
        [links]
        1 = {{ O = [0, 0], B0 = [5, 4], C0 = [9, -1] }}
        2 = {{ O = [0, 0], A = [3, 0] }}
        3 = {{ A = [0, 0], P = [7, 0] }}
        4 = {{ B0 = [0, 0], B = [7, 0] }}
        5 = {{ C0 = [0, 0], C = [7, 0] }}
        6 = {{ P = [{3 + gap}, 0], B = [5, 4], C = [9, -1] }}
        [input]
        driver = "2"
        position = {position}
        [sketch]
        P = [{pin.real}, {pin.imag}]
        B = [{pin.real + 2}, {pin.imag + 4}]
    """)


def test_a_borderline_gap_is_judged_the_same_from_every_side():
    loops = coupled(four_bar(2.78 + 3.3e-10, 1.47, 2.78, 1.47))
    for mechanism in typed(*loops, position=77).assemblies():
        assert np.abs(mechanism.travel()) in [
            pytest.approx([end] * 2, abs=1e-4) for end in (math.pi, math.inf)
        ]


@pytest.mark.parametrize(
    ("gap", "position"),
    [*((gap, 60) for gap in GAPS[1::6]), (-6.4e-10, 218), (5.4e-10, 295), (1.07e-8, 249)],
)
def test_a_triad_whose_pins_pass_close_by_makes_no_limit(gap, position):
    mechanism = triad(gap, position)
    assert mechanism.travel() == (-math.inf, math.inf)
    rocker = np.exp(1j * mechanism.solve(INPUTS)["4"].position)
    assert abs(rocker - np.exp(1j * kite_angles(gap, INPUTS))).min(axis=0).max() < 1e-8


def kite_limits(gap):
    limit = 2 * math.asin(abs(gap) / 6)
    return limit, math.tau - limit


def flat_limits(gap):
    """Of a crank 1 on a frame 4 + gap, whose pin must stay within 5 of the other pivot."""
    limit = math.pi - 2 * math.asin(math.sqrt(gap * (10 + gap) / (4 * (4 + gap))))
    return -limit, limit


def slider_limits(gap):
    limit = 2 * math.asin(math.sqrt(gap / 4))
    return limit - 3 * math.pi / 2, math.pi / 2 - limit


BLOCKED = {
    "kite": (lambda gap: four_bar(3, 3, 7 + gap, 7), kite_limits),
    "slot": (lambda gap: f"{slotted(3)} + i*{bar(gap, 't4')}", kite_limits),
    "four-bar": (lambda gap: four_bar(4 + gap, 1, 3.5, 1.5), flat_limits),
    "slider": (lambda gap: f"{bar(2, 't2')} + {bar(5 - gap, 't3')} + 3*i - s", slider_limits),
}


@pytest.mark.parametrize("is_coupled", [False, True])
@pytest.mark.parametrize("kind", BLOCKED)
def test_real_limits_are_found_however_narrow_the_gap(kind, is_coupled):
    loop, wanted = BLOCKED[kind]
    for gap in [gap for gap in GAPS if gap > 0][:: 2 if is_coupled else 1]:
        loops = coupled(loop(gap)) if is_coupled else [loop(gap) + " = 0"]
        closures = typed(*loops, position=30).assemblies()
        for mechanism in (closures[0], closures[-1]):
            if gap > TEN_DIGITS or analysis.limits(mechanism):
                assert analysis.limits(mechanism) == pytest.approx(wanted(gap), abs=1e-9)
            else:
                assert mechanism.travel() == (-math.inf, math.inf)


@pytest.mark.parametrize("gap", GAPS)
def test_a_piston_whose_pins_pass_close_by(gap):
    low, high = typed(slotted(3 + gap) + " = 0", position=2, driver="s").travel()
    assert high == pytest.approx(6 + gap, abs=1e-11)
    passes = abs(gap) < TEN_DIGITS and low < 0
    assert low == pytest.approx(-6 - gap if passes else abs(gap), abs=1e-11)


@pytest.mark.parametrize("gap", GAPS)
def test_two_lines_that_all_but_coincide(gap):
    mechanism = typed(f"s*exp(i*t2) - u - 2 + i*{gap!r} = 0".replace("*-", "*-1*"), position=60)
    if abs(gap) > TEN_DIGITS or math.isfinite(mechanism.travel()[0]):
        assert mechanism.travel() == pytest.approx((0, math.pi), abs=1e-6)
        assert mechanism.solve(1.0)["s"].position == pytest.approx(-gap / math.sin(1), abs=1e-15)
    else:
        assert analysis.singular_positions(mechanism) == pytest.approx((math.pi, math.tau))


@pytest.mark.parametrize("passing", [lambda a1: four_bar(a1, 3, 7, 7), slotted])
def test_a_parallelogram_that_is_whipped_through_its_change_point_stays_one(passing):
    parallel = "exp(i*t4) + 4*exp(i*t5) = 4*exp(i*40) + exp(i*t6)"
    last = "exp(i*t6) + 8*exp(i*t7) = 9 + 5*exp(i*t8)"
    for gap in GAPS[3::5]:
        closures = typed(passing(3 + gap) + " = 0", parallel, last, position=60).assemblies()
        for mechanism in closures[::2]:
            assert mechanism.travel() == (-math.inf, math.inf)
            motion = mechanism.solve(INPUTS)
            turned = motion["t6"].position - motion["t4"].position
            is_parallel = abs(np.exp(1j * turned) - 1) < 1e-7
            assert np.ptp(turned) < 1e-7 if is_parallel.any() else np.ptp(turned) > 1


@pytest.mark.parametrize("gap", [1e-4, -1e-5, 1e-6, -1e-7, 1e-8, -1e-8])
def test_a_sharp_turn_is_not_smoothed_over(gap):
    inputs = np.outer([1, -1], [0, *np.geomspace(1e-8, 1e-1, 30)]).ravel()
    rocker = typed(four_bar(3 + gap, 3, 7, 7), position=50).solve(inputs)["t4"].position
    errors = abs(np.exp(1j * rocker) - np.exp(1j * kite_angles(gap, inputs)))
    assert errors.min(axis=0).max() < 1e-6
    coupler = 9 - abs(gap)  # of a near parallelogram, which passes 0° and turns back before 180°
    motion = typed(four_bar(9, 2, coupler, 2), position=50).solve(inputs)
    pin = 9 + 2 * np.exp(1j * motion["t4"].position)
    assert abs(pin - 2 * np.exp(1j * inputs)) == pytest.approx(coupler, abs=1e-12)
    assert 2 * np.exp(1j * inputs) + coupler * np.exp(1j * motion["t3"].position) == pytest.approx(
        pin
    )
