"""Gears, wheels and all inputs survive each way in which a mechanism is kept or passed on."""

import csv
import json
import math
from dataclasses import replace

import numpy as np
import pytest

from app.cli import main
from app.exports.contents import content
from app.exports.script import script
from app.main import start
from app.sharing.links import follow, fragment_of
from app.shell.state import State
from kinematics import Mechanism, dumps, example, exercise, loads
from kinematics.library import GEARED
from kinematics.mechanism import description_of, model_of, moved_to
from kinematics.reading.conversion import converted
from tests.fake_page import FakePage
from tests.kinematics.random_geared import random_geared
from tests.kinematics.working.geared_files import FILES

PRESENT = State(description_of(example("four-bar")))


@pytest.fixture(
    params=[
        *("geared-five-bar", "differential", "stroke-doubler", "oscillating-fan", "excavator"),
        *("ratio in an exponent", "typed wheel", "typed crank and slider", "rack and pinion", 0, 3),
    ]
)
def mechanism(request):
    """In a later turn, where whole turns and phases can be lost."""
    name = request.param
    found = loads(FILES[name]) if name in FILES else name in GEARED and example(name)
    found = found or random_geared(name)
    return moved_to(found, found.cycle(11).input[8])


def state_of(mechanism, factor=1):
    """Every position and rate, with lengths times `factor` and angles as directions."""
    motion, plan, found = mechanism.solve(), model_of(mechanism).plan, []
    for name, track in motion.items():
        times = 1 if name in plan.turnings else factor
        position = np.exp(1j * track.position) if name in plan.turnings else track.position
        found += [times * value for value in (position, track.velocity, track.acceleration)]
    return pytest.approx(found, rel=1e-6, abs=1e-6)


def opened(fragment):
    state, complaints = follow(fragment, PRESENT)
    assert complaints == []
    return Mechanism(state.description)


def test_a_link(mechanism):
    assert state_of(opened(fragment_of(State(description_of(mechanism))))).expected == state_of(
        mechanism
    )


def test_another_unit(mechanism):
    other = Mechanism(converted(description_of(mechanism), "in"))
    factor = {"mm": 25.4, "cm": 2.54}[mechanism.unit]
    assert state_of(loads(dumps(other)), factor).expected == state_of(mechanism)


@pytest.mark.parametrize("name", ["planetary", "compound-train", "ratio in a line"])
def test_another_unit_leaves_teeth_and_ratios_alone(name):
    old = description_of(loads(FILES[name]) if name in FILES else example(name))
    new = converted(old, "cm")
    changed = {name for name in old.dimensions if new.dimensions[name] != old.dimensions[name]}
    assert changed in ({"m"}, {"a2", "a5"})
    assert (new.gears, new.loops[1:]) == (old.gears, old.loops[1:])


def test_the_script_prints_the_same_numbers(mechanism, capsys):
    exec(script(mechanism), scope := {})
    assert state_of(scope["mechanism"]).expected == state_of(mechanism)
    assert (" by " in capsys.readouterr().out) == (len(mechanism.drivers) > 1)


def test_overrides_reach_teeth_and_every_input():
    motion = opened("example=differential&Np=18&speed.sun=4&position.sun=90&speed=1").solve()
    assert motion["planet"].velocity == pytest.approx(1 - 2 * (4 - 1))
    assert [motion[name].position for name in ("arm", "sun")] == pytest.approx(np.radians([30, 90]))
    arm = opened("example=two-link-arm&position.2=90&position.3=-90&acceleration.3=5").solve()
    assert (arm["B"].position, arm["3"].acceleration) == pytest.approx((300 + 400j, 5))


def test_an_override_keeps_the_closure():
    other = example("five-bar").assemblies()[-1], example("five-bar").assemblies()[0]
    for closure in other:
        link = fragment_of(State(description_of(closure))) + "&position.5=200&speed.5=1&a3=121"
        wanted = closure.replace(a3=121).solve({"5": math.radians(200)})["B"].position
        assert opened(link).solve()["B"].position == pytest.approx(wanted)


