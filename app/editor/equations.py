"""Typed loops: the equations typeset, and a row for each name in them."""

import re
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from kinematics import MechanismError
from kinematics.errors import listing
from kinematics.reading.description import Description, Input, Value, with_inputs
from kinematics.reading.given import taken_out
from kinematics.reading.limits import MOST_LOOPS
from kinematics.reading.ratios import ratio_dimensions
from kinematics.reading.symbols import canonical, named
from kinematics.reading.tokens import LoopError
from kinematics.reading.typed import Typed
from kinematics.reading.values import Kind

from ..runtime.bridge import Page
from ..shell.forms import Box, Choice, Group, file_value, read_number, row, section, typed, unit_of
from ..shell.settings import IMAGINARY
from ..shell.store import Store
from ..shell.unit_choice import noting_entries
from ..shell.widgets import Form
from .lines import typeset
from .progress import travel
from .sections import FIGURES, Driving, change_input, last_sections, numbered

NO_LOOPS = Description(name="My loops", loops=("",))
MEND = "Mend the line that is marked."
ROLES = {"known": "Dimension", "input": "Input", "unknown": "Unknown"}
WANTED = {"known": "value", "input": "position", "unknown": "guess"}
# As courses name what moves. θ1 and θ11 are the frame's angle.
USUAL_VARIABLE = {
    "angle": re.compile(r"(?!(?:theta|th)1{1,2}$)(?:theta|phi|psi|th|t|q|x)(?![a-z]).*"),
    "length": re.compile(r"s.*|x\d?"),
}


class Entry(NamedTuple):
    role: str
    value: Value = ""


