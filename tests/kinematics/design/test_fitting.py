import math
import subprocess
import sys

import numpy as np
import pytest

import kinematics
from kinematics import MechanismError
from kinematics.design import fit
from kinematics.design.fit_parameters import adjustable
from kinematics.design.fit_problem import Problem
from kinematics.design.fit_request import Request
from kinematics.design.fit_starts import own_starts
from kinematics.design.fit_trial import Strictness, Trial
from kinematics.design.fitting import fitting
from kinematics.mechanism import model_of

FOUR_BAR = kinematics.example("four-bar")
FIVE = ["a2", "a3", "a4", "b3", "beta"]
TURN = np.linspace(0, math.tau, 12, endpoint=False)
TYPED = """
format = 1
loops = ["a2*e^(i*theta12) = i*a1 + s14*e^(i*gamma) + (a3 + b3)*e^(i*theta13)"]
dimensions = { a1 = 0, a2 = 2, a3 = 4, b3 = 2, gamma = 10 }
input = { driver = "theta12", position = 60 }
guess = { theta13 = 160, s14 = 7 }
"""
LISTED = """
[sketch]
A0 = [0.0, 0.0]
B0 = [120.0, -10.0]
A = [-5.0, 22.0]
B = [12.0, 80.0]
C = [42.0, 14.0]
D = [78.0, 38.0]
E = [100.0, 88.0]

[links]
1 = ["A0", "B0"]
2 = ["A0", "A"]
3 = ["A", "B", "C"]
4 = ["C", "D"]
5 = ["B", "E"]
6 = ["B0", "D", "E"]

[input]
driver = "2"
"""
CASES = [
    ("four-bar", "C", FIVE),
    ("four-bar", "4", ["a2", "a3", "a4"]),
    ("slider-crank", "s14", ["a1", "a2", "a3"]),
    ("slider-crank-slider-input", "A", ["a2", "a3"]),
    ("crank-shaper", "s16", ["a2", "a4", "a5"]),
    ("double-rocker", "C", ["a2", "a4", "b3"]),
    ("hoeken", "C", ["a1", "a3", "b3"]),
    ("coupled-quick-return", "s16", ["a2", "a4"]),
    (LISTED, "B", ["B.x", "B.y", "D.x"]),
    (TYPED, "θ13", ["a1", "a2", "gamma"]),
]
cases = pytest.mark.parametrize(
    ("source", "name", "free"), CASES, ids=lambda value: str(value).split()[0]
)


def loaded(source):
    return kinematics.loads(source) if "\n" in source else kinematics.example(source)


def numbers(mechanism):
    return {name: number.value for name, number in adjustable(mechanism).items()}


def disturbed(mechanism, free, seed):
    """Another mechanism of the same closure, and twelve inputs that it reaches."""
    random, size = np.random.default_rng(seed), model_of(mechanism).plan.size
    text, given = kinematics.dumps(mechanism), numbers(mechanism)
    if mechanism.dimensions:
        steps = {name: max(abs(given[name]), size / 3) * random.uniform(-0.1, 0.1) for name in free}
        other = mechanism.replace(**{name: given[name] + steps[name] for name in free})
    else:
        for name in free:
            moved = given[name] + random.uniform(-3, 3)
            text = text.replace(str(given[name]), str(moved))
        other = kinematics.loads(text)
    return other, other.cycle(14).input[1:-1]


@cases
@pytest.mark.parametrize("seed", range(3))
def test_a_mechanism_is_recovered_from_its_own_motion(source, name, free, seed):
    start = loaded(source)
    truth, inputs = disturbed(start, free, seed)
    spelled = model_of(start).spelled(name)
    targets = truth.solve(inputs)[spelled].position
    design = fit(start, name, inputs, targets, free)
    saved = kinematics.loads(kinematics.dumps(design.mechanism))
    assert numbers(saved) == pytest.approx(numbers(truth), rel=1e-6, abs=1e-6)
    assert saved.solve(inputs)[spelled].position == pytest.approx(targets, abs=1e-6)
    assert saved.solve().reachable
    assert design.defects == ()


def test_a_points_place_can_be_freed_where_the_links_are_tables():
    truth, inputs = disturbed(loaded(LISTED), ["B.x", "D.x"], 0)
    targets = truth.solve(inputs)["B"].position
    design = fit(kinematics.example("stephenson-ii"), "B", inputs, targets, ["B.x", "D.x"])
    assert numbers(design.mechanism) == pytest.approx(numbers(truth), abs=1e-6)


