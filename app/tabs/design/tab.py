"""Runs the job that is chosen, offers its result, and previews or accepts it."""

import asyncio
from collections.abc import Awaitable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TypeAlias

from kinematics import MechanismError
from kinematics.mechanism import description_of
from kinematics.reading.description import Description, Input

from ...figures.annotations import Annotation, Dot
from ...figures.panes import panes
from ...runtime.bridge import Page
from ...shell.store import Store
from ...shell.widgets import Form
from ..solution.markup import sections_html
from .fitting import Fit
from .generators import FromAngles, FromFunction
from .proposal import Offer, picture_of, plot_of, summary
from .quick_return import FromTimeRatio
from .settings import JOB

Job: TypeAlias = FromAngles | FromFunction | FromTimeRatio | Fit

QUICK_JOBS: dict[str, type[FromAngles | FromFunction | FromTimeRatio]] = {
    "angles": FromAngles,
    "function": FromFunction,
    "ratio": FromTimeRatio,
}
TARGET_COLOUR = "#a3231a"
MOST_NUMBERED = 30


def attach(page: Page, store: Store) -> None:
    DesignTab(page, store)


class DesignTab:
    def __init__(self, page: Page, store: Store) -> None:
        self._page, self._store = page, store
        self.jobs: dict[str, Job] = {}
        self._forms = {
            key: Form(page, f"design-{key}", self._edited) for key in (*QUICK_JOBS, "fit")
        }
        self._offer: Offer | None = None
        self._task: asyncio.Task[None] | None = None
        self._follows_edits = False  # once a quick job has run, each change runs it again
        self._is_picking = False
        self._own = _shape(store.description)
        self._drawn: tuple[list[complex], list[complex]] = ([], [])
        page.on("design.run", self._run)
        page.on("design.stop", lambda _: self._withdraw("Stopped. Nothing has changed."))
        page.on("design.preview", self._preview)
        page.on("design.accept", self._accept)
        page.on("design.picking", self._set_picking)
        store.watch(self._open_job, JOB, tab="design")
        store.watch(self._follow, "description", tab="design")
        store.watch(self._send_standing, "description", "previewed", tab="design")
        store.watch(self._draw_targets, "tab")

    @property
    def _job(self) -> Job:
        return self.jobs[self._store[JOB]]

    def _open_job(self) -> None:
        key, store = self._store[JOB], self._store
        if key not in self.jobs:
            quick = QUICK_JOBS.get(key)
            self.jobs[key] = quick(store) if quick else Fit(self._page, store, self._edited)
        self._follows_edits = False
        self._show_form()
        self._withdraw()
        self._draw_targets()

    def _show_form(self) -> None:
        """A job's `form` also brings its fields up to date with the mechanism."""
        self._forms[self._store[JOB]].show(*self._job.form())

    def _follow(self) -> None:
        """A fit of a mechanism that has since been edited would undo those edits."""
        if (own := _shape(self._store.description)) == self._own:
            return
        self._own, offer = own, self._offer
        self._show_form()
        if isinstance(self._job, Fit):
            related = (offer.start, offer.design.mechanism) if offer else ()
            if not any(each and own == _shape(description_of(each)) for each in related):
                self._withdraw()
            self._draw_targets()

    def _edited(self) -> None:
        self._show_form()
        if self._follows_edits:
            self._run(None)
        else:
            self._withdraw()
            self._draw_targets()

    def _run(self, _: None) -> Awaitable[None] | None:
        if isinstance(job := self._job, Fit):
            return self._fit(job)
        self._follows_edits = True
        with self._refusals():
            self._present(job.design())
        return None

    async def _fit(self, job: Fit) -> None:
        self._withdraw()
        self._task = asyncio.current_task()
        with self._refusals():
            self._present(await job.design())

    @contextmanager
    def _refusals(self) -> Iterator[None]:
        try:
            yield
        except MechanismError as error:
            self._withdraw(str(error), is_fault=True)

    def _present(self, offer: Offer) -> None:
        self._offer = offer
        message = {
            "summary": summary(offer),
            "picture": offer.graph and picture_of(offer.graph),
            "hasDefects": bool(offer.design.defects),
            "plot": offer.graph and offer.graph.title,
            "working": sections_html(offer.working),
        }
        self._page.send("design.offer", message)
        if offer.graph:
            self._page.mount("design-plot", plot_of(offer.graph))
        self._preview(self._store.tab == "design")

    def _withdraw(self, note: str = "", is_fault: bool = False) -> None:
        if self._task and self._task is not asyncio.current_task(self._task.get_loop()):
            self._task.cancel()
        self._task = self._offer = None
        if not note and isinstance(job := self.jobs.get(self._store[JOB]), Fit) and job.refusal:
            note, is_fault = job.refusal, True  # before any targets are typed in vain
        self._page.send("design.note", {"note": note, "isFault": is_fault})
        self._store.preview(None)

    def _preview(self, is_wanted: bool) -> None:
        self._store.preview(self._offer.design.mechanism if self._offer and is_wanted else None)
        self._send_standing()

    def _accept(self, _: None) -> None:
        if offer := self._offer:
            mechanism = self._store.previewed or offer.design.mechanism
            (self._store.edit if offer.start else self._store.open)(mechanism)

    def _send_standing(self) -> None:
        offered = self._offer and _shape(description_of(self._offer.design.mechanism))
        is_accepted = offered == _shape(self._store.description) and not self._store.previewed
        self._page.send(
            "design.standing",
            {"isPreviewed": bool(self._store.previewed), "isAccepted": is_accepted},
        )

    def _set_picking(self, is_picking: bool) -> None:
        self._is_picking = is_picking
        self._draw_targets()

    def _draw_targets(self) -> None:
        job = self.jobs.get(self._store[JOB])
        points = (
            job.targets.points() if isinstance(job, Fit) and self._store.tab == "design" else []
        )
        # The view must not shift under the pointer while points are being picked.
        held = self._drawn[1] if self._is_picking else points
        if (points, held) != self._drawn:
            self._drawn = points, held
            marks = [
                Dot(point, TARGET_COLOUR, str(n) if len(points) <= MOST_NUMBERED else None, "cross")
                for n, point in enumerate(points, 1)
            ]
            annotation = Annotation(lambda _: marks, holds=held) if points else None
            panes(self._store).annotate("design", annotation)


def _shape(description: Description) -> Description:
    """All but where the mechanism stands and how fast it runs."""
    return replace(description, input=Input(description.input.driver), guess={})
