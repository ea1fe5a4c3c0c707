"""No damaged link opens with other numbers unless the page says so."""

import random
import string
import zlib

import pytest

import kinematics
from app.sharing.links import follow, fragment_of
from app.shell.packing import pack
from app.shell.seal import STUDENT
from app.shell.settings import REFERENCE, TAB
from app.shell.state import State
from kinematics import MechanismError
from kinematics.library import EXERCISES
from kinematics.mechanism import description_of

LETTERS = string.ascii_letters + string.digits + "-_&=.%+,"
PRESENT = State(description_of(kinematics.example("scotch-yoke")))


def shared(name, **view):
    return fragment_of(State(description_of(kinematics.example(name)), view))


def scripted(keys):
    """As the manual says to make it."""
    return f"checksum={zlib.crc32(keys.encode()):08x}&{keys}"


def silently_opened(fragment):
    try:
        state, complaints = follow(fragment, PRESENT)
    except MechanismError:
        return None
    return None if complaints else state


def damaged(link, each):
    """With one character changed, in `each` ways at every place, or lost, or cut off there."""
    chance = random.Random(1)
    for place, old in enumerate(link):
        for new in (*chance.sample(LETTERS.replace(old, ""), each), ""):
            yield link[:place] + new + link[place + 1 :]
        yield link[: place + 1]


@pytest.mark.parametrize(
    "link",
    [
        shared("four-bar"),
        shared("slider-crank", reference=pack(kinematics.dumps(kinematics.example("four-bar")))),
        shared(next(iter(EXERCISES))),
        scripted("example=four-bar&a2=2.25&a3=7.5&position=60&speed=12"),
    ],
    ids=["packed", "with a reference", "exercise", "example and overrides"],
)
def test_no_damage_gives_other_numbers_silently(link):
    sent = silently_opened(link)
    for state in filter(None, map(silently_opened, damaged(link, each=2))):
        assert state.description == sent.description
        assert state[REFERENCE] in (sent[REFERENCE], "")


def test_a_link_changed_by_hand_opens_once_its_checksum_is_deleted():
    link = scripted("example=four-bar&a2=2.5").replace("2.5", "3")
    with pytest.raises(MechanismError, match="If you changed it yourself, delete “checksum=…”"):
        follow(link, PRESENT)
    assert silently_opened(link.partition("&")[2]).description.dimensions["a2"] == 3


def test_the_view_may_be_changed_and_keys_may_be_added():
    link = shared("four-bar", tab="values").replace("tab=values", "tab=solution")
    state = silently_opened(f"embed=1&{link}&a2=3")
    assert (state[TAB], state.description.dimensions["a2"]) == ("solution", 3)


def test_an_exercise_takes_any_student():
    link = shared(next(iter(EXERCISES)))
    assert silently_opened(f"{link}&student=Ann+Lee")[STUDENT] == "Ann Lee"


def test_what_mail_and_html_do_to_a_link_is_no_damage():
    link = shared("four-bar")
    mailed = f"{link[:60]}%0D%0A{link[60:]}".replace("&", "&amp;")
    assert silently_opened(mailed) == follow(link, PRESENT).state
