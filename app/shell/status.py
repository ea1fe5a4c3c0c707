"""Keeps the page's header, settings and status in step with the store."""

from typing import Any

from kinematics import Mechanism, example
from kinematics.mechanism import model_of

from ..runtime.bridge import Page
from .display import brief, sentence, with_unit
from .state import SETTINGS
from .store import Store


def attach(page: Page, store: Store) -> None:
    def change(message: dict[str, str]) -> None:
        setting = SETTINGS[message["key"]]
        store.set(setting, setting.read(message["text"]))

    def show_settings() -> None:
        page.send("settings", {key: each.write(store[each]) for key, each in SETTINGS.items()})

    def show_status() -> None:
        page.send("status", _status(store))

    page.on("set", change)
    page.on("undo", lambda _: store.undo())
    page.on("redo", lambda _: store.redo())
    page.on("settle", lambda _: store.settle())
    page.on("end-preview", lambda _: store.preview(None))
    page.on("into-travel", lambda _: store.edit(store.in_travel or store.description))
    page.on("example", lambda name: store.open(example(name)))
    store.watch(show_settings, "view")
    store.watch(show_status, "description", "fault", "previewed", "tab")
    store.watch(lambda: page.send("unsettled"), "mechanism")
    store.watch(lambda: page.send("opened"), "openings")


def _status(store: Store) -> dict[str, Any]:
    condition = "stale" if store.fault else "good"
    return {
        "name": store.description.name,
        "condition": "preview" if store.previewed else condition if store.good else "none",
        "fault": "The linkage is fine, but not at this position. " * bool(store.in_travel)
        + sentence(store.fault),
        "inTravel": store.in_travel and _position(store.in_travel),
        "canUndo": bool(store.history.past),
        "canRedo": bool(store.history.future),
    }


def _position(mechanism: Mechanism) -> str:
    model = model_of(mechanism)
    unit = "°" if model.plan.turns else mechanism.unit
    return with_unit(brief(model.written(model.driver, model.position), 10), unit)
