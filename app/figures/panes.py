"""Keeps the page's three panes up to date with the store."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import Literal, TypeAlias

from kinematics import Mechanism, Motion
from kinematics.mechanism import branch_of, description_of, model_of

from ..runtime.bridge import Page
from ..shell.settings import NOTATION, OVERLAYS, PLAYING
from ..shell.state import choice, number, text
from ..shell.store import Store
from .annotations import Annotation
from .centres import centrode_link
from .drawing import Look, mechanism_scene
from .frames import frames
from .polygons import Quantity, polygon_scene
from .scene import Scene
from .view import Size

CENTRODE = text("centrode")
# The polygon that is being built step by step, and the step, counted from 1.
STEPS = choice("steps", "off", "velocity", "acceleration")
STEP = number("step", 1, 1, 10_000)
Kind: TypeAlias = Literal["stills", "cycles"]


def scene_of(pane: str, mechanism: Mechanism, motion: Motion, size: Size, look: Look) -> Scene:
    if pane == "mechanism":
        return mechanism_scene(mechanism, motion, size, look)
    quantity: Quantity = "velocity" if pane == "velocity" else "acceleration"
    return polygon_scene(mechanism, quantity, motion, size, steady="steady" in look.overlays)


def cycles(mechanism: Mechanism, sizes: Mapping[str, Size], look: Look) -> dict[str, object]:
    """The message that the page plays."""
    motion = frames(mechanism)
    scenes = {p: scene_of(p, mechanism, motion, size, look).payload() for p, size in sizes.items()}
    return {"inputs": motion.input, "period": branch_of(mechanism).period, "scenes": scenes}


class Panes:
    """A paused page gets the exact picture at once, and asks for the cycle when it is idle."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._page: Page | None = None
        self._sizes: dict[str, Size] = {}
        self._annotations: dict[str, Annotation] = {}
        self._sent: dict[tuple[Kind, str], object] = {}  # what each scene on the page came from

    @property
    def look(self) -> Look:
        store, annotations = self._store, tuple(self._annotations.values())
        ghosts = store.closures if "ghosts" in store[OVERLAYS] else ()
        return Look(
            store[OVERLAYS], store[CENTRODE], ghosts, annotations, store[NOTATION] == "short"
        )

    @property
    def _step(self) -> tuple[Quantity, int] | None:
        quantity: Quantity = "velocity" if self._store[STEPS] == "velocity" else "acceleration"
        return None if self._store[STEPS] == "off" else (quantity, int(self._store[STEP]) - 1)

    def annotate(self, owner: str, annotation: Annotation | None) -> None:
        """Adds to the drawing of the mechanism, in place of what this owner added before."""
        if self._annotations.get(owner) is not annotation:
            self._annotations.pop(owner, None)
            self._annotations |= {owner: annotation} if annotation else {}
            self._redraw()

    def attach(self, page: Page) -> None:
        self._page = page
        page.on("figures.sizes", self._resize)
        page.on("figures.cycles", lambda _: self._send("cycles"))
        page.send("figures.sizes")  # asks the page for them
        settings = (OVERLAYS, CENTRODE, NOTATION, PLAYING, STEPS, STEP)
        self._store.watch(self._redraw, "mechanism", "position", "closures", *settings)
        self._store.watch(self._send_links, "mechanism", CENTRODE)

    def _resize(self, sizes: dict[str, list[int]]) -> None:
        self._sizes = {pane: (width, height) for pane, (width, height) in sizes.items() if width}
        self._redraw()

    def _source(self, kind: Kind, pane: str) -> object:
        """All that a scene depends on."""
        store, model = self._store, model_of(self._store.mechanism)
        motion = (branch_of(store.mechanism), model.speed, model.acceleration)
        paused = (store.position, self._step, store[NOTATION]) if kind == "stills" else None
        look = self.look if pane == "mechanism" else "steady" in store[OVERLAYS]
        return motion, store.mechanism.name, paused, look, self._sizes.get(pane)

    def _redraw(self) -> None:
        self._send("cycles" if self._store[PLAYING] else "stills")

    def _send(self, kind: Kind) -> None:
        """Sends the scenes of this kind that the page lacks, and names all that it must drop."""
        if not (self._page and self._store.shown):
            return
        stale = [key for key, source in self._sent.items() if source != self._source(*key)]
        for key in stale:
            del self._sent[key]
        sizes = {pane: size for pane, size in self._sizes.items() if (kind, pane) not in self._sent}
        if stale or sizes:
            mechanism = self._store.mechanism
            message = (
                cycles(mechanism, sizes, self.look) if kind == "cycles" else self._stills(sizes)
            )
            self._page.send(f"figures.{kind}", message | {"stale": stale})
            self._sent |= {(kind, pane): self._source(kind, pane) for pane in sizes}

    def _stills(self, sizes: Mapping[str, Size]) -> dict[str, object]:
        store, look = self._store, self.look
        scenes: dict[str, Scene] = {}
        message: dict[str, object] = {"input": store.position}
        if self._step:
            from .steps import Walkthrough

            quantity, wanted = self._step
            walk = Walkthrough(store.display, quantity, store.now)
            index = min(wanted, len(walk.steps) - 1)
            look = replace(look, annotations=(walk.annotation(index),))
            message["step"] = {
                "index": index,
                "count": len(walk.steps),
                "caption": walk.steps[index].caption,
            }
            if quantity in sizes:
                scenes[quantity] = walk.scene(index, sizes[quantity])
        for pane in sizes.keys() - scenes.keys():
            scenes[pane] = scene_of(pane, store.mechanism, store.now, sizes[pane], look)
        return message | {"scenes": {pane: scene.payload() for pane, scene in scenes.items()}}

    def _send_links(self) -> None:
        mechanism = self._store.mechanism
        links = list(description_of(mechanism).links)[1:]
        chosen = centrode_link(mechanism, self._store[CENTRODE]) if links else ""
        if self._page:
            self._page.send("figures.links", {"links": links, "chosen": chosen})


@cache
def panes(store: Store) -> Panes:
    return Panes(store)


def attach(page: Page, store: Store) -> None:
    panes(store).attach(page)
