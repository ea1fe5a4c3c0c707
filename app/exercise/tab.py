"""The Check my answer tab. The page keeps what is typed, and asks for boxes and marks."""

from functools import lru_cache
from typing import Any

from kinematics import Mechanism
from kinematics.exercise.marking import Marker
from kinematics.exercise.properties import driven
from kinematics.mechanism import model_of

from ..runtime.bridge import Page
from ..shell.settings import NOTATION
from ..shell.store import Store
from .answers import box, catalogue, marks
from .statement import driven_at


def attach(page: Page, store: Store) -> None:
    def marker(tolerance: float = 0.01) -> Marker:
        return _marker(store.mechanism, tolerance, store.short)

    def mark(request: dict[str, Any]) -> None:
        if store.shown:
            found = marker(request["tolerance"])
            keys = [key for key in request["keys"] or _usual(store.mechanism) if key in found.table]
            asked = found.table.boxes(keys or _usual(store.mechanism))
            sheet = {
                "given": driven_at(store.display),
                "boxes": [box(store.mechanism, askable) for askable in asked],
                "marks": marks(found, asked, request["typed"]),
            }
            page.send("check.sheet", sheet)

    def lead(key: str) -> None:
        from .steps import show_step

        if store.shown and key in marker().table:
            show_step(page, store, marker().table[key])

    def offer(_: None) -> None:
        if store.shown:
            page.send("check.catalogue", catalogue(marker()))

    page.on("check.mark", mark)
    page.on("check.lead", lead)
    page.on("check.catalogue", offer)
    store.watch(lambda: page.send("check.changed"), "mechanism", "position", NOTATION, tab="check")


_marker = lru_cache(maxsize=2)(Marker)


def _usual(mechanism: Mechanism) -> list[str]:
    """What a homework asks: the unknowns of the loops, their rates, and the effort for a load."""
    unknowns = driven(mechanism) or mechanism.drivers
    quantities = ("position", "velocity", "acceleration")
    efforts = [f"{driver}.effort" for driver in mechanism.drivers if model_of(mechanism).loading]
    return [*(f"{name}.{quantity}" for name in unknowns for quantity in quantities), *efforts]
