"""The first stage of the start, which has neither Panel nor Bokeh."""

import json
import subprocess
import sys

import pytest

from app.shell.state import SETTINGS
from app.site.parts import own_sources
from app.site.pruning import split_own
from app.site.reach import import_graph, module_name, reached
from app.site.tools import PROJECT

# In a process of its own, which has imported nothing yet.
FIRST_STAGE = """
import json, sys
from app.main import start
from app.shell.state import SETTINGS

class Page:
    sent, handlers, waiting = [], {}, []
    def send(self, kind, payload=None): self.sent.append(kind)
    def on(self, kind, handler): self.handlers[kind] = handler
    def with_widgets(self, action): self.waiting.append(action)

page, waiting = Page(), []
for link in sys.argv[1:]:
    start(page, {"link": link})
    page.handlers["figures.sizes"](dict.fromkeys(["mechanism", "velocity"], [400, 300]))
    page.handlers["figures.cycles"](None)
    waiting.append(len(page.waiting))
found = {"sent": page.sent, "waiting": waiting, "modules": [*sys.modules], "settings": [*SETTINGS]}
print(json.dumps(found))
"""
LINKS = [
    "#example=stephenson-ii&embed=1",
    "#example=whitworth&tab=values&play=0",
    "#example=watt-i",
]


@pytest.fixture(scope="module")
def first_stage():
    command = [sys.executable, "-c", FIRST_STAGE, *LINKS]
    return json.loads(subprocess.check_output(command, cwd=PROJECT))


def test_figures_playback_and_values_need_neither_panel_nor_bokeh(first_stage):
    assert {"figures.stills", "figures.cycles", "travel", "readout"} <= set(first_stage["sent"])
    packages = {name.partition(".")[0] for name in first_stage["modules"]}
    assert not packages & {"panel", "bokeh", "param", "scipy", "yaml"}
    assert "numpy.random" not in first_stage["modules"]


def test_only_an_embed_never_asks_for_the_widgets(first_stage):
    embed, values, _ = first_stage["waiting"]
    assert embed == 0 < values


def test_the_first_download_holds_all_that_the_first_stage_imports(first_stage):
    """Import a feature inside the function that uses it, or else list it in app/features.py."""
    parts = {part: set(map(module_name, files)) for part, files in split_own(own_sources()).items()}
    assert not parts["features"].intersection(first_stage["modules"])
    assert {"app.editor.editor", "kinematics.working.solution"} <= parts["features"]


def test_the_first_stage_can_check_every_key_of_a_link(first_stage, store):
    assert set(first_stage["settings"]) >= set(SETTINGS)


def test_imports_are_read_in_every_form():
    sources = {
        "top/__init__.py": b"",
        "top/inner/first.py": b"from ..other import (\n a,  # b\n c as d,\n)\nimport re, os.path",
        "top/other.py": b"def f():\n    from scipy.integrate import solve_ivp\n    import yaml\n"
        b'    import_module("xml.etree.ElementTree"), np.fft.fft',
    }
    at_once = reached(import_graph(sources, at_once=True), ["top.inner.first"])
    own = {"top", "top.inner", "top.inner.first", "top.other", "top.other.a", "top.other.c"}
    assert at_once == own | {"re", "os", "os.path"}
    ever = reached(import_graph(sources), ["top.inner.first"])
    assert {"scipy.integrate", "yaml", "xml.etree.ElementTree", "numpy.fft"} <= ever - at_once
