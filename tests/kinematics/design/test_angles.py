import math

import numpy as np
import pytest

import kinematics
from kinematics import MechanismError
from kinematics.design import from_angles, from_function
from kinematics.design.formula import evaluate
from kinematics.design.function_generator import Scales
from kinematics.design.working import freudenstein_section, spacing_section
from kinematics.model.plane import wrapped
from tests.kinematics.working.checks import false_equations


def rocker_angles(a1, a2, a3, a4, inputs, closure):
    """By the cosine rule, NaN where the loop cannot close."""
    diagonal = a2 * np.exp(1j * inputs) - a1
    with np.errstate(invalid="ignore"):
        inner = np.arccos((abs(diagonal) ** 2 + a4**2 - a3**2) / (2 * abs(diagonal) * a4))
    return np.angle(diagonal) + closure * inner


def random_four_bars(count):
    """Lengths, and a stretch of inputs with its outputs, in either closure."""
    random = np.random.default_rng(7)
    while count:
        lengths = random.uniform(1, 5, 4) * 10.0 ** random.integers(-3, 5)
        inputs = random.uniform(-4, 4) + np.linspace(0, random.uniform(0.6, 2.5), 61)
        outputs = rocker_angles(*lengths, inputs, random.choice([-1, 1]))
        if np.isfinite(outputs).all():
            count -= 1
            yield lengths, inputs, outputs


@pytest.mark.parametrize("step", [30, 10])
@pytest.mark.parametrize(("input_turn", "output_turn"), [(0, 0), (1, 0), (0, 1), (1, 1)])
def test_a_four_bar_is_recovered_from_its_own_angles(step, input_turn, output_turn):
    """Half a turn on either angle makes that link's ratio negative."""
    for lengths, inputs, outputs in random_four_bars(8):
        inputs, outputs = inputs + math.pi * input_turn, outputs + math.pi * output_turn
        design = from_angles(inputs[::step], outputs[::step], frame=lengths[0])
        mechanism = kinematics.loads(kinematics.dumps(design.mechanism))
        assert list(mechanism.dimensions.values()) == pytest.approx(lengths, rel=1e-7)
        assert abs(wrapped(mechanism.solve(inputs)["4"].position - outputs)).max() < 1e-7
        assert mechanism.solve().reachable
        assert design.defects == ()
        assert design.error < 1e-9


def test_more_pairs_give_the_least_squares_four_bar_and_its_real_errors():
    inputs = np.radians([20, 60, 100, 140, 180])
    outputs = rocker_angles(100, 35, 110, 75, inputs, -1) + np.radians([0, 0.5, -0.5, 0, 0.3])
    design = from_angles(inputs, outputs)
    a1, a2, a3, a4 = design.mechanism.dimensions.values()
    columns = np.array([np.cos(outputs), -np.cos(inputs), np.ones(5)])
    ratios = [a1 / a2, a1 / a4, (a1**2 + a2**2 - a3**2 + a4**2) / (2 * a2 * a4)]
    assert columns @ (ratios @ columns - np.cos(outputs - inputs)) == pytest.approx(0, abs=1e-12)
    real = wrapped(rocker_angles(a1, a2, a3, a4, inputs, -1) - outputs)
    assert design.errors == pytest.approx(real, abs=1e-12)
    assert 1e-3 < design.error < 0.02


@pytest.mark.parametrize("odd", range(3))
def test_a_pair_on_the_other_closure_is_named_and_the_others_are_met(odd):
    inputs = np.radians([30, 90, 150])
    outputs = rocker_angles(100, 35, 110, 75, inputs, np.where(np.arange(3) == odd, 1, -1))
    design = from_angles(inputs, outputs)
    (defect,) = design.defects
    assert defect.startswith(f"Pair {odd + 1} is on another closure")
    assert (abs(design.errors) < 1e-9).tolist() == [k != odd for k in range(3)]


def test_a_pair_in_the_other_stretch_of_travel_is_past_a_limit():
    inputs = np.radians([-70, 50, 80])
    design = from_angles(inputs, rocker_angles(100, 80, 30, 90, inputs, 1))
    low, high = (math.degrees(math.acos((100**2 + 80**2 - d**2) / 16000)) for d in (60, 120))
    limit = f"Pair 1 is past a limit: the input only moves from {low:.4g}° to {high:.4g}°."
    assert design.defects == (limit,)
    assert design.error == math.inf
    assert design.errors[1:] == pytest.approx(0, abs=1e-9)


