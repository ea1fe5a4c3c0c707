"""Switches Draw mode on and off. The editor itself loads when it is first wanted."""

from functools import cache

from ..runtime.bridge import Page
from ..shell.store import Store
from .settings import DRAW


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
