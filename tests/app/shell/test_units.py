"""What a choice of unit does to the numbers, and a position that is put out of reach."""

import math

import pytest

from app.editor.settings import DRAW

PISTON = "inverted-slider-crank-piston-input"


def enter(page, entries):
    for label, text in entries.items():
        page.enter(label, text)


def lengths(store, *names):
    return [store.description.dimensions[name] for name in names]


@pytest.mark.parametrize("text", ["-120", "120 cw", "-2*60"])
def test_a_speed_just_typed_keeps_its_digits(page, store, text):
    enter(page, {"Speed": text, "Unit of speed": "rpm"})
    assert page.widget("Speed").value == "-120"
    assert store.now.speed == pytest.approx(-4 * math.pi)
    assert "was kept" in page.texts("note")[0]
    page.enter("Convert from rad/s instead")
    assert store.now.speed == pytest.approx(-120)
    assert page.widget("Unit of speed").value == "rpm"
    page.enter("Make it −120 rpm instead")
    assert store.now.speed == pytest.approx(-4 * math.pi)
    assert len(store.history.past) == 2
    enter(page, {"Speed": "7", "Unit of speed": "rad/s"})
    assert store.now.speed == 7


@pytest.mark.parametrize("entries", [{}, {"Speed": "5 rad/s"}, {"Speed": "5", "a₂": "2"}])
def test_any_other_speed_is_converted(page, store, entries):
    enter(page, entries)
    before = store.now.speed
    page.enter("Unit of speed", "rpm")
    assert store.now.speed == pytest.approx(before)
    assert f"Converted from {before:g} rad/s" in page.texts("note")[0]
    page.enter("a₂", "2.5")
    assert not page.texts("note")


def test_lengths_just_typed_keep_their_digits(page, store):
    enter(page, {"a₁": "600", "a₂": "300", "β": "20", "a₃": "700", "a₄": "900", "Speed": "5"})
    page.receive("type-position", "100")
    page.enter("Lengths in", "mm")
    assert lengths(store, "a1", "a4", "b3") == [600, 900, 5]
    assert "now means mm" in page.texts("note")[0]
    page.enter("Convert from cm instead")
    assert (store.mechanism.unit, lengths(store, "a1", "b3")) == ("mm", [6000, 50])


def test_a_length_that_fits_only_in_the_new_unit_has_the_rest_converted(page, store):
    enter(page, {"a₃": "75", "Lengths in": "mm"})
    assert lengths(store, "a1", "a2", "a3", "beta") == [60, 30, 75, 35]
    assert "rest was converted" in page.texts("note")[0]
    assert store.fault is None


def test_a_length_with_its_unit_or_from_before_is_converted(page, store):
    enter(page, {"a₂": "1 in", "Lengths in": "in"})
    assert lengths(store, "a2") == pytest.approx([1])
    enter(page, {"a₂": "1.2", "Driver": "4", "Lengths in": "mm"})
    assert lengths(store, "a2") == pytest.approx([30.48])
    page.enter("Keep the numbers instead")
    assert (store.mechanism.unit, lengths(store, "a2")) == ("mm", [1.2])


def test_a_position_out_of_reach_is_named_as_the_cause(page, store, choose):
    choose(PISTON)
    enter(page, {"Lengths in": "m", "a₁": "1", "a₃": "0", "a₄": "1.5", "Speed": "0.5"})
    page.receive("settle")
    status = page.last("status")
    assert "not at this position" in status["fault"]
    assert "from 0.5 m to 2.5 m" in status["fault"]
    assert status["inTravel"] == "1.5 m"
    assert not page.texts("message")
    assert not page.widget("Speed").disabled
    page.receive("into-travel")
    # s² = a1² + a4² + 2 a1 a4 cos θ, with the boom still above the frame.
    angle = math.acos(-1 / 3)
    assert store.now["4"].position == pytest.approx(angle)
    assert store.now["4"].velocity == pytest.approx(-0.5 / math.sin(angle))
    assert not page.last("status")["inTravel"]


@pytest.mark.parametrize(
    ("name", "label", "text"),
    [("four-bar", "a₁", "18.99"), ("crank-shaper", "b₁", "640"), ("jansen-leg", "a₂", "35")],
)
def test_any_linkage_can_be_moved_into_its_travel(page, store, choose, name, label, text):
    choose(name)
    page.enter(label, text)
    assert not page.texts("message")
    page.receive("into-travel")
    low, high = store.mechanism.travel()
    assert store.fault is None
    assert abs(store.position - (low + high) / 2) < (high - low) / 7
    assert page.widget(label).value == text


def test_lengths_typed_for_loops_keep_their_digits_too(page, store):
    store.set(DRAW, "on")
    page.receive("editor.new", "loops")
    page.receive("editor.loops", {"text": "a2 e^(iθ2) + a3 e^(iθ3) = s", "gesture": 1})
    enter(page, {"Value of a2": "2", "Value of a3": "6", "Length unit": "in"})
    assert (store.description.unit, lengths(store, "a2", "a3")) == ("in", [2, 6])
