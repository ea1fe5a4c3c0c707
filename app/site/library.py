"""The Python that the browser gets: the standard library and the pinned wheels, as bytecode."""

import re
import zipfile
from collections.abc import Iterator
from pathlib import Path

from app.site.cache import cached, digest
from app.site.distribution import Sources, official_hashes, webassembly_wheels
from app.site.tools import HERE, LOCKS, download_wheels, node_modules, run_in_pyodide

# Code that nothing in a browser can run: test suites, compilers, servers and terminals.
NEVER_RUN = re.compile(
    r"(.*/)?(tests|_examples|_pyinstaller)/|(_pyrepl|__phello__|wsgiref|xmlrpc)/"
    r"|numpy/(f2py|distutils)/|bokeh/(sphinxext|command|server/static)/|panel/(command|dist)/"
)
# The files beside the code that the libraries read. Compiled parts for other systems stay out.
DATA = re.compile(
    r".*wasm32-emscripten\.so|scipy\.libs/.*|.*\.dist-info/METADATA|xyzservices/data/.*"
    r"|(bokeh/core|panel)/_templates/.*|panel/(package\.json|theme/css/.*|template/.*)"
)


def wheels(sources: Sources) -> list[Path]:
    """Every wheel that goes into the browser."""
    lock = LOCKS / "browser.txt"
    folder = cached(
        "wheels",
        digest(lock),
        "Fetching Panel, Bokeh and their dependencies",
        lambda folder: download_wheels(lock, folder, python="3.14"),
    )
    return [*webassembly_wheels(official_hashes(), sources), *sorted(folder.glob("*.whl"))]


def members(archive: Path, pattern: str = ".*") -> Iterator[tuple[str, bytes]]:
    """The name and content of each file in a wheel whose whole name matches."""
    with zipfile.ZipFile(archive) as opened:
        for name in sorted(opened.namelist()):
            if not name.endswith("/") and re.fullmatch(pattern, name):
                yield name, opened.read(name)


def compiled_library(all_wheels: list[Path]) -> Path:
    """A folder laid out as /lib/python3.14 is in the browser."""
    standard = node_modules() / "pyodide/python_stdlib.zip"

    def make(folder: Path) -> None:
        for archive in [standard, *all_wheels]:
            base = folder if archive == standard else folder / "site-packages"
            wanted = rf"(?!{NEVER_RUN.pattern})(.*\.py|{DATA.pattern})"
            write_files(base, dict(members(archive, wanted)))
        # Docstrings are a third of the bytecode, and nobody reads them there.
        run_in_pyodide("compile.py", folder, {"optimize": 2})

    key = digest(
        *(wheel.name for wheel in all_wheels),
        *(standard, NEVER_RUN.pattern, DATA.pattern, HERE / "in_pyodide/compile.py"),
    )
    return cached("library", key, "Compiling the libraries to bytecode", make)


def write_files(folder: Path, files: dict[str, bytes]) -> None:
    """Write files by their relative names, making folders as needed."""
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def file_names(folder: Path) -> list[str]:
    """The relative names of all files under a folder, but for Python's own caches."""
    paths = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return sorted(path.as_posix() for path in paths if "__pycache__" not in path.parts)
