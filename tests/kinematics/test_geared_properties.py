"""What must hold with gears, wheels and several inputs, on seeded random ones and the library."""

import cmath
import math
import warnings
from itertools import combinations

import numpy as np
import pytest

from kinematics import MechanismError, analysis, dumps, example, loads
from kinematics.library import GEARED
from kinematics.mechanism import branch_of, description_of, model_of, moved_to
from kinematics.reading.conversion import converted
from kinematics.reading.writer import write
from tests.kinematics import test_properties as linkages
from tests.kinematics.random_geared import random_geared

SEEDS = range(16)
# All that is asked of a linkage is asked of these too.
test_rigid = linkages.test_links_stay_rigid_and_blocks_on_their_lines
test_derivatives = linkages.test_g_and_h_are_the_derivatives
test_order = linkages.test_the_order_and_spacing_of_inputs_do_not_matter
test_out_and_back = linkages.test_a_sweep_out_and_back_returns_to_its_start
test_kennedys_theorem = linkages.test_kennedys_theorem


@pytest.fixture(params=[*SEEDS, *GEARED])
def mechanism(request):
    return example(request.param) if request.param in GEARED else random_geared(request.param)


def assert_same_points(one, other, names, scale=1.0):
    for name in names:
        for quantity in ("position", "velocity", "acceleration"):
            wanted = scale * getattr(other[name], quantity)
            assert getattr(one[name], quantity) == pytest.approx(wanted, 1e-6, 1e-6), name


def velocity_at(mechanism, motion, link, place):
    point = next(iter(description_of(mechanism).links[link]))
    return motion[point].velocity + 1j * motion[link].velocity * (place - motion[point].position)


def test_nothing_slips(mechanism):
    motion, geometry = mechanism.solve(linkages.inside(mechanism, 9)), model_of(mechanism).geometry
    touching = []
    for mesh in geometry.gears.values():
        centres = [motion[point].position for point in mesh.centres]
        if not mesh.is_belt:
            pitch = mesh.pitch_point(*centres)
            assert [abs(pitch - centre)[0] for centre in centres] == pytest.approx(mesh.radii)
            touching.append((*mesh.links, pitch))
        for ends in mesh.runs(*centres) if mesh.is_belt else ():
            one, other = (
                velocity_at(mechanism, motion, link, end)
                - velocity_at(mechanism, motion, mesh.carrier, end)
                for link, end in zip(mesh.links, ends, strict=True)
            )
            assert one == pytest.approx(other, abs=1e-7)
            assert (one / (ends[1] - ends[0])).imag == pytest.approx(0 * motion.input, abs=1e-7)
    for name, roll in geometry.wheels.items():
        on, wheel, centre, _, _, angle = roll.path
        turn = np.exp(1j * motion[on].position)
        line = (roll.origin + motion[name].position * cmath.rect(1, angle)) * turn
        contact = linkages.link_origin(mechanism, motion, on) + line
        assert roll.contact(motion[centre].position, motion[on].position) == pytest.approx(contact)
        touching.append((on, wheel, contact))
    for one, other, place in touching:
        speeds = [velocity_at(mechanism, motion, link, place) for link in (one, other)]
        assert speeds[0] == pytest.approx(speeds[1], abs=1e-7)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_drawn_pose_is_the_closure(seed):
    now = random_geared(seed).solve()
    for point, place in description_of(random_geared(seed)).sketch.items():
        assert now[point].position == pytest.approx(complex(*place), abs=1e-8)


def test_the_travel_ends_at_singular_poses_or_repeats(mechanism):
    branch, now = branch_of(mechanism), mechanism.solve()
    for limit in branch.limits:
        assert 0 in analysis.determinants(mechanism, limit)
    if branch.period:
        links = description_of(mechanism).links
        turns = np.arange(1, round(branch.period / math.tau) + 1)
        later = mechanism.solve(now.input + math.tau * turns)
        gaps = [abs(np.sin((later[n].position - now[n].position) / 2)) for n in links]
        assert (np.max(gaps, axis=0) < 1e-7).tolist() == (turns == turns[-1]).tolist()


def test_mobility_is_the_number_of_inputs(mechanism):
    found = analysis.mobility(mechanism)
    assert found.gruebler == found.rank == len(mechanism.drivers)


def test_partials_are_the_derivatives_and_give_the_rates(mechanism):
    now, model = mechanism.solve(), model_of(mechanism)
    for track in now.values():
        g, h = track.partial_g, track.partial_h
        speed = sum(g[one.driver] * one.speed for one in model.drives)
        acceleration = sum(g[one.driver] * one.acceleration for one in model.drives) + sum(
            h[one.driver, other.driver] * one.speed * other.speed
            for one in model.drives
            for other in model.drives
        )
        assert (track.velocity, track.acceleration) == pytest.approx(
            (speed, acceleration), abs=1e-7
        )
    for driver, variable in model.plan.drivers.items():
        step, position = 1e-5 * model.plan.scale(variable), now[variable].position
        behind, ahead = (mechanism.solve({driver: position + move}) for move in (-step, step))
        for name, track in now.items():
            slope = (ahead[name].position - behind[name].position) / (2 * step)
            assert slope == pytest.approx(track.partial_g[driver], 1e-4, 1e-6)
            for other in mechanism.drivers:
                bend = (ahead[name].partial_g[other] - behind[name].partial_g[other]) / (2 * step)
                assert bend == pytest.approx(track.partial_h[driver, other], 1e-4, 1e-5)


def test_a_moved_file_opens_where_it_was_left(mechanism):
    far = linkages.inside(mechanism, 9)[-1]
    again = loads(dumps(moved_to(mechanism, far))).solve()
    assert_same_points(again, mechanism.solve(far), description_of(mechanism).points)


def test_another_unit_gives_the_same_motion(mechanism):
    description = description_of(mechanism)
    scale = {"mm": 0.1, "cm": 1, "m": 100}[mechanism.unit] / 2.54
    inches = loads(write(converted(description, "in")))
    assert_same_points(inches.solve(), mechanism.solve(), description.points, scale)


def test_any_driver_gives_the_same_motion(mechanism):
    now, description, done = mechanism.solve(), description_of(mechanism), 0
    for driver in [*description.links, *description.sliders, *description.wheels]:
        try:
            other = mechanism.driven_by(driver)
        except MechanismError:
            assert abs(now[driver].partial_g[mechanism.driver]) < 1e-9, driver
            continue
        assert other.driver == driver
        assert_same_points(loads(dumps(other)).solve(), now, description.points)
        done += 1
    assert done


def test_assemblies_are_distinct_and_hold_this_one(mechanism):
    def pose(closure):
        now, description = closure.solve(), description_of(closure)
        angles = [cmath.rect(1, now[link].position) for link in description.links]
        return np.array([*angles, *(now[point].position for point in description.points)])

    with warnings.catch_warnings(action="ignore"):
        poses = [pose(loads(dumps(closure))) for closure in mechanism.assemblies()]
    assert sum(abs(found - pose(mechanism)).max() < 1e-6 for found in poses) == 1
    assert all(abs(one - other).max() > 1e-6 for one, other in combinations(poses, 2))
