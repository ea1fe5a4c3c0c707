"""Real and imaginary parts as lines of their own."""

import math
import random

import pytest

from kinematics import Mechanism
from kinematics.mechanism import description_of
from kinematics.reading.conversion import converted
from kinematics.reading.description import Description, Input
from kinematics.reading.tokens import LoopError
from kinematics.reading.typed import Typed
from tests.kinematics.working.checks import check

SIZES = {"a": 2, "b": 7, "c": 1.5, "d": 6, "beta": 20}


def mechanism_of(*lines, driver="t", **guess):
    driving = Input(driver, 40, 10, 3)
    return Mechanism(Description(dimensions=SIZES, loops=lines, input=driving, guess=guess))


def vector(draw, length, angle):
    """Its x and y, with the angle measured from any axis and in either sense."""
    cos, sin = f"{length}*cos({angle})", f"{length}*sin({angle})"
    x, y = draw.sample([cos, sin], 2)
    return (draw.choice((1, -1)), x), (draw.choice((1, -1)), y)


def line(draw, terms):
    flip, sides = draw.choice((1, -1)), ([], [])
    for sign, term in draw.sample(terms, len(terms)):
        side = draw.randrange(2)
        sides[side].append(("+ " if sign * flip * (1, -1)[side] > 0 else "- ") + term)
    return " = ".join(" ".join(side) or "0" for side in sides)


def gap(text, values):
    """A line's left less its right, by Python's own arithmetic."""
    names = {"cos": math.cos, "sin": math.sin, **SIZES, "beta": math.radians(20), **values}
    left, right = (eval(side, names) for side in text.split("="))
    return left - right


@pytest.mark.parametrize("seed", range(40))
def test_shuffled_lines_are_satisfied(seed):
    draw = random.Random(seed)
    rod = vector(draw, "b", "u")
    arm = tuple((sign, term.replace("b*", "c*").replace("(u)", "(u+beta)")) for sign, term in rod)
    first = [vector(draw, "a", "t"), rod, vector(draw, "s", "beta"), ((1, "c"), (1, "1"))]
    second = [arm, vector(draw, "(d+p)", "v"), vector(draw, "9", "beta")]
    lines = [line(draw, [v[axis] for v in loop]) for loop in (first, second) for axis in (0, 1)]
    draw.shuffle(lines)
    mechanism = mechanism_of(*lines)
    step, here = 1e-4, math.radians(40)
    before, now, after = (mechanism.solve(here + k * step) for k in (-1, 0, 1))
    for motion in (before, now, after):
        values = {name: motion[name].position for name in "tuvsp"}
        assert [gap(text, values) for text in lines] == pytest.approx([0] * 4, abs=1e-9)
    for name in "uvsp":
        slope = (after[name].position - before[name].position) / (2 * step)
        assert now[name].g == pytest.approx(slope, rel=1e-5, abs=1e-7)
    in_inches = Mechanism(converted(description_of(mechanism), "in")).solve()
    values = {name: in_inches[name].position * (25.4 if name in "sp" else 1) for name in "tuvsp"}
    assert [gap(text, values) for text in lines] == pytest.approx([0] * 4, abs=1e-9)


@pytest.mark.parametrize(
    ("lines", "complex_loop"),
    [
        (("a cos t + b cos u = s", "a sin t = b sin u"), "a e^(i t) + b e^(-i u) = s"),
        (
            ("s cos beta = a cos t + b cos u", "s sin beta = a sin t + b sin u"),
            "s e^(i beta) = a e^(i t) + b e^(i u)",
        ),
        (("-a cos t - b cos u + s", "a sin t + b sin u - c"), "a e^(i t) + b e^(i u) - s - i c"),
        (("d + a sin t = s cos u", "a cos t = s sin u"), "a e^(i t) + i d = i s e^(-i u)"),
        (("acos(t) = s", "asin(t) = u"), "a e^(i t) = s + i u"),
        (
            ("a cos t = d + s cos u - c sin u", "a sin t = s sin u + c cos u"),
            "a e^(i t) = d + (s + i c) e^(i u)",
        ),
    ],
)
def test_parts_give_the_vectors_that_were_meant(lines, complex_loop):
    def vectors(*lines):
        (sides,) = Typed.read(lines, tuple(SIZES), ("t",)).sides(SIZES)
        return [
            [(term.formula, term.variable, term.angles, term.phase_formula) for term in side]
            for side in sides
        ]

    assert vectors(*lines) == vectors(complex_loop)


