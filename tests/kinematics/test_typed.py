"""Typed loops, in the forms that people write and paste."""

import cmath
import contextlib
import math
import random

import numpy as np
import pytest

import kinematics
from kinematics import Mechanism, MechanismError
from kinematics.mechanism import description_of
from kinematics.reading.description import Description, Input
from kinematics.reading.expansion import expand
from kinematics.reading.syntax import parse
from kinematics.reading.tokens import LoopError
from kinematics.reading.values import evaluate

LENGTHS = {"a1": 6, "a2": 3, "a3": 7, "a4": 9}
FOUR_BAR = "a2*e^(i*theta12) + a3*e^(i*theta13) = a1 + a4*e^(i*theta14)"


def typed(*loops, dimensions=LENGTHS, driver="theta12", position=110, **guess):
    driving = Input(driver, position, 10)
    return Mechanism(Description(dimensions=dimensions, loops=loops, input=driving, guess=guess))


def assert_same(found, wanted, sign=1):
    for quantity in ("velocity", "acceleration", "g", "h"):
        assert getattr(found, quantity) == pytest.approx(sign * getattr(wanted, quantity))


@pytest.mark.parametrize(
    "loop",
    [
        FOUR_BAR,
        "a2 exp(j theta12) + a3 exp(j*theta13) - a1 - a4exp(jtheta14)",
        "a2e^(iθ12)+a3e^(iθ13)=a1+a4e^(iθ14)",
        "a2e^iθ12 + a3e^i*θ13 = a1 + a4 e^iθ14.",
        "a₂·e^{iθ₁₂} + a₃×e^{θ₁₃i} − a₄e^{iθ₁₄} − a₁ = 0",
        "𝑎2𝑒^(𝑖𝜃12) + 𝑎3𝑒^(𝑖𝜃13) = 𝑎1 + 𝑎4𝑒^(𝑖𝜃14)",
        f"{FOUR_BAR}    (2)",
        f"{FOUR_BAR}, (3.12a)",
        rf"$${FOUR_BAR} \tag{{4}}$$",
        "a2eiθ12 + a3 ejθ13 = a1 + a4 eiθ14",
        r"a2∠θ12 + a3 \angle \theta_{13} + a1∠180° = a4∠(θ14 + 360)",
        "a2(cos θ12 + i sin θ12) + a3[cos(θ13) + j*sin(θ13)] = a1 + a4(cosθ14 + isinθ14)",
        "a2*np.exp(1j*theta12) + a3*cmath.exp(1j*theta13) + a1*np.exp(1j*np.pi) = a4*e^(iθ14)",
        "a₂eⁱᶿ¹² + a₃eⁱᶿ¹³ = a₁ + a₄eⁱᶿ¹⁴",
        r"$a_2e^{i\theta_{12}} + a_{3}\,e^{i \theta_{13}} = a_1 + a_4 \cdot e^{i\theta_{14}}$",
        r"\[ a_2\mathrm{e}^{\mathrm{j}\vartheta_{12}} + a_3\exp\left(j\theta_{13}\right)"
        r" &= a_1 + a_4 e^{\jmath\theta_{14}}, \]",
        "a2 e**(1j*theta_12) + (3 + 4)e^(i theta13) + a1 e^(iπ) + a4 e^(i(theta14 + 180°)) = 0",
        r"a2 e^{i(θ12 + 360)} + a3 e^{iθ13} = i a1 e^{-i\frac{\pi}{2}} - ia4 e^{i(θ14 + 90^\circ)}",
        "a2 e^(iθ12) + sqrt(a3^2) e^(iθ13) = 2 a1 cos(pi/3) + a4/a2 * 3e^(iθ14)e^(i 0 rad)",
    ],
)
def test_every_spelling_is_the_four_bar(loop):
    now = typed(loop, driver="θ12", theta13=50, theta14=110).solve()
    wanted = kinematics.example("four-bar").solve()
    assert sorted(now) == ["theta12", "theta13", "theta14"]
    for variable, link in (("theta13", "3"), (r"\theta_{14}", "4")):
        assert now[variable].position == pytest.approx(wanted[link].position)
        assert_same(now[variable], wanted[link])


def test_a_file_of_loops_has_closures_and_survives_changes():
    mechanism = typed(FOUR_BAR, theta13=-110, theta14=-160)
    assert len(mechanism.assemblies()) == 2
    assert kinematics.loads(kinematics.dumps(mechanism)) == mechanism
    assert math.sin(mechanism.replace(a2=2).solve()["theta14"].position) < 0
    coupler = mechanism.driven_by("θ14").solve()["theta13"]
    assert coupler.acceleration == pytest.approx(mechanism.solve()["theta13"].acceleration)


def test_sums_as_lengths_and_an_offset_guide():
    wanted = kinematics.example("swinging-block")
    loop = "a2 e^(iθ12) = a1 - ib1 + (s43 + i a3)e^(iθ14)"
    position = description_of(wanted).input.position
    now = typed(loop, dimensions=wanted.dimensions, position=position, s43=50).solve()
    for variable, name in (("theta14", "4"), ("s43", "s43")):
        assert_same(now[variable], wanted.solve(speed=10)[name])


def test_a_rod_measured_clockwise():
    mechanism = typed(
        "r e^(iθ) + l e^(-iφ) = x", dimensions={"r": 2, "l": 6}, driver="θ", position=61, phi=15
    )
    now, wanted = mechanism.solve(), kinematics.example("slider-crank").solve()
    assert math.sin(now["phi"].position) == pytest.approx(2 * math.sin(math.radians(61)) / 6)
    assert_same(now["phi"], wanted["3"], sign=-1)
    assert_same(now["x"], wanted["s14"])
    assert sorted(np.sign(m.solve()["x"].position) for m in mechanism.assemblies()) == [-1, 1]


