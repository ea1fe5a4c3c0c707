"""The exact numbers of whatever is selected, and of the whole drawing."""

import cmath
from collections.abc import Callable, Iterator
from typing import Any

from kinematics.drafting import driving, naming, removing, resizing
from kinematics.drafting.draft import Draft
from kinematics.model.measures import Measure, measures
from kinematics.reading.symbols import Symbol, named
from kinematics.reading.values import Kind

from ..shell.forms import Box, Button, Choice, Group, read_number, row, section, typed
from .names import axis_choice
from .sections import FIGURES


class Inspector:
    """`change(edit, *arguments)` makes an edit on a fresh draft, as one undo step."""

    def __init__(self, draft: Draft, change: Callable[..., None]) -> None:
        self._draft, self._change = draft, change
        self._unit, self._scope = draft.start.unit, draft.scope()

    def selection(self, part: str | None, select: Callable[[str], object]) -> Group:
        draft = self._draft
        parts = {
            "": "Nothing",
            **{name: f"Link {name}" for name in draft.links},
            **{name: f"Point {named(name).text}" for name in draft.points},
            **{name: f"Slider {named(name).text}" for name in draft.sliders},
        }
        parts |= {n: f"Dimension {named(n).text}" for n in draft.dimensions if n not in parts}
        rows = [row(Choice("Part", part or "", select, parts))]
        if part in draft.links:
            rows += self._link(part)
        elif part in draft.points:
            rows += self._point(part)
        elif part in draft.sliders:
            rows += self._slider(part)
        elif part in draft.dimensions:
            rows.append(self._name("Name", part, naming.rename_dimension))
        return section("Selected", rows if draft.points else [], "panel")

    def dimensions(self) -> Group:
        uses = measures(self._draft.links, self._draft.sliders)
        rows = [self._dimension(name, uses.get(name, [])) for name in self._draft.dimensions]
        return section("Dimensions", rows, "panel")

    def input_rows(self) -> list[Group]:
        draft = self._draft
        if len(draft.links) == 1:
            return []
        drivers = {name: f"Link {name}" for name in list(draft.links)[1:]}
        drivers |= {name: f"Slider {named(name).text}" for name in draft.sliders}
        choices = drivers if draft.driver else {"": "None yet"} | drivers

        def choose(name: str) -> None:
            self._change(driving.choose_driver, name)

        rows = [row(Choice("Driver", draft.driver or "", choose, choices))]
        return [*rows, self._pose("Position", draft.driver)] if draft.driver else rows

    def _link(self, link: str) -> Iterator[Group]:
        draft = self._draft
        others = list(draft.links[link])[1:]
        for point in others:
            yield from self._place_on(link, point)
        if link != draft.frame:
            yield self._pose("Angle", link)
        if choice := axis_choice("Angle from", draft, link, self._change):
            yield row(choice, caption="Angle from")
        yield self._name("Name", link)
        if link != draft.frame:
            yield row(self._button("Delete", removing.remove, link))

    def _point(self, point: str) -> Iterator[Group]:
        draft, at = self._draft, self._draft.points[point]

        def move_x(draft: Draft, x: float) -> None:
            resizing.move_point(draft, point, complex(x, at.imag))

        def move_y(draft: Draft, y: float) -> None:
            resizing.move_point(draft, point, complex(at.real, y))

        yield self._number("x", Symbol("x").html, at.real, "length", move_x)
        yield self._number("y", Symbol("y").html, at.imag, "length", move_y)
        holders = draft.holders(point)
        places = [line for link in holders for line in self._place_on(link, point)]
        yield from {line.items[0]: line for line in places}.values()  # one for each caption
        yield self._name("Name", point)
        loosenings = holders if len(holders) > 1 else []
        unpins = [self._button(f"Unpin link {k}", removing.unpin, point, k) for k in loosenings]
        yield row(*unpins, self._button("Delete", removing.remove, point))

    def _slider(self, name: str) -> Iterator[Group]:
        draft = self._draft
        line, offset = draft.geometry().lines[name], resizing.offset(draft, name)
        yield self._number("Offset", "Offset", offset, "length", resizing.set_offset, name)
        yield self._number("Slope", "Slope", line.angle, "angle", resizing.set_slope, name)
        yield self._pose("Slide", name)
        yield self._name("Name", name)
        yield self._name("Block’s name", line.block)
        yield row(self._button("Delete", removing.remove, name))

    def _place_on(self, link: str, point: str) -> Iterator[Group]:
        """Where a point is, seen from the first two of its link."""
        draft, shape = self._draft, self._draft.shape(link)
        first, *others = shape
        if point == first:
            return
        yield self._length(link, first, point, shape)
        if point != others[0] or link == draft.frame or draft.is_block(link):
            # On a plate it is a corner. Elsewhere it is taken from the link's x axis.
            is_corner = link != draft.frame and cmath.phase(shape[others[0]] - shape[first]) == 0
            arms = (others[0], first, point) if is_corner and point != others[0] else (first, point)
            name, label = f"Angle {''.join(arms)}", f"Angle {_span(*arms)}"
            angle = cmath.phase(shape[point] - shape[first])
            yield self._number(name, label, angle, "angle", resizing.set_bearing, link, point)
        if point != others[0]:
            yield self._length(link, others[0], point, shape)

    def _length(self, link: str, start: str, end: str, shape: dict[str, complex]) -> Group:
        label, length = f"Length {_span(start, end)}", abs(shape[end] - shape[start])
        name = f"Length {start}{end}"
        return self._number(name, label, length, "length", resizing.set_length, link, start, end)

    def _pose(self, title: str, name: str) -> Group:
        draft = self._draft
        label = f"{title} {naming.symbol_of(draft, name).html}"
        return self._number(
            title, label, draft.pose[name], draft.kind(name), resizing.set_pose, name
        )

    def _number(
        self,
        name: str,
        label: str,
        number: float,
        kind: Kind,
        edit: Callable[..., None],
        *fixed: str,
    ) -> Group:
        def apply(text: str) -> None:
            self._change(edit, *fixed, self._scope.number(text, kind, name))

        return self._box(name, label, self._draft.tidy(number, kind), kind, apply)

    def _dimension(self, name: str, uses: list[Measure]) -> Group:
        kind = self._scope.kinds.get(name, "length")

        def apply(text: str) -> None:
            self._change(resizing.set_dimension, name, read_number(text, kind, self._unit))

        label = f"{named(name).html} <small>{_where(uses[0]) if uses else ''}</small>"
        return self._box(f"Dimension {name}", label, self._scope.dimensions[name], kind, apply)

    def _box(
        self, name: str, label: str, number: float, kind: Kind, apply: Callable[[str], None]
    ) -> Group:
        unit = "°" if kind == "angle" else self._unit
        return row(Box(name, typed(number, FIGURES), apply, unit), caption=label)

    def _name(self, title: str, part: str, rename: Callable[..., Any] = naming.rename) -> Group:
        return row(Box(title, part, lambda text: self._change(rename, part, text)), caption=title)

    def _button(self, name: str, edit: Callable[..., object], *arguments: str) -> Button:
        return Button(name, lambda: self._change(edit, *arguments))


def _where(use: Measure) -> str:
    """Where to look for a dimension in the drawing."""
    if use.aspect == "line":
        return f"line of {named(use.end).html}"
    span = _span(*filter(None, (use.start, use.end)))
    return f"{span}, {use.aspect}" if use.aspect in ("x", "y") else span


def _span(*points: str) -> str:
    return "".join(named(point).html for point in points)
