"""A notebook that is run in a real kernel, exported to HTML and opened in Chromium."""

import math
import re

import nbformat
import pytest
from nbclient import NotebookClient
from nbconvert import HTMLExporter
from playwright.sync_api import expect

from app import show
from app.figures.frames import frames
from app.figures.look import Look
from app.figures.panes import scene_of
from app.notebook.animation import SIZES
from app.site.tools import PROJECT
from kinematics import example
from tests.browser.harness import new_context

NAME = "</script><img src=x onerror=alert(1)> $x$ & 'co'"
CELLS = [
    "import kinematics, app as linkage_lab\nfour_bar = kinematics.example('four-bar')",
    "linkage_lab.show(four_bar)",
    "for name in 'geared-five-bar', 'excavator', 'tests/fixtures/format-1/loops.toml':\n"
    "    linkage_lab.show(name)",
    f"text = kinematics.dumps(four_bar).replace('Four-bar', {NAME!r})\n"
    "odd = kinematics.loads(text.replace('C = {', '\"<u>C\" = {'))\n"
    "linkage_lab.show(odd, position=1.0)",
    "odd.solve()",
    "four_bar.cycle()",
    "linkage_lab.explain(odd, parts=['position'])",
]
DRAWN = """(svg) => [...svg.querySelectorAll(":scope > [d], :scope > [transform]")]
    .filter((shape) => shape.style.display !== "none")
    .map((shape) => shape.getAttribute("d") ?? shape.getAttribute("transform")).join(" ")"""


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    notebook = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, CELLS)])
    NotebookClient(notebook, timeout=120, resources={"metadata": {"path": PROJECT}}).execute()
    assert [len(cell.outputs) for cell in notebook.cells] == [0, 1, 3, 1, 1, 1, 1]
    html, _ = HTMLExporter(mathjax_url="", require_js_url="").from_notebook_node(notebook)
    file = tmp_path_factory.mktemp("notebook") / "exported.html"
    file.write_text(html, encoding="utf-8")
    return file.as_uri()


@pytest.fixture(scope="module")
def page(browser, problems, exported):
    with new_context(browser, problems) as context:
        page = context.new_page()
        page.goto(exported)
        expect(page.locator(".controls")).to_have_count(5)
        yield page


def output(page, index):
    found = page.locator("[data-cycle]").nth(index)
    found.scroll_into_view_if_needed()
    return found


def expect_to_play(shown):
    expect(shown.locator(".value")).not_to_have_text(shown.locator(".value").inner_text())
    expect(shown.locator("svg")).to_have_count(3)


def numbers(svg):
    return [float(n) for n in re.findall(r"-?[\d.]+(?:e-?\d+)?", svg.evaluate(DRAWN))]


@pytest.mark.parametrize("index", range(4))
def test_each_output_plays(page, index):
    expect_to_play(output(page, index))


def test_one_pauses_while_another_plays(page):
    first, second = output(page, 1), output(page, 2)
    first.get_by_role("button", name="Pause").click()
    paused = first.locator("svg").first.evaluate(DRAWN)
    expect_to_play(second)
    assert first.locator("svg").first.evaluate(DRAWN) == paused
    first.get_by_role("button", name="Play").click()
    expect_to_play(first)


def test_a_frame_is_the_apps_own_picture(page):
    shown, four_bar = output(page, 0), example("four-bar")
    shown.get_by_role("slider").fill("59")
    shown.get_by_role("slider").press("ArrowRight")
    expect(shown.locator(".controls")).to_have_text("Playθ12 = 60.00°")
    assert frames(four_bar).input[60] == pytest.approx(math.radians(60))
    other = page.context.new_page()
    for pane, size in SIZES.items():
        scene = scene_of(pane, four_bar, frames(four_bar), size, Look(titled=False))
        other.set_content(scene.svg(60))
        expected = numbers(other.locator("svg"))
        assert len(expected) > 20
        assert numbers(shown.locator(f".{pane} svg")) == pytest.approx(expected, abs=0.01)
    other.close()


def test_it_waits_at_a_position_and_names_stay_text(page):
    shown = output(page, 4)
    expect(shown.locator(".controls")).to_have_text("Playθ12 = 57.296°")
    expect(shown.get_by_role("img", name="Velocity figure")).to_be_visible()
    expect(shown.locator("figcaption").first).to_have_text(NAME)
    shown.get_by_role("button", name="Play").click()
    expect_to_play(shown)
    expect(page.locator(".working strong").first).to_have_text(f"{NAME}: worked solution")
    expect(page.locator("u, img[src=x]")).to_have_count(0)


def test_a_motion_is_a_table_and_the_working_is_typeset(page):
    expect(page.locator("tr", has_text="Link 4").first).to_contain_text("109.089°3.37035 rad/s")
    expect(page.locator("th", has_text="Point <u>C x")).to_be_visible()
    fraction = page.locator(".working mfrac").first
    above, below = (part.bounding_box() for part in fraction.locator("> *").all())
    assert above["y"] + above["height"] <= below["y"]
    expect(page.locator(".working")).to_contain_text("109.089")


def test_without_scripts_the_pictures_still_show(browser, problems):
    with new_context(browser, problems, java_script_enabled=False) as context:
        page = context.new_page()
        page.set_content(show("four-bar")._repr_html_())
        assert page.get_by_alt_text("Mechanism figure").bounding_box()["height"] == 330
