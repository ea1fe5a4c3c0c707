import cmath
import math
import re

import pytest
from playwright.sync_api import expect

from tests.browser.dashboard import box, cells, enter, open_example
from tests.browser.harness import LAPTOP, PHONE, serious_violations, wait_ready


def four_bar(a1, a2, a3, a4, crank, speed, acceleration, closure):
    """Coupler and rocker (angle, ω, α) by the cosine rule and the textbook's rate formulas."""
    diagonal = cmath.rect(a2, crank) - a1
    corner = math.acos((a4**2 + abs(diagonal) ** 2 - a3**2) / (2 * a4 * abs(diagonal)))
    t4 = cmath.phase(diagonal) - closure * corner
    t3 = cmath.phase(cmath.rect(a4, t4) - diagonal)
    w3 = speed * a2 * math.sin(crank - t4) / (a3 * math.sin(t4 - t3))
    w4 = speed * a2 * math.sin(crank - t3) / (a4 * math.sin(t4 - t3))
    known = (1j * acceleration - speed**2) * cmath.rect(a2, crank)
    known += w4**2 * cmath.rect(a4, t4) - w3**2 * cmath.rect(a3, t3)
    al3 = (known * cmath.rect(1, -t4)).real / (a3 * math.sin(t3 - t4))
    al4 = (known * cmath.rect(1, -t3)).real / (a4 * math.sin(t3 - t4))
    return [math.degrees(t3) % 360, w3, al3], [math.degrees(t4) % 360, w4, al4]


def expect_input(page, text):
    expect(page.locator("#values .number").first).to_have_text(text)


def test_typed_homework_gives_the_textbook_numbers(app):
    open_example(app, "four-bar")
    for label, text in {"a₁": 100, "a₂": "40", "a₃": "1.2 m", "a₄": "80,5"}.items():
        enter(app, label, text)
    expect(app.locator("html")).to_have_attribute("data-mechanism", "good")
    enter(app, "Speed", "-240 rpm")
    enter(app, "Acceleration", 15)
    enter(app, "Input position", 40)
    expect_input(app, "40.000")
    given = (100, 40, 120, 80.5, math.radians(40), -8 * math.pi, 15)
    coupler, rocker = four_bar(*given, closure=+1)
    assert cells(app, "Link 3")[:3] == pytest.approx(coupler, rel=1e-4)
    assert cells(app, "Link 4")[:3] == pytest.approx(rocker, rel=1e-4)
    assert cells(app, "Point B")[6] == pytest.approx(abs(80.5 * rocker[1]), rel=1e-4)

    expect(app.locator("#closure-note")).to_have_text("2 closures at 40.00°.")
    app.locator("#closures [aria-pressed=false]").click()
    _, crossed = four_bar(*given, closure=-1)
    expect(app.locator("#values")).to_contain_text(f"{crossed[0]:.2f}")
    assert cells(app, "Link 4")[:3] == pytest.approx(crossed, rel=1e-4)


def test_a_mistake_is_explained_and_undone(app):
    open_example(app, "four-bar")
    enter(app, "a₃", 30)
    expect(app.locator("#dimensions").get_by_role("alert")).to_contain_text("a₃ works from 1.4")
    expect(app.locator("#stale")).to_be_visible()
    assert cells(app, "Link 4")[1] == 3.3704
    app.keyboard.press("Control+z")
    expect(box(app, "a₃")).to_have_value("7")
    expect(app.locator("#stale")).to_be_hidden()
    expect(app.locator("#dimensions").get_by_role("alert")).to_have_count(0)


def test_a_drag_is_one_step_and_ends_where_the_pointer_does(app):
    open_example(app, "four-bar", tab="motion")
    handle = app.get_by_role("slider", name="a₂ slider")
    handle.hover()
    at = handle.bounding_box()
    app.mouse.down()
    app.mouse.move(at["x"] - 20, at["y"] + 8, steps=30)
    app.mouse.up()
    dragged = float(handle.get_attribute("aria-valuetext"))
    assert dragged < 2.5
    expect(box(app, "a₂")).to_have_value(f"{dragged:g}")
    app.click("#undo")
    expect(box(app, "a₂")).to_have_value("3")
    app.click("#redo")
    expect(box(app, "a₂")).to_have_value(f"{dragged:g}")


