"""Fitting the user's own mechanism to targets."""

import asyncio
import math
import sys
from collections.abc import Callable, Generator
from functools import partial
from importlib import import_module

import numpy as np

from kinematics import MechanismError, example
from kinematics.design import Design
from kinematics.design.defects import amount
from kinematics.design.fit_problem import Problem
from kinematics.design.fit_request import Request, why_unfit
from kinematics.design.fit_search import EXACT
from kinematics.design.fitting import fitting
from kinematics.errors import listing
from kinematics.mechanism import model_of

from ...runtime.bridge import Page
from ...shell.display import Display
from ...shell.forms import Group, Tick, row, section
from ...shell.store import Store
from .fields import Field
from .freedoms import Freedoms
from .proposal import Graph, Offer, display_of, motion_graph
from .targets import TargetTable


class Fit:
    def __init__(self, page: Page, store: Store, on_change: Callable[[], object]) -> None:
        self._page, self._store = page, store
        # Until the user has a mechanism that works, the form is that of an example.
        self._mechanism = store.good or example("four-bar")
        self.targets, self.freedoms = TargetTable(self._mechanism), Freedoms()
        self.turns_fully = False
        self.transmission = Field("Least transmission angle", "angle", placeholder="any")
        self.tolerance = Field("Largest error allowed", "length", placeholder="auto")
        for tool in ("pick", "sample", "clear"):
            page.on(f"design.{tool}", getattr(self.targets, tool))
            page.on(f"design.{tool}", lambda _: on_change())

    def form(self) -> list[Group]:
        """It is the user's own mechanism that is fitted, whatever is being previewed."""
        mechanism = self._mechanism = self._store.good or self._mechanism
        columns = [self.targets.section(mechanism), self.freedoms.section(mechanism)]
        self._page.send("design.subject", {"isPoint": self.targets.is_point})
        self.tolerance.measure_in(mechanism.unit)
        self.tolerance.kind = (
            "angle" if Display(mechanism).is_angle(self.targets.name) else "length"
        )
        slides, tick = not model_of(mechanism).plan.turns, partial(setattr, self, "turns_fully")
        full_turn = Tick("Input turns fully", self.turns_fully, tick, is_disabled=slides)
        required = map(row, (full_turn, self.transmission.box(), self.tolerance.box()))
        form = Group([*columns, section("Required", required, "narrow")], style="columns")
        return [] if self.refusal else [form]

    @property
    def refusal(self) -> str:
        return why_unfit(self._mechanism)

    async def design(self) -> Offer:
        if self._store.fault or not (mechanism := self._store.good):
            raise MechanismError("A fit starts from a mechanism that works. Mend this one first.")
        if refusal := why_unfit(mechanism):
            raise MechanismError(refusal)
        inputs, targets = self.targets.read()
        if not len(targets):
            raise MechanismError("There are no targets yet. Type or paste some, or pick points.")
        request = Request(
            mechanism,
            self.targets.name,
            inputs,
            targets,
            self.turns_fully and model_of(mechanism).plan.turns,
            self.transmission.value_if_any or 0,
            self.tolerance.value_if_any,
        )
        bounds = self.freedoms.bounds()
        problem = Problem(request, bounds, bounds)
        await self._load_scipy()
        design = await self._patiently(fitting(problem))
        display = display_of(self._store, design)
        verdict, graph = _verdict(request, design), _graph(display, request, design)
        held = problem.at_bounds(design.mechanism)
        remarks = [f"A bound holds {listing(held)} back."] if held and not design.defects else []
        return Offer(design, verdict, graph, (), list(bounds), mechanism, remarks)

    async def _load_scipy(self) -> None:
        try:
            await self._page.require("scipy", partial(self._report, "Fetching SciPy"))
        except OSError as error:
            raise MechanismError(f"A fit needs SciPy, which did not load: {error}") from None
        # In steps, so that the page is answered between them.
        for step, module in enumerate(("scipy.linalg", "scipy.sparse", "scipy.optimize")):
            if module not in sys.modules:
                self._report("Starting SciPy", step / 3)
                await asyncio.sleep(0)
                import_module(module)

    async def _patiently(self, steps: Generator[float, None, Design]) -> Design:
        """Pauses after each step, which is when a message to stop gets through."""
        share = 0.0
        try:
            while True:
                self._report("Fitting", share)
                await asyncio.sleep(0)
                share = next(steps)
        except StopIteration as stop:
            design: Design = stop.value
            return design

    def _report(self, stage: str, share: float) -> None:
        self._page.send("design.progress", [stage, share])


def _verdict(request: Request, design: Design) -> str:
    count = len(design.errors)
    targets = f"all {count} targets" if count > 1 else "the target"
    if math.isinf(design.error):
        return f"Nothing was found that reaches {targets}."
    if design.error < 10 * EXACT * request.scale:
        return f"It meets {targets} exactly."
    largest = amount(design.mechanism, request.name, design.error)
    typical = amount(design.mechanism, request.name, np.mean(abs(design.errors) ** 2) ** 0.5)
    return f"The largest error is {largest}, and the root mean square {typical}."


def _graph(display: Display, request: Request, design: Design) -> Graph | None:
    name = request.name
    if request.kind != "point":
        targets = design.inputs, request.targets
        return motion_graph(display, name, targets, "Motion, with the targets")
    if not 10 * EXACT * request.scale < design.error < math.inf:
        return None
    misses = np.arange(1.0, len(design.errors) + 1), abs(design.errors)
    labels = ("Target", f"Distance ({display.unit(name)})")
    return Graph("Error at each target", labels, display.colour(name), misses, misses)
