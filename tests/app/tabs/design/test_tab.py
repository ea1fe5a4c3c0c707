import asyncio
import math

import numpy as np
import panel as pn
import pytest

import kinematics
from app.figures.panes import panes
from app.shell.settings import TAB
from app.shell.state import State
from app.shell.store import Store
from app.tabs.design.settings import JOB
from app.tabs.design.tab import DesignTab
from app.tabs.design.table import read_table
from kinematics import MechanismError
from kinematics.library import NAMES
from kinematics.mechanism import description_of, model_of
from kinematics.reading.conversion import converted
from tests.fake_page import FakePage

FOUR_BAR = kinematics.example("four-bar")
TYPED = kinematics.loads("""
format = 1
loops = ["a2*e^(i*theta12) + a3*e^(i*theta13) = a1 + a4*e^(i*theta14)"]
dimensions = { a1 = 6, a2 = 3, a3 = 7, a4 = 9 }
input = { driver = "theta12", position = 110 }
""")


def opened(job, mechanism=FOUR_BAR):
    page = FakePage()
    store = Store(State(description_of(mechanism)).having(TAB, "design").having(JOB, job))
    return page, store, DesignTab(page, store).jobs[job]


def table(page):
    return page.widgets(pn.widgets.TextAreaInput)[0]


def rows_of(mechanism, count=8):
    motion = mechanism.cycle(count)
    rows = zip(np.degrees(motion.input), motion["C"].position, strict=True)
    return "\n".join(f"{angle}\t{point.real}\t{point.imag}" for angle, point in rows)


@pytest.mark.parametrize("job", ["angles", "function", "ratio"])
def test_a_result_is_previewed_then_accepted_as_one_step(job):
    page, store, _ = opened(job)
    page.receive("design.run")
    offered = store.previewed
    assert "No defects" in page.last("design.offer")["summary"]
    assert (store.description, offered.unit) == (description_of(FOUR_BAR), "cm")
    page.receive("design.preview", False)
    assert store.shown == FOUR_BAR
    page.receive("design.accept")
    assert (store.good, store.previewed) == (offered, None)
    assert page.last("design.standing")["isAccepted"]
    store.undo()
    assert (store.good, page.required) == (FOUR_BAR, [])
    assert not page.last("design.standing")["isAccepted"]


def test_a_result_follows_edits_and_a_mistake_takes_it_away():
    page, store, _ = opened("ratio")
    page.receive("design.run")
    page.enter("Mechanism", "crank-rocker")
    page.enter("Time ratio", "6/5")
    found = kinematics.analysis.stroke(store.previewed, "4")
    assert (found.length, found.time_ratio) == pytest.approx((math.radians(50), 1.2))
    page.enter("Swing", "wide")
    assert page.last("design.note")["note"].startswith("Swing: ")
    page.receive("design.accept")
    assert store.shown == FOUR_BAR


@pytest.mark.parametrize(
    ("text", "value"),
    [("sin(30)", 0.5), ("1,5", 1.5), ("pi/2", math.pi / 2), ("90°", math.pi / 2), ("2^-1", 0.5)],
)
def test_a_plain_number_is_read_as_in_every_other_box(text, value):
    page, _, job = opened("function")
    page.enter("x from", text)
    assert job.x.value == pytest.approx((value, 2))


@pytest.mark.parametrize(
    ("job", "label"),
    [("ratio", "Time ratio"), ("ratio", "Stroke"), ("function", "x from"), ("angles", "Frame a₁")],
)
def test_an_ambiguous_comma_is_refused(job, label):
    page, store, _ = opened(job)
    page.enter(label, "1,000")
    assert "write 1000 or 1.000" in page.texts("message")[0]
    page.receive("design.run")
    assert page.last("design.note")["note"].startswith(f"{label}: The comma")
    assert store.previewed is None


def test_a_function_stays_in_radians():
    designs = []
    for function, end in (("sin(x)", "pi/2"), ("sin(x*pi/180)", "90")):
        page, store, _ = opened("function")
        for label, text in {"Function y =": function, "x from": "0", "to": end}.items():
            page.enter(label, text)
        page.receive("design.run")
        designs.append(dict(store.previewed.dimensions))
    assert designs[0] == pytest.approx(designs[1])


@pytest.mark.parametrize(
    ("pairs", "said"),
    [
        ("40 70\n70 80\n100 93\n160 119", "structural error is"),
        ("30 68\n90 233\n150 115", "on another closure"),
        ("-70 200\n50 135\n80 150", "past a limit"),
        ("220 70\n280 93\n340 119", "Link 2 has a negative ratio"),
    ],
)
def test_the_summary_says_what_the_four_bar_really_does(pairs, said):
    page, _, _ = opened("angles")
    table(page).value = pairs
    page.receive("design.run")
    assert said in page.last("design.offer")["summary"]


