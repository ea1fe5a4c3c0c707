import cmath

import pytest

from app.figures.annotations import Annotation
from app.figures.panes import STEP, STEPS, attach, panes
from app.shell.settings import OVERLAYS, PLAYING
from app.shell.state import State
from app.shell.store import Store
from kinematics import analysis, example
from kinematics.mechanism import description_of
from tests.fake_page import FakePage

SIZES = {"mechanism": [450, 330], "velocity": [320, 330], "acceleration": [320, 330]}


@pytest.fixture
def store():
    return Store(State(description_of(example("four-bar"))).having(PLAYING, False))


@pytest.fixture
def page(store):
    page = FakePage()
    attach(page, store)
    page.receive("figures.sizes", SIZES)
    page.receive("figures.cycles")
    page.sent.clear()
    return page


def drawn(page):
    return [(kind, set(message["scenes"])) for kind, message in page.sent if "scenes" in message]


def test_moving_the_input_draws_stills_and_keeps_the_cycles(page, store):
    store.move(0.5)
    assert drawn(page) == [("figures.stills", set(SIZES))]
    assert page.last("figures.stills")["input"] == pytest.approx(0.5)
    assert {kind for kind, _ in page.last("figures.stills")["stale"]} == {"stills"}


def test_an_edit_drops_the_cycles_until_the_page_plays(page, store):
    store.edit(store.mechanism.replace(a2=2.5))
    assert ["cycles", "velocity"] in page.last("figures.stills")["stale"]
    store.set(PLAYING, True)
    assert drawn(page) == [("figures.stills", set(SIZES)), ("figures.cycles", set(SIZES))]


def test_overlays_and_annotations_redraw_only_the_mechanism(page, store):
    store.set(OVERLAYS, ("centres",))
    panes(store).annotate("solution", Annotation(highlight=("3",)))
    assert drawn(page) == [("figures.stills", {"mechanism"})] * 2


def test_a_hidden_pane_is_not_drawn(page, store):
    page.receive("figures.sizes", SIZES | {"velocity": [0, 0]})
    store.move(0.5)
    assert drawn(page)[-1] == ("figures.stills", {"mechanism", "acceleration"})


def test_a_step_past_the_end_of_another_mechanism_is_its_last(page, store):
    store.set(STEPS, "velocity")
    store.set(STEP, 7)
    store.open(example("slider-crank"))
    step = page.last("figures.stills")["step"]
    assert (step["index"], step["count"]) == (5, 6)


def test_an_edit_during_playback_sends_the_pose_being_passed_and_then_the_cycle(page, store):
    store.set(PLAYING, True)
    page.receive("figures.passing", [2.0, 1])
    store.edit(store.mechanism.replace(a2=2.5))
    still = page.last("figures.stills")
    scene = still["scenes"]["mechanism"]
    crank_pin = (complex(*scene["grip"]) - complex(*scene["origin"])).conjugate() / scene["scale"]
    assert crank_pin == pytest.approx(cmath.rect(2.5, 2.0))
    assert ["cycles", "velocity"] in still["stale"]
    page.receive("figures.cycles")
    assert drawn(page) == [("figures.stills", set(SIZES)), ("figures.cycles", set(SIZES))]
    assert ["stills", "velocity"] in page.last("figures.cycles")["stale"]


def test_a_pose_that_the_edit_puts_out_of_reach_is_skipped(page, store):
    store.set(PLAYING, True)
    rocker = example("triple-rocker")
    page.receive("figures.passing", [analysis.limits(rocker)[1] + 0.01, 1])
    store.open(rocker)
    assert drawn(page) == [("figures.cycles", set(SIZES))]


def test_a_loop_is_named_by_its_points_alone(page, store):
    store.open(example("crank-shaper"))
    assert page.last("figures.links")["loops"] == ["loop 1 A₀AB₀", "loop 2 B₀BC"]
