"""Real and imaginary parts, pasted and typed in the real build."""

from playwright.sync_api import expect

from tests.browser.harness import serious_violations
from tests.browser.test_drawing import check_worked_example, draw_mode, enter, press

SCRIPT = """a1 = 6; a2 = 3; a3 = 7; a4 = 9;
th2 = 110; th3 = 50; th4 = 100;
F(1) = a2*cosd(th2) + a3*cosd(th3) - a4*cosd(th4) - a1;  % along x
F(2) = a2*sind(th2) + a3*sind(th3) - a4*sind(th4);"""


def test_a_pasted_script_with_a_slip_in_it(app):
    press(draw_mode(app), "Type loop equations")
    app.locator("#loops").fill(SCRIPT.replace("th", "theta1").replace("a4*sind", "a3*sind"))
    expect(app.locator("#loops-typeset mark")).to_contain_text("a3*sind(theta14)")
    app.locator("#loops").fill(SCRIPT.replace("th", "theta1"))
    expect(app.locator("#loops-typeset")).to_contain_text("Together they are this loop")
    enter(app, {"Speed": 10})
    expect(app.locator("#loops-status")).to_contain_text("turns fully")
    assert not serious_violations(app)
    check_worked_example(app, "θ₁₃", "θ₁₄")


def test_an_angle_that_looks_like_radians_is_changed_with_one_click(app):
    press(draw_mode(app), "Type loop equations")
    loop = "2 e^(i t2) + 6 e^(i(t3 - 0.37)) = s"
    app.locator("#loops").fill(loop)
    enter(app, {"Value of t2": 30})
    expect(app.locator("#loops-doubts")).to_contain_text("0.37 is read as degrees")
    press(app, "Done")
    app.locator("#notices").get_by_role("button", name="Change to radians").click()
    press(app, "Draw")
    expect(app.locator("#loops")).to_have_value(loop.replace("0.37", "0.37 rad"))
    expect(app.locator("#loops-doubts")).to_be_empty()
    press(app, "Done")