X = "a cos t + b cos u = d + c cos v"


@pytest.mark.parametrize(
    ("lines", "at", "culprit", "words"),
    [
        ((X, "a sin t + d sin u = c sin v"), 1, "d sin u", 'not match "b cos u"'),
        ((X, "a sin t + b cos u = c sin v"), 1, "b cos u", 'not match "b cos u"'),
        ((X, "a sin t + b sin v = c sin v"), 1, "c sin v", "not match"),
        ((X, "a sin t + b sin w = c sin v"), 1, "b sin w", 'not match "b cos u"'),
        ((X, "a sin t + k sin u = c sin v"), 1, "k sin u", 'not match "b cos u"'),
        ((X, "a sin t + b sin(u + 30) = c sin v"), 1, "b sin(u + 30)", "not match"),
        ((X, "a sin t = c sin v"), 0, "b cos u", "nothing in the loop's other part"),
        ((X,), 0, X, "the other is missing"),
        (
            (X, "s = a cos t + d cos w", "a sin t + b sin u = d sin v", "a sin t = d sin w"),
            2,
            "d sin v",
            "c cos v",
        ),
        (("a cos t = s cos u - c sin u", "a sin t = s sin u - c cos u"), 1, "c cos u", "the sign"),
    ],
)
def test_the_term_that_does_not_match_is_pointed_at(lines, at, culprit, words):
    with pytest.raises(LoopError, match=words) as refusal:
        mechanism_of(*lines)
    assert refusal.value.index == at
    assert lines[at][refusal.value.start : refusal.value.end] == culprit


@pytest.mark.parametrize(
    ("text", "gap"),
    [
        ("t5 = -2*t + 30", lambda t, t5, s: t5 + 2 * t - math.radians(30)),
        ("t5 = -a/b*t + beta", lambda t, t5, s: t5 + 2 / 7 * t - math.radians(20)),
        ("t5 + c*t == pi + 0.5;", lambda t, t5, s: t5 + 1.5 * t - math.pi - 0.5),
        ("s = 45*t + 3", lambda t, t5, s: s - 45 * t - 3),
        ("s = a*t*pi/180", lambda t, t5, s: s - 2 * t),
        ("t5 = s/b + 30°", lambda t, t5, s: t5 - s / 7 - math.radians(30)),
    ],
)
def test_a_line_with_no_vector_is_a_relation_in_any_unit(text, gap):
    def found(description, scale):
        typed, values = Typed.of(description), {"t": 0.3, "t5": 0.7, "s": 1.1 * scale}
        assert len(typed.sides(description.dimensions)) == 1
        ((_, multiples, constant),) = typed.relations(description.dimensions)
        total = constant + sum(multiple * values[name] for name, multiple in multiples.items())
        return total if typed.adds_angles(typed.equations[1]) else total / scale

    lines = ("a cos t + b cos u = s", text, "a sin t = b sin u")
    description = Description(unit="cm", dimensions=SIZES, loops=lines, input=Input("t", 0))
    assert found(description, 1) == pytest.approx(gap(0.3, 0.7, 1.1))
    assert found(converted(description, "mm"), 10) == pytest.approx(gap(0.3, 0.7, 1.1))


@pytest.mark.parametrize(
    "lines",
    [
        ("a cos t + b cos u = s", "a sin t = b sin u"),
        ("d + a sin t = (s + c) cos u", "a cos t = (s + c) sin u"),
        (
            "a*cosd(t) + b*cosd(u + beta) == s*cos(pi/9)",
            "a*sind(t) + b*sind(u + beta) == s*sin(pi/9)",
        ),
        ("a cos t + b cos(u + atan(c/d)) = s", "a sin t + b sin(u + atan(c/d)) = c sind(beta)"),
    ],
)
def test_the_working_is_true(lines):
    assert {("s", "position"), ("s", "acceleration")} <= check(mechanism_of(*lines))


def test_a_wedge_is_a_loop_of_slides():
    now = mechanism_of("t + s cos beta = 100", "s sin beta = y").solve()
    assert now["y"].position == pytest.approx(60 * math.tan(math.radians(20)))
