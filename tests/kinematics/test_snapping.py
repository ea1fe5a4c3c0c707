"""Linkages within rounding of special ones, which must then move as those do."""

import cmath
import math

import numpy as np
import pytest

from kinematics import MechanismError, analysis, dumps, example, loads
from kinematics.library import NAMES
from kinematics.snapping import snapped
from tests.kinematics.test_change_points import linkage
from tests.kinematics.test_near_misses import typed


def changes(found):
    return {change.name: (change.old, change.new) for change in found.changes}


def sketched(points, links, seed):
    """The links as lists, in a sketch that is turned, scaled and then rounded to four digits."""
    random = np.random.default_rng(seed)
    turn = cmath.rect(random.uniform(0.6, 1.1), random.uniform(0, math.tau))
    sketch = {name: at * turn for name, at in points.items()}
    return loads(
        "\n".join(
            [
                'input = { driver = "2" }',
                "[links]",
                *(f"{n} = {link.split()}" for n, link in enumerate(links, 1)),
                "[sketch]",
                *(f"{name} = [{at.real:.4g}, {at.imag:.4g}]" for name, at in sketch.items()),
            ]
        )
    )


@pytest.mark.parametrize(
    ("sizes", "words", "wanted"),
    [
        ((50, 20, 50, 20.01), "a parallelogram", {"a4": (20.01, 20)}),
        ((49.998, 20.003, 50, 20), "a parallelogram", {"a1": (49.998, 50), "a2": (20.003, 20)}),
        ((3.00001, 3, 7, 7), "a kite", {"a1": (3.00001, 3)}),
        ((3, 7, 7.002, 3), "a kite", {"a3": (7.002, 7)}),
        ((2, 2, 1.999, 2), "a rhombus", {"a3": (1.999, 2)}),
        ((4, 1, 3.001, 2), "a change-point linkage", {"a3": (3.001, 3)}),
    ],
)
def test_the_least_round_dimensions_give_way(sizes, words, wanted):
    found = snapped(linkage(*sizes, 60))
    assert (found.what, changes(found)) == (f"This is within rounding of {words}.", wanted)
    assert analysis.grashof(found.mechanism) == "change-point"
    assert snapped(loads(dumps(found.mechanism))) is None


def test_sliders():
    found = snapped(example("two-turn-slider-crank").replace(a3=49.99))
    assert changes(found) == {"a3": (49.99, 50)}
    assert analysis.singular_positions(found.mechanism) == pytest.approx(np.radians([90, 450]))
    assert changes(snapped(example("slider-crank").replace(a3=2.001))) == {"a3": (2.001, 2)}
    inverted = example("inverted-slider-crank").replace(a1=2.0004)
    assert snapped(inverted).changed == "a₁ from 2.0004 to 2"


def test_typed_loops():
    text = """
        loops = ["a1 + a4*exp(i*t4) = a2*exp(i*t2) + a3*exp(i*t3)"]
        dimensions = { a1 = 5, a2 = 1.414, a3 = 5, a4 = 1.4142 }
        input = { driver = "t2", position = 60 }
    """
    found = snapped(loads(text))
    assert "parallelogram" in found.what
    assert changes(found) == {"a4": (1.4142, 1.414)}
    assert snapped(typed("exp(i*t2) + 5*exp(i*t3) = 5 + 1.0001*exp(i*t4)", position=60)) is None


PARALLEL = {"A0": 0, "B0": 30, "C0": 70 + 10j, "A": 9 + 12j, "B": 39 + 12j, "C": 79 + 22j}
THREE_CRANKS = ["A0 B0 C0", "A0 A", "A B C", "B0 B", "C0 C"]


@pytest.mark.parametrize("seed", range(4))
def test_a_rounded_sketch_of_a_parallelogram(seed):
    points = {name: at + 7 + 3j for name, at in PARALLEL.items() if name[0] != "C"}
    rounded = sketched(points, ["A0 B0", "A0 A", "A B", "B0 B"], seed)
    exact = found.mechanism if (found := snapped(rounded)) else rounded  # rounding may cancel
    assert exact.cycle(50)["4"].g == pytest.approx(1, abs=1e-7)
    assert not found or len({change.name[:-2] for change in found.changes}) <= 2


@pytest.mark.parametrize("seed", range(4))
def test_a_redundant_crank_that_almost_fits(seed):
    rounded = sketched(PARALLEL, THREE_CRANKS, seed)
    with pytest.raises(MechanismError, match="locked"):
        rounded.solve()
    found = snapped(rounded)
    assert "redundant" in found.what
    assert max(abs(change.new - change.old) for change in found.changes) < 0.03
    assert found.mechanism.cycle(50)["5"].g == pytest.approx(1, abs=1e-7)


