"""Holds the state, changes it, and tells each view when what it shows has changed."""

import math
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple, TypeAlias, TypeVar

import numpy as np

from kinematics import Mechanism, MechanismError, Motion
from kinematics.mechanism import branch_of, description_of, model_of, moved_to
from kinematics.reading.description import Description

from .display import Display
from .history import History
from .seal import is_sealed
from .settings import COMPACT, NOTATION, PLOTTED, TAB
from .state import Setting, State
from .stretch import stretch_of

T = TypeVar("T")
Topic: TypeAlias = (
    Setting[Any]
    | Literal[
        "state",
        "description",
        "view",
        "tab",
        "fault",
        "previewed",
        "openings",
        "mechanism",  # anything about the one on show, but for its position
        "position",
        "present",  # the position, and also a few times a second while it plays
        "settled",  # the user has stopped changing it, so slower work is worth starting
        "settled mechanism",  # the same, if more than its position has changed
        "closures",
    ]
)
NEED_A_MECHANISM = {"mechanism", "position", "present", "settled mechanism"}
CYCLE_STEPS = 360


class Step(NamedTuple):
    description: Description
    last_good: Description | None
    cause: str = ""  # of the edit that replaced it


@dataclass
class Watcher:
    render: Callable[[], object]
    topics: tuple[Topic, ...]
    tab: str | None
    seen: list[object] | None = None


