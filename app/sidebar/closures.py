"""Finds every way to assemble the mechanism at the paused position, and offers them to click."""

import asyncio
import math
import time
from collections.abc import Generator
from typing import Any

import numpy as np

from kinematics import Mechanism
from kinematics.mechanism import branch_of, model_of, moved_to, search_assemblies
from kinematics.solver.circuits import circuit
from kinematics.solver.closure import distance

from ..figures.drawing import thumbnail
from ..runtime.bridge import Page
from ..shell import edits
from ..shell.settings import OVERLAYS
from ..shell.store import Store

MOST_THUMBNAILS = 96
THUMBNAIL_SIZE = (112, 76)
# The longest that a search keeps the user's messages waiting, in seconds.
BREATH = 0.04
# Branches that cross are drawn this far on, in radians or sizes, where they have come apart.
FURTHER_ON = math.radians(45)


def attach(page: Page, store: Store) -> None:
    closures = Closures(page, store)
    page.on("settle", lambda _: closures.search())
    page.on("search-closures", closures.resume)
    page.on("cancel-search", closures.cancel)
    page.on("choose-closure", closures.choose)


class Closures:
    def __init__(self, page: Page, store: Store) -> None:
        self.page, self.store = page, store
        self.found: tuple[Mechanism, ...] = ()
        self._pictured: tuple[Mechanism, ...] = ()  # on the page, also while a search runs
        self._offer: dict[str, Any] = {}
        self._searched: Mechanism | None = None  # what `found` is for, or will be
        self._cancelled: tuple[str, ...] | None = None  # the parts of the mechanism given up on

    async def search(self) -> None:
        mechanism = self.store.shown
        is_wanted = self.store.tab is not None or "ghosts" in self.store[OVERLAYS]
        if mechanism is None or not is_wanted or mechanism is self._searched:
            return
        self._searched = mechanism
        if mechanism in self.found:
            self._show(mechanism)
        elif self._cancelled == _parts(mechanism):
            self.cancel(None)
        else:
            self.found = ()
            await self._run(mechanism)

    async def resume(self, _: None) -> None:
        self._searched = self._cancelled = None
        await self.search()

    def cancel(self, _: None) -> None:
        self._cancelled = _parts(self.store.mechanism)
        self.page.send("closures", {"pictures": [], "note": "Search stopped.", "isStopped": True})

    def choose(self, index: int) -> None:
        if index >= len(self._pictured) or not edits.is_working(self.store):
            return
        chosen = self._pictured[index]
        if self.store.shown in self.found or (self.found and self._searched is self.store.shown):
            self.store.edit(chosen)
        else:  # The click came after an edit, when the pictures were of an earlier mechanism.
            self.store.edit(edits.in_closure(chosen, edits.on_show(self.store)))

    async def _run(self, mechanism: Mechanism) -> None:
        self.page.send("closure-progress", 0)
        breathed = time.monotonic()
        for progress in self._find(mechanism):
            if time.monotonic() - breathed > BREATH:
                self.page.send("closure-progress", progress)
                await asyncio.sleep(0)
                if self.store.shown is not mechanism or self._cancelled == _parts(mechanism):
                    if self._searched is mechanism:
                        self._searched = None
                    return
                breathed = time.monotonic()
        self._show(mechanism)

    def _find(self, mechanism: Mechanism) -> Generator[float, None, None]:
        found, is_complete = yield from search_assemblies(mechanism)
        count = len(found)
        found = found[:MOST_THUMBNAILS]
        pictures = []
        for closure in found:
            pictures.append(thumbnail(_told_apart(closure), THUMBNAIL_SIZE, cycle=False))
            yield len(pictures) / len(found)
        at = self.store.display.input(self.store.position, 4)
        only = "The only closure" if is_complete else "One closure"
        note = f"{count} closures at {at}." if count > 1 else f"{only} at {at}."
        if crossing := sum(map(_is_crossing, found)):
            note = f"{crossing} branches cross at {at}, and are drawn further on."
            note += f" There are {count} closures in all." if count > crossing else ""
        if count > len(found):
            note += f" The first {len(found)} are shown."
        if not is_complete:
            is_large = all(block.is_algebraic for block in model_of(mechanism).plan.blocks)
            why = "a mechanism this large" if is_large else "a loop with gears or wheels in it"
            note += f" This list may not be complete: {why} may have more."
        self.found = tuple(found)
        self._offer = {"pictures": pictures, "names": _names(found), "note": note}

    def _show(self, mechanism: Mechanism) -> None:
        plan, poses = model_of(mechanism).plan, {self.store.position: self.store.now}
        gaps = []
        for other in self.found:
            if (at := _guessed_input(other)) not in poses:
                poses[at] = mechanism.solve([at])
            pose = {name: np.ravel(poses[at][name].position)[0] for name in plan.variables}
            gap = distance(plan, pose, pose | model_of(other).guess)
            gaps.append(gap if math.isfinite(gap) else math.inf)
        chosen = gaps.index(min(gaps)) if min(gaps) < 1e-3 else None
        self._pictured = self.found
        self.page.send("closures", self._offer | {"chosen": chosen})
        self.store.found(self.found)


def _guessed_input(closure: Mechanism) -> float:
    model = model_of(closure)
    stands = model.drives[0].value(model.guess)
    return model.position if stands is None else stands


def _is_crossing(closure: Mechanism) -> bool:
    """Such a closure is told by a pose beside the file's input."""
    return abs(_guessed_input(closure) - model_of(closure).position) > 1e-9


def _told_apart(closure: Mechanism) -> Mechanism:
    if not _is_crossing(closure):
        return closure
    model = model_of(closure)
    room = (closure.travel()[1] - model.position) / 2
    return moved_to(
        closure, model.position + min(FURTHER_ON * model.plan.scale(model.driver), room)
    )


def _names(found: list[Mechanism]) -> list[str]:
    """Open and crossed, if these are the two closures of a four-bar."""
    if len(found) != 2 or len(model_of(found[0]).plan.loops) != 1:
        return []
    names = [circuit(branch_of(each), _guessed_input(each)) or "" for each in found]
    return [name.capitalize() for name in names] if set(names) == {"open", "crossed"} else []


def _parts(mechanism: Mechanism) -> tuple[str, ...]:
    return model_of(mechanism).plan.names
