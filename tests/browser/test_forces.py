"""The Forces tab, from a plain four-bar to free motion."""

import re

from playwright.sync_api import expect

from kinematics import example
from tests.browser import harness
from tests.browser.dashboard import box, enter, open_example
from tests.browser.journeys import downloaded

# Counts the requests to Python while some frames are painted.
REQUESTS = """async () => {
    const post = Worker.prototype.postMessage;
    let count = 0;
    Worker.prototype.postMessage = function (...given) {
        count++;
        post.apply(this, given);
    };
    for (let frame = 0; frame < 40; frame++) await new Promise(requestAnimationFrame);
    Worker.prototype.postMessage = post;
    return count;
}"""


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_a_four_bar_gets_masses_and_a_picked_load_in_any_units(app):
    page = open_example(app, "four-bar", tab="forces")
    expect(page.locator("#free-bodies")).to_be_hidden()
    press(page, "Add a load at a point")
    pin = page.locator("#mechanism [data-point=C]").first
    page.mouse.click(*pin.evaluate("(pin) => [pin.getScreenCTM().e, pin.getScreenCTM().f]"))
    expect(box(page, "At")).to_have_value("C")
    enter(page, "Force", "2 tons")
    press(page, "2 short ton")
    press(page, "Uniform bars")
    expect(page.locator("#mechanism [data-centre]")).to_have_count(3)
    assert not harness.serious_violations(page)
    page.click("#undo")
    expect(page.locator("#mechanism [data-centre]")).to_have_count(0)
    press(page, "Values and peaks")
    page.select_option("#force-unit", "lbf")
    by_virtual_work = 4000 * example("four-bar").solve()["C"].g.imag / 2.54
    torque = page.locator("#force-table tr", has_text="driving torque")
    expect(torque).to_contain_text(f"−{-by_virtual_work:.1f} lbf·in")
    expect(page.locator("#force-polar canvas").first).to_be_visible()
    assert not harness.serious_violations(page)


def test_free_bodies_play_without_python_fill_the_window_and_are_exported(app):
    page = open_example(app, "loaded-shaper", tab="forces", play=1)
    bodies = page.locator("#free-bodies .stage")
    expect(bodies).to_contain_text("Link 6")
    expect(page.locator("#plot-joints canvas").first).to_be_visible()
    expect(page.locator("#velocity-polygon")).to_be_hidden()
    page.wait_for_timeout(500)
    before = bodies.inner_html()
    assert page.evaluate(REQUESTS) == 0
    assert bodies.inner_html() != before
    page.click("#export")
    name, picture = downloaded(page, "#export-free-bodies-svg")
    assert name.endswith("free-bodies.svg")
    assert b"Link 6" in picture
    page.keyboard.press("Escape")
    press(page, "Fill the window: Free bodies")
    expect(page.locator("#focus #free-bodies")).to_contain_text(re.compile(r"= [\d.]+ N"))
    page.locator("#free-bodies .zoom-in").click()
    expect(page.locator("#free-bodies")).to_have_attribute("data-zoomed", "")
    press(page, "Leave full window")


def test_free_motion_plays_in_real_time(app):
    page = open_example(app, "loaded-boom", tab="forces", **{"force-view": "free"})
    enter(page, "Driving force", "23 kN")
    enter(page, "For", "20")
    press(page, "Run")
    expect(page.locator("#force-run")).to_have_text("Stop", timeout=120_000)
    expect(page.locator("#plot-speed canvas").first).to_be_visible()
    cursor = page.locator(".card:has(#plot-speed) .cursor")
    played, passed = cursor.evaluate(
        """async (cursor) => {
            const read = () => [parseFloat(cursor.style.translate) / 5, performance.now() / 1000];
            let [played, passed] = [0, 0];
            for (let frame = 0, before = read(); frame < 60; frame++) {
                await new Promise(requestAnimationFrame);
                const now = read();
                played += now[0] - before[0];
                passed += Math.min(now[1] - before[1], 0.1); // a stall is not made up for
                before = now;
            }
            return [played, passed];
        }"""
    )
    assert 0.7 * passed < played < 1.3 * passed
    press(page, "Stop")
    expect(page.locator("#position")).to_have_value("1.2")
    expect(page.locator("#force-run")).to_have_text("Run")
