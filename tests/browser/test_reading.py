"""Filling the window, zooming and pointing."""

import re
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from tests.browser.harness import LAPTOP, PHONE, serious_violations
from tests.browser.journeys import follow
from tests.browser.test_figures import expect_position, on_crank, pin

ON_VECTOR = """([figure, dash]) => {
    const shaft = document.querySelector(`${figure} [data-moves][stroke-dasharray="${dash}"]`);
    const middle = shaft.getPointAtLength(shaft.getTotalLength() / 2);
    const { x, y } = middle.matrixTransform(shaft.getScreenCTM());
    return [x, y];
}"""
CORIOLIS = ["#acceleration-polygon", "5 6 0.1 6"]


@pytest.fixture
def page(app):
    yield app
    app.set_viewport_size(LAPTOP)
    app.mouse.move(0, 0)
    show(app, "four-bar")


def show(page, name, **keys):
    follow(page, f"#{urlencode({'example': name, **keys})}")


def drawn(page):
    """Wait until Python has drawn each figure at its present size and zoom."""
    page.wait_for_function(
        """() => [...document.querySelectorAll(".picture .stage")].every((stage) => {
            const box = stage.querySelector("svg")?.viewBox.baseVal;
            const shape = stage.clientWidth / stage.clientHeight;
            const moved = stage.querySelector("svg > g[transform]:not([data-moves])");
            const isStandIn = moved?.matches(":not([transform='translate(0 0) scale(1)'])");
            const fits = box && Math.abs(box.width / box.height - shape) < 0.02;
            return !stage.clientWidth || (fits && !isStandIn);
        })"""
    )


def label_height(page, figure):
    return page.evaluate(
        "(figure) => 15 * document.querySelector(`${figure} [data-label] text`).getScreenCTM().d",
        figure,
    )


def frame_length(page):
    return abs(pin(page, "B0") - pin(page, "A0"))


def touch(page, *moves):
    """Each move is a list of fingers, and they are lifted after the last."""
    screen = page.context.new_cdp_session(page)
    for index, fingers in enumerate([*moves, []]):
        kind = "touchEnd" if not fingers else "touchMove" if index else "touchStart"
        points = [{"x": x, "y": y, "id": k} for k, (x, y) in enumerate(fingers)]
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    screen.detach()


def test_a_polygon_fills_the_window_and_a_presenter_goes_through_its_steps(page):
    show(page, "four-bar")
    drawn(page)
    usual = label_height(page, "#velocity-polygon")
    page.get_by_label("Fill the window: Velocity").click()
    expect(page.locator("#mechanism")).to_be_hidden()
    drawn(page)
    assert page.locator("#velocity-polygon").bounding_box()["width"] == LAPTOP["width"]
    assert label_height(page, "#velocity-polygon") > 1.4 * usual
    expect(page).to_have_url(re.compile("focus=velocity"))
    page.get_by_label("Beside the mechanism").check()
    for key, step in (("PageDown", 1), ("PageDown", 2), ("PageDown", 3), ("PageUp", 2)):
        page.keyboard.press(key)
        expect(page.locator("#polygon-steps h2")).to_have_text(f"Step {step} of 7")
    for part in ("#mechanism svg", "#step-caption", "#play"):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.99)
    assert not serious_violations(page)
    page.keyboard.press("Escape")
    page.keyboard.press("Escape")
    for part in ("#mechanism", "#polygons #acceleration-polygon", "#workspace #play", "#sidebar"):
        expect(page.locator(part)).to_be_visible()


def test_a_link_fills_a_small_embedded_frame_with_one_loop(page):
    page.set_viewport_size({"width": 600, "height": 400})
    show(page, "eight-link", embed=1, focus="acceleration", loop=1)
    drawn(page)
    expect(page.locator("#acceleration-polygon svg")).to_contain_text("atB/A")
    expect(page.locator("#acceleration-polygon svg")).not_to_contain_text("F/G")
    expect(page.locator("#play")).to_be_in_viewport()
    page.get_by_label("Loops shown in the acceleration polygon").select_option("0")
    expect(page.locator("#acceleration-polygon svg")).to_contain_text("F/G")