@pytest.mark.parametrize("key", ["speed.4", "driver.5"])
def test_an_override_of_what_is_no_input_is_named(key):
    state, (complaint,) = follow(f"example=five-bar&{key}=3", PRESENT)
    assert key.partition(".")[2] in complaint
    assert state.description == description_of(example("five-bar"))


@pytest.mark.parametrize("name", ["differential", "two-link-arm", "stroke-doubler"])
def test_the_autosave(page, store, choose, name):
    choose(name)
    store.move(store.position + 7)
    page.receive("settle")
    saved = page.last("sharing.work")["work"]["fragment"]
    restored = start(FakePage(), {"saved": saved}).mechanism
    assert state_of(restored).expected == state_of(store.mechanism)


@pytest.mark.parametrize("name", ["oscillating-fan", "two-link-arm", "rolling-wheel", "excavator"])
def test_the_csv_has_every_input_and_coefficient(store, choose, name):
    choose(name)
    head, *rows = csv.reader(content(store, "cycle", "commas").lstrip("\ufeff").splitlines())
    columns = dict(zip(head, np.array(rows[1:-1], float).T, strict=True))
    assert len(columns) == len(head)
    display, cycle = store.display, store.cycle
    for heading, variable in zip(head, display.plan.inputs, strict=False):
        wanted = display.convert(variable, "position", cycle[variable].position)
        assert heading.startswith("Input")
        assert columns[heading] == pytest.approx(wanted[1:-1])
    if name == "two-link-arm":
        mixed = cycle["A"].position - cycle["B"].position
        assert columns["Point B h by 2 and 3 x (mm/rad^2)"] == pytest.approx(mixed.real[1:-1])
    assert ("Wheel roll position (mm)" in head) == (name == "rolling-wheel")


def test_the_commands_place_each_input(tmp_path, capsys):
    (file := tmp_path / "arm.toml").write_text(dumps(example("two-link-arm")), encoding="utf-8")

    def run(command, *options):
        assert main([command, str(file), "--at", "2=90;3=-90", *options]) == 0
        return capsys.readouterr().out

    found = json.loads(run("solve", "--format", "json"))
    assert found["inputs"][1] == {
        **{"driver": "3", "relative_to": "2"},
        **{"position": pytest.approx(-90), "speed": -3, "acceleration": 0},
    }
    assert found["results"]["B"]["partial_g"]["2"] == pytest.approx([-400, 300])
    assert found["results"]["B"]["partial_h"]["3"]["2"] == pytest.approx([-300, 0])
    assert "-400.000 mm/rad" in run("solve").partition("g by 2")[2]
    assert "Input 2 (deg)" in run("solve", "--steps", "4")
    assert r"\theta _{23} = -{90}^\circ" in run("explain")
    assert main(["solve", str(file), "--at", "7=1"]) != 0
    assert "driver" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("name", "vary", "key"),
    [
        ("differential", "Np = [18, 45, 3], position = [0, 90, 5]", "planet.velocity"),
        ("five-bar", "a2 = [20, 30, 1], speed = [2, 8, 1]", "4.acceleration"),
        ("rolling-wheel", "r = [44, 48, 1], position = [0, 355, 5]", "roll.velocity"),
    ],
)
def test_an_exercises_variant_keeps_them(name, vary, key):
    text = dumps(example(name)) + f'\n[exercise]\nask = ["{key}"]\nvary = {{ {vary} }}\n'
    link = fragment_of(State(description_of(loads(text))))
    variant, old = exercise.variant(opened(link), "e123"), description_of(example(name))
    new = description_of(variant)
    assert (new.gears, new.wheels, new.dimensions.keys()) == (
        old.gears,
        old.wheels,
        old.dimensions.keys(),
    )
    assert [replace(each, position=0) for each in new.further_inputs] == [
        replace(each, position=0) for each in old.further_inputs
    ]
    owner, quantity = key.split(".")
    right = getattr(variant.solve()[owner], quantity)
    assert exercise.check(variant, {key: right})[key].right
    assert not exercise.check(variant, {key: 1.1 * right})[key].right
