"""The flywheel and free motion, against closed forms and the conservation of energy."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import ellipk

from kinematics import Mechanism, MechanismError, example, forces, loads
from kinematics.forces.results import analysis_of
from kinematics.mechanism import description_of, model_of
from kinematics.reading.description import Mass
from tests.kinematics.forces.loaded import with_bars, with_text


def rotor(sections, position=0, gravity=0):
    links = "[links]\n1 = { O = [0, 0] }\n2 = { O = [0, 0], G = [500, 0] }"
    driving = f'[input]\ndriver = "2"\nposition = {position}\nspeed = 10'
    return loads(f"gravity = {gravity}\n{links}\n{driving}\n{sections}")


def energy(mechanism, run):
    """Kinetic and potential, from the links' own motion."""
    found = forces.solve(mechanism, run.input, run.speed)
    links = analysis_of(found).links
    heights = (links.loading.bodies[n].mass * at.imag for n, at in links.centres.items())
    kinetic = found.equivalent_inertia * (run.speed * links.step(mechanism.driver)) ** 2 / 2
    assert kinetic == pytest.approx(run.kinetic_energy, rel=1e-6, abs=1e-9 * kinetic.max())
    return kinetic, sum(heights) * links.metre * links.loading.gravity


def test_the_flywheel_of_a_punch():
    table = "[[0, 1], [60, 1], [60, 0], [360, 0]]"
    punch = rotor(f'[loads]\nT = {{ link = "2", torque = -600, table = {table} }}')
    wheel = forces.flywheel(punch, 0.05)
    assert wheel.mean_effort == pytest.approx(100)
    assert wheel.fluctuation == pytest.approx(500 * math.pi / 3)
    assert wheel.inertia == pytest.approx(wheel.fluctuation / (0.05 * 100))


def test_the_flywheel_of_an_unbalanced_rotor():
    wheel = forces.flywheel(rotor('[masses]\n2 = { mass = 3, centre = "G" }', gravity=10), 0.1, -5)
    assert (wheel.mean_effort, wheel.own_inertia) == pytest.approx((0, 0.75), abs=1e-12)
    assert wheel.energy == pytest.approx(-15 * np.sin(wheel.input), abs=1e-4)


def test_a_cutting_force_works_on_one_stroke():
    shaper = example("loaded-shaper")
    for speed in (6, -6):
        mean = forces.flywheel(shaper, 0.1, speed).mean_effort
        assert mean * math.tau == pytest.approx(math.copysign(2500 * 0.4, speed), rel=1e-5)
    static = forces.solve(shaper, np.radians([90, 270]), 0, 0).on("6", "C").real
    assert static == pytest.approx([-2500, 0], abs=1e-9)


def test_a_four_stroke_cycle_takes_two_turns_and_its_flywheel_holds_the_speed():
    engine = example("engine")
    assert np.ptp(forces.cycle(engine, 720).motion.input) == pytest.approx(math.radians(719))
    firing, intake = forces.solve(engine, np.radians([30, 390]), 0, 0).on("4", "B").real
    assert (firing, intake) == pytest.approx(np.array([31e5, -0.1e5]) * math.pi * 0.04**2)
    wheel, start = forces.flywheel(engine, 0.02), description_of(engine)
    crank = replace(start.masses["2"], inertia=0.004 + wheel.inertia - wheel.own_inertia)
    heavy = Mechanism(replace(start, masses={**start.masses, "2": crank}))
    speeds = forces.free_motion(heavy, 0.07, wheel.mean_effort).speed
    assert np.ptp(speeds) / speeds.mean() == pytest.approx(0.02, rel=0.02)


@pytest.mark.parametrize("amplitude", [5, 90, 170])
def test_a_pendulum_keeps_its_exact_period(amplitude):
    pendulum = rotor(
        '[masses]\n2 = { mass = 2, centre = "G", inertia = 0.1 }', amplitude - 90, 9.81
    )
    period = 4 * math.sqrt(0.6 / 9.81) * ellipk(math.sin(math.radians(amplitude) / 2) ** 2)
    run = forces.free_motion(pendulum, 2.25 * period, speed=0, steps=9)
    swing = amplitude * np.array([1, 0, -1, 0, 1, 0, -1, 0, 1, 0])
    assert np.degrees(run.input) + 90 == pytest.approx(swing, abs=1e-5)
    assert run.acceleration == pytest.approx(-9.81 / 0.6 * np.cos(run.input))


