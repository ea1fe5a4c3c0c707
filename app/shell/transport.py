"""Tells the transport bar where the input can go and where it stands, and moves it."""

import math

from kinematics import MechanismError
from kinematics.mechanism import branch_of, model_of

from ..runtime.bridge import Page
from . import edits
from .display import round_up, sentence
from .forms import read_number
from .landmarks import marks
from .settings import NOTATION, PLOTTED
from .store import Store
from .stretch import stretch_of
from .summary import summary
from .unit_choice import TYPED, length_cause

BOX_FIGURES = 7


def attach(page: Page, store: Store) -> None:
    def show_travel() -> None:
        display, branch = store.display, branch_of(store.mechanism)
        low, high = store.stretch
        travel = {
            "low": low,
            "high": high,
            "repeats": bool(stretch_of(store.mechanism).period),
            "factor": display.convert(branch.plan.driver, "position", 1.0),
            "step": 1 if branch.plan.turns and high - low > 0.5 else _step(store),
            "unit": display.unit(branch.plan.driver),
            "symbol": display.symbol(branch.plan.driver).html,
        }
        page.send("travel", travel)

    def show_position() -> None:
        driver = store.display.plan.driver
        position = float(store.now[driver].position)  # in the turn that the travel lies in
        written = float(store.display.cleaned(driver, "position", position))
        page.send("position", {"position": position, "text": f"{written:.{BOX_FIGURES}g}"})

    def show_marks() -> None:
        low, high = store.stretch
        shown = (m for m in marks(store) if low - 1e-9 <= m.input <= high + 1e-9)
        page.send("marks", [mark._asdict() for mark in shown])

    def move(position: float) -> None:
        # The page may have asked before it heard of a change in the travel.
        if store.shown and store.shown.solve([position]).reachable[0]:
            store.move(position)

    def type_position(text: str) -> None:
        try:
            _type_position(store, text)
        except MechanismError as error:
            page.send("position-refused", sentence(error))
        else:
            if edits.is_working(store):
                show_position()

    page.on("move", move)
    page.on("type-position", type_position)
    page.on("pass-by", store.pass_by)
    store.watch(show_travel, "mechanism", NOTATION)
    store.watch(show_position, "mechanism", "position")
    store.watch(show_marks, "settled mechanism", PLOTTED, NOTATION)
    store.watch(lambda: page.send("summary", summary(store.display)), "settled mechanism")


def _step(store: Store) -> float:
    low, high = store.stretch
    return round_up(store.display.convert(store.mechanism.driver, "position", high - low) / 300)


def _type_position(store: Store, text: str) -> None:
    kind = edits.input_kind(store)
    value = read_number(text, kind, edits.on_show(store).unit)
    if edits.is_working(store):
        store.move(_meant(store, value))
    else:
        with store.because(length_cause(text) if kind == "length" else TYPED):
            edits.set_input(store, position=value)


def _meant(store: Store, typed_value: float) -> float:
    """The input in radians or lengths. A limit, typed to the figures shown, is that limit."""
    plan, written = store.display.plan, model_of(store.mechanism).written
    for limit in branch_of(store.mechanism).limits:
        if typed_value in (
            float(f"{written(store.mechanism.driver, limit):.{n}g}") for n in (5, BOX_FIGURES)
        ):
            return limit
    return math.radians(typed_value) if plan.turns else typed_value