@pytest.mark.parametrize("seed", range(6))
def test_a_path_is_recovered_without_its_inputs(seed):
    truth, inputs = disturbed(FOUR_BAR, FIVE, seed)
    targets = truth.solve(inputs[:: 1 if seed % 2 else -1])["C"].position
    design = fit(FOUR_BAR, "C", None, np.column_stack([targets.real, targets.imag]), FIVE)
    assert dict(design.mechanism.dimensions) == pytest.approx(dict(truth.dimensions), rel=1e-6)
    assert design.mechanism.solve(design.inputs)["C"].position == pytest.approx(targets)
    assert design.defects == ()


@cases
def test_the_jacobian_is_the_derivative_of_the_residuals(source, name, free):
    start = loaded(source)
    inputs = start.cycle(14).input[1:-1]
    targets = start.solve(inputs)[model_of(start).spelled(name)].position * 1.02
    request = Request(start, name, None if np.iscomplexobj(targets) else inputs, targets)
    problem = Problem(request, free, {})
    trial = Trial(problem, next(own_starts(problem)))
    trial.strictness = Strictness(
        1, 9, 0.1
    )  # a margin that no pose has, so that every lack is active
    at = trial.unknowns
    at[len(free) :] = 0.8 * at[len(free) :] + 0.2 * at[len(free) :].sum() / 12
    at += 1e-4 * np.sin(np.arange(len(at)))  # away from the kink where two inputs are equal
    nudges = 1e-6 * np.eye(len(at))
    slopes = [(trial.residuals(at + step) - trial.residuals(at - step)) / 2e-6 for step in nudges]
    assert trial.jacobian(at) == pytest.approx(np.transpose(slopes), rel=1e-5, abs=1e-6)


@pytest.mark.parametrize("scale", [1e-3, 1e6])
def test_a_distant_start_that_cannot_reach_the_inputs_is_no_obstacle_at_any_scale(scale):
    def sized(**lengths):
        return FOUR_BAR.replace(**{name: scale * length for name, length in lengths.items()})

    start, truth = sized(a1=6, a2=6, a3=4, a4=5, b3=2), sized(a1=6, a2=3, a3=7, a4=9, b3=5)
    assert not start.solve(TURN).reachable.all()
    design = fit(start, "C", TURN, truth.solve(TURN)["C"].position, FIVE)
    assert dict(design.mechanism.dimensions) == pytest.approx(dict(truth.dimensions), rel=1e-6)


def test_bounds_hold_and_a_miss_is_reported_with_its_real_error():
    targets = FOUR_BAR.replace(b3=8).solve(TURN)["C"].position
    design = fit(FOUR_BAR, "C", TURN, targets, ["b3"], bounds={"b3": (None, 6)}, starts=2)
    assert design.mechanism.dimensions["b3"] == pytest.approx(6)
    assert design.mechanism.dimensions["b3"] <= 6
    assert design.error == pytest.approx(2)
    (defect,) = design.defects
    assert defect.startswith("Nothing was found that comes within 0.09 cm")
    assert "by 2 cm. Widen the bounds of b₃" in defect


def test_one_target_is_met_by_a_small_change():
    target = FOUR_BAR.solve(1)["C"].position + 0.3
    design = fit(FOUR_BAR, "C", [1], [target], FIVE[:4])
    assert design.error < 1e-9
    assert dict(design.mechanism.dimensions) == pytest.approx(dict(FOUR_BAR.dimensions), abs=0.5)


def test_coordinates_and_any_arithmetic_can_be_fitted():
    text = kinematics.dumps(FOUR_BAR).replace('["a2", 0]', '["sqrt(a2 * b3)", 0]')
    start = kinematics.loads(text).replace(a2=1.5)
    truth = kinematics.loads(text.replace('["a1", 0]', '["a1", 0.7]')).replace(a2=1.2, b3=6)
    design = fit(start, "C", TURN, truth.solve(TURN)["C"].position, ["a2", "b3", "1.B0.y"])
    assert numbers(design.mechanism) == pytest.approx(numbers(truth))


def test_a_dimension_that_has_no_effect_is_left_alone():
    targets = FOUR_BAR.solve(TURN)["4"].position + 0.3 * np.sin(2 * TURN)
    design = fit(FOUR_BAR, "4", TURN, targets, FIVE, starts=3)
    assert (design.mechanism.dimensions["b3"], design.mechanism.dimensions["beta"]) == (5, 35)


@pytest.mark.parametrize("degrees", [0, 25, 40])
def test_full_rotation_and_a_transmission_angle_can_be_required(degrees):
    inputs = np.radians(np.linspace(70, 150, 6))
    targets = FOUR_BAR.replace(a2=4.5).solve(inputs)["C"].position
    assert fit(FOUR_BAR, "C", inputs, targets, FIVE).mechanism.travel()[1] < math.inf
    required = {"full_rotation": True, "transmission_angle": math.radians(degrees)}
    design = fit(FOUR_BAR, "C", inputs, targets, FIVE, **required, starts=4)
    a1, a2, a3, a4, *_ = design.mechanism.dimensions.values()
    cosines = [(a3**2 + a4**2 - span**2) / (2 * a3 * a4) for span in (a1 - a2, a1 + a2)]
    assert degrees < math.degrees(math.acos(max(map(abs, cosines)))) < degrees + 4
    real = design.mechanism.solve(inputs)["C"].position - targets
    assert design.errors == pytest.approx(real)


