"""The dashboard's entry point."""

from functools import cache, partial
from importlib import import_module
from typing import Any

from . import features
from .runtime.bridge import Page
from .sharing.opening import opening_state
from .shell.seal import SealedPage
from .shell.settings import COMPACT
from .shell.store import Store


def start(page: Page, opening: Any) -> Store:
    """Build the dashboard in the page, from the link or the saved work that it opened with."""
    for name in (*features.SETTINGS, *features.ALWAYS):
        import_module(name, __package__)
    store = Store(opening_state(page, opening))
    page = SealedPage(page, lambda: store.description)

    @cache
    def attach(module: str) -> None:
        import_module(module, __package__).attach(page, store)

    def attach_forms() -> None:
        for module in () if store[COMPACT] else features.FORMS:
            page.with_widgets(partial(attach, module))

    for module in features.ALWAYS:
        attach(module)
    store.watch(attach_forms, COMPACT)
    for tab, module in features.TABS.items():
        load = partial(attach, module)
        store.watch(
            load if tab in features.PLAIN_TABS else partial(page.with_widgets, load), tab=tab
        )
    return store
