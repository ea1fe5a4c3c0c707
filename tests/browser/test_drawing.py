"""Drawing and typing mechanisms as a user does. The numbers come from closed forms."""

import cmath
import math
import re

import pytest
from playwright.sync_api import expect

from tests.browser.dashboard import cells, open_example
from tests.browser.harness import PHONE, serious_violations

# The course's worked four-bar, 6, 3, 7 and 9 at 110° and 10 rad/s: angle, ω and α.
LENGTHS = {"a1": 6, "a2": 3, "a3": 7, "a4": 9}
COUPLER, ROCKER = [54.320, 0.08344, 34.586], [109.089, 3.37035, 14.993]


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def box(page, name):
    return page.locator("#editor-form").get_by_label(name, exact=True).filter(visible=True)


def enter(page, values):
    for name, value in values.items():
        box(page, name).fill(str(value))
        box(page, name).press("Enter")


def says(page, words):
    expect(page.locator("#sheet-status")).to_contain_text(words)


def draw_mode(page):
    open_example(page, "four-bar")
    press(page, "Draw")
    says(page, "It moves")
    return page


def blank_sheet(page):
    press(draw_mode(page), "Blank sheet")
    says(page, "The sheet is blank")
    return page


def spot(page, across, down):
    """A place on the sheet, in hundredths of its width and height."""
    sheet = page.locator("#sheet").bounding_box()
    return sheet["x"] + sheet["width"] * across / 100, sheet["y"] + sheet["height"] * down / 100


def point(page, name):
    pin = page.locator(f"#sheet [data-point='{name}']")
    pin.wait_for(state="attached")
    return page.evaluate(
        """name => {
          const { e, f } = document.querySelector(`#sheet [data-point='${name}']`).getScreenCTM();
          return [e, f];
        }""",
        name,
    )


def between(one, other, share=0.5):
    return [start + share * (end - start) for start, end in zip(one, other, strict=True)]


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=3)
    page.mouse.up()


def results(page, position):
    """Leave Draw mode, and wait for the table to show this input."""
    press(page, "Done")
    expect(page.locator("#values .number").first).to_have_text(re.compile(rf"^{position}\.0"))


def check_worked_example(page, coupler="Link 3", rocker="Link 4"):
    results(page, 110)
    expect(page.locator("#values")).to_contain_text("34.586")
    assert cells(page, coupler)[:3] == pytest.approx(COUPLER, rel=1e-4)
    assert cells(page, rocker)[:3] == pytest.approx(ROCKER, rel=1e-4)


def enter_worked_example(page):
    enter(page, {f"Dimension {name}": length for name, length in LENGTHS.items()})
    enter(page, {"Position": 110, "Speed": 10})


def test_a_four_bar_by_mouse(app):
    blank_sheet(app)
    drag(app, spot(app, 30, 70), spot(app, 28, 52))
    drag(app, point(app, "A"), spot(app, 50, 25))
    says(app, "B is a free end")
    app.mouse.click(*point(app, "B"))
    app.mouse.click(*spot(app, 60, 70))
    press(app, "Pivot")
    app.mouse.click(*point(app, "C"))
    says(app, "It moves")
    press(app, "Point")
    drag(app, between(point(app, "A"), point(app, "B")), spot(app, 30, 20))
    expect(box(app, "Name")).to_have_value("C")
    enter_worked_example(app)
    enter(app, {"Dimension b3": 5, "Dimension beta3": 35})
    assert not serious_violations(app)
    check_worked_example(app)
    crank, arm = cmath.rect(3, math.radians(110)), cmath.rect(5, math.radians(COUPLER[0] + 35))
    velocity = 10j * crank + 1j * COUPLER[1] * arm
    assert cells(app, "Point C")[4:6] == pytest.approx([velocity.real, velocity.imag], rel=1e-4)
    expect(app.get_by_role("slider", name="b₃ slider")).to_be_visible()


def test_a_quick_return_by_mouse(app):
    blank_sheet(app)
    drag(app, spot(app, 40, 55), spot(app, 46, 45))
    press(app, "Pivot")
    app.mouse.click(*spot(app, 40, 90))
    press(app, "Bar")
    drag(app, point(app, "B0"), spot(app, 58, 20))
    press(app, "Slider")
    drag(app, point(app, "A"), between(point(app, "B0"), point(app, "B"), 0.3))
    says(app, "It moves")
    press(app, "Bar")
    drag(app, point(app, "B"), spot(app, 25, 10))
    press(app, "Slider")
    x, y = point(app, "C")
    drag(app, (x, y), (x - 70, y + 3))
    expect(box(app, "Name")).to_have_value("s16")
    lengths = {"a1": 250, "a2": 100, "a3": 500, "a5": 150}
    enter(app, {f"Dimension {name}": length for name, length in lengths.items()})
    enter(app, {"Offset": 270, "Position": 30, "Speed": 6})
    results(app, 30)

    def ram(crank):
        tip = cmath.rect(500, cmath.phase(250j + cmath.rect(100, crank)))
        return tip.real - math.sqrt(150**2 - (520 - tip.imag) ** 2)

    step = 1e-4
    before, now, after = (ram(math.radians(30) + k * step) for k in (-1, 0, 1))
    rates = [6 * (after - before) / (2 * step), 36 * (after - 2 * now + before) / step**2]
    expect(app.locator("#values")).to_contain_text("6.0000")
    assert cells(app, "Slider s₁₆")[:3] == pytest.approx([now, *rates], rel=1e-4)


