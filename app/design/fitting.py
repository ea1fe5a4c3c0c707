"""Fitting the user's own mechanism to targets."""

import asyncio
import math
import sys
from collections.abc import Callable, Generator
from contextlib import suppress
from functools import partial
from importlib import import_module
from typing import Any

import numpy as np

from app.bridge import Page
from app.dashboard.display import Display, figure, with_unit
from app.dashboard.store import Store
from app.dashboard.widgets import Choice
from app.design.fields import Field, Table, Tick, group, heading, written
from app.design.freedoms import Freedoms
from app.design.offer import Graph, Offer, display_of, motion_graph
from kinematics import Mechanism, MechanismError, analysis
from kinematics.arrays import Complex, Numbers, Real
from kinematics.design import Design
from kinematics.design.fitting import EXACT, search
from kinematics.design.problem import Problem
from kinematics.design.request import Request
from kinematics.errors import listing
from kinematics.files.values import MILLIMETRES, Kind

SAMPLES = 12


class Fit:
    def __init__(self, page: Page, store: Store, on_change: Callable[[], object]) -> None:
        self._page, self._store, self._on_change = page, store, on_change
        self._unit = store.description.unit
        self.subject = Choice("Targets for", self._choose)
        self.table = Table("", "", on_change)
        self.freedoms = Freedoms(on_change)
        self.full_rotation = Tick("Input turns fully", False, on_change)
        self.transmission = Field("Least transmission angle", "angle", "", on_change)
        self.transmission.input.placeholder = "any"
        self.tolerance = Field("Largest error allowed", "length", "", on_change, self._unit)
        self.tolerance.input.placeholder = "auto"
        self.table.input.rows = 7
        required = (self.full_rotation, self.transmission, self.tolerance)
        self.view = group(
            "columns",
            group("form", self.subject.view, self.table.view),
            self.freedoms.view,
            group("requirements", heading("Required"), *(part.view for part in required)),
        )
        page.on("design.pick", self._pick)
        page.on("design.sample", self._sample)
        page.on("design.clear", lambda _: self._write(np.empty((0, 2))))

    @property
    def _mechanism(self) -> Mechanism:
        """The user's own, whatever is being previewed."""
        if self._store.fault or self._store.good is None:
            raise MechanismError("A fit starts from a mechanism that works. Mend this one first.")
        return self._store.good

    def follow(self) -> None:
        store = self._store
        if store.fault or store.good is None:
            return
        display = Display(store.good)
        names = [name for name in display.moving if name != display.plan.driver]
        chosen = self.subject.input.value
        if chosen not in names:
            chosen = _usual_subject(store.good)
        self.subject.show({display.title(name): name for name in names}, chosen)
        self.freedoms.follow(store.good)
        self.full_rotation.view.disabled = not display.plan.turns
        self.tolerance.measure_in(store.good.unit)
        if self._unit != store.good.unit:
            self._convert(store.good.unit)
        self._unit = store.good.unit
        self._describe_columns()

    def _choose(self, _: str) -> None:
        self._describe_columns()
        self._on_change()

    def _describe_columns(self) -> None:
        display, name = Display(self._mechanism), self.subject.input.value
        driver = display.plan.driver
        own, given = (f"{display.symbol(n).text} ({display.unit(n)})" for n in (name, driver))
        self.table.input.label = (
            f"Rows of x, y ({self._unit}) or {given}, x, y"
            if display.is_point(name)
            else f"Rows of {given}, {own}"
        )
        self.tolerance.kind = "angle" if display.is_angle(name) else "length"
        self.tolerance.input.suffix = display.unit(name)
        self._page.send("design.subject", {"isPoint": display.is_point(name)})

    def _forms(self) -> list[tuple[Kind, ...]]:
        compiled, name = self._mechanism._compiled, self.subject.input.value
        given = compiled.kind(compiled.driver)
        if name in compiled.plan.routes:
            return [("length", "length"), (given, "length", "length")]
        return [(given, compiled.kind(name))]

    def _rows(self) -> Real:
        return self.table.numbers(self._forms(), self._unit)

    def _kinds(self, rows: Real) -> tuple[Kind, ...]:
        return next((form for form in self._forms() if len(form) == rows.shape[1]), ())

    def _write(self, rows: Real, digits: int = 10) -> None:
        kinds = self._kinds(rows)
        lines = (zip(row, kinds, strict=True) for row in rows)
        self.table.show("\n".join("\t".join(written(*cell, digits) for cell in c) for c in lines))
        self._on_change()

    def _convert(self, unit: str) -> None:
        with suppress(MechanismError):
            rows = self._rows()
            is_length = np.array([kind == "length" for kind in self._kinds(rows)])
            self._write(rows * np.where(is_length, MILLIMETRES[self._unit] / MILLIMETRES[unit], 1))

    def _targets(self) -> tuple[Real | None, Numbers]:
        rows = self._rows()
        if self.subject.input.value not in self._mechanism._compiled.plan.routes:
            return rows[:, 0], rows[:, 1]
        return rows[:, 0] if rows.shape[1] == 3 else None, rows[:, -2] + 1j * rows[:, -1]

    def points(self) -> Complex:
        """The targets to draw, if they are points that can be read."""
        with suppress(MechanismError):
            if np.iscomplexobj(targets := self._targets()[1]):
                return np.asarray(targets)
        return np.empty(0, complex)

    def _pick(self, click: dict[str, Any]) -> None:
        """A point joins rows that have inputs with the input that is on show."""
        digits = max(0, -math.floor(math.log10(click["pixel"])))
        row = [written(round(value, digits), "length") for value in click["point"]]
        with suppress(MechanismError):
            if self._targets()[0] is not None:
                row.insert(0, written(click["input"], self._forms()[-1][0], 4))
        self.table.show("\n".join([*self.table.input.value.rstrip().splitlines(), "\t".join(row)]))
        self._on_change()

    def _sample(self, _: None) -> None:
        """Targets that the mechanism meets already, to be edited."""
        with suppress(MechanismError):
            branch = self._mechanism._branch
            inside = np.linspace(*branch.extent, SAMPLES + 2)[1:-1]
            inputs = np.arange(SAMPLES) * branch.period / SAMPLES if branch.period else inside
            values = self._mechanism.solve(inputs)[self.subject.input.value].position
            columns = (values.real, values.imag) if np.iscomplexobj(values) else (values,)
            rows = np.column_stack([inputs, *columns])
            self._write(np.where(abs(rows) < 1e-9 * abs(rows).max(axis=0), 0, rows), 5)

    async def design(self) -> Offer:
        mechanism, (inputs, targets) = self._mechanism, self._targets()
        if not len(targets):
            raise MechanismError("There are no targets yet. Type or paste some, or pick points.")
        request = Request(
            mechanism,
            self.subject.input.value,
            inputs,
            targets,
            self.full_rotation.value,
            self.transmission.value_if_any or 0,
            self.tolerance.value_if_any,
        )
        bounds = self.freedoms.bounds()
        problem = Problem(request, bounds, bounds)
        await self._load_scipy()
        design = await self._patiently(search(problem))
        display = display_of(self._store, design)
        verdict, graph = _verdict(display, request, design), _graph(display, request, design)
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


