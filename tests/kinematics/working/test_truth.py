"""Every equation that is shown holds, and every method agrees with the solver."""

import math
from itertools import combinations

import numpy as np
import pytest

from kinematics import example
from kinematics.library import NAMES
from kinematics.mechanism import model_of, moved_to
from kinematics.model.notation import QUANTITIES
from kinematics.working.solution import Solution
from tests.kinematics.random_linkages import random_linkage
from tests.kinematics.working.checks import (
    EVERY_WAY,
    check,
    equations,
    false_equations,
    prose,
    typed,
)


@pytest.fixture(params=[*NAMES, *range(18)])
def mechanism(request):
    return example(request.param) if request.param in NAMES else random_linkage(request.param)


def everything(mechanism):
    unknowns = model_of(mechanism).plan.variables[1:]
    return {(name, quantity) for name in unknowns for quantity in QUANTITIES}


def test_at_the_files_position(mechanism):
    assert check(mechanism) >= everything(mechanism)


def test_every_point_moves_as_the_solver_says(mechanism):
    motion = mechanism.solve()
    (choice,) = Solution(mechanism, {}).part("coefficients")[-1].choices
    for point in list(choice.options)[:3]:
        section = Solution(mechanism, {"point": [point]}).part("coefficients")[-1]
        found = {v.symbol.base: x for v, x in section.values.items() if v.bold and v.key is None}
        wanted = [getattr(motion[point], quantity) for quantity in QUANTITIES[:3]]
        assert [found[letter] for letter in "rva"] == pytest.approx(wanted, rel=1e-7, abs=1e-7)
        assert false_equations(section) == []


def test_elsewhere_with_the_other_unknown_eliminated(mechanism):
    last = [block.unknowns[-1] for block in model_of(mechanism).plan.blocks]
    moved = moved_to(mechanism, mechanism.cycle(11).input[4])
    assert check(moved, EVERY_WAY | {"eliminate": last}) >= everything(mechanism)


@pytest.mark.parametrize(
    "name",
    [
        *("four-bar", "slider-crank", "inverted-slider-crank", "scotch-yoke", "elliptic-trammel"),
        *("parallelogram", "near-change-point", "two-turn-slider-crank", "coupled-quick-return"),
    ],
)
@pytest.mark.parametrize("degrees", [0, 90, 180, 270])
def test_with_the_crank_along_an_axis(name, degrees):
    assert check(moved_to(example(name), math.radians(degrees)))


@pytest.mark.parametrize(
    "name", ["triple-rocker", "slider-crank-slider-input", "chebyshev", "coupled-slotted-crank"]
)
@pytest.mark.parametrize("end", [0, 1])
def test_at_a_limit_the_rates_are_not_made_up(name, end):
    mechanism = moved_to(example(name), example(name).travel()[end])
    # At a double root a position is known only to the square root of the rounding.
    assert {quantity for _, quantity in check(mechanism, tolerance=1e-6)} >= {"position"}
    solution = Solution(mechanism, {})
    assert "some rates are unbounded" in prose(solution.part("rates"))
    assert "at the closure on show" in prose(solution.part("iteration"))


@pytest.mark.parametrize(
    ("name", "driver"),
    [
        *(("oat-baler", "4"), ("four-bar", "4"), ("slider-crank", "s14"), ("crank-shaper", "s16")),
        *(("eight-link", "7"), ("slider-crank-with-rocker", "6"), ("coupled-slotted-crank", "s23")),
    ],
)
def test_with_another_driver_the_steady_crank_shows_no_rounding(name, driver):
    mechanism = example(name).driven_by(driver)
    assert check(mechanism) >= everything(mechanism)
    solution = Solution(mechanism, EVERY_WAY)
    results = solution.part("rates")[-1].values
    assert results[solution.problem.variable("2", "acceleration")] == 0


def test_with_a_driver_that_is_nearly_at_its_limit():
    mechanism = example("four-bar").driven_by("3")
    assert check(mechanism) >= everything(mechanism)


