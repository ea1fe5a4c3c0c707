"""Switches Draw mode on and off. The editor itself loads when it is first wanted."""

from functools import cache

from ..runtime.bridge import Page
from ..shell.state import choice
from ..shell.store import Store

DRAW = choice("draw", "off", "on", "text")  # "text" shows the file beside the drawing


def attach(page: Page, store: Store) -> None:
    @cache
    def load() -> None:
        from .editor import Editor

        Editor(page, store)

    def switch() -> None:
        store.cover(store[DRAW] != "off")
        if store[DRAW] != "off":
            load()

    store.watch(switch, DRAW)
