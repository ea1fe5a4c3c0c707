"""Loads the student's view when an exercise opens, and the lecturer's when its dialog does."""

from functools import cache, partial
from importlib import import_module
from typing import Any

from ..runtime.bridge import Page
from ..shell.seal import STUDENT, is_sealed
from ..shell.settings import NOTATION
from ..shell.store import Store

# Each is answered by a method of the `View` in the module that it names.
MESSAGES = (
    *("student.mark", "student.open", "student.edit"),
    *("setter.offer", "setter.make", "setter.stop"),
)


def attach(page: Page, store: Store) -> None:
    @cache
    def view(module: str) -> Any:
        return import_module(f".{module}", __package__).View(page, store)

    def answer(kind: str, payload: object) -> object:
        module, _, method = kind.partition(".")
        return getattr(view(module), method)(payload)

    def sheet() -> object:
        return view("student").sheet() if is_sealed(store.description) else None

    for kind in MESSAGES:
        page.on(kind, partial(answer, kind))
    store.watch(lambda: page.send("student.sheet", sheet()), "description", STUDENT, NOTATION)
