"""What must hold for any linkage, tried on seeded random ones and on the library."""

import cmath
import math
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from kinematics import Mechanism, MechanismError, dumps, example, loads
from kinematics.centres import instant_centres, link_origin
from kinematics.library import NAMES
from kinematics.mechanism import description_of, model_of, moved_to
from kinematics.reading.description import Cartesian
from tests.kinematics.random_linkages import random_linkage

SEEDS = range(24)


@pytest.fixture(params=[*SEEDS, *NAMES])
def mechanism(request):
    return example(request.param) if request.param in NAMES else random_linkage(request.param)


def inside(mechanism, count):
    return mechanism.cycle(count + 2).input[1:-1]


def test_links_stay_rigid_and_blocks_on_their_lines(mechanism):
    motion, geometry = mechanism.cycle(200), model_of(mechanism).geometry
    close = {"abs": 1e-7 * model_of(mechanism).plan.size}
    for link, shape in geometry.shapes.items():
        turn, origin = np.exp(1j * motion[link].position), link_origin(mechanism, motion, link)
        for point, place in shape.items():
            assert motion[point].position == pytest.approx(origin + place * turn, **close)
    for name, line in geometry.lines.items():
        turn, along = np.exp(1j * motion[line.guide].position), cmath.rect(1, line.angle)
        on_line = (line.origin + motion[name].position * along) * turn
        origin = link_origin(mechanism, motion, line.guide)
        assert motion[line.point].position == pytest.approx(origin + on_line, **close)
        assert np.exp(1j * motion[line.block].position) == pytest.approx(turn * along)


def test_g_and_h_are_the_derivatives(mechanism):
    inputs, plan = inside(mechanism, 7), model_of(mechanism).plan
    step = 1e-5 * min(np.ptp(inputs), plan.scale(plan.driver))
    around = mechanism.solve(inputs + step * np.array([[-2], [-1], [0], [1], [2]]))
    weights = np.array([1, -8, 0, 8, -1]) / (12 * step)
    for track in around.values():
        assert weights @ track.position == pytest.approx(track.g[2], rel=1e-5, abs=1e-4)
        assert weights @ track.g == pytest.approx(track.h[2], rel=1e-5, abs=1e-4)


def test_the_order_and_spacing_of_inputs_do_not_matter(mechanism):
    inputs = inside(mechanism, 60)
    sweep, rows = mechanism.solve(inputs), [59, 3, 31, 3]
    scattered = mechanism.solve(inputs[rows])
    for name, track in sweep.items():
        assert scattered[name].position == pytest.approx(track.position[rows], abs=1e-8)


def test_a_sweep_out_and_back_returns_to_its_start(mechanism):
    start, far = mechanism.solve(), inside(mechanism, 9)[-1]
    back = loads(dumps(moved_to(mechanism, far))).solve(start.input)
    for point in description_of(mechanism).points:
        assert back[point].position == pytest.approx(start[point].position, abs=1e-7)
        assert back[point].g == pytest.approx(start[point].g, abs=1e-6)


def test_kennedys_theorem(mechanism):
    size = model_of(mechanism).plan.size
    projective = {}
    for pair, (point, direction) in instant_centres(mechanism, inside(mechanism, 5)).items():
        place = np.where(np.isnan(point), direction, point / size)
        vector = np.stack([place.real, place.imag, ~np.isnan(point)], axis=-1)
        projective[pair] = vector / np.linalg.norm(vector, axis=-1, keepdims=True)
    for trio in combinations(description_of(mechanism).links, 3):
        rows = np.stack([projective[pair] for pair in combinations(trio, 2)], axis=1)
        assert abs(np.linalg.det(rows[np.isfinite(rows).all(axis=(1, 2))])).max(initial=0) < 1e-7


def test_assemblies_are_distinct_and_hold_this_one(mechanism):
    def pose(closure):
        now = closure.solve()
        angles = [cmath.rect(1, now[link].position) for link in description_of(mechanism).links]
        return np.array(
            [*angles, *(now[name].position for name in description_of(mechanism).sliders)]
        )

    poses = [pose(loads(dumps(closure))) for closure in mechanism.assemblies()]
    assert sum(abs(found - pose(mechanism)).max() < 1e-6 for found in poses) == 1
    assert all(abs(one - other).max() > 1e-6 for one, other in combinations(poses, 2))


def test_any_driver_gives_the_same_motion(mechanism):
    now, description = mechanism.solve(), description_of(mechanism)
    for driver in [*description.links, *description.sliders]:
        if abs(now[driver].g) < 1e-6:
            continue
        again = loads(dumps(mechanism.driven_by(driver))).solve()
        for point in description.points:
            assert again[point].position == pytest.approx(now[point].position, abs=1e-7)
            assert again[point].acceleration == pytest.approx(now[point].acceleration, 1e-6, 1e-6)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_drawn_pose_is_the_closure(seed):
    now = random_linkage(seed).solve()
    for point, place in description_of(random_linkage(seed)).sketch.items():
        assert now[point].position == pytest.approx(complex(*place), abs=1e-8)


def transformed(mechanism, scale, shift):
    """The same linkage in numbers, at another size and somewhere else."""
    model, description = model_of(mechanism), description_of(mechanism)
    geometry = model.geometry

    def moved(place, link=geometry.frame):
        place = scale * (place + shift * (link == geometry.frame))
        return Cartesian(place.real, place.imag)

    links = {
        n: {p: moved(at, n) for p, at in shape.items()} for n, shape in geometry.shapes.items()
    }
    sliders = {
        name: replace(
            description.sliders[name],
            origin=moved(line.origin, line.guide),
            angle=math.degrees(line.angle),
        )
        for name, line in geometry.lines.items()
    }
    position = model.written(mechanism.driver, model.position)
    driving = replace(description.input, position=position * (1 if model.plan.turns else scale))
    sketch = {point: moved(at) for point, at in geometry.sketch.items()}
    return Mechanism(
        replace(description, links=links, sliders=sliders, input=driving, sketch=sketch)
    )


@pytest.mark.parametrize(("scale", "shift"), [(1e-3, 0), (1e6, 0), (1, 4000 - 9000j)])
def test_neither_unit_nor_origin_matters(mechanism, scale, shift):
    other, inputs = transformed(mechanism, scale, shift), inside(mechanism, 12)
    stretch = 1 if model_of(mechanism).plan.turns else scale
    assert np.divide(other.travel(), stretch) == pytest.approx(mechanism.travel(), abs=1e-6)
    motion, again = mechanism.solve(inputs), other.solve(inputs * stretch)
    for point in description_of(mechanism).points:
        assert again[point].position / scale - shift == pytest.approx(
            motion[point].position, abs=1e-6
        )
        assert again[point].g * stretch / scale == pytest.approx(motion[point].g, 1e-6, 1e-6)


@pytest.mark.parametrize("name", NAMES)
def test_a_small_edit_keeps_the_closure(name):
    for closure in example(name).assemblies()[:6]:
        dimension, value = max(
            closure.dimensions.items(), key=lambda item: item[1], default=("", 0)
        )
        if not dimension:
            continue
        try:
            edited = closure.replace(**{dimension: value * (1 + 1e-4)}).solve()
        except MechanismError:
            assert name == "three-parallel-cranks"  # its cranks must stay alike
            continue
        for point in description_of(closure).points:
            assert abs(edited[point].position - closure.solve()[point].position) < 0.02 * value