def _usual_subject(mechanism: Mechanism) -> str:
    """A point that only traces a path, or else the output."""
    first, *links = [*mechanism._description.links.values()] or [()]
    held = [point for link in (first, *links) for point in link]
    held += [slider.point for slider in mechanism._description.sliders.values()]
    tracers = [point for link in links for point in link if held.count(point) == 1]
    return tracers[-1] if tracers else analysis.output(mechanism)


def _verdict(display: Display, request: Request, design: Design) -> str:
    count = len(design.errors)
    targets = f"all {count} targets" if count > 1 else "the target"
    if math.isinf(design.error):
        return f"Nothing was found that reaches {targets}."
    if design.error < 10 * EXACT * request.scale:
        return f"It meets {targets} exactly."
    largest, typical = (
        with_unit(
            figure(display.convert(request.name, "position", v), 0, 3), display.unit(request.name)
        )
        for v in (design.error, np.mean(abs(design.errors) ** 2) ** 0.5)
    )
    return f"The largest error is {largest}, and the root mean square {typical}."


def _graph(display: Display, request: Request, design: Design) -> Graph | None:
    name = request.name
    if request.kind != "point":
        return motion_graph(
            display, name, (design.inputs, request.targets), "Motion, with the targets"
        )
    if not 10 * EXACT * request.scale < design.error < math.inf:
        return None
    misses = np.arange(1.0, len(design.errors) + 1), abs(design.errors)
    labels = ("Target", f"Distance ({display.unit(name)})")
    return Graph("Error at each target", labels, display.colour(name), misses, misses)
