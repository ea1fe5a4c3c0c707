import asyncio
import math
import re
from pathlib import Path

import panel as pn
import pytest

from app.sidebar import closures
from kinematics import load, loads
from kinematics.mechanism import description_of


@pytest.mark.parametrize(("text", "value"), [("2,5", 2.5), ("1 in", 2.54), ("sqrt(4)", 2)])
def test_a_box_reads_what_people_type(page, store, text, value):
    page.enter("a₂", text)
    assert store.mechanism.dimensions["a2"] == pytest.approx(value)
    assert page.widget("a₂", pn.widgets.FloatSlider).value == pytest.approx(value)
    assert len(store.history.past) == 1


@pytest.mark.parametrize(
    ("text", "reason"),
    [("", "Type a number"), ("<b>", "&lt;"), ("nan", "finite"), ("3 rad", "unit of length")],
)
def test_a_box_refuses_the_rest(page, store, text, reason):
    page.enter("a₂", text)
    assert reason in page.texts("message")[0]
    assert not store.history.past


def test_a_dimension_that_cannot_assemble_gets_the_range_that_would(page, store):
    page.enter("a₃", "30")
    page.receive("settle")
    low, high = map(
        float, re.search(r"a₃ works from (\S+) cm up to (\S+) cm", *page.texts("message")).groups()
    )
    gap = abs(3 * complex(math.cos(math.radians(110)), math.sin(math.radians(110))) - 6)
    assert 9 - gap <= low < 9 - gap + 0.02
    assert 9 + gap - 0.1 < high <= 9 + gap
    assert page.last("status")["condition"] == "stale"
    page.receive("undo")
    assert not page.texts("message")
    assert page.widget("a₃").value == "7"


def test_speed_in_rpm(page, store):
    page.enter("Unit of speed", "rpm")
    assert float(page.widget("Speed").value) == pytest.approx(300 / math.pi)
    page.enter("Unit of speed", "rad/s")
    assert store.description.input.speed == 10
    page.enter("Unit of speed", "rpm")
    page.enter("Speed", "-120")
    assert store.now.speed == pytest.approx(-4 * math.pi)
    page.enter("Speed", "3 rad/s")
    assert store.now.speed == 3
    assert page.widget("Unit of speed").value == "rad/s"


def test_another_driver_and_unit_keep_the_motion(page, store, choose):
    choose("slider-crank")
    page.enter("Driver", "s14")
    page.enter("Lengths in", "mm")
    assert float(page.widget("Speed").value) == pytest.approx(-204.476, abs=1e-3)
    assert page.widget("Acceleration").suffix == "mm/s²"
    assert store.now["2"].velocity == pytest.approx(10)
    assert page.widget("a₃").value == "60"


def test_a_typed_position_out_of_reach_names_the_travel(page, store, choose):
    choose("slider-crank-slider-input")
    before = store.position
    page.receive("type-position", "1e4")
    assert "travel" in page.last("position-refused")
    assert store.position == before


def test_a_limit_typed_as_it_is_shown_is_the_limit(page, store, choose):
    choose("triple-rocker")
    for limit in store.mechanism.travel():
        page.receive("type-position", store.display.input(limit))
        assert store.position == pytest.approx(limit, abs=1e-12)


def test_closures_are_offered_with_the_present_one_marked(page, store, choose):
    choose("six-assemblies")
    offer = page.last("closures")
    assert len(set(offer["pictures"])) == 6
    other = (offer["chosen"] + 1) % 6
    page.receive("choose-closure", other)
    page.receive("settle")
    assert page.last("closures")["chosen"] == other
    assert len(store.closures) == 6


def test_a_click_on_an_earlier_mechanisms_closure_does_nothing(page, store):
    page.receive("settle")
    page.enter("a₂", "2")
    page.receive("choose-closure", 0)
    assert store.mechanism.dimensions["a2"] == 2


def test_a_search_can_be_cancelled_and_resumed(page, store, monkeypatch):
    monkeypatch.setattr(closures, "BREATH", -1)

    async def interrupt():
        page.receive("settle")
        await asyncio.sleep(0)
        page.receive("cancel-search")
        await page.task

    asyncio.run(interrupt())
    assert page.last("closures")["isStopped"]
    assert not store.closures
    page.receive("search-closures")
    assert len(page.last("closures")["pictures"]) == 2


def test_typed_loops_get_controls_too(page, store):
    store.open(
        loads("""
        format = 1
        loops = ["a2*e^(i*theta12) + a3*e^(i*theta13) = s*e^(i*phi)"]
        dimensions = { a2 = 2, a3 = 6, phi = 0 }
        input = { driver = "theta12", position = 61, speed = 10 }
        guess = { s = 7 }
        """)
    )
    page.receive("settle")
    assert page.widget("φ").suffix == "°"
    page.enter("a₂", "3")
    angle = math.radians(61)
    slide = 3 * math.cos(angle) + math.sqrt(36 - 9 * math.sin(angle) ** 2)
    assert store.now["s"].position == pytest.approx(slide)


def test_a_click_on_a_closure_that_is_out_of_date_still_takes_that_closure(page, store):
    page.receive("settle")
    crossed = 1 - page.last("closures")["chosen"]
    store.edit(store.mechanism.replace(a2=2.5))
    page.receive("choose-closure", crossed)
    assert store.mechanism.dimensions["a2"] == 2.5
    assert store.now["B"].position.imag < 0


def test_a_change_of_unit_keeps_the_boxes_and_each_names_its_ends(page, store):
    boxes = [page.widget(label) for label in ("a₁", "a₂", "a₃")]
    page.enter("Lengths in", "mm")
    assert page.widget("a₁") is boxes[0]
    shown = [(box.prefix, box.value, box.suffix) for box in boxes]
    assert shown == [("A₀B₀", "60", "mm"), ("A₀A", "30", "mm"), ("AB", "70", "mm")]


@pytest.mark.parametrize(("text", "speed"), [("25 cw", -25), ("60 rpm CCW", math.tau)])
def test_a_speed_may_name_its_sense(page, store, text, speed):
    page.enter("Speed", text)
    assert store.now.speed == pytest.approx(speed)


def test_links_that_are_lists_get_dimensions_and_keep_their_file_until_one_changes(page, store):
    listed = load(Path(__file__).parents[2] / "fixtures/format-1/lists.toml")
    store.open(listed)
    assert [page.widget(label).value for label in ("a₁", "a₃")] == ["5", "5"]
    assert page.widget("a₂").prefix == "A₀A"
    page.receive("dimension.focus", "a2")
    assert store.description == description_of(listed)
    page.enter("a₁", "5.5")
    now, before = store.now, listed.solve()
    assert now["A"].position == pytest.approx(before["A"].position)
    assert abs(now["B"].position - 5.5) == pytest.approx(math.sqrt(5))
    assert now["B"].position.imag > 0
    store.undo()
    assert store.description == description_of(listed)
