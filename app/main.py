"""The dashboard's entry point."""

from functools import cache, partial
from importlib import import_module
from typing import Any

from . import features
from .runtime.bridge import Page
from .sharing.opening import opening_state
from .shell.store import Store


def start(page: Page, opening: Any) -> Store:
    """Build the dashboard in the page, from the link or the saved work that it opened with."""
    for name in (*features.SETTINGS, *features.ALWAYS):
        import_module(name, __package__)
    store = Store(opening_state(page, opening))

    @cache
    def attach(module: str) -> None:
        import_module(module, __package__).attach(page, store)

    for module in features.ALWAYS:
        attach(module)
    for tab, module in features.TABS.items():
        store.watch(partial(attach, module), tab=tab)
    return store
