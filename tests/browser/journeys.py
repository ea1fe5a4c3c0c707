"""Steps that the tests of links, files and exports share."""

import math

from playwright.sync_api import expect

expect.set_options(timeout=20_000)


def follow(page, fragment):
    """Edit the address of an open page, and wait for what it asks for."""
    page.evaluate(
        """async (fragment) => {
            for (const dialog of document.querySelectorAll("dialog")) dialog.close();
            document.querySelector("#notices").replaceChildren();
            const changed = new Promise((resolve) => addEventListener("hashchange", resolve));
            location.hash = fragment + (location.hash === fragment ? "&" : "");
            await changed;
        }""",
        fragment,
    )
    page.wait_for_selector("html[data-state=ready]:not([data-following])")


def dimension(page, label):
    return page.locator("#dimensions").get_by_role("textbox", name=label)


def type_dimension(page, label, text):
    dimension(page, label).fill(text)
    dimension(page, label).press("Enter")


def downloaded(page, selector):
    """The name and the bytes of the file that a click saves."""
    page.wait_for_timeout(110)  # Chromium drops downloads past the tenth in a second.
    with page.expect_download(timeout=90_000) as download:
        page.click(selector)
    return download.value.suggested_filename, download.value.path().read_bytes()


def expect_slide(page, crank, rod, degrees, unit="cm"):
    """The table shows the slide of an in-line slider-crank."""
    angle = math.radians(degrees)
    slide = crank * math.cos(angle) + math.sqrt(rod**2 - (crank * math.sin(angle)) ** 2)
    expect(page.locator("#tab-values")).to_contain_text(f"{slide:.4f} {unit}")
