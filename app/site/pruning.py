"""Splits the libraries into what the start needs, what can come later, and SciPy.

Only the timing of a download rests on this split. A module that is missing from the start is in
`later`, which `app.imports` fetches the moment that anything imports it.
"""

import ast
import json
import re
from collections.abc import Iterator
from pathlib import Path

from app.site.cache import cached, digest
from app.site.library import file_names
from app.site.tools import HERE, PACKAGES, run_in_pyodide

OURS = ("app", "kinematics")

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
[b"a".decode(encoding) for encoding in ("utf-8-sig", "ascii", "cp437", "cp1252")]
"""


def split(library: Path, sources: dict[str, bytes]) -> dict[str, list[str]]:
    """The library's files in the groups `start`, `later` and `scipy`, given our own sources."""
    traced = _trace(library, sources)
    names = file_names(library)
    scipy = {name for name in names if name.startswith("site-packages/scipy")}
    packages = {_package(name) for name in traced["start"]}
    data = {name for name in names if not name.endswith((".pyc", ".so"))}
    start = set(traced["start"]) | {
        name for name in data - scipy if _package(name) in packages or "-info/" in name
    }
    # Whole subpackages stay, so SciPy's own late imports within them are safe.
    used = {_scipy_subpackage(name) for name in traced["scipy"]} | {None}
    return {
        "start": [name for name in names if name in start],
        "later": [name for name in names if name not in start and name not in scipy],
        "scipy": [name for name in names if name in scipy and _scipy_subpackage(name) in used],
    }


def _package(name: str) -> str:
    return name.removeprefix("site-packages/").partition("/")[0]


def _scipy_subpackage(name: str) -> str | None:
    found = re.match(r"site-packages/scipy/([a-z]\w*)/", name)
    return found[1] if found else None


def _trace(library: Path, sources: dict[str, bytes]) -> dict[str, list[str]]:
    modules = [ast.parse(text, name) for name, text in sources.items() if name.endswith(".py")]
    at_start = {found for module in modules for found in _imports(module, in_functions=False)}
    anywhere = {found for module in modules for found in _imports(module, in_functions=True)}
    prepare = (PACKAGES / "app/imports.py").read_text(encoding="utf-8") + "\nstand_in()"
    stages = {
        "start": [prepare, *sorted(s for top, s in at_start if top != "scipy"), WARM_UP],
        "scipy": ["import scipy.optimize", *sorted(s for top, s in anywhere if top == "scipy")],
    }

    def trace(folder: Path) -> None:
        printed = run_in_pyodide("trace.py", library, {"stages": stages})
        (folder / "files.json").write_bytes(printed.splitlines()[-1])

    key = digest(library.name, json.dumps(stages), HERE / "in_pyodide/trace.py")
    folder = cached("trace", key, "Finding the modules that the start needs", trace)
    traced: dict[str, list[str]] = json.loads((folder / "files.json").read_bytes())
    return traced


def _imports(node: ast.AST, in_functions: bool) -> Iterator[tuple[str, str]]:
    """The top-level package and a statement for each import of code that is not ours."""
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.Import):
            names = [alias.name for alias in child.names]
        elif isinstance(child, ast.ImportFrom) and child.module and not child.level:
            # `from a import b` may name a module. Listing every b would only spoil the cache.
            may_be_modules = child.module in ("scipy", "numpy", "importlib", "urllib")
            names = [f"{child.module}.{a.name}" for a in child.names if may_be_modules]
            names.append(child.module)
        else:
            names = []
            is_function = isinstance(child, ast.FunctionDef | ast.AsyncFunctionDef)
            for_types = isinstance(child, ast.If) and "TYPE_CHECKING" in ast.unparse(child.test)
            if not for_types and (in_functions or not is_function):
                yield from _imports(child, in_functions)
        for name in names:
            if (top := name.partition(".")[0]) not in OURS:
                yield top, f"import pkgutil; pkgutil.resolve_name({name!r})"
