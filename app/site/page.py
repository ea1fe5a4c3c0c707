"""Turns static/ into one HTML document, with its scripts and styles inside."""

import base64
import json
import os
import platform
import re
import sys
from collections.abc import Mapping

from .cache import BuildError
from .tools import PROJECT, node_modules, run

STATIC = PROJECT / "static"
STYLE = re.compile(r'<link rel="stylesheet" href="([^":]+)"\s*/?>')
SCRIPT = re.compile(r'<script type="module" src="([^":]+)"></script>')


def bundle(entry: str, *options: str) -> str:
    """A script or style sheet under static/, with all that it imports, minified."""
    packages = node_modules()
    programs = [*packages.glob("@esbuild/*/bin/esbuild"), *packages.glob("@esbuild/*/esbuild.exe")]
    if not programs:
        raise BuildError(f"esbuild has no program for {sys.platform} on {platform.machine()}.")
    pictures = [f"--loader:.{kind}=dataurl" for kind in ("svg", "png", "woff2")]
    return run(
        *(programs[0], entry, "--bundle", "--format=esm", "--minify", "--log-level=error"),
        *(*pictures, *options),
        cwd=STATIC,
        env={**os.environ, "NODE_PATH": str(packages)},
    ).decode()


def worker() -> str:
    """The worker's module, with Pyodide's JavaScript in it."""
    return bundle("runtime/worker.js", "--external:node:*", "--external:ws")


def document() -> str:
    """index.html with the files that it names put inside."""
    page = (STATIC / "index.html").read_text(encoding="utf-8")
    page = STYLE.sub(lambda found: f"<style>{bundle(found[1])}</style>", page)
    icon = base64.b64encode((STATIC / "site/icon.svg").read_bytes()).decode()
    page = _with_head(page, f'<link rel="icon" href="data:image/svg+xml;base64,{icon}">')
    # `<!--` would change how HTML finds the script's end; esbuild has dealt with `</script`.
    return SCRIPT.sub(
        lambda found: '<script type="module">{}</script>'.format(
            bundle(found[1]).replace("<!--", r"\x3c!--")
        ),
        page,
    )


def hosted(page: str, build_id: str, parts: Mapping[str, object], has_single_file: bool) -> str:
    """The page that fetches its parts from beside it."""
    build = {"id": build_id, "parts": parts, "singleFile": has_single_file}
    return _with_head(page, _manifest(build))


def single_file(page: str, parts: dict[str, bytes]) -> str:
    """The page that holds its parts."""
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