@pytest.mark.parametrize("name", ["four-bar", "swinging-block", "crank-shaper"])
def test_whichever_joints_are_disconnected(name):
    mechanism = example(name)
    joints, loops = Solution(mechanism, {}).problem.joints, len(model_of(mechanism).plan.loops)
    cuts = [cut for cut in combinations(joints.all, loops) if joints.cycles(set(cut))]
    assert len(cuts) >= 4
    for cut in cuts:
        problem = Solution(mechanism, {"disconnect": cut}).problem
        assert {circuit.joint.name for circuit in problem.circuits} == set(cut)
        assert check(mechanism, {"disconnect": cut}) >= everything(mechanism)


@pytest.mark.parametrize("method", ["half-tangent", "freudenstein"])
@pytest.mark.parametrize("offset", [0, 1e-9, 1e-4])
def test_the_half_tangent_form_finds_a_rocker_at_180_degrees(method, offset):
    # With the crank upright, A = 3i. The rocker then lies along the frame if B = 4.
    mechanism = typed(
        "a2 e^(i theta12) + a3 e^(i theta13) = a1 + a4 e^(i theta14)",
        dimensions={"a1": 10, "a2": 3, "a3": 5, "a4": 6},
        driver="theta12",
        position=90 + offset,
        guess={"theta13": -37, "theta14": 180},
    )
    picks = {"method": [method], "eliminate": ["theta13"]}
    assert check(mechanism, picks) >= everything(mechanism)
    solution = Solution(mechanism, picks)
    section = solution.part("position")[0]
    assert section.values[solution.problem.variable("theta14")] == pytest.approx(np.pi, abs=1e-5)
    assert "180°" in prose([section])


@pytest.mark.parametrize("direction", ["", "i", "-", "-i", "e^(i 30°)"])
def test_a_slide_along_an_axis_or_oblique(direction):
    mechanism = typed(
        f"r2 e^(i theta2) + r3 e^(i theta3) = {direction} s + i d",
        dimensions={"r2": 2, "r3": 7, "d": 1},
        driver="theta2",
        position=40,
        guess={"s": 8},
    )
    for gone in ("s", "theta3"):
        assert check(mechanism, EVERY_WAY | {"eliminate": [gone]}) >= everything(mechanism)


@pytest.mark.parametrize(
    ("loops", "dimensions"),
    [
        (["s23 e^(i θ12) - i a3 e^(i θ12) = a1 + a4 e^(i θ14)"], {"a1": 2, "a3": 1, "a4": 5}),
        (
            ["a2 e^(iθ12) = a1 - i b1 + (s43 + i a3) e^(iθ14)"],
            {"a1": 9, "a2": 3, "a3": 1, "b1": 2},
        ),
        (["a2 exp(j θ12) = s14 + j s43"], {"a2": 3}),
        (["a2 e^(iθ12) + (a3 + b3) e^(-i φ) = s"], {"a2": 3, "a3": 4, "b3": 5}),
        (
            [
                "a2 e^(iθ12) + a3 e^(iθ13) = a1 + a4 e^(iθ14)",
                "b4 e^(i(θ14 + π/6)) + a5 e^(iθ15) = s16 + i b1",
            ],
            {"a1": 6, "a2": 3, "a3": 7, "a4": 9, "b4": 5, "a5": 12, "b1": 1},
        ),
    ],
)
def test_typed_loops(loops, dimensions):
    mechanism = typed(*loops, dimensions=dimensions, driver="theta12", position=50, guess={})
    assert check(mechanism) >= everything(mechanism)


def test_a_method_does_not_copy_the_solver():
    solution = Solution(example("four-bar"), EVERY_WAY)
    problem, rocker = solution.problem, solution.problem.variable("4")
    exact = problem.pose[rocker]
    problem.pose[rocker] += 0.01
    for section in solution.part("position"):
        assert section.values[rocker] == pytest.approx(exact, abs=1e-12)


def test_the_slider_crank_has_the_formulas_of_the_course():
    shown = " ".join(equations(Solution(example("slider-crank"), {}).part("coefficients")))
    plain = shown.replace(r"\mathrm", "").replace(r"\theta ", "θ").replace(r"\,", " ")
    assert r"\dfrac{a_{2} {cos} θ_{12}}{a_{3} {cos} θ_{13}}" in plain
    assert r"\dfrac{a_{2} {sin}(θ_{13} - θ_{12})}{{cos} θ_{13}}" in plain
