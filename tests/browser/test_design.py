import re

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser import harness
from tests.browser.dashboard import box, enter
from tests.browser.design import coupler_point, give_targets, open_job, run

WANTED = {"a₂": 2.5, "a₃": 8, "a₄": 7, "b₃": 6, "β": 10}


def dimensions(page, labels):
    return [float(box(page, label).input_value()) for label in labels]


def test_pairs_of_angles_give_a_four_bar_that_is_previewed_accepted_and_undone(app):
    page = open_job(app, "angles")
    inputs = np.radians([30, 100, 170])
    span = 3.5 * np.exp(1j * inputs) - 10
    outputs = np.angle(span) - np.arccos((abs(span) ** 2 + 7.5**2 - 11**2) / (2 * abs(span) * 7.5))
    rows = (f"{one}\t{other}" for one, other in np.degrees([inputs, outputs]).T)
    page.locator("#design-angles textarea").fill("\n".join(rows))
    expect(run(page)).to_contain_text("All 3 pairs are met exactly")
    expect(page.locator("html")).to_have_attribute("data-mechanism", "preview")
    expect(page.locator("#design-working")).to_contain_text("Freudenstein's equation")
    page.wait_for_selector("#closures:not([aria-busy=true]) button")
    assert not harness.serious_violations(page)
    page.click("#design-accept")
    expect(page.locator("#name")).to_have_text("Function generator")
    assert dimensions(page, ["a₁", "a₂", "a₃", "a₄"]) == pytest.approx([10, 3.5, 11, 7.5])
    page.click("#undo")
    expect(box(page, "a₂")).to_have_value("3")


def test_a_function_shows_its_structural_error_and_a_mistake_is_explained(app):
    page = open_job(app, "function")
    expect(run(page)).to_contain_text("The largest structural error is 0.680°")
    expect(page.locator("#design-plot canvas").first).to_be_visible()
    enter(page, "Function y =", "<b>sine(x)")
    expect(page.locator("#design-note")).to_have_text('"<" has no meaning in a formula.')
    expect(page.locator("html")).to_have_attribute("data-mechanism", "good")


def test_a_time_ratio_gives_a_shaper(app):
    page = open_job(app, "ratio")
    page.locator("#design-ratio").get_by_role("combobox").select_option(label="Crank-shaper")
    enter(page, "Time ratio", 2)
    expect(run(page)).to_contain_text("the crank turns 240.0° in the slow stroke")
    expect(box(page, "a₄")).to_have_value("10")  # the lever swings 60°, so it equals the stroke


def test_a_fit_runs_from_one_file_with_no_network(open_app, site):
    page = open_job(open_app(url=(site / "linkage-lab.html").as_uri(), offline=True), "fit")
    give_targets(page, coupler_point(*WANTED.values()))
    page.get_by_role("checkbox", name="a₁ = 6 cm").uncheck()
    expect(run(page)).to_contain_text("It meets all 12 targets exactly")
    page.click("#design-accept")
    expect(page.get_by_text("This is now your mechanism")).to_be_visible()
    assert dimensions(page, WANTED) == pytest.approx(list(WANTED.values()))
    page.click("#undo")
    expect(box(page, "β")).to_have_value("35")
    assert dimensions(page, WANTED) == [3, 7, 9, 5, 35]


def test_scipy_loads_for_the_first_fit_of_picked_points_which_can_be_stopped(open_app):
    page, fetched = open_app(ready=False), []
    page.context.on("request", lambda request: fetched.append(request.url))
    open_job(harness.wait_ready(page), "fit").click("#design-pick")
    pivots = [page.locator(f"#mechanism [data-point={name}]").first for name in ("A0", "B0")]
    left, right = (pivot.bounding_box() for pivot in pivots)
    x, y, centimetre = (
        left["x"] + left["width"] / 2,
        left["y"] + left["height"] / 2,
        (right["x"] - left["x"]) / 6,
    )
    points = [(-3, 6), (4, 5), (-4, 3), (5, 2), (-2, 1), (1, 7), (3, 3)]
    for across, up in points:
        page.mouse.click(x + across * centimetre, y - up * centimetre)
    table = page.locator("#design-fit textarea")
    expect(table).to_have_value(re.compile(r"(.+\n){6}.+"))
    assert np.loadtxt(table.input_value().splitlines()) == pytest.approx(np.array(points), abs=0.1)
    assert not harness.serious_violations(page)
    assert not any("scipy" in url for url in fetched)
    page.click("#design-run")
    page.wait_for_function(
        "document.getElementById('design-stage').textContent === 'Fitting…'", timeout=120_000
    )
    page.click("#design-stop")
    expect(page.locator("#design-note")).to_have_text("Stopped. Nothing has changed.")
    assert any("scipy" in url for url in fetched)
    expect(run(page)).to_contain_text(re.compile("Nothing was found|wrong order"))
    expect(page.locator("#design-accept")).to_have_text("Accept anyway")
