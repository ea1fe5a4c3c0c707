"""Says what each dimension is, and draws the one that has the focus."""

from contextlib import suppress

from kinematics import Mechanism, MechanismError, Motion
from kinematics.mechanism import description_of
from kinematics.polygons.gauges import meanings
from kinematics.reading.description import Description
from kinematics.reading.symbols import named

from ..figures.annotations import Annotation, Mark
from ..figures.panes import panes
from ..runtime.bridge import Page
from ..shell import edits
from ..shell.store import Store


class Meanings:
    def __init__(self, page: Page, store: Store) -> None:
        self._page, self._store = page, store
        self._outline: object = None
        self._tags: dict[str, str] = {}
        page.on("dimension.focus", self._draw)

    def tags(self, description: Description) -> dict[str, str]:
        """A few characters for each dimension. A drag changes none, so it costs nothing here."""
        signs = {name: str(value)[:1] == "-" for name, value in description.dimensions.items()}
        outline = (description.links, description.sliders, description.loops, signs)
        if outline != self._outline:
            found, shown = {}, self._store.shown
            with suppress(MechanismError):
                is_shown = shown and description_of(shown) is description
                found = meanings(shown if shown and is_shown else Mechanism(description))
                self._outline = outline
            self._tags = {name: tag for name, (tag, _) in found.items()}
            said = [
                {"name": name, "label": named(name).text, "tag": tag, "words": words}
                for name, (tag, words) in found.items()
            ]
            self._page.send("dimension.meanings", said)
        return self._tags

    def _draw(self, name: str | None) -> None:
        def marks(motion: Motion) -> list[Mark]:
            from ..figures.dimensions import DimensionLines

            mechanism = self._store.mechanism
            if name not in mechanism.dimensions and edits.is_working(self._store):
                mechanism = Mechanism(edits.with_dimensions(self._store))
            return [DimensionLines(mechanism, motion, name or "")]

        panes(self._store).annotate("dimension", Annotation(marks) if name else None)
