"""Writes the site."""

import shutil
from pathlib import Path

from . import page
from .cache import BuildError, digest, report
from .distribution import Sources
from .library import file_names, wheels, write_files
from .licences import licences
from .offline import offline_files
from .parts import asset_parts, packed_scripts, python_parts, scripts
from .tools import OURS, PROJECT

SINGLE_FILE = "linkage-lab.html"
# Marks a folder as a site of ours, and says what it was built from.
STAMP = "parts/built-from.txt"


def build(folder: Path, sources: Sources, single_file: bool = True) -> None:
    """Write the site to `folder`, and with it the whole app as one file."""
    _check_destination(folder)
    stamp = _stamp(single_file)
    all_wheels = wheels(sources)
    notices = licences(all_wheels)
    parts = python_parts(all_wheels)
    report("Building the page ...")
    parts |= asset_parts({"licences.txt": notices})
    programs, document = scripts(all_wheels), page.document()
    files = hosted_files(stamp, document, parts, programs, single_file) | {"licences.txt": notices}
    if single_file:
        files[SINGLE_FILE] = page.single_file(document, parts | packed_scripts(programs)).encode()
    shutil.rmtree(folder / "parts", ignore_errors=True)
    (folder / SINGLE_FILE).unlink(missing_ok=True)
    # The stamp is filled in last, so that an interrupted build does not pass for a whole one.
    write_files(folder, {STAMP: b""} | files)
    (folder / STAMP).write_text(stamp)
    report(f"The site is in {folder}")


def hosted_files(
    stamp: str,
    document: page.Document,
    parts: dict[str, bytes],
    programs: dict[str, bytes],
    has_single_file: bool,
) -> dict[str, bytes]:
    """The page and all that it fetches, by name. A name under parts/ tells the content."""
    files: dict[str, bytes] = {}

    def add(name: str, content: bytes, kind: str) -> page.Listed:
        url = f"parts/{name.partition(':')[0]}-{digest(content)}.{kind}"
        files[url] = content
        return {"url": url, "size": len(content)}

    listed = {name: add(name, content, "bin") for name, content in parts.items()}
    listed |= {name: add(name, content, "js") for name, content in programs.items()}
    listed["page"] = add("page", document.script.encode(), "js")
    listed["style"] = add("style", document.style.encode(), "css")
    build_id = digest(stamp, *files)
    index = page.hosted(document, build_id, listed, has_single_file).encode()
    return files | offline_files(build_id, files) | {"index.html": index}


def is_current(folder: Path, single_file: bool = True) -> bool:
    """Whether `folder` holds a build of the present sources."""
    return (folder / STAMP).is_file() and (folder / STAMP).read_text() == _stamp(single_file)


def _stamp(single_file: bool) -> str:
    trees = OURS | {"static": page.STATIC, "docs": PROJECT / "docs"}
    files = {
        f"{top}/{name}": tree / name
        for top, tree in trees.items()
        for name in file_names(tree)
        if not name.startswith("site/project/")  # an installed package's copy of the last two
    }
    return digest(str(single_file), PROJECT / "package-lock.json", *files, *files.values())


def _check_destination(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise BuildError(f"{folder} is a file. Name a folder for the site.")
    taken = [name for name in ("index.html", "parts", SINGLE_FILE) if (folder / name).exists()]
    if taken and not (folder / STAMP).exists():
        raise BuildError(
            f"{folder} holds {taken[0]}, which an earlier build did not write. Name another folder."
        )
