"""Gears, wheels and further inputs, drawn by mouse, keyboard and touch."""

import cmath
import math

import pytest
from playwright.sync_api import expect

from tests.browser.dashboard import cells
from tests.browser.harness import LAPTOP, PHONE, serious_violations
from tests.browser.test_drawing import (
    between,
    blank_sheet,
    box,
    drag,
    enter,
    point,
    press,
    results,
    says,
    spot,
)


def test_a_planetary_train_by_mouse(app):
    press(blank_sheet(app), "Gear")
    press(app, "Planet")
    drag(app, spot(app, 45, 50), spot(app, 60, 50))
    says(app, "2 freedoms, but only 1 input. Add a ring")
    press(app, "Ring")
    drag(app, point(app, "A0"), point(app, "A"))
    says(app, "2 gear pairs: 1 freedom, for 1 input")
    assert not serious_violations(app)
    press(app, "Select")
    app.mouse.click(*between(point(app, "A0"), point(app, "A"), -0.25))
    expect(box(app, "Name")).to_have_value("mesh1")
    enter(app, {"Teeth on link 3": 32, "Teeth on link 4": 20, "Speed": 2, "Position": 20})
    results(app, 20)
    assert cells(app, "Link 3")[1] == pytest.approx(2 * (1 + 72 / 32))


def test_a_rolling_wheel_by_keyboard(app):
    def keys(*names):
        for name in names:
            app.keyboard.press(name)

    blank_sheet(app).mouse.move(0, 0)
    keys("w", "Shift+W")
    expect(app.locator("#sheet-prompt")).to_contain_text("pinion")
    keys("Shift+W", "Enter", "Shift+ArrowDown", "Enter")
    says(app, "2 links and 1 wheel: 1 freedom")
    keys("v", "n", "Enter")
    expect(box(app, "Name")).to_have_value("A")
    keys("n", "Enter")
    expect(box(app, "Name")).to_have_value("s12")
    keys("4", "Enter")
    expect(box(app, "Dimension r2")).to_have_value("4")
    keys("Delete")
    says(app, "The sheet is blank")
    press(app, "Undo")
    enter(app, {"Speed": -5, "Position": 30})
    results(app, 30)
    assert cells(app, "Point A")[4:6] == pytest.approx([20, 0], abs=1e-9)


def test_a_two_link_arm_by_touch(app):
    app.set_viewport_size(PHONE)
    touches = app.context.new_cdp_session(app)

    def tap(at):
        for kind, fingers in (("touchStart", [{"x": at[0], "y": at[1]}]), ("touchEnd", [])):
            touches.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})

    try:
        blank_sheet(app).locator("#sheet").scroll_into_view_if_needed()
        for at in (spot(app, 20, 80), spot(app, 55, 65)):
            tap(at)
        for at in (point(app, "A"), spot(app, 70, 30)):
            tap(at)
        says(app, "or else a further input")
        press(app, "Driver")
        press(app, "Further input")
        tap(between(point(app, "A"), point(app, "B")))
        says(app, "2 freedoms, for 2 inputs")
        enter(app, {"Dimension a2": 4, "Dimension a3": 3, "Position 2": 60, "Speed 2": -3})
        enter(app, {"Position": 30})
        assert app.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
        results(app, 30)
    finally:
        app.set_viewport_size(LAPTOP)
    tip = 1j * cmath.rect(4, math.radians(30)) - 2j * 3j
    assert cells(app, "Point B")[4:6] == pytest.approx([tip.real, tip.imag], rel=1e-4)
