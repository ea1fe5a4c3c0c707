"""The site's parts: gzipped blobs that the page inflates itself, so a host need not compress."""

import gzip
import json
from collections.abc import Callable
from pathlib import Path

from . import page, pruning
from .cache import cached, digest
from .library import compiled_library, compiled_sources, file_names, members
from .tools import OURS, node_modules

NATIVE_ONLY = ("app/site/", "app/commands/", "app/cli.py")
BOKEH_JS = "bokeh/server/static/js/"
MATH_FONT = "@fontsource/stix-two-math/files/stix-two-math-latin-400-normal.woff2"


def compress(content: bytes) -> bytes:
    """Gzip without a time stamp, so that equal builds are equal bytes."""
    return gzip.compress(content, compresslevel=6, mtime=0)


def compress_once(name: str, key: str, content: Callable[[], bytes]) -> bytes:
    """The same for a large part that seldom changes."""

    def make(folder: Path) -> None:
        (folder / "part").write_bytes(compress(content()))

    return (cached("part", digest(name, key), f"Packing {name}", make) / "part").read_bytes()


def archive(files: dict[str, bytes]) -> bytes:
    """A line of JSON that lists [name, size], then the files end to end. The worker reads it."""
    index = json.dumps([[name, len(content)] for name, content in files.items()])
    return b"".join([index.encode(), b"\n", *files.values()])


def own_sources() -> dict[str, bytes]:
    """The files of our two packages that run in the browser."""
    paths = {f"{top}/{name}": at / name for top, at in OURS.items() for name in file_names(at)}
    return {
        name: path.read_bytes() for name, path in paths.items() if not name.startswith(NATIVE_ONLY)
    }


def python_parts(wheels: list[Path]) -> dict[str, bytes]:
    """The interpreter, the libraries in their three groups, and our own code."""
    library, sources = compiled_library(wheels), own_sources()
    groups = pruning.split(library, sources)
    interpreter = node_modules() / "pyodide/pyodide.asm.wasm"

    def group(name: str) -> bytes:
        return compress_once(
            f"the libraries ({name})",
            digest(library.name, *groups[name]),
            lambda: archive({file: (library / file).read_bytes() for file in groups[name]}),
        )

    later = [
        pruning.module_name(file) for file in groups["later"] if file.endswith((".pyc", ".so"))
    ]
    own = compiled_sources(sources | {"app/runtime/later.txt": " ".join(later).encode()})
    return {
        "interpreter": compress_once("Python", digest(interpreter), interpreter.read_bytes),
        "app": compress(archive({f"site-packages/{name}": own[name] for name in own})),
        **{name: group(name) for name in groups},
    }


def page_parts(assets: dict[str, bytes]) -> dict[str, bytes]:
    """The worker's script, these assets, a font, and what the dashboard computes in advance."""
    from . import prebuilt

    assets = assets | prebuilt.files() | {"math.woff2": (node_modules() / MATH_FONT).read_bytes()}
    named = {f"asset:{name}": content for name, content in assets.items()}
    named["worker"] = page.worker().encode()
    return {name: compress(content) for name, content in named.items()}


def bokeh_parts(wheels: list[Path]) -> dict[str, bytes]:
    """BokehJS with Panel's models and style sheets, and MathJax."""
    bokeh, panel = (next(w for w in wheels if w.name.startswith(n)) for n in ("bokeh-", "panel-"))

    def script(wheel: Path, name: str) -> bytes:
        return dict(members(wheel, name))[name]

    def widgets() -> bytes:
        styles = members(panel, r"panel/dist/(css|bundled/theme)/.*\.css")
        by_name = {name.removeprefix("panel/dist/"): text.decode() for name, text in styles}
        # Panel's models derive from the tables' classes, so those load though we show none.
        names = ("bokeh", "bokeh-widgets", "bokeh-tables")
        return b";\n".join(
            [
                *(script(bokeh, f"{BOKEH_JS}{name}.min.js") for name in names),
                script(panel, "panel/dist/panel.min.js"),
                f"Bokeh.panelStyles = {json.dumps(by_name)}".encode(),
            ]
        )

    key = digest(bokeh.name, panel.name, Path(__file__))
    return {
        "bokeh": compress_once("BokehJS", key, widgets),
        "mathjax": compress_once(
            "MathJax", key, lambda: script(bokeh, f"{BOKEH_JS}bokeh-mathjax.min.js")
        ),
    }
