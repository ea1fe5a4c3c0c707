"""What the app opens with, and files that are opened later."""

import pytest

import kinematics
from app.sharing.attach import attach
from app.sharing.links import fragment_of
from app.sharing.opening import opening_state
from app.shell.state import State
from app.shell.store import Store
from kinematics.mechanism import description_of
from tests.fake_page import FakePage

SHAPER = kinematics.example("crank-shaper")
SAVED = fragment_of(State(description_of(SHAPER)))


@pytest.fixture
def app():
    page, store = FakePage(), Store(State(description_of(kinematics.example("four-bar"))))
    attach(page, store)
    return page, store


@pytest.mark.parametrize(
    ("opening", "name", "notice"),
    [
        (None, "Four-bar", None),
        ({"saved": SAVED}, SHAPER.name, None),
        ({"saved": SAVED, "link": "#example=scotch-yoke"}, "Scotch yoke", None),
        ({"saved": SAVED, "link": "#v=7"}, SHAPER.name, f"shows “{SHAPER.name}” instead"),
        ({"saved": SAVED[:50]}, "Four-bar", "autosaved work is damaged"),
    ],
)
def test_a_link_comes_before_saved_work(opening, name, notice):
    page = FakePage()
    assert opening_state(page, opening).description.name == name
    notices = [payload["text"] for kind, payload in page.sent if kind == "notice"]
    assert [notice in text for text in notices] == ([True] if notice else [])


@pytest.mark.parametrize(
    ("data", "reason"),
    [(b"[linsk]", 'Line 1: linsk is not a known key. Did you mean "links"?'), (b"", "neither")],
)
def test_a_file_that_cannot_be_read_leaves_the_work_alone(app, data, reason):
    page, store = app
    page.receive("sharing.open", {"name": "mine.toml", "data": data})
    assert "mine.toml was not opened" in page.last("notice")["text"]
    assert reason in page.last("notice")["text"]
    assert store.mechanism.name == "Four-bar"


def test_a_file_that_does_not_solve_is_opened_and_can_be_saved_again(app):
    page, store = app
    text = kinematics.dumps(SHAPER).replace('block = "6"', 'block = "7"')
    page.receive("sharing.open", {"name": "mine.toml", "data": text.encode()})
    assert "mine.toml: Line 23" in page.last("notice")["text"]
    assert store.shown is None
    page.receive("sharing.save")
    assert page.last("sharing.file")["text"] == text


def test_moving_the_input_is_no_edit_but_a_dimension_is(app):
    page, store = app
    store.move(1.0)
    assert not page.last("sharing.work")["work"]["edited"]
    store.edit(store.mechanism.replace(a2=2.5))
    assert page.last("sharing.work")["work"]["edited"]
    store.open(SHAPER)
    assert page.last("sharing.work") == {
        "work": {"fragment": SAVED, "name": SHAPER.name, "edited": False},
        "isOther": True,
    }
