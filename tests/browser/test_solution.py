"""The Solution tab, in the built site."""

from playwright.sync_api import expect

from tests.browser.dashboard import box, enter, open_example
from tests.browser.journeys import downloaded


def open_part(page, title):
    page.get_by_role("button", name=title).click()
    expect(page.get_by_role("button", name=title)).to_have_attribute("aria-pressed", "true")
    return page.locator("#solution-working")


def test_a_student_follows_their_own_method_through_every_part(app):
    open_example(app, "four-bar", tab="solution")
    working = open_part(app, "2 Position")
    working.get_by_label("Method").select_option("freudenstein")
    expect(working).to_contain_text("This is Freudenstein's equation")
    expect(working).to_contain_text("1.42593")  # K3 = (36 + 9 - 49 + 81) / 54
    expect(working).to_contain_text("109.089")

    open_part(app, "3 Iteration")
    for label, degrees in (("Guess of θ₁₃", "260"), ("Guess of θ₁₄", "200")):
        working.get_by_label(label).fill(degrees)
        working.get_by_label(label).press("Enter")
    expect(working).to_contain_text("at another closure")

    expect(open_part(app, "4 Velocity")).to_contain_text("3.37035")
    enter(app, "Speed", 20)
    expect(working).to_contain_text("6.74070")
    expect(open_part(app, "5 Coefficients")).to_contain_text("0.337035")
    assert app.evaluate("[...document.fonts].some((font) => font.status === 'loaded')")

    app.get_by_role("button", name="Export").click()
    name, sheet = downloaded(app, "button:text-is('Markdown')")
    assert name.endswith(".md")
    assert "Freudenstein" in sheet.decode()
    assert "6.74070" in sheet.decode()
    app.keyboard.press("Escape")


def test_a_coupled_mechanism_can_be_driven_backwards(app):
    open_example(app, "coupled-quick-return", tab="solution", part="iteration", backwards="s16")
    app.get_by_role("button", name="Make s₁₆ the input").click()
    expect(app.locator("#solution-working")).to_contain_text("Stepwise triangle")
    expect(app.locator("#position-unit")).to_have_text("mm")
    assert float(box(app, "Input position").input_value().replace("−", "-"))
