"""Files that start where branches cross, and the names of a four-bar's closures."""

import math

import numpy as np
import pytest

from kinematics import dumps, example, loads
from kinematics.mechanism import branch_of, model_of, moved_to
from kinematics.solver.circuits import circuit
from tests.kinematics.test_near_misses import coupled, four_bar, slotted, typed


def linkage(a1, a2, a3, a4, position):
    return loads(f"""
        dimensions = {{ a1 = {a1}, a2 = {a2}, a3 = {a3}, a4 = {a4} }}
        input = {{ driver = "2", position = {position} }}
        [links]
        1 = {{ A0 = [0, 0], B0 = ["a1", 0] }}
        2 = {{ A0 = [0, 0], A = ["a2", 0] }}
        3 = {{ A = [0, 0], B = ["a3", 0] }}
        4 = {{ B0 = [0, 0], B = ["a4", 0] }}
    """)


def slopes(mechanism, name):
    return [closure.solve()[name].g for closure in mechanism.assemblies()]


@pytest.mark.parametrize(
    ("sizes", "position", "wanted"),
    [
        ((3, 1, 3, 1), 0, [1, -2]),
        ((3, 1, 3, 1), 180, [1, -0.5]),
        ((3, 1, 3, 1), -720, [1, -2]),
        ((3 + 1e-12, 1, 3, 1), 0, [1, -2]),
        ((2, 2, 5, 5), 0, [0.7, 0.3]),  # a kite, whose coupler may stand anyhow there
        ((4, 1, 3, 2), 180, [(2 + sign * 24**0.5) / 10 for sign in (1, -1)]),
    ],
)
def test_each_branch_through_a_change_point_is_listed(sizes, position, wanted):
    assert sorted(slopes(linkage(*sizes, position), "4")) == pytest.approx(sorted(wanted), abs=1e-7)


def test_with_sliders_and_in_coupled_blocks():
    isosceles = moved_to(example("slider-crank").replace(a3=2), math.pi / 2)
    assert sorted(slopes(isosceles, "s14")) == pytest.approx([-4, 0], abs=1e-8)
    assert sorted(slopes(typed(slotted(3) + " = 0", position=0), "s")) == pytest.approx([-3, 3])
    flat = typed(*coupled(four_bar(3, 1, 3, 1)), position=0)
    assert sorted(slopes(flat, "t4")) == pytest.approx([-2, -2, 1, 1], abs=1e-7)
    kite = typed(*coupled(four_bar(2, 2, 5, 5)), position=0)
    assert sorted(slopes(kite, "t4")) == pytest.approx([0.3, 0.3, 0.7, 0.7], abs=1e-7)


def test_two_loops_that_lie_flat_at_once_have_four_branches():
    second = "exp(i*t4) + 3*exp(i*t5) = 3 + exp(i*t6)"
    both = typed(four_bar(3, 1, 3, 1) + " = 0", second, position=0)
    assert sorted(slopes(both, "t6")) == pytest.approx([-2, -2, 1, 4], abs=1e-7)


def test_only_branches_that_a_redundant_link_allows_are_listed():
    flat = moved_to(example("three-parallel-cranks"), 0.0)
    assert slopes(flat, "4") == pytest.approx([1])


def test_closures_that_end_together_at_a_limit_are_one():
    rocker = linkage(4, 3, 2, 2.5, 30)
    assert len(moved_to(rocker, rocker.travel()[1]).assemblies()) == 1


def test_a_file_that_does_not_say_starts_as_a_parallelogram():
    assert linkage(3, 1, 3, 1, 0).solve()["4"].g == pytest.approx(1)


def test_the_chosen_branch_is_kept():
    uniform, crossed = linkage(3, 1, 3, 1, 0).assemblies()
    for closure, g, scaled in ((uniform, 1, 1), (crossed, -2, -3)):
        assert loads(dumps(closure)).solve()["4"].g == pytest.approx(g)
        assert closure.replace(a2=1.5, a4=1.5).solve()["4"].g == pytest.approx(scaled)
        assert closure.replace(a4=1.5).replace(a2=1.5).solve()["4"].g == pytest.approx(scaled)
        assert closure.replace(a2=1.5).replace(a4=1.5).solve()["4"].g == pytest.approx(scaled)
        assert loads(dumps(moved_to(moved_to(closure, 2.0), 0.0))).solve()["4"].g == pytest.approx(
            g
        )


def name_of(mechanism):
    return circuit(branch_of(mechanism), model_of(mechanism).position)


@pytest.mark.parametrize("sizes", [(6, 3, 7, 9), (2, 7, 9, 6), (3, 1, 3, 1)])
def test_a_closure_keeps_the_name_that_it_has_with_the_crank_above_the_frame(sizes):
    for closure in linkage(*sizes, 50).assemblies():
        a, b = (closure.solve()[point].position for point in "AB")
        wanted = "open" if ((b - a) / (sizes[0] - a)).imag > 0 else "crossed"
        moved = [moved_to(closure, float(q)) for q in np.radians([50, 130, 230, 310])]
        assert {name_of(each) for each in moved} == {wanted}


@pytest.mark.parametrize(
    "loop",
    [
        "3*exp(i*t2) + 7*exp(i*t3) = 6 + 9*exp(i*t4)",
        "6 + 9*exp(i*t4) = 3*exp(i*t2) + 7*exp(i*t3)",
        "3*exp(i*t2) + 7*exp(i*t3) = -6 + 9*exp(i*t4)",
    ],
)
def test_a_typed_four_bar_is_open_with_its_rocker_up(loop):
    for closure in typed(loop, position=80).assemblies():
        is_up = math.sin(closure.solve()["t4"].position) > 0
        assert name_of(closure) == ("open" if is_up else "crossed")


@pytest.mark.parametrize("name", ["slider-crank", "watt-ii"])
def test_other_linkages_have_no_such_names(name):
    assert name_of(example(name)) is None
