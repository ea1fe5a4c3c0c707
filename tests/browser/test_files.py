"""Open, drop, paste and Save, in the built site."""

import pytest
from playwright.sync_api import expect

import kinematics
from tests.browser.journeys import downloaded, expect_slide, follow, type_dimension

MINE = (
    kinematics.dumps(kinematics.example("slider-crank"))
    .replace("Slider-crank", "Ödev 3")
    .replace("a2 = 2", "a2 = 2.5  # the crank")
)
TYPED = MINE.replace("61", "“61°”").replace("[input]", "[Input]").replace("\n", "\r\n")


@pytest.fixture
def page(app):
    follow(app, "#example=four-bar")
    return app


def choose(page, data):
    with page.expect_file_chooser() as chooser:
        page.click("#open")
    chooser.value.set_files({"name": "mine.toml", "mimeType": "text/plain", "buffer": data})


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_open(page, encoding):
    choose(page, TYPED.encode(encoding))
    expect(page.locator("#name")).to_have_text("Ödev 3")
    expect_slide(page, 2.5, 6, 61)


def test_open_edit_and_save_keep_the_comments(page):
    choose(page, MINE.encode())
    expect_slide(page, 2.5, 6, 61)
    assert downloaded(page, "#save") == ("ödev-3.toml", MINE.encode())
    type_dimension(page, "a₂", "2.25")
    expect_slide(page, 2.25, 6, 61)
    assert downloaded(page, "#save")[1].decode() == MINE.replace("2.5 ", "2.25 ")


def test_drop(page):
    transfer = page.evaluate_handle(
        """(text) => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([text], "mine.toml"));
            return transfer;
        }""",
        MINE,
    )
    page.dispatch_event("#mechanism", "drop", {"dataTransfer": transfer})
    expect_slide(page, 2.5, 6, 61)
    page.click("#undo")
    expect(page.locator("#name")).to_have_text("Four-bar")


@pytest.mark.parametrize("text", [TYPED, "https://example.org/#example=slider-crank&a2=2.5"])
def test_paste(page, text):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("(text) => navigator.clipboard.writeText(text)", text)
    page.click("h1")
    page.keyboard.press("ControlOrMeta+V")
    expect_slide(page, 2.5, 6, 61)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (MINE.replace("speed", "sped").encode(), "Line 23: input.sped is not a known key"),
        (b"#" * 5_000_000, "too large"),
    ],
    ids=["misspelt", "huge"],
)
def test_a_refused_file_leaves_the_work_as_it_was(page, data, message):
    choose(page, data)
    expect(page.locator("#notices")).to_contain_text(message)
    expect(page.locator("#name")).to_have_text("Four-bar")
