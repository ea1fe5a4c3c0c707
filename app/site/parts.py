"""The site's parts: packed blobs that the page unpacks itself, so a host need not compress."""

import gzip
import json
import lzma
from collections.abc import Callable
from functools import partial
from pathlib import Path

from . import page, pruning
from .cache import cached, digest
from .library import compiled_library, compiled_sources, file_names, members
from .reach import module_name
from .tools import OURS, node, node_modules, run

NATIVE_ONLY = ("app/site/", "app/commands/", "app/notebook/", "app/cli.py")
BOKEH_JS = "bokeh/server/static/js/"
# In one piece, because what a stream gives depends on how its input happens to arrive.
ZSTD = """const params = { [zlib.constants.ZSTD_c_compressionLevel]: 19 };
require("stream/consumers").buffer(process.stdin)
  .then((whole) => process.stdout.write(zlib.zstdCompressSync(whole, { params })));"""
MATH_FONT = "@fontsource/stix-two-math/files/stix-two-math-latin-400-normal.woff2"


def gzipped(content: bytes) -> bytes:
    """What the browser can unpack. It has no time stamp, so that equal builds are equal bytes."""
    return gzip.compress(content, compresslevel=9, mtime=0)


def zstd(content: bytes) -> bytes:
    """A quarter smaller, and as quick to unpack. Node packs it, since Python 3.11 cannot."""
    return run(node(), "--eval", ZSTD, given=content)


def xz(content: bytes) -> bytes:
    """The smallest, but slow to unpack, and so for what no start waits for."""
    return lzma.compress(content, check=lzma.CHECK_CRC32)


def _once(name: str, key: str, pack: Callable[[], bytes]) -> bytes:
    """A large part that seldom changes."""

    def make(folder: Path) -> None:
        (folder / "part").write_bytes(pack())

    return (cached("packed", digest(name, key), f"Packing {name}", make) / "part").read_bytes()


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
    """The interpreter, and the libraries and our own code as `pruning` splits them."""
    library, sources = compiled_library(wheels), own_sources()
    theirs, ours = pruning.split(library, wheels, sources), pruning.split_own(sources)
    interpreter = node_modules() / "pyodide/pyodide.asm.wasm"

    def libraries(part: str, pack: Callable[[bytes], bytes]) -> bytes:
        return _once(
            f"the libraries ({part})",
            digest(library.name, pack.__name__, *theirs[part]),
            lambda: pack(archive({file: (library / file).read_bytes() for file in theirs[part]})),
        )

    def own(part: str, more: dict[str, bytes]) -> bytes:
        files = compiled_sources({file: sources[file] for file in ours[part]}) | more
        return archive({f"site-packages/{file}": files[file] for file in files})

    # Each is a part of its own, so that an update of ours does not download the libraries again.
    on_demand = {
        "features": ours["features"],
        "libraries": theirs["features"],
        **{part: theirs[part] for part in ("widgets", "later")},
    }
    modules = {
        part: [module_name(file) for file in files if file.endswith((".py", ".pyc", ".so"))]
        for part, files in on_demand.items()
    }
    return {
        "interpreter": _once(
            "Python", digest(interpreter), lambda: gzipped(interpreter.read_bytes())
        ),
        "start": libraries("start", gzipped),
        "app": zstd(own("start", {"app/runtime/parts.json": json.dumps(modules).encode()})),
        "features": zstd(own("features", {})),
        "libraries": libraries("features", zstd),
        **{part: libraries(part, xz) for part in ("later", "scipy")},
        **{part: libraries(part, zstd) for part in ("numpy", "widgets")},
    }


def asset_parts(assets: dict[str, bytes]) -> dict[str, bytes]:
    """These assets, a font, and what the dashboard computes in advance."""
    from . import prebuilt

    assets = assets | prebuilt.files() | {"math.woff2": (node_modules() / MATH_FONT).read_bytes()}
    return {f"asset:{name}": gzipped(content) for name, content in assets.items()}


def scripts(wheels: list[Path]) -> dict[str, bytes]:
    """The worker's module, BokehJS with Panel's models and style sheets, and MathJax."""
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

    mathjax = script(bokeh, f"{BOKEH_JS}bokeh-mathjax.min.js")
    return {"worker": page.worker().encode(), "bokeh": widgets(), "mathjax": mathjax}


def packed_scripts(scripts: dict[str, bytes]) -> dict[str, bytes]:
    """For the single file. A hosted site has them as they are, as security policies ask."""
    return {
        name: _once(f"the {name} script", digest(text), partial(gzipped, text))
        for name, text in scripts.items()
    }
