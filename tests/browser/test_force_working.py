"""The Solution's part on forces, in the built site."""

from playwright.sync_api import expect

from tests.browser.dashboard import open_example
from tests.browser.journeys import downloaded
from tests.browser.test_solution import open_part


def test_the_sixth_part_is_there_only_with_masses_or_loads(app):
    open_example(app, "loaded-boom", tab="solution")
    working = open_part(app, "6 Forces")
    expect(working).to_contain_text("This is what the links' equations gave")
    expect(working).to_contain_text("23657.1")
    app.get_by_role("button", name="Export").click()
    expect(app.get_by_role("checkbox", name="Forces", exact=True)).to_be_checked()
    assert "Virtual work" in downloaded(app, "button:text-is('Markdown')")[1].decode()
    app.keyboard.press("Escape")

    open_example(app, "four-bar", tab="solution", part="forces")
    expect(app.get_by_role("button", name="6 Forces")).to_be_hidden()
    expect(app.get_by_role("button", name="1 Loops")).to_have_attribute("aria-pressed", "true")
