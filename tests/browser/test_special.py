"""Branches at a change point, and the offer to make a linkage exact, in the built site."""

import pytest
from playwright.sync_api import expect

from tests.browser.dashboard import box, cells, enter, open_example


def test_a_rounded_parallelogram_is_made_exact_and_then_takes_its_crossed_branch(app):
    open_example(app, "near-change-point", speed=1)
    expect(app.locator("#special")).to_contain_text("within rounding of a parallelogram")
    app.get_by_role("button", name="Make it exact").click()
    expect(box(app, "a₄")).to_have_value("20")
    expect(app.get_by_role("button", name="Make it exact")).to_be_hidden()

    enter(app, "Input position", 0)
    expect(app.locator("#closure-note")).to_contain_text("2 branches cross at 0")
    closures = app.locator("#closures")
    expect(closures.get_by_role("button", pressed=True)).to_have_text("Open")
    assert cells(app, "Link 4")[1] == pytest.approx(1)
    closures.get_by_role("button", name="Crossed").click()
    expect(closures.get_by_role("button", pressed=True)).to_have_text("Crossed")
    assert cells(app, "Link 4")[1] == pytest.approx(-7 / 3, abs=1e-4)
