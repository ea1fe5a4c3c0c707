"""The controls for the driver, its speed and acceleration, and the unit of length."""

from dataclasses import replace
from functools import partial

from kinematics.mechanism import description_of, model_of

from ..runtime.bridge import Page
from ..shell import edits
from ..shell.forms import Choice, Control, Group, row
from ..shell.input_rows import rate_rows, unit_row
from ..shell.store import Store
from ..shell.widgets import Form


def attach(page: Page, store: Store) -> None:
    driving, length_unit = Form(page, "driving"), Form(page, "length-unit")

    def show() -> None:
        mechanism = store.mechanism
        kind = model_of(mechanism).kind(mechanism.driver)
        rates = rate_rows(description_of(mechanism), kind, partial(edits.set_input, store))
        unit = unit_row("Lengths in", store, lambda: description_of(store.mechanism))
        rows = [_driver_row(store), *rates, unit]
        # These act on the last good mechanism, which would throw newer dimensions away.
        *inputs, unit = rows if edits.is_working(store) else map(_disabled, rows)
        driving.show(*inputs)
        length_unit.show(unit)

    store.watch(show, "mechanism", "fault")


def _driver_row(store: Store) -> Group:
    def drive_by(driver: str) -> None:
        store.edit(store.mechanism.driven_by(driver))

    display = store.display
    plan = display.plan
    turning = {name for name, turning in plan.turnings.items() if turning.variable}
    titles = {name: display.title(name) for name in plan.names if name in turning | plan.slides}
    return row(Choice("Driver", plan.driver, drive_by, titles))


def _disabled(line: Group) -> Group:
    return row(
        *(replace(item, is_disabled=True) for item in line.items if isinstance(item, Control))
    )
