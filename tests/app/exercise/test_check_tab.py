import re

import pytest

from app.shell.settings import TAB
from tests.kinematics.exercise.test_marking import TYPED


def sheet(page, store, typed=None, keys=()):
    store.set(TAB, "check")
    page.receive("check.mark", {"keys": list(keys), "typed": typed or {}, "tolerance": 0.01})
    return page.last("check.sheet")


def test_the_unknowns_are_offered_and_marked(page, store):
    shown = sheet(page, store, {"4.velocity": "3,37", "3.position": "234.3", "4.position": "x"})
    assert [box["unit"] for box in shown["boxes"]] == ["°", "rad/s", "rad/s²"] * 2
    assert shown["boxes"][0]["title"] == "Angle of link 3, from A to B"
    kinds = {key: mark["kind"] for key, mark in shown["marks"].items()}
    assert kinds == {"4.velocity": "right", "3.position": "wrong", "4.position": "unread"}
    assert "other end" in shown["marks"]["3.position"]["message"]


def test_a_loaded_mechanism_is_asked_for_its_effort(page, store, choose):
    choose("loaded-boom")
    shown = sheet(page, store, {f"{store.mechanism.driver}.effort": "23.66 kN"})
    assert shown["boxes"][-1]["unit"] == "N"
    assert [mark["kind"] for mark in shown["marks"].values()] == ["right"]


@pytest.mark.parametrize(
    ("name", "key"),
    [
        *(("four-bar", f"4.{q}") for q in ("position", "velocity", "acceleration", "g", "h")),
        *(("crank-shaper", key) for key in ("s16.position", "s16.acceleration", "3.velocity")),
        ("coupled-quick-return", "s16.velocity"),
        (TYPED, "s.acceleration"),
    ],
)
def test_a_verdict_leads_to_the_step_that_gives_its_value(page, store, choose, name, key):
    store.open(name) if name is TYPED else choose(name)
    sheet(page, store)
    page.receive("check.lead", key)
    place, (owner, quantity) = page.last("check.step"), key.split(".")
    steps = page.last("solution.part")["sections"][place["section"]]["steps"]
    step = steps.split('<div class="step">')[place["step"] + 1]
    value = abs(store.display.convert(owner, quantity, getattr(store.now[owner], quantity)))
    numbers = map(float, re.findall(r"\d+\.\d+", step))
    assert any(number == pytest.approx(value, rel=1e-3) for number in numbers)


def test_points_and_properties_lead_somewhere_too(page, store):
    sheet(page, store)
    page.receive("check.catalogue")
    for key in ("B.acceleration.x", "B/A.normal.magnitude", "4.stroke"):
        assert key in [box["key"] for box in page.last("check.catalogue")]
    page.receive("check.lead", "B.acceleration.x")
    section = page.last("solution.part")["sections"][page.last("check.step")["section"]]
    assert "point B" in section["title"]
    page.receive("check.lead", "4.stroke")
    assert store[TAB] == "properties"
