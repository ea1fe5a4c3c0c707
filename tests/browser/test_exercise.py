"""From the lecturer's dialog to a student's wrong answer, its diagnosis and the right one."""

import cmath
import math
import re

from playwright.sync_api import expect

from tests.browser.harness import PHONE, serious_violations, wait_ready
from tests.browser.journeys import downloaded, follow

QUESTION = "Find α of the guide. <img src=x onerror=alert(1)>"
PRYING = "&tab=solution&focus=velocity&show=velocities&draw=text&driver=4&speed=0&embed=1"


def guide_acceleration(crank, degrees, coriolis=2):
    """Of the inverted slider-crank with a frame of 5 cm, at 10 rad/s."""
    slide, guide = cmath.polar(cmath.rect(crank, math.radians(degrees)) - 5)
    across = math.radians(degrees) - guide
    spin, slip = 10 * crank * math.cos(across) / slide, -10 * crank * math.sin(across)
    return (10 * slip - coriolis * spin * slip) / slide


def answer(page, text):
    box = page.locator('#exercise [name="4.acceleration"]')
    box.fill(text)
    box.press("Enter")
    return page.locator("#exercise .verdict")


def test_from_the_lecturer_s_dialog_to_a_student_s_diagnosis(app, open_app):
    follow(app, "#example=inverted-slider-crank")
    app.click("#share")
    app.click("#make-exercise")
    dialog = app.locator("dialog")
    dialog.get_by_role("textbox", name="Question").fill(QUESTION)
    dialog.locator("summary", has_text="Link 4").click()
    for quantity in ("position", "velocity"):
        dialog.locator(f'[name="4.{quantity}"]').uncheck()
    dialog.get_by_label("The answers and the working open").select_option("right")
    dialog.get_by_label("a2 to").fill("1")
    dialog.get_by_role("button", name="Get the link").click()
    expect(dialog.locator("[data-part=vary]")).to_contain_text("must rise")
    dialog.get_by_label("a2 to").fill("2.4")
    dialog.get_by_label("Class list").fill("Ada Lovelace\n2210457")
    assert not serious_violations(app)
    key = downloaded(app, "text=Answer key (CSV)")[1].decode("utf-8-sig").splitlines()
    dialog.get_by_role("button", name="Get the link").click()
    link = app.input_value("#share-link")
    follow(app, "#example=four-bar")

    student = open_app(link.partition("#")[2] + PRYING, viewport=PHONE)
    expect(student.locator("#exercise .question")).to_have_text(QUESTION)
    student.get_by_label("Your name or number").fill(" ADA lovelace")
    student.keyboard.press("Enter")
    crank = float(key[1].split(",")[1])
    expect(student.locator(".given")).to_contain_text(f"= {crank:g} cm")
    wrong, right = (f"{guide_acceleration(crank, 116, times):.4g}" for times in (0, 2))
    expect(answer(student, wrong)).to_contain_text(re.compile("Coriolis term .* is left out"))
    assert right[:4] not in student.locator("body").text_content()
    assert student.locator("body > :visible:not(#notices)").count() == 1
    assert not serious_violations(student)

    student.reload()
    wait_ready(student)
    expect(student.locator("#exercise [role=status]")).to_contain_text("1 try so far")
    expect(answer(student, right)).to_contain_text("is right")
    student.get_by_role("button", name="Show the step").click()
    expect(student.locator(".step.sought")).to_contain_text(right[:3], timeout=60_000)
    expect(student.locator(".step.sought")).to_be_in_viewport()
    student.click("#open-check")
    expect(student.locator("#tab-check .verdict")).to_contain_text("is right")
    student.get_by_role("button", name="Back to the question").click()
    expect(student.locator("#exercise [role=status]")).to_contain_text("2 tries so far")


def test_check_my_answer_follows_an_error_through(app):
    follow(app, "#example=four-bar&tab=check")
    tab = app.locator("#tab-check")
    for key, text in {"3.position": "61", "4.position": "109.1", "3.velocity": "0.0904"}.items():
        tab.locator(f'[name="{key}"]').fill(text)
    tab.get_by_role("button", name="Other quantities").click()
    app.locator("dialog summary", has_text="The mechanism").click()
    app.check('dialog [name="grashof"]')
    app.get_by_role("button", name="Done").click()
    expect(tab.locator('[name="grashof"]')).to_be_visible()
    expect(tab.locator('[name="grashof"]')).to_be_focused()
    expect(tab.locator('[data-mark="follows"]')).to_contain_text("The first mistake is in θ13")
    app.fill("#position", "20")
    app.keyboard.press("Enter")
    expect(tab.locator(".verdict b")).to_have_count(0)
