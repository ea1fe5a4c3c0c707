"""The Solution tab: one part of the working at a time, with one of its figures on the mechanism."""

from collections.abc import Iterator, Mapping
from typing import Any

from kinematics import Motion
from kinematics.working.document import Choice, Section
from kinematics.working.solution import Solution, parts_of

from ...figures.annotations import Annotation, Mark
from ...figures.panes import panes
from ...runtime.bridge import Page
from ...shell.markup import standing
from ...shell.settings import IMAGINARY, NOTATION
from ...shell.store import Store, Topic
from .constructions import drawn
from .markup import STYLE, steps_html, text_html
from .settings import DRAWN, PART, PICKS, picks_in


class SolutionTab:
    def __init__(self, page: Page, store: Store) -> None:
        self._page, self._store = page, store
        self._source: object = None
        self._sections: list[Section] = []
        self._annotated: object = None

    @property
    def part(self) -> str:
        """The first stands in for one that this mechanism does not have."""
        part: str = self._store[PART]
        return part if part in parts_of(self._store.mechanism) else PART.default

    @property
    def sections(self) -> list[Section]:
        """Worked out on demand, because the drawing asks for its marks before the tab is told."""
        store = self._store
        picks, short = picks_in(store.state), store.short
        source = (store.mechanism, picks, short, self.part)
        if source != self._source:
            self._sections = Solution(store.mechanism, picks, short).part(self.part)
            self._source = source
        return self._sections

    @property
    def illustrated(self) -> list[Section]:
        return [section for section in self.sections if section.figure]

    def render(self) -> None:
        store, imaginary = self._store, self._store[IMAGINARY]
        figures = {id(section): number for number, section in enumerate(self.illustrated, 1)}
        sections = [
            {
                "title": text_html(section.title, imaginary),
                "steps": steps_html(section.steps, imaginary),
                "choices": [_control(choice) for choice in section.choices],
                "figure": figures.get(id(section), 0),
            }
            for section in self.sections
        ]
        position = standing(store.display, store.now)
        shown = {"key": self.part, "position": position, "sections": sections}
        self._page.send("solution.part", shown | {"keys": parts_of(store.mechanism)})

    def annotate(self) -> None:
        store = self._store
        is_open = store.tab == "solution" and store.shown is not None
        is_drawn = is_open and 0 < store[DRAWN] <= len(self.illustrated)
        source = is_drawn and (store[PART], store[DRAWN], picks_in(store.state))
        if source != self._annotated:
            self._annotated = source
            panes(store).annotate(
                "solution", Annotation(self._marks, faded=True) if source else None
            )

    def _marks(self, motion: Motion) -> Iterator[Mark]:
        number = int(self._store[DRAWN])
        for section in self.illustrated[number - 1 : number]:
            if section.figure:
                yield from drawn(section.figure, self._store.mechanism, motion)

    def pick(self, picked: Mapping[str, Any]) -> None:
        """The key's other choices are kept as shown, since they depend on each other."""
        changed = (picked["slot"], picked["was"])
        choices = [
            c for section in self.sections for c in section.choices if c.key == picked["key"]
        ]
        entries = (
            f"{choice.slot}:" * bool(choice.slot)
            + (picked["value"] if (choice.slot, choice.value) == changed else choice.value)
            for choice in choices
        )
        self._store.set(PICKS[picked["key"]], tuple(dict.fromkeys(entries)))

    def drive(self, driver: str) -> None:
        self._store.edit(self._store.mechanism.driven_by(driver))
        self._store.set(PART, "position")


def _control(choice: Choice) -> dict[str, object]:
    """JavaScript would put the keys of an object that look like numbers in another order."""
    return choice._asdict() | {"options": list(choice.options.items())}


def attach(page: Page, store: Store) -> None:
    tab = SolutionTab(page, store)
    page.send("solution.style", STYLE)
    page.on("solution.pick", tab.pick)
    page.on("solution.drive", tab.drive)
    topics: tuple[Topic, ...] = (PART, NOTATION, *PICKS.values())
    store.watch(tab.render, "mechanism", "position", IMAGINARY, *topics, tab="solution")
    store.watch(tab.annotate, "tab", "description", DRAWN, *topics)
