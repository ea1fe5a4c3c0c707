"""What a user does on the dashboard, for tests and benchmarks."""

from playwright.sync_api import expect

from tests.browser.journeys import follow

expect.set_options(timeout=30_000)


def open_example(page, name, **keys):
    """Follow a link to it, and wait until it is drawn and its closures are found."""
    fragment = "&".join(f"{key}={value}" for key, value in {"example": name, **keys}.items())
    follow(page, f"#{fragment}")
    page.wait_for_selector("#closures:not([aria-busy=true]) button", state="attached")
    return page


def box(page, label):
    return page.get_by_role("textbox", name=label, exact=True)


def enter(page, label, text):
    box(page, label).fill(str(text))
    box(page, label).press("Enter")


def cells(page, title):
    """The numbers in the first row of the Values tab that has this title."""
    row = page.locator(
        "#values tr", has=page.get_by_role("rowheader", name=title, exact=True)
    ).first
    texts = (
        row.locator(".number, .vectors td").all_inner_texts() or row.locator("td").all_inner_texts()
    )
    return [float(text.replace("−", "-").removesuffix("°")) for text in texts]
