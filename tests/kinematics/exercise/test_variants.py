import hashlib
import math
from dataclasses import replace

import pytest

from kinematics import Mechanism, MechanismError, analysis, dumps, example, loads
from kinematics.exercise import variant
from kinematics.exercise.variants import require_workable, terms_of
from kinematics.library import EXERCISES
from kinematics.mechanism import description_of
from kinematics.reading.description import Exercise

WIDE = {"a2": (2, 4.5, 0.1), "position": (0, 355, 5)}


def exercise(mechanism, **terms):
    mechanism = example(mechanism) if isinstance(mechanism, str) else mechanism
    return Mechanism(replace(description_of(mechanism), exercise=Exercise(**terms)))


def numbers(mechanism):
    return mechanism.dimensions["a2"], description_of(mechanism).input.position


def test_the_section_is_read_and_written():
    section = """
        [exercise]
        text = "Find <b>ω</b>.\\nShow \\"all\\" steps."
        ask = ["4.velocity", "C.acceleration"]
        tolerance = 0.02
        vary = { a2 = [2, 4.5, 0.1], speed = ["100 rpm", "300 rpm", "50 rpm"] }
        reveal = 3
    """
    mechanism = loads(dumps(example("four-bar")) + section)
    assert "format = 2" in dumps(mechanism)
    assert loads(dumps(Mechanism(replace(description_of(mechanism), source="")))) == mechanism
    text, marker, asked, reveal = terms_of(own := variant(mechanism, "Ada"))
    assert (text, marker.tolerance, reveal) == ('Find <b>ω</b>.\nShow "all" steps.', 0.02, 3)
    assert [a.key.split(".")[-1] for a in asked] == ["velocity", "magnitude", "direction"]
    assert description_of(own).input.speed in [f"{n} rpm" for n in range(100, 301, 50)]
    assert loads(dumps(own)).solve()["C"].position == pytest.approx(own.solve()["C"].position)


def test_variants_never_change():
    """Students hold these numbers on paper. Add to them, and change none."""
    four_bar = exercise("four-bar", vary=WIDE)
    pinned = {
        "e2345678": (4.1, 250.0),
        "Ada Lovelace": (4.1, 15.0),
        "Işık İnce": (3.9, 175.0),
        "李雷": (4.4, 60.0),
        "محمد": (3.2, 210.0),
        "17": (3.5, 315.0),
    }
    assert {name: numbers(variant(four_bar, name)) for name in pinned} == pinned
    shaper = exercise("crank-shaper", vary={"position": (0, 355, 5), "speed": (5, 20, 1)})
    driving = description_of(variant(shaper, "2210457")).input
    assert (driving.position, driving.speed) == (295.0, 14.0)


def test_the_draw_is_the_one_that_the_manual_states():
    def index(key, count):
        return int(hashlib.sha256(f"adalovelace\n{key}\n0".encode()).hexdigest(), 16) % count

    safe = exercise("four-bar", vary={"a2": (2, 3, 0.1), "position": (0, 355, 5)})
    expected = (round(2 + 0.1 * index("a2", 11), 1), 5 * index("position", 72))
    for spelling in ("Ada Lovelace", " ADA\u00a0 lovelace\t", "adalovelace"):
        assert numbers(variant(safe, spelling)) == expected


@pytest.mark.parametrize("side", [0, 1])
def test_every_variant_is_in_the_lecturer_s_closure_and_clear_of_trouble(side):
    def elbow(mechanism):
        motion = mechanism.solve()
        return math.sin(motion["4"].position - motion["3"].position)

    vary = {"a2": (2, 9, 0.5), "a3": (4, 9, 0.5), "position": (0, 355, 5)}
    lecturer = exercise(example("four-bar").assemblies()[side], vary=vary)
    seen = set()
    for number in range(20):
        own = loads(dumps(variant(lecturer, f"e{number}")))
        low, high = own.travel()
        position = own.solve()["2"].position
        assert elbow(own) * math.copysign(1, elbow(lecturer)) > math.sin(math.radians(8))
        assert low + 0.07 < position < high - 0.07
        assert all(abs(q - position) > 0.07 for q in analysis.singular_positions(own))
        assert numbers(own)[0] % 0.5 == numbers(own)[1] % 5 == 0
        seen.add(numbers(own))
    assert len(seen) > 17


