"""The lecturer's side: the dialog's requests, and the command line."""

import base64
import csv
import html
import io
import math
import re
from xml.etree import ElementTree

import pytest

from app.cli import main
from app.exercise.handouts import class_list
from app.sharing.links import follow
from kinematics import loads
from kinematics.exercise import check, variant

VARY = (
    'vary = { a2 = [1.5, 2.5, 0.1], position = [0, 355, 5], speed = ["60 rpm", "90 rpm", "5 rpm"] }'
)
NAMES = ["Işık İnce", '=HYPERLINK("x")']
DRAFT = {
    "title": "",
    "text": "Find it.",
    "ask": ["4.velocity"],
    "vary": {},
    "tolerance": 0.01,
    "reveal": "3",
}


@pytest.fixture
def printed(tmp_path, capsys, exercise_text):
    """What the command prints for a class of two, and their mechanisms."""
    text = exercise_text(VARY, on="inverted-slider-crank")
    (tmp_path / "task.toml").write_text(text, encoding="utf-8")
    (tmp_path / "class.txt").write_text("\r\n\r\n".join(NAMES) + "\tGroup 2\n", "utf-16")

    def printed(form):
        paths = [str(tmp_path / name) for name in ("task.toml", "class.txt")]
        assert main(["exercise", *paths, "--format", form]) == 0
        return capsys.readouterr().out, [variant(loads(text), name) for name in NAMES]

    return printed


def test_the_answer_key(printed):
    text, mechanisms = printed("key")
    rows = list(csv.DictReader(io.StringIO(text.removeprefix("\ufeff"))))
    assert [row["Student"] for row in rows] == [NAMES[0], "'" + NAMES[1]]
    assert [row["Details"] for row in rows] == ["", "Group 2"]
    for row, mechanism in zip(rows, mechanisms, strict=True):
        crank, angle = float(row["a2 (cm)"]), math.radians(float(row["position (deg)"]))
        speed = float(row["speed"].removesuffix(" rpm")) * math.pi / 30
        square = 25 + crank**2 - 10 * crank * math.cos(angle)
        spin = speed * crank * (crank - 5 * math.cos(angle)) / square
        assert float(row["Angular velocity of link 4 (rad/s)"]) == pytest.approx(spin, rel=1e-6)
        assert crank == mechanism.dimensions["a2"]


def test_the_sheets_have_a_figure_and_no_answer(printed):
    text, mechanisms = printed("sheets")
    assert text.count("<article>") == text.count("<svg") == 2
    assert "Find &lt;b&gt;" in text
    words = re.sub("<[^>]*>", " ", text)
    assert f"{abs(mechanisms[0].solve()['4'].acceleration):.4g}"[:4] not in words


def moodle_marks(gap, answer):
    """As Moodle does: the first alternative within whose margin the answer lies."""
    for option in gap.split("~"):
        grade, span, feedback = re.fullmatch(r"(=|%0%)([^#]+)#?(.*)", option).groups()
        value, _, margin = span.partition(":")
        if span == "*" or abs(answer - float(value)) <= float(margin):
            return grade == "=", html.unescape(html.unescape(feedback))
    raise AssertionError(gap)


def test_the_question_bank_marks_as_the_app_does(printed):
    text, mechanisms = printed("moodle")
    assert text.startswith("<?xml")
    category, *questions = ElementTree.fromstring(text.encode())
    assert category.findtext("category/text") == "$course$/Inverted slider-crank"
    for question, mechanism, name in zip(questions, mechanisms, NAMES, strict=True):
        assert (question.get("type"), name in question.findtext("name/text")) == ("cloze", True)
        body, figure = question.findtext("questiontext/text"), question.find("questiontext/file")
        assert f"@@PLUGINFILE@@/{figure.get('name')}" in body
        assert ElementTree.fromstring(base64.b64decode(figure.text)).tag.endswith("svg")
        assert "Find <b>ω</b> & α {1:NUMERICAL:=7} ]]>" in html.unescape(body)
        angle, _, alpha = re.findall(r"\{1:NUMERICAL:(.*?)\}", body)
        guide, slide = mechanism.solve()["4"], mechanism.solve()["s43"]
        for turn in (0, -360):
            assert moodle_marks(angle, math.degrees(guide.position) % 360 + turn)[0]
        assert moodle_marks(alpha, guide.acceleration * 1.009)[0]
        assert moodle_marks(alpha, 1e9) == (False, "No common slip gives this answer.")
        wrong = guide.acceleration + 2 * guide.velocity * slide.velocity / slide.position
        is_right, feedback = moodle_marks(alpha, wrong)
        assert not is_right
        assert feedback in check(mechanism, {"4.acceleration": wrong})["4.acceleration"].message
        assert "Coriolis" in feedback


