"""Links, Share and the autosave, in the built site."""

import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

import kinematics
from app.shell.packing import pack
from tests.browser.harness import serious_violations, wait_ready
from tests.browser.journeys import dimension, expect_slide, follow, type_dimension

FIXTURES = Path(__file__).parents[1] / "fixtures/format-1"
# Notes every text that the page ever shows as the mechanism's name or the title of a figure.
NOTE_NAMES = """
window.names = new Set();
new MutationObserver(() => {
  const titles = document.querySelectorAll("#name, #mechanism title");
  for (const title of titles) names.add(title.textContent);
}).observe(document, { childList: true, subtree: true });
"""


def visit_course_page(page, site_url, body=""):
    """Another page on the app's host."""
    markup = f'<!doctype html><link rel="icon" href="data:,">{body}'
    page.route(
        f"{site_url}course", lambda route: route.fulfill(body=markup, content_type="text/html")
    )
    page.goto(f"{site_url}course")


def test_editing_the_fragment_updates_the_page(app):
    follow(app, "#example=slider-crank&a2=3.5&position=60")
    expect_slide(app, 3.5, 6, 60)
    expect(app.get_by_role("button", name="Play", exact=True)).to_be_visible()
    assert app.url.endswith("#example=slider-crank&a2=3.5&position=60")
    follow(app, "#example=slider-crank&a2=2.5&position=60")
    expect_slide(app, 2.5, 6, 60)


def test_a_link_that_arrives_during_playback_keeps_its_position(app):
    follow(app, "#example=four-bar&play=1")
    expect(app.locator("#position")).not_to_have_value("110")
    follow(app, "#example=slider-crank&position=33.25")
    expect_slide(app, 2, 6, 33.25)
    expect(app.locator("#position")).to_have_value("33.25")


def test_the_last_mechanism_is_hidden_while_a_link_loads(app):
    follow(app, "#example=four-bar")
    seen = app.evaluate(
        """async () => {
            location.hash = "#example=whitworth";
            await new Promise((resolve) => addEventListener("hashchange", resolve));
            await new Promise(queueMicrotask);
            const isShown = (id) =>
                document.getElementById(id).checkVisibility({ opacityProperty: true });
            return [document.documentElement.dataset.state, isShown("mechanism"), isShown("name")];
        }"""
    )
    assert seen == ["loading", False, False]
    expect(app.locator("html")).to_have_attribute("data-state", "ready")
    expect(app.locator("#name")).to_contain_text("Whitworth")


@pytest.mark.parametrize(
    ("fragment", "message"),
    [
        ("#v=1&m=ZVJBboMwELzvK1buN", "cut short"),
        ("#v=2&m=abc", "newer version"),
        ("#example=nine-bar", "unknown example"),
        ("#example=four-bar&a22=3", 'Did you mean "a2"?'),
    ],
)
def test_a_bad_link_gets_a_message(app, fragment, message):
    follow(app, fragment)
    expect(app.locator("#notices")).to_contain_text(message)


def test_a_name_stays_text(app):
    name = """<img src=x onerror=alert(1)> $$x$$ "q" & '"""
    text = kinematics.dumps(kinematics.example("four-bar")).replace('"Four-bar"', json.dumps(name))
    follow(app, f"#v=1&m={pack(text)}")
    expect(app.locator("#name")).to_have_text(name)
    app.click("#share")
    expect(app.locator("dialog h2")).to_contain_text(name)
    frames = app.evaluate(
        """(snippet) => [...new DOMParser().parseFromString(snippet, "text/html").body.children]
            .map((frame) => frame.title)""",
        app.input_value("#share-snippet"),
    )
    assert frames == [name]
    app.keyboard.press("Escape")