@pytest.mark.parametrize(
    "name", ["coupled-quick-return", "jansen-leg", "slider-crank-slider-input"]
)
def test_other_mechanisms_stay_on_their_branch(name):
    lecturer = example(name)
    low, high = (0, 350) if math.isinf(lecturer.travel()[1]) else lecturer.travel()
    vary = {"position": (round(low), round(high), 10 if high == 350 else 0.5)}
    for student in "abc":
        own = variant(exercise(lecturer, vary=vary), student).solve()
        there = lecturer.solve(own.input)
        for point in description_of(lecturer).points:
            assert own[point].velocity == pytest.approx(there[point].velocity)


def test_a_variant_has_what_is_asked():
    vary = {"a2": (2, 6, 0.5)}
    lecturer = exercise("four-bar", ask=("4.time_ratio",), vary=vary)
    assert all(variant(lecturer, name).dimensions["a2"] <= 4 for name in "abcde")


@pytest.mark.parametrize(
    ("terms", "complaint"),
    [
        ({"vary": {"a2": (50, 60, 1)}}, "no usable variants.*cannot be assembled"),
        ({"vary": {"a2": (4, 4, 1), "position": (0, 2, 1)}}, "singular position"),
        ({"vary": {"a2": (3, 2, 1)}}, "must rise"),
        ({"vary": {"a2": (2, 3, 0)}}, "must rise"),
        ({"vary": {"a22": (2, 3, 1)}}, 'Did you mean "a2"'),
        ({"vary": {"a2": (2, "3 rpm", 1)}}, "exercise.vary.a2"),
        ({"vary": WIDE, "ask": ("9.velocity",)}, "no quantity"),
        ({"vary": WIDE, "tolerance": 2}, "share such as"),
        ({"vary": WIDE, "reveal": "never"}, "reveal must be"),
    ],
)
def test_refusals(terms, complaint):
    for use in (require_workable, lambda mechanism: variant(mechanism, "Ada")):
        with pytest.raises(MechanismError, match=complaint):
            use(exercise("four-bar", **terms))


def test_ranges_that_seldom_work_are_refused_when_the_exercise_is_made():
    require_workable(exercise("four-bar", vary=WIDE))
    with pytest.raises(MechanismError, match="too few"):
        require_workable(exercise("four-bar", vary={"a2": (1, 200, 1)}))


def test_a_name_is_needed_only_where_something_varies():
    fixed = exercise("four-bar")
    assert variant(fixed, "") == fixed
    with pytest.raises(MechanismError, match="name"):
        variant(exercise("four-bar", vary=WIDE), " ")


def test_each_of_several_inputs_can_vary():
    lecturer = example("five-bar")
    first, second = lecturer.drivers
    ranges = {"position": (80, 120, 5), f"{second}.position": (20, 60, 5)}
    for student in "abc":
        own = variant(exercise(lecturer, vary=ranges | {f"{second}.speed": (1, 3, 1)}), student)
        one, other = description_of(own).inputs
        assert (one.position % 5, other.position % 5, other.speed in (1, 2, 3)) == (0, 0, True)
        there = {first: math.radians(one.position), second: math.radians(other.position)}
        expected = lecturer.solve(there, speed={second: other.speed})["3"].velocity
        assert own.solve()["3"].velocity == pytest.approx(expected)


@pytest.mark.parametrize("name", EXERCISES)
def test_the_library_s_exercises_can_be_set(name):
    require_workable(example(name))
