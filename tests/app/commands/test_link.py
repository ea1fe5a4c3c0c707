"""`linkage-lab link`, read back as the page reads a link."""

import math

import pytest

from app.cli import main
from app.sharing.links import follow
from app.shell.state import State
from kinematics import Mechanism, MechanismError, example
from kinematics.mechanism import description_of


@pytest.fixture
def link(capsys):
    def link(*arguments):
        assert main(["link", *arguments]) == 0
        return capsys.readouterr().out.strip()

    return link


def opened(link):
    state, complaints = follow(link.partition("#")[2], State(description_of(example("hoeken"))))
    assert not complaints
    return Mechanism(state.description), state.view


def test_it_opens_paused_on_the_values(link):
    made = link("planetary")
    assert made.startswith("http://localhost:8301/#v=1&m=")
    assert opened(made) == (example("planetary"), {"play": "0", "tab": "values"})


def test_the_position_the_keys_and_the_site(link):
    keys = ("--set", "a2=35 mm", "--set", "focus=velocity", "--set", "play=1")
    made = link("four-bar", "--at", "60", *keys, "--site", "example.org/me 301/#old")
    assert made.startswith("https://example.org/me%20301/#v=1&")
    mechanism, view = opened(made)
    assert mechanism.solve()["A"].position == pytest.approx(1.75 + 1.75j * math.sqrt(3))
    assert view == {"focus": "velocity", "tab": "values"}


def test_it_has_a_checksum(link):
    other = link("slider-crank").partition("&checksum")[0]
    with pytest.raises(MechanismError, match="damaged"):
        opened(other + "".join(link("four-bar").partition("&checksum")[1:]))


def test_an_exercise_for_one_student(link):
    mechanism, view = opened(link("exercise-four-bar", "--set", "student=Ayşe & co+"))
    assert (mechanism, view["student"]) == (example("exercise-four-bar"), "Ayşe & co+")


@pytest.mark.parametrize(
    ("name", "key", "refusal"),
    [
        ("four-bar", "tb=motion", 'Did you mean "tab"?'),
        ("four-bar", "tab=motoin", 'Did you mean "motion"?'),
        ("four-bar", "a3=40", "cannot be assembled"),
        ("exercise-four-bar", "a2=3", "not a key that an exercise takes"),
    ],
)
def test_a_link_that_would_not_work_is_not_printed(name, key, refusal, capsys):
    assert main(["link", name, "--set", key]) == 2
    printed = capsys.readouterr()
    assert refusal in printed.err
    assert not printed.out
