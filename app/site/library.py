"""The Python that the browser gets: the standard library and the pinned wheels, as bytecode."""

import os
import re
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

from .cache import cache_root, cached, digest, sha256
from .distribution import Sources, official_hashes, webassembly_wheels
from .tools import IN_PYODIDE, LOCKS, download_wheels, node_modules, run_in_pyodide

COMPILER = IN_PYODIDE / "compile.py"
# Code that nothing in a browser can run: test suites, documentation tools and command lines.
NEVER_RUN = re.compile(
    r"(.*/)?(tests|_examples|_pyinstaller)/"
    r"|bokeh/(sphinxext|command|server/static)/|panel/(command|dist)/"
)
# The files beside the code that the libraries read. Model parts for other systems stay out.
DATA = re.compile(
    r".*wasm32-emscripten\.so|scipy\.libs/.*|.*\.dist-info/METADATA"
    r"|bokeh/(_sri/3\.9\..*|core/_templates/.*)"
    r"|pyviz_comms/(notebook\.js|labextension/package\.json)"
    r"|panel/(package\.json|.*\.html|(_templates|theme|template)/.*)"
)


def wheels(sources: Sources) -> list[Path]:
    """Every wheel that goes into the browser."""
    lock = LOCKS / "browser.txt"
    pins = lock.read_text()

    def all_match(folder: Path) -> bool:
        matching = [wheel for wheel in folder.glob("*") if f"sha256:{sha256(wheel)}" in pins]
        return len(matching) == pins.count("==")

    step = "Fetching Panel, Bokeh and their dependencies"
    folder = cached(
        "wheels", digest(lock), step, lambda to: download_wheels(lock, to, "3.14"), all_match
    )
    return [*webassembly_wheels(official_hashes(), sources), *sorted(folder.glob("*.whl"))]


def members(archive: Path, pattern: str = ".*") -> Iterator[tuple[str, bytes]]:
    """The name and content of each file in a wheel whose whole name matches."""
    with zipfile.ZipFile(archive) as opened:
        for name in sorted(opened.namelist()):
            if not name.endswith("/") and re.fullmatch(pattern, name):
                yield name, opened.read(name)


def archives(all_wheels: list[Path]) -> list[Path]:
    """The standard library, and then the wheels."""
    return [node_modules() / "pyodide/python_stdlib.zip", *all_wheels]


def compiled_library(all_wheels: list[Path]) -> Path:
    """A folder laid out as /lib/python3.14 is in the browser."""
    standard, *_ = archives(all_wheels)

    def make(folder: Path) -> None:
        for archive in [standard, *all_wheels]:
            base = folder if archive == standard else folder / "site-packages"
            wanted = rf"(?!{NEVER_RUN.pattern})(.*\.py|{DATA.pattern})"
            write_files(base, dict(members(archive, wanted)))
        run_in_pyodide(COMPILER, folder, {})

    key = digest(
        *(wheel.name for wheel in all_wheels),
        *(standard, NEVER_RUN.pattern, DATA.pattern, COMPILER),
    )
    return cached("library", key, "Compiling the libraries to bytecode", make)


def compiled_sources(sources: dict[str, bytes]) -> dict[str, bytes]:
    """Our own files with bytecode for each module. Only those not seen before are compiled."""
    store = cache_root() / f"bytecode-{digest(node_modules().parent.name, COMPILER)}"
    store.mkdir(exist_ok=True)
    kept = {name: store / digest(name, sources[name]) for name in sources if name.endswith(".py")}
    if new := {name: sources[name] for name, path in kept.items() if not path.exists()}:
        with tempfile.TemporaryDirectory(dir=store) as scratch:
            write_files(Path(scratch), new)
            run_in_pyodide(COMPILER, Path(scratch), {})
            for name in new:
                Path(scratch, f"{name}c").replace(kept[name])
    data = {name: content for name, content in sources.items() if name not in kept}
    return data | {f"{name}c": path.read_bytes() for name, path in kept.items()}


def write_files(folder: Path, files: dict[str, bytes]) -> None:
    """Write files by their relative names, making folders as needed."""
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def file_names(folder: Path) -> list[str]:
    """The relative names of all files under a folder, but for Python's own caches."""
    names = []
    for parent, _, files in os.walk(folder):
        inside = Path(parent).relative_to(folder).parts
        if "__pycache__" not in inside:
            names += ["/".join([*inside, file]) for file in files]
    return sorted(names)
