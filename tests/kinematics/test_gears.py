"""Gears, belts, wheels and racks against closed forms, and what is refused."""

import math
import warnings

import numpy as np
import pytest

from kinematics import MechanismError, analysis, design, dumps, example, loads
from kinematics.centres import instant_centres
from kinematics.mechanism import branch_of, model_of, moved_to

ENDLESS = (-math.inf, math.inf)
PAIR = """
[links]
1 = { A0 = [0, 0], B0 = [60, 0] }
2 = { A0 = [0, 0] }
3 = { B0 = [0, 0] }
[gears]
mesh = { links = ["2", "3"], centres = ["A0", "B0"], teeth = [20, 40] }
[input]
driver = "2"
position = 0
"""
RACK = """
[links]
1 = { O = [0, 0] }
2 = { O = [0, 0] }
3 = { R = [0, 0] }
[sliders]
s13 = { guide = "1", block = "3", point = "R", origin = [0, -15] }
[wheels]
pinion = { link = "2", centre = "O", radius = 15, on = "3", origin = "R" }
[input]
driver = "2"
position = 0
"""
DRAWN = """
[links]
1 = ["A0", "C0"]
2 = ["A0", "A"]
3 = ["A", "B"]
4 = ["C", "B"]
5 = ["C0", "C"]
[gears]
mesh = { links = ["2", "5"], centres = ["A0", "C0"], teeth = [30, 20] }
[input]
driver = "2"
[sketch]
A0 = [0, 0]
C0 = [6, 0]
A = [0, -1]
B = [3, 7]
C = [7, 1]
"""


def edited(text, *changes):
    text = text if "\n" in text else dumps(example(text))
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return loads(text)


@pytest.mark.parametrize("size", ["teeth = [20, 40]", 'teeth = ["2*10", 40]'])
@pytest.mark.parametrize(
    ("kind", "ratio", "radii"),
    [
        ("external", -0.5, (20, 40)),
        ("internal", 0.5, (60, 120)),
        ("belt", 0.5, (10, 20)),
        ("Crossed belt", -0.5, (10, 20)),
    ],
)
def test_each_kind_of_pair(kind, ratio, radii, size):
    pair = edited(PAIR, "teeth = [20, 40]", f'{size}, kind = "{kind}", phase = "0.25 rad"')
    assert pair.solve(7.0)["3"].position == pytest.approx(7 * ratio + 0.25)
    assert model_of(pair).geometry.gears["mesh"].radii == pytest.approx(radii)
    assert instant_centres(pair)["2", "3"].point == pytest.approx(60 * ratio / (ratio - 1))


def test_equal_pulleys_have_their_centre_at_infinity():
    belt = edited(PAIR, "teeth = [20, 40]", 'radii = ["1 cm", 10], kind = "belt"')
    point, direction = instant_centres(belt)["2", "3"]
    assert np.isnan(point)
    assert abs(direction.real) == pytest.approx(1)


@pytest.mark.parametrize(
    ("name", "link", "ratio", "turns"),
    [("simple-train", "4", 1 / 2, 6), ("compound-train", "4", 1 / 6, 6)],
)
def test_trains(name, link, ratio, turns):
    train = example(name)
    assert train.solve()[link].g == pytest.approx(ratio)
    assert branch_of(train).period == pytest.approx(turns * math.tau)
    assert analysis.output(train) == link


def test_teeth_are_dimensions():
    assert example("planetary").replace(Np=16).solve()["sun"].g == pytest.approx(1 + 64 / 32)
    assert example("planetary").driven_by("sun").solve()["arm"].g == pytest.approx(32 / 104)


def test_a_second_planet_is_redundant_if_its_phase_fits():
    changes = (
        *("arm = { O = [0, 0],", "twin = { Q = [0, 0] }\narm = { O = [0, 0], Q = [-52, 0],"),
        "[input]",
        'a = { links = ["1", "twin"], centres = ["O", "Q"], teeth = [72, 20], kind = "internal" }\n'
        'b = { links = ["twin", "sun"], centres = ["Q", "O"], teeth = [20, 32] }\n[input]',
    )
    twins = edited("planetary", *changes)
    assert twins.solve()["sun"].g == pytest.approx(3.25)
    assert analysis.mobility(twins)[2:] == (0, 1)
    with pytest.raises(MechanismError, match=r"phases of .* gear pair b disagree by 5°"):
        edited("planetary", *changes, "[20, 32] }\n[in", "[20, 32], phase = 5 }\n[in").solve()


