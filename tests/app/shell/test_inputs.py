import numpy as np
import panel as pn
import pytest

from app.shell.settings import REACH
from kinematics import dumps, example, loads
from kinematics.mechanism import model_of
from tests.kinematics.geared_cases import TYPED

ELBOW = "Link 3, relative to link 2"


def positions(store):
    model = model_of(store.mechanism)
    return [model.written(drive.driver, drive.position) for drive in model.drives]


def drag(page, driver, held, *path):
    for pointer in path:
        ends = {"held": [held.real, held.imag], "pointer": [pointer.real, pointer.imag]}
        page.receive("figures.drag", {"driver": driver, "gesture": id(path)} | ends)


def test_each_input_has_its_own_position_and_rates(page, store, choose):
    choose("two-link-arm")
    page.enter(f"Position of {ELBOW}", "90")
    page.enter("Position of Link 2", "0")
    page.enter(f"Speed of {ELBOW}", "2")
    page.enter(f"Acceleration of {ELBOW}", "5")
    hand = store.now["B"]  # 400 along x at 1 rad/s, and then 300 along y at 3 rad/s
    assert hand.position == pytest.approx(400 + 300j)
    assert hand.velocity == pytest.approx(400j - 900)
    assert hand.acceleration == pytest.approx(-400 - 2700j - 1500)


def test_the_polygons_follow_a_further_inputs_acceleration(page, store, choose):
    choose("five-bar")
    page.receive("figures.sizes", {"acceleration": [400, 400]})
    before = page.last("figures.stills")["scenes"]["acceleration"]["vectors"]
    page.enter("Acceleration of Link 5", "-300")
    assert not np.allclose(page.last("figures.stills")["scenes"]["acceleration"]["vectors"], before)


def test_a_ram_is_refused_beyond_its_travel_and_its_slider_stops_short(page, store, choose):
    choose("excavator")
    page.enter("Position of Slider lift", "900")
    assert "from 129.62 cm to 390.38 cm" in "".join(page.texts("message"))
    slider = page.widget("Position of Slider lift", pn.widgets.FloatSlider)
    slider.value = slider.end
    assert positions(store) == pytest.approx([390, 250, 260], abs=0.5)
    assert not store.fault


@pytest.mark.parametrize(("driver", "wanted"), [("2", [110, 60]), ("3", [30, 140])])
def test_a_drag_turns_one_input_and_is_one_step_of_undo(page, store, choose, driver, wanted):
    choose("two-link-arm")
    pivot, end = (store.now[point].position for point in {"2": ("A0", "A"), "3": "AB"}[driver])
    arm = 0.6 * (end - pivot)
    drag(page, driver, pivot + arm, *(pivot + arm * np.exp(1j * np.radians([40, 80]))))
    assert positions(store) == pytest.approx(wanted)
    store.undo()
    assert positions(store) == pytest.approx([30, 60])


def test_the_view_stands_still_until_the_input_is_dropped(page, store, choose):
    choose("excavator")
    page.receive("figures.sizes", {"mechanism": [400, 400]})

    def scale():
        return page.last("figures.stills")["scenes"]["mechanism"]["scale"]

    before, pin = scale(), store.now["B"].position
    drag(page, "lift", pin, pin * np.exp(0.3j))
    assert np.angle(store.now["B"].position / pin) == pytest.approx(0.3, abs=0.005)
    assert scale() == before
    page.receive("figures.drop")
    assert scale() != before


def test_a_gear_turns_by_the_spot_that_is_held(page, store, choose):
    choose("simple-train")
    drag(page, "2", 15j, -15 + 0j, -15j)
    assert positions(store) == pytest.approx([180])


def test_typed_loops_are_dragged_by_their_vectors(page, store):
    store.open(loads(TYPED))
    drag(page, "t2", 3 * np.exp(1j * np.radians(100)), 3 * np.exp(1j * np.radians(70)))
    assert positions(store) == pytest.approx([70, -70])


def test_the_reach_is_offered_for_two_inputs_alone(page, store, choose):
    choose("five-bar")
    page.receive("figures.sizes", {"mechanism": [400, 400]})
    page.enter("Reach of", "B")
    assert store[REACH] == "B"
    assert "data-reach" in page.last("figures.stills")["scenes"]["mechanism"]["svg"]
    choose("excavator")
    assert "Reach of" not in [widget.label for widget in page.widgets()]
    assert "data-reach" not in page.last("figures.stills")["scenes"]["mechanism"]["svg"]


def test_the_position_of_a_relative_input_is_the_angle_between_its_links(page, store, choose):
    choose("oscillating-fan")
    assert page.last("position")["text"] == "-40"
    assert page.widget("Driver").value == "3 relative to 2"
    assert page.last("closures")["note"] == "2 closures at −40.00°."


def test_doubts_about_modules_and_closures_reach_the_sidebar(page, store, choose):
    store.open(loads(dumps(example("simple-train")).replace('["N3", "N4"]', '["N3", 40]')))
    assert not page.texts("note")
    page.enter("N₄", "50")  # which now only moves the last shaft
    assert "cannot share one module" in page.texts("note")[0]
    choose("rolling-wheel")
    assert "This list may not be complete" in page.last("closures")["note"]