def test_requirements_that_cannot_be_met_are_defects():
    rocking = FOUR_BAR.replace(a2=5.5)
    inputs = np.radians([100, 180, 0])
    design = fit(rocking, "C", inputs, [1j, 2j, 3j], ["b3"], full_rotation=True, starts=2)
    assert design.defects[0].startswith("Target 3 is past a limit")
    assert design.defects[1].startswith("The input does not turn fully")
    assert design.error == math.inf
    targets = FOUR_BAR.solve(TURN)["C"].position
    design = fit(FOUR_BAR, "C", TURN, targets, ["b3"], transmission_angle=0.5, starts=2)
    least = math.degrees(math.acos((7**2 + 9**2 - 3**2) / (2 * 7 * 9)))
    assert design.defects[0].startswith(f"The transmission angle falls to {least:.4g}°")


def test_targets_in_the_wrong_order_are_reported():
    targets = FOUR_BAR.solve(TURN[[0, 4, 2, 6, 8, 10]])["C"].position
    design = fit(FOUR_BAR, "C", None, targets, ["b3"], starts=2)
    assert design.defects == ("The targets are met in the wrong order: 1, 3, 2, 4, 5 and 6.",)


def test_a_target_on_another_closure_is_reported():
    mirrored = min(FOUR_BAR.assemblies(), key=lambda other: other.solve()["B"].position.imag)
    targets = FOUR_BAR.solve(TURN)["4"].position
    targets[4] = mirrored.solve(TURN[4])["4"].position
    design = fit(FOUR_BAR, "4", TURN, targets, ["a3"], bounds={"a3": (6.9, 7.1)}, starts=1)
    assert design.defects[-1].startswith("Target 5 is on another closure")


def test_a_search_reports_rising_progress():
    request = Request(FOUR_BAR, "C", TURN, np.exp(1j * TURN))
    progress = list(fitting(Problem(request, ["a2", "b3"], {}), starts=3))
    assert progress == sorted(progress)
    assert 0 == progress[0] < progress[len(progress) // 2] < progress[-1] < 1


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"mechanism": "four-bar"}, "starts from a mechanism"),
        ({"name": "Z"}, '"Z" is not a point'),
        ({"name": "2", "targets": [1, 2]}, "is the input"),
        ({"name": "4", "targets": [1, 2], "inputs": None}, "need their input positions"),
        ({"name": "4"}, "list of numbers"),
        ({"name": "4", "targets": [1, 2]}, "does not depend on b₃"),
        ({"targets": [1, 2]}, "complex numbers, or pairs"),
        ({"targets": [1j]}, "2 inputs but 1 targets"),
        ({"targets": [1j, complex(math.inf)]}, "Number 2 of the targets"),
        ({"inputs": range(2000)}, "too many"),
        ({"free": []}, "No dimension may change"),
        ({"free": ["b33"]}, 'Did you mean "b3"'),
        ({"free": None}, "list of names"),
        ({"bounds": {"a1": (1, 2)}}, "not one of the free"),
        ({"bounds": {"b3": (2, 1)}}, "lower one first"),
        ({"bounds": {"b3": 2}}, "two numbers"),
        ({"transmission_angle": 40}, "below 90°"),
        ({"tolerance": -1}, "tolerance"),
        ({"starts": 0}, "number of starts"),
    ],
)
def test_bad_arguments_are_refused(changes, cause):
    usual = {"name": "C", "inputs": [0, 1], "targets": [1j, 2j], "free": ["b3"]}
    with pytest.raises(MechanismError, match=cause):
        fit(**{"mechanism": FOUR_BAR, **usual, **changes})


def test_design_loads_when_it_is_first_used_and_scipy_only_for_a_fit():
    script = """
import sys, kinematics
assert "kinematics.design" not in sys.modules
kinematics.design.from_angles([0.5, 1, 2], [1, 1.3, 2])
kinematics.design.from_time_ratio("crank-rocker", 1.2, 1)
assert "scipy" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_a_bar_that_shrinks_to_nothing_is_a_defect():
    inputs, still = np.radians([0, 90, 180, 270]), np.full(4, np.radians(131.8))
    design = fit(kinematics.example("four-bar"), "4", inputs, still, ["a2", "a3"])
    assert design.mechanism.dimensions["a2"] < 0.06
    assert any("a₂ has shrunk" in defect for defect in design.defects)
