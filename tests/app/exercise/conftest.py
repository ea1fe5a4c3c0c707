import pytest

from app.shell.packing import pack
from kinematics import dumps, example

SECTION = """
[exercise]
text = "Find <b>ω</b> & α {1:NUMERICAL:=7} ]]>"
ask = ["4.position", "4.velocity", "4.acceleration"]
"""


@pytest.fixture
def exercise_text():
    """The file of an exercise on a library mechanism, with further lines in its section."""
    return lambda *lines, on="four-bar": dumps(example(on)) + SECTION + "\n".join(lines)


@pytest.fixture
def link(exercise_text):
    return lambda *lines: f"v=1&m={pack(exercise_text(*lines))}"