def test_a_coupler_measured_from_its_crank():
    loop = "a2 e^(iθ12) + a3 e^(i(θ12 + θ23)) = a1 + a4 e^(iθ14)"
    now = typed(loop, theta23=-55, theta14=110).solve()
    assert now["theta23"].velocity == pytest.approx(0.08344 - 10, abs=1e-5)


def test_a_dimension_in_an_exponent_is_in_degrees_and_e_may_be_an_offset():
    dimensions = {"a": 2, "b": 6, "e": 1, "β": "0.5 rad"}
    now = typed("ae^(i(θ+β)) + be^(iφ) = s + ie", dimensions=dimensions, driver="θ", s=6).solve(0)
    height = 2 * math.sin(0.5) - 1
    assert now["s"].position == pytest.approx(2 * math.cos(0.5) + math.sqrt(36 - height**2))


@pytest.mark.parametrize(
    ("loop", "culprit", "words"),
    [
        ("a2 e^(iθ12 + a3", "(", "not closed"),
        ("a2 e^(iθ12)) = s", ")", "never opened"),
        ("a2 e^(iθ12) + = s", "=", "term is missing"),
        ("a2 e^(θ12) = s + it", "(θ12)", "i times an angle"),
        ("a2 e^(iθ12) = s t e^(i 0)", "s t e^(i 0)", "both variables"),
        ("a2 e^(iθ12) = 3,5 + s", ",", "decimals with a point"),
        ("a2 e^(iθ12) = s + a3 cos(φ)", "a3 cos(φ)", "other part"),
        ("a2 e^(iθ12) = s + it + 1/0", "/0", "no finite"),
        (r"a2 e^(iθ12) = \input{x}", r"\input", "not known"),
        ("a2 e^iθ12 + 30° = s + it", "30°", "belongs in an exponent"),
        ("a2 e^(iθ12) = s = t", "=", "one equals sign"),
        ("(" * 60 + "s" + ")" * 60, "(", "nested"),
    ],
)
def test_a_mistake_is_pointed_at(loop, culprit, words):
    with pytest.raises(LoopError, match=words) as refusal:
        typed(loop)
    assert loop[refusal.value.start : refusal.value.end] == culprit


@pytest.mark.parametrize(
    ("loop", "words"),
    [
        (FOUR_BAR + " + b", "2 equations, .* 3 unknowns: theta13, theta14 and b. Too many"),
        ("a2 e^(iθ12) = a1 + a4 e^(iθ14)", "1 unknown: theta14. Too few"),
        ("a2 e^(iθ12) = θ13 e^(iθ13)", "both as an angle"),
        ("a2 e^(iθ12) + a1 e^(i(θ13 + θ14)) = a4", "θ₁₂ and θ₁₃ . θ₁₄ do not turn independently"),
    ],
)
def test_unknowns_are_counted_out(loop, words):
    with pytest.raises(MechanismError, match=words):
        typed(loop)


def random_sum(draw, depth):
    """Some text, and its value where θ = 0.7 rad, a = 2 and β = 25°."""
    if depth == 0:
        turn, beta = cmath.exp(0.7j), math.radians(25)
        return draw.choice(
            [
                *[("a", 2), ("1.5", 1.5), ("i", 1j), ("e^(iθ)", turn), (r"e^{-j\theta}", 1 / turn)],
                ("exp(i(θ − β + π/3))", cmath.exp(1j * (0.7 - beta + math.pi / 3))),
                ("sin(β)", math.sin(beta)),
            ]
        )
    (one, x), (other, y) = random_sum(draw, depth - 1), random_sum(draw, draw.randrange(depth))
    return draw.choice(
        [
            (f"({one} + {other})", x + y),
            (f"[{one} − {other}]", x - y),
            (f"{one} {draw.choice('*·×')} ({other})", x * y),
            (f"({one})({other})/a", x * y / 2),
        ]
    )


@pytest.mark.parametrize("seed", range(150))
def test_multiplying_out_keeps_the_value(seed):
    text, value = random_sum(random.Random(seed), 3)
    dimensions = {"a": 2, "beta": 25}
    terms, _ = expand(parse(text), dimensions)
    total = sum(t.coefficient * cmath.exp(0.7j * t.angles.get("theta", 0)) for t in terms)
    assert total == pytest.approx(value)
    for term in terms:
        length, phase = (
            evaluate(f, None, "mm", dimensions, "") for f in (term.formula, term.phase_formula)
        )
        assert cmath.rect(length, math.radians(phase)) == pytest.approx(term.coefficient)


def test_garbled_text_is_solved_or_refused_and_never_crashes():
    draw, solved = random.Random(0), 0
    pieces = [*"()[]{}^*/+-=_'°πθie.09 \\²₁", "exp", r"\frac", "1e999", "rad", "sqrt", "a2", "\0"]
    for _ in range(1500):
        text = list(FOUR_BAR)
        for _ in range(draw.randint(1, 3)):
            at = draw.randrange(len(text))
            text[at : at + draw.randint(0, 2)] = [draw.choice(pieces)]
        with contextlib.suppress(MechanismError):
            tex = parse("".join(text)).tex
            assert tex.count("{") == tex.count("}")
            assert np.isfinite(typed("".join(text)).solve()["theta12"].position)
            solved += 1
    assert solved > 20
