"""Masses and loads in files: their units, their refusals, and what edits do to them."""

import math
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from kinematics import Mechanism, MechanismError, dumps, example, forces, loads
from kinematics.drafting import removing
from kinematics.drafting.opening import open_draft
from kinematics.forces.bars import with_uniform_bars
from kinematics.mechanism import description_of, model_of
from kinematics.reading.amounts import AmbiguousUnitError, amount
from kinematics.reading.conversion import converted
from kinematics.reading.description import Mass
from kinematics.reading.ratios import ratio_dimensions
from kinematics.reading.renaming import renamed
from kinematics.working.solution import Solution
from tests.kinematics.forces.loaded import loaded, with_text

# From the definitions of the pound, the inch and standard gravity.
LB, LBF, INCH = 0.45359237, 4.4482216152605, 0.0254
SPELLINGS = {
    "mass": {
        **{"2 kg": 2, "120g": 0.12, "7,5 Kg": 7.5, "2 lb": 2 * LB, "2 lbs": 2 * LB, "1 lbf": LB},
        **{"1 lbm": LB, "9.80665 N": 1, "1 slug": LBF / 0.3048, "1 lbf s^2/in": LBF / INCH},
        **{"2 tonnes": 2000, "1 short ton": 2000 * LB, "16 oz": LB, "3*(1 + 1) kilograms": 6},
    },
    "inertia": {
        **{"1 lbf in s^2": LBF * INCH, "1 lbf·in·s²": LBF * INCH, "1 in-lb-sec2": LBF * INCH},
        **{"1 lb in^2": LB * INCH**2, "1 lbf ft²": LB * 0.3048**2, "2 kgm2": 2, "2 kg.m**2": 2},
        **{"5 kg mm²": 5e-6, "1 g cm^2": 1e-7, "3 N m s^2": 3, "1 blob-in^2": LBF * INCH},
    },
    "force": {
        **{"2.5 kN": 2500, "2KN": 2000, "80 lb": 80 * LBF, "1 kg": 9.80665, "1 kip": 1000 * LBF},
        **{"5 mN": 0.005, "5 MN": 5e6, "100*cos(60 deg) N": 50, "10 cm^2 bar": 100, "−3 N": -3},
    },
    "torque": {
        **{"2 Nm": 2, "2 N-m": 2, "500 Nmm": 0.5, "1 kNm": 1000, "1 in-lb": LBF * INCH},
        **{"1 ft lbf": LBF * 0.3048, "10 kg cm": 0.980665, "1 pound-force inch": LBF * INCH},
    },
    "stiffness": {"2 N/mm": 2000, "1 lb/in": LBF / INCH, "1 lbs/in": LBF / INCH, "1 kN m^-1": 1e3},
    "damping": {"3 Ns/m": 3, "3 N/(m/s)": 3, "3 kg/s": 3, "1 lb-s/in": LBF / INCH},
    "torsional stiffness": {"1 N m/deg": 180 / math.pi, "2 Nm/rad": 2},
    "acceleration": {"386 in/s^2": 386 * INCH, "32.2 ft/s/s": 32.2 * 0.3048, "981 cm/s²": 9.81},
}


@pytest.mark.parametrize("quantity", SPELLINGS)
def test_units_are_taken_as_typed(quantity):
    found = {text: amount(text, quantity, {}, "x") for text in SPELLINGS[quantity]}
    assert found == pytest.approx(SPELLINGS[quantity], rel=1e-12)


@pytest.mark.parametrize(
    ("text", "quantity", "choices"),
    [
        ("2 tons", "force", ("2 tonne", "2 short ton", "2 long ton")),
        ("0.4 lb in", "inertia", ("0.4 lb in s^2", "0.4 lb in^2")),
        ("3 mn", "force", ("3 mN", "3 MN")),
    ],
)
def test_an_ambiguous_unit_carries_its_choices(text, quantity, choices):
    with pytest.raises(AmbiguousUnitError, match="ambiguous") as caught:
        amount(text, quantity, {}, "masses.3.mass")
    assert (caught.value.choices, caught.value.key) == (choices, ("masses", "3", "mass"))
    assert len({amount(choice, quantity, {}, "x") for choice in choices}) == len(choices)


