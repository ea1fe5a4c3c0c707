"""All closures of large coupled blocks, against Newton's method from thousands of starts."""

import numpy as np
import pytest

import kinematics
from kinematics.mechanism import model_of
from kinematics.model.poses import Poses
from kinematics.motion import batch_of
from kinematics.solver import blocks
from tests.kinematics.chains import rocker_chain
from tests.kinematics.random_linkages import random_coupled


def stumbled_on(plan, count):
    (block,), random, poses = plan.blocks, np.random.default_rng(1), Poses(plan.slides)
    poses.set_value(plan.driver, np.zeros(count))
    for name in block.unknowns:
        poses.set_value(name, random.uniform(-4, 4, count) * plan.scale(name))
    with np.errstate(all="ignore"):
        blocks.newton(plan, block, poses, 40)
    poses = poses.select(blocks.closes(plan, block, poses, 1e-12))
    return np.array([poses.factors[name] for name in block.unknowns]).T


@pytest.mark.parametrize(
    ("seed", "loops", "sliders", "count"),
    [(1, 4, 0, 10), (3, 4, 2, 10), (1, 5, 1, 26), (1, 6, 0, 50)],
)
def test_no_closure_is_missed(seed, loops, sliders, count):
    mechanism = random_coupled(seed, loops, sliders)
    plan, motions = model_of(mechanism).plan, [m.solve() for m in mechanism.assemblies()]
    listed = np.array(
        [[batch_of(m).poses.factors[name][0] for name in plan.variables[1:]] for m in motions]
    )
    assert len(np.unique(listed.round(5), axis=0)) == len(listed) == count
    gaps = abs(stumbled_on(plan, 1500)[:, None] - listed).max(axis=2)
    assert len(gaps) > count
    assert gaps.min(axis=1).max() < 1e-6


def test_a_list_that_may_be_incomplete_says_so():
    with pytest.warns(UserWarning, match="may be incomplete"):
        assert random_coupled(0, 8).assemblies()


def test_the_longest_chain_keeps_its_drawn_pose():
    now = kinematics.loads(rocker_chain(49)).solve()
    assert now["P49"].position == pytest.approx(245 + 4.5j)
