"""Each slip against a closed form in which that slip is made."""

import cmath
import math
from math import cos, degrees, radians, sin

import numpy as np
import pytest

from kinematics import MechanismError, example, loads
from kinematics.exercise import check
from kinematics.exercise.attempts import Attempt, solved
from kinematics.exercise.marking import Marker
from kinematics.exercise.slips import driving
from kinematics.library import NAMES
from kinematics.mechanism import with_input
from kinematics.model.notation import QUANTITIES
from tests.kinematics.exercise.chance import falsely_named

FOUR_BAR = with_input(example("four-bar"), acceleration=25)
TYPED = loads(
    """
    unit = "cm"
    loops = ["a2*exp(i*t2) = a1 + s*exp(i*t4)"]
    dimensions = { a1 = 5, a2 = 2 }
    input = { driver = "t2", position = 116, speed = 10 }
    guess = { t4 = 160, s = 6 }
    """
)


def four_bar(closure=1, t2=radians(110), w2=10, a2=25, normals=(1, 1, 1), t3=None, t4=None):  # noqa: B008
    """6, 3, 7 and 9 cm. `normals` weigh the normal terms of crank, coupler and rocker."""
    diagonal = 6 - cmath.rect(3, t2)
    if t3 is None:
        d = abs(diagonal)
        t3 = cmath.phase(diagonal) + closure * math.acos((49 + d * d - 81) / (14 * d))
    if t4 is None:
        t4 = cmath.phase(cmath.rect(7, t3) - diagonal)
    w3 = 3 * w2 * sin(t2 - t4) / (7 * sin(t4 - t3))
    w4 = 3 * w2 * sin(t2 - t3) / (9 * sin(t4 - t3))
    n2, n3, n4 = np.multiply(normals, [3 * w2**2, 7 * w3**2, 9 * w4**2])
    along = 3 * a2 * sin(t2 - t3) + n2 * cos(t2 - t3) + n3 - n4 * cos(t4 - t3)
    return {
        **{"3.position": t3, "4.position": t4, "3.velocity": w3, "4.velocity": w4},
        "4.acceleration": along / (9 * sin(t4 - t3)),
    }


def inverted_slider_crank(coriolis=2, normal=1):
    """5 and 2 cm at 116° and 10 rad/s: the guide's α, and the slide's s̈."""
    s, t4 = cmath.polar(cmath.rect(2, radians(116)) - 5)
    across = radians(116) - t4
    w4, slip = 20 * cos(across) / s, -20 * sin(across)
    return (-200 * sin(across) - coriolis * w4 * slip) / s, -200 * cos(across) + normal * s * w4**2


def slip_of(mechanism, key, answer, **options):
    verdict = check(mechanism, {key: answer}, **options)[key]
    assert not verdict.right
    return verdict.slip


def rounded(answers):
    return {key: float(f"{value:.4g}") for key, value in answers.items()}


@pytest.mark.parametrize("name", NAMES)
def test_solving_again_with_no_slip_gives_the_solver_s_values(name):
    mechanism = example(name)
    right, motion = solved(mechanism), mechanism.solve()
    again = Attempt(mechanism, driving(right), {k: v + 0.01 for k, v in right.known.items()})
    for askable in Marker(mechanism).table.values():
        owner, quantity, *aspect = [*askable.key.split("."), ""]
        if owner in motion and quantity in QUANTITIES and aspect == [""]:
            expected = getattr(motion[owner], quantity)
            assert askable.gap(askable.find(again), expected) < 1e-7 * askable.size(expected)


def test_right_answers_have_no_slip():
    verdicts = check(FOUR_BAR, rounded(four_bar()))
    assert {(v.right, v.slip, v.follows) for v in verdicts.values()} == {(True, None, None)}


@pytest.mark.parametrize(
    ("slip", "key", "made"),
    [
        ("closure", "4.position", {"closure": -1}),
        ("closure", "4.acceleration", {"closure": -1}),
        ("rpm", "4.velocity", {"w2": 300 / math.pi}),
        ("rpm", "4.acceleration", {"w2": 300 / math.pi}),
        ("degrees", "4.acceleration", {"w2": degrees(10)}),
        ("degrees", "4.position", {"t2": 110}),
        ("input-acceleration", "4.acceleration", {"a2": 0}),
        ("sign", "4.acceleration", {"a2": -25}),
        ("sign", "4.velocity", {"w2": -10}),
        ("normal", "4.acceleration", {"normals": (0, 1, 1)}),
        ("normal", "4.acceleration", {"normals": (1, 1, 0)}),
        ("normal", "4.acceleration", {"normals": (0, 0, 0)}),
    ],
)
def test_slips_in_a_four_bar(slip, key, made):
    assert slip_of(FOUR_BAR, key, rounded(four_bar(**made))[key]) == slip


