"""What a lecturer asks about a mechanism: mobility, class, travel, strokes, and det J."""

import math
from collections.abc import Iterable
from html import escape

from kinematics import analysis
from kinematics.mechanism import branch_of
from kinematics.reading.symbols import named
from kinematics.solver.course import MOST_TURNS

from ..runtime.bridge import Page
from ..shell import markup
from ..shell.display import figure, with_unit
from ..shell.landmarks import in_cycle
from ..shell.settings import NOTATION
from ..shell.store import Store
from ..shell.summary import extent, grashof_class
from . import gearing
from .plots import show_plots

CLASSES = {
    "crank-rocker": "Grashof crank-rocker: the shortest link is pivoted on the frame",
    "rocker-crank": "Grashof rocker-crank: the shortest link turns fully, and the rocker drives",
    "double-crank": "Grashof double-crank: the shortest link is the frame",
    "double-rocker": "Grashof double-rocker: the shortest link is the coupler",
    "triple-rocker": "Non-Grashof triple-rocker: no link turns fully",
    "change-point": "Change-point: the shortest and longest links add up to the other two",
}


def attach(page: Page, store: Store) -> None:
    survey: Survey | None = None

    def take_survey() -> None:
        nonlocal survey
        survey = Survey(store)
        show()

    def show() -> None:
        if survey and survey.branch is branch_of(store.mechanism):
            page.send("readout", {"id": "facts", "html": survey.html()})

    show_plots(page, store, "properties", "det")
    store.watch(take_survey, "settled mechanism", tab="properties")
    store.watch(show, "present", NOTATION, tab="properties")


class Survey:
    """What holds at every position is found once. `html` adds what depends on the present one."""

    def __init__(self, store: Store) -> None:
        mechanism = store.mechanism
        self.store, self.branch = store, branch_of(mechanism)
        self.mobility = analysis.mobility(mechanism)
        self.grashof = analysis.grashof(mechanism)
        self.classed = "Class" if grashof_class(mechanism) else "Driving four-bar"
        self.transmissions = analysis.transmission_angles(mechanism)
        self.singular = in_cycle(store, analysis.singular_positions(mechanism))
        plan = self.branch.plan
        driven = [name for name in plan.names if name in plan.in_order and name not in plan.inputs]
        self.strokes = {name: analysis.stroke(mechanism, name) for name in driven}
        self.dead_centres = {name: analysis.zeros_of_g(mechanism, name) for name in driven}

    def html(self) -> str:
        facts = [
            ("Mobility", self._mobility()),
            (self.classed, CLASSES.get(self.grashof or "", "")),
            ("Input", self._travel()),
            *gearing.facts(self.store.display),
            ("Singular positions", self._places(self.singular)),
            ("Transmission angle", "<br>".join(map(self._transmission, self.transmissions))),
        ]
        head = markup.columns(
            "Output", "Stroke or swing", "Dead centres", "Time ratio", "Mechanical advantage now"
        )
        style = "" if self.branch.plan.loops else ' class="loopless"'
        outputs = markup.table(head, map(self._row, self.strokes))
        return f"<dl{style}>{markup.terms(facts)}</dl>{outputs}"

    def _mobility(self) -> str:
        links, joints, count, rank = self.mobility
        how = "variables less equations"
        if links is not None and joints is not None:
            single = count - 3 * (links - 1) + 2 * joints  # gear pairs, belts and racks
            how = f"Gruebler’s count, 3({links} − 1) − 2 × {joints - single}"
            how += f" − {single}" if single else ""
        counted = f"{count} by {how}".replace("-", "−")
        redundant = ". It moves because some constraints are redundant" if count < rank else ""
        return f"{counted}, and {rank} by rank{redundant}"

    def _travel(self) -> str:
        if period := self.branch.period:
            turns = round(period / math.tau)
            return "Turns without end" + (f", and repeats after {turns} turns" if turns > 1 else "")
        if self.branch.plan.turns and not self.branch.limits and self.branch.plan.is_geared:
            low, high = map(self.store.display.input, self.store.stretch)
            shown = f"The motion is shown from {low} to {high}"
            return f"Turns without end, and does not repeat within {MOST_TURNS} turns. {shown}"
        low, high = (self._end(end) for end in self.branch.travel)
        return f"Moves from {low} to {high}"

    def _end(self, end: float) -> str:
        if not math.isfinite(end):
            return "+∞" if end > 0 else "−∞"
        return self._places([end]) if end in self.branch.limits else self.store.display.input(end)

    def _places(self, inputs: Iterable[float]) -> str:
        shown = self.store.display.input
        return " ".join(
            f'<button type="button" data-go="{q!r}">{shown(q)}</button>' for q in inputs
        )

    def _transmission(self, angle: analysis.Transmission) -> str:
        least, greatest, now = (
            f"{figure(math.degrees(value), 1e5)}°"
            for value in (angle.least, angle.greatest, angle.at(self.store.present.input))
        )
        joint = f" at {escape(named(angle.joint).text)}" if self.branch.plan.routes else ""
        return f'<i class="math">μ</i>{joint} is {now} now, and runs from {least} to {greatest}'

    def _row(self, name: str) -> str:
        display, stroke = self.store.display, self.strokes[name]
        moves = display.cleaned(name, "g", self.store.cycle[name].g).any()
        turns = self.branch.lap and display.is_angle(name) and moves
        endless = "turns fully" if turns else "reaches no end" if moves else "–"
        cells = [
            extent(display, name, stroke.length) if stroke else endless,
            self._places(in_cycle(self.store, self.dead_centres[name])) or "none",
            figure(stroke.time_ratio) if stroke and stroke.time_ratio else "–",
            self._advantage(name),
        ]
        return markup.row(display.colour(name), escape(display.title(name)), cells)

    def _advantage(self, name: str) -> str:
        """Torque or force at the output for each unit at the input, so its unit is that of 1/g."""
        display, mechanism = self.store.display, self.store.mechanism
        if display.plan.sweep:
            return gearing.advantages(display, self.store.present, name)
        value = analysis.mechanical_advantage(mechanism, name, self.store.present.input)
        return with_unit(figure(float(value)), gearing.advantage_unit(display.unit(name, "g")))
