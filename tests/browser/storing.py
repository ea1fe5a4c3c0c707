"""Steps for the tests of offline use and updates."""

import json
import re

from app.site.server import Files
from tests.browser import harness


def stored(page, state="stored"):
    settled = page.wait_for_selector(
        "html[data-offline]:not([data-offline$=ing])", timeout=harness.START_TIMEOUT
    )
    assert settled.get_attribute("data-offline") == state
    return page


def visit(profile, url, state="stored"):
    page = profile.new_page()
    page.goto(url)
    return stored(page, state)


def accept_update(page):
    with page.expect_navigation():
        page.get_by_role("button", name="Reload").click()
    return stored(page)


def running(page):
    return json.loads(page.text_content("#build"))["id"]


def has_every_part(page):
    return page.evaluate(
        """async () => {
          const { parts } = JSON.parse(document.getElementById("build").textContent);
          const whole = async ({ url, size }) => (await (await fetch(url)).blob()).size === size;
          return (await Promise.all(Object.values(parts).map(whole))).every(Boolean);
        }"""
    )


def flaky(asked, refused):
    """A host that notes the requests, and drops those for the paths in `refused`."""

    class Flaky(Files):
        def do_GET(self):
            asked.append(self.path)
            return self.connection.close() if self.path in refused else super().do_GET()

    return Flaky


def forgive(problems):
    problems[:] = [seen for seen in problems if not re.search("ERR_|integrity|404|anifest", seen)]
