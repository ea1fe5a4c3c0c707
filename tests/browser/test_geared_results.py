"""The results and the working for gears and several inputs, in the built site."""

from playwright.sync_api import expect

from tests.browser.dashboard import open_example


def test_the_plotted_partial_is_chosen_with_a_button(app):
    open_example(app, "five-bar", tab="coefficients", plot="4")
    legend = app.locator("figure:has(#plot-h) .legend")
    expect(legend).to_have_text(["h224", "h254", "h554"])
    pair = app.get_by_role("group", name="Plot by").locator("[data-by='2,5']")
    pair.click()
    expect(legend).to_have_text(["h254"])
    expect(pair).to_have_attribute("aria-pressed", "true")
    expect(app.locator("#rates")).to_contain_text("5.1662 rad/s²")


def test_a_planetary_train_is_solved_by_the_table(app):
    open_example(app, "planetary", tab="solution", part="rates", speed="4")
    working = app.locator("#solution-working")
    expect(working).to_contain_text("Arm held, turn the sun once")
    expect(working.locator("table").last).to_contain_text("13")  # 4 × (1 + 72/32)
