"""What a user does in the Design tab, for tests and benchmarks."""

import numpy as np
from playwright.sync_api import expect

from tests.browser.dashboard import open_example

INPUTS = np.arange(0, 360, 30)


def coupler_point(a2, a3, a4, b3, beta, a1=6):
    """The library four-bar's point C at `INPUTS`, by the cosine rule."""
    crank = a2 * np.exp(1j * np.radians(INPUTS))
    span = a1 - crank
    coupler = np.angle(span) + np.arccos((abs(span) ** 2 + a3**2 - a4**2) / (2 * abs(span) * a3))
    return crank + b3 * np.exp(1j * (coupler + np.radians(beta)))


def open_job(page, job):
    open_example(page, "four-bar", tab="design", design=job)
    expect(page.locator(f"#design-{job}").get_by_role("textbox").first).to_be_visible()
    return page


def give_targets(page, points, timed=True):
    columns = [INPUTS] * timed + [points.real, points.imag]
    rows = "\n".join("\t".join(map(str, row)) for row in zip(*columns, strict=True))
    page.locator("#design-fit textarea").fill(rows)


def run(page):
    page.click("#design-run")
    expect(page.locator("#design-result")).to_be_visible(timeout=120_000)
    return page.locator("#design-summary")
