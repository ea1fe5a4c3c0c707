"""The mechanism's file as text, in step with the drawing."""

from typing import Any

from kinematics import MechanismError
from kinematics.model.geometry import measure
from kinematics.reading.description import Description
from kinematics.reading.reader import read
from kinematics.reading.scope import Scope
from kinematics.reading.toml import located
from kinematics.reading.writer import write

from ..runtime.bridge import Page
from ..shell.store import Store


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
