"""The same work in other packages. Each function sets one up, and returns the call to time.

That call gives every moving point's position, velocity and acceleration, as complex numbers.
"""

import math

import kimech
import mechanism as vector_loops
import numpy as np
from pylinkage.actuators import Crank
from pylinkage.components import Ground
from pylinkage.dyads import FixedDyad, RRRDyad
from pylinkage.simulation import Linkage

from kinematics.centres import link_origin
from kinematics.mechanism import model_of


def as_complex(pairs):
    return np.ascontiguousarray(pairs, float).view(complex)[..., 0]


def pylinkage_four_bar(four_bar, steps, compiled):
    now, size, step = four_bar.solve(), four_bar.dimensions, math.tau / steps
    pivots, b = (Ground(0, 0), Ground(size["a1"], 0)), now["B"].position
    crank = Crank(pivots[0], size["a2"], step, now.input - step)  # it steps before it reports
    rocker = RRRDyad(crank.output, pivots[1], size["a3"], size["a4"], b.real, b.imag)
    point = FixedDyad(crank.output, rocker, size["b3"], math.radians(size["beta"]))
    linkage = Linkage([*pivots, crank, rocker, point])
    linkage.set_input_velocity(crank, omega=now.speed)

    def run():
        if compiled:
            rates = linkage.step_fast_with_kinematics(steps)
        else:
            rates = zip(*linkage.step_with_derivatives(steps), strict=True)
        rates = [as_complex(rate) for rate in rates]
        return {name: [rate[:, at] for rate in rates] for at, name in enumerate("ABC", 2)}

    return run


def mechanism_four_bar(four_bar, steps):
    now, size = four_bar.solve(), four_bar.dimensions
    origin, a, b, pivot, c = vector_loops.get_joints("O A B Q C")
    crank, coupler, rocker, arm = (
        vector_loops.Vector(ends, r=size[name])
        for ends, name in (((origin, a), "a2"), ((a, b), "a3"), ((pivot, b), "a4"), ((a, c), "b3"))
    )
    frame = vector_loops.Vector((origin, pivot), r=size["a1"], theta=0)

    def loop(unknowns, driven):
        is_position = crank.get == crank.pos.get
        arm(unknowns[0] + math.radians(size["beta"]) * is_position)
        return crank(driven) + coupler(unknowns[0]) - rocker(unknowns[1]) - frame()

    linkage = vector_loops.Mechanism(
        (crank, coupler, rocker, frame, arm),
        origin,
        loop,
        pos=four_bar.cycle(steps).input,
        vel=np.full(steps, now.speed),
        acc=np.zeros(steps),
        guess=(np.array([now["3"].position, now["4"].position]), np.ones(2), np.ones(2)),
    )

    def run():
        linkage.iterate()
        return {
            joint.name: [
                getattr(joint, f"x_{rate}") + 1j * getattr(joint, f"y_{rate}")
                for rate in ("positions", "velocities", "accelerations")
            ]
            for joint in (a, b, c)
        }

    return run


def kimech_linkage(linkage, steps):
    now, model, points, guess = linkage.solve(), kimech.Mechanism("peer"), {}, {}
    geometry, inputs = model_of(linkage).geometry, linkage.cycle(steps).input
    for name, shape in geometry.shapes.items():
        body = model.ground if name == geometry.frame else model.add_link(name)
        if name != geometry.frame:
            origin = link_origin(linkage, now, name)
            guess[body] = (origin.real, origin.imag, now[name].position)
        for point, place in shape.items():
            here = body.add_point(point, (place.real, place.imag))
            if points.setdefault(point, here) is not here:
                pin = model.revolute(points[point], here)
                if name == linkage.driver and point in geometry.shapes[geometry.frame]:
                    driver = kimech.KinematicDriver(
                        pin, position=inputs, velocity=now.speed, acceleration=0.0
                    )

    def run():
        found = kimech.solve(model, drivers=driver, initial_guess=guess)
        rates = (found.point_positions, found.point_velocities, found.point_accelerations)
        return {name: [as_complex(rate(at)) for rate in rates] for name, at in points.items()}

    return run
