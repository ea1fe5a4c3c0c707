"""Shows the sheet or the equations, whichever the mechanism is made of."""

from dataclasses import replace

from kinematics.drafting.draft import BLANK

from ..runtime.bridge import Page
from ..shell.store import Store
from ..shell.widgets import Form
from .equations import NO_LOOPS, Equations
from .settings import DRAW
from .sheet import Sheet
from .text import TextView


class Editor:
    def __init__(self, page: Page, store: Store) -> None:
        self._page, self._store = page, store
        form = Form(page, "editor-form")
        self._sheet, self._equations = Sheet(page, store, form), Equations(page, store, form)
        self._text = TextView(page, store)
        page.on("editor.new", self._start_afresh)
        page.send("editor.started")
        store.watch(self._render, "description", DRAW)

    def _start_afresh(self, kind: str) -> None:
        blank = NO_LOOPS if kind == "loops" else BLANK
        self._store.open(replace(blank, unit=self._store.description.unit))

    def _render(self) -> None:
        if self._store[DRAW] == "off":
            return
        is_typed = bool(self._store.description.loops)
        self._page.send("editor.kind", "loops" if is_typed else "figure")
        (self._equations if is_typed else self._sheet).render()
        if self._store[DRAW] == "text":
            self._text.render()