@pytest.mark.parametrize(
    ("section", "problem"),
    [
        ("[masses]\n9 = { mass = 1 }", '"9" is not a link'),
        ("[masses]\n3 = { mass = 1 }", 'needs the key "centre"'),
        ('[masses]\n3 = { mass = -1, centre = "A" }', "cannot be negative"),
        ('[masses]\n3 = { mass = 1, centre = "B0" }', "not a point of link 3"),
        ('[masses]\n3 = { mass = "2 mm", centre = "A" }', "not a unit of mass"),
        ('[masses]\n3 = { inertia = "2 kgmm" }', "ambiguous|not a unit of inertia"),
        ('[masses]\n3 = { mass = "1 kg + 2 g", centre = "A" }', "one unit at the end"),
        ('[masses]\n3 = { mass = 1e300, centre = "A" }', "too large"),
        ('[loads]\nP = { link = "3", at = "A", force = 5 }', 'needs the key "angle"'),
        ('[loads]\nP = { link = "3", force = 5, angle = 0 }', 'needs the key "at"'),
        ('[loads]\nP = { link = "3" }', 'needs "force", "torque"'),
        ("[loads]\nP = { torque = 3 }", 'needs the key "link"'),
        ('[loads]\nP = { link = "3", torque = 1, angle = 5 }', "no meaning for a torque"),
        ('[loads]\nP = { link = "3", torque = 1, stroke = "up" }', "resisting"),
        ('[loads]\nP = { link = "3", torque = 1, table = [1, 2] }', "rows of a position"),
        ('[loads]\nP = { link = "3", torque = 1, table = [[9, 1], [2, 1]] }', "row 2 goes back"),
        ('[loads]\nP = { link = "3", torque = 1, table = [[0, 1], [99, 1]], period = 9 }', "long"),
        ('[loads]\nk = { between = ["A", "B0"], stiffness = 1 }', "free_length"),
        ('[loads]\nk = { between = ["A", "4"], damping = 1 }', '"4" is not a point'),
        ("[masses]\ngravity = 9.81", "gravity belongs at the top"),
    ],
)
def test_a_mistake_is_named_with_its_line(section, problem):
    with pytest.raises(MechanismError, match=problem) as caught:
        with_text("four-bar", section)
    assert caught.value.line == len(dumps(example("four-bar")).splitlines()) + 4


def with_dimensions(lines, sections):
    text = dumps(example("slider-crank")).replace("[dimensions]\n", f"[dimensions]\n{lines}\n")
    return loads(f"{text}\n{sections}")


ARITHMETIC = """
[masses]
3 = { mass = "rho*a3", centre = ["a3/2", 0], inertia = "rho*a3^3/12 kg cm^2" }
4 = { mass = "W" }
[loads]
P = { link = "4", force = "2*s lbf", angle = "beta" }
T = { link = "2", torque = "3*M", against = "s14", table = [["a2", 0], [9, "s"]] }
U = { link = "2", torque = "5 lbf in", table = [[0, 1], [180, 2]] }
k = { between = ["A0", "B"], stiffness = "4 lbf/in", free_length = "a2 + 1", damping = "s N s/m" }
"""
NAMED = 'rho = 0.02\nW = "3 lbm"\ns = 7\nbeta = 160\nM = "5 lbf in"'


def test_values_are_arithmetic_on_dimensions():
    mechanism = with_dimensions(NAMED, ARITHMETIC)
    loading = model_of(mechanism.replace(a3=8)).loading
    assert loading.bodies["3"] == pytest.approx((0.16, 4, 0.16 * 0.08**2 / 12))
    assert loading.bodies["4"].mass == pytest.approx(3 * LB)
    assert (abs(loading.loads["P"].force), loading.loads["T"].torque) == pytest.approx(
        (14 * LBF, 15 * LBF * INCH)
    )
    with pytest.raises(AmbiguousUnitError, match='"3 lbm" or "3 lbf"'):
        with_dimensions(NAMED.replace("3 lbm", "3 lb"), ARITHMETIC)
    with pytest.raises(MechanismError, match="W has one of force"):
        with_dimensions(NAMED.replace("3 lbm", "3 lbf"), ARITHMETIC)
    assert ratio_dimensions(description_of(mechanism)) == {"rho", "W", "s", "M"}


def efforts(description):
    again = loads(dumps(Mechanism(description)))
    assert description_of(again) == description
    return forces.cycle(again, 7).effort


