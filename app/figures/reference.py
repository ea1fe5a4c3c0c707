"""Holds a reference when the page asks. What compares and draws it is imported only then."""

from ..runtime.bridge import Page
from ..shell.settings import REFERENCE
from ..shell.store import Store
from .panes import panes


def attach(page: Page, store: Store) -> None:
    def hold(_: None) -> None:
        from ..shell.reference import packed

        store.set(REFERENCE, packed(store.shown) if store.shown else "")

    def show() -> None:
        annotation = None
        if store[REFERENCE]:
            from ..shell.reference import reference
            from .held_paths import held_paths

            held, label = reference(store)
            annotation = held_paths(held) if held else None
            page.send("reference", label)
        panes(store).annotate("reference", annotation)

    page.on("reference.hold", hold)
    store.watch(show, "mechanism", REFERENCE)
