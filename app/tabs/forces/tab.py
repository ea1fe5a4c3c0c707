"""The Forces tab. Only the view that is open is worked out."""

from functools import cached_property
from html import escape
from typing import Any

from kinematics import MechanismError
from kinematics.mechanism import model_of

from ...figures.panes import FORCE_UNIT, STATIC
from ...runtime.bridge import Page
from ...shell.display import sentence
from ...shell.forms import Choice, row, unlabelled
from ...shell.notices import notify
from ...shell.settings import NOTATION
from ...shell.store import Store, Topic
from ...shell.widgets import Form
from ..plots import Plots
from .boxes import Boxes
from .charts import CHARTS, inertia_chart
from .flywheel import Sizing, coefficient_row
from .free import Free
from .loads import Loads
from .masses import give_uniform_bars, masses_form
from .picking import picked
from .polar import Polar, PolarPlot
from .settings import BEARING, COEFFICIENT, FREE_DURATION, FREE_EFFORT, FREE_START, VIEW
from .survey import Survey, read, words
from .table import remarks, table

FORMS = ("masses", "loads", "bearing", "coefficient", "free")


def attach(page: Page, store: Store) -> None:
    ForcesTab(page, store)


class ForcesTab:
    def __init__(self, page: Page, store: Store) -> None:
        self._page, self._store = page, store
        self._boxes, self._plots = Boxes(store), Plots(page)
        self._loads, self._free = Loads(self._boxes), Free(page, store, self._boxes, self._plots)
        self._forms = {key: Form(page, f"force-{key}", self._show_forms) for key in FORMS}
        self._tabled: Survey | None = None
        page.on("forces.bars", self._give_bars)
        page.on("forces.pick", self._pick)
        shown: tuple[Topic, ...] = (VIEW, FORCE_UNIT, STATIC, NOTATION, BEARING, COEFFICIENT)
        typed: tuple[Topic, ...] = (
            VIEW,
            FORCE_UNIT,
            COEFFICIENT,
            FREE_START,
            FREE_EFFORT,
            FREE_DURATION,
        )
        store.watch(self._show_results, "mechanism", *shown, tab="forces")
        store.watch(self._show_present, "present", *shown, tab="forces")
        store.watch(self._show_forms, "mechanism", "fault", *typed, tab="forces")

    def _give_bars(self, _: None) -> None:
        try:
            give_uniform_bars(self._boxes)
        except MechanismError as error:
            notify(self._page, sentence(error), "error")

    def _pick(self, message: dict[str, Any]) -> None:
        click, store = complex(*message["point"]), self._store
        try:
            self._loads.add_force(
                *picked(store.mechanism, message["input"], click, message["pixel"])
            )
        except MechanismError as error:
            notify(self._page, sentence(error), "error")
        else:
            store.set(VIEW, "loads")

    def _show_forms(self) -> None:
        store, forms = self._store, self._forms
        match store[VIEW] if store.shown and self._boxes.description.links else None:
            case "loads":
                forms["masses"].show(*masses_form(self._boxes))
                forms["loads"].show(*self._loads.form())
            case "flywheel":
                forms["coefficient"].show(coefficient_row(store))
            case "free":
                forms["free"].show(*self._free.form())

    def _show_results(self) -> None:
        store, self._tabled, remark = self._store, None, ""
        if model_of(store.mechanism).loading and store[VIEW] not in ("loads", "free"):
            survey = Survey(store)
            if store[VIEW] == "flywheel":
                self._show_flywheel(survey)
            else:
                remark = remarks(survey)
                (self._show_plots if store[VIEW] == "plots" else self._show_bearing)(survey)
        self._readout("force-remark", escape(remark))

    def _show_plots(self, survey: Survey) -> None:
        for subject, chart in CHARTS.items():
            self._plots.show(subject, chart(survey))

    def _show_flywheel(self, survey: Survey) -> None:
        self._plots.show("inertia", inertia_chart(survey))
        try:
            sizing = Sizing(survey)
        except MechanismError as error:
            self._readout("force-facts", f'<p class="hint">{escape(sentence(error))}</p>')
        else:
            self._readout("force-facts", sizing.facts())
            self._plots.show("moment", sizing.chart())

    @cached_property
    def _polar(self) -> PolarPlot:
        plot = PolarPlot()
        self._page.mount("force-polar", plot.model)
        return plot

    def _show_bearing(self, survey: Survey) -> None:
        self._tabled = survey
        self._polar.show(Polar(survey))
        titles = {one.key: f"{one.symbol.text}: {words(one)}" for one in survey.bearings}
        choice = Choice(
            "Bearing", survey.bearing.key, lambda key: self._store.set(BEARING, key), titles
        )
        self._forms["bearing"].show(row(unlabelled(choice)))

    def _show_present(self) -> None:
        if survey := self._tabled:
            now = survey.at(motion := self._store.present)
            self._polar.point_at(read(survey.bearing, now)[0])
            self._readout("force-table", table(survey, motion, now))

    def _readout(self, element_id: str, html: str) -> None:
        self._page.send("readout", {"id": element_id, "html": html})
