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
    """A link's or slider's numbers in the Values tab. A point's come from each table in turn."""
    name = title.removeprefix("Point ")
    tables = "#values .scalars tr" if name == title else "#values .points tr"
    rows = page.locator(tables, has=page.get_by_role("rowheader", name=name, exact=True))
    texts = rows.locator(".number" if name == title else "td").all_inner_texts()
    return [float(text.replace("−", "-").removesuffix("°").replace("–", "nan")) for text in texts]
