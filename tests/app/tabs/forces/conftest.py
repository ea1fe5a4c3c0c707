import pytest

from app.shell.settings import TAB
from app.tabs.forces.settings import VIEW
from kinematics import example
from tests.app.tabs.forces.reading import SIZES


@pytest.fixture
def show(page, store):
    """Opens a mechanism with a view of the tab."""

    def show(mechanism, view):
        store.open(example(mechanism) if isinstance(mechanism, str) else mechanism)
        store.set(VIEW, view)
        store.set(TAB, "forces")
        page.receive("figures.sizes", SIZES)

    return show