class Equations:
    def __init__(self, page: Page, store: Store, form: Form) -> None:
        self._page, self._store, self._form = page, store, form
        # What the user said about each name. It outlasts a slip that takes the name away.
        self._entries: dict[str, Entry] = {}
        self._given: dict[str, Value] = {}  # by lines such as r2 = 3 in the box
        self._driven: dict[str, Input] = {}  # the inputs in their order, which outlast a slip too
        self._own: Description | None = None
        page.on("editor.loops", self._typed)

    def render(self) -> None:
        description = self._store.description
        if description is not self._own:
            self._entries, self._given, self._driven = _entries_in(description), {}, {}
        self._driven |= {canonical(each.driver): each for each in description.inputs if each.driver}
        loops = [text for text in description.loops if text.strip()]
        try:
            kinds = self._kinds(description.loops)
            sentence = self._sentence(kinds)
        except MechanismError as mistake:
            kinds = None
            sentence = MEND if isinstance(mistake, LoopError) else str(mistake)
        if kinds is not None or description is not self._own:
            self._form.show(*noting_entries(self._store, self._sections(kinds or {})))
        lines = typeset(description, self._valued(), is_readable=kinds is not None)
        if kinds is not None and any("problem" in line for line in lines):
            sentence = MEND
        self._page.send(
            "editor.loops",
            {
                "text": "\n".join(loops),
                "isTyped": description is self._own,
                "loops": lines,
                "sentence": sentence if loops else "Type a loop equation.",
                "works": self._store.fault is None,
            },
        )

    def _typed(self, message: dict[str, Any]) -> None:
        loops = tuple(line for line in message["text"].splitlines() if line.strip())
        loops, given = taken_out(loops[:MOST_LOOPS], self._valued())
        self._take(given, loops)
        self._rewrite(loops or NO_LOOPS.loops, ("loops", message["gesture"]))
        with suppress(MechanismError):
            first = Typed.of(self._store.description).equations[0]
            if letters := [node.text for node in first.whole.walk() if node.kind == "i"]:
                self._store.set(
                    IMAGINARY, letters[-1]
                )  # The working uses the student's own i or j.

    def _take(self, given: dict[str, Value], loops: tuple[str, ...]) -> None:
        """A line such as r2 = 3 fills its row, whenever it changes."""
        for name in self._given.keys() - given.keys():
            self._entries.pop(name, None)
        changed = {name: value for name, value in given.items() if self._given.get(name) != value}
        if changed:
            entries = self._roles(self._kinds(loops))
            self._entries |= {n: entries[n]._replace(value=v) for n, v in changed.items()}
        self._given = given

    def _valued(self) -> tuple[str, ...]:
        """Only these guide the reading of run-together letters: a half-typed name must not."""
        return tuple(name for name, entry in self._entries.items() if entry.value != "")

    def _kinds(self, loops: tuple[str, ...]) -> dict[str, Kind]:
        names = Typed.read(loops, variables=self._valued()).names
        return {name: "angle" if is_angle else "length" for name, is_angle in names.items()}

    def _roles(self, kinds: dict[str, Kind]) -> dict[str, Entry]:
        entries = {
            name: self._entries.get(name)
            or Entry("unknown" if USUAL_VARIABLE[kind].fullmatch(name) else "known")
            for name, kind in kinds.items()
        }
        unsaid = [n for n, e in entries.items() if e.role == "unknown" and n not in self._entries]
        if unsaid and not _with_role(entries, "input"):
            first = min(unsaid, key=lambda name: (kinds[name] != "angle", name[0] != "t", name))
            entries[first] = Entry("input")
        return entries

    def _rewrite(self, loops: tuple[str, ...], gesture: object = None) -> None:
        description = replace(self._store.description, loops=loops)
        try:
            entries = self._roles(self._kinds(loops))
        except MechanismError:
            pass  # the names stay as they were until the loops can be read again
        else:
            description = replace(
                with_inputs(description, self._inputs(entries)),
                dimensions=dict(sorted(_with_role(entries, "known").items())),
                guess={n: v for n, v in _with_role(entries, "unknown").items() if v != ""},
            )
        self._own = description
        if description == self._store.description:
            self._own = self._store.description
            self.render()
        else:
            self._store.edit(description, gesture)

    def _inputs(self, entries: dict[str, Entry]) -> list[Input]:
        """Each keeps its rates. One that takes the place of the only other takes its rates too."""
        positions = _with_role(entries, "input")
        fresh = self._store.description.input if len(positions) == 1 else Input()
        inputs = []
        for name in (name for name in {**self._driven, **positions} if name in positions):
            old = self._driven.get(name, replace(fresh, relative_to=None))
            base = old.relative_to if canonical(old.relative_to or "") in entries else None
            position = _given(positions[name])
            inputs.append(replace(old, driver=name, position=position, relative_to=base))
        return inputs

    def _sentence(self, kinds: dict[str, Kind]) -> str:
        entries = self._roles(kinds)
        written = Typed.of(self._store.description)
        if written.lacks_a_part:
            return "That is one part of a loop. Add its other part, or write it with e^(iθ)."
        if not _with_role(entries, "input"):
            return "Choose which variable is the input."
        unknowns = [named(name).text for name in _with_role(entries, "unknown")]
        count = (
            f"{written.counted} for "
            f"{len(unknowns)} unknown{'' if len(unknowns) == 1 else 's'}"
            f"{f' ({listing(unknowns)})' if unknowns else ''}."
        )
        if spare := len(unknowns) - written.count:
            if spare > 0:
                advice = "add a loop or a relation, or mark a dimension or a further input"
                return f"{count} That is {spare} too many: {advice}."
            return f"{count} That is {-spare} too few: mark an unknown, or take a loop away."
        lacking = [
            named(n).text for n, e in entries.items() if e.value == "" and e.role != "unknown"
        ]
        if lacking:
            return f"{count} Give a value to {listing(lacking)}."
        if self._store.fault:
            return f"{count} {self._store.fault}"
        advice = "" if self._store.description.guess else " A guess chooses the closure."
        return f"{count} It moves: {travel(self._store.mechanism)}.{advice}"

    def _sections(self, kinds: dict[str, Kind]) -> list[Group]:
        entries = self._roles(kinds)
        # The order never depends on a role, so a row stays put when its role is changed.
        names = sorted(kinds, key=lambda name: (kinds[name] == "angle", name))
        ratios: set[str] = set()
        with suppress(MechanismError):
            ratios = ratio_dimensions(self._store.description)
        rows = [self._row(name, None if name in ratios else kinds[name], entries) for name in names]
        drivers = [canonical(each.driver or "") for each in self._store.description.inputs]
        angles = [n for n in names if kinds[n] == "angle" and entries[n].role != "known"]
        inputs = [
            Driving(kinds.get(driver), self._input_rows(index, angles) if driver in kinds else [])
            for index, driver in enumerate(drivers)
        ]
        return [
            section("Dimensions and unknowns", rows, "panel grid"),
            *last_sections(self._store, inputs),
        ]

    def _input_rows(self, index: int, angles: list[str]) -> list[Group]:
        """Among several inputs, each says which it is, and what its angle is measured from."""
        inputs = self._store.description.inputs
        driver, base = canonical(inputs[index].driver or ""), inputs[index].relative_to
        if len(inputs) == 1 and not base:
            return []

        def measure_from(angle: str) -> None:
            change_input(self._store, index, relative_to=angle or None)

        own, others = named(driver).text, angles if driver in angles else []
        labels = {"": own} | {n: f"{own} − {named(n).text}" for n in others if n != driver}
        choice = Choice(numbered("Variable", index), canonical(base or ""), measure_from, labels)
        return [row(choice, caption="Variable")]

    def _enter(self, name: str, changed: Entry, entries: dict[str, Entry]) -> None:
        """A new input takes the place of the last, unless there is an unknown to spare for it."""
        order = [*self._driven, *entries]
        inputs = sorted(_with_role(entries, "input").keys() - {name}, key=order.index)
        self._entries |= {other: entries[other] for other in inputs} | {name: changed}
        if changed.role != entries[name].role:
            self._driven.pop(name, None)
            unknowns = _with_role(entries, "unknown").keys() - {name}
            equations = Typed.read(self._store.description.loops, variables=self._valued()).count
            if changed.role == "input" and inputs and len(unknowns) < equations:
                self._entries[inputs[-1]] = entries[inputs[-1]]._replace(role="unknown")
        self._rewrite(self._store.description.loops)

    def _row(self, name: str, kind: Kind | None, entries: dict[str, Entry]) -> Group:
        entry, unit = entries[name], self._store.description.unit

        def enter(changed: Entry) -> None:
            self._enter(name, changed, entries)

        def set_value(text: str) -> None:
            if text:
                read_number(text, kind, unit)
            enter(entry._replace(value=file_value(text)))

        is_text = isinstance(entry.value, str) and entry.value
        suffix = "" if is_text else unit_of(kind, unit)
        shown = typed(entry.value, FIGURES)
        return row(
            Choice(f"Role of {name}", entry.role, lambda r: enter(entry._replace(role=r)), ROLES),
            Box(f"Value of {name}", shown, set_value, suffix, WANTED[entry.role]),
            caption=named(name).html,
        )


def _given(value: Value) -> Value | None:
    return None if value == "" else value


def _with_role(entries: dict[str, Entry], role: str) -> dict[str, Value]:
    return {name: entry.value for name, entry in entries.items() if entry.role == role}


def _entries_in(description: Description) -> dict[str, Entry]:
    try:
        entries = dict.fromkeys(Typed.of(description).variables, Entry("unknown"))
    except MechanismError:
        entries = {}
    entries |= {canonical(n): Entry("known", v) for n, v in description.dimensions.items()}
    entries |= {canonical(n): Entry("unknown", v) for n, v in description.guess.items()}
    for each in (each for each in description.inputs if each.driver):
        position = "" if each.position is None else each.position
        entries[canonical(str(each.driver))] = Entry("input", position)
    return entries
