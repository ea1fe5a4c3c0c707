"""How modules are found in the browser, where only those that the start needs arrive first."""

import html
import json
import sys
from collections.abc import Callable
from pathlib import Path
from types import ModuleType


class LaterModules:
    """An import hook that unpacks a part of the build when one of its modules is first imported."""

    def __init__(self, unpack: Callable[[str], None]) -> None:
        parts = json.loads(Path(__file__).with_name("parts.json").read_bytes())
        self._parts = {module: part for part, modules in parts.items() for module in modules}
        self._unpack = unpack

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        if name in self._parts:
            self._unpack(self._parts[name])


def stand_in() -> None:
    """Take the place of the modules that libraries ask for and the site leaves out."""
    import pyodide.code

    # Panel evaluates JavaScript as it is imported, for a link to the page that we do not use. A
    # host's security policy would forbid that.
    pyodide.code.run_js = lambda _: None
    # It only gives NumPy's compiled functions their docstrings.
    _provide("numpy._core._add_newdocs")
    # Panel imports pandas, only to patch its downloads, unless it finds this one.
    _provide("pyodide_http", patch_all=lambda: None)
    # The HTML sanitiser is model code. Escaping everything is stricter than it is.
    _provide("nh3", clean=lambda text, **_: html.escape(text))


def _provide(name: str, **members: object) -> None:
    module = sys.modules[name] = ModuleType(name)
    vars(module).update(members)
