"""The working for gears, wheels, motors between links and several inputs."""

import math
from itertools import combinations

import pytest

from kinematics import example, loads
from kinematics.library import GEARED
from kinematics.mechanism import model_of, moved_to
from kinematics.model.notation import QUANTITIES
from kinematics.working.problem.derivatives import by_inputs
from kinematics.working.solution import Solution
from tests.kinematics.random_geared import random_geared
from tests.kinematics.working.checks import EVERY_WAY, check, equations, false_equations, prose
from tests.kinematics.working.geared_files import FILES

SOLVING = ("position", "rates", "coefficients")


@pytest.fixture(params=[*GEARED, *FILES, *range(8)])
def mechanism(request):
    if request.param in FILES:
        return loads(FILES[request.param])
    return example(request.param) if request.param in GEARED else random_geared(request.param)


def everything(mechanism):
    plan = model_of(mechanism).plan
    found = (name for name in plan.in_order if name in plan.names and name not in plan.inputs)
    return {(name, quantity) for name in found for quantity in QUANTITIES}


def plain(sections):
    shown = " ".join(equations(sections)).replace(r"\mathrm", "").replace(r"\mathit", "")
    return shown.replace(r"\theta ", "θ").replace(r"\omega ", "ω").replace(r"\,", " ")


def titles(sections):
    return ["".join(part for part in each.title if isinstance(part, str)) for each in sections]


def test_every_variable_is_found_by_equations_that_hold(mechanism):
    assert check(mechanism, parts=SOLVING) >= everything(mechanism)
    check(mechanism, parts=("loops", "iteration"))


def test_in_a_later_turn(mechanism):
    moved = moved_to(mechanism, mechanism.cycle(11).input[8])
    last = [block.unknowns[-1] for block in model_of(mechanism).plan.blocks]
    assert check(moved, {"eliminate": last}, SOLVING) >= everything(mechanism)


def test_the_point_and_the_partial_coefficients_are_the_solvers(mechanism):
    solution, motion = Solution(mechanism, {}), mechanism.solve()
    problem, last = solution.problem, solution.part("coefficients")[-1]
    for derivative in (*by_inputs(problem, 1), *by_inputs(problem, 2)):
        for variable in problem.pose:
            found = derivative.of(variable).value(last.values)
            assert found == pytest.approx(derivative.exact(variable), rel=1e-7, abs=1e-9)
    if problem.joints and last.choices:
        track = motion[last.choices[0].value]
        bold = {v: x for v, x in last.values.items() if v.bold}
        found = [x for v, x in bold.items() if v.key is None]
        assert found == pytest.approx([getattr(track, q) for q in QUANTITIES[:3]], abs=1e-7)
        partials = [x for v, x in bold.items() if v.symbol.base in "gh"]
        order = mechanism.drivers.index
        mixed = [h for (a, b), h in track.partial_h.items() if order(a) <= order(b)]
        wanted = [*track.partial_g.values(), *mixed] if mechanism.drivers[1:] else []
        assert partials == pytest.approx(wanted, abs=1e-7)


@pytest.mark.parametrize("name", ["rolling-wheel", "oscillating-fan", "five-bar", "stroke-doubler"])
def test_whichever_joint_is_disconnected(name):
    mechanism = example(name)
    joints = Solution(mechanism, {}).problem.joints
    cuts = [cut for cut in combinations(joints.all, 1) if joints.cycles(set(cut))]
    assert len(cuts) >= 4
    for cut in cuts:
        assert Solution(mechanism, {"disconnect": cut}).problem.circuits[0].joint.name in cut
        assert check(mechanism, {"disconnect": cut}) >= everything(mechanism)


def test_at_a_limit_the_rates_are_not_made_up():
    mechanism = example("excavator")
    solution = Solution(moved_to(mechanism, mechanism.travel()[1]), EVERY_WAY)
    assert "some rates are unbounded" in prose(solution.part("coefficients"))
    assert not [
        line for part in SOLVING for each in solution.part(part) for line in false_equations(each)
    ]


def test_a_gear_pair_is_written_in_its_teeth_with_its_derivatives():
    sections = Solution(example("differential"), {}).part("loops")
    assert "= 36 and" in prose(sections)
    ratio = r"-\dfrac{{Ns}}{{Np}}"
    assert f"ω_{{{{planet}}}} - ω_{{{{arm}}}} = {ratio} (ω_{{{{sun}}}} - ω_{{{{arm}}}})" in plain(
        sections
    )
    assert "F = 3(n - 1) - 2p - h = 3(4 - 1) - 2 \\cdot 3 - 1 = 2" in plain(sections)


def test_the_table_method_finds_the_speeds_from_two_that_are_known():
    solution = Solution(example("planetary"), {})
    (table,) = (each for each in solution.part("rates") if "table method" in titles([each])[0])
    found = {variable.symbol.text: value for variable, value in table.values.items()}
    assert [found[name] for name in ("y", "x", "ω(sun)")] == pytest.approx([2, 4.5, 6.5])
    assert "link 1 is fixed" in prose([table])


@pytest.mark.parametrize(
    ("name", "offered"),
    [
        ("geared-five-bar", {"stepwise", "half-tangent", "phase-angle", "conjugate", "all"}),
        ("oscillating-fan", {"stepwise", "half-tangent", "phase-angle", "conjugate", "all"}),
        ("rolling-wheel", set()),
        ("planetary", set()),
    ],
)
def test_only_methods_that_apply_are_offered(name, offered):
    solution = Solution(example(name), {})
    choices = [c for each in solution.part("position") for c in each.choices if c.key == "method"]
    assert {option for choice in choices for option in choice.options} == offered
    has_table = any("table method" in title for title in titles(solution.part("rates")))
    assert has_table == (name == "planetary")


def test_the_rolling_wheel_is_stepwise_backwards():
    mechanism = example("rolling-wheel")
    solution = Solution(mechanism, {})
    sections = solution.part("iteration")
    assert "Fixed-point iteration" not in titles(sections)
    assert sections[-1].values[solution.problem.driver] == pytest.approx(math.radians(70))
