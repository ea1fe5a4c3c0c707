"""The manual's pages as HTML, for Help in the app."""

import json

from markdown_it import MarkdownIt

from .tools import PROJECT

PAGES = (
    *("using", "figures", "working", "drawing", "design", "sharing"),
    *("file-format", "methods", "api"),
)


def manual() -> bytes:
    """Each page's name, title and markup."""
    markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
    pages = []
    for name in PAGES:
        text = (PROJECT / "docs" / f"{name}.md").read_text(encoding="utf-8")
        title = text.partition("\n")[0].removeprefix("# ").replace("`", "")
        pages.append({"name": name, "title": title, "html": markdown.render(text)})
    return json.dumps(pages).encode()
