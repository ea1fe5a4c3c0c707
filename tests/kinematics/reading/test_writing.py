"""Opening and saving loses nothing, before or after edits."""

import random
import tomllib
from dataclasses import replace

import pytest

import kinematics
from kinematics.reading.description import Cartesian, Description, Input, Polar, Slider
from kinematics.reading.reader import read
from kinematics.reading.writer import write

COMMENTED = """\
# Homework 3
format = 1
name = "Four-bar"
unit = "cm"      # as on the sheet

[dimensions]  # measured twice
a1 = 6.00        # frame
# The crank may change.
a2 = 3           # crank
a3 = 7

[links]
1 = { A0 = [0, 0], B0 = ["a1", 0] }
2 = { A0 = [0, 0], A = ["a2", 0] }  # input
4 = { B0 = [0, 0], B = [
    9,  # rocker
    0] }

# The coupler, in a section of its own.
[links.3]
A = [0, 0]     # crank pin
# Far end:
B = ["a3", 0]

[input]
driver = "2"
position = 110
speed = "600 rpm"  # motor

[sketch]
B = [3, 8.5]
# End of sheet.
"""


def comments(text):
    return sorted(line[line.index("#") :] for line in text.splitlines() if "#" in line)


def test_an_unchanged_file_is_saved_as_it_came():
    assert kinematics.dumps(kinematics.loads(COMMENTED)) == COMMENTED


def test_an_edit_keeps_every_comment_and_the_other_lines():
    changed = kinematics.loads(COMMENTED).replace(a2=3.25)
    saved = kinematics.dumps(changed)
    assert kinematics.loads(saved) == changed
    assert comments(saved) == comments(COMMENTED)
    assert saved.startswith(
        COMMENTED[: COMMENTED.index("\n# The coupler")].replace("= 3 ", "= 3.25 ")
    )


def test_comments_survive_another_driver_and_closure():
    changed = kinematics.loads(COMMENTED).driven_by("4").assemblies()[1]
    assert comments(kinematics.dumps(changed)) == comments(COMMENTED)
    assert kinematics.loads(kinematics.dumps(changed)) == changed


def test_a_comment_follows_a_new_name():
    description = read(COMMENTED)
    links = {name.replace("2", "crank"): link for name, link in description.links.items()}
    saved = write(replace(description, links=links))
    assert 'crank = { A0 = [0, 0], A = ["a2", 0] }  # input\n' in saved


def test_a_deleted_line_takes_only_its_own_comment():
    saved = write(replace(read(COMMENTED), dimensions={"a1": 6, "a3": 7}))
    assert set(comments(COMMENTED)) - set(comments(saved)) == {"# crank"}


def test_another_frame_is_a_change():
    description = read(COMMENTED)
    links = dict(reversed(description.links.items()))
    assert list(read(write(replace(description, links=links))).links) == ["3", "4", "2", "1"]


@pytest.mark.parametrize(
    "description",
    [
        Description(),
        Description(links={"1": {}, "2": ()}),
        Description(links={"1": {"A": Polar("r", -0.5)}, "2": ("A", "B")}, input=Input("9")),
        Description(sliders={"s": Slider("1", "gone", "P", Cartesian(0, "a +"), 30)}),
        Description(loops=("a e^(i", "")),
    ],
)
def test_a_half_built_description_survives(description):
    assert read(write(description)) == description


def test_any_name_and_number_survives():
    chance = random.Random(2)
    pieces = [*"\"'\\#=.[]{}<>$“”θ😀 \t\n\x7f\u2028", "theta", "u0041", "name"]
    for _ in range(300):
        name = "x" + "".join(chance.choices(pieces, k=5))
        number = chance.uniform(-1, 1) * 10.0 ** chance.randint(-20, 20)
        description = Description(
            name=name, dimensions={name: number}, links={name: {name: Cartesian(number, name)}}
        )
        text = write(description)
        assert read(text) == description
        assert tomllib.loads(text)["dimensions"] == {name: number}
