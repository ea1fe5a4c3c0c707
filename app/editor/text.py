"""The mechanism's file as text, in step with the drawing."""

from typing import Any

from app.bridge import Page
from app.dashboard.store import Store
from kinematics import MechanismError
from kinematics.description import Description
from kinematics.files.reading import read
from kinematics.files.syntax import located
from kinematics.files.writing import write
from kinematics.geometry import Scope, measure


class TextView:
    def __init__(self, page: Page, store: Store) -> None:
        self._page, self._store = page, store
        self._shown: Description | None = None
        page.on("editor.text", self._typed)

    def render(self) -> None:
        if self._store.description is not self._shown:
            self._shown = self._store.description
            text = write(self._shown)
            self._send(text, self._store.fault, is_typed=False)

    def _typed(self, message: dict[str, Any]) -> None:
        """A text that cannot be drawn stays in its box, and the mechanism stays as it was."""
        text = message["text"]
        try:
            description = read(text)
            if not description.loops:
                measure(description, Scope(description))
        except MechanismError as mistake:
            self._send(text, mistake, is_typed=True)
        else:
            self._shown = description
            self._store.edit(description, gesture=("text", message["gesture"]))
            self._send(text, self._store.fault, is_typed=True)

    def _send(self, text: str, fault: MechanismError | None, is_typed: bool) -> None:
        fault = fault and located(MechanismError(str(fault), key=fault.key, line=fault.line), text)
        self._page.send(
            "editor.text",
            {
                "text": text,
                "isTyped": is_typed,
                "mistake": str(fault or ""),
                "line": fault and fault.line,
            },
        )