def test_the_cycloid():
    wheel, s = example("cycloid"), np.array([-500, 0, 47, 1e4])
    turn, rim = s / 30, wheel.solve(s)["P"]
    assert rim.position == pytest.approx(30 * (turn - np.sin(turn) + 1j * (1 - np.cos(turn))))
    assert rim.h == pytest.approx((np.sin(turn) + 1j * np.cos(turn)) / 30)
    assert instant_centres(wheel, s)["1", "2"].point == pytest.approx(s)
    for driven, start, turn in ((wheel, 60, 60 * math.pi), (wheel.driven_by("2"), -2, math.tau)):
        assert driven.travel() == ENDLESS
        assert driven.cycle(2).input == pytest.approx([start, start + 1.5 * turn])


def test_rack_and_pinion():
    rack = loads(RACK)
    assert rack.solve(1000.0)["s13"].position == pytest.approx(15_000)
    assert rack.driven_by("s13").solve(30.0)["2"].position == pytest.approx(2)
    assert analysis.mobility(rack) == (3, 3, 1, 1)
    assert analysis.stroke(rack, "s13") is None


def test_a_rack_that_pushes_a_rod_has_limits():
    rod = "4 = { R = [0, 0], B = [300, 0] }\n5 = { O = [0, 0], B = [280, 0] }\n[sliders]"
    pusher = edited(RACK, "[sliders]", rod, "position = 0", "position = 1200")
    assert pusher.travel() == pytest.approx([(gap**2 - 15**2) ** 0.5 / 15 for gap in (20, 580)])


def test_either_wheel_of_the_doubler_may_come_first():
    lines = dumps(example("stroke-doubler")).splitlines()
    at = lines.index("[wheels]")
    lines[at + 1], lines[at + 2] = lines[at + 2], lines[at + 1]
    swapped, inputs = loads("\n".join(lines)), np.arange(7.0)
    wanted = example("stroke-doubler").solve(inputs)["T"].acceleration
    assert swapped.solve(inputs)["T"].acceleration == pytest.approx(wanted)
    assert len(swapped.assemblies()) == 2


def test_gears_inside_a_loop_leave_the_closures_unproved():
    with pytest.warns(UserWarning, match="wheels inside a loop"):
        assert len(example("rolling-wheel").assemblies()) == 2


def gaps(five_bar, inputs):
    """Between the crank pins."""
    size = five_bar.dimensions
    other = math.radians(size["phi"]) - size["N2"] / size["N5"] * inputs
    return abs(size["a1"] + size["a5"] * np.exp(1j * other) - size["a2"] * np.exp(1j * inputs))


@pytest.mark.parametrize(
    ("teeth", "reach"), [(30, 8.3), (21, 8.45), (20.1234567, 8.45), (170, 8.4)]
)
def test_limits_are_found_many_turns_away(teeth, reach):
    five_bar = example("geared-five-bar").replace(N2=teeth, a3=4, a4=reach - 4, phi=130)
    low, high = five_bar.travel()
    assert gaps(five_bar, np.array([low, high])) == pytest.approx(reach)
    assert gaps(five_bar, np.linspace(low, high, 50_000)[1:-1]).max() < reach
    assert not five_bar.solve([high + 0.01, low - 0.01]).reachable.any()


def test_a_motion_that_never_repeats():
    five_bar = example("geared-five-bar").replace(N2=20 * math.sqrt(2))
    assert five_bar.travel() == ENDLESS
    assert np.ptp(five_bar.cycle().input) == pytest.approx(3 * math.tau)
    far = five_bar.solve([-1500.0, 2.0, 1000.0])
    assert abs(far["A"].position - far["C"].position) == pytest.approx(gaps(five_bar, far.input))
    assert abs(far["B"].position - far["C"].position) == pytest.approx(9)
    with pytest.raises(MechanismError, match="never repeats"):
        five_bar.solve(1e6)


def test_dead_centres_are_found_in_every_turn_of_the_period():
    five_bar = example("geared-five-bar")
    g = five_bar.cycle(20_000)["4"].g
    assert len(analysis.zeros_of_g(five_bar, "4")) == np.count_nonzero(g * np.roll(g, 1) < 0) > 2