def test_pairs_that_a_rocking_input_meets_in_another_order_are_reported():
    inputs = np.radians([20, 60, 310])
    design = from_angles(inputs, rocker_angles(100, 70, 60, 65, inputs, 1))
    assert design.defects == ("The pairs are met in the wrong order: 3, 1 and 2.",)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([0, 1], [1, 2]), "three pairs"),
        (([0, 1, 2], [1, 2]), "3 inputs but 2 outputs"),
        (([0, 1, 1], [1, 2, 2]), "not independent"),
        (([0, 1, 2], [0, 1, 2]), "not independent"),
        (([0, 1, 2], [0.5, 1.5, 2.5]), "infinitely long"),
        (([0, 1, math.nan], [1, 2, 3]), "Number 3 of the inputs"),
        ((["a", "b", "c"], [1, 2, 3]), "list of numbers"),
        (([0, [1, 2], 2], [1, 2, 3]), "list of numbers"),
        ((None, None), "list of numbers"),
        (([0, 1, 2], [1, 1.4, 2], -5), "frame length"),
        (([0, 1, 2], [1, 1.4, 2], "long"), "frame length"),
    ],
)
def test_bad_pairs_are_refused(arguments, cause):
    with pytest.raises(MechanismError, match=cause):
        from_angles(*arguments)


@pytest.mark.parametrize("function", ["y = log(x)", math.log])
def test_the_structural_error_is_zero_at_chebyshevs_points_and_real_between(function):
    design = from_function(function, (1, 2), np.radians([45, 105]), np.radians([135, 225]))
    x = 1.5 - 0.5 * np.cos(np.radians([30, 90, 150]))
    met = design.mechanism.solve(np.radians(45 + 60 * (x - 1)))["4"].position
    assert wrapped(met - np.radians(135 + 90 * np.log2(x))) == pytest.approx(0, abs=1e-9)
    x = np.linspace(1, 2, len(design.errors))
    motion = design.mechanism.solve(np.radians(45 + 60 * (x - 1)))
    real = wrapped(motion["4"].position - np.radians(135 + 90 * np.log2(x)))
    assert design.errors == pytest.approx(real, abs=1e-12)
    assert design.error > 1e-4


@pytest.mark.parametrize("points", [3, 6])
def test_every_equation_of_the_working_holds(points):
    asked = ("x^1.5", (1, 4), np.radians([45, 105]), np.radians([135, 225]))
    mechanism, scales = from_function(*asked, points).mechanism, Scales(*asked)
    assert not false_equations(spacing_section(scales, points, mechanism, short=False))
    pairs = scales.angles(scales.precision_points(points))
    section = freudenstein_section(*pairs, mechanism, short=False)
    # The first step states the equation for any angles.
    assert not false_equations(section._replace(steps=section.steps[1:]))
    lengths = {v.symbol.subscript: x for v, x in section.values.items() if v.symbol.base == "a"}
    assert lengths["2"] < 0
    assert {f"a{k}": abs(x) for k, x in lengths.items()} == pytest.approx(
        dict(mechanism.dimensions)
    )


def test_a_range_that_runs_past_a_limit_beyond_the_last_point_is_reported():
    design = from_function("log(x)", (1, 2), np.radians([30, 120]), np.radians([60, 120]))
    assert design.defects[-1].startswith("Part of the range is past a limit")
    assert np.isnan(design.errors[-1])


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2x^2 - 3x + 1", 3),
        ("-x**2", -4),
        ("f(x) = 1/x", 0.5),
        ("x⁻¹ + x²", 4.5),
        ("2^3^x", 512),
        ("(x + 1)(x − 1)", 3),
        ("sin x + cos(πx)", math.sin(2) + 1),
        (r"\sqrt{x} e^{-x}", math.sqrt(2) * math.exp(-2)),
        ("log(50x) + ln(e)", 3),
        ("Sin(15x°)", 0.5),
        ("1e-1x", 0.2),
    ],
)
def test_formulas_read_as_people_write_them(text, value):
    assert evaluate(text, np.array([2.0])) == pytest.approx([value])


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        ("", "not a complete formula"),
        ("(x + 1", "not a complete formula"),
        ("x 2", "not a complete formula"),
        ("sine(x)", 'Did you mean "sin"'),
        ("sin 2x", "needs brackets"),
        ("open('f')", '"open" has no meaning'),
        ("x.real", "no meaning"),
        ("x" + "+x" * 200, "too long"),
        ("-" * 199 + "1", "constant"),
        ("9^9^9^9 x", "no value at x = 0"),
        ("log(x)", "no value at x = 0"),
        (math.log, "no value at x = 0"),
        (3, "must be text"),
    ],
)
def test_bad_functions_are_refused(function, cause):
    with pytest.raises(MechanismError, match=cause):
        from_function(function, (0, 1), (0.5, 2), (1, 2))
