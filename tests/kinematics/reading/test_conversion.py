"""Another unit changes every number that has a length in it, and no motion."""

import pytest

import kinematics
from kinematics import Mechanism
from kinematics.library import NAMES
from kinematics.mechanism import description_of, model_of
from kinematics.model.notation import QUANTITIES
from kinematics.reading.conversion import converted
from kinematics.reading.reader import read
from kinematics.reading.typed import Typed
from kinematics.reading.units import MILLIMETRES

FORMULAS = """
unit = "cm"
dimensions = { a = 2, b = "2.5 in", e = 0, k = 1.5, tilt = 10, v = 7, turn = "0.2 rad" }
[links]
1 = { A0 = [0, 0] }
2 = { A0 = [0, 0], A = ["a", 0], D = ["k*a", "a*sin(tilt)"], E = ["sqrt(a^2 + 9)", "1/4"] }
3 = { A = [0, 0], B = ["b + 0,5", 0], C = { r = "a*a/3 + 4 mm", angle = "turn" } }
4 = { B = [0, 0] }
[sliders]
s = { guide = "1", origin = [0, "e + 0.5"], block = "4", point = "B" }
[input]
driver = "s"
position = 7
speed = "v"
acceleration = "3 in/s^2"
[guess]
2 = 70
3 = -10
"""


def assert_same_motion(before, after):
    factor = MILLIMETRES[before.unit] / MILLIMETRES[after.unit]
    old, new = before.solve(), after.solve()
    for name in old:
        scale = 1 if name in model_of(before).angles else factor
        for quantity in QUANTITIES[:3]:
            wanted = scale * getattr(old[name], quantity)
            assert getattr(new[name], quantity) == pytest.approx(wanted, rel=1e-8, abs=1e-8)


@pytest.mark.parametrize("name", NAMES)
def test_the_library_in_inches(name):
    mechanism = kinematics.example(name)
    assert_same_motion(mechanism, Mechanism(converted(description_of(mechanism), "in")))


@pytest.mark.parametrize(
    "speed", ['"v"', "3", '"3/s"', '"2 m/min"', '"a*v + 1"', '"(a*v + 1) cm/s"']
)
@pytest.mark.parametrize("unit", ["mm", "in", "m"])
def test_formulas(unit, speed):
    mechanism = kinematics.loads(FORMULAS.replace('"v"', speed))
    changed = kinematics.loads(
        kinematics.dumps(Mechanism(converted(description_of(mechanism), unit)))
    )
    assert_same_motion(mechanism, changed)
    assert_same_motion(mechanism.replace(e="1 mm", a="21 mm"), changed.replace(e="1 mm", a="21 mm"))


def test_formulas_stay_readable():
    changed = converted(read(FORMULAS), "mm")
    assert changed.dimensions == read(FORMULAS).dimensions | {"a": 20, "v": 70}
    assert changed.links["2"]["D"] == ("k*a", "a*sin(tilt)")
    assert changed.links["3"]["B"] == ("b + 5", 0)
    assert changed.input.acceleration == "3 in/s^2"


def test_there_and_back_leaves_round_numbers():
    description = description_of(kinematics.example("slider-crank-slider-input"))
    assert converted(converted(description, "in"), description.unit) == description


def test_a_half_built_description_converts():
    changed = converted(read('links.1 = { A = [2, "oops +"] }'), "cm")
    assert changed.links["1"]["A"] == (0.2, "oops +")


def typed(loop, dimensions="a = 2, b = 6, k = 1.5, tilt = 10"):
    return kinematics.loads(f"""
        unit = "cm"
        loops = ['{loop}']
        dimensions = {{ {dimensions} }}
        input = {{ driver = "s_1", position = 7, speed = 3 }}
        guess = {{ "θ2" = 60, "θ3" = -20 }}
    """)


@pytest.mark.parametrize(
    ("loop", "in_millimetres"),
    [
        ("a e^(iθ2) + b e^(iθ3) = s1 e^(i tilt)", "a e^(iθ2) + b e^(iθ3) = s1 e^(i tilt)"),
        ("2e^(iθ2) + 6 e^(i(θ3+5)) = s1 + 0.5i", "20e^(iθ2) + 60 e^(i(θ3+5)) = s1 + 5i"),
        ("(a+1) e^(iθ2) + b e^(iθ3) - s1 - i", "(a+10) e^(iθ2) + b e^(iθ3) - s1 - 10*i"),
        ("2a e^(iθ2) + e^(iθ3)*6 = s1", "2a e^(iθ2) + e^(iθ3)*60 = s1"),
        (r"\frac{5}{2} e^{iθ2} + b e^{iθ3} = s1", r"\frac{50}{2} e^{iθ2} + b e^{iθ3} = s1"),
        ("sqrt(a^2+4) e^(iθ2) + b e^(iθ3) = s1", "sqrt(a^2+400) e^(iθ2) + b e^(iθ3) = s1"),
        ("k a e^(iθ2) + b e^(iθ3) = s1", "0.1*k a e^(iθ2) + b e^(iθ3) = s1"),
        ("b/(a+1) e^(iθ2) + (a+1)^2 e^(iθ3)/2 = s1 - 2", None),
    ],
)
def test_typed_loops(loop, in_millimetres):
    mechanism = typed(loop)
    changed = converted(description_of(mechanism), "mm")
    assert in_millimetres in (None, changed.loops[0])
    assert_same_motion(mechanism, Mechanism(changed))
    assert_same_motion(mechanism, Mechanism(converted(changed, "in")))


@pytest.mark.parametrize("length", [r"b\frac{a}{2}", "b*2^-a", "b^a²*b", "30²^a", "3ᵃ", "2²⁺ᵃ*b"])
def test_an_awkward_length_in_a_loop_keeps_its_size(length):
    def size(description):
        (((vector,), _),) = Typed.of(description).sides(description.dimensions)
        return vector.value * MILLIMETRES[description.unit]

    before = read(f"unit = 'cm'\nloops = ['{length} e^(iθ)']\ndimensions = {{ a = 2, b = 3 }}")
    assert size(converted(before, "mm")) == pytest.approx(size(before))
