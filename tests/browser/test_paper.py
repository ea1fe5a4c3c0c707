"""Matching a problem on paper: dimensions, tables, a reference, printing, and a phone."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.dashboard import box, enter, open_example
from tests.browser.harness import LAPTOP, PHONE, serious_violations
from tests.browser.journeys import downloaded, follow

SIZES = [(1920, 1080), (1366, 768), (1024, 768), (390, 844)]
# Each table, cell or equation that reaches past its box or the window.
CUT_OFF = """async (within) => {
    for (const _ of [1, 2, 3]) await new Promise(requestAnimationFrame);
    const all = document.querySelectorAll(`${within} :is(table, td, td > div, math)`);
    return [...all].filter((each) => {
        const box = each.closest(".shown, .readout, .step, section") ?? document.body;
        const edge = Math.min(box.getBoundingClientRect().right, innerWidth);
        const spills = !each.matches("math") && each.scrollWidth > each.clientWidth + 2;
        return spills || each.getBoundingClientRect().right > edge + 2;
    }).map((each) => each.textContent.slice(0, 40));
}"""

PAST_ITS_COLUMN = """[...document.querySelectorAll(".step :is(math, table)")].filter((each) => {
    const { left, right } = each.getBoundingClientRect();
    const columns = [...each.closest(".step").getClientRects()];
    return !columns.some((column) => column.left - 2 <= left && right <= column.right + 6);
}).map((each) => each.textContent)"""


@pytest.fixture
def page(app):
    yield app
    app.set_viewport_size(LAPTOP)


def test_the_dimension_in_use_is_drawn_and_named(page):
    open_example(page, "slider-crank")
    line = page.locator("#mechanism [data-dimension]")
    box(page, "a₁").click()
    expect(line).to_have_attribute("data-dimension", "a1")
    expect(page.locator("#dimension-meaning")).to_contain_text("offset of the line of s₁₄")
    box(page, "a₃").focus()
    expect(line).to_have_attribute("data-dimension", "a3")
    page.click("#show")
    expect(line).to_have_count(0)
    page.check("#show-dimensions")
    expect(line).to_have_count(2)
    page.keyboard.press("Escape")


@pytest.mark.parametrize(
    ("keys", "last"),
    [
        ({"tab": "values"}, "#values .centres >> text=78"),
        ({"tab": "properties"}, "#facts table"),
        ({"tab": "solution", "part": "iteration"}, "#solution-working .residuals"),
    ],
)
def test_no_table_is_cut_off_at_any_size(page, keys, last):
    open_example(page, "eight-link", **keys)
    page.wait_for_selector(last)
    for width, height in SIZES:
        page.set_viewport_size({"width": width, "height": height})
        assert page.evaluate(CUT_OFF, f"#tab-{keys['tab']}") == [], width
    panel = page.locator(f"#tab-{keys['tab']}")
    assert panel.evaluate("(panel) => panel.scrollHeight - panel.clientHeight") <= 1


def test_no_number_is_broken_across_lines(page):
    open_example(page, "eight-link", speed=0.001)
    expect(page.locator("#values")).to_contain_text("×10")
    assert page.evaluate(CUT_OFF, "#values .tables") == []
    heights = page.locator("#values .points td").evaluate_all("c => c.map((c) => c.offsetHeight)")
    assert max(heights) < 1.5 * min(heights)


def test_a_reference_is_held_and_exported(page):
    open_example(page, "four-bar", tab="motion")
    page.locator("#tab-motion").get_by_role("button", name="Hold").click()
    enter(page, "a₂", 2)
    expect(page.locator("#tab-motion .reference-label")).to_have_text("Reference: a₂ = 3 cm")
    expect(page.locator("#mechanism svg")).to_contain_text("reference")
    page.click("#export")
    assert "Reference: a₂ = 3 cm" in downloaded(page, "#export-velocity-plot-svg")[1].decode()
    page.keyboard.press("Escape")
    page.locator("#tab-motion").get_by_role("button", name="Release").click()
    expect(page.locator("#mechanism svg")).not_to_contain_text("reference")


def test_the_chosen_parts_of_a_solution_print_on_few_pages(page):
    open_example(page, "crank-shaper")
    page.click("#export")
    for part in ("Iteration", "Coefficients, points"):
        page.locator("dialog[open]").get_by_label(part, exact=True).uncheck()
    sheet = downloaded(page, "#export-solution-html")[1].decode()
    follow(page, "#tab=values")
    assert re.findall("<h2>(.*?)</h2>", sheet) == [
        *("1. Loops", "2. Position", "3. Velocity and acceleration")
    ]
    with page.context.new_page() as paper:
        paper.set_content(sheet)
        assert len(re.findall(rb"/Type\s*/Page\b", paper.pdf(format="A4"))) <= 4
        paper.emulate_media(media="print")
        paper.set_viewport_size({"width": 703, "height": 1000})  # A4 within its margins
        assert paper.evaluate(PAST_ITS_COLUMN) == []


def test_a_phone_shows_the_mechanism_and_a_result_while_a_dimension_is_typed(page):
    page.set_viewport_size(PHONE)
    open_example(page, "jansen-leg", tab="motion")
    page.evaluate("scrollTo(0, 0)")
    expect(page.locator("#adjust")).to_be_in_viewport(ratio=1)
    page.click("#adjust")
    page.select_option("#watched-result", "Velocity plot")
    enter(page, "b₈", 52)
    expect(page.locator("#mechanism svg")).to_contain_text("= 52 mm")
    for shown in (box(page, "b₈"), page.locator("#mechanism"), page.locator("#plot-velocity")):
        expect(shown).to_be_in_viewport(ratio=0.95)
    page.select_option("#watched-result", "Acceleration polygon")
    expect(page.locator("#acceleration-polygon")).to_be_in_viewport(ratio=1)
    assert serious_violations(page) == []
    page.click("#adjust")
    expect(page.locator("#header")).to_be_visible()
