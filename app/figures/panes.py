"""Keeps the page's three panes up to date with the store."""

from collections.abc import Mapping
from functools import cache

from app.bridge import Page
from app.dashboard.settings import NOTATION, OVERLAYS, PLAYING
from app.dashboard.state import text
from app.dashboard.store import Store
from app.figures.drawing import Look, centrode_link, mechanism_scene
from app.figures.frames import frames
from app.figures.marks import Annotation
from app.figures.polygons import polygon_scene
from app.figures.scene import Scene
from app.figures.view import Size
from kinematics import Mechanism, Motion

CENTRODE = text("centrode")


def scene_of(pane: str, mechanism: Mechanism, motion: Motion, size: Size, look: Look) -> Scene:
    if pane == "mechanism":
        return mechanism_scene(mechanism, motion, size, look)
    return polygon_scene(
        mechanism, "velocity" if pane == "velocity" else "acceleration", motion, size
    )


def cycles(mechanism: Mechanism, sizes: Mapping[str, Size], look: Look) -> dict[str, object]:
    """The message that the page plays."""
    motion = frames(mechanism)
    scenes = {p: scene_of(p, mechanism, motion, size, look).payload() for p, size in sizes.items()}
    return {"inputs": motion.input, "period": mechanism._branch.period, "scenes": scenes}


class Panes:
    """A paused page gets the exact picture at once, and asks for the whole cycle when it is idle."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._page: Page | None = None
        self._sizes: dict[str, Size] = {}
        self._annotations: dict[str, Annotation] = {}
        self._played: dict[str, object] = {}  # what each pane's cycle was drawn from
        self._step: tuple[str, int] | None = None

    @property
    def look(self) -> Look:
        return self._look(tuple(self._annotations.values()))

    def annotate(self, owner: str, annotation: Annotation | None) -> None:
        """Adds to the drawing of the mechanism, in place of what this owner added before."""
        if self._annotations.get(owner) is not annotation:
            self._annotations.pop(owner, None)
            self._annotations |= {owner: annotation} if annotation else {}
            self._redraw()

    def attach(self, page: Page) -> None:
        self._page = page
        page.on("figures.sizes", self._resize)
        page.on("figures.cycles", lambda _: self._send_cycles())
        page.send("figures.sizes")  # asks the page for them
        settings = (OVERLAYS, CENTRODE, NOTATION, PLAYING)
        self._store.watch(self._redraw, "mechanism", "position", "closures", *settings)
        self._store.watch(self._send_links, "mechanism", CENTRODE)

    def _look(self, annotations: tuple[Annotation, ...]) -> Look:
        store = self._store
        ghosts = store.closures if "ghosts" in store[OVERLAYS] else ()
        return Look(
            store[OVERLAYS], store[CENTRODE], ghosts, annotations, store[NOTATION] == "short"
        )

    def _resize(self, sizes: dict[str, list[int]]) -> None:
        self._sizes = {pane: (width, height) for pane, (width, height) in sizes.items() if width}
        self._redraw()

    def _source(self, pane: str) -> object:
        """All that a pane's cycle depends on."""
        mechanism = self._store.mechanism
        rates = (mechanism._compiled.speed, mechanism._compiled.acceleration)
        look = self.look if pane == "mechanism" else None
        return mechanism._branch, rates, mechanism.name, self._sizes[pane], look

    def _stale(self) -> dict[str, Size]:
        return {
            p: size for p, size in self._sizes.items() if self._played.get(p) != self._source(p)
        }

    def _redraw(self) -> None:
        if self._store[PLAYING]:
            self._send_cycles()
        else:
            self._send_stills()

    def _send_cycles(self) -> None:
        if self._page and self._store.shown and (stale := self._stale()):
            self._page.send("figures.cycles", cycles(self._store.mechanism, stale, self.look))
            self._played |= {pane: self._source(pane) for pane in stale}

    def _send_stills(self) -> None:
        store = self._store
        if not (self._page and store.shown):
            return
        stale = list(self._stale())
        for pane in stale:
            self._played.pop(pane, None)
        scenes = {
            pane: scene_of(pane, store.mechanism, store.now, size, self.look).payload()
            for pane, size in self._sizes.items()
        }
        self._page.send(
            "figures.stills", {"input": store.position, "scenes": scenes, "stale": stale}
        )

    def _send_links(self) -> None:
        mechanism = self._store.mechanism
        links = list(mechanism._description.links)[1:]
        chosen = centrode_link(mechanism, self._store[CENTRODE]) if links else ""
        if self._page:
            self._page.send("figures.links", {"links": links, "chosen": chosen})


@cache
def panes(store: Store) -> Panes:
    return Panes(store)


def attach(page: Page, store: Store) -> None:
    panes(store).attach(page)
