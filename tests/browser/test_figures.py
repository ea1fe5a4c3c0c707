import cmath
import math

import pytest
from playwright.sync_api import expect

from tests.browser.dashboard import enter, open_example
from tests.browser.harness import serious_violations


def pin(page, name):
    """Where a point of the mechanism is in the window, with y up."""
    x, y = page.evaluate(
        """(name) => {
            const point = document.querySelector(`#mechanism [data-point="${name}"]`);
            const { e, f } = point.getScreenCTM();
            return [e, f];
        }""",
        name,
    )
    return complex(x, -y)


def on_crank(page, degrees):
    """Most of the way along a crank at this angle, as the window's x and y."""
    at = pin(page, "A0") + cmath.rect(
        0.7 * abs(pin(page, "A") - pin(page, "A0")), math.radians(degrees)
    )
    return at.real, -at.imag


def expect_position(page, degrees):
    page.wait_for_function(
        "(degrees) => Math.abs(document.getElementById('position').value - degrees) < 1.5",
        arg=degrees,
    )


def test_a_typed_position_is_drawn_exactly_and_to_equal_scales(app):
    open_example(app, "four-bar")
    enter(app, "Input position", 33.4)
    for _ in range(50):
        crank = (pin(app, "A") - pin(app, "A0")) / (pin(app, "B0") - pin(app, "A0"))
        if abs(math.degrees(cmath.phase(crank)) - 33.4) < 0.01:
            break
        app.wait_for_timeout(100)
    assert crank == pytest.approx(cmath.rect(3 / 6, math.radians(33.4)), abs=1e-4)


def test_the_links_stay_rigid_while_it_plays(app):
    open_example(app, "triple-rocker", play=1)
    seen = []
    for _ in range(6):
        app.wait_for_timeout(150)
        seen.append(
            app.evaluate(
                """() => ["A", "B"].map((name) => {
                    const point = document.querySelector(`#mechanism [data-point="${name}"]`);
                    const { e, f } = point.getScreenCTM();
                    return [e, f];
                })"""
            )
        )
    assert seen[0] != seen[-1]
    lengths = [math.dist(*ends) for ends in seen]
    assert lengths == pytest.approx([lengths[0]] * 6, abs=0.01)


def test_dragging_the_crank_turns_it_by_mouse_and_by_touch(app):
    open_example(app, "crank-rocker")
    start = math.degrees(cmath.phase(pin(app, "A") - pin(app, "A0")))
    path = [on_crank(app, degrees) for degrees in (start, 100, 150, 200)]
    app.mouse.move(*path[0])
    app.mouse.down()
    for point in path[1:]:
        app.mouse.move(*point, steps=3)
    app.mouse.up()
    expect_position(app, 200)

    screen = app.context.new_cdp_session(app)
    for kind, (x, y) in zip(("touchStart", "touchMove", "touchMove"), path[:0:-1], strict=True):
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    expect_position(app, 100)


def test_overlays_are_switched_on_from_the_show_menu(app):
    open_example(app, "four-bar")
    app.click("#show")
    app.get_by_label("Instant centres").check()
    app.get_by_label("Velocity arrows").check()
    app.get_by_label("Centrodes of link").check()
    app.get_by_label("Link whose centrodes are shown").select_option("3")
    app.keyboard.press("Escape")
    for words in ("I13", "I24", "vB", "cm/s", "moving centrode"):
        expect(app.locator("#mechanism svg")).to_contain_text(words)


def test_a_polygon_is_built_step_by_step(app):
    open_example(app, "inverted-slider-crank")
    polygon, caption = app.locator("#acceleration-polygon svg"), app.locator("#step-caption")
    app.get_by_label("Step by step: the acceleration polygon").click()
    expect(caption).to_contain_text("200.00 cm/s²")
    expect(polygon).not_to_contain_text("A₃/A₄")
    app.get_by_role("button", name="Next").click()
    expect(caption).to_contain_text("64.931 cm/s²")
    expect(polygon).to_contain_text("acA₃/A₄")
    for _ in range(5):
        app.keyboard.press("ArrowRight")
    expect(caption).to_contain_text("13.233 rad/s² (counter-clockwise)")
    app.locator("#polygon-steps").get_by_role("button", name="Back").click()
    expect(caption).to_contain_text("image gives P")
    assert not serious_violations(app)
    app.keyboard.press("Escape")
    expect(app.locator("#velocity-polygon")).to_be_visible()
    expect(polygon).to_contain_text("asA₃/A₄")