@pytest.mark.parametrize(
    ("line", "name", "rest"),
    [
        ("Lovelace, Ada", "Lovelace, Ada", ""),
        ('"Lovelace, Ada",2210457', "Lovelace, Ada", "2210457"),
        ('e2210457, "Lovelace, Ada",B', "e2210457", "Lovelace, Ada B"),
        ("Ada Lovelace,2210457;B", "Ada Lovelace", "2210457;B"),
        (";2210457;Ada;", "2210457", "Ada"),
        ("\ufeff2210457\tLovelace, Ada", "\ufeff2210457", "Lovelace, Ada"),
    ],
)
def test_class_lists_as_they_are_pasted(exercise_text, line, name, rest):
    assert class_list(loads(exercise_text()), f"\n{line}\n ,,\n") == [(name, rest)]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Student ID\tName\ne1\tAda", ["e1"]),
        ("First name,Last name\nAda,Lovelace", ["Ada"]),
        ("Öğrenci No;Ad\n17;Ada\n18;Can", ["17", "18"]),
        ("Nora\nIda\nStudent 3", ["Nora", "Ida", "Student 3"]),
        ("Student 1\nStudent 2", ["Student 1", "Student 2"]),
    ],
)
def test_a_heading_is_no_student(exercise_text, text, names):
    assert [student.name for student in class_list(loads(exercise_text()), text)] == names


def make(page, form, students="", **draft):
    page.receive("setter.make", {"form": form, "students": students, "draft": DRAFT | draft})


def test_the_dialog_s_own_ranges_make_a_link_that_works(page, store, choose):
    for name in ("four-bar", "triple-rocker", "slider-crank-slider-input", "crank-shaper"):
        choose(name)
        page.receive("setter.offer", ["no.such.key"])
        offer = page.last("setter.offer")
        vary = {each["key"]: each["range"] for each in offer["variables"][-4:]}
        make(page, "link", ask=offer["ask"], vary=vary)
        sent = follow(page.last("setter.made")["content"], store.state).state.description
        assert (sent.name, sent.exercise.reveal) == (store.description.name, 3)
        assert "#" not in sent.source
        assert store.description.exercise is None


@pytest.mark.parametrize(
    ("draft", "part"),
    [
        ({"ask": []}, "ask"),
        ({"vary": {"a2": ["40", "50", "1"]}}, "vary"),
        ({"vary": {"a2": ["", "nan", "1"]}}, "vary"),
        ({"vary": {"a2": ["2", "3", "0,5"]}}, "students"),
    ],
)
def test_a_refusal_names_its_part_of_the_dialog(page, store, draft, part):
    make(page, "key", **draft)
    assert page.last("setter.refused")["part"] == part


@pytest.mark.parametrize("form", ["sheets", "moodle"])
def test_names_stay_text(page, store, form):
    make(page, form, "<script>&]]>\x01{")
    assert "<script>" not in page.last("setter.made")["content"]
    assert "&lt;script&gt;&amp;]]&gt; {" in page.last("setter.made")["content"]


def test_a_preview_and_the_way_back(page, store):
    before = store.description
    make(page, "preview")
    assert (store.shown, page.sent[-1][0]) == (None, "student.own")
    page.receive("student.edit")
    assert (store.description, store.fault) == (before, None)