@pytest.mark.parametrize("unit", ["mm", "in"])
def test_other_units_and_names_change_no_force(unit):
    for mechanism in (with_dimensions(NAMED, ARITHMETIC), example("engine")):
        start = description_of(mechanism)
        assert efforts(converted(start, unit)) == pytest.approx(efforts(start), rel=1e-9)
        parts = {"3": "rod", "4": "3", "B": "P", "s14": "x"}
        other = renamed(start, parts, {"s": "q", "a3": "L", "W": "W4"})
        assert (efforts(other), [*other.loads]) == (pytest.approx(efforts(start)), [*start.loads])


def test_a_table_against_a_sliding_input_is_in_lengths():
    text = '[loads]\nT = { link = "2", torque = 1, table = [[1.2, 0], [2, 8]] }'
    boom = with_text("cylinder-boom", text)
    for mechanism in (boom, Mechanism(converted(description_of(boom), "in"))):
        found = forces.solve(mechanism)
        per_metre = found.motion["2"].g / (INCH if mechanism.unit == "in" else 1)
        assert found.effort == pytest.approx(-5 * per_metre)


def test_a_table_stays_against_the_crank_when_the_piston_drives():
    engine = example("engine")
    by_piston = forces.solve(engine.driven_by("s14"))
    assert by_piston.power == pytest.approx(forces.solve(engine).power)


def test_deleting_a_link_takes_its_loads_and_a_point_leaves_them_in_place():
    start = description_of(example("loaded-shaper"))
    removing.remove(draft := open_draft(start), "T")
    assert forces.solve(Mechanism(draft.description())).couple("6", "s16") == pytest.approx(
        forces.solve(Mechanism(start)).couple("6", "s16")
    )
    removing.remove(draft := open_draft(start), "6")
    assert (list(draft.description().masses), draft.description().loads) == (["2", "4"], {})


def test_gravity_is_in_the_heading_and_only_it_needs_format_2():
    plain = description_of(example("four-bar"))
    text = dumps(Mechanism(replace(plain, gravity="386 in/s^2")))
    assert "format = 2\n" in text
    assert text.index('gravity = "386 in/s^2"') < text.index("[")
    assert "gravity" not in dumps(Mechanism(replace(description_of(loads(text)), gravity=0)))


def test_uniform_bars():
    start = replace(description_of(example("crank-shaper")), masses={"2": Mass(inertia=3)})
    masses = with_uniform_bars(start, density=2).masses
    assert masses["2"] == Mass(inertia=3)
    assert masses["4"] == Mass(1, (250, 0), pytest.approx(0.5**2 / 12, rel=1e-5))
    assert masses["6"].centre == "C"
    plate = model_of(Mechanism(with_uniform_bars(description_of(example("watt-i")), 2)))
    for link, body in plate.loading.bodies.items():
        corners = np.array([*plate.geometry.shapes[link].values()])
        sides = abs(corners - np.roll(corners, 1)) / (2 if len(corners) == 2 else 1)
        assert body.mass == pytest.approx(2 * sides.sum() / 1000, rel=1e-5)


def test_a_link_with_no_points_of_its_own_can_be_loaded():
    text = """
[links]
1 = { A0 = [0, 0] }
2 = { A0 = [0, 0], A = [40, 0] }
3 = { A = [0, 0] }
4 = {}
[sliders]
u = { guide = "4", origin = [5, 0], angle = 90, block = "3", point = "A" }
v = { guide = "4", origin = [0, 0], block = "1", point = "A0" }
[input]
driver = "2"
position = 30
speed = 10
[masses]
4 = { mass = 2, centre = [0, 0] }
"""
    assert forces.solve(loads(text)).shaking_force == pytest.approx(8 * math.sqrt(0.75))
    assert "Results" in str(Solution(loaded(loads(text)), {}).part("forces"))


def test_a_plain_mechanism_imports_none_of_it():
    script = """
import sys, kinematics
from kinematics.working.solution import Solution
Solution(kinematics.example("four-bar"), {}).part("forces")
print([name for name in sys.modules if name.endswith((".forces", ".loads", ".amounts"))])
kinematics.forces.solve(kinematics.example("engine")).on("3", "B")
print("scipy" in sys.modules)"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert run.stdout.split() == ["[]", "False"]
