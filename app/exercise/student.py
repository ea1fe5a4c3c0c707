"""An exercise as a student sees it. The page keeps their tries, and sends them with each step."""

import hashlib
from dataclasses import asdict, replace
from typing import Any

from kinematics import Mechanism, MechanismError
from kinematics.exercise.ranges import folded
from kinematics.exercise.variants import Terms, terms_of, variant
from kinematics.mechanism import description_of
from kinematics.reading.description import Description
from kinematics.reading.writer import write

from ..runtime.bridge import Page
from ..shell.display import Display, sentence
from ..shell.seal import STUDENT, is_sealed
from ..shell.settings import COMPACT, PLAYING, TAB
from ..shell.store import Store
from .answers import box, marks
from .statement import figure, given, question

NARROW = (370, 330)


class View:
    def __init__(self, page: Page, store: Store) -> None:
        self._page, self._store = page, store
        self._terms: Terms | None = None

    def sheet(self) -> dict[str, object]:
        """Without a name, where one is needed, it has only the question."""
        description, student = self._store.description, self._store[STUDENT]
        self._terms, short = None, self._store.short
        exercise = description.exercise
        assert exercise
        sheet: dict[str, object] = {
            "exercise": _identity(description),
            "name": description.name,
            "draft": asdict(exercise) | {"title": description.name, "unit": description.unit},
            "question": question(exercise.text),
            "student": student if exercise.vary else None,
        }
        if exercise.vary and not folded(student):
            return sheet
        try:
            own = variant(Mechanism(description), student)
            terms = self._terms = terms_of(own, short)
        except MechanismError as error:
            return sheet | {"fault": f"This exercise cannot be set. {sentence(error)}"}
        return sheet | {
            "variant": _identity(description_of(own)) + folded(student) * bool(exercise.vary),
            "given": given(Display(own, short)),
            "figures": [figure(own, short=short), figure(own, NARROW, short)],
            "boxes": [box(own, askable) for askable in terms.asked],
            "tolerance": terms.marker.tolerance,
        }

    def mark(self, record: dict[str, Any]) -> None:
        """A record that `isNew` counts as a try, if any answer in it can be read."""
        if not (terms := self._open_terms):
            return
        found = marks(terms.marker, terms.asked, record["checked"])
        kinds = [mark["kind"] for mark in found.values() if mark["kind"] != "unread"]
        tries = record["tries"] + bool(record["isNew"] and kinds)
        is_solved = record["isSolved"] or kinds.count("right") == len(terms.asked)
        progress = {"tries": tries, "isSolved": is_solved}
        score = f"{kinds.count('right')} of {len(terms.asked)} right. " * bool(kinds)
        count = f"{tries} {'try' if tries == 1 else 'tries'} so far. " * bool(tries)
        wait = _wait(terms, progress)
        answer = {"marks": found, "mayOpen": not wait, "note": score + count + wait}
        self._page.send("student.marks", progress | answer)

    def open(self, record: dict[str, Any]) -> None:
        """The student's own mechanism takes the place of the exercise."""
        if (terms := self._open_terms) and not _wait(terms, record):
            self._leave_for(description_of(terms.marker.mechanism), "check")

    def edit(self, _: None) -> None:
        if is_sealed(self._store.description):
            self._leave_for(self._store.description, "values")

    @property
    def _open_terms(self) -> Terms | None:
        return self._terms if is_sealed(self._store.description) else None

    def _leave_for(self, description: Description, tab: str) -> None:
        self._store.set(PLAYING, False)
        self._store.set(TAB, tab)
        self._store.set(COMPACT, False)
        self._store.edit(replace(description, exercise=None))


def _wait(terms: Terms, progress: dict[str, Any]) -> str:
    """Why the results stay shut, if they do."""
    if progress["isSolved"] or (terms.reveal != "right" and progress["tries"] >= terms.reveal):
        return ""
    if terms.reveal == "right":
        return "The working opens once all is right."
    left = terms.reveal - progress["tries"]
    more = "more " * bool(progress["tries"]) + ("try" if left == 1 else "tries")
    return f"The working opens after {left} {more}, or once all is right."


def _identity(description: Description) -> str:
    """Under which the page keeps the tries."""
    text = write(replace(description, source="", guess={}))
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]