def test_share_restores_the_mechanism_and_the_view_for_someone_else(app, open_app, site_url):
    app.context.grant_permissions(["clipboard-read", "clipboard-write"])
    follow(app, "#example=slider-crank&position=47.123456789&show=velocities&plot=3,s14")
    type_dimension(app, "a₂", "2.718281828")
    expect_slide(app, 2.718281828, 6, 47.123456789)
    app.locator("#closures").get_by_role("button", pressed=False).click()
    expect(app.locator("#tab-values")).to_contain_text("−3.8101 cm")  # 1.8496 − 5.6597
    app.click("#share")
    expect(app.get_by_alt_text("QR code of the link")).to_be_visible()
    assert not serious_violations(app)
    link = app.evaluate("navigator.clipboard.readText()")
    assert link == app.input_value("#share-link")
    snippet = app.input_value("#share-snippet")

    app.fill("#hosted-address", "example.org/lab/#old")
    expect(app.locator("#share-link")).to_have_value(
        f"https://example.org/lab/#{link.partition('#')[2]}"
    )
    app.fill("#hosted-address", "")
    app.keyboard.press("Escape")

    other = open_app(ready=False, url="about:blank")
    other.add_init_script(NOTE_NAMES)
    other.goto(link)
    wait_ready(other)
    assert other.inner_text("#tab-values") == app.inner_text("#tab-values")
    assert not [name for name in other.evaluate("[...names]") if "Four-bar" in name]
    other.click("#share")
    expect(other.locator("#share-link")).to_have_value(link)

    visit_course_page(other, site_url, snippet)
    course = other.frame_locator("iframe")
    expect(course.locator("html")).to_have_attribute("data-state", "ready", timeout=120_000)
    expect(course.locator("#mechanism svg")).to_be_visible()
    expect(course.locator("#sidebar")).to_be_hidden()


def test_own_work_outlives_a_reload_and_someone_elses_link(open_app, site_url):
    page = open_app(ready=False, url="about:blank")
    visit_course_page(page, site_url)
    page.evaluate(
        "([key, works]) => localStorage.setItem(key, works)",
        [
            f"linkage-lab:{page.evaluate('new URL(`.`, location).pathname')}:autosave-1",
            (FIXTURES / "autosave-1.json").read_text(encoding="utf-8"),
        ],
    )
    page.goto(site_url)
    expect_slide(wait_ready(page), 3.5, 6, 61)
    type_dimension(page, "a₃", "7")
    expect_slide(page, 3.5, 7, 61)

    follow(page, "#example=four-bar")
    expect(page.locator("#notices")).to_contain_text("“Homework 3” is kept under Recent")
    follow(page, "#example=slider-crank&a2=1.5")
    assert not page.locator("#notices").inner_text()
    type_dimension(page, "a₃", "5")
    type_dimension(page, "a₂", "1.25")
    expect_slide(page, 1.25, 5, 61)
    page.reload()
    expect_slide(wait_ready(page), 1.25, 5, 61)

    page.click("#recent")
    page.get_by_role("menuitem", name="Homework 3").click()
    expect_slide(page, 3.5, 7, 61)
    page.click("#recent")
    expect(page.get_by_role("menuitem")).to_have_count(1)
    page.get_by_role("menuitem", name="Slider-crank").click()
    expect(dimension(page, "a₂")).to_have_value("1.25")

    tomorrow = page.context.new_page()
    page.close()
    tomorrow.goto(site_url)
    expect_slide(wait_ready(tomorrow), 3.5, 7, 61)


def test_the_single_file_follows_links_and_asks_for_a_hosted_address(open_app, site):
    page = open_app("#example=slider-crank&a2=3", url=(site / "linkage-lab.html").as_uri())
    expect_slide(page, 3, 6, 61)
    page.click("#share")
    expect(page.locator("dialog")).to_contain_text("needs a hosted address")
    expect(page.get_by_alt_text("QR code of the link")).to_have_count(0)
    page.fill("#hosted-address", "https://example.org/lab/")
    expect(page.get_by_alt_text("QR code of the link")).to_be_visible()
    assert page.input_value("#share-link").startswith("https://example.org/lab/#v=1&m=")
