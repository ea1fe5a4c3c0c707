"""The main journey in each browser engine, hosted and from disk."""

import math

import pytest

from tests.browser import harness, webdriver
from tests.browser.test_dashboard import four_bar
from tests.browser.webdriver import until

ENTER = "\ue007"
HELPERS = """
const within = (root) => [...root.querySelectorAll("*")].flatMap(
  (element) => [element, ...(element.shadowRoot ? within(element.shadowRoot) : [])]);
const text = (selector) => document.querySelector(selector)?.textContent.trim();
const row = (title) => [...document.querySelectorAll("#values tr")].find(
  (row) => row.querySelector("th")?.textContent.trim() === title);
"""


class Tab:
    """What the journey does, with real pointer and key events, given WebDriver's commands."""

    def __init__(self, command):
        self.command = command

    def go(self, url):
        self.command("go", url=url)

    def value(self, expression):
        return self.command("run", script=f"{HELPERS} return {expression}", args=[])

    def click(self, element):
        box = (
            f"(e => (e.scrollIntoView({{block: 'nearest'}}), e.getBoundingClientRect()))({element})"
        )
        x, y = self.value(f"(b => [b.x + b.width / 2, b.y + b.height / 2])({box})")
        moves = [{"type": "pointerMove", "x": round(x), "y": round(y)}]
        moves += [{"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp")]
        self.command("act", actions=[{"type": "pointer", "id": "mouse", "actions": moves}])

    def type(self, text):
        keys = [{"type": kind, "value": key} for key in text for kind in ("keyDown", "keyUp")]
        self.command("act", actions=[{"type": "key", "id": "keys", "actions": keys}])


class ChromiumTab(Tab):
    def __init__(self, page):
        self.page = page

    def go(self, url):
        self.page.goto(url)

    def value(self, expression):
        return self.page.evaluate(f"() => {{ {HELPERS} return {expression} }}")

    def click(self, element):
        self.page.evaluate_handle(f"() => {{ {HELPERS} return {element} }}").click()

    def type(self, text):
        self.page.keyboard.type(text.replace(ENTER, "\n"))


@pytest.fixture(params=["chromium", "firefox", "webkit"])
def tab(request, tmp_path, browser, problems):
    if request.param == "chromium":
        with harness.new_context(browser, problems) as context:
            yield ChromiumTab(context.new_page())
    else:
        with getattr(webdriver, request.param)(tmp_path) as command:
            yield Tab(command)


def shows_rocker(tab, a2):
    expected = four_bar(6, a2, 7, 9, math.radians(60), 10, 0, closure=+1)[1]
    texts = tab.value(
        "[...row('Link 4')?.querySelectorAll('.number') ?? []].map(e => e.textContent)"
    )
    shown = [float(text.replace("−", "-")) for text in texts[:3]]
    return shown == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("place", ["hosted", "from disk"])
def test_a_link_opens_and_a_typed_length_gives_the_textbook_numbers(tab, place, site, site_url):
    url = site_url if place == "hosted" else (site / "linkage-lab.html").as_uri()
    tab.go(f"{url}#example=four-bar&a2=2.5&position=60")
    # An event with no error is the browser's notice that it put off a resize until the next frame.
    tab.value("addEventListener('error', ({ error }) => { window.trouble ??= error?.message })")
    until(lambda: tab.value("document.documentElement.dataset.state != 'loading'"), "the start")
    assert tab.value("text('#failure-text')") == ""
    until(lambda: shows_rocker(tab, 2.5), "the link's numbers")

    box = "within(document.getElementById('dimensions')).filter(e => e.type === 'text')[1]"
    tab.click(box)
    tab.value(f"{box}.select()")
    tab.type(f"3.5{ENTER}")
    until(lambda: shows_rocker(tab, 3.5), "the numbers for the typed length")
    for figure in ("mechanism", "velocity-polygon", "acceleration-polygon"):
        assert tab.value(f"document.querySelectorAll('#{figure} svg *').length") > 10

    tabs = "[...document.querySelectorAll('[role=tab]')]"
    tab.click(f"{tabs}.find(e => e.textContent === 'Motion')")
    plots = "within(document.getElementById('tab-motion')).filter(e => e.tagName === 'CANVAS')"
    until(lambda: tab.value(f"{plots}.length >= 3"), "the plots")
    tab.click(f"{tabs}.find(e => e.textContent === 'Solution')")
    until(lambda: tab.value("!!document.querySelector('#tab-solution math')"), "a formula")

    tab.click("document.getElementById('play')")
    until(lambda: float(tab.value("document.getElementById('position').value")) != 60, "playback")
    assert tab.value("window.trouble ?? text('.notice.error') ?? ''") == ""
    addresses = tab.value("performance.getEntriesByType('resource').map(entry => entry.name)")
    assert all(address.startswith((site_url, "data:", "blob:")) for address in addresses)
