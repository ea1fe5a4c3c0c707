"""The form for the loads, which shows one of them at a time."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import count
from typing import Any

import numpy as np

from kinematics import MechanismError, analysis
from kinematics.mechanism import model_of
from kinematics.reading.description import Load, Place, Row, Value
from kinematics.reading.symbols import named

from ...shell.forms import Box, Button, Choice, Control, Item, Lines, Tick, row, typed, unlabelled
from ..pasted import numbered_rows
from .boxes import Boxes, written

KINDS = {
    "": "Add…",
    "P": "Force",
    "T": "Torque",
    "S": "Spring",
    "D": "Damper",
    "K": "Torsion spring",
}
STROKES = {"both": "Always", "resisting": "While it resists", "driving": "While it drives"}


class Loads:
    def __init__(self, boxes: Boxes) -> None:
        self._boxes, self._store, self._chosen = boxes, boxes.store, ""

    @property
    def _loads(self) -> Mapping[str, Load]:
        return self._boxes.description.loads

    @property
    def _name(self) -> str:
        """That of the load on show."""
        return self._chosen if self._chosen in self._loads else next(iter(self._loads), "")

    def form(self) -> list[Item]:
        adder = unlabelled(Choice("Add a load", "", self._add_kind, KINDS, style="unit"))
        if not (name := self._name):
            return [row(adder)]
        titles = {name: f"{named(name).text}: {_words(load)}" for name, load in self._loads.items()}
        chooser = unlabelled(Choice("Load", name, partial(setattr, self, "_chosen"), titles))
        load = self._loads[name]
        rows = self._spring_rows(load) if load.between else self._applied_rows(load)
        top = row(adder, chooser, Button("Remove this load", self._remove))
        return [top, *(self._boxes.row(*controls) for controls in rows)]

    def add_force(self, link: str, at: str | Place) -> None:
        """Downwards, or against the slide of a block whose fixed guide would take all of that."""
        geometry = model_of(self._store.mechanism).geometry
        assert geometry
        ways = (w for w in geometry.lines.values() if (w.guide, w.block) == (geometry.frame, link))
        angle = next((float(typed((np.degrees(way.angle) + 180) % 360)) for way in ways), 270)
        self._add("P", Load(link, at, force=self._round(100, "force"), angle=angle))

    def _round(self, number: float, quantity: str) -> Value:
        """A number to start from, in the units on show."""
        units = self._boxes.units
        return number if units.force == "N" else f"{number / 5:g} {units.of(quantity)}"

    def _add(self, letter: str, load: Load) -> None:
        taken = {*self._loads, *self._boxes.description.points}
        names = (f"{letter}{number}" if number > 1 else letter for number in count(1))
        self._chosen = next(name for name in names if name not in taken)
        self._boxes.change(loads={**self._loads, self._chosen: load})

    def _add_kind(self, letter: str) -> None:
        """On the output, where it does some work."""
        mechanism, now = self._store.mechanism, self._store.now
        geometry = model_of(mechanism).geometry
        assert geometry
        fixed, output = geometry.shapes[geometry.frame], analysis.output(mechanism)
        link = geometry.lines[output].block if output in geometry.lines else output
        links = (n for n in (link, *reversed(geometry.shapes)) if n in geometry.shapes)
        movers = (n for n in links if geometry.shapes[n].keys() - fixed.keys())
        link = next(movers, list(geometry.shapes)[-1])
        point = next((p for p in reversed(geometry.shapes[link]) if p not in fixed), None)
        if letter == "P":
            self.add_force(link, point or next(iter(geometry.shapes[link]), ""))
        elif letter in "TK":
            turning = (n for n in (link, *geometry.shapes) if np.ptp(self._store.cycle[n].position))
            link = next(turning, link)
            free = float(typed(np.degrees(now[link].position), 4))
            stiffness = self._round(10, "torsional stiffness")
            spring = Load(between=(geometry.frame, link), stiffness=stiffness, free_angle=free)
            self._add(
                letter, Load(link, torque=self._round(10, "torque")) if letter == "T" else spring
            )
        elif not (point and fixed):
            raise MechanismError("A spring or a damper needs a fixed point and a moving one.")
        else:
            path = self._store.cycle[point].position
            anchor = max(fixed, key=lambda anchor: np.ptp(abs(path - fixed[anchor])))
            free = float(typed(abs(now[point].position - fixed[anchor]), 4))
            spring = Load(stiffness=self._round(500, "stiffness"), free_length=free)
            load = spring if letter == "S" else Load(damping=self._round(10, "damping"))
            self._add(letter, replace(load, between=(anchor, point)))

    def _remove(self) -> None:
        self._boxes.change(loads={n: load for n, load in self._loads.items() if n != self._name})

    def _rename(self, new: str) -> None:
        if not new or new in self._loads:
            raise MechanismError("Each load needs a name of its own.")
        old = self._name
        self._boxes.change(loads={new if n == old else n: self._loads[n] for n in self._loads})
        self._chosen = new

    def _change(self, **keys: Any) -> None:
        name = self._name
        self._boxes.change(loads={**self._loads, name: replace(self._loads[name], **keys)})

    def _setter(self, key: str) -> Callable[[Any], None]:
        return lambda value: self._change(**{key: value})

    def _amount(self, load: Load, key: str, quantity: str) -> Box:
        return self._boxes.amount(key.capitalize(), getattr(load, key), quantity, self._setter(key))

    def _number(self, label: str, load: Load, key: str, unit: str, blank: str = "") -> Box:
        value = getattr(load, key)

        def enter(text: str) -> None:
            if not (text or blank):
                raise MechanismError("Type a number.")
            self._change(**{key: written(text) if text else None})

        return Box(label, "" if value is None else typed(value), enter, unit, blank)

    def _applied_rows(self, load: Load) -> Iterator[list[Control]]:
        links = self._boxes.description.links

        def move_to(link: str) -> None:
            at = load.at if load.at in [*links[link]] else next(reversed([*links[link]]), None)
            self._change(link=link, at=None if load.force is None else at)

        titles = {link: f"Link {link}" for link in list(links)[1:]}
        yield [Box("Name", self._name, self._rename), Choice("On", str(load.link), move_to, titles)]
        if load.force is not None:
            yield [
                self._amount(load, "force", "force"),
                self._number("Direction", load, "angle", "°"),
            ]

            def turn(turns: bool) -> None:
                self._change(axes="link" if turns else "frame")

            at = self._boxes.place("At", load.at, self._setter("at"))
            yield [at, Tick("Turns with the link", load.axes == "link", turn)]
        if load.torque is not None:
            yield [self._amount(load, "torque", "torque")]
        acts = Choice("Acts", load.stroke, self._setter("stroke"), STROKES)
        yield [acts, Tick("Varies by a table", bool(load.table), self._switch_table)]
        if load.table:
            yield from self._table_rows(load)

    def _switch_table(self, is_on: bool) -> None:
        model = model_of(self._store.mechanism)
        ends = (float(typed(model.written(model.driver, end), 4)) for end in self._store.stretch)
        self._change(table=tuple(Row(end, 1) for end in ends) * is_on, against=None, period=None)

    def _table_rows(self, load: Load) -> Iterator[list[Control]]:
        description, display = self._boxes.description, self._store.display
        variable = load.against or description.input.driver
        is_slide = variable in (*description.sliders, *description.wheels)
        names = (name for name in display.moving if not display.is_point(name))

        def measure_by(name: str) -> None:
            self._change(against=name or None, period=None)

        titles = {"": "The input"} | {name: display.title(name) for name in names}
        against = Choice("Against", load.against or "", measure_by, titles)
        yield [against, *[self._number("Repeats at", load, "period", "°", "auto")] * (not is_slide)]
        label = (
            f"Position ({description.unit if is_slide else '°'}) and factor, a pair on each line"
        )
        lines = "\n".join("\t".join(map(typed, pair)) for pair in load.table)
        yield [Lines(label, lines, lambda text: self._change(table=_table(text)))]

    def _spring_rows(self, load: Load) -> Iterator[list[Control]]:
        assert load.between
        description, (one, other) = self._boxes.description, load.between
        twists = one in description.links
        ends = {n: f"Link {n}" for n in description.links} if twists else {}
        ends, sort = ends or {p: named(p).text for p in description.points}, "torsional " * twists
        free = ("Free angle", "free_angle", "°") if twists else None
        label, key, unit = free or ("Free length", "free_length", description.unit)

        def stiffen(stiffness: Value) -> None:
            self._change(stiffness=stiffness, **{key: getattr(load, key) or 0})

        yield [Box("Name", self._name, self._rename)]
        yield [
            Choice("From", one, lambda end: self._change(between=(end, other)), ends),
            Choice("To", other, lambda end: self._change(between=(one, end)), ends),
        ]
        stiffness = self._boxes.amount("Stiffness", load.stiffness, f"{sort}stiffness", stiffen)
        yield [stiffness, self._number(label, load, key, unit)]
        yield [self._amount(load, "damping", f"{sort}damping")]


def _words(load: Load) -> str:
    if load.between:
        return f"{'spring' if load.stiffness else 'damper'} from {' to '.join(load.between)}"
    return f"{'torque' if load.force is None else 'force'} on link {load.link}"


def _table(text: str) -> tuple[Row, ...]:
    if not (lines := numbered_rows(text)):
        raise MechanismError("A table needs a line with a position and a factor.")
    if wrong := next((number for number, line in lines if len(line) != 2), 0):
        raise MechanismError(f"Line {wrong} needs two numbers: a position and a factor.")
    return tuple(Row(*map(written, line)) for _, line in lines)
