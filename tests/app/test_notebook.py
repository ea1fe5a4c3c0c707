"""`show` and `explain`, outside a kernel. tests/browser/test_notebook.py runs them in one."""

import subprocess
import sys

import pytest

from app import explain, show
from app.site.tools import PROJECT
from kinematics import MechanismError, example


def test_they_need_neither_the_widgets_nor_jupyter():
    script = """
import sys
sys.modules.update(dict.fromkeys(["panel", "bokeh", "param", "IPython", "pandas", "segno"]))
import app
assert "numpy" not in sys.modules
print(app.show("planetary"), app.explain("engine"))
"""
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=PROJECT, text=True)
    assert printed.startswith(f"<Animation of {example('planetary').name!r}> <Worked solution of")


def test_a_mechanism_a_name_and_a_file_are_alike():
    sources = example("hoeken"), "hoeken", PROJECT / "kinematics/library/hoeken.toml"
    assert len({show(source)._repr_html_() for source in sources}) == 1


def test_an_output_is_small():
    assert len(show("four-bar")._repr_html_()) < 250_000


def test_parts_at_a_position():
    sheet = explain("slider-crank", 0.0, parts=["position"]).forms["text/markdown"]
    assert [line for line in sheet.splitlines() if line.startswith("## ")] == ["## 1. Position"]
    assert "= 8" in sheet
    assert "<math" in explain("five-bar", {"5": 1.0}, parts="centres")._repr_html_()


@pytest.mark.parametrize(
    ("call", "refusal"),
    [
        (lambda: show("fourbar"), 'Did you mean "four-bar"'),
        (lambda: show(example("four-bar").solve()), "Give a mechanism"),
        (lambda: show("four-bar", [1, 2]), "must be one number"),
        (lambda: show("triple-rocker", 3.1), "out of reach"),
        (lambda: show(example("four-bar").replace(a3=30)), "cannot be assembled"),
        (lambda: explain("four-bar", parts=["rate"]), 'Did you mean "rates"'),
    ],
)
def test_refusals(call, refusal):
    with pytest.raises(MechanismError, match=refusal):
        call()
