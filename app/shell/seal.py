"""What a student may see and do while an exercise is open. All that is not named here is shut.

The store then holds no solved mechanism either, so a view has nothing to give away.
"""

from collections.abc import Callable
from typing import Any

from kinematics.reading.description import Description

from ..runtime.bridge import Handler, Page
from .state import text

STUDENT = text("student")
LINK_KEYS = {STUDENT.key, "embed", "notation", "imaginary"}
# The exercise itself, the page's frame, and the ways to other work.
FROM_PAGE = {
    *("student.mark", "student.open", "student.edit"),
    *("set", "undo", "redo", "figures.sizes"),
    *("example", "editor.new", "sharing.link", "sharing.open", "sharing.resume"),
}
TO_PAGE = {
    *("student.sheet", "student.marks", "student.own"),
    *("settings", "status", "notice", "opened"),
    *("sharing.coming", "sharing.work"),
}


def is_sealed(description: Description) -> bool:
    return description.exercise is not None


class SealedPage:
    """The page as features get it. What it holds back arrives once the exercise is left."""

    def __init__(self, page: Page, description: Callable[[], Description]) -> None:
        self._page, self._description = page, description
        self._held: list[tuple[str, object]] = []

    def __getattr__(self, name: str) -> Any:
        return getattr(self._page, name)

    def send(self, kind: str, payload: object = None) -> None:
        if not is_sealed(self._description()):
            while self._held:
                self._page.send(*self._held.pop(0))
        elif kind not in TO_PAGE:
            self._held.append((kind, payload))
            return
        self._page.send(kind, payload)

    def on(self, kind: str, handler: Handler) -> None:
        def unless_sealed(payload: object) -> object:
            return None if is_sealed(self._description()) else handler(payload)

        self._page.on(kind, handler if kind in FROM_PAGE else unless_sealed)