@pytest.mark.parametrize(
    "text",
    [
        "30\t1.5\n60\t-2",
        "\ufeffAngle (°)\tSlide 1\r\n30\t1,5\r\n\r\n60\t−2\r\n",
        '"30";"1,5"\n"60";"-2"',
        "30,1.5\n60,-2",
        "(30°, 15 mm)\n(pi/3 rad, -2)",
        " 30   1,5 \n60 -2e0",
    ],
)
def test_rows_are_read_as_people_type_and_paste_them(text):
    rows = read_table(text, [("angle", "length")], "cm")
    assert rows == pytest.approx(np.array([[math.pi / 6, 1.5], [math.pi / 3, -2]]))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 2\n\n3 4 5", "Line 3 needs 2 numbers, not 3"),
        ("1", "Line 1 needs 2 or 3 numbers"),
        ("1 2\n3 far", "Line 2: "),
        ("1 2\n" * 1001, "too many"),
    ],
)
def test_a_bad_row_is_named(text, cause):
    with pytest.raises(MechanismError, match=cause):
        read_table(text, [["length"] * 2, ["length"] * 3], "cm")


def test_a_fit_changes_only_what_is_ticked_and_is_dropped_by_an_edit():
    page, store, _ = opened("fit")
    table(page).value = rows_of(FOUR_BAR.replace(a2=2.5, beta=50))
    for label in ("a₁ = 6 cm", "a₃ = 7 cm", "a₄ = 9 cm", "b₃ = 5 cm"):
        page.enter(label, False)
    page.enter("Greatest β", "45")
    page.receive("design.run")
    assert page.required == ["scipy"]
    assert "Widen the bounds of β" in page.last("design.offer")["summary"]
    assert store.previewed.dimensions["beta"] == pytest.approx(45)
    page.enter("Greatest β", "")
    assert store.previewed is None
    page.receive("design.run")
    assert list(store.previewed.dimensions.values()) == pytest.approx([6, 2.5, 7, 9, 5, 50])
    store.edit(FOUR_BAR.replace(a1=6.5))
    page.receive("design.accept")
    assert store.good == FOUR_BAR.replace(a1=6.5)


def test_a_fit_can_be_stopped():
    page, store, _ = opened("fit")
    table(page).value = "0 0\n1 5\n2 0\n3 5\n4 0\n5 5"

    async def start_and_stop():
        page.receive("design.run")
        while not any(kind == "design.progress" and 0.7 < sent[1] < 1 for kind, sent in page.sent):
            await asyncio.sleep(0)
        page.receive("design.stop")
        await asyncio.wait([page.task])

    asyncio.run(start_and_stop())
    assert page.task.cancelled()
    assert page.last("design.note")["note"].startswith("Stopped")
    assert store.shown == FOUR_BAR


def test_a_failed_download_of_scipy_is_explained():
    page, _, job = opened("fit")

    async def refuse(package, progress):
        raise OSError("the network is down")

    page.require = refuse
    page.receive("design.sample")
    page.receive("design.run")
    assert page.last("design.note")["note"].endswith("did not load: the network is down")
    assert len(job.targets.points()) == 12


def test_picked_points_are_drawn_while_the_tab_shows_and_follow_the_unit():
    page, store, _ = opened("fit")
    for point in ([1.234, 5.678], [-2.001, 3]):
        page.receive("design.pick", {"point": point, "pixel": 0.04, "input": 1})
    assert table(page).value == "1.23\t5.68\n-2\t3"
    store.edit(converted(store.description, "mm"))
    (drawn,) = panes(store).look.annotations
    assert [mark.point for mark in drawn.marks(None)] == [12.3 + 56.8j, -20 + 30j]
    store.set(TAB, "motion")
    assert panes(store).look.annotations == ()


def test_a_picked_point_joins_timed_rows_with_the_input_on_show():
    page, _, _ = opened("fit")
    table(page).value = "30 1 2"
    page.receive("design.pick", {"point": [3, 4], "pixel": 0.1, "input": math.pi / 2})
    assert table(page).value == "30 1 2\n90\t3\t4"


@pytest.mark.parametrize("mechanism", [*map(kinematics.example, NAMES[::4]), TYPED], ids=str)
def test_any_mechanism_can_be_fitted_to_a_copy_of_its_motion(mechanism):
    page, store, job = opened("fit", mechanism)
    page.receive("design.sample")
    for index, tick in enumerate(page.widgets(pn.widgets.CheckBoxGroup)):
        page.enter(tick.label, index < 2)
    page.receive("design.run")
    assert "No defects" in page.last("design.offer")["summary"]
    name = job.targets.name
    before, after = (
        m.solve(mechanism.cycle(5).input[1:-1])[name] for m in (mechanism, store.shown)
    )
    assert after.position == pytest.approx(
        before.position, abs=1e-3 * model_of(mechanism).plan.size
    )
