"""Making the screen match a problem on paper: finding it, its units, its letters and its figure."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.dashboard import box, cells, enter, open_example
from tests.browser.harness import serious_violations
from tests.browser.test_drawing import blank_sheet, drag, point, press, says, spot
from tests.browser.test_drawing import box as field

GIVE = """async (way) => {
  const canvas = Object.assign(document.createElement("canvas"), { width: 400, height: 300 });
  const blob = await new Promise((done) => canvas.toBlob(done));
  const clipboardData = new DataTransfer();
  clipboardData.items.add(new File([blob], "figure.png", { type: "image/png" }));
  const options = { clipboardData, dataTransfer: clipboardData, bubbles: true };
  document.body.dispatchEvent(new (way === "drop" ? DragEvent : ClipboardEvent)(way, options));
}"""


def test_the_library_is_searched_and_a_position_moved_into_the_travel(app):
    open_example(app, "four-bar").click("#library")
    search, cards = app.get_by_role("searchbox"), app.locator("#gallery [data-example]")
    search.fill("4 bars")
    expect(cards.filter(has_text="Double rocker")).to_be_visible()
    expect(cards.filter(has_text="Scotch yoke")).to_have_count(0)
    search.fill("boom CYL lift")
    expect(cards).to_have_text([re.compile("Boom lifted by"), re.compile("Boom lifting a load")])
    search.press("Enter")
    expect(box(app, "b₁")).to_have_value("1.5")
    enter(app, "b₁", 12)
    expect(app.locator("#fault")).to_contain_text("not at this position")
    press(app, "Move into the travel, to 12 m")
    expect(app.locator("#position")).to_have_value("12")


def test_a_books_units_and_letters(app):
    open_example(app, "four-bar")
    box(app, "Speed").fill("-120")
    unit = app.get_by_role("combobox", name="Unit of speed", exact=True)
    unit.focus()
    unit.select_option("rpm")
    expect(app.locator("#values")).to_contain_text("−12.566")
    speed = cells(app, "Point B")[6]
    press(app, "Rename")
    press(app, "A B C D")
    press(app, "Remove E")
    enter(app, "Name of point 3", "Q")
    expect(app.locator("#values").get_by_role("rowheader", name="Q").first).to_be_visible()
    assert cells(app, "Point Q")[6] == speed
    assert not serious_violations(app)
    press(app, "Close")


def test_a_ladder_is_traced_from_a_pasted_picture(app):
    blank_sheet(app).evaluate(GIVE, "paste")
    expect(app.locator("#sheet-prompt")).to_contain_text("a length that you know")
    image = app.locator("#sheet-picture image")

    def on_picture(x, y):
        at = image.bounding_box()
        return at["x"] + at["width"] * x / 400, at["y"] + at["height"] * y / 300

    drag(app, on_picture(100, 250), on_picture(300, 250))
    expect(app.get_by_label("Its true length")).to_be_focused()
    app.keyboard.type("0,4\n")
    app.mouse.move(*spot(app, 50, 50))
    app.wait_for_function("document.querySelector('#sheet-grid').textContent.includes('0.')")
    drag(app, on_picture(100, 50), on_picture(250, 250))
    press(app, "Slider")
    for name, (dx, dy) in (("A0", (1, 60)), ("B", (60, -1))):
        x, y = point(app, name)
        drag(app, (x, y), (x + dx, y + dy))
    says(app, "link 3 turns fully")
    found = [field(app, name).input_value() for name in ("Dimension a3", "Slide", "Slope")]
    assert [*map(float, found)] == pytest.approx([0.5, 0.3, 0], abs=0.005)
    assert len(app.url) < 1000
    press(app, "Remove picture")
    expect(image).to_be_hidden()
    app.evaluate(GIVE, "drop")
    expect(image).to_be_visible()
    press(app, "Remove picture")
    expect(app.get_by_label("Snap to grid")).to_be_checked()
    press(app, "Done")
