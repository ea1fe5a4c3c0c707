"""Keeps the page's figures up to date with the store."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, Literal, TypeAlias

import numpy as np

from kinematics import Mechanism, Motion
from kinematics.mechanism import branch_of, description_of, model_of
from kinematics.reading.symbols import named

from ..runtime.bridge import Page
from ..shell.settings import NOTATION, OVERLAYS, PLAYING, REACH
from ..shell.state import choice, flag, number, text
from ..shell.store import Store
from ..shell.stretch import stretch_of
from .annotations import Annotation
from .centres import centrode_link
from .drawing import mechanism_scene
from .frames import frames, moving, rates_of
from .look import Look
from .polygons import polygon_scene
from .readings import Quantity
from .scene import Scene
from .view import Size, Zoom

CENTRODE = text("centrode")
# The polygon that is being built step by step, and the step, counted from 1.
STEPS = choice("steps", "off", "velocity", "acceleration")
STEP = number("step", 1, 1, 10_000)
LOOP = number("loop", 0, 0, 10_000)  # which the polygons show alone, or 0 for all
# The figure that fills the window, and whether the mechanism stands beside it. The page reads them.
FOCUS = choice("focus", "off", "mechanism", "velocity", "acceleration", "free-bodies")
BESIDE = flag("beside")
FORCE_UNIT = choice("force-unit", "N", "lbf")
STATIC = flag("force-static")
Kind: TypeAlias = Literal["stills", "cycles"]


@dataclass(frozen=True, eq=False)
class Run:
    """A motion at even steps of time, which is played in place of the cycle."""

    motion: Motion
    pace: float  # frames in a second


def scene_of(pane: str, mechanism: Mechanism, motion: Motion, size: Size, look: Look) -> Scene:
    if pane == "mechanism":
        return mechanism_scene(mechanism, motion, size, look)
    if pane == "free-bodies":
        from .free_bodies import free_body_scene

        return free_body_scene(mechanism, motion, size, look)
    quantity: Quantity = "velocity" if pane == "velocity" else "acceleration"
    return polygon_scene(mechanism, quantity, motion, size, look)


def cycles(
    mechanism: Mechanism,
    sizes: Mapping[str, Size],
    look_of: Callable[[str], Look] | None = None,
    run: Run | None = None,
) -> dict[str, object]:
    """The message that the page plays."""
    motion = run.motion if run else frames(mechanism)
    look_of = look_of or (lambda _: Look(titled=False))
    scenes = {
        pane: scene_of(pane, mechanism, motion, size, look_of(pane)).payload()
        for pane, size in sizes.items()
    }
    period = stretch_of(mechanism).period
    return {"inputs": motion.input, "period": period, "pace": run and run.pace, "scenes": scenes}


class Panes:
    """After an edit the page gets the present pose at once, and asks for the cycle when idle."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._page: Page | None = None
        self._sizes: dict[str, Size] = {}
        self._zooms: dict[str, Zoom] = {}
        self._annotations: dict[str, Annotation] = {}
        self._sent: dict[tuple[Kind, str], object] = {}  # what each scene on the page came from
        self._sent_movement: object = None
        self._dragged: Mechanism | None = None  # as it stood when a drag began
        self._passing: tuple[float, int] | None = None  # the playback's input, and its sense
        self._run_of: tuple[object, Run | None] = (None, None)  # a movement, and its run

    @property
    def look(self) -> Look:
        store, annotations = self._store, tuple(self._annotations.values())
        ghosts = store.closures if "ghosts" in store[OVERLAYS] else ()
        short, loop = store[NOTATION] == "short", int(store[LOOP])
        look = Look(
            store[OVERLAYS], store[CENTRODE], store[REACH], ghosts, annotations, short, loop
        )
        return replace(look, force_unit=store[FORCE_UNIT], static=store[STATIC] and not self._run)

    def _look_of(self, pane: str) -> Look:
        """On the page, and with only what bears on this pane, so that nothing else redraws it."""
        look = self.look
        if pane == "mechanism":
            look = replace(look, loop=0, static=False, fitted_to=self._dragged)
        elif pane == "free-bodies":
            look = Look(force_unit=look.force_unit, static=look.static)
        else:
            look = Look(("steady",) * ("steady" in look.overlays), short=look.short, loop=look.loop)
        return replace(look, zoom=self._zooms.get(pane, Zoom()), titled=False, pointable=True)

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

    def play(self, run: Run | None) -> None:
        """It lasts until the mechanism is edited, or until None takes its place."""
        before, self._run_of = self._run, (run and self._movement, run)
        if run is not before:
            self._send("cycles")

    @property
    def _run(self) -> Run | None:
        movement, run = self._run_of
        return run if run and self._store.shown and movement == self._movement else None

    def attach(self, page: Page) -> None:
        self._page = page
        page.on("figures.sizes", self._resize)
        page.on("figures.zooms", self._zoom)
        page.on("figures.drag", self._drag)
        page.on("figures.drop", self._drop)
        page.on("figures.passing", self._note_passing)
        page.on("figures.cycles", lambda _: self._send("cycles"))
        page.send("figures.sizes")  # asks the page for them
        settings = (
            OVERLAYS,
            CENTRODE,
            REACH,
            NOTATION,
            PLAYING,
            STEPS,
            STEP,
            LOOP,
            FORCE_UNIT,
            STATIC,
        )
        self._store.watch(self._redraw, "mechanism", "position", "closures", *settings)
        self._store.watch(self._send_links, "mechanism", CENTRODE)

    def _resize(self, sizes: dict[str, list[int]]) -> None:
        self._sizes = {pane: (width, height) for pane, (width, height) in sizes.items() if width}
        self._redraw()

    def _zoom(self, zooms: dict[str, list[float]]) -> None:
        self._zooms = {pane: Zoom(*zoom) for pane, zoom in zooms.items()}
        self._redraw()

    def _drag(self, message: dict[str, Any]) -> None:
        from .dragging import drag

        # Moving one of several inputs makes another sweep, whose view would shift under the finger.
        if self._store.shown and len(self._store.shown.drivers) > 1:
            self._dragged = self._dragged or self._store.shown
        drag(self._store, **message)

    def _drop(self, _: None) -> None:
        self._dragged = None
        self._redraw()

    def _note_passing(self, passing: tuple[float, int] | None) -> None:
        self._passing = passing

    def _source(self, kind: Kind, pane: str) -> object:
        """All that a scene depends on."""
        poses = (self._store.position, self._step) if kind == "stills" else self._run
        return self._movement, poses, self._look_of(pane), self._sizes.get(pane)

    @property
    def _movement(self) -> object:
        mechanism = self._store.mechanism
        return branch_of(mechanism), rates_of(mechanism), mechanism.name

    def _redraw(self) -> None:
        if not self._store[PLAYING]:
            self._send("stills")
        elif not self._send_passing():
            self._send("cycles")

    def _send_passing(self) -> bool:
        """Sends the pose that the playback has reached, if an edit has outdated all the scenes."""
        if not (self._page and self._store.shown and self._passing):
            return False
        if not self._sent or self._movement == self._sent_movement:
            return False
        mechanism, (position, sense) = self._store.mechanism, self._passing
        if not mechanism.solve([position]).reachable[0]:
            return False
        motion = moving(branch_of(mechanism), rates_of(mechanism), np.float64(position), sense)
        scenes = {
            pane: scene_of(pane, mechanism, motion, size, self._look_of(pane)).payload()
            for pane, size in self._sizes.items()
        }
        message = {"input": position, "scenes": scenes, "stale": [*self._sent], "isPassing": True}
        self._page.send("figures.stills", message)
        self._sent = {("stills", pane): None for pane in scenes}  # the next message drops them
        return True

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
                cycles(mechanism, sizes, self._look_of, self._run)
                if kind == "cycles"
                else self._stills(sizes)
            )
            self._page.send(f"figures.{kind}", message | {"stale": stale})
            self._sent |= {(kind, pane): self._source(kind, pane) for pane in sizes}
            self._sent_movement = self._movement

    def _stills(self, sizes: Mapping[str, Size]) -> dict[str, object]:
        store, looks = self._store, {pane: self._look_of(pane) for pane in sizes}
        scenes: dict[str, Scene] = {}
        message: dict[str, object] = {"input": store.position}
        if self._step:
            from .steps import Walkthrough

            quantity, wanted = self._step
            walk = Walkthrough(store.display, quantity, store.now)
            index = min(wanted, len(walk.steps) - 1)
            if "mechanism" in looks:
                marked = (walk.annotation(index),)
                looks["mechanism"] = replace(looks["mechanism"], annotations=marked)
            message["step"] = {
                "index": index,
                "count": len(walk.steps),
                "caption": walk.steps[index].caption,
            }
            if quantity in sizes:
                scenes[quantity] = walk.scene(index, sizes[quantity], looks[quantity])
        for pane in sizes.keys() - scenes.keys():
            scenes[pane] = scene_of(pane, store.mechanism, store.now, sizes[pane], looks[pane])
        return message | {"scenes": {pane: scene.payload() for pane, scene in scenes.items()}}

    def _send_links(self) -> None:
        mechanism = self._store.mechanism
        links = list(description_of(mechanism).links)[1:]
        chosen = centrode_link(mechanism, self._store[CENTRODE]) if links else ""
        points = description_of(mechanism).points
        loops = [
            f"loop {number} {''.join(named(t.start).text for t in loop.terms if t.start in points)}"
            for number, loop in enumerate(model_of(mechanism).plan.loops, 1)
        ]
        if self._page:
            parts = {"links": links, "chosen": chosen, "loops": loops}
            loaded = bool(description_of(mechanism).masses or description_of(mechanism).loads)
            self._page.send("figures.links", parts | {"loaded": loaded})


@cache
def panes(store: Store) -> Panes:
    return Panes(store)


def attach(page: Page, store: Store) -> None:
    panes(store).attach(page)
