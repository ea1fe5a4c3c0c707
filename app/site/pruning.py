"""Splits the Python files into the parts in which they are downloaded, and leaves out the rest.

| Part | Holds what the earlier ones lack of |
| --- | --- |
| `start`, `numpy` | what the first stage imports, which draws the figures |
| `features` | our other modules, and what they import apart from the libraries below |
| `widgets` | Panel and Bokeh |
| `later` | the rest of NumPy that we or SciPy use, and what running libraries may import |
| `scipy` | the subpackages of SciPy that we import |

All of it follows from our sources. Only timing rests on which part holds a module, since
`runtime.imports` fetches a part the moment that anything imports from it.
"""

import json
import re
from collections.abc import Iterable
from pathlib import Path

from .. import features
from . import reach
from .cache import cached, digest
from .library import archives, file_names, members
from .reach import import_graph, module_name, reached
from .tools import IN_PYODIDE, OURS, run_in_pyodide

# Libraries import some modules only once they are used, so the traces use them a little.
USE_NUMPY = """
stand_in()
import compression.lzma, compression.zstd, numpy
numpy.unique(numpy.ones(2)), numpy.percentile([1.0], [5]), str(numpy.ones(2))
[b"aaaa".decode(encoding) for encoding in ("utf-8-sig", "utf-16", "ascii", "cp437", "cp1252")]
import importlib.resources
importlib.resources.files("numpy").joinpath("version.pyc").read_bytes()
"""
USE_WIDGETS = """
import panel, bokeh.models, bokeh.core.json_encoder, bokeh.document
plot = bokeh.models.Plot(tools=[bokeh.models.HoverTool(tooltips="@x")])
plot.add_glyph(bokeh.models.ColumnDataSource({"x": numpy.ones(2)}), bokeh.models.Line(x="x"))
controls = [panel.widgets.FloatSlider(), panel.widgets.Select(options=[1])]
document = bokeh.document.Document()
document.add_root(panel.Column(plot, *controls).get_root(document))
bokeh.core.json_encoder.serialize_json(document.to_json())
"""
WIDGET_PACKAGES = ("panel", "param", "bokeh")
# Python finds a codec by its name, and Panel a widget's model.
FOUND_BY_NAME = ("encodings.", "panel.models.")
# Libraries name these for a terminal, a debugger or other processes, and a page has none of them.
NO_USE_IN_A_PAGE = ("_pyrepl", "doctest", "multiprocessing", "pdb", "pydoc")


def split_own(sources: dict[str, bytes]) -> dict[str, list[str]]:
    """Our own files in the parts `start` and `features`. A data file goes with its package."""
    first = _first_stage(sources)
    start = [
        file
        for file in sources
        if module_name(file if file.endswith(".py") else file.rpartition("/")[0]) in first
    ]
    return {"start": start, "features": [file for file in sources if file not in start]}


def split(library: Path, wheels: list[Path], sources: dict[str, bytes]) -> dict[str, list[str]]:
    """The library's files in their parts, given our own sources."""
    files = file_names(library)
    known = {module_name(file) for file in files if _is_code(file)}
    graph = import_graph(sources)
    imported = reached(graph, graph) & known
    from_scipy = {name for name in imported if _top(name) == "scipy"}
    from_widgets = {name for name in imported if _top(name) in WIDGET_PACKAGES}
    from_numpy = {name for name in imported if _top(name) == "numpy"}
    others = imported - from_scipy - from_widgets - from_numpy
    at_once = _first_stage(sources) & known

    stand_ins = (OURS["app"] / "runtime/imports.py").read_text(encoding="utf-8")
    start = _trace(library, stand_ins + USE_NUMPY)
    start |= _trace_imports(library, at_once, start)
    ours = start | _trace_imports(library, others, start)
    widgets = ours | _trace(library, stand_ins + USE_NUMPY + USE_WIDGETS)
    widgets |= _trace_imports(library, from_widgets, widgets, stand_ins + "stand_in()\n")
    for_scipy = _trace_imports(library, from_scipy, set())
    on_demand = for_scipy | _trace_imports(library, from_numpy, start)

    running = {module_name(file) for file in widgets | on_demand if _is_code(file)}
    possible = _possible(
        library, wheels, running | {n for n in known if n.startswith(FOUND_BY_NAME)}
    )
    later = on_demand | {file for file in files if module_name(file) in possible}
    # Whole subpackages stay, because compiled code has imports that no source shows.
    used = {None, *map(_scipy_subpackage, for_scipy)}
    scipy = {file for file in files if file.startswith("site-packages/scipy")}
    packages = {_top(module_name(file)) for file in widgets}
    widgets |= {
        file
        for file in files
        if not _is_code(file) and _top(module_name(file)).partition("-")[0] in packages
    }
    numpy = {file for file in start if _top(module_name(file)) == "numpy"}
    parts = {
        "start": start - numpy,
        "numpy": numpy,
        "features": ours - start,
        "widgets": widgets - ours,
        "later": later - widgets - scipy,
        "scipy": {file for file in scipy if _scipy_subpackage(file) in used},
    }
    return {part: [file for file in files if file in held] for part, held in parts.items()}


def _first_stage(sources: dict[str, bytes]) -> set[str]:
    """The modules that are imported before any widget is."""
    tabs = [features.TABS[tab] for tab in features.PLAIN_TABS]
    plain = [f"app{name}" for name in (*features.SETTINGS, *features.ALWAYS, *tabs)]
    return reached(import_graph(sources, at_once=True), ["app.launch", "app.main", *plain])


def _possible(library: Path, wheels: list[Path], running: set[str]) -> set[str]:
    """What these modules can go on to import, but for libraries that they treat as optional."""

    def write_graph(folder: Path) -> None:
        sources = {
            name: text for each in archives(wheels) for name, text in members(each, r".*\.py")
        }
        (folder / "graph.json").write_text(json.dumps(import_graph(sources), default=sorted))

    key = digest(library.name, Path(reach.__file__))
    graph = cached("graph", key, "Reading the libraries' imports", write_graph) / "graph.json"
    installed = {_top(module_name(path.name)) for path in (library / "site-packages").iterdir()}
    optional = installed.union(NO_USE_IN_A_PAGE) - {_top(name) for name in running}
    return reached(json.loads(graph.read_bytes()), running, lambda name: _top(name) not in optional)


def _is_code(file: str) -> bool:
    return file.endswith((".pyc", ".so"))


def _top(module: str) -> str:
    return module.partition(".")[0]


def _scipy_subpackage(file: str) -> str | None:
    found = re.match(r"site-packages/scipy/([a-z]\w*)/", file)
    return found[1] if found else None


def _trace_imports(
    library: Path, modules: set[str], loaded: Iterable[str], prepare: str = ""
) -> set[str]:
    """A short trace of only what is new, so that a new import of ours seldom repeats a long one."""
    new = sorted(modules - {module_name(file) for file in loaded})
    return _trace(library, prepare + "".join(f"import {name}\n" for name in new)) if new else set()


def _trace(library: Path, code: str) -> set[str]:
    """The library's files that Python loads to run this code."""
    script = IN_PYODIDE / "trace.py"

    def trace(folder: Path) -> None:
        printed = run_in_pyodide(script, library, {"code": code})
        (folder / "files.json").write_bytes(printed.splitlines()[-1])

    folder = cached("trace", digest(library.name, code, script), "Tracing imports", trace)
    return set(json.loads((folder / "files.json").read_bytes()))