@pytest.mark.parametrize(
    ("teeth", "driver"), [("30", "2"), ("30", "5"), ("70", "5"), ("7", "2"), ("'10*pi'", "2")]
)
def test_a_gear_on_the_crank_leaves_the_rockers_stroke_as_it_was(teeth, driver):
    geared = edited(
        "crank-rocker",
        *("1 = { ", "1 = { G0 = [0, -90], ", "[input]"),
        "[links.5]\nG0 = [0, 0]\n[gears]\n"
        f"mesh = {{ links = [2, 5], centres = ['A0', 'G0'], teeth = [20, {teeth}] }}\n[input]",
    ).driven_by(driver)
    found, wanted = (analysis.stroke(each, "4") for each in (geared, example("crank-rocker")))
    assert (found.length, found.time_ratio) == pytest.approx((wanted.length, wanted.time_ratio))
    assert analysis.stroke(geared, "5") is None


def test_a_gear_on_a_parallelogram_passes_its_change_points():
    geared = edited(
        "parallelogram",
        *("1 = { ", "1 = { G0 = [0, -90], ", "[input]"),
        "[links.5]\nG0 = [0, 0]\n[gears]\n"
        'mesh = { links = ["4", "5"], centres = ["B0", "G0"], teeth = [20, 30] }\n[input]',
    )
    inputs = np.arange(-8, 9) * math.pi / 2
    assert geared.solve(inputs)["5"].position == pytest.approx(-2 / 3 * inputs)
    assert geared.solve(inputs)["5"].g == pytest.approx(-2 / 3)
    assert len(analysis.singular_positions(geared)) == 6


@pytest.mark.parametrize("position", ["", "position = -90", "position = 270"])
def test_listed_links_take_their_phase_from_the_sketch(position):
    drawn = edited(DRAWN, "[sketch]", f"{position}\n[sketch]")
    assert drawn.solve()["C"].position == pytest.approx(7 + 1j)
    turned = loads(dumps(moved_to(drawn, drawn.solve().input + math.tau)))
    assert turned.solve()["C"].position == pytest.approx(5 - 1j)


def test_a_listed_wheel_takes_its_phase_from_the_sketch():
    text = dumps(example("rolling-wheel")).replace("position = 70", "")
    drawn = edited(
        text + "A = [0, 25]\n",
        *('{ A = [0, 0], B = ["a3", 0] }', '["A", "B"]'),
        *('{ C = [0, 0], B = [0, "a4"] }', '["C", "B"]'),
    )
    assert drawn.solve()["B"].position == pytest.approx(145 + 5j)


THIRD = 'again = { links = ["3", "2"], centres = ["B0", "A0"], teeth = [30, 30] }\n[input]'


@pytest.mark.parametrize(
    ("text", "changes", "words"),
    [
        (
            PAIR,
            ("[input]", THIRD),
            "locked: link 2 cannot move, because of gear pair mesh and gear pair again",
        ),
        (PAIR, (", B0 = [60, 0] }", " }"), "Line 7: Gear pair mesh has no carrier"),
        (PAIR, ('"B0"]', '"A0"]'), '"A0" is not a point of link 3'),
        (PAIR, ("[60, 0]", "[0, 0]"), "centres in one place"),
        (PAIR, ("[20, 40]", "[20, -40]"), "above zero"),
        (PAIR, ("[20, 40]", "20"), "teeth must be a list of 2"),
        (PAIR, (", teeth = [20, 40]", ""), "needs either teeth or radii"),
        (PAIR, ("[20, 40]", '[20, 20], kind = "internal"'), "ring must be larger"),
        (PAIR, ("[20, 40]", '[20, 40], kind = "bevel"'), '"bevel" is not one of the choices'),
        (PAIR, ("teeth = [20, 40]", 'radii = [20, 40], kind = "crossed-belt"'), "too large"),
        (PAIR, ("mesh =", "B0 ="), 'The name "B0" is used twice'),
        (PAIR, ("[gears]", "[[gears]]"), "Only [[input]] has double brackets"),
        (RACK, ("radius = 15", "radius = -15"), "its radius must be 15 mm, not -15"),
        (RACK, ("radius = 15", "radius = 0"), "radius of zero"),
        (RACK, ('on = "3", origin = "R"', 'on = "2", origin = "O"'), "roll on itself"),
        (
            "four-bar",
            (
                "[input]",
                '[gears]\nm = { links = [2, 4], centres = ["A0", "B0"], teeth = [1, 2] }\n[input]',
            ),
            "locked: links 1, 2, 3 and 4, with gear pair m,",
        ),
    ],
)
def test_refusals(text, changes, words):
    with pytest.raises(MechanismError) as refusal:
        edited(text, *changes).solve()
    assert words in str(refusal.value)


