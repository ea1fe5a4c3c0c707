"""Says when the linkage is within rounding of a special one, and offers to make it exact."""

from contextlib import suppress
from typing import TYPE_CHECKING

from kinematics import Mechanism, MechanismError
from kinematics.mechanism import branch_of, model_of
from kinematics.model.special import flats
from kinematics.solver.grazing import may_graze

from ..runtime.bridge import Page
from ..shell.forms import Button, remark, row
from ..shell.store import Store
from ..shell.widgets import Form

if TYPE_CHECKING:
    from kinematics.snapping import Snapped

MOST_LISTED = 4


def attach(page: Page, store: Store) -> None:
    offer = Offer(page, store)
    store.watch(offer.show, "settled")
    store.watch(offer.withdraw, "openings")


class Offer:
    def __init__(self, page: Page, store: Store) -> None:
        self.store, self._form = store, Form(page, "special")
        self._judged: object = None

    def withdraw(self) -> None:
        self._judged = None
        self._form.show()

    def show(self) -> None:
        description = self.store.description
        is_sketched = any(isinstance(link, tuple) for link in description.links.values())
        shape = description.dimensions, description.links, description.sliders, description.loops
        judged = shape, is_sketched and description.sketch, self.store.previewed
        if judged == self._judged:
            return
        self._judged = judged
        if not (found := self._find()):
            self._form.show()
            return
        count = len(found.changes)
        changed = found.changed if count <= MOST_LISTED else f"{count} numbers, each by a hair"
        self._form.show(
            remark(f"{found.what} Making it exact changes {changed}."),
            row(Button("Make it exact", self._accept)),
        )

    def _accept(self) -> None:
        if found := self._find():  # afresh, since the position may have moved
            self.store.edit(found.mechanism)
        self.withdraw()

    def _find(self) -> "Snapped | None":
        store = self.store
        with suppress(MechanismError):
            mechanism = Mechanism(store.description) if store.fault else store.mechanism
            if not store.previewed and _may_be_special(mechanism, bool(store.fault)):
                from kinematics.snapping import snapped

                return snapped(mechanism)
        return None


def _may_be_special(mechanism: Mechanism, is_at_fault: bool) -> bool:
    """A quick look, which spares an ordinary linkage the rest."""
    plan = model_of(mechanism).plan
    if flats(plan) or (is_at_fault and any(block.is_redundant for block in plan.blocks)):
        return True
    return bool(may_graze(branch_of(mechanism)))
