"""The dashboard's entry point."""

from functools import cache, partial
from importlib import import_module
from typing import Any

from app.bridge import Page
from app.dashboard import features
from app.dashboard.store import Store
from app.sharing.opening import opening_state


def start(page: Page, opening: Any) -> Store:
    """Build the dashboard in the page, from the link or the saved work that it opened with."""
    for name in (*features.SETTINGS, *features.ALWAYS):
        import_module(name)
    store = Store(opening_state(page, opening))

    @cache
    def attach(module: str) -> None:
        import_module(module).attach(page, store)

    for module in features.ALWAYS:
        attach(module)
    for tab, module in features.TABS.items():
        store.watch(partial(attach, module), tab=tab)
    return store
