"""Position, velocity and acceleration against the input."""

from ..runtime.bridge import Page
from ..shell.store import Store
from .plots import show_plots


def attach(page: Page, store: Store) -> None:
    show_plots(page, store, "motion", "position", "velocity", "acceleration")
