import math
import random

import panel as pn
import pytest

from app.editor import mode
from app.shell.state import State
from app.shell.store import Store
from kinematics import example
from kinematics.library import GEARED, NAMES
from kinematics.mechanism import description_of, model_of
from kinematics.reading.reader import read
from kinematics.reading.writer import write
from tests.fake_page import FakePage


class User:
    """Sends what the page would, and reads what it would show."""

    def __init__(self, name="four-bar", draw="on"):
        self.page, self.store = FakePage(), Store(State(description_of(example(name))))
        mode.attach(self.page, self.store)
        self.store.set(mode.DRAW, draw)
        self.page.receive("editor.view", {"size": [900, 600]})

    def use(self, tool, *spots):
        picks = [spot if isinstance(spot, dict) else {"at": spot} for spot in spots]
        self.page.receive("editor.use", {"tool": tool, "picks": picks})

    def enter(self, name, text):
        assert name in self.boxes
        self.page.enter(name, text)

    def type(self, kind, text, key_by_key=False):
        for end in range(1 if key_by_key else len(text), len(text) + 1):
            self.page.receive(f"editor.{kind}", {"text": text[:end], "gesture": 1})
        return self.page.last(f"editor.{kind}")

    @property
    def boxes(self):
        controls = self.page.widgets((pn.widgets.TextInput, pn.widgets.Select, pn.widgets.Button))
        return {control.label: control.value for control in controls}

    @property
    def sheet(self):
        return self.page.last("editor.sheet")


def test_each_stage_of_a_drawing_says_what_is_missing_and_can_be_saved(blank):
    stages = [
        (("bar", [0, 0], [0, 30]), "One link turns so far", ["A"]),
        (("bar", [70, 0], [40, 60]), "Link 3 is not joined to the frame", ["B", "C"]),
        (("bar", [0, 30], [40, 60]), "B is a free end", ["B"]),
        (("pivot", [70, 0]), "It moves: link 2 turns fully.", []),
        (("bar", [0, 0], [40, 60]), "locked", []),
    ]
    for step, sentence, loose in stages:
        blank.use(*step)
        assert sentence in blank.sheet["sentence"]
        assert blank.sheet["loose"] == loose
        assert read(write(blank.store.description)) == blank.store.description
    for _ in stages:
        blank.store.undo()
    assert "blank" in blank.sheet["sentence"]


@pytest.mark.parametrize("name", NAMES[:20:3])
def test_typing_back_what_a_box_shows_changes_nothing(name):
    user = User(name)
    before, start = user.store.now, user.store.description
    for part in [*start.links, *start.points, *start.sliders]:
        user.enter("Part", part)
        for box in user.page.widgets(pn.widgets.TextInput)[:3]:
            box.value += " "  # or it would not count as typed
            assert not user.page.texts("message")
    size = model_of(user.store.mechanism).plan.size
    for point in start.points:
        assert abs(user.store.now[point].position - before[point].position) < 1e-3 * size


def test_opening_and_closing_draw_changes_no_library_mechanism():
    user = User()
    for name in dict.fromkeys([*NAMES, *GEARED]):
        user.store.set(mode.DRAW, "off")
        user.store.open(start := description_of(example(name)))
        user.store.set(mode.DRAW, "on")
        assert user.sheet["works"], name
        for point in user.sheet["points"]:
            at = user.store.now[point["name"]].position
            assert complex(*point["at"]) == pytest.approx(at, abs=1e-7)
        user.store.set(mode.DRAW, "off")
        assert user.store.description == start


def test_a_drag_is_shown_at_once_and_is_one_undo_step():
    user = User()
    start = user.store.description
    for x in (4, 5, 6):
        user.page.receive("editor.drag", {"point": "B", "to": {"at": [x, 8]}})
    assert {"name": "B", "at": pytest.approx([6, 8])} in user.sheet["points"]
    assert user.store.description == start
    user.page.receive("editor.drop", {"point": "B", "to": {"at": [6, 8]}})
    assert user.store.mechanism.dimensions["a4"] == pytest.approx(8)
    user.store.undo()
    assert user.store.description == start


