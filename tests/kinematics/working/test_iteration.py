"""Newton-Raphson and fixed-point iteration show what really happens."""

import math

import numpy as np
import pytest

from kinematics import example
from kinematics.working.document import Residuals
from kinematics.working.methods.newton import Newton
from kinematics.working.solution import Solution
from tests.kinematics.working.checks import prose


def iteration(name, **picks):
    return Solution(example(name), picks).part("iteration")


def residuals(sections):
    shown = (item for section in sections for step in section.steps for item in step.shown)
    return next(item for item in shown if isinstance(item, Residuals)).series


def test_the_iterates_are_those_of_newtons_method():
    problem = Solution(example("four-bar"), {}).problem
    newton, angles = Newton(problem, problem.groups, problem.given), np.radians([30.0, 90.0])
    run = newton.run(dict(zip(newton.unknowns, angles, strict=True)), 1e-5)
    assert len(run.iterates) > 3
    for iterate in run.iterates:
        assert list(iterate.values()) == pytest.approx(angles)
        coupler, rocker = np.array([7, -9]) * np.exp(1j * angles)
        gap = 3 * np.exp(1j * math.radians(110)) + coupler + rocker - 6
        jacobian = [[-coupler.imag, -rocker.imag], [coupler.real, rocker.real]]
        angles = angles - np.linalg.solve(jacobian, [gap.real, gap.imag])
    assert run.residuals[-1] < 1e-5 <= run.residuals[-2]


def test_a_guess_near_the_other_closure_is_said_to_land_there():
    assert "at another closure" in prose(iteration("four-bar", guess=["3:260", "4:200"]))


def test_a_guess_with_the_links_in_line_is_said_to_be_singular():
    sections = iteration("four-bar", guess=["3:40", "4:220"])
    assert "the Jacobian is singular" in prose(sections)
    assert len(residuals(sections)["Newton-Raphson"]) == 1


def test_a_finer_tolerance_takes_more_steps():
    coarse, fine = (
        residuals(iteration("crank-shaper", tolerance=[given]))["Newton-Raphson"]
        for given in ("0.1", "1e-10")
    )
    assert len(coarse) < len(fine)
    assert fine[-1] < 1e-10


@pytest.mark.parametrize(
    ("picks", "cause"),
    [({"guess": ["3:abc"]}, "abc"), ({"tolerance": ["-1"]}, "above zero")],
)
def test_a_bad_number_is_named_and_the_usual_one_is_used(picks, cause):
    sections = iteration("four-bar", **picks)
    assert any(cause in choice.complaint for choice in sections[0].choices)
    assert "at the closure on show" in prose(sections)


def test_fixed_point_iteration_converges_or_fails_by_its_scheme():
    options = iteration("coupled-quick-return")[1].choices[0].options
    verdicts = [prose(iteration("coupled-quick-return", scheme=[key])[1:2]) for key in options]
    assert "The tolerance is met" in verdicts[0]
    assert "The tolerance is met" not in verdicts[-1] or "another closure" in verdicts[-1]


def test_the_coupled_quick_return_is_solved_backwards_from_its_ram():
    mechanism = example("coupled-quick-return")
    solution = Solution(mechanism, {"backwards": ["s16"]})
    sections = solution.part("iteration")
    assert "s16" in sections[2].choices[0].options
    crank = sections[-1].values[solution.problem.driver]
    assert crank == pytest.approx(mechanism.solve().input)