def test_a_torsional_spring_and_damper_ring_down():
    text = '[masses]\n2 = { inertia = 2 }\n[loads]\nk = { between = ["1", "2"], '
    run = forces.free_motion(
        rotor(text + "stiffness = 10, free_angle = 0, damping = 4 }"), 4, 0, 0, 30
    )
    assert run.input == pytest.approx(15 * np.exp(-run.time) * np.sin(2 * run.time), abs=1e-7)


@pytest.mark.parametrize(
    ("name", "speed", "rebounds"),
    [
        *(("crank-shaper", 9, False), ("parallelogram", 40, False), ("planetary", 20, False)),
        *(
            ("triple-rocker", 20, True),
            ("cylinder-boom", 0, True),
            ("coupled-quick-return", 30, False),
        ),
    ],
)
def test_energy_is_conserved_through_change_points_and_limits(name, speed, rebounds):
    mechanism = with_bars(name)
    run = forces.free_motion(mechanism, 1, speed=speed, steps=100)
    kinetic, potential = energy(mechanism, run)
    assert np.ptp(kinetic + potential) < 1e-6 * kinetic.max()
    assert (bool(run.rebounds), run.stops) == (rebounds, None)
    assert np.isfinite(run.acceleration).all()


def test_an_effort_does_its_work_in_the_time_that_the_energy_gives():
    mechanism = with_bars("four-bar", gravity=0)
    start = model_of(mechanism).position
    first = forces.solve(mechanism).equivalent_inertia * 100 / 2

    def slowness(q):
        inertia = forces.solve(mechanism, q).equivalent_inertia
        return math.sqrt(inertia / (2 * (first + 1e-3 * (q - start))))

    run = forces.free_motion(mechanism, quad(slowness, start, start + 3)[0], 1e-3)
    assert run.input[-1] == pytest.approx(start + 3, abs=1e-7)


def test_a_rocker_with_the_only_mass_rebounds_at_full_speed():
    mechanism = with_text("triple-rocker", "[masses]\n2 = { inertia = 1 }")
    (_, high), start = mechanism.travel(), model_of(mechanism).position
    run = forces.free_motion(mechanism, 1.3 * (high - start), speed=1, steps=13)
    assert run.rebounds == pytest.approx([high - start], rel=1e-6)
    assert run.input == pytest.approx(high - abs(high - start - run.time), abs=1e-6)


def test_a_machine_that_its_load_stalls_stays_at_rest():
    text = '[masses]\n2 = { inertia = 2 }\n[loads]\nT = { link = "2", torque = -5, '
    text += 'stroke = "resisting" }'
    run = forces.free_motion(rotor(text), 9, effort=1)
    assert (run.stops, run.input[-1], run.speed[-1]) == pytest.approx((5, 25, 0))


def test_damped_hops_end_at_the_limit():
    text = '[masses]\n2 = { inertia = 1 }\n[loads]\nc = { between = ["1", "2"], damping = 20 }'
    mechanism = with_text("triple-rocker", text)
    run = forces.free_motion(mechanism, 20, effort=3, speed=0, steps=20)
    assert run.stops < 20
    assert run.input[-1] == pytest.approx(mechanism.travel()[1])


def test_what_has_no_answer_is_refused():
    piston = Mechanism(replace(description_of(example("slider-crank")), masses={"4": Mass(1)}))
    for problem, attempt in {
        "has no inertia": lambda: forces.free_motion(piston, 1),
        "to have a mass": lambda: forces.free_motion(example("four-bar"), 1),
        "one input": lambda: forces.free_motion(with_bars("five-bar"), 1),
        "more than 0": lambda: forces.free_motion(piston, 0),
        "turns without end": lambda: forces.flywheel(example("loaded-boom"), 0.02),
        "not zero": lambda: forces.flywheel(piston, 0.02, 0),
        "share of the mean": lambda: forces.flywheel(piston, 0),
    }.items():
        with pytest.raises(MechanismError, match=problem):
            attempt()
