"""The controls for the driver, its speed and acceleration, and the unit of length."""

from functools import partial

from ..runtime.bridge import Page
from ..shell import edits
from ..shell.forms import Choice, Group, row
from ..shell.input_rows import rate_rows
from ..shell.settings import NOTATION, REACH
from ..shell.store import Store
from ..shell.unit_choice import unit_row
from ..shell.widgets import Form


def attach(page: Page, store: Store) -> None:
    driving, length_unit = Form(page, "driving"), Form(page, "length-unit")

    def show() -> None:
        if store.shown and len(store.shown.drivers) > 1:
            from .inputs import input_groups

            driving.show(_driver_row(store), *input_groups(store))
        else:
            rates = rate_rows(store, edits.input_kind(store), partial(edits.set_input, store))
            driving.show(_driver_row(store), *rates)
        length_unit.show(unit_row("Lengths in", store))

    def follow_inputs() -> None:
        if len(store.mechanism.drivers) > 1:
            show()

    store.watch(show, "mechanism", "fault")
    store.watch(follow_inputs, "position", REACH, NOTATION)


def _driver_row(store: Store) -> Group:
    def drive_by(driver: str) -> None:
        store.edit(store.mechanism.driven_by(drivers.get(driver, driver)))

    display = store.display
    plan = display.plan
    turning = {name for name, turning in plan.turnings.items() if turning.variable}
    drivers = {variable: driver for driver, variable in plan.drivers.items()}
    movable = (name for name in plan.names if name in turning | plan.slides)
    # A link that a motor turns against another is offered as that input.
    titles = {n: display.title(n) for n in (plan.drivers.get(name, name) for name in movable)}
    label = "Led by" if plan.sweep else "Driver"
    # It acts on the last good mechanism, which would throw newer dimensions away.
    is_disabled = not edits.is_working(store)
    return row(Choice(label, plan.driver, drive_by, titles, is_disabled=is_disabled))
