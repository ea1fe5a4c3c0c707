"""The student's view, and what it keeps shut."""

import pytest

from app.exercise.statement import given
from app.main import start
from app.shell import seal
from app.shell.display import Display
from app.shell.settings import COMPACT, TAB
from app.shell.state import SETTINGS
from kinematics import example, loads
from kinematics.exercise import variant
from tests.app.figures.test_panes import SIZES

RIGHT = {"4.position": "109.1", "4.velocity": "32.2 rpm", "4.acceleration": "15"}
DIGITS = ("109.08", "109.09", "3.370", "14.99", "54.32", "34.58")
VARY = "vary = { a2 = [2, 3.5, 0.1], position = [0, 355, 5] }"
PRYING = (
    "&tab=solution&focus=velocity&show=velocities,centres,ghosts&draw=text&steps=velocity&play=1"
    "&driver=4&speed=0&position=3&a2=2&dimensions.a3=8"
)


def attempt(page, checked, tries=0, **more):
    record = {"checked": checked, "tries": tries, "isSolved": False, "isNew": True, **more}
    page.receive("student.mark", record)
    return page.last("student.marks")


@pytest.mark.parametrize("keys", ["", PRYING, PRYING + "&embed=1"])
def test_no_key_and_no_message_gives_an_answer_away(page, link, keys):
    store = start(page, {"link": link('reveal = "right"') + keys})
    page.receive("sharing.link", keys)
    page.receive("figures.sizes", SIZES)
    for kind in page.handlers.keys() - seal.FROM_PAGE:
        page.receive(kind, None)
    for key, text in {"tab": "values", "draw": "text", "focus": "velocity", "play": "1"}.items():
        page.receive("set", {"key": key, "text": text})
    page.receive("student.open", {"tries": 99, "isSolved": False})
    assert store.shown is None
    assert {kind for kind, _ in page.sent} <= seal.TO_PAGE
    sheet = page.last("student.sheet")
    assert "110°" in sheet["given"]
    assert "10 rad/s" in sheet["given"]
    words = str([sheet | {"figures": None}, page.last("status"), page.widgets()])
    labels = "".join(part.partition("<")[0] for svg in sheet["figures"] for part in svg.split(">"))
    assert not [digits for digits in DIGITS if digits in words + labels]


INCLINED = """
links.1 = { A0 = [0, 0] }
links.2 = { A0 = [0, 0], A = [2, 0] }
links.3 = { A = [0, 0], B = [6, 0] }
links.4 = { B = [0, 0] }
sliders.s = { guide = "1", origin = { r = 3, angle = 30 }, angle = 30, block = "4", point = "B" }
input = { driver = "2", position = 30 }
unit = "m"
"""


def test_the_given_data_say_where_a_slide_is_zero_and_which_way_it_grows():
    shaper = given(Display(example("crank-shaper")))
    assert "from its point nearest A₀ to C, positive to the right." in shaper
    assert "from B₀ to A, positive in the direction B₀B." in shaper
    assert "from 3 m beyond A₀ to B, positive at 30° to +x." in given(Display(loads(INCLINED)))


def test_what_a_student_may_use_is_all_there(page, store):
    page.receive("set", {"key": "draw", "text": "on"})
    assert page.handlers.keys() >= seal.FROM_PAGE
    assert SETTINGS.keys() >= seal.LINK_KEYS


def test_the_question_stays_text(page, link):
    start(page, {"link": link()})
    assert "Find &lt;b&gt;ω&lt;/b&gt; &amp; α" in page.last("student.sheet")["question"]


@pytest.mark.parametrize(
    ("reveal", "opens"),
    [('"request"', [True, True]), ("2", [False, True]), ('"right"', [False, False])],
)
def test_when_the_results_open(page, link, reveal, opens):
    store = start(page, {"link": link(f"reveal = {reveal}") + "&embed=1"})
    assert attempt(page, {"4.velocity": "fast"})["tries"] == 0
    answers = [attempt(page, {"4.velocity": "-3.37"}, tries) for tries in (0, 1)]
    assert [answer["mayOpen"] for answer in answers] == opens
    assert "sign" in answers[0]["marks"]["4.velocity"]["message"]
    solved = attempt(page, RIGHT)
    assert solved["mayOpen"]
    page.receive("student.open", solved)
    assert store.now["4"].velocity == pytest.approx(3.37035, rel=1e-5)
    assert (store[TAB], store[COMPACT], page.last("student.sheet")) == ("check", False, None)
    page.receive("undo")
    assert store.shown is None


def test_a_name_picks_the_numbers_and_the_tries(page, link, exercise_text):
    store = start(page, {"link": link(VARY)})
    assert "figures" not in page.last("student.sheet")
    kept = []
    for name in ("Grace", "ada lovelace", "ADA  Lovelace"):
        page.receive("set", {"key": "student", "text": name})
        kept.append(page.last("student.sheet")["variant"])
    assert kept[0] != kept[1] == kept[2]
    page.receive("student.open", {"tries": 0, "isSolved": False})
    expected = variant(loads(exercise_text(VARY)), "Ada Lovelace").solve()
    assert store.now["4"].velocity == pytest.approx(expected["4"].velocity)


def test_an_exercise_that_cannot_be_set_says_why(page, link):
    start(page, {"link": link("vary = { a2 = [50, 51, 1] }") + "&student=Ada"})
    assert "cannot be assembled" in page.last("student.sheet")["fault"]


def test_views_catch_up_when_the_exercise_is_left(page, store, link):
    page.receive("figures.sizes", SIZES)
    page.receive("sharing.link", link())
    page.sent.clear()
    page.receive("example", "slider-crank")
    assert "Slider s" in page.last("readout")["html"]
    assert "Slider-crank" in page.last("figures.stills")["scenes"]["mechanism"]["svg"]