def test_a_fit_is_refused():
    with pytest.raises(MechanismError, match="no gears"):
        design.fit(example("geared-five-bar"), "B", [0, 1], [3 + 7j, 4 + 7j], ["a3"])


def test_gears_that_cannot_be_made_are_warned_of():
    with pytest.warns(UserWarning, match="link planet is in gear pairs outer and inner, which can"):
        edited("planetary", '"Ns + 2*Np"', "80")
    with pytest.warns(UserWarning, match="pitch radii are 20 and 40 mm"):
        edited(PAIR, "teeth = [20, 40]", "radii = [10, 20]")
    with warnings.catch_warnings(action="error"):
        edited("compound-train", '["n3", "N4"]', "[10, 20]")  # another gear on the same shaft


@pytest.mark.parametrize(
    ("loops", "guess"),
    [
        (["e^(i t2) + 7 e^(i t3) = 6 + 1.5 e^(i(-2 t2 + 30)) + 9 e^(i t4)"], ""),
        (["e^(i t2) + 7 e^(i t3) = 6 + 1.5 e^(i t5) + 9 e^(i t4)", "t5 = -2*t2 + 30"], "t5 = -90"),
    ],
)
def test_a_typed_geared_five_bar(loops, guess):
    driving = "driver = 't2'\nposition = 60\nspeed = 10\nacceleration = 3"
    typed = loads(f"loops = {loops}\n[input]\n{driving}\n[guess]\nt3 = 64\nt4 = 106\n{guess}")
    for mechanism in (typed, loads(dumps(typed.driven_by("t4")))):
        track = mechanism.solve()["t3"]
        found = (track.position, track.velocity, track.acceleration)
        assert found == pytest.approx([1.11861739426, 0.209920644424, 128.926578924], rel=1e-9)
    assert dumps(typed).startswith("format = 2")
    assert len(typed.assemblies()) == 2
    assert analysis.mobility(typed)[2:] == (1, 1)


def test_a_typed_wheel_and_a_typed_train():
    loops = ["25 e^(i t2) + 140 e^(i t3) = 130 + s - 15i + 20i e^(i t4)", "s = -45*t4"]
    wheel = loads(f"loops = {loops}\ninput = {{ driver = 't2', position = 70 }}\nguess.s = 10")
    assert wheel.solve(2.0)["t4"].h == pytest.approx(example("rolling-wheel").solve(2.0)["4"].h)
    train = loads("loops = ['t3 = -2*t2', '3*t4 = -t3']\ninput = { driver = 't2', position = 0 }")
    assert train.solve(6.0)["t4"].position == pytest.approx(4)


def test_typed_relations_that_lock_are_named():
    text = "loops = ['t3 = -2*t2', 't3 = t2 + 0*t4']\ninput = { driver = 't2', position = 0 }"
    with pytest.raises(MechanismError, match="t2 cannot move, because of line 1 and line 2"):
        loads(text).solve()


def test_a_rack_in_a_swinging_yoke():
    swinging = loads("""
        sliders.s = { guide = "3", block = "4", point = "O", origin = [0, 15] }
        wheels.w = { link = "5", centre = "O", radius = 15, on = "3", origin = "A" }
        input = { driver = "2", position = 30 }
        [links]
        1 = { A0 = [0, 0], O = [100, 0] }
        2 = { A0 = [0, 0], A = [30, 0] }
        3 = { A = [0, 0] }
        4 = { O = [0, 0] }
        5 = { O = [0, 0] }
    """)
    motion = swinging.cycle(7)
    gap = 100 - 30 * np.exp(1j * motion.input)
    tangent = np.sqrt(abs(gap) ** 2 - 15**2)
    rack = np.angle(gap) - np.arctan2(15, tangent)
    assert motion["5"].position == pytest.approx(rack - tangent / 15)
