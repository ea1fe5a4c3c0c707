"""The controls for the driver, its speed and acceleration, and the unit of length."""

from functools import partial

from ..runtime.bridge import Page
from ..shell import edits
from ..shell.forms import Choice, Group, row
from ..shell.input_rows import rate_rows
from ..shell.store import Store
from ..shell.unit_choice import unit_row
from ..shell.widgets import Form


def attach(page: Page, store: Store) -> None:
    driving, length_unit = Form(page, "driving"), Form(page, "length-unit")

    def show() -> None:
        rates = rate_rows(store, edits.input_kind(store), partial(edits.set_input, store))
        driving.show(_driver_row(store), *rates)
        length_unit.show(unit_row("Lengths in", store))

    store.watch(show, "mechanism", "fault")


def _driver_row(store: Store) -> Group:
    def drive_by(driver: str) -> None:
        store.edit(store.mechanism.driven_by(driver))

    display = store.display
    plan = display.plan
    turning = {name for name, turning in plan.turnings.items() if turning.variable}
    titles = {name: display.title(name) for name in plan.names if name in turning | plan.slides}
    # It acts on the last good mechanism, which would throw newer dimensions away.
    is_disabled = not edits.is_working(store)
    return row(Choice("Driver", plan.driver, drive_by, titles, is_disabled=is_disabled))
