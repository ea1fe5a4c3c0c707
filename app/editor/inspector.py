"""The exact numbers of whatever is selected, and of the whole drawing."""

import cmath
from collections.abc import Callable, Iterator

from kinematics.drafting import naming, removing, resizing, slots
from kinematics.drafting.draft import Draft
from kinematics.drafting.meshing import noun_of
from kinematics.model.measures import Measure, measures
from kinematics.reading.ratios import ratio_dimensions
from kinematics.reading.symbols import Symbol, named

from ..shell.forms import Choice, Group, read_number, row, section
from .boxes import Boxes
from .gear_rows import GearRows
from .names import axis_choice


class Inspector(Boxes):
    def selection(self, part: str | None, select: Callable[[str], object]) -> Group:
        draft = self.draft
        parts = {
            "": "Nothing",
            **{name: f"Link {name}" for name in draft.links},
            **{name: f"Point {named(name).text}" for name in draft.points},
            **{name: f"Slider {named(name).text}" for name in draft.sliders},
            **{
                name: f"{noun_of(draft.gears[name]).capitalize()} {named(name).text}"
                for name in draft.gears
            },
            **{name: f"Wheel {named(name).text}" for name in draft.wheels},
        }
        parts |= {n: f"Dimension {named(n).text}" for n in draft.dimensions if n not in parts}
        rows = [row(Choice("Part", part or "", select, parts))]
        if part in draft.links:
            rows += self._link(part)
        elif part in draft.points:
            rows += self._point(part)
        elif part in draft.sliders:
            rows += self._slider(part)
        elif part in draft.gears:
            rows += GearRows(draft, self.change).pair(part)
        elif part in draft.wheels:
            rows += GearRows(draft, self.change).wheel(part)
        elif part in draft.dimensions:
            rows.append(self.name("Name", part, naming.rename_dimension))
        return section("Selected", rows if draft.points else [], "panel")

    def dimensions(self) -> Group:
        draft = self.draft
        uses, counts = measures(draft.links, draft.sliders), ratio_dimensions(draft.parts())
        rows = [self._dimension(n, uses.get(n, []), n in counts) for n in draft.dimensions]
        return section("Dimensions", rows, "panel")

    def _link(self, link: str) -> Iterator[Group]:
        draft = self.draft
        others = list(draft.links[link])[1:]
        for point in others:
            yield from self._place_on(link, point)
        if link != draft.frame:
            yield self.pose("Angle", link)
        if choice := axis_choice("Angle from", draft, link, self.change):
            yield row(choice, caption="Angle from")
        yield from self._as_slot(link)
        yield self.name("Name", link)
        if link != draft.frame:
            yield row(self.button("Delete", removing.remove, link))

    def _point(self, point: str) -> Iterator[Group]:
        draft, at = self.draft, self.draft.points[point]

        def move_x(draft: Draft, x: float) -> None:
            resizing.move_point(draft, point, complex(x, at.imag))

        def move_y(draft: Draft, y: float) -> None:
            resizing.move_point(draft, point, complex(at.real, y))

        yield self.number("x", Symbol("x").html, at.real, "length", move_x)
        yield self.number("y", Symbol("y").html, at.imag, "length", move_y)
        holders = draft.holders(point)
        places = [line for link in holders for line in self._place_on(link, point)]
        yield from {line.items[0]: line for line in places}.values()  # one for each caption
        yield self.name("Name", point)
        loosenings = holders if len(holders) > 1 else []
        unpins = [self.button(f"Unpin link {k}", removing.unpin, point, k) for k in loosenings]
        yield row(*unpins, self.button("Delete", removing.remove, point))

    def _slider(self, name: str) -> Iterator[Group]:
        block = self.draft.sliders[name].block
        yield from self.line(name)
        yield self.pose("Slide", name)
        yield from self._as_slot(block)
        yield self.name("Name", name)
        yield self.name("Block’s name", block)
        yield row(self.button("Delete", removing.remove, name))

    def _as_slot(self, link: str) -> Iterator[Group]:
        """A lone block, or a bar between two pins, may stand for a pin in a slot."""
        draft = self.draft
        options = {
            f"{named(slot.pin).text} in a slot of {slot.guide}": slot
            for slot in removing.possible_slots(draft, link)
        }
        if options and len(draft.joints_of(link)) == 2 and not draft.is_geared(link):
            itself = "A block" if draft.is_block(link) else "A bar"
            shown = next((key for key in options if options[key] == draft.slots.get(link)), itself)

            def choose(key: str) -> None:
                self.change(slots.set_slot, link, options.get(key))

            yield row(Choice("Drawn as", shown, choose, {key: key for key in (itself, *options)}))

    def _place_on(self, link: str, point: str) -> Iterator[Group]:
        """Where a point is, seen from the first two of its link."""
        draft, shape = self.draft, self.draft.shape(link)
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
            yield self.number(name, label, angle, "angle", resizing.set_bearing, link, point)
        if point != others[0]:
            yield self._length(link, others[0], point, shape)

    def _length(self, link: str, start: str, end: str, shape: dict[str, complex]) -> Group:
        label, length = f"Length {_span(start, end)}", abs(shape[end] - shape[start])
        name = f"Length {start}{end}"
        return self.number(name, label, length, "length", resizing.set_length, link, start, end)

    def _dimension(self, name: str, uses: list[Measure], is_count: bool) -> Group:
        kind = None if is_count else self.scope.kinds.get(name, "length")

        def apply(text: str) -> None:
            self.change(resizing.set_dimension, name, read_number(text, kind, self.unit))

        where = "teeth" if is_count else self._role(name) or (_where(uses[0]) if uses else "")
        label = f"{named(name).html} <small>{where}</small>"
        return self.box(f"Dimension {name}", label, self.scope.dimensions[name], kind, apply)

    def _role(self, dimension: str) -> str:
        pairs, wheels = self.draft.gears.values(), self.draft.wheels.values()
        radii = [*(r for pair in pairs for r in pair.radii or ()), *(w.radius for w in wheels)]
        if dimension in radii or f"-{dimension}" in radii:
            return "radius"
        return "phase" * any(pair.phase == dimension for pair in pairs)


def _where(use: Measure) -> str:
    """Where to look for a dimension in the drawing."""
    if use.aspect == "line":
        return f"line of {named(use.end).html}"
    span = _span(*filter(None, (use.start, use.end)))
    return f"{span}, {use.aspect}" if use.aspect in ("x", "y") else span


def _span(*points: str) -> str:
    return "".join(named(point).html for point in points)