class Store:
    def __init__(self, state: State) -> None:
        self.state = state
        self.good: Mechanism | None = None
        self.previewed: Mechanism | None = None
        self.fault: MechanismError | None = None
        self.in_travel: Mechanism | None = None  # the cure, if only the position is at fault
        self.closures: tuple[Mechanism, ...] = ()
        self.history: History[Step] = History()
        self.openings = 0  # how often another mechanism was opened
        self._watchers: list[Watcher] = []
        self._is_covered, self._cause = False, ""
        self._revision = self._settlings = self._settled_revision = 0
        self._motions: dict[str, Motion] = {}
        self._adopt(state.description)

    def __getitem__(self, setting: Setting[T]) -> T:
        return self.state[setting]

    @property
    def description(self) -> Description:
        return self.state.description

    @property
    def shown(self) -> Mechanism | None:
        """A preview, or else the last mechanism that worked. It stands at the paused position."""
        return self.previewed or self.good

    @property
    def mechanism(self) -> Mechanism:
        if self.shown is None:
            raise MechanismError(str(self.fault))
        return self.shown

    @property
    def position(self) -> float:
        return model_of(self.mechanism).position

    @property
    def now(self) -> Motion:
        """The motion at the paused position."""
        if "now" not in self._motions:
            self._motions["now"] = self.mechanism.solve()
        return self._motions["now"]

    @property
    def present(self) -> Motion:
        """The same, or during playback the motion at the position last passed."""
        return self._motions.get("passing") or self.now

    @property
    def stretch(self) -> tuple[float, float]:
        """The inputs on show: a period, the travel, or a part of a motion that goes on."""
        return stretch_of(self.mechanism)[:2]

    @property
    def cycle(self) -> Motion:
        """The motion over that stretch, with both of its ends."""
        if "cycle" not in self._motions:
            inputs = np.linspace(*self.stretch, CYCLE_STEPS + 1)
            self._motions["cycle"] = self.mechanism.solve(inputs)
        return self._motions["cycle"]

    @property
    def short(self) -> bool:
        """Whether the notation is θ₂ for θ₁₂."""
        return self[NOTATION] == "short"

    @property
    def display(self) -> Display:
        return Display(self.mechanism, self.short)

    @property
    def tab(self) -> str | None:
        """The tab that can be seen."""
        is_hidden = self._is_covered or self[COMPACT] or is_sealed(self.description)
        return None if is_hidden else self[TAB]

    @property
    def last_step(self) -> Step:
        return self.history.past[-1] if self.history.past else Step(self.description, None)

    @contextmanager
    def because(self, cause: str) -> Iterator[None]:
        """Gives the undo steps that are made meanwhile a cause."""
        outer, self._cause = self._cause, cause
        try:
            yield
        finally:
            self._cause = outer

    def edit(self, change: Description | Mechanism, gesture: Hashable = None) -> None:
        """One undo step, or part of a gesture's. If the result does not solve, `fault` says why."""
        if _described(change) != self.description:
            self.history.record(self._step(), gesture)
        elif self.previewed is None and _described(change).source == self.description.source:
            return
        self._adopt(change)
        self._tell()

    def open(self, other: State | Description | Mechanism) -> None:
        """Change to another mechanism, so that the last picture no longer stands in for it."""
        self.history.record(self._step())
        self.good, self.openings = None, self.openings + 1
        self.state = other if isinstance(other, State) else self.state.having(PLOTTED, ())
        self._adopt(other.description if isinstance(other, State) else other)
        self._tell()

    def move(self, position: float) -> None:
        """Put the input elsewhere. A picture that is out of date stays where it is."""
        if (self.fault and not self.previewed) or position == self.position:
            return
        moved = moved_to(self.mechanism, position)
        if self.previewed:
            self.previewed = moved
        else:
            self.good, self.state = moved, replace(self.state, description=description_of(moved))
        self._motions.pop("now", None)
        self._motions.pop("passing", None)
        self._tell()

    def pass_by(self, position: float | None) -> None:
        """Say where the playback is, or that it has stopped."""
        self._motions.pop("passing", None)
        if position is not None and self.shown:
            with suppress(MechanismError):  # the page has yet to hear of a shorter travel
                self._motions["passing"] = self.shown.solve(position)
        self._tell()

    def set(self, setting: Setting[T], value: T) -> None:
        self.state = self.state.having(setting, value)
        self._tell()

    def undo(self) -> None:
        if self.history.past:
            self._restore(self.history.undo(self._step()))

    def redo(self) -> None:
        if self.history.future:
            self._restore(self.history.redo(self._step()))

    def preview(self, mechanism: Mechanism | None) -> None:
        """Show a mechanism without putting it in the state, until the next edit."""
        if mechanism is not self.previewed:
            if mechanism:
                mechanism.solve()
            self.previewed = mechanism
            self._forget()
            self._tell()

    def cover(self, is_covered: bool) -> None:
        """Say whether something hides the tabs."""
        self._is_covered = is_covered
        self._tell()

    def settle(self) -> None:
        if not self._is_covered:
            self._settlings += 1
            self._settled_revision = self._revision
            self._tell()

    def found(self, closures: tuple[Mechanism, ...]) -> None:
        self.closures = closures
        self._tell()

    def watch(self, render: Callable[[], object], *topics: Topic, tab: str | None = None) -> None:
        """Call `render` now, and after each change of a topic. A hidden tab's call waits."""
        watcher = Watcher(render, topics, tab)
        self._watchers.append(watcher)
        self._update(watcher)

    def _step(self) -> Step:
        return Step(self.description, description_of(self.good) if self.good else None, self._cause)

    def _restore(self, step: Step) -> None:
        self.good = Mechanism(step.last_good) if step.last_good else None
        self._adopt(self.good if self.good and step.last_good == step.description else step[0])
        self._forget()
        self._tell()

    def _adopt(self, change: Description | Mechanism) -> None:
        before, assembled = self.shown, None
        self.state, self.previewed = self.state.describing(_described(change)), None
        try:
            if is_sealed(self.description):
                self.good = None
                raise MechanismError("This is an exercise, and its results are not open yet.")
            mechanism = change if isinstance(change, Mechanism) else Mechanism(change)
            branch_of(mechanism)  # past this, only the input can be at fault
            assembled = mechanism
            now = mechanism.solve()
        except MechanismError as fault:
            self.fault, self.in_travel = fault, at_mid_travel(assembled) if assembled else None
            self.good = self.good or self.in_travel
            if self.shown is not before or before is None:
                self._forget()
        else:
            self.good, self.fault, self.in_travel = mechanism, None, None
            self._forget()
            self._motions["now"] = now

    def _forget(self) -> None:
        self._revision += 1
        self._motions, self.closures = {}, ()

    def _value(self, topic: Topic) -> object:
        match topic:
            case Setting():
                return self[topic]
            case "view":
                return self.state.view
            case "mechanism":
                return self._revision
            case "settled":
                return self._settlings
            case "settled mechanism":
                return self._settled_revision
            case "present":
                return self._revision, self.present.input
            case "description":
                return self.description, self.description.source
            case "state":
                return self.state, self.description.source
        return getattr(self, topic)

    def _update(self, watcher: Watcher) -> None:
        is_hidden = watcher.tab is not None and watcher.tab != self.tab
        if is_hidden or (self.shown is None and NEED_A_MECHANISM.intersection(watcher.topics)):
            return
        values = [self._value(topic) for topic in watcher.topics]
        if values != watcher.seen:
            watcher.seen = values
            watcher.render()

    def _tell(self) -> None:
        """One view's failure must not leave the others showing an earlier mechanism."""
        failures = []
        for watcher in list(self._watchers):
            try:
                self._update(watcher)
            except Exception as failure:
                failures.append(failure)
        if failures:
            raise failures[0]


def at_mid_travel(mechanism: Mechanism) -> Mechanism | None:
    """For an input that is out of reach: at a round number near the middle of the travel."""
    with suppress(MechanismError, ValueError):
        model = model_of(mechanism)
        low, high = (model.written(model.driver, end) for end in branch_of(mechanism).extent)
        middle = round((low + high) / 2, -math.floor(math.log10((high - low) / 4)))
        return moved_to(mechanism, math.radians(middle) if model.plan.turns else middle)
    return None


def _described(change: Description | Mechanism) -> Description:
    return description_of(change) if isinstance(change, Mechanism) else change