def test_a_redundant_crank_under_a_trammel():
    text = """
        dimensions = { rod = 10, half = 5, crank = 5.002 }
        input = { driver = "2", position = 40 }
        sketch = { X = [7.7, 0], Y = [0, 6.4] }
        [links]
        1 = { O = [0, 0] }
        2 = { O = [0, 0], M = ["crank", 0] }
        3 = { X = [0, 0], M = ["half", 0], Y = ["rod", 0] }
        4 = { X = [0, 0] }
        5 = { Y = [0, 0] }
        [sliders]
        x = { guide = "1", origin = "O", block = "4", point = "X" }
        y = { guide = "1", origin = "O", block = "5", point = "Y", angle = 90 }
    """
    found = snapped(loads(text))
    assert changes(found) == {"crank": (5.002, 5)}
    motion = found.mechanism.cycle(20)
    assert motion["x"].position == pytest.approx(10 * np.cos(motion.input))


def test_a_parallelogram_within_a_larger_linkage():
    points = {"O": 0, "Q": 40, "A": 3 + 9j, "B": 43.001 + 9j, "C": 60 + 30j, "R": 80 + 2j}
    mechanism = sketched(points, ["O Q R", "O A", "A B", "Q B", "B C", "R C"], 1)
    found = snapped(mechanism)
    assert found.what == "The loop of links 1, 2, 3 and 4 is within rounding of a parallelogram."
    assert found.mechanism.cycle(20)["4"].g == pytest.approx(1, abs=1e-6)


@pytest.mark.parametrize("rod", [2.1231, 2.1232, 2.123])
def test_a_loop_that_a_coupler_point_all_but_stretches_out(rod):
    """A parallelogram carries C round a unit circle, whose centre is √17 from the pivot R."""
    text = f"""
        dimensions = {{ rod = {rod} }}
        input = {{ driver = "2", position = 60 }}
        sketch = {{ B = [4.5, 0.9], D = [5, 4] }}
        [links]
        1 = {{ O = [0, 0], Q = [4, 0], R = [6, 2] }}
        2 = {{ O = [0, 0], A = [1, 0] }}
        3 = {{ A = [0, 0], B = [4, 0], C = [2, 1] }}
        4 = {{ Q = [0, 0], B = [1, 0] }}
        5 = {{ C = [0, 0], D = ["rod", 0] }}
        6 = {{ R = [0, 0], D = [3, 0] }}
    """
    found = snapped(loads(text))
    assert changes(found) == {"rod": (rod, pytest.approx(math.sqrt(17) - 2, abs=1e-10))}
    stretched = math.atan2(1, 4) + math.pi
    assert any(q == pytest.approx(stretched) for q in analysis.singular_positions(found.mechanism))


def test_a_structure_is_not_made_to_move():
    braced = sketched(PARALLEL | {"C0": 71 + 10j}, THREE_CRANKS, 0)
    with pytest.raises(MechanismError, match="locked"):
        braced.solve()
    assert snapped(braced) is None


def test_ordinary_and_exact_linkages_are_left_alone():
    assert [name for name in NAMES if snapped(example(name))] == ["near-change-point"]
    assert snapped(linkage(1e5, 1, 1e5, 2, 60)) is None
    assert snapped(linkage(50, 20, 50, 20.2, 60)) is None
    assert snapped(linkage(50, 20, 50, 20.2, 60), tolerance=0.01).changed == "a₄ from 20.2 to 20"


@pytest.mark.parametrize("brace", ["28.2842712474", "28.284"])
def test_a_brace_does_not_stop_another_loop_from_snapping(brace):
    nearly = loads(
        f"""
        input = {{ driver = "2", position = 70 }}
        guess = {{ 3 = 0, 4 = 70 }}
        dimensions = {{ a4 = 20.01, a5 = {brace} }}
        [links]
        1 = {{ A0 = [0, 0], B0 = [50, 0] }}
        2 = {{ A0 = [0, 0], A = [20, 0] }}
        3 = {{ A = [0, 0], B = [50, 0], C = [20, 20] }}
        4 = {{ B0 = [0, 0], B = ["a4", 0] }}
        5 = {{ A = [0, 0], C = ["a5", 0] }}
        """
    )
    found = snapped(nearly)
    assert changes(found)["a4"] == (20.01, 20)
    assert found.mechanism.cycle(12)["4"].g == pytest.approx(1)
