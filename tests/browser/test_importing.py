"""Other programs' files are opened, dropped and pasted in the built site."""

import pytest
import yaml
from playwright.sync_api import expect

from tests.browser.journeys import expect_slide, follow, type_dimension
from tests.kinematics.importing.written import LINKAGE2, PMKS, PYSLVS


@pytest.fixture
def page(app):
    follow(app, "#example=four-bar")
    return app


def paste(page, text):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("(text) => navigator.clipboard.writeText(text)", text)
    page.click("h1")
    page.keyboard.press("ControlOrMeta+V")


def test_open_a_linkage_file_and_change_a_length(page):
    with page.expect_file_chooser() as chooser:
        page.click("#open")
    file = {"name": "Pump.linkage2", "mimeType": "text/plain", "buffer": LINKAGE2.encode()}
    chooser.value.set_files(file)
    expect(page.locator("#name")).to_have_text("Pump")
    expect_slide(page, 3, 5, 90, "in")
    type_dimension(page, "a₂", "2")
    expect_slide(page, 2, 5, 90, "in")


def test_drop_a_pyslvs_project(page):
    transfer = page.evaluate_handle(
        """(text) => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([text], "Press.pyslvs"));
            return transfer;
        }""",
        yaml.dump({"input": [[0, 1]], "mechanism": PYSLVS}),
    )
    page.dispatch_event("#mechanism", "drop", {"dataTransfer": transfer})
    expect(page.locator("#name")).to_have_text("Press")
    expect_slide(page, 3, 5, 90, "mm")


def test_paste_an_expression_and_then_a_link(page):
    paste(page, PYSLVS)
    expect(page.locator("#notices")).to_contain_text("driven by link crank")
    paste(page, PMKS)
    expect(page.locator("#name")).to_have_text("Mechanism from PMKS+")
    expect(page.locator("#notices")).not_to_contain_text("driven by")
    expect_slide(page, 3, 5, 90)
