"""Joins the page's own modules into one script, without the build's Node."""

import re
from pathlib import Path

_IMPORT = re.compile(r'^import [^;]*"(\.[^"]*)";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export ", re.MULTILINE)
_COMMENT = re.compile(r"^ *(//.*|/\*\*(?s:.*?)\*/)\n", re.MULTILINE)


def joined(entry: Path) -> str:
    """The modules share one scope, so their top-level names must differ."""
    modules: dict[Path, str] = {}

    def add(path: Path) -> None:
        text = path.read_text(encoding="utf-8")
        for name in _IMPORT.findall(text):
            add((path.parent / name).resolve())
        modules[path] = _COMMENT.sub("", _EXPORT.sub("", _IMPORT.sub("", text)))

    add(entry)
    return "".join(modules.values())
