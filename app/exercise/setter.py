"""The lecturer's dialog. The page keeps the draft, and the store keeps the plain mechanism."""

import asyncio
import math
from collections.abc import Coroutine, Iterator
from dataclasses import replace
from typing import Any

from kinematics import Mechanism, MechanismError, analysis
from kinematics.exercise.marking import Marker
from kinematics.exercise.ranges import Target, targets
from kinematics.exercise.variants import require_workable
from kinematics.mechanism import branch_of, description_of, model_of
from kinematics.model.notation import QUANTITIES
from kinematics.reading.description import Exercise
from kinematics.reading.ratios import amount_dimensions
from kinematics.reading.reader import read
from kinematics.reading.symbols import named
from kinematics.reading.writer import write

from ..runtime.bridge import Page
from ..sharing.links import fragment_of
from ..shell.display import Display, round_up, sentence
from ..shell.forms import file_value, typed
from ..shell.seal import LINK_KEYS, STUDENT
from ..shell.settings import PLAYING
from ..shell.state import State
from ..shell.store import Store
from .answers import catalogue
from .handouts import HANDOUTS, class_list
from .statement import driven_at


class View:
    def __init__(self, page: Page, store: Store) -> None:
        self._page, self._store = page, store
        self._job = object()

    def offer(self, ask: list[str]) -> None:
        """What can be asked and varied. `ask` comes back as the boxes that it stands for."""
        store = self._store
        if store.fault:
            self._refuse(MechanismError(f"An exercise needs a mechanism that works. {store.fault}"))
            return
        store.set(PLAYING, False)
        marker = Marker(store.mechanism, short=store.short)
        usual = [f"{analysis.output(store.mechanism)}.{q}" for q in QUANTITIES[:3]]
        asked = marker.table.boxes([key for key in ask if key in marker.table] or usual)
        offer = {
            "catalogue": catalogue(marker),
            "ask": [askable.key for askable in asked],
            "given": driven_at(store.display),
            "unit": store.mechanism.unit,
            "variables": list(_variables(store.display)),
        }
        self._page.send("setter.offer", offer)

    def make(self, request: dict[str, Any]) -> Coroutine[None, None, None] | None:
        """The draft as a link, a file, a preview, or one of the handouts."""
        store, form = self._store, request["form"]
        try:
            mechanism = _with_exercise(store.mechanism, request["draft"])
            require_workable(mechanism)
            if form in HANDOUTS:
                return self._hand_out(mechanism, form, request["students"])
        except MechanismError as error:
            self._refuse(error)
            return None
        description = description_of(mechanism)
        view = {key: store.state.view[key] for key in LINK_KEYS & store.state.view.keys()}
        state = State(description, view).having(STUDENT, "")
        content = write(description) if form == "file" else fragment_of(state)
        self._page.send("setter.made", {"form": form, "content": content})
        if form == "preview":
            store.edit(description)
            self._page.send("student.own")
        return None

    def stop(self, _: None) -> None:
        self._job = object()

    async def _hand_out(self, mechanism: Mechanism, form: str, listed: str) -> None:
        self._job = job = object()
        pieces = []
        try:
            students = class_list(mechanism, listed)
            for piece in HANDOUTS[form](mechanism, students, self._store.short):
                pieces.append(piece)
                self._page.send("setter.progress", min(len(pieces) / len(students), 1))
                await asyncio.sleep(0)
                if self._job is not job:
                    return
        except MechanismError as error:
            self._refuse(error)
        else:
            self._page.send("setter.made", {"form": form, "content": "".join(pieces)})

    def _refuse(self, error: MechanismError) -> None:
        part = error.key[1] if error.key[:1] == ("exercise",) and error.key[1:] else ""
        message = sentence(error).removeprefix("exercise.vary.").removeprefix("exercise.")
        self._page.send("setter.refused", {"part": part, "message": message})


def _with_exercise(mechanism: Mechanism, draft: dict[str, Any]) -> Mechanism:
    if not draft["ask"]:
        raise MechanismError("Tick at least one thing to ask.", key=("exercise", "ask"))
    vary = {
        key: (file_value(low), file_value(high), file_value(step))
        for key, (low, high, step) in draft["vary"].items()
    }
    question, reveal = draft["text"].strip(), file_value(draft["reveal"])
    exercise = Exercise(question, tuple(draft["ask"]), draft["tolerance"], vary or None, reveal)
    # Comments may hold answers, so they stay out. Reading it back checks it as any file is.
    name = draft["title"].strip() or mechanism.name
    text = write(replace(description_of(mechanism), name=name, exercise=exercise, source=""))
    return Mechanism(read(text))


def _variables(display: Display) -> Iterator[dict[str, object]]:
    """Each with a range of round numbers to start from."""
    model = model_of(display.mechanism)
    for key, target in targets(model).items():
        if target.input is None:
            symbol = named(target.name)
        else:
            symbol = display.symbol(model.drives[target.input].variable, QUANTITIES[target.order])
        if target.kind(model) or target.name in amount_dimensions(model.description):
            unit, start = target.unit(model), _range(display, target)
            yield {"key": key, "symbol": symbol.html, "unit": unit, "range": start}


def _range(display: Display, target: Target) -> list[str]:
    model, suffix = model_of(display.mechanism), ""
    if target == ("position", 0) and not model.plan.sweep:
        branch = branch_of(display.mechanism)
        if branch.period:
            return ["0", "355", "5"]
        low, high = (model.written(model.driver, end) for end in branch.extent)
        step = round_up((high - low) / 40)
        ends = (math.ceil(low / step), math.floor(high / step), 1)
        return [typed(step * count) for count in ends]
    if target.input is None:
        now = model.scope.dimensions[target.name]
    else:
        drive, written = model.drives[target.input], model.description.inputs[target.input]
        now = getattr(drive, target.name)
        if target.name == "position":
            now = model.written(drive.driver, now)
        elif target.name == "speed" and "rpm" in str(written.speed).lower():
            now, suffix = now * 60 / math.tau, " rpm"
    step = round_up(abs(now) / 50) if now else 1
    counts = sorted(round(now * share / step) for share in (0.8, 1.2)) if now else [0, 10]
    return [typed(step * count) + suffix for count in (*counts, 1)]
