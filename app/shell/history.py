"""Undo and redo."""

from collections import deque
from collections.abc import Hashable
from typing import Generic, TypeVar

T = TypeVar("T")

MOST_STEPS = 200


class History(Generic[T]):
    def __init__(self) -> None:
        self.past: deque[T] = deque(maxlen=MOST_STEPS)
        self.future: list[T] = []
        self._gesture: Hashable = None

    def record(self, before: T, gesture: Hashable = None) -> None:
        """Note what a change replaces. Changes in a row with one gesture make one step."""
        if gesture is None or gesture != self._gesture:
            self.past.append(before)
        self._gesture = gesture
        self.future.clear()

    def undo(self, present: T) -> T:
        self._gesture = None
        self.future.append(present)
        return self.past.pop()

    def redo(self, present: T) -> T:
        self.past.append(present)
        return self.future.pop()
