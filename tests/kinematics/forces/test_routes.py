"""Newton and Euler against virtual work, and both against laws that neither uses."""

import numpy as np
import pytest

from kinematics import example, forces
from kinematics.forces.free_bodies import free_bodies
from kinematics.forces.results import analysis_of
from kinematics.library import GEARED, NAMES
from kinematics.mechanism import model_of
from kinematics.model.plane import cross
from tests.kinematics.forces.loaded import loaded, with_bars
from tests.kinematics.random_geared import random_geared
from tests.kinematics.random_linkages import random_linkage

REDUNDANT = {"three-parallel-cranks"}
MECHANISMS = {
    **{name: (example, name) for name in (*NAMES, *GEARED)},
    **{f"linkage {seed}": (random_linkage, seed) for seed in range(16)},
    **{f"geared {seed}": (random_geared, seed) for seed in range(12)},
}


@pytest.mark.parametrize("name", MECHANISMS)
def test_the_routes_agree_and_every_link_is_in_balance(name):
    make, argument = MECHANISMS[name]
    mechanism = loaded(make(argument), seed=len(name))
    found = forces.solve(mechanism, mechanism.cycle(13).input[1:-1] + 1e-3)
    analysis = analysis_of(found)
    equilibrium, metre = analysis.equilibrium, analysis.links.metre
    for unknown in equilibrium.unknowns[-len(found.efforts) :]:
        own = unknown.actions[0]
        balanced = equilibrium.total(lambda action, own=own: 1.0 if action is own else None)
        effort = found.efforts[own.name]
        assert balanced == pytest.approx(effort, rel=1e-7, abs=1e-9 * abs(effort).max())
    if found.undetermined:
        gears = model_of(mechanism).geometry.gears.values()
        assert name in REDUNDANT or any(mesh.is_belt and mesh.teeth for mesh in gears)
        return
    for link, actions in list(free_bodies(found).items())[1:]:
        pushes = [action for action in actions if action.force is not None]
        moments = [cross(action.at, action.force) * metre for action in pushes]
        moments += [action.couple for action in actions if action.couple is not None]
        for parts in (np.array([action.force for action in pushes]), np.array(moments)):
            assert (abs(parts.sum(axis=0)) <= 1e-7 * abs(parts).max(axis=0)).all(), link


@pytest.mark.parametrize("name", ["four-bar", "whitworth", "planetary", "cylinder-boom", "cycloid"])
def test_the_effort_follows_from_the_equivalent_inertia(name):
    """Lagrange's equation: Q = I q̈ + ½ I′ q̇²."""
    mechanism = with_bars(name, gravity=0)
    model = model_of(mechanism)
    step = 1e-5 * model.plan.scale(model.plan.driver)
    before, inertia, after = forces.solve(
        mechanism, model.position + np.array([-step, 0, step])
    ).equivalent_inertia
    found = forces.solve(mechanism, speed=3, acceleration=-2)
    unit = analysis_of(found).links.step(mechanism.driver)
    lagrange = (-2 * inertia + 9 * (after - before) / (4 * step)) * unit
    assert found.effort == pytest.approx(lagrange, rel=1e-7)
    assert found.power == pytest.approx(3 * unit * found.effort)


@pytest.mark.parametrize("name", ["four-bar", "crank-shaper", "geared-five-bar", "excavator"])
def test_the_frame_takes_the_shaking_force_and_moment(name):
    found = forces.solve(with_bars(name, gravity=0))
    on_frame, metre = free_bodies(found)["1"], analysis_of(found).links.metre
    pushes = [action for action in on_frame if action.force is not None]
    moment = sum(cross(action.at, action.force) * metre for action in pushes)
    moment += sum(action.couple or 0 for action in on_frame)
    assert sum(action.force for action in pushes) == pytest.approx(found.shaking_force)
    assert moment == pytest.approx(found.shaking_moment)


def test_many_positions_are_solved_in_parts_that_join(monkeypatch):
    mechanism, inputs = example("loaded-shaper"), np.linspace(0, 6, 12).reshape(3, 4)
    whole = forces.solve(mechanism, inputs).on("4", "B0")
    monkeypatch.setattr("kinematics.forces.newton_euler.MOST_ENTRIES", 1000)
    assert whole.shape == (3, 4)
    assert forces.solve(mechanism, inputs).on("4", "B0") == pytest.approx(whole)
