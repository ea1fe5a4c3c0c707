"""Turns static/ into the hosted page, and into the single file that holds everything."""

import base64
import json
import os
import platform
import sys
from collections.abc import Mapping
from typing import NamedTuple, TypedDict

from .cache import BuildError
from .tools import PROJECT, node_modules, run

STATIC = PROJECT / "static"
STYLE = '<link rel="stylesheet" href="style.css">'
SCRIPT = '<script type="module" src="main.js"></script>'


class Document(NamedTuple):
    html: str
    style: str
    script: str


class Listed(TypedDict):
    """What the page knows of a part."""

    url: str
    size: int


def bundle(entry: str, *options: str) -> str:
    """A script or style sheet under static/, with all that it imports, minified."""
    packages = node_modules()
    programs = [*packages.glob("@esbuild/*/bin/esbuild"), *packages.glob("@esbuild/*/esbuild.exe")]
    if not programs:
        raise BuildError(f"esbuild has no program for {sys.platform} on {platform.machine()}.")
    pictures = [f"--loader:.{kind}=dataurl" for kind in ("svg", "png", "woff2")]
    return run(
        *(programs[0], entry, "--bundle", "--minify", "--log-level=error"),
        "--tsconfig-raw={}",  # An installed package has none, and must build the same page.
        *(*pictures, *options),
        cwd=STATIC,
        env={**os.environ, "NODE_PATH": str(packages)},
    ).decode()


def worker() -> str:
    """The worker's module, with Pyodide's JavaScript in it."""
    return bundle("runtime/worker.js", "--format=esm", "--external:node:*", "--external:ws")


def document() -> Document:
    """index.html with its icon inside, and the bundles of the two files that it names."""
    page = (STATIC / "index.html").read_text(encoding="utf-8")
    icon = base64.b64encode((STATIC / "site/icon.svg").read_bytes()).decode()
    page = _with_head(page, f'<link rel="icon" href="data:image/svg+xml;base64,{icon}">')
    script = bundle("main.js", "--format=iife", '--banner:js="use strict";')
    return Document(page, bundle("style.css"), script)


def hosted(
    document: Document, build_id: str, parts: Mapping[str, Listed], has_single_file: bool
) -> str:
    """The page that fetches its parts from beside it."""
    page = document.html.replace(STYLE, STYLE.replace("style.css", parts["style"]["url"]))
    # A module would not load from disk or in a sandboxed frame, even to say what is wrong.
    page = page.replace(SCRIPT, f'<script defer src="{parts["page"]["url"]}"></script>')
    build = {"id": build_id, "parts": parts, "singleFile": has_single_file}
    return _with_head(page, _manifest(build))


def single_file(document: Document, parts: dict[str, bytes]) -> str:
    """The page that holds its parts."""
    # `<!--` would change how HTML finds the script's end; esbuild has dealt with `</script`.
    script = document.script.replace("<!--", r"\x3c!--")
    page = document.html.replace(STYLE, f"<style>{document.style}</style>")
    page = page.replace(SCRIPT, f'<script type="module">{script}</script>')
    listed = {name: {"size": len(content)} for name, content in parts.items()}
    held = "".join(
        f'<script type="text/plain" id="part-{index}">{base64.b64encode(content).decode()}</script>'
        for index, content in enumerate(parts.values())
    )
    before, end, after = _with_head(page, _manifest({"parts": listed})).rpartition("</body>")
    return before + held + end + after


def _manifest(content: object) -> str:
    text = json.dumps(content).replace("<", r"\u003c")
    return f'<script type="application/json" id="build">{text}</script>'


def _with_head(page: str, addition: str) -> str:
    return page.replace("</title>", f"</title>{addition}", 1)
