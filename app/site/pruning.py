"""Splits the libraries into what the start needs, what can come later, and SciPy.

Only the timing of a download rests on this split. A module that is missing from the start is in
`later`, which `runtime.imports` fetches the moment that anything imports it.
"""

import ast
import json
import re
from collections.abc import Iterator
from pathlib import Path

from .cache import cached, digest
from .library import file_names
from .tools import IN_PYODIDE, OURS, run_in_pyodide

# Libraries import some modules only once they are used, so the trace uses them a little.
WARM_UP = """
import numpy, panel, bokeh.plotting, bokeh.core.json_encoder, bokeh.document
plot = bokeh.plotting.figure(tooltips="@x")
plot.line(numpy.unique(numpy.ones(2)), numpy.percentile([1.0], [5]), legend_label="a")
widgets = panel.widgets
controls = [widgets.FloatSlider(), widgets.FloatInput(), widgets.Select(options=[1])]
document = bokeh.document.Document()
document.add_root(panel.Column(plot, panel.pane.HTML("a"), *controls).get_root(document))
bokeh.core.json_encoder.serialize_json(document.to_json())
[b"aaaa".decode(encoding) for encoding in ("utf-8-sig", "utf-16", "ascii", "cp437", "cp1252")]
import importlib.resources
importlib.resources.files("panel").joinpath("package.json").read_text()
"""


def split(library: Path, sources: dict[str, bytes]) -> dict[str, list[str]]:
    """The library's files in the groups `start`, `later` and `scipy`, given our own sources."""
    modules = [ast.parse(text, name) for name, text in sources.items() if name.endswith(".py")]
    names = file_names(library)
    known = {module_name(name) for name in names}
    imported = {name for module in modules for name in _imports(module)} & known
    from_scipy = {name for name in imported if name.startswith("scipy")} | {"scipy.optimize"}

    prepare = (OURS["app"] / "runtime/imports.py").read_text(encoding="utf-8") + "\nstand_in()\n"
    start = _trace(library, prepare + WARM_UP)
    # A second, short trace, so that a new import of ours seldom repeats the long one.
    further = imported - from_scipy - {module_name(name) for name in start}
    start |= _trace(library, prepare + _statements(further))
    packages = {_package(name) for name in start}
    scipy = {name for name in names if name.startswith("site-packages/scipy")}
    data = {name for name in names if not name.endswith((".pyc", ".so"))} - scipy
    start |= {name for name in data if _package(name) in packages or "-info/" in name}
    # Whole subpackages stay, so SciPy's own late imports within them are safe.
    used = {None, *map(_scipy_subpackage, _trace(library, _statements(from_scipy)))}
    return {
        "start": [name for name in names if name in start],
        "later": [name for name in names if name not in start and name not in scipy],
        "scipy": [name for name in names if name in scipy and _scipy_subpackage(name) in used],
    }


def module_name(file: str) -> str:
    """The name by which one of the library's files is imported."""
    path = file.removeprefix("site-packages/").partition(".")[0]
    return path.removesuffix("/__init__").replace("/", ".")


def _package(name: str) -> str:
    return name.removeprefix("site-packages/").partition("/")[0]


def _scipy_subpackage(name: str) -> str | None:
    found = re.match(r"site-packages/scipy/([a-z]\w*)/", name)
    return found[1] if found else None


def _statements(modules: set[str]) -> str:
    return "\n".join(f"import {name}" for name in sorted(modules))


def _trace(library: Path, code: str) -> set[str]:
    """The library's files that Python loads to run this code."""
    script = IN_PYODIDE / "trace.py"

    def trace(folder: Path) -> None:
        printed = run_in_pyodide(script, library, {"code": code})
        (folder / "files.json").write_bytes(printed.splitlines()[-1])

    folder = cached("trace", digest(library.name, code, script), "Tracing imports", trace)
    return set(json.loads((folder / "files.json").read_bytes()))


def _imports(module: ast.Module) -> Iterator[str]:
    """Each dotted name that the code imports. `from a import b` gives both a and a.b."""
    for node in ast.walk(module):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            yield from (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))
