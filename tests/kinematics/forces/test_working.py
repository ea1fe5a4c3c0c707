"""Every equation of the force analysis holds, and its results are those of `forces.solve`."""

import math

import pytest

from kinematics import example, forces, loads
from kinematics.forces.free_bodies import free_bodies
from kinematics.library import GEARED, NAMES
from kinematics.mechanism import moved_to, with_input
from kinematics.working.document import Table
from kinematics.working.problem.bodies import Bodies
from kinematics.working.solution import Solution
from tests.kinematics.forces.loaded import loaded, with_bars, with_text
from tests.kinematics.forces.test_closed_forms import CRANKS_AND_ROD, PAIR
from tests.kinematics.random_linkages import random_linkage
from tests.kinematics.working.checks import UNTIDY, equations, false_equations, prose


def worked(mechanism):
    """The sections by title, once they are checked."""
    solution, found = Solution(mechanism, {}), forces.solve(mechanism)
    sections, bodies = solution.part("forces"), Bodies(solution.problem)
    assert [line for line in equations(sections) if UNTIDY.search(line)] == []
    assert [line for section in sections for line in false_equations(section)] == []
    titled = {"".join(section.title): section for section in sections}
    actions = [action for own in free_bodies(found).values() for action in own]
    scale = max(abs(a.force) for a in actions if a.force is not None and abs(a.force) < math.inf)
    for action in actions:
        if action.kind == "effort":
            name = bodies.couple(action) if action.force is None else bodies.force(action)
            for section in (s for s in sections if name in s.values):
                effort = found.efforts[action.name]
                assert section.values[name] == pytest.approx(effort, rel=1e-7, abs=1e-9 * scale)
        elif action.source and (values := titled.get("Results", sections[0]).values):
            x, y = (bodies.force(action, axis) for axis in "xy")
            if x in values and action.kind != "spring" and action.name not in found.undetermined:
                force = complex(values[x], values[y])
                assert force == pytest.approx(action.force, rel=1e-7, abs=1e-8 * scale)
    return titled


@pytest.mark.parametrize("name", [*NAMES[::2], *GEARED, *range(6)])
def test_with_every_kind_of_load(name):
    mechanism = random_linkage(name) if isinstance(name, int) else example(name)
    titles = worked(loaded(mechanism, seed=len(str(name)), share=0.6))
    assert {"Loads", "The matrix", "Results"} <= titles.keys()


@pytest.mark.parametrize("name", ["engine", "loaded-shaper", "loaded-boom"])
def test_the_library_in_motion_and_at_rest(name):
    assert "Virtual work" in worked(example(name))
    at_rest = worked(with_input(example(name), speed=0))
    assert "Nothing moves" in prose([at_rest["Inertia forces and weights"]])


@pytest.mark.parametrize("degrees", [0, 90, 180, 270])
def test_with_the_crank_along_an_axis(degrees):
    for mechanism in (example("engine"), example("loaded-shaper"), with_bars("four-bar")):
        assert "Results" in worked(moved_to(mechanism, math.radians(degrees)))


def test_a_two_force_member_has_one_unknown():
    titled = worked(with_text("four-bar", '[loads]\nT4 = { link = "4", torque = 5 }'))
    assert "Link 3 is a two-force member" in prose([titled["Link 3"]])
    assert "two-force" not in prose([titled["Link 2"], titled["Link 4"]])
    assert "6 equations in 6 unknowns" in prose([titled["The matrix"]])
    oat = worked(with_text("oat-baler", '[loads]\nT4 = { link = "4", torque = 5 }'))
    assert prose(oat.values()).count("is a two-force member") >= 2


@pytest.mark.parametrize(
    "keys", ['radii = [40, 90], kind = "belt", tension = 20', "teeth = [20, 50]"]
)
@pytest.mark.parametrize("torque", [60, -60])
def test_belts_and_teeth_bring_an_equation(keys, torque):
    titled = worked(loads(PAIR.format(keys=keys, distance=300, torque=torque)))
    assert "7 equations in 7 unknowns" in prose([titled["The matrix"]])


def test_a_redundant_linkage_shows_no_force_that_it_cannot_know():
    titled = worked(loads(CRANKS_AND_ROD))
    assert "cannot give the forces at A₀, B₀, C₀, A, B and C" in prose([titled["The matrix"]])
    (table,) = (t for step in titled["Results"].steps for t in step.shown if isinstance(t, Table))
    assert [row[0][0] for row in table.rows if any(row[3])] == ["Pin D", "Pin E", "Slider s"]


def test_at_a_singular_position_nothing_is_made_up():
    text = '[loads]\nT = { link = "4", torque = 5 }'
    flat = Solution(moved_to(with_text("parallelogram", text), 0), {}).part("forces")
    assert "unbounded" in prose(flat)
    assert equations(flat)[-1].endswith(r"= -5\,\mathrm{N\cdot m}")
    rocker = with_text("triple-rocker", text)
    at_limit = Solution(moved_to(rocker, rocker.travel()[0]), {}).part("forces")
    assert ("unbounded" in prose(at_limit), equations(at_limit)) == (True, [])


def test_without_masses_or_loads_there_is_no_such_part():
    assert Solution(example("four-bar"), {}).part("forces") == []