@pytest.mark.parametrize(
    ("mechanism", "guide", "slide"),
    [(example("inverted-slider-crank"), "4", "s43"), (TYPED, "t4", "s")],
)
def test_slips_on_a_turning_guide(mechanism, guide, slide):
    key = f"{guide}.acceleration"
    assert check(mechanism, {key: inverted_slider_crank()[0]})[key].right
    for times, word in {0: "left out", 1: "halved", -2: "reversed"}.items():
        verdict = check(mechanism, {key: inverted_slider_crank(coriolis=times)[0]})[key]
        assert verdict.slip == "coriolis"
        assert word in verdict.message
    without = inverted_slider_crank(normal=0)[1]
    assert slip_of(mechanism, f"{slide}.acceleration", without) == "normal"


def test_slips_in_a_slider_crank():
    mechanism, t2 = example("slider-crank"), radians(61)
    rod = -math.asin(sin(t2) / 3)  # from A to B, where the file measures from B to A
    spin = -10 * cos(t2) / (3 * cos(rod))
    assert slip_of(mechanism, "3.position", rod) == "other-end"
    assert slip_of(mechanism, "s14.position", 2 * cos(t2) - 6 * cos(rod)) == "closure"
    speed = -20 * sin(t2) - 6 * spin * sin(rod)
    assert [slip_of(mechanism, "s14.velocity", speed * k) for k in (10, 0.01)] == ["unit"] * 2
    no_normal = -200 * cos(t2) - 200 * sin(t2) * math.tan(rod)
    assert slip_of(mechanism, "s14.acceleration", no_normal) == "normal"


def test_a_slip_in_the_first_loop_is_found_in_the_second():
    shaper = example("crank-shaper")
    motion = shaper.solve()
    guide, slide = motion["4"], motion["s43"]
    extra = 2 * guide.velocity * slide.velocity / slide.position
    key = "s16.acceleration"
    wrong = motion["s16"].acceleration + extra * motion["s16"].g / guide.g
    assert slip_of(shaper, key, wrong) == "coriolis"
    verdict = check(shaper, {"4.acceleration": guide.acceleration + extra, key: wrong})[key]
    assert (verdict.slip, verdict.follows) == ("coriolis", "4.acceleration")


def test_a_point_s_own_normal_term():
    mechanism = with_input(example("four-bar"), position=20)
    motion = mechanism.solve()
    normal = -(motion["3"].velocity ** 2) * (motion["C"].position - motion["A"].position)
    wrong = motion["C"].acceleration - normal
    assert slip_of(mechanism, "C.acceleration", wrong) == "normal"
    assert slip_of(mechanism, "C.acceleration.x", wrong.real) == "normal"
    answers = {"C/A.normal": normal, "C.velocity": abs(motion["C"].velocity)}
    assert all(verdict.right for verdict in check(mechanism, answers).values())


@pytest.mark.parametrize("own", [{"t3": radians(61)}, {"t3": radians(61), "t4": radians(101)}])
def test_an_error_is_followed_through(own):
    verdicts = check(FOUR_BAR, rounded(four_bar(**own)))
    assert (verdicts["3.position"].right, verdicts["3.position"].slip) == (False, None)
    for key in ("3.velocity", "4.velocity", "4.acceleration"):
        assert (verdicts[key].slip, verdicts[key].follows) == ("follows", "3.position")
        assert "first mistake is in θ₁₃" in verdicts[key].message


def test_a_second_mistake_is_not_put_down_to_the_first():
    answers = four_bar(t3=radians(61), t4=radians(101)) | {"4.velocity": 2.2}
    verdict = check(FOUR_BAR, answers)["4.velocity"]
    assert (verdict.slip, verdict.follows) == (None, None)


def test_a_whole_solution_in_the_other_closure():
    verdicts = check(FOUR_BAR, rounded(four_bar(closure=-1)))
    assert {verdict.slip for verdict in verdicts.values()} == {"closure"}
    assert [v.follows for v in verdicts.values()] == [None, None, *["3.position"] * 3]


def test_the_other_closure_is_not_blamed_when_the_pose_is_right():
    answers = {"4.position": four_bar()["4.position"], "4.velocity": four_bar(-1)["4.velocity"]}
    assert check(FOUR_BAR, answers)["4.velocity"].slip is None


def test_rounded_angles_and_a_wrong_coefficient_are_followed_too():
    verdicts = check(FOUR_BAR, four_bar(t3=radians(54), t4=radians(108.5)))
    assert verdicts["4.position"].right
    assert verdicts["3.velocity"].slip == "rounding"
    assert check(FOUR_BAR, {"4.g": 0.41, "4.velocity": 4.1})["4.velocity"].follows == "4.g"