@pytest.mark.parametrize(
    ("text", "why"),
    [("seven", "not a dimension"), ("-1", "more than zero"), ("nan", "nan"), ("5°", "length")],
)
def test_a_bad_length_is_refused_beside_its_box(text, why):
    user = User()
    start = user.store.description
    user.enter("Part", "4")
    user.enter("Length B0B", text)
    assert why in user.page.texts("message")[0]
    assert user.store.description == start


def test_selecting_parts_again_makes_no_widgets():
    user = User("crank-shaper")
    start, made = user.store.description, []
    for _ in range(2):
        for part in [*start.links, *start.points, *start.sliders]:
            user.enter("Part", part)
            assert user.boxes["Name"] == part
        made.append(user.page.mounted["editor-form"].select())
    assert made[0] == made[1]
    assert not user.store.history.past


def test_a_length_may_have_a_unit():
    user = User()
    user.enter("Dimension a2", "1 in")
    assert user.store.mechanism.dimensions["a2"] == pytest.approx(2.54)


def test_a_name_stays_text():
    user = User()
    user.enter("Part", "C")
    user.enter("Name", "<img src=x>")
    user.enter("Part", "3")
    labels = user.page.texts("caption")
    assert "&lt;img" in "".join(labels)
    assert "<img" not in "".join(labels) + user.sheet["scene"]["svg"]


def test_the_text_and_the_drawing_stay_in_step():
    user = User(draw="text")
    user.enter("Dimension a2", "2.5")
    text = user.page.last("editor.text")["text"]
    assert "a2 = 2.5" in text
    assert not user.type("text", text.replace("a2 = 2.5", "a2 = 2"))["mistake"]
    assert user.boxes["Dimension a2"] == "2"


@pytest.mark.parametrize(
    ("right", "wrong"), [("a3 = 7", "a3 = = 7"), ('"a4", 0', '"a5", 0'), ("speed", "sped")]
)
def test_a_mistake_in_the_text_is_marked_and_loses_nothing(right, wrong):
    user = User(draw="text")
    start = user.store.description
    text = write(start).replace(right, wrong)
    answer = user.type("text", text)
    assert wrong in text.splitlines()[answer["line"] - 1]
    assert user.store.description == start


def test_typed_loops_give_the_worked_example(typist):
    loop = "a2e^(itheta12) + a3 e^(iθ13) = a1 + a4 exp(j theta_14)"
    answer = typist.type("loops", loop, key_by_key=True)
    assert "2 equations for 2 unknowns (θ₁₃ and θ₁₄). Give a value to a₂, θ₁₂" in answer["sentence"]
    assert read(write(typist.store.description)) == typist.store.description
    values = {"a1": 6, "a2": 3, "a3": 7, "a4": 9, "theta12": 110, "theta13": 50, "theta14": 110}
    for name, value in values.items():
        typist.enter(f"Value of {name}", str(value))
    typist.enter("Speed", "10")
    assert math.degrees(typist.store.now["theta13"].position) == pytest.approx(54.320, abs=5e-4)
    # A slip that takes a name away does not take its value.
    typist.type("loops", loop.replace("a3", "a"))
    typist.type("loops", loop)
    assert typist.store.fault is None
    assert typist.store.now["theta14"].velocity == pytest.approx(3.37035, abs=5e-6)


def test_unknowns_are_counted_out_and_roles_can_be_changed(typist):
    answer = typist.type("loops", "r2 e^(jθ2) + r3 e^(jθ3) = d")
    assert "1 too few" in answer["sentence"]
    typist.enter("Role of d", "input")
    for name, value in {"r2": "3", "r3": "4", "d": "5", "theta2": "50"}.items():
        typist.enter(f"Value of {name}", value)
    assert typist.store.now["theta2"].position == pytest.approx(math.atan2(4, 3))
    typist.enter("Role of r3", "unknown")
    assert "1 too many" in typist.page.last("editor.loops")["sentence"]


