"""Switches Draw mode on and off, and the form of names. Each loads when it is first wanted."""

from functools import cache
from typing import TYPE_CHECKING

from ..runtime.bridge import Page
from ..shell.store import Store
from . import doubts
from .settings import DRAW

if TYPE_CHECKING:
    from .names import Names


def attach(page: Page, store: Store) -> None:
    @cache
    def load() -> None:
        from .editor import Editor

        Editor(page, store)

    @cache
    def names() -> "Names":
        from .names import Names

        return Names(page, store)

    def switch() -> None:
        store.cover(store[DRAW] != "off")
        if store[DRAW] != "off":
            page.with_widgets(load)

    page.on("names.open", lambda is_open: page.with_widgets(lambda: names().set_open(is_open)))
    store.watch(switch, DRAW)
    doubts.attach(page, store)
