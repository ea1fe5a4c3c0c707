"""Rows of the form that each make one edit of a draft."""

from collections.abc import Callable, Mapping
from typing import Any

from kinematics.drafting import naming, resizing
from kinematics.drafting.draft import Draft
from kinematics.reading.values import Kind

from ..shell.forms import Box, Button, Choice, Group, row, typed, unit_of
from .sections import FIGURES

Edit = Callable[..., object]


class Boxes:
    """`change(edit, *arguments)` makes an edit on a fresh draft, as one undo step.

    Each row's edit gets its `fixed` arguments, and then what the user gave.
    """

    def __init__(self, draft: Draft, change: Callable[..., None]) -> None:
        self.draft, self.change = draft, change
        self.unit, self.scope = draft.start.unit, draft.scope()

    def box(
        self, name: str, label: str, number: float, kind: Kind | None, apply: Callable[[str], None]
    ) -> Group:
        unit = unit_of(kind, self.unit)
        return row(Box(name, typed(number, FIGURES), apply, unit), caption=label)

    def number(
        self, name: str, label: str, number: float, kind: Kind, edit: Edit, *fixed: object
    ) -> Group:
        def apply(text: str) -> None:
            self.change(edit, *fixed, self.scope.number(text, kind, name))

        return self.box(name, label, self.draft.tidy(number, kind), kind, apply)

    def pose(self, title: str, name: str) -> Group:
        draft = self.draft
        label = f"{title} {naming.symbol_of(draft, name).html}"
        return self.number(
            title, label, draft.pose[name], draft.kind(name), resizing.set_pose, name
        )

    def line(self, name: str) -> list[Group]:
        """Of a slider or a wheel."""
        offset, slope = resizing.offset(self.draft, name), self.draft.own_line(name)[1]
        return [
            self.number("Offset", "Offset", offset, "length", resizing.set_offset, name),
            self.number("Slope", "Slope", slope, "angle", resizing.set_slope, name),
        ]

    def choice(
        self, name: str, value: str, labels: Mapping[str, str], edit: Edit, *fixed: object
    ) -> Choice:
        return Choice(name, value, lambda chosen: self.change(edit, *fixed, chosen), labels)

    def link_labels(self, links: list[str]) -> dict[str, str]:
        return {link: "The frame" if link == self.draft.frame else f"Link {link}" for link in links}

    def name(self, title: str, part: str, rename: Callable[..., Any] = naming.rename) -> Group:
        return row(Box(title, part, lambda text: self.change(rename, part, text)), caption=title)

    def button(self, name: str, edit: Edit, *arguments: object) -> Button:
        return Button(name, lambda: self.change(edit, *arguments))