def test_playback_moves_the_cursor_and_never_calls_python(app):
    open_example(app, "four-bar", tab="motion")
    cursor = app.locator("#tab-motion .cursor").first
    before = cursor.bounding_box()["x"]
    app.click("#play")
    app.wait_for_timeout(1500)
    calls = app.evaluate("""async () => {
        const { postMessage } = Worker.prototype;
        let calls = 0;
        Worker.prototype.postMessage = function (...message) {
            calls++;
            postMessage.apply(this, message);
        };
        for (let frame = 0; frame < 40; frame++) await new Promise(requestAnimationFrame);
        Worker.prototype.postMessage = postMessage;
        return calls;
    }""")
    app.get_by_role("button", name="Pause").click()
    assert calls == 0
    assert cursor.bounding_box()["x"] != before


def test_steps_marks_and_limits(app):
    open_example(app, "triple-rocker", position=10.5)
    app.click("#step-forward")
    expect_input(app, "11.000")
    app.locator("#scrub").press("ArrowLeft")
    expect_input(app, "10.000")
    app.get_by_role("button", name=re.compile("Go to limit")).last.click()
    expect(app.locator("#values")).to_contain_text("unbounded")
    enter(app, "Input position", 180)
    expect(app.locator("#position-error")).to_contain_text("out of reach")


def test_a_plot_is_read_by_pointing_and_moves_the_input_by_a_click(app):
    open_example(app, "slider-crank", tab="motion")
    frame = app.locator("#plot-velocity + .plot-frame").bounding_box()
    middle = frame["x"] + frame["width"] / 2, frame["y"] + frame["height"] / 2
    app.mouse.move(*middle, steps=3)
    expect(app.locator(".bk-tooltip-content").last).to_contain_text("cm/s")
    app.mouse.click(middle[0] + 4, middle[1])
    expect(box(app, "Input position")).to_have_value("180")


def test_the_gallery_opens_a_mechanism(app):
    open_example(app, "four-bar")
    app.click("#library")
    app.get_by_role("button", name=re.compile("^Scotch yoke")).click()
    expect(app.locator("#name")).to_have_text("Scotch yoke")
    expect(app.locator("#values")).to_contain_text("Slider")


def test_nothing_serious_for_axe(app):
    open_example(app, "crank-shaper")
    found = []
    for tab in ("motion", "coefficients", "values", "properties"):
        app.click(f"#open-{tab}")
        app.wait_for_selector(f"#tab-{tab}:not([aria-busy])")
        found += serious_violations(app)
    for opener, opened in {
        "#library": "#gallery",
        "#help": "#manual",
        "#show": "#overlays",
    }.items():
        app.click(opener)
        app.wait_for_selector(opened)
        found += serious_violations(app)
        app.keyboard.press("Escape")
    assert not found, "\n".join(found)


def test_it_fits_a_laptop_and_stacks_on_a_phone(app):
    open_example(app, "four-bar", tab="motion")
    size = "[document.documentElement.scrollWidth, document.documentElement.scrollHeight]"
    assert app.evaluate(size) == [1366, 768]
    app.set_viewport_size(PHONE)
    try:
        app.wait_for_function("document.documentElement.scrollWidth === 390")
        mechanism, tabs = (app.locator(pane).bounding_box() for pane in ("#mechanism", "#tabs"))
        assert mechanism["width"] == 390
        assert tabs["y"] > mechanism["y"] + mechanism["height"]
    finally:
        app.set_viewport_size(LAPTOP)


def test_it_moves_while_loading_and_survives_a_dead_or_stuck_worker(open_app):
    page = open_app(ready=False, reduced_motion="no-preference")
    page.wait_for_selector("html[data-state=loading][data-playing] #mechanism svg")
    expect(page.locator("#progress")).to_be_visible()
    wait_ready(page).click("#play")
    enter(page, "a₂", 2.25)
    expect(page.locator("#undo")).to_be_enabled()

    page.workers[0].evaluate("postMessage({type: 'failure', message: 'Out of memory'})")
    expect(page.locator("#notices")).to_contain_text("started again", timeout=120_000)
    expect(box(page, "a₂")).to_have_value("2.25")

    page.workers[-1].evaluate("() => { onmessage = () => { for (;;); } }")
    enter(page, "a₂", 2.5)
    page.get_by_role("button", name="Stop", exact=True).click()
    expect(page.locator("#notices")).to_contain_text("Stopped", timeout=120_000)
    expect(box(page, "a₂")).to_have_value("2.25")


def test_reduced_motion_waits_for_play(app):
    app.emulate_media(reduced_motion="reduce")
    try:
        open_example(app, "four-bar", play=1)
        expect(app.locator("html")).not_to_have_attribute("data-playing", "")
        app.click("#play")
        expect(app.locator("html")).to_have_attribute("data-playing", "")
        app.click("#play")
    finally:
        app.emulate_media(reduced_motion="no-preference")
