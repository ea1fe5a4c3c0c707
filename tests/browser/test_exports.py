"""Every export, made in the built site and read back."""

import csv
import io
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser.harness import serious_violations
from tests.browser.journeys import downloaded, follow


@pytest.fixture(scope="module")
def page(app):
    follow(app, "#example=slider-crank&a2=2.5")
    app.click("#export")
    yield app
    app.keyboard.press("Escape")


def pixels(image):
    return np.asarray(image.convert("RGB"), int)


def test_the_dialog_is_accessible(page):
    assert not serious_violations(page)


def test_the_cycle(page):
    name, data = downloaded(page, "#export-cycle-csv")
    rows = list(csv.DictReader(data.decode().splitlines()))
    assert name == "slider-crank-cycle.csv"
    assert float(rows[90]["Slider s14 velocity (cm/s)"]) == pytest.approx(-25)


def test_the_script(page, capsys):
    exec(downloaded(page, "#export-script-python")[1], {})
    rod = next(line for line in capsys.readouterr().out.splitlines() if line.startswith("3:"))
    crank = np.radians(61)
    wanted = -25 * np.cos(crank) / np.sqrt(36 - (2.5 * np.sin(crank)) ** 2)
    assert float(rod.split(",")[1]) == pytest.approx(wanted)


@pytest.mark.parametrize(
    ("form", "start"), [("markdown", "# "), ("latex", "\\documentclass"), ("html", "<!doctype")]
)
def test_the_worked_solution(page, form, start):
    text = downloaded(page, f"#export-solution-{form}")[1].decode()
    assert text.lower().startswith(start)
    assert "6.799" in text  # the slide: 2.5 cos 61° + √(6² − (2.5 sin 61°)²)


def test_every_picture_as_svg(page):
    buttons = page.locator("[id^=export-][id$=-svg]").all()
    assert len(buttons) == 9
    for button in buttons:
        picture = ElementTree.fromstring(downloaded(page, f"#{button.get_attribute('id')}")[1])
        assert picture.findall(".//{*}path")
        assert picture.findall(".//{*}text")


@pytest.mark.parametrize("subject", ["mechanism", "acceleration-polygon", "velocity-plot"])
def test_a_png_is_large_and_in_colour_on_white(page, subject):
    picture = pixels(Image.open(io.BytesIO(downloaded(page, f"#export-{subject}-png")[1])))
    assert picture.shape[1] > 1200
    assert (picture[0, 0] == 255).all()
    assert (np.ptp(picture, axis=2) > 100).sum() > 2000


def test_the_animation_goes_round_without_end(page):
    animation = Image.open(io.BytesIO(downloaded(page, "#export-mechanism-gif")[1]))
    assert (animation.n_frames, animation.info["loop"]) == (120, 0)

    def middle_of_block(frame):
        animation.seek(frame)
        red, green, blue = np.moveaxis(pixels(animation), 2, 0)
        return np.median(np.nonzero((green > red + 50) & (green > blue + 10))[1])

    # The slider starts at its outer dead centre, and is at the inner one half a turn later.
    start, half_way, end = map(middle_of_block, (0, 60, 119))
    assert half_way < start - 100
    assert end == pytest.approx(start, abs=10)


def test_an_animation_can_be_stopped(page):
    page.click("#export-velocity-polygon-gif")
    page.locator("dialog").get_by_role("button", name="Stop").press("Enter")
    expect(page.locator("dialog").get_by_role("status")).to_have_text("Stopped.")
