import math
from dataclasses import replace

import pytest

from app.shell import edits
from app.shell.history import MOST_STEPS
from app.shell.settings import OVERLAYS, PLAYING, PLOTTED, RATE, TAB
from app.shell.state import SETTINGS, State
from app.shell.store import Store
from kinematics import MechanismError, example
from kinematics.mechanism import description_of
from kinematics.reading.description import Description

FOUR_BAR = example("four-bar")


@pytest.fixture
def store():
    return Store(State(description_of(FOUR_BAR), {"play": "0"}))


def calls(store, *topics, tab=None):
    made = []
    store.watch(lambda: made.append(store.description), *topics, tab=tab)
    return made


def test_the_view_holds_the_text_of_what_differs_from_the_defaults():
    state = State(Description()).having(PLOTTED, ("3", "a,b%")).having(RATE, 2.0)
    assert state.view == {"plot": "3,a%2Cb%25", "rate": "2"}
    assert state[PLOTTED] == ("3", "a,b%")
    assert state.having(RATE, 1.0).having(OVERLAYS, ()).view.keys() == {"plot", "show"}


def test_every_default_reads_back():
    for setting in SETTINGS.values():
        assert setting.read(setting.write(setting.default)) == setting.default


@pytest.mark.parametrize(("setting", "text"), [(TAB, "value"), (RATE, "nan"), (PLAYING, "yes")])
def test_unreadable_text_is_refused_by_name_and_leaves_the_default(setting, text):
    with pytest.raises(ValueError, match=setting.key):
        setting.read(text)
    assert State(Description(), {setting.key: text})[setting] == setting.default


def test_a_gesture_is_one_step(store):
    for value in (3.1, 3.2, 3.3):
        edits.set_dimension(store, "a2", value, gesture="drag")
    edits.set_dimension(store, "a2", 2.0, gesture="next drag")
    store.undo()
    assert store.mechanism.dimensions["a2"] == 3.3
    store.undo()
    assert store.mechanism == FOUR_BAR
    assert not store.history.past
    store.redo()
    assert store.mechanism.dimensions["a2"] == 3.3
    edits.set_dimension(store, "a3", 7.5)
    assert not store.history.future


def test_history_is_bounded(store):
    for count in range(MOST_STEPS + 5):
        store.edit(Description(name=str(count)))
    assert len(store.history.past) == MOST_STEPS


def test_a_fault_keeps_the_last_good_mechanism_and_its_closure(store):
    store.edit(next(m for m in FOUR_BAR.assemblies() if m.solve()["B"].position.imag < 0))
    for name, value in {"a4": 900, "a2": 300, "a1": 600}.items():
        edits.set_dimension(store, name, value)
        assert store.fault
        assert store.mechanism.dimensions["a1"] == 6
    before = store.now["B"].position
    edits.set_dimension(store, "a3", 700)
    assert not store.fault
    assert store.now["B"].position == pytest.approx(100 * before)


def test_a_position_out_of_reach_can_be_mended_by_another(store):
    edits.set_dimension(store, "a4", 13.5)
    store.move(math.radians(170))
    edits.set_dimension(store, "a4", 1.5)
    assert "out of reach" in str(store.fault)
    edits.set_input(store, position=100)
    assert not store.fault
    assert store.mechanism.dimensions["a4"] == 1.5


def test_while_playing_the_position_gives_way_to_the_travel(store):
    store.move(math.radians(170))
    store.set(PLAYING, True)
    edits.set_dimension(store, "a4", 1.5)
    assert not store.fault


def test_another_mechanism_never_borrows_the_last_picture(store):
    drawn = calls(store, "mechanism")
    store.open(Description(links={"1": {}}))
    assert store.shown is None
    assert len(drawn) == 1
    store.undo()
    assert store.shown == FOUR_BAR
    store.redo()
    assert store.shown is None
    with pytest.raises(MechanismError):
        store.now  # noqa: B018


def test_moving_changes_the_position_alone(store):
    cycle, drawn, moved = store.cycle, calls(store, "mechanism"), calls(store, "position")
    store.move(1.0)
    assert (len(drawn), len(moved)) == (1, 2)
    assert store.cycle is cycle
    assert store.description.input.position == pytest.approx(math.degrees(1))
    assert not store.history.past


def test_a_hidden_tab_catches_up_once(store):
    drawn = calls(store, "mechanism", tab="values")
    store.edit(FOUR_BAR.replace(a2=2))
    store.edit(FOUR_BAR.replace(a2=2.5))
    assert not drawn
    store.set(TAB, "values")
    assert [each.dimensions["a2"] for each in drawn] == [2.5]


def test_a_preview_is_shown_but_not_kept(store):
    other = example("slider-crank")
    store.preview(other)
    store.move(0.5)
    assert "s14" in store.now
    assert store.description == description_of(FOUR_BAR)
    store.preview(None)
    assert store.mechanism == FOUR_BAR
    assert not store.history.past


def test_one_failing_view_does_not_leave_the_others_behind(store):
    store.watch(lambda: 1 / (store.description.name == "Four-bar"), "description")
    drawn = calls(store, "description")
    with pytest.raises(ZeroDivisionError):
        store.edit(replace(store.description, name="Other"))
    assert drawn[-1].name == "Other"