def test_a_loop_typed_with_j_gets_its_working_in_j(typist):
    typist.type("loops", "r e^(jθ) = s + j d")
    assert typist.store.state.view["imaginary"] == "j"


def test_a_mistake_in_a_loop_is_pointed_at(typist):
    good, bad = typist.type("loops", "a e^(iθ) = s\n\nb ? c")["loops"]
    assert r"\theta" in good["tex"]
    assert bad["pieces"] == ["b ", "?", " c"]


def test_a_closure_outlasts_lengths_at_which_only_another_fits():
    user = User("watt-ii")
    start, before = user.store.description, user.store.now
    detours = 0
    for name, value in start.dimensions.items():
        for factor in (0.3, 1.8):
            user.enter(f"Dimension {name}", str(value * factor))
            detours += "another closure" in user.sheet["sentence"]
            user.enter(f"Dimension {name}", str(value))
            for point in start.points:
                assert user.store.now[point].position == pytest.approx(before[point].position)
    assert detours


def test_a_unit_converts_the_lengths_or_only_names_them():
    user = User()
    user.enter("Length unit", "mm")
    assert (user.store.mechanism.unit, user.boxes["Dimension a2"]) == ("mm", "30")
    user.enter("Dimension a2", "35")
    user.enter("Length unit", "cm")
    assert (user.store.mechanism.unit, user.boxes["Dimension a2"]) == ("cm", "35")
    user.enter("Length unit", "in")
    user.enter("Keep the numbers instead", None)
    assert (user.store.mechanism.unit, user.boxes["Dimension a2"]) == ("in", "35")


def scribble(user, rng, with_gears):
    """Any tool, box or button, used anywhere."""
    view, points = user.sheet["view"], user.sheet["points"]

    def pick():
        at = [round(axis + rng.uniform(-250, 250) / view["scale"], 1) for axis in view["centre"]]
        if points and rng.random() < 0.5:
            point = rng.choice(points)
            return {"at": point["at"], "point": point["name"]}
        if user.sheet["discs"] and rng.random() < 0.3:
            disc = rng.choice(user.sheet["discs"])
            return {"at": at, "link": disc["link"], "disc": disc}
        if user.sheet["links"] and rng.random() < 0.4:
            return {"at": at, "link": rng.choice(user.sheet["links"])["name"]}
        return {"at": at}

    tools = {"bar": 2, "plate": 3, "pivot": 1, "slider": 2, "point": 2, "pin": 2, "driver": 1}
    if with_gears:
        gears = ("gear", "compound", "planet", "ring", "belt", "crossed-belt", "wheel", "rack")
        tools |= dict.fromkeys(gears, 2) | {"slot": 2, "arc": 3, "input": 1}
    match rng.choice(["tool", "tool", "tool", "box", "box", "drop", "select"]):
        case "tool":
            tool = rng.choice([*tools, "bar"])
            user.use(tool, *(pick() for _ in range(tools[tool])))
        case "box":
            box = user.page.widget(rng.choice(list(user.boxes)))
            texts = getattr(box, "values", ["0", "-3", "7", "90", "A", "2", ""])
            user.enter(box.label, rng.choice(texts))
        case "drop" if points:
            for kind in ("drag", "drop"):
                user.page.receive(f"editor.{kind}", {"point": points[-1]["name"], "to": pick()})
        case _:
            user.page.receive("editor.select", pick())
            if rng.random() < 0.4:
                user.page.receive("editor.delete")


@pytest.mark.parametrize("seed", range(10))
def test_no_scribble_breaks_the_drawing(seed):
    rng = random.Random(seed)
    user = User(rng.choice(NAMES[:17] if seed < 6 else GEARED))
    if seed % 2:
        user.page.receive("editor.new", "figure")
    for _ in range(25):
        scribble(user, rng, with_gears=seed >= 6)
        description = user.store.description
        assert read(write(description)) == description
        assert {point["name"] for point in user.sheet["points"]} == set(description.points)
