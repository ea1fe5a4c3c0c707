"""Asks about a typed angle that looks as if it were in the other unit, and takes the answer."""

from typing import TYPE_CHECKING, Any

from ..runtime.bridge import Page
from ..shell.store import Store

if TYPE_CHECKING:
    from kinematics.reading.doubts import Question


def attach(page: Page, store: Store) -> None:
    asked: list[Any] = []

    def ask() -> None:
        nonlocal asked
        found = [{"text": each.sentence, "units": each.units} for each in _questions(store)]
        if found != asked:
            asked = found
            page.send("editor.doubts", found)

    def answer(message: dict[str, Any]) -> None:
        for question in _questions(store):
            if question.sentence == message["text"]:
                store.edit(question.answered(message["unit"]))

    page.on("editor.doubts", answer)
    store.watch(ask, "description")


def _questions(store: Store) -> list["Question"]:
    if not store.description.loops:
        return []
    from kinematics.reading.doubts import questions

    return questions(store.description)
