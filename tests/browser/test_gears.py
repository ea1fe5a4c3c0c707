import cmath
import math

from playwright.sync_api import expect

from tests.browser.dashboard import box, open_example
from tests.browser.test_figures import expect_position, pin

# What the page asks of Python while it plays for 30 frames, and the turns that a gear is seen in.
WATCH = """async () => {
    const [sent, turns, post] = [[], new Set(), Worker.prototype.postMessage];
    Worker.prototype.postMessage = function (message, ...rest) {
        sent.push(JSON.stringify(message));
        return post.call(this, message, ...rest);
    };
    for (let frame = 0; frame < 30; frame++) {
        await new Promise(requestAnimationFrame);
        turns.add(document.querySelector("#mechanism [data-gear]").getAttribute("transform"));
    }
    Worker.prototype.postMessage = post;
    return [sent.filter((message) => message.includes("figures.cycles")), turns.size];
}"""


def swing(page, pivot, arm, degrees):
    """Drags the end of an arm round its pivot."""
    start = pivot + arm
    page.mouse.move(start.real, -start.imag)
    page.mouse.down()
    for share in (0.25, 0.5, 0.75, 1):
        at = pivot + arm * cmath.rect(1, math.radians(share * degrees))
        page.mouse.move(at.real, -at.imag)
    page.mouse.up()


def test_a_gear_is_dragged_and_then_plays_without_new_scenes(app):
    open_example(app, "simple-train", play=0)
    expect(app.locator("#mechanism [data-gear]")).to_have_count(3)
    shaft = pin(app, "A0")
    swing(app, shaft, 0.3j * (pin(app, "B0") - shaft), 80)
    expect_position(app, 80)
    app.click("#play")
    app.wait_for_function("document.getElementById('position').value > 110")
    sent, turns = app.evaluate(WATCH)
    assert not sent
    assert turns > 5


def test_a_further_input_is_dragged_while_the_first_stays_and_the_reach_shows(app):
    open_example(app, "two-link-arm", play=0)
    app.get_by_label("Reach of").select_option(label="Point B")
    expect(app.locator("#mechanism [data-reach]")).to_have_count(2)
    elbow = pin(app, "A")
    swing(app, elbow, 0.8 * (pin(app, "B") - elbow), 60)
    expect(box(app, "Position of Link 3, relative to link 2")).to_have_value("120")
    expect(box(app, "Position of Link 2")).to_have_value("30")
