"""Short messages in the corner of the page."""

from typing import Literal

from ..runtime.bridge import Page


def notify(page: Page, text: str, kind: Literal["info", "warning", "error"] = "info") -> None:
    page.send("notice", {"text": text, "kind": kind})
