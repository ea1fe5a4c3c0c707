"""However loosely a file was typed, what is saved is TOML 1.0, in a format that tells the truth."""

import random
import re
import tomllib
from dataclasses import replace

import pytest

from kinematics import MechanismError, example
from kinematics.library import NAMES
from kinematics.mechanism import description_of
from kinematics.reading.description import Description, Input
from kinematics.reading.reader import read
from kinematics.reading.writer import write

LOOSENINGS = [
    (r" \}", ", }"),
    (r" \}", ",\n}"),
    (r"\{ ", "{\n  "),
    (r"\{ ", "{ # remark\n  "),
    (r", (?=\w+ =)", ", # remark\n  "),
    (r"(?<=\d)\]", ",\n]"),
    (r"\n\[", "\n# a bell \x07 and a form feed \x0c\n["),
    (r'name = "', 'name = "\x1b'),
    (r'"(\w+)"', r"“\1”"),
    (r'"(\w+)"', r"\1"),
    (r" = ", "\u00a0=\u00a0"),
    (r"= 0\b", "= 00."),
    (r"\[input\]", "[ Input ]"),
    (r"\[input\]\n(.*)\n", r"input.\1\n[input]\n"),
    (r"(?m)^(\d) = \{ (\w+ = \[[^]]*\]), (\w+ = \[[^]]*\]) \}", r"\1 = { \2 }\n\1.\3"),
]


def loosened(text, draw):
    pattern, new = draw.choice(LOOSENINGS)
    if not (places := list(re.finditer(pattern, text))):
        return text
    place = draw.choice(places)
    looser = text[: place.start()] + place.expand(new) + text[place.end() :]
    try:
        read(looser)
    except MechanismError:
        return text
    return looser


@pytest.mark.parametrize("seed", range(100))
def test_what_is_saved_is_strict_and_loses_nothing(seed):
    draw = random.Random(seed)
    text = write(description_of(example(draw.choice(list(NAMES)))))
    for _ in range(draw.randint(1, 6)):
        text = loosened(text, draw)
    opened = read(text)
    for description in (opened, replace(opened, input=replace(opened.input, speed=7))):
        saved = write(description)
        assert tomllib.loads(saved)["name"] == description.name
        assert read(saved) == description
        assert saved.count("remark") == text.count("remark")
        assert write(read(saved)) == saved


@pytest.mark.parametrize(
    ("loops", "speed", "version"),
    [
        (["x + iy = 2*np.exp(1j*(t + pi))"], "5 rps", 1),
        (["x + iy = 2(cos t + i sin t) + 3 cos(30)"], 1, 1),
        (["x + iy = 2 e^(it) + b + c"], 1, 1),
        (["x + iy = 2 e^(it)"], "5 r.p.s.", 2),
        (["x = 2 cos t", "y = 2 sin t"], 1, 2),
        (["x + i*y == 2*exp(i*t)"], 1, 2),
        (["x + I*y - 2*exp(I*t)"], 1, 2),
        (["x + iy = 2 e^(it)  % the arm"], 1, 2),
        (["x + iy = 2 e^(i(t + atan(2)))"], 1, 2),
        (["x + iy = 2 e^(it) + e^(2it)"], 1, 2),
        (["x + iy = 2 e^(it) cos 30°"], 1, 2),
        (["x + iy = 2 e^(it) + 3∠0.5 rad"], 1, 2),
    ],
)
def test_only_what_format_1_cannot_read_is_format_2(loops, speed, version):
    saved = write(Description(loops=tuple(loops), input=Input("t", 0, speed)))
    assert tomllib.loads(saved)["format"] == version


@pytest.mark.parametrize("unused", ["gravity = 0", "[masses]", "[gears]\n[loads]"])
def test_format_1_holds_no_key_of_format_2(unused):
    saved = write(read(f'format = 1\nlinks = {{ 1 = ["A"] }}\n{unused}\n'))
    assert tomllib.loads(saved).keys() <= {"format", "name", "unit", "links", "input"}
