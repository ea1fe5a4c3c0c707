"""The manual's pages as HTML, for Help in the app."""

import json
import re

from markdown_it import MarkdownIt

from app.site.tools import PROJECT

PAGES = ("using", "working", "drawing", "design", "sharing", "file-format", "methods", "api")


def manual() -> bytes:
    """Each page's name, title and markup. Pictures stay out, to keep the app small."""
    markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
    pages = []
    for name in PAGES:
        if (path := PROJECT / "docs" / f"{name}.md").exists():
            text = re.sub(r"!\[[^]]*\]\([^)]*\)", "", path.read_text(encoding="utf-8"))
            title = text.partition("\n")[0].removeprefix("# ").replace("`", "")
            pages.append({"name": name, "title": title, "html": markdown.render(text)})
    return json.dumps(pages).encode()
