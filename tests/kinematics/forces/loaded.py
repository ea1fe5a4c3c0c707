"""Masses and loads for any mechanism."""

from dataclasses import replace

import numpy as np

from kinematics import Mechanism, dumps, example, loads
from kinematics.forces.bars import with_uniform_bars
from kinematics.mechanism import description_of, model_of
from kinematics.reading.description import Cartesian, Load, Mass, Row


def with_text(name, sections, gravity=0):
    """A library mechanism, with more sections in its file."""
    return loads(f"gravity = {gravity}\n{dumps(example(name))}\n{sections}")


def with_bars(name, gravity=9.81):
    return Mechanism(replace(with_uniform_bars(description_of(example(name))), gravity=gravity))


def loaded(mechanism, seed=0, share=1.0):
    """With a mass on a `share` of its links, and one load of each kind."""
    random, model = np.random.default_rng(seed), model_of(mechanism)
    frame, *moving = model.geometry.shapes
    points, size = list(model.geometry.holders), model.plan.size

    def number(low, high):
        return round(float(random.uniform(low, high)), 3)

    def place():
        return Cartesian(size * number(-0.5, 0.5), size * number(-0.5, 0.5))

    def link():
        return str(random.choice(moving))

    table = (Row(0, 1), Row(50, -0.5), Row(400, 2))
    applied = {
        "P": Load(link(), place(), number(10, 90), number(0, 360), table=table),
        "R": Load(link(), place(), number(10, 90), number(0, 360), "link", stroke="resisting"),
        "M": Load(link(), torque=number(-5, 5)),
        "coil": Load(between=(frame, link()), stiffness=2, free_angle=20, damping=0.1),
    }
    if len(points) > 1:
        ends = (points[0], points[-1])
        applied["k"] = Load(between=ends, stiffness=300, free_length=size / 2, damping=7)
    heavy = [name for name in moving if random.random() < share]
    masses = {name: Mass(number(0.2, 3), place(), number(0.001, 0.05)) for name in heavy}
    return Mechanism(replace(model.description, gravity=9.81, masses=masses, loads=applied))
