"""Free motion: its form, its plot, and its playback in real time."""

import asyncio
from functools import partial

from kinematics import MechanismError, Motion
from kinematics.forces import FreeMotion, free_motion
from kinematics.mechanism import branch_of, model_of
from kinematics.reading.amounts import amount
from kinematics.reading.description import Value
from kinematics.reading.scope import Scope

from ...figures.panes import Run, panes
from ...runtime.bridge import Page
from ...shell.display import figure, sentence
from ...shell.edits import is_working
from ...shell.forms import Box, Choice, Item, read_number, row, typed
from ...shell.settings import PLAYING
from ...shell.store import Store
from ..chart_picture import plot_svg
from ..charts import Axis, Chart
from ..plots import Plots
from .boxes import Boxes, written
from .charts import chart_of, curve
from .masses import gravity_row
from .settings import FREE_DURATION, FREE_EFFORT, FREE_START, VIEW

USUAL_SECONDS, USUAL_CYCLES = 4, 4  # whichever is less, unless a time is given
FRAMES = (600, 1800)  # the fewest, so that it can be slowed down, and the most
FRAMES_A_SECOND = 60
STARTS = {"rest": "From rest", "speed": "At the input’s speed"}


class Free:
    def __init__(self, page: Page, store: Store, boxes: Boxes, plots: Plots) -> None:
        self._page, self._store, self._boxes, self._plots = page, store, boxes, plots
        self._asked = 0  # a run that waits for SciPy is dropped if another was asked for since
        page.on("forces.run", self._run)
        store.watch(self._withdraw, "mechanism", FREE_START, FREE_EFFORT, FREE_DURATION)
        store.watch(self._stop, "tab", VIEW)
        store.watch(lambda: None if store[PLAYING] else self._stop(), PLAYING)

    def form(self) -> list[Item]:
        store = self._store

        def set_effort(value: Value) -> None:
            store.set(FREE_EFFORT, typed(value))

        def set_duration(text: str) -> None:
            seconds = read_number(text.removesuffix("s")) if text else 0
            if text and not 0 < seconds <= 3600:
                raise MechanismError("Type a time of more than 0 s, and up to an hour.")
            store.set(FREE_DURATION, seconds)

        effort, quantity = written(store[FREE_EFFORT]), effort_quantity(store)
        seconds = typed(store[FREE_DURATION]) if store[FREE_DURATION] else ""
        return [
            row(Choice("Start", store[FREE_START], partial(store.set, FREE_START), STARTS)),
            self._boxes.row(
                self._boxes.amount(f"Driving {quantity}", effort, quantity, set_effort)
            ),
            row(Box("For", seconds, set_duration, "s", typed(duration(store)))),
            gravity_row(self._boxes),
        ]

    async def _run(self, _: None) -> None:
        self._withdraw("Loading SciPy…")
        asked, store = self._asked, self._store
        try:
            await self._page.require("scipy")
            if asked == self._asked:
                self._withdraw("Working…")
                await asyncio.sleep(0)
                self._present(_integrated(store))
        except OSError as error:
            self._withdraw(f"Free motion needs SciPy, which did not load: {error}", is_fault=True)
        except MechanismError as error:
            self._withdraw(sentence(error), is_fault=True)

    def _present(self, run: FreeMotion) -> None:
        store, seconds = self._store, float(run.time[-1])
        if run.stops == 0:
            self._withdraw("Nothing moves it from here. Give it a driving effort, or gravity.")
            return
        chart = _speed_chart(store, run)
        self._plots.show("speed", chart)
        if plays := store.tab == "forces" and store[VIEW] == "free":
            motion = Motion(branch_of(store.mechanism), run.input, run.speed, run.acceleration)
            panes(store).play(Run(motion, (len(run.time) - 1) / seconds))
        picture = plot_svg(chart, f"{store.mechanism.name:.40}: {chart.title}")
        self._page.send(
            "forces.run", {"note": _story(store, run), "picture": picture, "plays": plays}
        )

    def _withdraw(self, note: str = "", is_fault: bool = False) -> None:
        self._asked += 1
        self._stop()
        self._page.send("forces.run", {"note": note, "isFault": is_fault})

    def _stop(self) -> None:
        panes(self._store).play(None)


def effort_quantity(store: Store) -> str:
    return "torque" if store.display.plan.turns else "force"


def effort(store: Store) -> float:
    """In SI."""
    dimensions = Scope(store.description).dimensions
    return amount(written(store[FREE_EFFORT]), effort_quantity(store), dimensions, "The effort")


def duration(store: Store) -> float:
    (low, high), speed = store.stretch, abs(model_of(store.mechanism).speed)
    cycles = USUAL_CYCLES * (high - low) / speed if speed else USUAL_SECONDS
    return store[FREE_DURATION] or float(typed(min(USUAL_SECONDS, cycles), 1))


def _integrated(store: Store) -> FreeMotion:
    if not is_working(store):
        raise MechanismError("Free motion needs a mechanism that works. Mend this one first.")
    seconds, speed = duration(store), 0 if store[FREE_START] == "rest" else None
    steps = min(max(round(seconds * FRAMES_A_SECOND), FRAMES[0]), FRAMES[1])
    return free_motion(store.mechanism, seconds, effort(store), speed=speed, steps=steps)


def _speed_chart(store: Store, run: FreeMotion) -> Chart:
    display, driver = store.display, store.mechanism.driver
    unit, colour = display.unit(driver, "velocity"), display.colour(driver)
    speed = curve(display.symbol(driver, "velocity"), run.speed, unit, colour)
    time = Axis("t (s)", 0, float(run.time[-1]))
    return chart_of("Speed in free motion", "Speed", time, run.time, [speed])


def _story(store: Store, run: FreeMotion) -> str:
    display, driver = store.display, store.mechanism.driver
    least, most = (
        figure(float(speed), float(abs(run.speed).max()), 3)
        for speed in (run.speed.min(), run.speed.max())
    )
    start, unit = display.input(float(run.input[0]), 4), display.unit(driver, "velocity")
    story = f"From {start}, its speed is between {least} and {most} {unit}."
    if run.rebounds:
        story += f" It first turns back at a limit of its travel after {run.rebounds[0]:.3g} s."
    return story + (f" It comes to rest after {run.stops:.3g} s." if run.stops else "")
