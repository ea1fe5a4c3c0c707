"""Every equation that is shown holds, and every method agrees with the solver."""

import math

import pytest

from kinematics import example
from kinematics.library import NAMES
from kinematics.notation import QUANTITIES
from tests.kinematics.random_linkages import random_linkage
from tests.kinematics.working.checks import EVERY_WAY, check, typed

SEEDS = range(18)


@pytest.fixture(params=[*NAMES, *SEEDS])
def mechanism(request):
    return example(request.param) if request.param in NAMES else random_linkage(request.param)


def test_at_the_files_position(mechanism):
    unknowns = mechanism._compiled.plan.variables[1:]
    assert check(mechanism) >= {(name, "position") for name in unknowns}


def test_elsewhere_with_the_other_unknown_eliminated(mechanism):
    last = [block.unknowns[-1] for block in mechanism._compiled.plan.blocks]
    moved = mechanism._at(mechanism.cycle(11).input[4])
    assert check(moved, EVERY_WAY | {"eliminate": last})
