"""The exact numbers of whatever is selected, and of the whole drawing."""

import cmath
from collections.abc import Callable, Iterator
from itertools import permutations
from typing import Any

from kinematics.drafting import building, naming, removing, resizing
from kinematics.drafting.draft import Draft, values_of
from kinematics.model.geometry import angle_dimensions
from kinematics.model.notation import Symbol, named
from kinematics.reading.values import Kind, evaluate, names_in

from .forms import Control, Row, Section, labelled, shown, written


class Inspector:
    """`change(edit, *arguments)` makes an edit on a fresh draft, as one undo step."""

    def __init__(self, draft: Draft, change: Callable[..., None]) -> None:
        self._draft, self._change = draft, change
        self._unit, self._scope = draft.start.unit, draft.scope()

    def selection(self, part: str | None, select: Callable[[str], object]) -> Section:
        draft = self._draft
        parts = {
            "": "Nothing",
            **{name: f"Link {name}" for name in draft.links},
            **{name: f"Point {named(name).text}" for name in draft.points},
            **{name: f"Slider {named(name).text}" for name in draft.sliders},
        }
        parts |= {n: f"Dimension {named(n).text}" for n in draft.dimensions if n not in parts}
        rows = [labelled(Control("Part", part or "", select, choices=parts))]
        if part in draft.links:
            rows += self._link(part)
        elif part in draft.points:
            rows += self._point(part)
        elif part in draft.sliders:
            rows += self._slider(part)
        elif part in draft.dimensions:
            rows.append(self._name("Name", part, naming.rename_dimension))
        return Section("Selected", rows if draft.points else [])

    def dimensions(self) -> Section:
        angles = angle_dimensions(self._draft.description())
        rows = [self._dimension(name, name in angles) for name in self._draft.dimensions]
        return Section("Dimensions", rows)

    def input_rows(self) -> list[Row]:
        draft = self._draft
        if len(draft.links) == 1:
            return []
        drivers = {name: f"Link {name}" for name in list(draft.links)[1:]}
        drivers |= {name: f"Slider {named(name).text}" for name in draft.sliders}
        choices = drivers if draft.driver else {"": "None yet"} | drivers

        def choose(name: str) -> None:
            self._change(building.choose_driver, name)

        rows = [labelled(Control("Driver", draft.driver or "", choose, choices=choices))]
        return [*rows, self._pose("Position", draft.driver)] if draft.driver else rows

    def _link(self, link: str) -> Iterator[Row]:
        draft = self._draft
        others = list(draft.links[link])[1:]
        for point in others:
            yield from self._place_on(link, point)
        if link != draft.frame:
            yield self._pose("Angle", link)
        if link != draft.frame and others and not draft.slides_on(link):
            yield self._axis(link)
        yield self._name("Name", link)
        if link != draft.frame:
            yield Row("", [self._button("Delete", removing.remove, link)])

    def _axis(self, link: str) -> Row:
        pairs = list(permutations(list(self._draft.links[link])[:6], 2))
        choices = {str(i): " to ".join(named(p).text for p in pair) for i, pair in enumerate(pairs)}

        def choose(index: str) -> None:
            self._change(building.set_axis, link, *pairs[int(index)])

        return labelled(Control("Angle from", "0", choose, choices=choices))

    def _point(self, point: str) -> Iterator[Row]:
        draft, at = self._draft, self._draft.points[point]

        def move_x(draft: Draft, x: float) -> None:
            resizing.move_point(draft, point, complex(x, at.imag))

        def move_y(draft: Draft, y: float) -> None:
            resizing.move_point(draft, point, complex(at.real, y))

        yield self._number("x", Symbol("x").html, at.real, "length", move_x)
        yield self._number("y", Symbol("y").html, at.imag, "length", move_y)
        holders = draft.holders(point)
        places = [row for link in holders for row in self._place_on(link, point)]
        yield from {row.label: row for row in places}.values()
        yield self._name("Name", point)
        loosenings = holders if len(holders) > 1 else []
        unpins = [self._button(f"Unpin link {k}", removing.unpin, point, k) for k in loosenings]
        yield Row("", [*unpins, self._button("Delete", removing.remove, point)])

    def _slider(self, name: str) -> Iterator[Row]:
        draft = self._draft
        line, offset = draft.geometry().lines[name], resizing.offset(draft, name)
        yield self._number("Offset", "Offset", offset, "length", resizing.set_offset, name)
        yield self._number("Slope", "Slope", line.angle, "angle", resizing.set_slope, name)
        yield self._pose("Slide", name)
        yield self._name("Name", name)
        yield self._name("Block’s name", line.block)
        yield Row("", [self._button("Delete", removing.remove, name)])

    def _place_on(self, link: str, point: str) -> Iterator[Row]:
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

    def _length(self, link: str, start: str, end: str, shape: dict[str, complex]) -> Row:
        label, length = f"Length {_span(start, end)}", abs(shape[end] - shape[start])
        name = f"Length {start}{end}"
        return self._number(name, label, length, "length", resizing.set_length, link, start, end)

    def _pose(self, title: str, name: str) -> Row:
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
    ) -> Row:
        def apply(text: str) -> None:
            self._change(edit, *fixed, self._scope.number(written(text), kind, name))

        value = shown(self._draft.tidy(number, kind))
        return Row(label, [Control(name, value, apply, "°" if kind == "angle" else self._unit)])

    def _dimension(self, name: str, is_angle: bool) -> Row:
        def apply(text: str) -> None:
            kind: Kind = "angle" if is_angle else "length"
            number = evaluate(written(text), kind, self._unit, {}, name)
            self._change(resizing.set_dimension, name, number)

        value, unit = shown(self._scope.dimensions[name]), "°" if is_angle else self._unit
        label = f"{named(name).html} <small>{self._measures(name)}</small>"
        return Row(label, [Control(f"Dimension {name}", value, apply, unit)])

    def _measures(self, dimension: str) -> str:
        """Where to look for a dimension in the drawing."""
        draft = self._draft
        for places in draft.links.values():
            for point, place in places.items():
                values = list(values_of(place))
                if used := [i for i, value in enumerate(values) if dimension in names_in(value)]:
                    span = _span(*dict.fromkeys([next(iter(places)), point]))
                    is_alone = not names_in(values[1 - used[0]]) or not isinstance(place, tuple)
                    return span if is_alone else f"{span}, {'xy'[used[0]]}"
        for name, slider in draft.sliders.items():
            if any(dimension in names_in(v) for v in (slider.angle, *values_of(slider.origin))):
                return f"line of {named(name).html}"
        return ""

    def _name(self, title: str, part: str, rename: Callable[..., Any] = naming.rename) -> Row:
        return labelled(Control(title, part, lambda text: self._change(rename, part, text)))

    def _button(self, name: str, edit: Callable[..., object], *arguments: str) -> Control:
        return Control(name, None, lambda _: self._change(edit, *arguments))


def _span(*points: str) -> str:
    return "".join(named(point).html for point in points)