def test_a_slider_crank_by_keyboard(app):
    blank_sheet(app)

    def keys(*names):
        for name in names:
            app.keyboard.press(name)

    app.mouse.move(0, 0)
    keys("Enter", "Shift+ArrowUp", "Enter", "Enter", "Shift+ArrowRight", "Shift+ArrowRight")
    keys("Shift+ArrowDown", "Enter")
    says(app, "B is a free end")
    keys("s", "Enter", "ArrowRight", "ArrowRight", "Enter")
    says(app, "It moves")
    for jumps, name, length in ((4, "2", "2"), (1, "3", "6")):
        keys("v", *["n"] * jumps, "Enter")
        expect(box(app, "Name")).to_have_value(name)
        keys(length, "Enter")
        expect(box(app, f"Dimension a{name}")).to_have_value(length)
        expect(app.locator("#sheet")).to_be_focused()
    enter(app, {"Speed": 10, "Position": 61})
    results(app, 61)
    # The course's worked slider-crank.
    assert cells(app, "Link 3")[:3] == pytest.approx([343.050, -1.68942, 29.608], rel=1e-4)
    assert cells(app, "Slider s₁₄")[1:3] == pytest.approx([-20.4476, -61.551], rel=1e-4)


def test_a_four_bar_by_touch_outlasts_a_reload(open_app):
    page = blank_sheet(open_app(viewport=PHONE, has_touch=True))
    touches = page.context.new_cdp_session(page)

    def swipe(start, end):
        for kind, at in (
            ("Start", start),
            ("Move", between(start, end)),
            ("Move", end),
            ("End", 0),
        ):
            fingers = [{"x": at[0], "y": at[1]}] if at else []
            touches.send(
                "Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": fingers}
            )

    swipe(spot(page, 25, 70), spot(page, 22, 50))
    swipe(point(page, "A"), spot(page, 55, 20))
    says(page, "B is a free end")
    expect(page).to_have_url(re.compile("draw=on"))
    page.reload()
    says(page, "B is a free end")
    page.get_by_role("button", name="Pivot").tap()
    page.touchscreen.tap(*spot(page, 90, 90))
    page.get_by_role("button", name="Bar", exact=True).tap()
    page.touchscreen.tap(*point(page, "B0"))
    page.touchscreen.tap(*point(page, "B"))
    says(page, "It moves")
    box(page, "Part").select_option(label="Link 1")
    enter(page, {"Angle A0B0": 0})
    enter_worked_example(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    check_worked_example(page)


def test_a_dragged_joint_takes_its_path_and_the_text_along(app):
    press(draw_mode(app), "Text view")
    text = app.locator("#file-text")
    expect(text).to_have_value(re.compile("a2 = 3\n"))
    pivot, pin = point(app, "A0"), point(app, "A")
    app.mouse.move(*pin)
    app.mouse.down()
    app.mouse.move(*between(pivot, pin, 2.3), steps=3)
    says(app, "link 2 rocks")
    app.mouse.up()
    expect(text).not_to_have_value(re.compile("a2 = 3\n"))
    app.keyboard.press("Control+z")
    expect(box(app, "Dimension a2")).to_have_value("3")

    good = text.input_value()
    text.fill(good.replace('"a4", 0', '"a5", 0'))
    expect(app.locator("#file-lines .marked")).to_contain_text('"a5", 0')
    assert not serious_violations(app)
    text.fill(good.replace("a4 = 9", "a4 = 8"))
    expect(box(app, "Dimension a4")).to_have_value("8")
    expect(app.locator("#file-lines .marked")).to_have_count(0)


def test_a_value_typed_as_the_rows_shift_goes_to_the_quantity_it_was_typed_for(app):
    press(draw_mode(app), "Point")
    crank = between(point(app, "A0"), point(app, "A"))
    drag(app, crank, (crank[0] - 60, crank[1]))
    expect(box(app, "Name")).to_have_value("D")
    new, below = (box(app, f"Dimension {name}").bounding_box() for name in ("b2", "a4"))
    assert new["y"] < below["y"]
    delete = app.locator("#editor-form").get_by_role("button", name="Delete")
    both_at_once = """(input, button) => {
        button.click();
        input.value = "9.5";
        input.dispatchEvent(new Event("change"));
    }"""
    box(app, "Dimension a4").evaluate(both_at_once, delete.element_handle())
    expect(box(app, "Dimension b2")).to_have_count(0)
    for name, length in (LENGTHS | {"a4": 9.5, "b3": 5, "beta": 35}).items():
        expect(box(app, f"Dimension {name}")).to_have_value(str(length))
    press(app, "Done")


def test_typed_loops(app):
    press(draw_mode(app), "Type loop equations")
    status, typeset = app.locator("#loops-status"), app.locator("#loops-typeset")
    app.keyboard.type("a2 e^(jθ12) + a3 e^(jθ13) = a1 + ?")
    expect(typeset.locator("mark")).to_have_text("?")
    app.keyboard.press("Backspace")
    app.keyboard.type("a4")
    expect(status).to_contain_text("1 unknown (θ₁₃). That is 1 too few")
    app.keyboard.type(" exp(j theta14)")
    expect(status).to_contain_text("Give a value to")
    expect(typeset.locator("svg")).to_be_visible()
    expect(box(app, "Value of theta14")).to_be_visible()
    values = LENGTHS | {"theta12": 110, "theta13": 50, "theta14": 100}
    enter(app, {f"Value of {name}": value for name, value in values.items()} | {"Speed": 10})
    expect(status).to_contain_text("θ₁₂ turns fully")
    assert not serious_violations(app)
    check_worked_example(app, "θ₁₃", "θ₁₄")