@pytest.mark.parametrize(
    ("key", "answer"),
    [
        *(("4.position", text) for text in ("109.1", "-250.9°", "1.904 rad", 1.904 + 4 * math.pi)),
        *(("4.velocity", text) for text in ("3,37", "32.2 rpm ccw", "193.1 deg/s")),
        *(("B.velocity.magnitude", text) for text in ("30.3", "0.303 m/s", "11.94 in/s")),
        *(("B.g.magnitude", text) for text in ("3.03", "30.3 mm/rad", "0.529 mm/deg")),
        *[("4.g", "0.337"), ("4.advantage", 2.967), ("mobility", 1), ("grashof", "Crank rocker")],
        ("B.transmission.least", math.acos((49 + 81 - 9) / 126)),
        ("4.stroke", math.acos((36 + 81 - 100) / 108) - math.acos((36 + 81 - 16) / 108)),
        ("4.dead_centre.1", math.acos((36 + 100 - 81) / 120)),
    ],
)
def test_answers_in_any_unit_and_properties(key, answer):
    assert check(FOUR_BAR, {key: answer})[key].right


def test_tolerances():
    def is_right(mechanism, key, answer, **options):
        return check(mechanism, {key: answer}, **options)[key].right

    assert not is_right(FOUR_BAR, "4.velocity", 3.5)
    assert is_right(FOUR_BAR, "4.velocity", 3.5, tolerance=0.05)
    dead_centre = with_input(example("slider-crank"), position=0)
    assert [is_right(dead_centre, "s14.velocity", v) for v in (0, 0.01, 1)] == [True, True, False]


def test_nothing_is_right_at_a_limit():
    rocker = example("triple-rocker")
    at_limit = with_input(rocker, position=degrees(rocker.travel()[1]))
    assert "no finite value" in check(at_limit, {"4.velocity": 3})["4.velocity"].message


@pytest.mark.parametrize(
    ("answers", "complaint"),
    [
        ({"4.velocty": 1}, 'Did you mean "4.velocity"'),
        ({"4.velocity": math.nan}, "finite number"),
        ({"4.velocity": 1j}, "finite number"),
        ({"4.velocity": "3 cm/s"}, "not a unit of angle"),
        ({"B.g.x": "3 cm/s"}, "cm/rad"),
    ],
)
def test_refusals(answers, complaint):
    with pytest.raises(MechanismError, match=complaint):
        check(FOUR_BAR, answers)


@pytest.mark.parametrize("tolerance", [0.01, 0.05])
def test_a_random_wrong_number_seldom_gets_a_cause(tolerance):
    names = ("four-bar", "crank-shaper", "eight-link")
    named = np.concatenate([falsely_named(example(name), tolerance, 8) for name in names])
    assert len(named) > 500
    assert named.mean() < 0.05


def test_a_geared_five_bar_follows_a_wrong_gear_speed_through():
    mechanism = example("geared-five-bar")
    motion = mechanism.solve()
    a, b, c, c0 = (motion[point].position for point in ("A", "B", "C", "C0"))
    crank, gear = motion["A"].velocity, -motion["5"].velocity  # as if the gears turned one way
    # Along AB, B moves as A does.
    along = (b - a).conjugate()
    spin = ((crank - 1j * gear * (c - c0)) * along).real / (1j * (b - c) * along).real
    verdicts = check(mechanism, {"5.velocity": gear, "4.velocity": spin})
    assert verdicts["5.velocity"].slip == "sign"
    assert verdicts["4.velocity"].follows == "5.velocity"


def test_a_slip_in_one_of_two_inputs():
    mechanism = with_input(with_input(example("five-bar"), acceleration=30), 1, acceleration=12)
    first, second = mechanism.drivers
    right = mechanism.solve()["3"].acceleration
    without = mechanism.solve(acceleration={first: 30, second: 0})["3"].acceleration
    verdicts = [check(mechanism, {"3.acceleration": x})["3.acceleration"] for x in (right, without)]
    assert [verdict.slip for verdict in verdicts] == [None, "input-acceleration"]
    assert (verdicts[0].right, f"link {second}" in verdicts[1].message) == (True, True)


def test_the_slow_end_of_a_train_is_judged_by_its_own_size():
    train = loads(
        """
        input = { driver = "arm", position = 0, speed = 100, acceleration = 20 }
        [links]
        1 = { O = [0, 0] }
        arm = { O = [0, 0], P = [100, 0] }
        planet = { P = [0, 0] }
        out = { O = [0, 0] }
        [gears]
        a = { links = ["1", "planet"], centres = ["O", "P"], teeth = [101, 100] }
        b = { links = ["planet", "out"], centres = ["P", "O"], teeth = [99, 100] }
        """
    )
    speeds = (0.01005, -0.01, 0.011, 0)
    verdicts = [check(train, {"out.velocity": speed})["out.velocity"] for speed in speeds]
    assert [verdict.right for verdict in verdicts] == [True, False, False, False]
    assert verdicts[1].slip == "sign"
    assert not check(train, {"out.acceleration": 0})["out.acceleration"].right