def test_wheel_drag_and_keys_move_the_view_and_labels_keep_their_size(page):
    show(page, "four-bar")
    drawn(page)
    length, height, pivot = frame_length(page), label_height(page, "#mechanism"), pin(page, "B0")
    page.mouse.move(pivot.real, -pivot.imag)
    page.mouse.wheel(0, -300)
    expect(page.get_by_label("Fit: Mechanism")).to_be_visible()
    drawn(page)
    assert frame_length(page) > 1.5 * length
    assert abs(pin(page, "B0") - pivot) < 2
    assert label_height(page, "#mechanism") == pytest.approx(height)
    page.mouse.down()
    page.mouse.move(pivot.real - 40, -pivot.imag - 30, steps=3)
    page.mouse.up()
    drawn(page)
    assert abs(pin(page, "B0") - (pivot - 40 + 30j)) < 2.5
    expect(page.locator("#position")).to_have_value("110")
    for key in ("0", "+", "ArrowLeft"):
        page.keyboard.press(key)
    drawn(page)
    assert frame_length(page) == pytest.approx(1.5 * length, rel=1e-3)
    page.get_by_label("Fit: Mechanism").click()
    drawn(page)
    assert abs(pin(page, "B0") - pivot) < 0.1


def test_the_driver_of_a_zoomed_mechanism_is_dragged_while_the_view_stays(page):
    show(page, "crank-rocker", focus="mechanism", position=60)
    page.get_by_label("Zoom out: Mechanism").click()
    drawn(page)
    pivot, grip, target = pin(page, "A0"), on_crank(page, 60), on_crank(page, 130)
    page.mouse.move(*grip)
    page.mouse.down()
    for _ in range(50):  # The zoomed cycle, which a drag follows, comes after the paused picture.
        page.mouse.move(*target)
        if page.input_value("#position") != "60":
            break
        page.wait_for_timeout(100)
    page.mouse.up()
    expect_position(page, 130)
    assert abs(pin(page, "A0") - pivot) < 0.5


def test_on_a_phone_one_finger_scrolls_two_zoom_and_a_tap_reads_a_vector(page):
    page.set_viewport_size(PHONE)
    show(page, "four-bar")
    page.evaluate("scrollTo(0, 0)")
    drawn(page)
    length, picture = frame_length(page), page.locator("#mechanism .picture")
    y = picture.bounding_box()["y"] + 120
    touch(page, *([(30, y - up)] for up in range(0, 100, 10)))
    page.wait_for_function("scrollY > 20")
    expect(page.get_by_label("Fit: Mechanism")).to_be_hidden()
    page.wait_for_timeout(400)  # for the page to stop gliding
    y = picture.bounding_box()["y"] + 30
    touch(page, *([(195 - gap, y), (195 + gap, y)] for gap in range(60, 121, 15)))
    expect(page.get_by_label("Fit: Mechanism")).to_be_visible()
    drawn(page)
    assert frame_length(page) == pytest.approx(2 * length, rel=0.02)

    show(page, "inverted-slider-crank", focus="acceleration")
    drawn(page)
    touch(page, [page.evaluate(ON_VECTOR, CORIOLIS)])
    expect(page.locator("#reading")).to_contain_text("64.931 cm/s²")
    expect(page.locator("#reading")).to_be_in_viewport(ratio=0.99)


def test_pointing_reads_a_vector_and_lights_its_link_without_python(page):
    show(page, "inverted-slider-crank")
    drawn(page)
    page.mouse.move(*page.evaluate(ON_VECTOR, CORIOLIS))
    tip = page.locator("#reading")
    expect(tip).to_contain_text("acA₃/A₄ = 2 × |ω14 ṡ43|")
    expect(tip).to_contain_text("64.931 cm/s² at 252.99°")
    for figure in ("#mechanism", "#velocity-polygon", "#acceleration-polygon"):
        expect(page.locator(f"{figure} [data-lit='3']").first).to_be_attached()

    page.locator("#acceleration-polygon .picture").press("Space")
    expect(tip).not_to_contain_text("64.931")
    page.evaluate(
        """() => {
            const post = Worker.prototype.postMessage;
            window.posted = [];
            window.stopListening = () => { Worker.prototype.postMessage = post; };
            Worker.prototype.postMessage = function (...all) {
                posted.push(String(all[0].kind));
                post.apply(this, all);
            };
        }"""
    )
    page.keyboard.press("v")
    expect(tip).to_contain_text("asA₃/A₄")
    expect(tip).not_to_have_text(tip.text_content())
    posted = page.evaluate("stopListening(), posted")
    assert not [kind for kind in posted if "figures." in kind]


def test_no_button_covers_a_drawing_or_leaves_its_pane(page):
    show(page, "watt-ii")
    for picture in page.locator(".picture").all():
        picture.press("+")
    for size in (LAPTOP, {"width": 1024, "height": 768}, PHONE):
        page.set_viewport_size(size)
        spills = page.evaluate(
            """() => [...document.querySelectorAll(".figure :is(button, select)")]
                .filter((control) => control.checkVisibility())
                .map((control) => {
                    const picture = control.closest(".figure").querySelector(".picture");
                    const [box, room] = [control, picture].map((e) => e.getBoundingClientRect());
                    return Math.max(box.bottom - room.top, box.right - room.right);
                })"""
        )
        assert len(spills) >= 11 and max(spills) < 0.5
